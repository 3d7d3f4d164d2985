/* Large blocks that are read at random, in huge pages where the system has them. That saves page
 * faults and TLB misses. They count against the memory limit, and any thread may ask for them. */
#ifndef CORE_PAGES_H
#define CORE_PAGES_H

#include "core/context.h"

/* Uninitialised, and aligned for any type. */
void *pages_allocate(Context *context, size_t size);

/* `size` must be the one that was asked for. */
void pages_free(Context *context, void *block, size_t size);

/* Asks for huge pages behind a block of the C allocator, if it is large enough to gain. */
void pages_advise_huge(void *block, size_t size);

/* Has the next megabytes of the C allocator come in huge pages, which makes the program start, and
 * large modules load, much sooner. This tunes the whole process, so it is for programs to call, at
 * their start. They `free` the result at their end. */
void *pages_prepare_allocator(void);

#endif
