/* Delivering the messages of a configuration.
 *
 * A configuration is sorted by top symbol and then by first argument, so it consists of runs,
 * one for each symbol, that are each sorted by name. Merging the runs of messages gives the
 * order of delivery, and an addressee is found by binary search. */
#include "rewrite/strategy/objects.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"

/* The elements from `next` up to `end`, which all have `symbol` on top. */
typedef struct Run {
    const Symbol *symbol;
    size_t next;
    size_t end;
} Run;

typedef VECTOR(Run) RunVector;

enum { ROOT_CONFIGURATION, ROOT_NAME, ROOT_OBJECT, ROOT_COUNT };

typedef struct Round {
    Turns *turns;
    const Symbol *symbol;
    Arena *scratch;
    Term *roots;
    TermVector *elements; /* of the configuration */
    RunVector objects;
    RunVector messages;
    bool *consumed;       /* by position in the configuration */
    TermVector *produced; /* what takes their place */
    bool delivered;
} Round;

static bool has_role(const Symbol *symbol, unsigned role)
{
    return (symbol->flags & (role | OPERATOR_AXIOMS)) == role && symbol->arity > 0;
}

/* The message symbol of a delivery rule, or else the configuration symbol. */
static const Symbol *classify_rule(const Round *round, const Statement *rule)
{
    const Turns *turns = round->turns;
    if (!term_has_symbol(rule->left, round->symbol) || term_arity(rule->left) != 2) {
        return round->symbol;
    }
    for (size_t i = 0; i < 2; i++) {
        Term object = term_argument(rule->left, i);
        Term message = term_argument(rule->left, 1 - i);
        if (has_role(term_symbol(turns->signature, object), OPERATOR_OBJECT) &&
            has_role(term_symbol(turns->signature, message), OPERATOR_MESSAGE) &&
            term_equal(turns->context, term_argument(object, 0), term_argument(message, 0))) {
            return term_symbol(turns->signature, message);
        }
    }
    return round->symbol;
}

static Rota *rota_of_class(const Round *round, const Symbol *class)
{
    Turns *turns = round->turns;
    uintptr_t key = rota_key(round->symbol, class);
    Rota *rota = table_get(&turns->rotas, key);
    if (rota != NULL) {
        return rota;
    }
    rota = ARENA_NEW(turns->arena, Rota);
    const StatementVector *rules = rules_for(turns->engine, round->roots[ROOT_CONFIGURATION]);
    for (size_t i = 0; i < rules->count; i++) {
        if (classify_rule(round, rules->items[i]) == class) {
            VECTOR_PUSH(turns->arena, &rota->rules, rules->items[i]);
        }
    }
    table_put(turns->arena, &turns->rotas, key, rota);
    return rota;
}

static void find_runs(Round *round)
{
    const Symbol *previous = NULL;
    RunVector *runs = NULL;
    for (size_t i = 0; i < round->elements->count; i++) {
        const Symbol *symbol = term_symbol(round->turns->signature, round->elements->items[i]);
        if (symbol != previous) {
            previous = symbol;
            runs = has_role(symbol, OPERATOR_OBJECT)    ? &round->objects
                   : has_role(symbol, OPERATOR_MESSAGE) ? &round->messages
                                                        : NULL;
            if (runs != NULL) {
                VECTOR_PUSH(round->scratch, runs, (Run){symbol, i, i});
            }
        }
        if (runs != NULL) {
            runs->items[runs->count - 1].end++;
        }
    }
}

static Term element_at(const Round *round, size_t position)
{
    return round->elements->items[position];
}

static bool has_current_name(const Round *round, Term element)
{
    return term_equal(round->turns->context, term_argument(element, 0), round->roots[ROOT_NAME]);
}

/* Makes the least addressee of the remaining messages current. False if none remains. */
static bool choose_name(Round *round)
{
    Term least = TERM_NONE;
    for (size_t i = 0; i < round->messages.count; i++) {
        const Run *run = &round->messages.items[i];
        if (run->next == run->end) {
            continue;
        }
        Term name = term_argument(element_at(round, run->next), 0);
        if (least == TERM_NONE ||
            term_compare(round->turns->context, round->turns->signature, name, least) < 0) {
            least = name;
        }
    }
    round->roots[ROOT_NAME] = least;
    return least != TERM_NONE;
}

/* The position of the first object with the current name, or SIZE_MAX. */
static size_t find_object(const Round *round)
{
    const Kind *kind = term_sort(round->turns->signature, round->roots[ROOT_NAME])->kind;
    for (size_t i = 0; i < round->objects.count; i++) {
        const Run *run = &round->objects.items[i];
        if (run->symbol->domain[0] != kind) {
            continue;
        }
        size_t position =
            bag_lower_bound_prefix(round->turns->context, round->roots[ROOT_CONFIGURATION],
                                   run->symbol, &round->roots[ROOT_NAME], 1);
        if (position < run->end && has_current_name(round, element_at(round, position))) {
            return position;
        }
    }
    return SIZE_MAX;
}

/* Keeps the object for its next message, if the rule has left it; the rest must wait. */
static void take_result(Round *round, Term result)
{
    bool several = term_has_symbol(result, round->symbol);
    round->roots[ROOT_OBJECT] = TERM_NONE;
    for (size_t i = 0; i < (several ? term_arity(result) : 1); i++) {
        Term element = several ? term_argument(result, i) : result;
        if (round->roots[ROOT_OBJECT] == TERM_NONE &&
            has_role(term_symbol(round->turns->signature, element), OPERATOR_OBJECT) &&
            has_current_name(round, element)) {
            round->roots[ROOT_OBJECT] = element;
        } else {
            VECTOR_PUSH(round->scratch, round->produced, element);
        }
    }
}

/* As in Maude, the pair is reduced, but that is forgotten unless a rule then applies. */
static bool deliver(Round *round, const Run *run)
{
    Rota *rota = rota_of_class(round, run->symbol);
    if (round->roots[ROOT_OBJECT] == TERM_NONE || rota->rules.count == 0) {
        return false;
    }
    Term pair = term_make2(round->turns->context, round->symbol, round->roots[ROOT_OBJECT],
                           element_at(round, run->next));
    pair = evaluate(round->turns->engine, pair);
    Term result = term_has_symbol(pair, round->symbol)
                      ? turns_step_with(round->turns, rota, pair, true)
                      : TERM_NONE;
    if (result == TERM_NONE) {
        return false;
    }
    take_result(round, result);
    return true;
}

static void serve_current_name(Round *round)
{
    size_t position = find_object(round);
    round->roots[ROOT_OBJECT] = position != SIZE_MAX ? element_at(round, position) : TERM_NONE;
    bool served = false;
    for (size_t i = 0; i < round->messages.count; i++) {
        Run *run = &round->messages.items[i];
        for (; run->next < run->end && has_current_name(round, element_at(round, run->next));
             run->next++) {
            if (deliver(round, run)) {
                round->consumed[run->next] = round->consumed[position] = true;
                round->delivered = served = true;
            }
        }
    }
    if (served && round->roots[ROOT_OBJECT] != TERM_NONE) {
        VECTOR_PUSH(round->scratch, round->produced, round->roots[ROOT_OBJECT]);
    }
}

static Term reassemble(Round *round)
{
    Context *context = round->turns->context;
    VECTOR(size_t) gone = {0};
    for (size_t i = 0; i < round->elements->count; i++) {
        if (round->consumed[i]) {
            VECTOR_PUSH(round->scratch, &gone, i);
        }
    }
    Term rest = collection_without(context, round->symbol, round->roots[ROOT_CONFIGURATION],
                                   gone.items, gone.count);
    Term added = term_make(context, round->symbol, round->produced->items, round->produced->count);
    Term whole = rest != TERM_NONE ? term_make2(context, round->symbol, rest, added) : added;
    return engine_reduce(round->turns->engine, whole);
}

static Term play(Round *round, bool eager)
{
    Term *configuration = &round->roots[ROOT_CONFIGURATION];
    size_t count = term_arity(*configuration);
    round->elements = roots_vector(round->scratch);
    VECTOR_RESERVE(round->scratch, round->elements, count);
    collection_copy(*configuration, 0, count, round->elements->items);
    round->elements->count = count;
    find_runs(round);
    if (round->objects.count == 0 && round->messages.count == 0) {
        return turns_step(round->turns, *configuration, eager);
    }
    round->consumed = ARENA_ARRAY(round->scratch, bool, count);
    round->produced = roots_vector(round->scratch);
    /* To the observer, an object with its message is the whole term. */
    const Enclosure *enclosure = round->turns->runtime->enclosure;
    round->turns->runtime->enclosure = NULL;
    while (choose_name(round)) {
        serve_current_name(round);
    }
    round->turns->runtime->enclosure = enclosure;
    if (round->delivered) {
        *configuration = reassemble(round);
    }
    Term result = TERM_NONE;
    if (term_has_symbol(*configuration, round->symbol)) {
        Rota *others = rota_of_class(round, round->symbol);
        result = turns_step_with(round->turns, others, *configuration, eager);
    }
    return result == TERM_NONE && round->delivered ? *configuration : result;
}

Term objects_round(Turns *turns, Term configuration, bool eager)
{
    Round round = {.turns = turns,
                   .symbol = term_symbol(turns->signature, configuration),
                   .roots = roots_push(turns->context, ROOT_COUNT)};
    round.roots[ROOT_CONFIGURATION] = configuration;
    round.scratch = scratch_open(turns->context);
    Term result = play(&round, eager);
    scratch_close(round.scratch);
    roots_pop(turns->context, round.roots);
    return result;
}
