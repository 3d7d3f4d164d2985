/* An engine evaluates the terms of one specification on one thread.
 *
 * Functions marked "collects" may move every term on the heap (core/heap.h); their own
 * arguments need no root. Rewrites are counted in the context's `rewrites`. The engine itself
 * implements the hooks BranchSymbol and EqualitySymbol. */
#ifndef REWRITE_ENGINE_H
#define REWRITE_ENGINE_H

#include "rewrite/match/match.h"
#include "rewrite/runtime.h"

/* Cheap: operators are compiled at their first call. The engine lives until `arena` is freed,
 * and the specification must live as long. A specification has one such engine. */
Engine *engine_new(Arena *arena, Runtime *runtime, Specification *specification);

/* The engine kept in `*cache`, made in `arena` if that is NULL. */
Engine *engine_cached(Arena *arena, Runtime *runtime, Specification *specification, Engine **cache);

/* An engine for the worker thread that `arena`'s context belongs to. It shares the parent's
 * compiled code, and must be freed first. */
Engine *engine_fork(Arena *arena, Engine *parent);

/* Whether forks may apply rules and reduce `term` (or TERM_NONE): no observer is set, and no
 * built-in that needs the main thread, or is impure, can be reached from them. */
bool engine_allows_threads(Engine *engine, Term term);

Context *engine_context(const Engine *engine);
Runtime *engine_runtime(const Engine *engine);
const Specification *engine_specification(const Engine *engine);
const Signature *engine_signature(const Engine *engine);

/* The normal form under the equations, with its true least sort. Collects. */
Term engine_reduce(Engine *engine, Term term);

/* The same for a term that a user wrote: a subterm that occurs twice is reduced once, and a nest of
 * an associative operator from the inside. `written` is the term before `term_normalize`. */
Term engine_reduce_input(Engine *engine, Term term, Term written);

/* The normal form of `symbol` applied to the arguments, as for `term_make`. Collects. */
Term engine_apply(Engine *engine, const Symbol *symbol, const Term *arguments, size_t count);

/* `term` with the sort that memberships give it and its subterms; no equation is applied to it.
 * Collects. */
Term engine_compute_sort(Engine *engine, Term term);

/* A matcher that knows this engine's memberships. */
Matcher *engine_new_matcher(Engine *engine, Arena *arena);

/* Between these two, the engine remembers calls where it sees that pay, and may hold on to
 * stored terms: end before freeing the store. They nest. Ending never fails. */
void engine_begin_exploring(Engine *engine);
void engine_end_exploring(Engine *engine);

/* Empties the tables of `memo` operators. */
void engine_clear_memo(Engine *engine);

/* Tells the observer, if there is one. */
void engine_notify(Engine *engine, const Event *event);

#endif
