/* Remembered calls.
 *
 * While a state space is explored, the same calls come up in state after state. Every function
 * starts on trial, and keeps the cache only while that saves more than it costs. A remembered
 * call counts the rewrites that it first took, so totals do not depend on the cache. */
#ifndef REWRITE_CALL_CACHE_H
#define REWRITE_CALL_CACHE_H

#include "rewrite/compile/ir.h"

typedef struct CallCache CallCache;

/* Puts the function on trial, unless it has had one. The caller holds the program's lock. */
void call_cache_consider(Function *function);

/* The same for all that have been compiled so far. It takes the lock. */
void call_cache_consider_all(Engine *engine);

/* The call's result, or TERM_NONE if the caller should make it directly. Collects. */
Term call_cache_call(Engine *engine, Function *function, const Term *arguments);

/* `cache` may be NULL. */
void call_cache_clear(CallCache *cache);

#endif
