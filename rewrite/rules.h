/* One step with the rules. Every term given or returned is reduced, and all of these collect
 * except `rules_for`. A step counts as a rewrite. */
#ifndef REWRITE_RULES_H
#define REWRITE_RULES_H

#include "rewrite/engine.h"

/* The executable rules that may apply at the top of `term`, in order. */
const StatementVector *rules_for(Engine *engine, Term term);

/* The first way to apply one of `rules` at the top of `term`, or TERM_NONE. They are tried from
 * `*turn` on and round again, and the one after the last tried is left there. With `reduce` false
 * the result is left unreduced. The caller is inside the engine (see `engine_enter`). */
Term rules_apply_in_turn(Engine *engine, const StatementVector *rules, size_t *turn, Term term,
                         bool reduce);

/* Receives a successor. `bindings` are those of the rule's variables if they were asked for,
 * and otherwise NULL. It may collect. Returns false to stop. */
typedef bool (*SuccessorVisitor)(void *data, const Statement *rule, const Term *bindings,
                                 Term successor);

/* Visits every one-step rewrite of `term` in Maude's order: positions breadth first, then
 * rules, then matches. Equal successors are visited again. Returns false if it was stopped. */
bool rules_visit_successors(Engine *engine, Term term, bool with_bindings, SuccessorVisitor visit,
                            void *data);

#endif
