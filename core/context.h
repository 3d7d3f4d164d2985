/* The state of one thread of one interpreter, and how work is abandoned.
 *
 * Two kinds of trouble exist. A mistake in the input is reported (diagnostic.h) and the
 * function returns false, NULL or TERM_NONE. Running out of memory or stack, an interrupt
 * and a time-out are failures: they unwind to the nearest `context_try`, running the
 * clean-ups registered since. So no allocation returns NULL, and a lasting structure must
 * be built completely before it is linked in. */
#ifndef CORE_CONTEXT_H
#define CORE_CONTEXT_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* One word: a small integer, or the address of a node. See term.h. */
typedef uintptr_t Term;

typedef struct Context Context;
typedef struct Diagnostic Diagnostic;

typedef enum Failure {
    FAILURE_NONE,
    FAILURE_MEMORY,
    FAILURE_DEPTH,
    FAILURE_INTERRUPT,
    FAILURE_TIMEOUT,
    FAILURE_ERROR /* the command cannot go on: an unsupported feature, a number too large */
} Failure;

/* Lives in the frame of the function that registers it. */
typedef struct Cleanup {
    void (*run)(void *data);
    void *data;
    struct Cleanup *previous;
} Cleanup;

typedef void (*Task)(Context *context, void *data);
typedef void (*DiagnosticHandler)(void *data, const Diagnostic *diagnostic);

/* The stretch of a large collection that was looked at last; see `collection_element`. */
typedef struct Finger {
    Term collection; /* 0 after a collection of garbage */
    size_t start;
    size_t length;
    const Term *elements;
} Finger;

/* Where a key was last found in a bag; see `bag_lower_bound_prefix`. */
typedef struct LookUp {
    Term bag; /* 0 after a collection of garbage */
    Term key;
    size_t head;
    size_t position;
} LookUp;

enum { FAILURE_MESSAGE_SIZE = 512 };

struct Context {
    /* What compiled code touches. */
    char *heap_next;
    char *heap_end;
    Term *roots_top; /* the root stack, which grows upwards; see heap.h */
    Term *roots_limit;
    char *stack_limit; /* the C stack, which grows downwards */
    uint64_t rewrites;
    uint64_t checkpoint;   /* the evaluator stops at a safe point when `rewrites` reaches this */
    struct Engine *engine; /* the engine that is evaluating now */

    Finger finger;
    LookUp look_up;
    struct Shared *shared; /* memory, names and the interrupt flag, common to all threads */
    struct Heap *heap;
    struct Stacks *stacks;
    struct Guard *guard;
    Cleanup *cleanups;
    struct Arena *spare_arenas;
    mpq_t spare_number;      /* see literal.h */
    uint64_t command_number; /* counts the calls of `context_begin_command` */
    _Atomic bool cancelled;
    Failure failure; /* the latest; clean-ups may read it, and add to the message */
    char failure_message[FAILURE_MESSAGE_SIZE];

    DiagnosticHandler diagnostic_handler; /* NULL drops diagnostics; they are still counted */
    void *diagnostic_data;
    size_t error_count;
};

/* A new interpreter's first context, or NULL without memory. A `memory_limit` of 0 means
 * what the machine and the resource limits allow. */
Context *context_new(size_t memory_limit);

/* A context for another thread: the same names, memory budget and interrupt flag, its own
 * heap and stacks. One of `siblings` such contexts; free it before `parent`. NULL without
 * memory. */
Context *context_new_worker(Context *parent, size_t siblings);

/* Freeing the first context frees all the memory that the interpreter still holds. */
void context_free(Context *context);

/* Runs `task` and returns the failure that ended it, with `failure_message` set, or
 * FAILURE_NONE. The outermost call moves to the context's own stack, which grows on demand,
 * so everything that allocates or recurses must run inside one. */
Failure context_try(Context *context, Task task, void *data);

_Noreturn void context_fail(Context *context, Failure failure, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Passes on a failure that `context_try` returned, keeping its message. */
_Noreturn void context_rethrow(Context *context, Failure failure);

/* Has `run(data)` called if a failure unwinds past this point. `context_pop_cleanup` removes
 * the latest clean-up without running it. */
void context_push_cleanup(Context *context, Cleanup *cleanup, void (*run)(void *), void *data);
void context_pop_cleanup(Context *context);

/* Asks every thread of the interpreter to fail at its next poll. Safe in a signal handler. */
void context_interrupt(Context *context);

/* Likewise for this context alone, for good. Any thread may call it. */
void context_cancel(Context *context);

/* A value for `Node.space` that no other store has, or SPACE_PERSISTENT if none is left. */
uint8_t context_claim_space(Context *context);
void context_release_space(Context *context, uint8_t space);

/* Forgets an earlier interrupt and sets a deadline `seconds` from now (0 for none). Gives
 * back the memory that the last command left behind, so it collects garbage. */
void context_begin_command(Context *context, double seconds);

/* Fails if the command was interrupted or is past its deadline. Long loops that do not
 * evaluate terms call this now and then. */
void context_poll(Context *context);

/* Seconds on a clock that never goes back. */
double context_clock(void);

void context_grow_stack(Context *context);

/* Every function that recurses on the depth of its input calls this first. */
static inline void context_check_stack(Context *context)
{
    if ((char *)__builtin_frame_address(0) < context->stack_limit) {
        context_grow_stack(context);
    }
}

#endif
