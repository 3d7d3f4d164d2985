/* A counterexample out of a spread graph. */
#ifndef MODELCHECK_MPI_WITNESS_H
#define MODELCHECK_MPI_WITNESS_H

#include "modelcheck/lasso.h"
#include "modelcheck/mpi/owcty.h"

/* Collective. Every rank gets the same accepting lasso, in `arena`, with states of the original
 * system. The hull is used up. */
Lasso witness_find(Arena *arena, Hull *hull);

#endif
