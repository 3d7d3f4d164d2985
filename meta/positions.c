/* Positions are kept in a queue that is never emptied, so each can name its parent. */
#include "meta/positions.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"

Positions *positions_new(Arena *arena, const Signature *signature, bool skips_frozen)
{
    Positions *positions = ARENA_NEW(arena, Positions);
    *positions = (Positions){.arena = arena,
                             .signature = signature,
                             .terms = roots_vector(arena),
                             .skips_frozen = skips_frozen};
    return positions;
}

static void add(Positions *positions, Term term, Place place)
{
    VECTOR_PUSH(positions->arena, &positions->places, place);
    VECTOR_PUSH(positions->arena, positions->terms, term);
}

void positions_start(Positions *positions, Term term, uint64_t min_depth, uint64_t max_depth)
{
    positions->terms->count = 0;
    positions->places.count = 0;
    positions->visited = 0;
    positions->expanded = 0;
    positions->min_depth = min_depth;
    positions->max_depth = max_depth;
    add(positions, term, (Place){0});
}

Term positions_integer_argument(Context *context, const Signature *signature, Term integer)
{
    if (term_symbol(signature, integer) == signature->successor) {
        return term_integer(context, signature, 0);
    }
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    mpz_t absolute;
    return term_big_integer(
        context, signature,
        mpz_roinit_n(absolute, mpz_limbs_read(value), (mp_size_t)mpz_size(value)));
}

static void expand(Positions *positions, size_t parent)
{
    Context *context = positions->arena->context;
    const Signature *signature = positions->signature;
    Term term = positions->terms->items[parent];
    const Symbol *symbol = term_symbol(signature, term);
    Place place = {.parent = parent, .depth = positions->places.items[parent].depth + 1};
    if (place.depth > positions->max_depth || symbol->arity == 0) {
        return;
    }
    if (term_is_integer(term)) {
        add(positions, positions_integer_argument(context, signature, term), place);
        return;
    }
    bool is_bag = (symbol->flags & OPERATOR_ASSOC) != 0 && (symbol->flags & OPERATOR_COMM) != 0;
    Term previous = TERM_NONE;
    for (; place.argument < term_arity(term); place.argument++) {
        Term argument = term_argument(term, place.argument);
        size_t declared = place.argument < symbol->arity ? place.argument : symbol->arity - 1;
        bool is_repeat = is_bag && previous != TERM_NONE && term_equal(context, previous, argument);
        if (!is_repeat && !(positions->skips_frozen && symbol_is_frozen(symbol, declared))) {
            add(positions, argument, place);
        }
        previous = argument;
    }
}

bool positions_next(Positions *positions)
{
    do {
        while (positions->visited == positions->places.count) {
            if (positions->expanded == positions->places.count) {
                return false;
            }
            expand(positions, positions->expanded++);
        }
    } while (positions->places.items[positions->visited++].depth < positions->min_depth);
    return true;
}

Term positions_replace(const Positions *positions, Term replacement)
{
    Context *context = positions->arena->context;
    const Signature *signature = positions->signature;
    for (size_t at = positions_current(positions); at != 0;) {
        const Place *place = &positions->places.items[at];
        at = place->parent;
        Term parent = positions->terms->items[at];
        if (!term_is_integer(parent)) {
            replacement =
                term_replace_argument(context, signature, parent, place->argument, replacement);
        } else if (term_symbol(signature, parent) == signature->successor) {
            replacement = term_iterate(context, signature->successor, parent, replacement);
        } else {
            replacement = term_make1(context, signature->minus, replacement);
        }
    }
    return replacement;
}
