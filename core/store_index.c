/* The memory of a store, and what its threads must agree on. */
#include "core/store_index.h"

#include "core/memory.h"
#include "core/pages.h"

#include <pthread.h>
#include <sched.h>
#include <string.h>

enum {
    MOST_BLOCKS = 1 << (32 - STORE_OFFSET_BITS),
    FIRST_BLOCK_SIZE = 4096,
    FIRST_FORK_BLOCK_SIZE = 256 * 1024,
    LARGEST_BLOCK_SIZE = sizeof(Term) << STORE_OFFSET_BITS,
    FIRST_SLOT_BITS = 7,
    LARGEST_QUOTA = 256,
    NO_SPACE = 256
};

typedef struct StoreIndex {
    pthread_mutex_t lock;
    _Atomic(Slots *) slots; /* NULL while they are being replaced */
    size_t promised;        /* entries in use, and the threads' quotas */
    Store *accesses;
    uint8_t space;
    size_t block_count;
    char *blocks[MOST_BLOCKS];
    size_t block_sizes[MOST_BLOCKS];
} StoreIndex;

static _Noreturn void fail_full(Context *context)
{
    context_fail(context, FAILURE_MEMORY, "out of memory: the states take more than 32 GB");
}

static size_t slots_size(size_t count)
{
    return sizeof(Slots) + count * sizeof(uint64_t);
}

static Slots *slots_new(Context *context, unsigned bits)
{
    size_t count = (size_t)1 << bits;
    Slots *slots = pages_allocate(context, slots_size(count));
    memset(slots, 0, slots_size(count));
    slots->mask = count - 1;
    slots->shift = 32 - bits;
    return slots;
}

/* Makes `store` read the current table, or none. The lock is held. */
static void read_slots(Store *store, bool wanted)
{
    Slots *old = store->slots;
    Slots *current = store->index->slots;
    store->slots = wanted ? current : NULL;
    current->readers += wanted;
    if (old != NULL && --old->readers == 0 && old != current) {
        pages_free(store->context, old, slots_size(old->mask + 1));
    }
}

static void copy_entries(Slots *to, Slots *from)
{
    for (size_t i = 0; i <= from->mask; i++) {
        uint64_t entry = atomic_load_explicit(&from->entries[i], memory_order_relaxed);
        if (entry != 0) {
            size_t slot = entry >> 32 >> to->shift;
            while (atomic_load_explicit(&to->entries[slot], memory_order_relaxed) != 0) {
                slot = (slot + 1) & to->mask;
            }
            atomic_store_explicit(&to->entries[slot], entry, memory_order_relaxed);
        }
    }
}

static void unlock(void *index)
{
    pthread_mutex_unlock(&((StoreIndex *)index)->lock);
}

static void lock(Store *store, Cleanup *cleanup)
{
    pthread_mutex_lock(&store->index->lock);
    context_push_cleanup(store->context, cleanup, unlock, store->index);
}

static void release(Store *store)
{
    context_pop_cleanup(store->context);
    unlock(store->index);
}

/* A thread announces that it is adding before it checks that its table is current, and the table
 * is withdrawn before the announcements are read. So no entry goes into a table already copied. */
static void double_slots(Store *store)
{
    StoreIndex *index = store->index;
    Slots *old = index->slots;
    if (old->shift == 0) {
        fail_full(store->context);
    }
    Slots *larger = slots_new(store->context, 33 - old->shift);
    index->slots = NULL;
    for (Store *access = index->accesses; access != NULL; access = access->next_access) {
        while (access->adding) {
            sched_yield();
        }
    }
    copy_entries(larger, old);
    index->slots = larger;
    read_slots(store, true);
}

/* Catches up with the current table, and sees to it that this thread may add an entry. */
static void renew_quota(Store *store)
{
    StoreIndex *index = store->index;
    Cleanup cleanup;
    lock(store, &cleanup);
    read_slots(store, true);
    if (store->quota == 0) {
        size_t capacity = store->slots->mask + 1;
        size_t quota = capacity / 8 < LARGEST_QUOTA ? capacity / 8 : LARGEST_QUOTA;
        if (index->promised + quota > capacity / 8 * 5) {
            double_slots(store);
        }
        index->promised += quota;
        store->quota = quota;
    }
    release(store);
}

static void start_block(Store *store, size_t bytes)
{
    StoreIndex *index = store->index;
    size_t size = bytes > store->block_size ? bytes : store->block_size;
    Cleanup cleanup;
    lock(store, &cleanup);
    if (index->block_count == MOST_BLOCKS) {
        fail_full(store->context);
    }
    store->next = index->blocks[index->block_count] = pages_allocate(store->context, size);
    index->block_sizes[index->block_count] = size;
    store->end = store->next + size;
    store->next_reference = (uint32_t)index->block_count++ << STORE_OFFSET_BITS;
    release(store);
    if (store->block_size < LARGEST_BLOCK_SIZE) {
        store->block_size *= 2;
    }
}

static bool publish(Store *store, size_t slot, uint64_t entry)
{
    _Atomic uint64_t *place = &store->slots->entries[slot];
    if (!store->is_shared) {
        atomic_store_explicit(place, entry, memory_order_relaxed);
        return true;
    }
    uint64_t empty = 0;
    store->adding = true;
    bool current = store->index->slots == store->slots;
    bool added = current && atomic_compare_exchange_strong(place, &empty, entry);
    atomic_store_explicit(&store->adding, false, memory_order_release);
    if (!current) {
        renew_quota(store);
    }
    return added;
}

Node *store_try_add(Store *store, size_t slot, uint32_t hash, const Node *top, const Term *words,
                    size_t count)
{
    if (store->quota == 0) {
        renew_quota(store);
        return NULL;
    }
    size_t length = 2 + (count > 0 ? count : 1); /* the note and the header come first */
    if (length * sizeof(Term) > (size_t)(store->end - store->next)) {
        start_block(store, length * sizeof(Term));
    }
    StoreNote *note = (StoreNote *)store->next;
    Node *node = (Node *)(note + 1);
    atomic_init(note, 0);
    *node = *top;
    for (size_t i = 0; i < count; i++) {
        node->words[i] = words[i];
    }
    if (!publish(store, slot, (uint64_t)hash << 32 | (store->next_reference + 1))) {
        return NULL;
    }
    store->next += length * sizeof(Term);
    store->next_reference += (uint32_t)length;
    store->quota--;
    return node;
}

static void end_access(void *data)
{
    Store *store = data;
    arena_free(store->seen_arena);
    store->seen_arena = NULL;
    pthread_mutex_lock(&store->index->lock);
    if (store->slots != NULL) {
        read_slots(store, false);
    }
    store->in_use = false;
    unlock(store->index);
}

static void free_store(void *data)
{
    Store *store = data;
    StoreIndex *index = store->index;
    if (index == NULL) {
        return;
    }
    end_access(store);
    while (index->accesses != store) {
        Store *fork = index->accesses;
        index->accesses = fork->next_access;
        memory_free(store->context, fork);
    }
    for (size_t i = 0; i < index->block_count; i++) {
        pages_free(store->context, index->blocks[i], index->block_sizes[i]);
    }
    if (index->space != SPACE_PERSISTENT) {
        context_release_space(store->context, index->space);
    }
    Slots *slots = index->slots;
    if (slots != NULL) {
        pages_free(store->context, slots, slots_size(slots->mask + 1));
    }
    pthread_mutex_destroy(&index->lock);
    memory_free(store->context, index);
}

Store *store_new(Arena *arena, const Signature *signature)
{
    Context *context = arena->context;
    Store *store = ARENA_NEW(arena, Store);
    store->context = context;
    store->signature = signature;
    store->block_size = FIRST_BLOCK_SIZE;
    store->in_use = true;
    arena_on_free(arena, free_store, store);

    StoreIndex *index = memory_allocate(context, sizeof(StoreIndex));
    memset(index, 0, offsetof(StoreIndex, blocks));
    pthread_mutex_init(&index->lock, NULL);
    index->accesses = store;
    index->space = context_claim_space(context);
    store->index = index;
    store->blocks = index->blocks;
    store->own_space = index->space == SPACE_PERSISTENT ? NO_SPACE : index->space;
    index->slots = slots_new(context, FIRST_SLOT_BITS);
    read_slots(store, true);
    return store;
}

void store_share(Store *store, void (*stop_others)(void *data), void *data)
{
    store->is_shared = true;
    store->stop_others = stop_others;
    store->stop_data = data;
}

/* The lock is held. */
static Store *idle_access(Context *context, const Store *parent)
{
    StoreIndex *index = parent->index;
    for (Store *access = index->accesses; access != NULL; access = access->next_access) {
        if (!access->in_use) {
            return access;
        }
    }
    Store *store = memory_allocate(context, sizeof(Store));
    *store = (Store){.signature = parent->signature,
                     .own_space = parent->own_space,
                     .blocks = index->blocks,
                     .block_size = FIRST_FORK_BLOCK_SIZE,
                     .index = index,
                     .is_fork = true,
                     .is_shared = true,
                     .next_access = index->accesses};
    index->accesses = store;
    return store;
}

Store *store_fork(Arena *arena, Store *parent)
{
    Cleanup cleanup;
    pthread_mutex_lock(&parent->index->lock);
    context_push_cleanup(arena->context, &cleanup, unlock, parent->index);
    Store *store = idle_access(arena->context, parent);
    store->context = arena->context;
    arena_on_free(arena, end_access, store);
    store->in_use = true;
    read_slots(store, true);
    release(store);
    return store;
}
