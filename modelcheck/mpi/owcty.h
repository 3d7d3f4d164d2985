/* Accepting cycles in a spread graph, by "One Way Catch Them Young" (Fisler, Fraer, Kamhi, Vardi
 * and Yang, 2001), which needs no depth-first order. All the functions are collective.
 *
 * It shrinks a set of nodes, the hull, until every node in it has a successor in it, and can reach
 * within it an edge that meets each acceptance condition. No node of an accepting cycle is ever
 * dropped, nor any that leads to one. And a hull that is not empty holds such a cycle: each of its
 * bottom components does. */
#ifndef MODELCHECK_MPI_OWCTY_H
#define MODELCHECK_MPI_OWCTY_H

#include "modelcheck/mpi/mesh.h"

/* What a search backwards is looking for. */
typedef struct Aim {
    bool is_node;
    Address node;       /* any edge into this one */
    uint32_t condition; /* or else any edge that does not put this formula off */
} Aim;

typedef struct Signpost {
    Address next;
    bool is_set;
    bool arrives; /* the edge to `next` is one that was looked for */
} Signpost;

typedef struct Hull {
    Mesh *mesh;
    IdVector conditions;  /* the same on every rank, and never empty */
    bool *has;            /* by node */
    Signpost *signposts;  /* by node */
    uint32_t *successors; /* by node: how many edges lead from it into the hull */
    uint32_t *queue;
} Hull;

/* The hull of the nodes found so far, in `arena`, or NULL if it is empty. */
Hull *owcty_run(Arena *arena, Mesh *mesh);

/* Sets the signposts of just those nodes that can reach the aim within the hull. Following them
 * leads there by a short path. */
void owcty_point(Hull *hull, Aim aim);

/* Drops the nodes without a signpost. */
void owcty_keep_pointed(Hull *hull);

#endif
