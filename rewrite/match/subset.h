/* Enumerates the sub-multisets of a multiset, within bounds on each element and on the size.
 * Smaller ones come first; those of one size are in colexicographic order: ab, ac, bc, ad. */
#ifndef REWRITE_MATCH_SUBSET_H
#define REWRITE_MATCH_SUBSET_H

#include "core/arena.h"

/* One distinct element. */
typedef struct Portion {
    size_t available; /* for the caller's use */
    size_t least, most;
    size_t taken;
} Portion;

typedef struct Subset {
    VECTOR(Portion) portions;
    size_t size;
    size_t largest_size;
} Subset;

/* Both set each portion's `taken`, and return false if there is no such subset. */
bool subset_first(Subset *subset, size_t smallest_size, size_t largest_size);
bool subset_next(Subset *subset);

#endif
