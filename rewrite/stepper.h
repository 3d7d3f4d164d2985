/* Rewriting steps, one at a time.
 *
 * A rule with a rewrite in its condition can have endlessly many results, so these iterators
 * look for the next one only when asked. They are slower than `rules_visit_successors`. */
#ifndef REWRITE_STEPPER_H
#define REWRITE_STEPPER_H

#include "rewrite/engine.h"

typedef struct Stepper Stepper;
typedef struct Reach Reach;
struct SolverPool;

/* Whether any statement has a rewrite in its condition. */
bool stepper_is_needed(const Engine *engine);

/* Gives the one-step rewrites of a reduced term, in the order of `rules_visit_successors`. It
 * lives until `arena` is freed, and can be started any number of times. */
Stepper *stepper_new(Arena *arena, Engine *engine);
void stepper_start(Stepper *stepper, Term term);

/* The next successor, reduced, or TERM_NONE. Collects. */
Term stepper_next(Stepper *stepper);

/* Of the latest step. */
const Statement *stepper_rule(const Stepper *stepper);
const Term *stepper_bindings(const Stepper *stepper);

/* Lets go of the terms. */
void stepper_stop(Stepper *stepper);

/* For a rewrite in a condition: the start term, then each term that it reaches, breadth first
 * and once each. `reach_next` collects, and gives TERM_NONE after the last. */
Reach *reach_new(struct SolverPool *pool);
void reach_start(Reach *reach, Term term);
Term reach_next(Reach *reach);
void reach_stop(Reach *reach);

#endif
