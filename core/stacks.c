/* The two stacks of a context: the C stack that its work runs on, and the root stack.
 *
 * Each is a range of addresses that is reserved at once and given memory as it fills. So
 * ordinary recursion is bounded by memory and not by `ulimit -s`, and going too deep is a
 * failure that can be recovered from. */
#include "core/heap.h"
#include "core/memory.h"
#include "core/shared.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

// NOLINTBEGIN(bugprone-reserved-identifier): these names are the sanitizer's
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#else
#define __sanitizer_start_switch_fiber(saved, bottom, size) ((void)(saved))
#define __sanitizer_finish_switch_fiber(saved, bottom, size) ((void)(saved))
#endif
// NOLINTEND(bugprone-reserved-identifier)

enum {
    STEP = 1 << 21,        /* stacks grow by multiples of this */
    MARGIN = 1 << 20,      /* for the calls between two checks, those of libraries included */
    KEPT_SIZE = 16 * STEP, /* what stays after a deep recursion */
    MINIMUM_SIZE = 4 * STEP
};

typedef struct Stacks {
    size_t size; /* of each */
    char *start; /* of the mapping: the C stack, then the root stack, which grow apart */
    size_t c_bytes;
    size_t root_bytes;

    Task task;
    void *data;
    const void *caller_bottom; /* the caller's stack, for AddressSanitizer */
    size_t caller_size;
} Stacks;

static char *middle(const Stacks *stacks)
{
    return stacks->start + stacks->size;
}

static void set_limits(Context *context)
{
    Stacks *stacks = context->stacks;
    context->stack_limit = middle(stacks) - stacks->c_bytes + MARGIN;
    context->roots_limit = (Term *)(middle(stacks) + stacks->root_bytes) - ROOTS_SLACK;
}

static char *reserve(char *address, size_t size)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (address != NULL ? MAP_FIXED : 0);
    char *start = mmap(address, size, PROT_NONE, flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

bool stacks_create(Context *context, size_t size)
{
    Stacks *stacks = context->stacks = calloc(1, sizeof(Stacks));
    if (stacks == NULL) {
        return false;
    }
    size = size < MINIMUM_SIZE ? MINIMUM_SIZE : size;
    for (; stacks->start == NULL && size >= MINIMUM_SIZE; size /= 2) {
        stacks->size = size / STEP * STEP;
        stacks->start = reserve(NULL, 2 * stacks->size);
    }
    stacks->c_bytes = stacks->root_bytes = STEP;
    if (stacks->start == NULL ||
        mprotect(middle(stacks) - STEP, 2 * STEP, PROT_READ | PROT_WRITE) != 0) {
        return false;
    }
    context->roots_top = stacks_first_root(context);
    set_limits(context);
    return true;
}

void stacks_destroy(Context *context)
{
    Stacks *stacks = context->stacks;
    if (stacks != NULL && stacks->start != NULL) {
        memory_refund(context, stacks->c_bytes + stacks->root_bytes - 2 * STEP);
        munmap(stacks->start, 2 * stacks->size);
    }
    free(stacks);
}

Term *stacks_first_root(const Context *context)
{
    return (Term *)middle(context->stacks);
}

/* How much to add to a stack of `bytes` so that it holds `needed`. */
static size_t growth(Context *context, size_t bytes, size_t needed)
{
    size_t size = context->stacks->size;
    if (needed > size) {
        context_fail(context, FAILURE_DEPTH, "recursion is too deep: it fills %zu MB of stack",
                     size >> 20);
    }
    size_t wanted = (needed + needed / 4 + STEP) / STEP * STEP;
    return (wanted < size ? wanted : size) - bytes;
}

static void commit(Context *context, char *start, size_t bytes)
{
    memory_charge(context, bytes);
    if (mprotect(start, bytes, PROT_READ | PROT_WRITE) != 0) {
        memory_refund(context, bytes);
        context_fail(context, FAILURE_MEMORY, "out of memory");
    }
    madvise(start, bytes, MADV_HUGEPAGE);
}

void context_grow_stack(Context *context)
{
    Stacks *stacks = context->stacks;
    char *frame = __builtin_frame_address(0);
    if (frame < stacks->start) {
        return; /* not on the context's stack */
    }
    size_t more = growth(context, stacks->c_bytes, stacks->c_bytes + STEP);
    commit(context, middle(stacks) - stacks->c_bytes - more, more);
    stacks->c_bytes += more;
    set_limits(context);
}

void roots_grow(Context *context, const Term *wanted_top)
{
    Stacks *stacks = context->stacks;
    size_t needed = (const char *)(wanted_top + ROOTS_SLACK) - middle(stacks);
    size_t more = growth(context, stacks->root_bytes, needed);
    commit(context, middle(stacks) + stacks->root_bytes, more);
    stacks->root_bytes += more;
    set_limits(context);
}

void stacks_shrink(Context *context)
{
    Stacks *stacks = context->stacks;
    char *frame = context->guard != NULL ? __builtin_frame_address(0) : middle(stacks);
    size_t c_used = middle(stacks) - frame;
    size_t roots_used = (char *)context->roots_top - middle(stacks);
    if (stacks->c_bytes > KEPT_SIZE && c_used < KEPT_SIZE / 2 &&
        reserve(middle(stacks) - stacks->c_bytes, stacks->c_bytes - KEPT_SIZE) != NULL) {
        memory_refund(context, stacks->c_bytes - KEPT_SIZE);
        stacks->c_bytes = KEPT_SIZE;
    }
    if (stacks->root_bytes > KEPT_SIZE && roots_used < KEPT_SIZE / 2 &&
        reserve(middle(stacks) + KEPT_SIZE, stacks->root_bytes - KEPT_SIZE) != NULL) {
        memory_refund(context, stacks->root_bytes - KEPT_SIZE);
        stacks->root_bytes = KEPT_SIZE;
    }
    set_limits(context);
}

/* makecontext passes only ints, so the context's address comes in two halves. */
static void enter(unsigned high, unsigned low)
{
    Context *context = (Context *)(uintptr_t)((uint64_t)high << 32 | low);
    Stacks *stacks = context->stacks;
    __sanitizer_finish_switch_fiber(NULL, &stacks->caller_bottom, &stacks->caller_size);
    stacks->task(context, stacks->data);
    __sanitizer_start_switch_fiber(NULL, stacks->caller_bottom, stacks->caller_size);
}

void stacks_run(Context *context, Task task, void *data)
{
    Stacks *stacks = context->stacks;
    stacks->task = task;
    stacks->data = data;
    ucontext_t caller;
    ucontext_t callee;
    getcontext(&callee);
    callee.uc_stack = (stack_t){.ss_sp = stacks->start, .ss_size = stacks->size};
    callee.uc_link = &caller;
    uint64_t address = (uintptr_t)context;
    makecontext(&callee, (void (*)(void))enter, 2, (unsigned)(address >> 32), (unsigned)address);

    /* This is swapcontext, spelt out because AddressSanitizer objects to that function. */
    void *sanitizer_state = NULL;
    volatile bool finished = false;
    getcontext(&caller);
    if (!finished) {
        finished = true;
        __sanitizer_start_switch_fiber(&sanitizer_state, stacks->start, stacks->size);
        setcontext(&callee);
    }
    __sanitizer_finish_switch_fiber(sanitizer_state, NULL, NULL);
}
