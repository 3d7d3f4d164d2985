/* Back ends: who does the exploring.
 *
 * The usual one is this process with its threads (breadth.h, checker.h). Another, such as a
 * cluster, is put in `ExploreOptions.backend`. Everything around it stays the same: reading the
 * formula, further matches of a goal, finding the rules of a path, building the result. */
#ifndef MODELCHECK_BACKEND_H
#define MODELCHECK_BACKEND_H

#include "modelcheck/breadth.h"
#include "modelcheck/checker.h"
#include "modelcheck/term_system.h"

/* Each function may be NULL, or decline, and then the work is done in this process. */
typedef struct Backend {
    /* An explorer that lives in `arena`, or NULL to decline. */
    Explorer *(*search)(void *data, Arena *arena, TermSystem *system, const SearchQuery *query,
                        Meter *meter);

    /* Fills in `verdict`, in `arena`, or returns false to decline. The automaton accepts the runs
     * that are counterexamples. It is called inside `term_system_explore`. */
    bool (*check)(void *data, Arena *arena, TermSystem *system, Automaton *automaton, Meter *meter,
                  Verdict *verdict);

    void *data;
} Backend;

#endif
