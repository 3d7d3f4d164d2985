/* Ground terms are evaluated once. A value that is used again counts its rewrites again, so that
 * the total does not depend on what happens to be remembered. */
#include "rewrite/evaluator.h"
#include "rewrite/vm/primitives.h"

enum { LARGEST_CONSTANT = 200 }; /* in words */

typedef struct Settlement {
    Program *program;
    Ground *ground;
    Term value;
    uint64_t rewrites;
} Settlement;

static bool fits(Term term, size_t *words)
{
    if (term == TERM_NONE || term_is_small(term)) {
        return true;
    }
    const Node *node = term_node(term);
    size_t size = node_bytes(node) / sizeof(Term);
    if (size > *words || node_is_window(node)) {
        return false;
    }
    *words -= size;
    for (size_t i = 0; term_shape(term) < SHAPE_VARIABLE && i < node->size; i++) {
        if (!fits(node->words[i], words)) {
            return false;
        }
    }
    return true;
}

static void settle(Context *context, void *data)
{
    (void)context;
    Settlement *settlement = data;
    if (settlement->ground->value == TERM_NONE) {
        settlement->ground->rewrites = settlement->rewrites;
        settlement->ground->value = term_persist(settlement->program->arena, settlement->value);
    }
}

static void keep_for_this_command(Engine *engine, const Ground *ground, Term value,
                                  uint64_t rewrites)
{
    VECTOR_RESERVE(engine->arena, &engine->ground_rewrites, ground->number + 1);
    while (engine->ground_values->count <= ground->number) {
        VECTOR_PUSH(engine->arena, engine->ground_values, TERM_NONE);
    }
    engine->ground_values->items[ground->number] = value;
    engine->ground_rewrites.items[ground->number] = rewrites;
}

static Term evaluate_ground(Engine *engine, Ground *ground)
{
    Context *context = engine->context;
    uint64_t rewrites = context->rewrites;
    uint64_t impure_calls = engine->impure_calls;
    Term value = evaluate_sharing(engine, ground->term);
    rewrites = context->rewrites - rewrites;
    size_t words = LARGEST_CONSTANT;
    if (engine->impure_calls != impure_calls) {
        return value;
    }
    if (!engine->depends_on_command && fits(value, &words)) {
        program_with_lock(engine->program, context, settle,
                          &(Settlement){engine->program, ground, value, rewrites});
        return ground->value;
    }
    keep_for_this_command(engine, ground, value, rewrites);
    return value;
}

Term primitive_ground(Engine *engine, const void *data, Term *operands, size_t count)
{
    (void)operands;
    (void)count;
    Ground *ground = (Ground *)data;
    const TermVector *values = engine->ground_values;
    if (ground->value != TERM_NONE) {
        engine->context->rewrites += ground->rewrites;
        return ground->value;
    }
    if (ground->number < values->count && values->items[ground->number] != TERM_NONE) {
        engine->context->rewrites += engine->ground_rewrites.items[ground->number];
        return values->items[ground->number];
    }
    return evaluate_ground(engine, ground);
}
