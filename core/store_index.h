/* Where a store keeps its nodes, and the hash table that finds them. Private to core/store*.c.
 *
 * An entry of the table is 32 bits of hash and a 32-bit reference: a block, and a word within it.
 * So the table grows without looking at any node. Reading takes no lock: a thread may go on
 * reading a table that has been replaced, and learns of the new one when it tries to add. */
#ifndef CORE_STORE_INDEX_H
#define CORE_STORE_INDEX_H

#include "core/store.h"

enum { STORE_OFFSET_BITS = 20, STORE_CACHE_LINE = 64 };

/* Open addressing. The search for a hash starts at the slot that its top bits give. */
typedef struct Slots {
    size_t readers; /* it is freed when it has been replaced and has none */
    size_t mask;
    unsigned shift;
    _Atomic uint64_t entries[];
} Slots;

struct Store {
    Context *context;
    const Signature *signature;
    unsigned own_space; /* the store's id, or a value that no node has */
    Slots *slots;
    char **blocks;

    /* This thread's block, and how many more entries it may add before it asks again. */
    char *next;
    char *end;
    uint32_t next_reference;
    size_t block_size;
    size_t quota;

    /* What one call of `store_intern` has seen of a large term, which may share its parts. */
    size_t visited;
    Table seen;
    Arena *seen_arena;

    struct StoreIndex *index;
    bool is_fork;
    bool is_shared;
    void (*stop_others)(void *data);
    void *stop_data;

    atomic_bool adding;
    bool in_use; /* a fork that has ended leaves its block to the next */
    Store *next_access;
    char padding[STORE_CACHE_LINE];
};

static inline Node *store_node_at(const Store *store, uint64_t entry)
{
    uint32_t reference = (uint32_t)entry;
    size_t offset = reference & ((1U << STORE_OFFSET_BITS) - 1);
    return (Node *)(store->blocks[reference >> STORE_OFFSET_BITS] + offset * sizeof(Term));
}

/* Enters a node, made of the header of `top` and `count` words, at the empty `slot`. Returns NULL
 * if the slot was taken meanwhile or the table has changed, so that the search must be repeated. */
Node *store_try_add(Store *store, size_t slot, uint32_t hash, const Node *top, const Term *words,
                    size_t count);

#endif
