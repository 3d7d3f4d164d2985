/* The allocator, and the limit that it keeps to. */
#include "core/memory.h"

#include "core/pages.h"
#include "core/shared.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define MEGABYTE ((size_t)1 << 20)

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t resource_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return SIZE_MAX;
    }
    return (size_t)limit.rlim_cur;
}

/* The machine's memory, or the container's if that is less. */
static size_t physical_memory(void)
{
    size_t bytes = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (file != NULL) {
        char line[32];
        size_t allowed = fgets(line, sizeof line, file) != NULL ? strtoull(line, NULL, 10) : 0;
        bytes = allowed > 0 ? smaller(bytes, allowed) : bytes;
        fclose(file);
    }
    return bytes;
}

/* Part of each limit is left for what we do not count: code, libraries, GMP's temporaries. */
static void choose_limits(Shared *shared, size_t wanted)
{
    size_t address_space = resource_limit(RLIMIT_AS);
    size_t limit = wanted > 0 ? wanted : physical_memory() / 8 * 7;
    limit = smaller(limit, resource_limit(RLIMIT_DATA) / 8 * 7);
    limit = smaller(limit, address_space / 2);
    shared->limit = limit;

    /* Stacks are bounded below the limit, so that a runaway recursion ends in seconds. */
    size_t stack = limit / 16 > 1024 * MEGABYTE ? limit / 16 : 1024 * MEGABYTE;
    stack = smaller(smaller(stack, limit / 2), address_space / 7);
    shared->stack_size = stack;
    shared->address_space_is_tight = address_space != SIZE_MAX;
}

Shared *shared_new(size_t memory_limit)
{
    Shared *shared = calloc(1, sizeof(Shared));
    if (shared == NULL) {
        return NULL;
    }
    pthread_mutex_init(&shared->block_lock, NULL);
    pthread_mutex_init(&shared->names.lock, NULL);
    shared->blocks.previous = shared->blocks.next = &shared->blocks;
    shared->fail_after = -1;
    choose_limits(shared, memory_limit);
    return shared;
}

void shared_free(Shared *shared)
{
    for (Block *block = shared->blocks.next; block != &shared->blocks;) {
        Block *next = block->next;
        free(block);
        block = next;
    }
    pthread_mutex_destroy(&shared->block_lock);
    pthread_mutex_destroy(&shared->names.lock);
    free(shared);
}

static void link_block(Shared *shared, Block *block)
{
    pthread_mutex_lock(&shared->block_lock);
    block->previous = &shared->blocks;
    block->next = shared->blocks.next;
    block->next->previous = block;
    shared->blocks.next = block;
    pthread_mutex_unlock(&shared->block_lock);
}

static void unlink_block(Shared *shared, Block *block)
{
    pthread_mutex_lock(&shared->block_lock);
    block->previous->next = block->next;
    block->next->previous = block->previous;
    pthread_mutex_unlock(&shared->block_lock);
}

void memory_charge(Context *context, size_t size)
{
    Shared *shared = context->shared;
    if (shared->fail_after >= 0 && shared->fail_after-- == 0) {
        context_fail(context, FAILURE_MEMORY, "out of memory");
    }
    if (size <= shared->limit) {
        if (atomic_fetch_add(&shared->in_use, size) + size <= shared->limit) {
            return;
        }
        memory_refund(context, size);
    }
    context_fail(context, FAILURE_MEMORY, "out of memory: the limit is %zu MB",
                 shared->limit / MEGABYTE);
}

void memory_refund(Context *context, size_t size)
{
    atomic_fetch_sub(&context->shared->in_use, size);
}

void *memory_allocate(Context *context, size_t size)
{
    return memory_resize(context, NULL, size);
}

void *memory_resize(Context *context, void *block, size_t size)
{
    memory_charge(context, size);
    Block *old = block != NULL ? (Block *)block - 1 : NULL;
    size_t old_size = old != NULL ? old->size : 0;
    if (old != NULL) {
        unlink_block(context->shared, old);
    }
    Block *resized = realloc(old, sizeof(Block) + size);
    if (resized == NULL) {
        if (old != NULL) {
            link_block(context->shared, old);
        }
        memory_refund(context, size);
        context_fail(context, FAILURE_MEMORY, "out of memory");
    }
    memory_refund(context, old_size);
    pages_advise_huge(resized, sizeof(Block) + size);
    resized->size = size;
    link_block(context->shared, resized);
    return resized + 1;
}

void memory_free(Context *context, void *block)
{
    if (block != NULL) {
        Block *header = (Block *)block - 1;
        unlink_block(context->shared, header);
        memory_refund(context, header->size);
        free(header);
    }
}

size_t memory_in_use(const Context *context)
{
    return context->shared->in_use;
}

size_t memory_limit(const Context *context)
{
    return context->shared->limit;
}

int64_t memory_fail_after(Context *context, int64_t count)
{
    return atomic_exchange(&context->shared->fail_after, count);
}
