/* Enumerations that are kept between calls.
 *
 * A program gets all the solutions of `metaApply` or `metaSearch` by asking for number 0, then 1,
 * and so on. Starting afresh each time would be quadratic, so the latest few enumerations are
 * kept, each under the arguments of its call, and go on from where they stopped. */
#ifndef META_ENUMERATION_H
#define META_ENUMERATION_H

#include "core/term.h"

enum { ENUMERATION_POOL_SIZE = 6, ENUMERATION_KEY_SIZE = 6 };

typedef struct Enumeration {
    Arena *arena; /* NULL while the slot is unused */
    void *state;  /* the user's, in the arena */

    const Symbol *symbol;
    Term *key; /* roots */
    uint64_t found;
    uint64_t last_use;
    bool is_exhausted;
    bool is_unfinished; /* it is being started or moved, or a failure came while it was */
} Enumeration;

/* All zeros is an empty pool. */
typedef struct EnumerationPool {
    Enumeration slots[ENUMERATION_POOL_SIZE];
    uint64_t clock;
    bool reuses_state; /* a new enumeration takes over the arena and state of an old one */
} EnumerationPool;

struct Call;

/* Sets up `state` from the call's arguments, or returns false if they make no sense. */
typedef bool (*EnumerationStart)(struct Call *call, Enumeration *enumeration);

/* Moves to the next solution, or returns false. */
typedef bool (*EnumerationStep)(void *state);

/* Makes the solution that the call's last argument numbers the current one, or else exhausts the
 * enumeration. NULL if the arguments make no sense. Collects. */
const Enumeration *enumeration_solve(struct Call *call, EnumerationPool *pool,
                                     EnumerationStart start, EnumerationStep next);

void enumeration_free_pool(EnumerationPool *pool);

#endif
