/* The collected heap: one for each context, generational and copying.
 *
 * Allocation never collects. Garbage is collected only at safe points, which lie inside
 * evaluation (the functions of rewrite/ marked "collects") and in `heap_safe_point`. Code that
 * merely builds, matches, parses or prints may therefore keep terms in C variables. A term
 * that is needed after a call that collects must be in a root, or not be on the heap at all.
 *
 * Nodes are immutable, so an old node never points to a young one and there is no write
 * barrier. Nodes outside the heap are not traced and must not point into it. */
#ifndef CORE_HEAP_H
#define CORE_HEAP_H

#include "core/term.h"

void *heap_allocate_slowly(Context *context, size_t bytes);

/* Uninitialised; `bytes` is what `node_bytes` will say of the finished node. */
static inline Node *heap_allocate(Context *context, size_t bytes)
{
    char *start = context->heap_next;
    if (bytes > (size_t)(context->heap_end - start)) {
        return heap_allocate_slowly(context, bytes);
    }
    context->heap_next = start + bytes;
    return (Node *)start;
}

/* A young node whose `size` words the caller fills in before the next safe point. */
static inline Node *node_new(Context *context, uint16_t symbol, uint16_t sort, size_t size,
                             unsigned flags)
{
    Node *node = heap_allocate(context, sizeof(Node) + sizeof(Term) * (size > 0 ? size : 1));
    *node = (Node){symbol, sort, (uint16_t)size, (uint8_t)flags, SPACE_YOUNG};
    return node;
}

/* A young copy of the top node alone. */
Node *node_copy(Context *context, const Node *node);

/* This many slots beyond the context's `roots_limit` can always be written. */
enum { ROOTS_SLACK = 1024 };

void roots_grow(Context *context, const Term *wanted_top);

/* `count` slots on the root stack, set to TERM_NONE. They stay at this address, and their
 * terms stay alive and up to date, until `roots_pop` or a failure. Also the cheapest place
 * for a temporary array of terms. */
static inline Term *roots_push(Context *context, size_t count)
{
    Term *slots = context->roots_top;
    if (slots + count > context->roots_limit) {
        roots_grow(context, slots + count);
    }
    for (size_t i = 0; i < count; i++) {
        slots[i] = TERM_NONE;
    }
    context->roots_top = slots + count;
    return slots;
}

/* Releases these slots and all later ones. */
static inline void roots_pop(Context *context, Term *slots)
{
    context->roots_top = slots;
}

/* An empty vector whose first `count` items are roots for as long as `arena` lives. Grow it
 * in that arena. Items may be TERM_NONE. Every collection reads all of them. */
TermVector *roots_vector(Arena *arena);

/* Like `roots_push`, for as long as `arena` lives. */
Term *roots_array(Arena *arena, size_t count);

/* Collects if enough has been allocated. */
void heap_safe_point(Context *context);

/* Whether stress mode is on; the evaluator then makes every call a safe point. */
bool heap_is_stressed(const Context *context);

/* Runs `task` with collection put off, for a caller that cannot root its terms. */
void heap_without_collecting(Context *context, Task task, void *data);

/* In stress mode every safe point collects and freed memory is overwritten. It starts on if
 * MAUDLIN_GC_STRESS is set in the environment. */
void heap_set_stress(Context *context, bool stress);

/* A copy in `arena`, which the collector neither moves nor reads; sharing is kept. Shared
 * constants are not copied, so the signature must outlive the copy. The arena must outlive
 * every reachable term that has the copy inside. */
Term term_persist(Arena *arena, Term term);

/* A copy on this context's heap of whatever in `term` lies in a store or in another arena than
 * the signature's, so that those can be freed. */
Term term_localize(Context *context, Term term);

#endif
