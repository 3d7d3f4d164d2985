/* The inside of a solver, for solver.c and instantiate.c. */
#ifndef REWRITE_SOLVER_STATE_H
#define REWRITE_SOLVER_STATE_H

#include "rewrite/evaluator.h"

/* What the solvers of one statement have in common. */
typedef struct Plan {
    const Statement *statement;
    const Pattern *left;
    const Pattern **patterns; /* by fragment, for those that match */
    Table repeats; /* from each occurrence of a repeated subterm to its number plus one */
    size_t repeat_count;
    Solver *idle;
} Plan;

typedef struct FragmentState {
    Matcher *matcher;
    struct Reach *reach; /* for a rewrite fragment */
} FragmentState;

struct Solver {
    Engine *engine;
    Plan *plan;
    Matcher *matcher;
    FragmentState *fragments;
    TermVector *roots; /* all of the next three; it counts none while the solver is idle */
    Term *bindings;
    Term *repeats; /* the values of repeated subterms under the present bindings */
    Term *subject;
    bool solved;
    Solver *next_idle;
};

/* Fills in `repeats`. */
void plan_find_repeats(Plan *plan, Arena *arena);

/* The normal form of a term of the statement under the solver's bindings. Collects. */
Term solver_evaluate(Solver *solver, Term term);

#endif
