/* Stores: sets of hash-consed terms.
 *
 * A store keeps one copy of each term, outside the heap. Stored terms share their parts, never
 * move, need no roots, and are equal exactly if they are the same word. The copy's `space` is the
 * store's id. While all ids are taken, a new store marks its nodes SPACE_PERSISTENT and is slower.
 *
 * Small integers and reduced shared constants are their own copies. When a term is stored both
 * reduced and unreduced, the one copy ends up reduced. */
#ifndef CORE_STORE_H
#define CORE_STORE_H

#include "core/term.h"

#include <stdatomic.h>

/* One thread's access to a store. */
typedef struct Store Store;

/* The store lives until `arena` is freed. By then nothing reachable may point into it. */
Store *store_new(Arena *arena, const Signature *signature);

/* The stored copy. It does not collect. */
Term store_intern(Store *store, Term term);

/* A word beside each stored term for the store's user, at first 0. */
typedef atomic_uintptr_t StoreNote;

/* Stores `term`, and returns its note. */
StoreNote *store_note(Store *store, Term term);

/* The term that a note from `store_note` belongs to. */
Term store_noted_term(const StoreNote *note);

/* The note of a sequence of two or more terms, which need not form a term themselves. */
StoreNote *store_note_tuple(Store *store, const Term *terms, size_t count);

/* Call this before other threads use the store. A copy can become reduced only while no other
 * thread reads it, so `store_intern` first calls `stop_others(data)`, which must end all forks. */
void store_share(Store *store, void (*stop_others)(void *data), void *data);

/* Access for the thread that `arena` belongs to, until `arena` is freed, which must be before the
 * store is. Where a fork would have to make a copy reduced, it fails with FAILURE_ERROR. */
Store *store_fork(Arena *arena, Store *parent);

#endif
