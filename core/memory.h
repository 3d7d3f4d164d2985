/* The one allocator. It counts every byte against the interpreter's limit, fails by
 * unwinding, and may be called from any thread. Most code wants an arena (arena.h). */
#ifndef CORE_MEMORY_H
#define CORE_MEMORY_H

#include "core/context.h"

/* Uninitialised, and aligned for any type. */
void *memory_allocate(Context *context, size_t size);

/* `block` may be NULL. On failure it stays valid. */
void *memory_resize(Context *context, void *block, size_t size);
void memory_free(Context *context, void *block);

/* Counts memory that was obtained elsewhere, or fails if it does not fit. */
void memory_charge(Context *context, size_t size);
void memory_refund(Context *context, size_t size);

size_t memory_in_use(const Context *context);
size_t memory_limit(const Context *context);

/* For tests: the allocation after the next `count` fails, once. Negative cancels. Returns
 * what was left of the previous count, which is negative if that failure has happened. */
int64_t memory_fail_after(Context *context, int64_t count);

#endif
