/* The explorer of a search that is spread over a cluster. */
#ifndef MODELCHECK_MPI_EXPLORER_H
#define MODELCHECK_MPI_EXPLORER_H

#include "modelcheck/backend.h"
#include "modelcheck/mpi/cluster.h"

/* It lives in `arena`. Its functions are collective, and give on every rank what a single process
 * would: the same solutions in the same order, with the same numbers and counts of states. */
Explorer *explorer_new(Arena *arena, Cluster *cluster, TermSystem *system, const SearchQuery *query,
                       Meter *meter);

#endif
