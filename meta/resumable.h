/* Enumerations that are kept between calls.
 *
 * A program gets all the solutions of `metaApply` or `metaSearch` by asking for number 0, then 1,
 * and so on. Starting afresh each time would be quadratic, so the latest few enumerations are
 * kept, each under the arguments of its call, and go on from where they stopped. */
#ifndef META_RESUMABLE_H
#define META_RESUMABLE_H

#include "core/term.h"

enum { RESUMABLE_POOL_SIZE = 6, RESUMABLE_KEY_SIZE = 6 };

typedef struct Resumable {
    Arena *arena; /* NULL while the slot is unused */
    void *state;  /* the user's, in the arena */

    const Symbol *symbol;
    Term *key; /* roots */
    uint64_t found;
    uint64_t last_use;
    bool is_exhausted;
    bool is_unfinished; /* it is being started or moved, or a failure came while it was */
} Resumable;

/* All zeros is an empty pool. */
typedef struct ResumablePool {
    Resumable slots[RESUMABLE_POOL_SIZE];
    uint64_t clock;

    /* For enumerations that are short, frequent, and mostly asked for their first solution only. A
     * new one takes over the arena and state of an old one, and is kept only from solution 1 on. */
    bool is_brisk;
    Resumable first;
} ResumablePool;

struct Call;

/* Sets up `state` from the call's arguments, or returns false if they make no sense. */
typedef bool (*ResumableStart)(struct Call *call, Resumable *enumeration);

/* Moves to the next solution, or returns false. */
typedef bool (*ResumableStep)(void *state);

/* Makes the solution that the call's last argument numbers the current one, or else exhausts the
 * enumeration. NULL if the arguments make no sense. Collects. */
const Resumable *resumable_solve(struct Call *call, ResumablePool *pool, ResumableStart start,
                                 ResumableStep next);

void resumable_free_pool(ResumablePool *pool);

#endif
