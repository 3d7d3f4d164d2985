/* Finding and rebuilding positions. An integer counts as the term that it stands for: 3 is
 * s^3(0), whose one argument is 0, and -3 is -(3). */
#include "rewrite/positions.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/literal.h"

void positions_init(Positions *positions, Arena *arena, Engine *engine)
{
    *positions = (Positions){.engine = engine, .arena = arena, .subterms = roots_vector(arena)};
}

static void add(Positions *positions, Term subterm, Place place)
{
    VECTOR_PUSH(positions->arena, &positions->places, place);
    VECTOR_PUSH(positions->arena, positions->subterms, subterm);
}

void positions_start(Positions *positions, Term term)
{
    positions->subterms->count = positions->places.count = positions->expanded = 0;
    if (term != TERM_NONE) {
        add(positions, term, (Place){.is_eager = true});
    }
}

static bool integers_have_rules(const Program *program)
{
    const Signature *signature = program->signature;
    return signature->zero != NULL &&
           (program->operators[signature->zero->id].rules.count > 0 ||
            program->operators[signature->successor->id].rules.count > 0);
}

static Term integer_argument(Engine *engine, Term integer)
{
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    if (mpz_sgn(value) >= 0) {
        return mpz_sgn(value) == 0 ? TERM_NONE
                                   : term_integer(engine->context, engine->signature, 0);
    }
    mpz_t magnitude;
    mpz_roinit_n(magnitude, mpz_limbs_read(value), (mp_size_t)mpz_size(value));
    return term_big_integer(engine->context, engine->signature, magnitude);
}

static void expand(Positions *positions, size_t number)
{
    Engine *engine = positions->engine;
    Term term = positions->subterms->items[number];
    const Operator *op = program_operator_of(engine->program, term);
    bool is_eager = positions->places.items[number].is_eager;
    bool into_integers = integers_have_rules(engine->program);
    Term argument =
        into_integers && term_is_integer(term) ? integer_argument(engine, term) : TERM_NONE;
    if (argument != TERM_NONE) {
        add(positions, argument, (Place){number, 0, is_eager});
    }
    /* Of equal arguments under a commutative operator, one is enough. */
    bool may_repeat = (op->symbol->flags & OPERATOR_COMM) != 0 &&
                      (term_arity(term) == 2 || (term_node(term)->flags & NODE_DUPLICATES) != 0);
    Cursor cursor = cursor_at(term, 0);
    Term previous = TERM_NONE;
    for (size_t i = 0; (argument = cursor_next(&cursor)) != TERM_NONE; i++, previous = argument) {
        bool is_barren = term_arity(argument) == 0 &&
                         !(into_integers && term_is_integer(argument)) &&
                         program_operator_of(engine->program, argument)->rules.count == 0;
        if (!is_barren && !symbol_is_frozen(op->symbol, i) &&
            !(may_repeat && i > 0 && term_equal(engine->context, previous, argument))) {
            add(positions, argument, (Place){number, i, is_eager && operator_is_eager(op, i)});
        }
    }
}

bool positions_reach(Positions *positions, size_t number)
{
    while (number >= positions->places.count && positions->expanded < positions->places.count) {
        expand(positions, positions->expanded++);
    }
    return number < positions->places.count;
}

static Term replace_argument(Engine *engine, Term parent, size_t index, Term replacement)
{
    const Signature *signature = engine->signature;
    if (!term_is_integer(parent)) {
        return term_replace_argument(engine->context, signature, parent, index, replacement);
    }
    if (term_symbol(signature, parent) == signature->minus) {
        return term_make1(engine->context, signature->minus, replacement);
    }
    IntegerView view;
    Term count = term_big_integer(engine->context, NULL, term_integer_view(parent, &view));
    return term_iterate(engine->context, signature->successor, count, replacement);
}

Term positions_rebuild(Positions *positions, size_t number, Term replacement)
{
    for (;;) {
        Place place = positions->places.items[number];
        if (place.is_eager) {
            replacement = evaluate(positions->engine, replacement);
        }
        if (number == 0) {
            return replacement;
        }
        number = place.parent;
        replacement = replace_argument(positions->engine, positions->subterms->items[number],
                                       place.argument, replacement);
    }
}

static bool has_rules_below(const Engine *engine, const Node *node)
{
    context_check_stack(engine->context);
    for (size_t i = 0; i < node->size; i++) {
        if (term_is_small(node->words[i]) || node->words[i] == TERM_NONE) {
            continue;
        }
        const Node *child = term_node(node->words[i]);
        bool is_own_part =
            (node->flags & NODE_SHAPE_MASK) == SHAPE_TREE && child->symbol == node->symbol;
        if ((!is_own_part && engine->program->operators[child->symbol].rules.count > 0) ||
            (child->size > 0 && (child->flags & NODE_SHAPE_MASK) < SHAPE_VARIABLE &&
             has_rules_below(engine, child))) {
            return true;
        }
    }
    return false;
}

bool positions_exist_below(const Engine *engine, Term term)
{
    const Program *program = engine->program;
    const Symbol *minus = engine->signature->minus;
    return integers_have_rules(program) ||
           (minus != NULL && program->operators[minus->id].rules.count > 0) ||
           (term_shape(term) < SHAPE_VARIABLE && has_rules_below(engine, term_node(term)));
}
