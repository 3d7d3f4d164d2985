/* What a rewrite in a condition has to try: the start term, then each term that it reaches,
 * breadth first and once each. Private to rewrite/.
 *
 * There may be endlessly many, so the next is looked for only when it is asked for. */
#ifndef REWRITE_REACH_H
#define REWRITE_REACH_H

#include "rewrite/evaluator.h"

typedef struct Reach Reach;

/* Takes its steps with solvers from the pool, and lives as long as that. */
Reach *reach_new(SolverPool *pool);

/* `term` is reduced. */
void reach_start(Reach *reach, Term term);

/* TERM_NONE after the last. Collects. */
Term reach_next(Reach *reach);

/* Whether `reach_next` is sure to give TERM_NONE, without evaluating anything. */
bool reach_is_finished(Reach *reach);

/* Of the start term. */
const Symbol *reach_top_symbol(const Reach *reach);

/* Lets go of the terms. */
void reach_stop(Reach *reach);

/* Starts one on top of the engine's `reaches`, and returns its place there. It takes its steps
 * with compiled code, which keeps things on the engine's stacks between them. So it may be
 * advanced only when all that were pushed after it have been popped. */
size_t reach_push(Engine *engine, Term term);
void reach_pop(Engine *engine, size_t remaining);

#endif
