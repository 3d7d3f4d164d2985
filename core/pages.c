/* A small block comes from the ordinary allocator: clearing a fresh huge page costs more than a
 * short run gains from it. */
#include "core/pages.h"

#include "core/memory.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    SMALLEST_MAPPING = 4 * HUGE_PAGE_SIZE,
    PAGE_MULTIPLE = 64 << 10,
    LARGEST_RESERVE = 1 << 30
};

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

void pages_advise_huge(void *block, size_t size)
{
    if (size >= 2 * (size_t)HUGE_PAGE_SIZE) {
        size_t offset = (uintptr_t)block % (size_t)getpagesize();
        madvise((char *)block - offset, size + offset, MADV_HUGEPAGE);
    }
}

/* A small share of the limit, so that it takes no room that is counted on elsewhere. */
static size_t reserve_within(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur < (rlim_t)2 << 30) {
        return 0;
    }
    rlim_t share = limit.rlim_cur / (limit.rlim_cur < (rlim_t)6 << 30 ? 64 : 12);
    return share < LARGEST_RESERVE ? share : LARGEST_RESERVE;
}

/* One request makes the allocator move the break by the whole reserve, which it then keeps. That
 * block is then grown, untouched, over the gap before the first huge page. */
void *pages_prepare_allocator(void)
{
#ifdef __GLIBC__
    enum { USUAL_PADDING = 128 << 10, FIRST_REQUEST = 2 * USUAL_PADDING };
    size_t for_data = reserve_within(RLIMIT_DATA);
    size_t for_addresses = reserve_within(RLIMIT_AS);
    int reserve = (int)(for_data < for_addresses ? for_data : for_addresses);
    if (reserve == 0) {
        return NULL;
    }
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE_SIZE / 2);
    mallopt(M_TRIM_THRESHOLD, reserve + reserve / 2);
    mallopt(M_TOP_PAD, reserve);
    char *filler = malloc(FIRST_REQUEST);
    mallopt(M_TOP_PAD, USUAL_PADDING);
    size_t room = (uintptr_t)sbrk(0) - (uintptr_t)filler;
    if (filler == NULL || room < (size_t)reserve || room > 2 * (size_t)reserve) {
        return filler;
    }
    size_t gap = USUAL_PADDING + FIRST_REQUEST;
    gap += -((uintptr_t)filler + gap) % HUGE_PAGE_SIZE;
    madvise(filler + gap, room - gap, MADV_HUGEPAGE);
    void *grown = realloc(filler, gap);
    return grown != NULL ? grown : filler;
#else
    return NULL;
#endif
}
