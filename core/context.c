/* Contexts, and unwinding after a failure. */
#include "core/context.h"

#include "core/arena.h"
#include "core/shared.h"
#include "core/term.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* One call of `context_try`, with the state to go back to. */
typedef struct Guard {
    jmp_buf jump;
    Cleanup *cleanups;
    Term *roots_top;
    struct Engine *engine;
    struct Guard *outer;
} Guard;

typedef struct Attempt {
    Task task;
    void *data;
    Failure failure;
} Attempt;

static Context *create(Shared *shared, size_t stack_size)
{
    Context *context = calloc(1, sizeof(Context));
    if (context == NULL) {
        return NULL;
    }
    context->shared = shared;
    mpq_init(context->spare_number);
    if (!stacks_create(context, stack_size) || !heap_create(context)) {
        context_free(context);
        return NULL;
    }
    return context;
}

Context *context_new(size_t memory_limit)
{
    Shared *shared = shared_new(memory_limit);
    if (shared == NULL) {
        return NULL;
    }
    Context *context = create(shared, shared->stack_size);
    if (context == NULL) {
        shared_free(shared);
        return NULL;
    }
    shared->first = context;
    return context;
}

Context *context_new_worker(Context *parent, size_t siblings)
{
    Shared *shared = parent->shared;
    size_t share = shared->address_space_is_tight ? 4 * (siblings + 1) : 1;
    return create(shared, shared->stack_size / share);
}

void context_free(Context *context)
{
    if (context == NULL) {
        return;
    }
    mpq_clear(context->spare_number);
    arena_free_spares(context);
    heap_destroy(context);
    stacks_destroy(context);
    if (context->shared->first == context) {
        shared_free(context->shared);
    }
    free(context);
}

static void attempt_task(Context *context, void *data)
{
    Attempt *attempt = data;
    Guard guard;
    guard.cleanups = context->cleanups;
    guard.roots_top = context->roots_top;
    guard.engine = context->engine;
    guard.outer = context->guard;
    context->guard = &guard;
    switch (setjmp(guard.jump)) {
    case 0:
        attempt->task(context, attempt->data);
        break;
    default:
        attempt->failure = context->failure;
        context->roots_top = guard.roots_top;
        context->engine = guard.engine;
    }
    context->guard = guard.outer;
}

Failure context_try(Context *context, Task task, void *data)
{
    Attempt attempt = {task, data, FAILURE_NONE};
    if (context->guard == NULL) {
        stacks_run(context, attempt_task, &attempt);
    } else {
        attempt_task(context, &attempt);
    }
    return attempt.failure;
}

void context_fail(Context *context, Failure failure, const char *format, ...)
{
    /* An argument may be the previous message. */
    char message[FAILURE_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(context->failure_message, message, sizeof message);
    context_rethrow(context, failure);
}

void context_rethrow(Context *context, Failure failure)
{
    Guard *guard = context->guard;
    context->failure = failure;
    while (context->cleanups != guard->cleanups) {
        Cleanup *cleanup = context->cleanups;
        context->cleanups = cleanup->previous;
        cleanup->run(cleanup->data);
    }
    longjmp(guard->jump, 1);
}

void context_push_cleanup(Context *context, Cleanup *cleanup, void (*run)(void *), void *data)
{
    *cleanup = (Cleanup){run, data, context->cleanups};
    context->cleanups = cleanup;
}

void context_pop_cleanup(Context *context)
{
    context->cleanups = context->cleanups->previous;
}

void context_interrupt(Context *context)
{
    context->shared->interrupted = true;
}

void context_cancel(Context *context)
{
    context->cancelled = true;
}

uint8_t context_claim_space(Context *context)
{
    for (unsigned space = SPACE_FIRST_STORE; space <= UINT8_MAX; space++) {
        if (!atomic_exchange(&context->shared->claimed_spaces[space], true)) {
            return (uint8_t)space;
        }
    }
    return SPACE_PERSISTENT;
}

void context_release_space(Context *context, uint8_t space)
{
    context->shared->claimed_spaces[space] = false;
}

void context_begin_command(Context *context, double seconds)
{
    Shared *shared = context->shared;
    context->command_number++;
    shared->interrupted = false;
    shared->timeout = seconds;
    shared->deadline = seconds > 0 ? context_clock() + seconds : 0;
    mpq_clear(context->spare_number);
    mpq_init(context->spare_number);
    stacks_shrink(context);
    heap_shrink(context);
}

void context_poll(Context *context)
{
    Shared *shared = context->shared;
    if (shared->interrupted || context->cancelled) {
        context_fail(context, FAILURE_INTERRUPT, "interrupted");
    }
    if (shared->deadline > 0 && context_clock() > shared->deadline) {
        context_fail(context, FAILURE_TIMEOUT, "timed out after %g s", shared->timeout);
    }
}

double context_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
