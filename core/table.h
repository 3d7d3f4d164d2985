/* A hash table from non-zero words (addresses, names, numbers) to pointers, in an arena.
 * All zeros is the empty table. */
#ifndef CORE_TABLE_H
#define CORE_TABLE_H

#include "core/arena.h"

typedef struct TableEntry {
    uintptr_t key;
    void *value;
} TableEntry;

typedef struct Table {
    TableEntry *entries;
    size_t count;
    size_t capacity;
} Table;

/* NULL if the key is absent. */
void *table_get(const Table *table, uintptr_t key);
void table_put(Arena *arena, Table *table, uintptr_t key, const void *value);

static inline uint64_t hash_combine(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 29);
}

uint64_t hash_bytes(const void *bytes, size_t length);

#endif
