/* Enumerates the ways in which a statement's left side matches and its condition holds.
 *
 * This is the simple, general path: the `match` commands, search goals, the meta-level and
 * tracing use it, and compiled code is tested against it. */
#ifndef REWRITE_SOLVER_H
#define REWRITE_SOLVER_H

#include "rewrite/engine.h"

typedef struct Solver Solver;

/* The statement must be sealed, and need not belong to the specification. The solver lives
 * until `arena` is freed, and can be started any number of times. */
Solver *solver_new(Arena *arena, Engine *engine, const Statement *statement, bool extension);

/* `initial` gives some variables values beforehand, or is NULL. */
void solver_start(Solver *solver, Term subject, const Term *initial);

/* Finds the next solution, if there is one. Collects. */
bool solver_next(Solver *solver);

/* In the order of the statement's variables. These are roots, at a fixed address. */
const Term *solver_bindings(const Solver *solver);

/* The match of the left side, for asking about extension. */
Matcher *solver_matcher(const Solver *solver);

/* Applies the equation or rule under the current solution: counts a rewrite, tells the
 * observer, and returns the subject with the right side in place, not reduced. */
Term solver_apply(Solver *solver);

/* The normal form of that, found sooner. A rule must be the specification's own. Collects. */
Term solver_apply_reduced(Solver *solver);

#endif
