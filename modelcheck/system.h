/* The next-state interface: all that the algorithms know of what they explore.
 *
 * A `System` is one thread's view. Its work is counted in its context's `rewrites`, and any of
 * its functions may fail and may collect. term_system.h makes one from rules and equations. */
#ifndef MODELCHECK_SYSTEM_H
#define MODELCHECK_SYSTEM_H

#include "core/arena.h"

#include <stdatomic.h>

/* Equal states have one address, in all threads. `note` starts as 0, and belongs to the algorithm
 * that explores the system; so a system is explored once. */
typedef struct State {
    atomic_uintptr_t note;
} State;

/* Something that a fair run must not put off for ever: a rule, or one instance of it. Equal
 * actions are the same word. A step that belongs to several actions is reported once for each. */
typedef uintptr_t Action;

enum { ACTION_NONE = 0, ACTION_STRONG = 1 /* a bit: the fairness is strong rather than weak */ };

typedef struct Transition {
    State *target;
    const struct Statement *rule;
    Action action;
} Transition;

/* Returns false to stop. It may use the system. */
typedef bool (*TransitionVisitor)(void *data, const Transition *transition);

/* A proposition that is undecided does not hold. */
typedef enum Truth { TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNDECIDED } Truth;

typedef struct System System;

typedef struct SystemFunctions {
    /* Visits the transitions from `state`, always in the same order. False if it was stopped. */
    bool (*successors)(System *system, State *state, TransitionVisitor visit, void *data);

    Truth (*evaluate)(System *system, State *state, size_t proposition);

    /* Between `mute(true)` and `mute(false)`, which do not nest, work is neither traced nor
     * counted. That is for work which is being repeated. It never fails. */
    void (*mute)(System *system, bool muted);

    /* Gets ready for forks, or returns false if there can be none. Afterwards the system may call
     * `stop(data)` during any of its functions, and that must end all the forks. */
    bool (*share)(System *system, void (*stop)(void *data), void *data);

    /* A view for the thread that `arena` belongs to, until `arena` is freed. The parent is idle
     * during the call. */
    System *(*fork)(System *parent, Arena *arena);
} SystemFunctions;

struct System {
    const SystemFunctions *functions;
    Context *context;
    State *initial;
    size_t proposition_count;
    bool has_actions;
    bool has_memo;    /* so the rewrites that a thread needs depend on what it has done before */
    bool is_observed; /* so work must be done in order, and only when it is needed */
};

static inline uintptr_t state_note(State *state)
{
    return atomic_load_explicit(&state->note, memory_order_acquire);
}

/* Changes the note if it still is `expected`. */
static inline bool state_replace_note(State *state, uintptr_t expected, uintptr_t note)
{
    return atomic_compare_exchange_strong(&state->note, &expected, note);
}

#endif
