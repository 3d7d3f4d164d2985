/* What the threads of one interpreter have in common. Private to core/. */
#ifndef CORE_SHARED_H
#define CORE_SHARED_H

#include "core/name.h"

#include <pthread.h>
#include <stdatomic.h>

/* Precedes every allocation, so that freeing the interpreter leaves nothing behind. */
typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
    size_t size;
} Block;

typedef struct NameTable {
    pthread_mutex_t lock;
    const Name **slots;
    size_t count;
    size_t capacity;
    char *next; /* room for new names */
    char *end;
} NameTable;

typedef struct Shared {
    Context *first;
    pthread_mutex_t block_lock;
    Block blocks; /* the head of a ring */
    atomic_size_t in_use;
    size_t limit;
    size_t stack_size;           /* of each of the first context's two stacks */
    bool address_space_is_tight; /* so workers must share what is set aside for stacks */
    atomic_int_fast64_t fail_after;
    NameTable names;
    atomic_bool claimed_spaces[UINT8_MAX + 1];
    atomic_bool interrupted;
    double deadline;
    double timeout;
} Shared;

/* NULL without memory. */
Shared *shared_new(size_t memory_limit);
void shared_free(Shared *shared);

/* Each is false without memory, and may then still be freed. */
bool heap_create(Context *context);
void heap_destroy(Context *context);
bool stacks_create(Context *context, size_t size);
void stacks_destroy(Context *context);

/* Gives back the memory of a large heap whose command is over. Collects. */
void heap_shrink(Context *context);

/* Calls `task` on the context's own stack. */
void stacks_run(Context *context, Task task, void *data);

/* Gives back what a deep recursion made the stacks grow by. */
void stacks_shrink(Context *context);

Term *stacks_first_root(const Context *context);

#endif
