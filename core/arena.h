/* Arenas: many allocations, freed together. An arena is used by one thread at a time. */
#ifndef CORE_ARENA_H
#define CORE_ARENA_H

#include "core/context.h"

typedef struct Arena {
    Context *context;
    char *next;
    char *end;
    struct ArenaBlock *blocks;
    struct ArenaFinalizer *finalizers;
    size_t block_size;
    Cleanup cleanup;
    struct Arena *next_spare;
    size_t spare_count; /* from this one on */
} Arena;

/* An arena that lasts until `arena_free`, which accepts NULL. */
Arena *arena_new(Context *context);
void arena_free(Arena *arena);

/* An arena that is also freed when a failure unwinds. Scratch arenas and clean-ups nest:
 * end the latest first, with `scratch_close`, or with `scratch_keep`, which turns it into
 * a lasting arena once what it holds is complete. Opening one is cheap. */
Arena *scratch_open(Context *context);
void scratch_close(Arena *arena);
void scratch_keep(Arena *arena);

/* Closed scratch arenas are kept for reuse until this is called. */
void arena_free_spares(Context *context);

/* Zeroed, and aligned to 8 bytes. */
void *arena_allocate(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);
char *arena_string(Arena *arena, const char *text, size_t length);

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate((arena), sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate((arena), sizeof(Type) * (count)))

/* Has `run(data)` called just before the arena is freed, latest first. It must not fail. */
void arena_on_free(Arena *arena, void (*run)(void *), void *data);

/* A growable array in an arena; all zeros is the empty one. Growth may move `items`, and a
 * vector must always be grown in the same arena. */
#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

#define VECTOR_RESERVE(arena, vector, wanted)                                                      \
    ((wanted) > (vector)->capacity                                                                 \
         ? (void)((vector)->items = arena_grow((arena), (vector)->items, &(vector)->capacity,      \
                                               (wanted), sizeof(*(vector)->items)))                \
         : (void)0)

/* The value must not itself read or change the vector's count. */
#define VECTOR_PUSH(arena, vector, ...)                                                            \
    (VECTOR_RESERVE(arena, vector, (vector)->count + 1),                                           \
     (vector)->items[(vector)->count] = (__VA_ARGS__), (void)(vector)->count++)

/* Makes room for `wanted` items, keeping the old ones. The new room is uninitialised. */
void *arena_grow(Arena *arena, void *items, size_t *capacity, size_t wanted, size_t item_size);

#endif
