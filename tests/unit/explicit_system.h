/* Systems given as tables, for testing the algorithms of modelcheck/ without any rewriting. */
#ifndef TESTS_UNIT_EXPLICIT_SYSTEM_H
#define TESTS_UNIT_EXPLICIT_SYSTEM_H

#include "modelcheck/system.h"

/* Action n, from 1, is strong if n is odd. */
typedef struct ExplicitEdge {
    uint32_t target;
    uint32_t action;
} ExplicitEdge;

/* Bit p of `labels` is proposition p. */
typedef struct ExplicitState {
    State state;
    uint64_t labels;
    VECTOR(ExplicitEdge) edges;
    enum { STATE_ORDINARY, STATE_FAILS, STATE_DIVERGES } behaviour; /* when it is expanded */
} ExplicitState;

/* Each transition and each proposition counts as a rewrite. State 0 is the initial one. */
typedef struct ExplicitSystem {
    System base;
    ExplicitState *states;
    size_t count;
    bool muted;
    uint64_t rewrites_before_mute;
    size_t forks;
} ExplicitSystem;

/* A number below `bound`. */
uint32_t explicit_random(uint64_t *seed, uint32_t bound);

/* States without edges or labels. */
ExplicitSystem *explicit_new(Arena *arena, size_t count, size_t propositions);

/* Each state gets random labels, and from `least` to `most` edges with actions up to `actions`. */
void explicit_randomize(Arena *arena, ExplicitSystem *system, uint64_t *seed, uint32_t least,
                        uint32_t most, uint32_t actions);

/* Clears the notes, so that the system can be explored again. */
void explicit_reset(ExplicitSystem *system);

static inline size_t explicit_number(const ExplicitSystem *system, const State *state)
{
    return (size_t)((const ExplicitState *)state - system->states);
}

/* A cmocka test whose state is a function `void (Arena *)`, which it runs in a new context. */
void explicit_run_test(void **state);

#define EXPLICIT_TEST(function)                                                                    \
    {                                                                                              \
#function, explicit_run_test, NULL, NULL, (void *)(function)                               \
    }

#endif
