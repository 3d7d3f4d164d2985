/* Finding and rebuilding positions. */
#include "rewrite/positions.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/literal.h"
#include "core/position.h"

enum { THOROUGH_POSITIONS = 16, NODES_WITHOUT_TABLE = 1000 };

/* A search for an operator that has rules. In a large term, shared subterms are entered once. */
typedef struct Lookout {
    Context *context;
    const Program *program;
    size_t node_count;
    Arena *scratch;
    Table entered;
} Lookout;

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

static bool was_entered(Lookout *lookout, const Node *node)
{
    if (lookout->scratch == NULL) {
        lookout->scratch = scratch_open(lookout->context);
    }
    size_t count = lookout->entered.count;
    table_put(lookout->scratch, &lookout->entered, (uintptr_t)node, node);
    return lookout->entered.count == count;
}

static bool has_rules_below(Lookout *lookout, const Node *node)
{
    context_check_stack(lookout->context);
    if (++lookout->node_count > NODES_WITHOUT_TABLE && was_entered(lookout, node)) {
        return false;
    }
    const bool *has_rules = lookout->program->has_rules;
    bool is_tree = (node->flags & NODE_SHAPE_MASK) == SHAPE_TREE;
    for (size_t i = 0; i < node->size; i++) {
        if (term_is_small(node->words[i]) || node->words[i] == TERM_NONE) {
            continue;
        }
        const Node *child = term_node(node->words[i]);
        if ((has_rules[child->symbol] && !(is_tree && child->symbol == node->symbol)) ||
            (lookout->program->may_hold_rules[child->symbol] &&
             (child->flags & NODE_SHAPE_MASK) < SHAPE_VARIABLE &&
             has_rules_below(lookout, child))) {
            return true;
        }
    }
    return false;
}

/* Only a `thorough` look goes below the top, since doing so all down a long list is quadratic. */
static bool may_hold_redex(const Engine *engine, Term term, bool thorough)
{
    const Program *program = engine->program;
    if (term_is_integer(term)) {
        return program->integers_have_rules;
    }
    return program->has_rules[term_node(term)->symbol] ||
           (thorough
                ? positions_exist_below(engine, term)
                : program->integers_have_rules || program->may_hold_rules[term_node(term)->symbol]);
}

static void expand(Positions *positions, size_t number)
{
    Engine *engine = positions->engine;
    Term term = positions->subterms->items[number];
    const Operator *op = program_operator_of(engine->program, term);
    bool is_eager = positions->places.items[number].is_eager;
    bool into_integers = engine->program->integers_have_rules;
    if (!into_integers && !engine->program->may_hold_rules[op->symbol->id]) {
        return;
    }
    Term argument = into_integers && term_is_integer(term)
                        ? position_inside_integer(engine->context, engine->signature, term)
                        : TERM_NONE;
    if (argument != TERM_NONE) {
        add(positions, argument, (Place){number, 0, is_eager});
    }
    /* Of equal arguments under a commutative operator, one is enough. */
    bool may_repeat = (op->symbol->flags & OPERATOR_COMM) != 0 &&
                      (term_arity(term) == 2 || (term_node(term)->flags & NODE_DUPLICATES) != 0);
    Cursor cursor = cursor_at(term, 0);
    Term previous = TERM_NONE;
    for (size_t i = 0; (argument = cursor_next(&cursor)) != TERM_NONE; i++, previous = argument) {
        if (may_hold_redex(engine, argument,
                           number < THOROUGH_POSITIONS || i + 1 < term_arity(term)) &&
            !symbol_is_frozen(op->symbol, i) &&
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
        replacement = position_replace_argument(
            positions->engine->context, positions->engine->signature,
            positions->subterms->items[number], place.argument, replacement);
    }
}

bool positions_exist_below(const Engine *engine, Term term)
{
    Lookout lookout = {.context = engine->context, .program = engine->program};
    bool found = engine->program->integers_have_rules ||
                 (term_shape(term) < SHAPE_VARIABLE &&
                  engine->program->may_hold_rules[term_node(term)->symbol] &&
                  has_rules_below(&lookout, term_node(term)));
    if (lookout.scratch != NULL) {
        scratch_close(lookout.scratch);
    }
    return found;
}
