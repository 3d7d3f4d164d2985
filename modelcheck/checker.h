/* Model checking in this process: a verdict on a system and an automaton. */
#ifndef MODELCHECK_CHECKER_H
#define MODELCHECK_CHECKER_H

#include "modelcheck/lasso.h"
#include "modelcheck/ltl/automaton.h"
#include "modelcheck/meter.h"

typedef struct Verdict {
    bool holds;

    /* If it does not hold. */
    Lasso lasso;
    bool is_shortest; /* it is certain that no run reaches a violation sooner */

    /* If it holds, reasons for doubting that it means much. */
    bool starts_in_deadlock;
    IdVector undecided; /* propositions that are neither true nor false in any state reached */
} Verdict;

/* Holds if the automaton accepts no fair run of the system. The meter counts the states that the
 * verdict took, and not those that went into shortening the lasso. All of the verdict lies in
 * `arena`. No thread is left running, even by a failure. */
Verdict checker_run(Arena *arena, System *system, Automaton *automaton, Meter *meter);

#endif
