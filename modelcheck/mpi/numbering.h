/* Gives the new states of one breadth-first level the numbers that a single process would.
 *
 * One process meets states in the order of their moments: by the number of the parent, and then by
 * which of its transitions it is. Numbering them is thus a sort that no rank can do alone. */
#ifndef MODELCHECK_MPI_NUMBERING_H
#define MODELCHECK_MPI_NUMBERING_H

#include "modelcheck/mpi/mail.h"
#include "modelcheck/mpi/shard.h"

/* Something that happens to one of this rank's states at a transition of some parent. */
typedef struct Moment {
    uint64_t parent;
    uint32_t transition;
    uint32_t index; /* in the shard */
} Moment;

typedef VECTOR(Moment) MomentVector;

static inline bool moment_is_before(Moment left, Moment right)
{
    return left.parent != right.parent ? left.parent < right.parent
                                       : left.transition < right.transition;
}

/* Sorts `count` items of `size` bytes, each of which begins with a moment. */
void moments_sort(void *items, size_t count, size_t size);

/* The shard's record of a state in a search. */
typedef struct Numbered {
    uint64_t number;
    uint64_t parent;
} Numbered;

/* Collective. `arrivals` holds the first moment of each new state; the parents are the states from
 * `level_start` up to `level_end`, where the new numbers begin. Sorts the arrivals, fills in their
 * records, and returns how many there are on all ranks. */
uint64_t numbering_run(Mail *mail, Shard *shard, MomentVector *arrivals, uint64_t level_start,
                       uint64_t level_end);

#endif
