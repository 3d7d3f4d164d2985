/* A small block comes from the ordinary allocator: clearing a fresh huge page costs more than a
 * short run gains from it. */
#include "core/pages.h"

#include "core/memory.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE_SIZE = 2 << 20, SMALLEST_MAPPING = 4 * HUGE_PAGE_SIZE, PAGE_MULTIPLE = 64 << 10 };

static size_t mapped_size(size_t size)
{
    return (size + PAGE_MULTIPLE - 1) / PAGE_MULTIPLE * PAGE_MULTIPLE;
}

void *pages_allocate(Context *context, size_t size)
{
    if (size < SMALLEST_MAPPING) {
        return memory_allocate(context, size);
    }
    size = mapped_size(size);
    memory_charge(context, size);
    char *start = mmap(NULL, size + HUGE_PAGE_SIZE, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        memory_refund(context, size);
        context_fail(context, FAILURE_MEMORY, "out of memory");
    }
    size_t skipped = -(uintptr_t)start % HUGE_PAGE_SIZE;
    if (skipped > 0) {
        munmap(start, skipped);
    }
    munmap(start + skipped + size, HUGE_PAGE_SIZE - skipped);
    madvise(start + skipped, size, MADV_HUGEPAGE);
    return start + skipped;
}

void pages_free(Context *context, void *block, size_t size)
{
    if (size < SMALLEST_MAPPING) {
        memory_free(context, block);
    } else {
        munmap(block, mapped_size(size));
        memory_refund(context, mapped_size(size));
    }
}

/* Under a tight limit, a reserve would take room that is counted on elsewhere. */
static bool has_room(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur >= (rlim_t)2 << 30;
}

/* One request makes the allocator move the break by the whole reserve, which it then keeps. The
 * first megabyte, all that a short run needs, stays in small pages. */
void pages_prepare_allocator(void)
{
#ifdef __GLIBC__
    enum { RESERVE = 64 << 20, USUAL_PADDING = 128 << 10, SMALL_START = 1 << 20 };
    if (!has_room(RLIMIT_DATA) || !has_room(RLIMIT_AS)) {
        return;
    }
    char *start = (char *)sbrk(0) + SMALL_START;
    mallopt(M_MMAP_THRESHOLD, SMALL_START);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_TOP_PAD, RESERVE);
    void *volatile request = malloc(SMALL_START / 2);
    free(request);
    mallopt(M_TOP_PAD, USUAL_PADDING);
    start += -(uintptr_t)start % HUGE_PAGE_SIZE;
    char *end = sbrk(0);
    if (end > start) {
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    }
#endif
}
