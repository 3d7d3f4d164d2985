/* Hash tables with open addressing. The capacity is a power of two, at most half used. */
#include "core/table.h"

#include <endian.h>
#include <string.h>

static TableEntry *find_entry(const Table *table, uintptr_t key)
{
    size_t mask = table->capacity - 1;
    size_t slot = hash_combine(0, key) & mask;
    while (table->entries[slot].key != 0 && table->entries[slot].key != key) {
        slot = (slot + 1) & mask;
    }
    return &table->entries[slot];
}

void *table_get(const Table *table, uintptr_t key)
{
    return table->capacity == 0 ? NULL : find_entry(table, key)->value;
}

static void grow(Arena *arena, Table *table)
{
    Table larger = {.count = table->count, .capacity = table->capacity ? 2 * table->capacity : 16};
    larger.entries = ARENA_ARRAY(arena, TableEntry, larger.capacity);
    for (size_t i = 0; i < table->capacity; i++) {
        if (table->entries[i].key != 0) {
            *find_entry(&larger, table->entries[i].key) = table->entries[i];
        }
    }
    *table = larger;
}

void table_put(Arena *arena, Table *table, uintptr_t key, const void *value)
{
    if (2 * table->count >= table->capacity) {
        grow(arena, table);
    }
    TableEntry *entry = find_entry(table, key);
    table->count += entry->key == 0;
    *entry = (TableEntry){key, (void *)value};
}

/* Eight bytes at a time, with the first as the lowest on every machine. */
uint64_t hash_bytes(const void *bytes, size_t length)
{
    const unsigned char *next = bytes;
    uint64_t hash = length;
    uint64_t word = 0;
    for (; length >= sizeof word; length -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = hash_combine(hash, le64toh(word));
    }
    for (word = 0; length > 0; length--) {
        word = word << 8 | next[length - 1];
    }
    return hash_combine(hash, word);
}
