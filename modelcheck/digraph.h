/* Explicit graphs, in which fair accepting cycles are found and made short.
 *
 * A cycle is accepting if the `pending` sets of its edges have no common member. It is fair if it
 * takes each strong action that some node on it enables, and each weak one that all of them do. */
#ifndef MODELCHECK_DIGRAPH_H
#define MODELCHECK_DIGRAPH_H

#include "modelcheck/ltl/idset.h"

typedef struct Edge {
    uint32_t target;
    IdSet pending;
    uint32_t action; /* numbered from 1; 0 is none */
} Edge;

/* The edges of node n are those from `first_edges[n]` up to `first_edges[n + 1]`; likewise the
 * actions that it enables, each of which is listed once. */
typedef struct Digraph {
    Arena *arena;
    IdSets *sets;
    VECTOR(size_t) first_edges;
    VECTOR(Edge) edges;
    VECTOR(size_t) first_enabled;
    IdVector enabled;
    VECTOR(bool) is_strong; /* by action */
} Digraph;

Digraph *digraph_new(Arena *arena, IdSets *sets);

/* Makes a node of the edges and enabled actions that were pushed since the last one. Edges may lead
 * to nodes that are made later, or never; in that case they are ignored. */
void digraph_finish_node(Digraph *graph);

static inline size_t digraph_node_count(const Digraph *graph)
{
    return graph->first_edges.count - 1;
}

/* A core is a strongly connected set of nodes that has a fair accepting cycle through any of them.
 * Returns for each node a number that tells its core, or 0; NULL if there is no core. */
const uint32_t *digraph_cores(Digraph *graph);

typedef struct Move {
    uint32_t node;
    size_t edge; /* by which the node is left */
} Move;

typedef VECTOR(Move) MoveVector;

/* Fills the empty `moves` with a shortest path from node 0 to some node of a core, and then a short
 * fair accepting cycle. Returns the index of the cycle's first move. There must be a core, and
 * node 0 must reach every node. */
size_t digraph_lasso(Digraph *graph, const uint32_t *cores, MoveVector *moves);

#endif
