/* The next-state interface over tables. */
#include "tests/unit/explicit_system.h"

#include "core/table.h"

#include <sched.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

uint32_t explicit_random(uint64_t *seed, uint32_t bound)
{
    *seed = hash_combine(*seed, 0x2545F491);
    return (uint32_t)(*seed >> 32) % bound;
}

static bool successors(System *base, State *state, TransitionVisitor visit, void *data)
{
    ExplicitSystem *system = (ExplicitSystem *)base;
    const ExplicitState *source = (ExplicitState *)state;
    if (source->behaviour == STATE_FAILS) {
        context_fail(base->context, FAILURE_ERROR, "a state that cannot be expanded");
    }
    while (source->behaviour == STATE_DIVERGES) {
        context_poll(base->context);
        sched_yield();
    }
    for (size_t i = 0; i < source->edges.count; i++) {
        ExplicitEdge edge = source->edges.items[i];
        Transition transition = {&system->states[edge.target].state, NULL,
                                 base->has_actions ? edge.action : ACTION_NONE};
        base->context->rewrites++;
        if (!visit(data, &transition)) {
            return false;
        }
    }
    return true;
}

static Truth evaluate(System *base, State *state, size_t proposition)
{
    base->context->rewrites++;
    return (((ExplicitState *)state)->labels >> proposition & 1) != 0 ? TRUTH_TRUE : TRUTH_FALSE;
}

static void mute(System *base, bool muted)
{
    ExplicitSystem *system = (ExplicitSystem *)base;
    if (muted) {
        system->rewrites_before_mute = base->context->rewrites;
    } else if (system->muted) {
        base->context->rewrites = system->rewrites_before_mute;
    }
    system->muted = muted;
}

static bool share(System *base, void (*stop)(void *data), void *data)
{
    (void)base;
    (void)stop;
    (void)data;
    return true;
}

static System *fork_system(System *parent, Arena *arena)
{
    ((ExplicitSystem *)parent)->forks++;
    System *copy = arena_copy(arena, parent, sizeof(ExplicitSystem));
    copy->context = arena->context;
    return copy;
}

ExplicitSystem *explicit_new(Arena *arena, size_t count, size_t propositions)
{
    static const SystemFunctions functions = {successors, evaluate, mute, share, fork_system};
    ExplicitSystem *system = ARENA_NEW(arena, ExplicitSystem);
    system->states = ARENA_ARRAY(arena, ExplicitState, count);
    system->count = count;
    system->base = (System){.functions = &functions,
                            .context = arena->context,
                            .initial = &system->states[0].state,
                            .proposition_count = propositions};
    return system;
}

void explicit_randomize(Arena *arena, ExplicitSystem *system, uint64_t *seed, uint32_t least,
                        uint32_t most, uint32_t actions)
{
    for (size_t i = 0; i < system->count; i++) {
        ExplicitState *state = &system->states[i];
        state->labels = explicit_random(seed, 1U << system->base.proposition_count);
        for (uint32_t left = least + explicit_random(seed, most - least + 1); left > 0; left--) {
            ExplicitEdge edge = {.target = explicit_random(seed, (uint32_t)system->count)};
            edge.action = explicit_random(seed, actions + 1);
            VECTOR_PUSH(arena, &state->edges, edge);
        }
    }
    system->base.has_actions = actions > 0;
}

void explicit_reset(ExplicitSystem *system)
{
    for (size_t i = 0; i < system->count; i++) {
        system->states[i].state.note = 0;
    }
    system->forks = 0;
    system->base.context->rewrites = 0;
}

static void run_in_arena(Context *context, void *function)
{
    Arena *arena = scratch_open(context);
    ((void (*)(Arena *))function)(arena);
    scratch_close(arena);
}

void explicit_run_test(void **state)
{
    Context *context = context_new(0);
    assert_non_null(context);
    if (context_try(context, run_in_arena, *state) != FAILURE_NONE) {
        fail_msg("%s", context->failure_message);
    }
    context_free(context);
}
