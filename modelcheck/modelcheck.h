/* The built-in operators `modelCheck`, `fairModelCheck` and `satSolve`: the hooks
 * ModelCheckerSymbol, FairModelCheckerSymbol and SatSolverSymbol.
 *
 * They report their own warnings. A failure (an interrupt, the memory limit) leaves with a
 * message that says how much was explored and that the result is incomplete. */
#ifndef MODELCHECK_MODELCHECK_H
#define MODELCHECK_MODELCHECK_H

#include "modelcheck/options.h"
#include "rewrite/engine.h"

typedef struct TraceStep {
    Term state;
    const Statement *rule; /* that leads to the next step; NULL in a deadlock */
} TraceStep;

/* An infinite run: after the last step comes step `loop_start` again. Its terms lie in a store
 * that lasts as long as it does. */
typedef struct Counterexample {
    Engine *engine;
    const Symbol *satisfies; /* `_|=_` */
    Term true_term;
    Term formula;            /* for printing */
    TermVector propositions; /* those of the formula */
    VECTOR(TraceStep) steps;
    size_t loop_start;
    size_t violation; /* the step after which no run could satisfy the formula, or SIZE_MAX */
    bool shortest;    /* whether it is certain that no run reaches a violation sooner */
} Counterexample;

typedef struct ModelChecker {
    ExploreOptions options; /* may be changed between commands; also meant for `search_new` */

    /* Of the latest check. NULL if the formula held, if the check did not finish, or once the
     * engine that ran it has been freed. */
    const Counterexample *counterexample;
    size_t system_states;
    size_t automaton_states;

    uint64_t checks;          /* how many have finished */
    uint64_t counterexamples; /* how many of those gave a counterexample */

    Arena *counterexample_arena;
} ModelChecker;

/* The result lives in the runtime's arena. Its options start as all zeros. */
ModelChecker *modelcheck_register(Runtime *runtime);

/* Whether a proposition holds at a step; both are indices. Collects, but neither counts
 * rewrites nor tells the observer. */
bool counterexample_holds(const Counterexample *counterexample, size_t step, size_t proposition);

#endif
