/* The back end that spreads `search` and `modelCheck` over the ranks of an MPI job. */
#ifndef MODELCHECK_MPI_DISTRIBUTED_H
#define MODELCHECK_MPI_DISTRIBUTED_H

#include "modelcheck/backend.h"
#include "modelcheck/mpi/cluster.h"

/* Every rank must run the same commands with it. The cluster must outlive it. */
Backend distributed_backend(Cluster *cluster);

#endif
