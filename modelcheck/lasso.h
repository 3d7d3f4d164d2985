/* An infinite run that ends in a loop. */
#ifndef MODELCHECK_LASSO_H
#define MODELCHECK_LASSO_H

#include "core/term.h"
#include "modelcheck/system.h"

typedef struct LassoStep {
    union {
        State *state;
        uintptr_t letter; /* in a run that is not a system's */
    };
    Action action; /* by which the next step is reached */
} LassoStep;

/* After the last step comes step `loop_start` again. A deadlock is its own successor. */
typedef struct Lasso {
    VECTOR(LassoStep) steps;
    size_t loop_start;
    size_t violation; /* the step after which no run could satisfy the formula, or SIZE_MAX */
} Lasso;

/* Writes the same run in as few steps as possible, but keeps the step of the violation. */
void lasso_tighten(Lasso *lasso);

/* The term `pair(prefix, loop)`, where both are lists of the terms given for the steps. */
Term lasso_term(Context *context, const Lasso *lasso, const Term *steps, const Symbol *pair,
                const Symbol *list, const Symbol *nil);

/* Whether the symbols, any of which may be NULL, can be given to `lasso_term`. */
bool lasso_symbols_fit(const Symbol *pair, const Symbol *list, const Symbol *nil);

#endif
