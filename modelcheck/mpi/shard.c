/* Memory is what a cluster is for, so nothing here grows by doubling except the table of slots,
 * and that is freed before the next one is filled. */
#include "modelcheck/mpi/shard.h"

#include "core/memory.h"
#include "core/table.h"

#include <string.h>

enum { PAGE_ENTRIES = 4096, ROOM_BYTES = 1 << 17, FIRST_CAPACITY = 1024 };

static void free_slots(void *data)
{
    Shard *shard = data;
    memory_free(shard->arena->context, shard->slots);
    shard->slots = NULL;
}

static uint64_t hash_of(Wire state)
{
    return hash_combine(hash_bytes(state.next, wire_length(state)), 0);
}

/* The owner comes from the high bits and the slot from the low ones. */
size_t shard_owner(Wire state, size_t rank_count)
{
    return (size_t)((hash_of(state) >> 40) * rank_count >> 24);
}

static char *entry_at(const Shard *shard, uint32_t index)
{
    return shard->pages.items[index / PAGE_ENTRIES] + index % PAGE_ENTRIES * shard->entry_size;
}

Wire shard_state(const Shard *shard, uint32_t index)
{
    Wire wire = {.next = *(const uint8_t **)entry_at(shard, index)};
    return wire_get_block(&wire);
}

void *shard_record(const Shard *shard, uint32_t index)
{
    return entry_at(shard, index) + sizeof(uint8_t *);
}

/* The slot that holds the state, or the empty one where it belongs. */
static uint32_t *probe(const Shard *shard, Wire state)
{
    size_t mask = shard->capacity - 1;
    for (size_t at = hash_of(state) & mask;; at = (at + 1) & mask) {
        if (shard->slots[at] == 0) {
            return &shard->slots[at];
        }
        Wire known = shard_state(shard, shard->slots[at] - 1);
        if (wire_length(known) == wire_length(state) &&
            memcmp(known.next, state.next, wire_length(state)) == 0) {
            return &shard->slots[at];
        }
    }
}

static void rebuild_slots(Shard *shard, size_t capacity)
{
    free_slots(shard);
    shard->slots = memory_allocate(shard->arena->context, capacity * sizeof(uint32_t));
    shard->capacity = capacity;
    memset(shard->slots, 0, capacity * sizeof(uint32_t));
    for (uint32_t index = 0; index < shard->count; index++) {
        size_t at = hash_of(shard_state(shard, index)) & (capacity - 1);
        while (shard->slots[at] != 0) {
            at = (at + 1) & (capacity - 1);
        }
        shard->slots[at] = index + 1;
    }
}

Shard *shard_new(Arena *arena, size_t record_size)
{
    Shard *shard = ARENA_NEW(arena, Shard);
    shard->arena = arena;
    shard->entry_size = sizeof(uint8_t *) + (record_size + 7) / 8 * 8;
    arena_on_free(arena, free_slots, shard);
    rebuild_slots(shard, FIRST_CAPACITY);
    return shard;
}

uint32_t shard_find(const Shard *shard, Wire state)
{
    return *probe(shard, state) - 1;
}

static const uint8_t *keep_bytes(Shard *shard, Wire state)
{
    size_t length = wire_length(state);
    if (shard->room_left < WIRE_NUMBER_SIZE + length) {
        shard->room_left = WIRE_NUMBER_SIZE + (length > ROOM_BYTES / 8 ? length : ROOM_BYTES);
        shard->room = arena_allocate(shard->arena, shard->room_left);
    }
    uint8_t *kept = shard->room;
    size_t prefix = wire_spell_number(kept, length);
    memcpy(kept + prefix, state.next, length);
    shard->room += prefix + length;
    shard->room_left -= prefix + length;
    return kept;
}

uint32_t shard_add(Shard *shard, Wire state)
{
    uint32_t *slot = probe(shard, state);
    if (*slot != 0) {
        return *slot - 1;
    }
    if (shard->count == SHARD_ABSENT - 1) {
        context_fail(shard->arena->context, FAILURE_MEMORY,
                     "one rank cannot hold more than 2^32 states; use more ranks");
    }
    uint32_t index = shard->count;
    if (index % PAGE_ENTRIES == 0) {
        char *page = arena_allocate(shard->arena, PAGE_ENTRIES * shard->entry_size);
        VECTOR_PUSH(shard->arena, &shard->pages, page);
    }
    *(const uint8_t **)entry_at(shard, index) = keep_bytes(shard, state);
    *slot = ++shard->count;
    if (shard->count > shard->capacity / 2) {
        rebuild_slots(shard, 2 * shard->capacity);
    }
    return index;
}
