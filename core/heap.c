/* The heap and its collector (Cheney, "A nonrecursive list compacting algorithm", 1970).
 *
 * New nodes go into the nursery, a chain of chunks that stays in the cache. A minor collection
 * moves its survivors to the end of the old space; a major one moves everything that is alive
 * into a fresh old space. Both spaces are charged twice against the memory limit, so there is
 * always room to copy and a collection never fails half way. */
#include "core/heap.h"

#include "core/memory.h"
#include "core/shared.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    CHUNK_SIZE = 128 * 1024,
    NURSERY_SIZE = 4 * CHUNK_SIZE,
    LARGEST_NURSERY_SIZE = 16 * NURSERY_SIZE,
    OLD_SPACE_GROWTH = 3,
    OLD_SPACE_STEP = 2 << 20,
    SMALLEST_OLD_SPACE = 2 * OLD_SPACE_STEP,
    PREFETCH_DISTANCE = 256,
    POISON = 0xFA /* as an address, even and unmapped */
};

typedef struct Chunk {
    struct Chunk *next;
    size_t size;
} Chunk;

typedef struct Space {
    char *start;
    char *next;
    size_t capacity;
} Space;

typedef struct Roots {
    TermVector terms;
    struct Roots *next;
    struct Roots **link;
} Roots;

typedef struct Heap {
    Chunk *chunks; /* in use, the current one first */
    Chunk *spare_chunks;
    size_t young_bytes;
    size_t nursery_size; /* collect when `young_bytes` passes this */
    Space old;
    size_t old_charge;
    Space spare; /* a small former old space, whose pages need not be faulted in again */
    Roots *roots;
    size_t pauses;
    bool stress;
    size_t stress_delay;
    size_t collections;
} Heap;

bool heap_create(Context *context)
{
    Heap *heap = context->heap = calloc(1, sizeof(Heap));
    if (heap != NULL) {
        heap->nursery_size = NURSERY_SIZE;
        heap->stress = getenv("MAUDLIN_GC_STRESS") != NULL;
    }
    return heap != NULL;
}

static void unmap(Space *space)
{
    if (space->start != NULL) {
        munmap(space->start, space->capacity);
    }
    *space = (Space){0};
}

static void free_chunk(Context *context, Chunk *chunk)
{
    memory_refund(context, 2 * chunk->size);
    free(chunk);
}

/* Empties the nursery, and keeps `kept_bytes` of it for reuse. */
static void reset_nursery(Context *context, size_t kept_bytes)
{
    Heap *heap = context->heap;
    Chunk *lists[] = {heap->chunks, heap->spare_chunks};
    heap->chunks = heap->spare_chunks = NULL;
    Chunk **last = &heap->spare_chunks;
    for (size_t i = 0; i < 2; i++) {
        for (Chunk *chunk = lists[i], *next = NULL; chunk != NULL; chunk = next) {
            next = chunk->next;
            if (kept_bytes >= chunk->size) {
                kept_bytes -= chunk->size;
                *last = chunk;
                last = &chunk->next;
            } else {
                free_chunk(context, chunk);
            }
        }
    }
    *last = NULL;
    heap->young_bytes = 0;
    context->heap_next = context->heap_end = NULL;
}

void heap_destroy(Context *context)
{
    Heap *heap = context->heap;
    if (heap != NULL) {
        reset_nursery(context, 0);
        memory_refund(context, heap->old_charge);
        unmap(&heap->old);
        unmap(&heap->spare);
        free(heap);
    }
}

void *heap_allocate_slowly(Context *context, size_t bytes)
{
    Heap *heap = context->heap;
    while (heap->spare_chunks != NULL && heap->spare_chunks->size < bytes) {
        Chunk *too_small = heap->spare_chunks;
        heap->spare_chunks = too_small->next;
        free_chunk(context, too_small);
    }
    Chunk *chunk = heap->spare_chunks;
    if (chunk != NULL) {
        heap->spare_chunks = chunk->next;
    } else {
        /* A power of two, so that it will also serve for a string that has grown a little. */
        size_t size = CHUNK_SIZE;
        while (size < bytes) {
            size = size < LARGEST_NURSERY_SIZE ? 2 * size : bytes;
        }
        memory_charge(context, size < SIZE_MAX / 2 ? 2 * size : SIZE_MAX);
        chunk = malloc(sizeof(Chunk) + size);
        if (chunk == NULL) {
            memory_refund(context, 2 * size);
            context_fail(context, FAILURE_MEMORY, "out of memory");
        }
        chunk->size = size;
    }
    chunk->next = heap->chunks;
    heap->chunks = chunk;
    heap->young_bytes += chunk->size;
    if (heap->young_bytes > heap->nursery_size) {
        context->checkpoint = 0;
    }
    char *start = (char *)(chunk + 1);
    context->heap_next = start + bytes;
    context->heap_end = start + chunk->size;
    return start;
}

Node *node_copy(Context *context, const Node *node)
{
    size_t bytes = node_bytes(node);
    Node *copy = memcpy(heap_allocate(context, bytes), node, bytes);
    copy->space = SPACE_YOUNG;
    copy->flags &= (uint8_t) ~(NODE_SHARED | NODE_SORTED);
    return copy;
}

/* Moves the term in `*slot` to `next` if it lives in a space up to `oldest`. Returns the new
 * end of what has been moved. */
static inline char *forward(Term *slot, char *next, unsigned oldest)
{
    if (term_is_small(*slot) || *slot == TERM_NONE) {
        return next;
    }
    Node *node = term_node(*slot);
    if (node->space == SPACE_MOVED) {
        *slot = node->words[0];
    } else if (node->space <= oldest) {
        Node *copy = (Node *)next;
        size_t bytes = node_bytes(node);
        if (bytes <= sizeof(Node) + 3 * sizeof(Term)) {
            size_t last = (bytes - sizeof(Node)) / sizeof(Term) - 1;
            *copy = *node;
            copy->words[0] = node->words[0];
            copy->words[last / 2] = node->words[last / 2];
            copy->words[last] = node->words[last];
        } else {
            memcpy(copy, node, bytes);
        }
        copy->space = SPACE_OLD;
        node->space = SPACE_MOVED;
        *slot = node->words[0] = (Term)copy;
        next += bytes;
    }
    return next;
}

/* How many of the node's words are terms. */
static inline size_t term_count(const Node *node)
{
    unsigned shape = node->flags & NODE_SHAPE_MASK;
    return shape < SHAPE_VARIABLE || shape == SHAPE_STRING ? node->size : 0;
}

static inline void prefetch_arguments(const Node *node)
{
    for (size_t i = 0; i < term_count(node); i++) {
        if (!term_is_small(node->words[i])) {
            __builtin_prefetch(term_node(node->words[i]), 1);
        }
    }
}

/* Appends to `space` all that the roots reach in spaces up to `oldest`. Returns the number of
 * roots. */
static size_t evacuate(Context *context, Space *space, unsigned oldest)
{
    char *next = space->next;
    Term *first = stacks_first_root(context);
    size_t root_count = (size_t)(context->roots_top - first);
    for (size_t i = 0; i < root_count; i++) {
        next = forward(&first[i], next, oldest);
    }
    for (Roots *roots = context->heap->roots; roots != NULL; roots = roots->next) {
        for (size_t i = 0; i < roots->terms.count; i++) {
            next = forward(&roots->terms.items[i], next, oldest);
        }
        root_count += roots->terms.count + 4;
    }
    char *ahead = space->next;
    for (char *scan = space->next; scan < next; scan += node_bytes((Node *)scan)) {
        for (; oldest == SPACE_OLD && ahead < next && ahead < scan + PREFETCH_DISTANCE;
             ahead += node_bytes((Node *)ahead)) {
            prefetch_arguments((Node *)ahead);
        }
        Node *node = (Node *)scan;
        size_t count = term_count(node);
        for (size_t i = 0; i < count; i++) {
            /* An address tells that a node is in this space already, without a cache miss. */
            if (node->words[i] - (Term)space->start >= space->capacity) {
                next = forward(&node->words[i], next, oldest);
            }
        }
    }
    space->next = next;
    return root_count;
}

static size_t used_bytes(const Space *space)
{
    return (size_t)(space->next - space->start);
}

static size_t round_to_step(size_t bytes)
{
    return (bytes + OLD_SPACE_STEP) / OLD_SPACE_STEP * OLD_SPACE_STEP;
}

/* The old space that leaves `live` bytes room to grow before the next major collection. */
static size_t roomy_size(const Heap *heap, size_t live)
{
    size_t size = round_to_step(OLD_SPACE_GROWTH * live + 2 * heap->nursery_size);
    return size < SMALLEST_OLD_SPACE ? SMALLEST_OLD_SPACE : size;
}

/* Pages that are never touched cost nothing, so the space is roomy if the system lets it. */
static Space map_space(Heap *heap, size_t needed)
{
    Space space = heap->spare;
    heap->spare = (Space){0};
    size_t sizes[] = {roomy_size(heap, needed), round_to_step(needed)};
    for (size_t i = 0; i < 2 && space.capacity < sizes[1]; i++) {
        unmap(&space);
        char *start = mmap(NULL, sizes[i], PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start != MAP_FAILED) {
            space = (Space){start, start, sizes[i]};
        }
    }
    if (needed > SMALLEST_OLD_SPACE && space.start != NULL) {
        madvise(space.start, space.capacity, MADV_HUGEPAGE);
    }
    space.next = space.start;
    return space;
}

/* Cuts the old space down to what its contents and the memory limit call for. Returns false
 * if too little room is left to go on. */
static bool fit_old_space(Context *context)
{
    Heap *heap = context->heap;
    size_t live = used_bytes(&heap->old);
    memory_refund(context, heap->old_charge);
    size_t in_use = memory_in_use(context);
    size_t available = memory_limit(context) > in_use ? memory_limit(context) - in_use : 0;
    size_t size = roomy_size(heap, live);
    size_t affordable = round_to_step(available / 5 * 2);
    size = size < affordable ? size : affordable;
    size = size > live ? size : round_to_step(live);
    if (size < heap->old.capacity) {
        munmap(heap->old.start + size, heap->old.capacity - size);
        heap->old.capacity = size;
    }
    heap->old_charge = 2 * heap->old.capacity;
    atomic_fetch_add(&context->shared->in_use, heap->old_charge);
    return live + live / 8 <= affordable;
}

/* In stress mode, a term that was not in a root is ruined at once. The rest of the current
 * chunk is used next, so that the ruins are not built over. */
static bool poison_nursery(Context *context)
{
    Chunk *current = context->heap->chunks;
    if (current == NULL) {
        return true;
    }
    if (current->next != NULL) {
        for (Chunk *chunk = current; chunk != NULL; chunk = chunk->next) {
            memset(chunk + 1, POISON, chunk->size);
        }
        return false;
    }
    size_t used = (size_t)(context->heap_next - (char *)(current + 1));
    size_t recent = used < 2048 ? used : 2048;
    memset(context->heap_next - recent, POISON, recent);
    return true;
}

/* Every collection reads all the roots and copies the survivors, so the nursery grows with
 * both: the cost for each allocated byte stays bounded. */
static void resize_nursery(Heap *heap, size_t root_count, size_t survivors)
{
    size_t size = heap->nursery_size;
    if (survivors > heap->young_bytes / 16) {
        size = 2 * size < LARGEST_NURSERY_SIZE ? 2 * size : LARGEST_NURSERY_SIZE;
    } else if (survivors < heap->young_bytes / 128) {
        size = size / 2 > NURSERY_SIZE ? size / 2 : NURSERY_SIZE;
    }
    size_t for_roots = root_count * sizeof(Term);
    for_roots *= for_roots < LARGEST_NURSERY_SIZE / 4 ? 8 : 2;
    heap->nursery_size = size > for_roots ? size : for_roots;
}

/* Returns false if memory is nearly exhausted. */
static bool collect(Context *context, bool major)
{
    Heap *heap = context->heap;
    size_t before = used_bytes(&heap->old);
    major = major || heap->young_bytes > heap->old.capacity - before;
    size_t root_count = 0;
    context->finger.collection = context->look_up.bag = TERM_NONE;
    if (major) {
        Space space = map_space(heap, before + heap->young_bytes);
        if (space.start == NULL) {
            return false;
        }
        root_count = evacuate(context, &space, SPACE_OLD);
        if (heap->stress && before > 0) {
            memset(heap->old.start, POISON, before);
        }
        if (heap->old.capacity <= SMALLEST_OLD_SPACE) {
            heap->spare = heap->old;
        } else {
            unmap(&heap->old);
        }
        heap->old = space;
    } else {
        root_count = evacuate(context, &heap->old, SPACE_YOUNG);
    }
    size_t after = used_bytes(&heap->old);
    resize_nursery(heap, root_count, after > before ? after - before : 0);
    heap->stress_delay = (root_count + (major ? after / sizeof(Term) : 0)) / 64;
    heap->collections++;
    if (!heap->stress || !poison_nursery(context)) {
        reset_nursery(context, 2 * heap->nursery_size);
    }
    return !major || fit_old_space(context);
}

void heap_safe_point(Context *context)
{
    Heap *heap = context->heap;
    bool stressed = heap->stress && heap->stress_delay-- == 0;
    if (heap->pauses > 0) {
        heap->stress_delay = 0;
    } else if ((stressed || heap->young_bytes > heap->nursery_size) &&
               !collect(context, stressed && heap->collections % 64 == 0)) {
        context_fail(context, FAILURE_MEMORY,
                     "out of memory: the terms outgrow the limit of %zu MB",
                     memory_limit(context) >> 20);
    }
}

void heap_shrink(Context *context)
{
    Heap *heap = context->heap;
    if (heap->pauses == 0 && heap->old.capacity + heap->young_bytes > memory_limit(context) / 16) {
        heap->nursery_size = NURSERY_SIZE;
        collect(context, true);
    }
}

static void resume(void *heap)
{
    ((Heap *)heap)->pauses--;
}

void heap_without_collecting(Context *context, Task task, void *data)
{
    Cleanup cleanup;
    context->heap->pauses++;
    context_push_cleanup(context, &cleanup, resume, context->heap);
    task(context, data);
    context_pop_cleanup(context);
    resume(context->heap);
}

void heap_set_stress(Context *context, bool stress)
{
    context->heap->stress = stress;
    context->checkpoint = 0;
}

bool heap_is_stressed(const Context *context)
{
    return context->heap->stress;
}

static void unlink_roots(void *data)
{
    Roots *roots = data;
    *roots->link = roots->next;
    if (roots->next != NULL) {
        roots->next->link = roots->link;
    }
}

TermVector *roots_vector(Arena *arena)
{
    Heap *heap = arena->context->heap;
    Roots *roots = ARENA_NEW(arena, Roots);
    arena_on_free(arena, unlink_roots, roots);
    roots->next = heap->roots;
    roots->link = &heap->roots;
    if (roots->next != NULL) {
        roots->next->link = &roots->next;
    }
    heap->roots = roots;
    return &roots->terms;
}

Term *roots_array(Arena *arena, size_t count)
{
    Term *slots = ARENA_ARRAY(arena, Term, count);
    *roots_vector(arena) = (TermVector){slots, count, count};
    return slots;
}
