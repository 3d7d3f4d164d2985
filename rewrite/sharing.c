/* Reducing a term as it was written, where a subterm that occurs twice is reduced once, and an
 * associative operator meets its equations at each level of a nest: in `a + (b + c)`, first on
 * `b + c`. Maude does both, and that shows in traces and in the results of equations that are not
 * confluent.
 *
 * Terms move while they are reduced, so the occurrences are first listed in preorder, each with
 * the number of the first that is equal to it. */
#include "rewrite/evaluator.h"

#include "core/compare.h"
#include "core/construct.h"
#include "parser/mixfix.h"

/* A larger term is data more than program, and is reduced without looking for repeats. */
enum { MOST_OCCURRENCES = 2000 };

typedef struct Occurrence {
    size_t first; /* equal to this one */
    size_t end;   /* the first occurrence that is not inside this one */
    uint64_t hash;
} Occurrence;

typedef struct Sharing {
    Engine *engine;
    Arena *scratch;
    VECTOR(Occurrence) occurrences;
    TermVector *terms; /* by occurrence: the subterm, and later its normal form */
    Table first_by_hash;
    bool has_repeats;
    bool has_nests; /* of an associative operator that is not inert */
} Sharing;

static bool is_nest(const Engine *engine, Term term, Term argument)
{
    const Operator *op = program_operator_of(engine->program, term);
    return !op->inert && (op->symbol->flags & OPERATOR_ASSOC) != 0 &&
           term_has_symbol(argument, op->symbol);
}

static bool list_occurrences(Sharing *sharing, Term term)
{
    Engine *engine = sharing->engine;
    size_t number = sharing->occurrences.count;
    if (number == MOST_OCCURRENCES) {
        return false;
    }
    context_check_stack(engine->context);
    VECTOR_PUSH(sharing->scratch, &sharing->occurrences, (Occurrence){.first = number});
    VECTOR_PUSH(sharing->scratch, sharing->terms, term);
    uint64_t hash =
        term_arity(term) == 0 ? term_hash(engine->context, term) : term_node(term)->symbol;
    for (size_t i = 0; i < term_arity(term); i++) {
        size_t child = sharing->occurrences.count;
        if (!list_occurrences(sharing, term_argument(term, i))) {
            return false;
        }
        hash = hash_combine(hash, sharing->occurrences.items[child].hash);
        sharing->has_nests |= is_nest(engine, term, term_argument(term, i));
    }
    Occurrence *occurrence = &sharing->occurrences.items[number];
    occurrence->end = sharing->occurrences.count;
    occurrence->hash = hash;
    size_t earlier = (size_t)table_get(&sharing->first_by_hash, hash | 1);
    if (earlier == 0) {
        table_put(sharing->scratch, &sharing->first_by_hash, hash | 1, (void *)(number + 1));
    } else if (term_equal(engine->context, sharing->terms->items[earlier - 1], term)) {
        occurrence->first = earlier - 1;
        sharing->has_repeats |=
            !program_operator_of(engine->program, term)->inert && !term_is_reduced(term);
    }
    return true;
}

static Term reduce_occurrence(Sharing *sharing, size_t number)
{
    Engine *engine = sharing->engine;
    Context *context = engine->context;
    Runtime *runtime = engine->runtime;
    Term *value = &sharing->terms->items[sharing->occurrences.items[number].first];
    if (engine_is_reduced(engine, *value) || term_arity(*value) == 0) {
        return *value = evaluate(engine, *value);
    }
    context_check_stack(context);
    const Operator *op = program_operator_of(engine->program, *value);
    size_t count = term_arity(*value);
    Term *arguments = roots_push(context, count);
    for (size_t i = 0; i < count; i++) {
        /* What is left unreduced, or shown meanwhile, must be a proper term. */
        bool stays = !operator_is_eager(op, i) || runtime->observer != NULL;
        arguments[i] = stays ? term_normalize(context, engine->signature, term_argument(*value, i))
                             : term_argument(*value, i);
    }
    Enclosure enclosure = {NULL, engine->signature, value, arguments, 0};
    if (runtime->observer != NULL) {
        enclosure.outer = runtime->enclosure;
        runtime->enclosure = &enclosure;
    }
    for (size_t child = number + 1; enclosure.index < count; enclosure.index++) {
        if (operator_is_eager(op, enclosure.index)) {
            arguments[enclosure.index] = reduce_occurrence(sharing, child);
        }
        child = sharing->occurrences.items[child].end;
    }
    if (runtime->observer != NULL) {
        runtime->enclosure = enclosure.outer;
    }
    Term term = term_remake(context, engine->signature, *value, arguments, count);
    roots_pop(context, arguments);
    return *value = evaluate(engine, term);
}

/* TERM_NONE if the term is too large, or has nothing that calls for this. */
static Term reduce_as_written(Engine *engine, Term term, bool needs_repeats)
{
    Sharing sharing = {.engine = engine, .scratch = scratch_open(engine->context)};
    sharing.terms = roots_vector(sharing.scratch);
    bool applies = list_occurrences(&sharing, term) &&
                   (needs_repeats ? sharing.has_repeats : sharing.has_nests);
    Term result = applies ? reduce_occurrence(&sharing, 0) : TERM_NONE;
    scratch_close(sharing.scratch);
    return result;
}

static bool is_small(Context *context, Term term, size_t *budget)
{
    context_check_stack(context);
    for (size_t i = 0; i < term_arity(term); i++) {
        if ((*budget)-- == 0 || !is_small(context, term_argument(term, i), budget)) {
            return false;
        }
    }
    return true;
}

Term evaluate_sharing(Engine *engine, Term term)
{
    Term result = reduce_as_written(engine, term, true);
    return result != TERM_NONE ? result : evaluate(engine, term);
}

Term evaluate_input(Engine *engine, Term term, Term written)
{
    Context *context = engine->context;
    Term result = TERM_NONE;
    if (is_small(context, written, &(size_t){MOST_OCCURRENCES})) {
        result =
            reduce_as_written(engine, term_for_echo(context, engine->signature, written), false);
    }
    return result != TERM_NONE ? result : evaluate_sharing(engine, term);
}
