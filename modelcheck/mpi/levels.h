/* Breadth-first search over all ranks, one whole level at a time. */
#ifndef MODELCHECK_MPI_LEVELS_H
#define MODELCHECK_MPI_LEVELS_H

#include "modelcheck/mpi/numbering.h"
#include "modelcheck/mpi/workbench.h"
#include "modelcheck/search.h"

typedef struct Levels {
    Arena *arena;
    Mail *mail;
    Workbench *workbench;
    Shard *shard;           /* its records are Numbered */
    VECTOR(uint32_t) order; /* the shard's indices, by ascending number */
    SearchArrow arrow;
    size_t max_depth;

    /* The level that is expanded next: its depth, its numbers, and this rank's part of `order`. */
    size_t depth;
    uint64_t start;
    uint64_t end;
    size_t own_start;
    uint64_t previous_start;

    /* From the last expansion, in order: the moments at which this rank's new states were first
     * reached, and those at which one process would have found that one of its states is a
     * solution. */
    MomentVector arrivals;
    MomentVector finds;

    uint32_t initial; /* its index, while it waits to be reached again; else SHARD_ABSENT */
} Levels;

Levels *levels_new(Arena *arena, Cluster *cluster, Workbench *workbench, const SearchQuery *query);

bool levels_have_more(const Levels *levels);

/* Collective. */
void levels_expand(Levels *levels);

static inline Numbered levels_record(const Levels *levels, uint32_t index)
{
    return *(const Numbered *)shard_record(levels->shard, index);
}

/* The index of the state with that number, or SHARD_ABSENT if another rank has it. */
uint32_t levels_index_of(const Levels *levels, uint64_t number);

/* How many of this rank's arrivals are not after the moment. */
size_t levels_arrivals_until(const Levels *levels, Moment moment);

#endif
