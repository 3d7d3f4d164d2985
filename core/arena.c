/* Arenas.
 *
 * An arena begins in the block that holds its own header. A large vector gets a block to
 * itself, which is resized in place, so that growth leaves no dead copies behind. */
#include "core/arena.h"

#include "core/memory.h"

#include <string.h>

enum {
    FIRST_BLOCK_SIZE = 1024,
    LARGEST_BLOCK_SIZE = 256 * 1024,
    OWN_BLOCK_SIZE = 16 * 1024, /* requests of this size or more */
    MOST_SPARES = 32
};

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    struct ArenaBlock **link; /* what points here */
} ArenaBlock;

typedef struct ArenaFinalizer {
    void (*run)(void *data);
    void *data;
    struct ArenaFinalizer *next;
} ArenaFinalizer;

Arena *arena_new(Context *context)
{
    Arena *arena = context->spare_arenas;
    if (arena != NULL) {
        context->spare_arenas = arena->next_spare;
    } else {
        arena = memory_allocate(context, sizeof(Arena) + FIRST_BLOCK_SIZE);
    }
    char *start = (char *)(arena + 1);
    *arena = (Arena){.context = context,
                     .next = start,
                     .end = start + FIRST_BLOCK_SIZE,
                     .block_size = 4 * FIRST_BLOCK_SIZE};
    return arena;
}

static void release_contents(Arena *arena)
{
    for (ArenaFinalizer *finalizer = arena->finalizers; finalizer; finalizer = finalizer->next) {
        finalizer->run(finalizer->data);
    }
    while (arena->blocks != NULL) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        memory_free(arena->context, block);
    }
}

void arena_free(Arena *arena)
{
    if (arena != NULL) {
        release_contents(arena);
        memory_free(arena->context, arena);
    }
}

static void free_on_failure(void *arena)
{
    arena_free(arena);
}

Arena *scratch_open(Context *context)
{
    Arena *arena = arena_new(context);
    context_push_cleanup(context, &arena->cleanup, free_on_failure, arena);
    return arena;
}

void scratch_keep(Arena *arena)
{
    Cleanup **link = &arena->context->cleanups;
    while (*link != &arena->cleanup) {
        link = &(*link)->previous;
    }
    *link = arena->cleanup.previous;
}

void scratch_close(Arena *arena)
{
    Context *context = arena->context;
    scratch_keep(arena);
    release_contents(arena);
    arena->next_spare = context->spare_arenas;
    arena->spare_count = arena->next_spare != NULL ? arena->next_spare->spare_count + 1 : 1;
    if (arena->spare_count > MOST_SPARES) {
        memory_free(context, arena);
    } else {
        context->spare_arenas = arena;
    }
}

void arena_free_spares(Context *context)
{
    while (context->spare_arenas != NULL) {
        Arena *arena = context->spare_arenas;
        context->spare_arenas = arena->next_spare;
        memory_free(context, arena);
    }
}

static void relink(ArenaBlock *block)
{
    *block->link = block;
    if (block->next != NULL) {
        block->next->link = &block->next;
    }
}

static char *add_block(Arena *arena, size_t size)
{
    ArenaBlock *block = memory_allocate(arena->context, sizeof(ArenaBlock) + size);
    *block = (ArenaBlock){arena->blocks, &arena->blocks};
    relink(block);
    return (char *)(block + 1);
}

static void *take(Arena *arena, size_t size)
{
    if (size >= OWN_BLOCK_SIZE) {
        return add_block(arena, size < SIZE_MAX / 2 ? size : SIZE_MAX / 2);
    }
    size = (size + 7) & ~(size_t)7;
    if (size > (size_t)(arena->end - arena->next)) {
        size_t block_size = arena->block_size > size ? arena->block_size : size;
        arena->next = add_block(arena, block_size);
        arena->end = arena->next + block_size;
        if (arena->block_size < LARGEST_BLOCK_SIZE) {
            arena->block_size *= 2;
        }
    }
    arena->next += size;
    return arena->next - size;
}

void *arena_allocate(Arena *arena, size_t size)
{
    return memset(take(arena, size), 0, size);
}

void *arena_copy(Arena *arena, const void *data, size_t size)
{
    void *copy = take(arena, size);
    return size > 0 ? memcpy(copy, data, size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length)
{
    char *copy = take(arena, length + 1);
    copy[length] = '\0';
    return length > 0 ? memcpy(copy, text, length) : copy;
}

void arena_on_free(Arena *arena, void (*run)(void *), void *data)
{
    ArenaFinalizer *finalizer = ARENA_NEW(arena, ArenaFinalizer);
    *finalizer = (ArenaFinalizer){run, data, arena->finalizers};
    arena->finalizers = finalizer;
}

void *arena_grow(Arena *arena, void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    size_t old_bytes = *capacity * item_size;
    size_t grown = *capacity < 2 ? 4 : 2 * *capacity;
    grown = grown < wanted ? wanted : grown;
    if (grown > SIZE_MAX / 2 / item_size) {
        context_fail(arena->context, FAILURE_MEMORY, "out of memory");
    }
    void *result = NULL;
    if (old_bytes >= OWN_BLOCK_SIZE) {
        ArenaBlock *block = memory_resize(arena->context, (ArenaBlock *)items - 1,
                                          sizeof(ArenaBlock) + grown * item_size);
        relink(block);
        result = block + 1;
    } else {
        result = take(arena, grown * item_size);
        if (old_bytes > 0) {
            memcpy(result, items, old_bytes);
        }
    }
    *capacity = grown;
    return result;
}
