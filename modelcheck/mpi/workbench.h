/* Where a rank turns the bytes of a state into a state of the next-state interface.
 *
 * A system interns every successor, and most of those belong to other ranks. So the work is done
 * in a copy of the system, whose store is thrown away whenever it has grown. */
#ifndef MODELCHECK_MPI_WORKBENCH_H
#define MODELCHECK_MPI_WORKBENCH_H

#include "modelcheck/mpi/cluster.h"
#include "modelcheck/mpi/codec.h"
#include "modelcheck/term_system.h"

typedef struct Workbench {
    TermSystem *original;
    Meter *meter;
    Codec codec;
    Text bytes;
    Arena *arena;   /* of the copy, or NULL */
    System *system; /* the copy, after `workbench_load` */
    size_t weight;  /* the bytes of the states that the copy has seen */

    /* The totals of all ranks when they were last added up. */
    uint64_t rewrites;
    uint64_t transitions;
} Workbench;

Workbench *workbench_new(Arena *arena, TermSystem *original, Meter *meter);

/* The state in `system`. Earlier states of the copy, and their notes, may be gone. */
State *workbench_load(Workbench *workbench, Wire state);

/* The bytes of a state of the copy or the original, until the next call. */
Wire workbench_encode(Workbench *workbench, const State *state);

/* Tells this exploration from others, for `cluster_meet`. */
uint64_t workbench_topic(Workbench *workbench);

/* Between these two each rank counts its own rewrites and transitions. The second is collective,
 * and leaves the totals in the context and the meter. */
void workbench_begin_counting(Workbench *workbench);
void workbench_add_up(Workbench *workbench);

/* Frees the copy. */
void workbench_clear(Workbench *workbench);

#endif
