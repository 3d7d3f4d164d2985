/* The product of a system and an automaton, spread over the ranks.
 *
 * A node is a state with a set of obligations, and lies with the owner of its state. An edge lies
 * with its target, so finding one takes a single message and no answer. That is why everything that
 * is done with the graph afterwards goes backwards along the edges. */
#ifndef MODELCHECK_MPI_MESH_H
#define MODELCHECK_MPI_MESH_H

#include "modelcheck/ltl/automaton.h"
#include "modelcheck/mpi/mail.h"
#include "modelcheck/mpi/shard.h"
#include "modelcheck/mpi/workbench.h"

#define MESH_NONE UINT32_MAX

typedef struct Address {
    uint32_t rank;
    uint32_t node;
} Address;

static inline bool address_equal(Address left, Address right)
{
    return left.rank == right.rank && left.node == right.node;
}

typedef struct MeshNode {
    uint32_t state; /* in the shard */
    IdSet obligations;
    uint32_t sibling;    /* the next node of that state, or MESH_NONE */
    uint32_t first_edge; /* of those that lead here, or MESH_NONE */
} MeshNode;

typedef struct MeshEdge {
    Address source;
    IdSet pending;
    uint32_t next; /* with the same target, or MESH_NONE */
} MeshEdge;

typedef struct Mesh {
    Arena *arena;
    Mail *mail;
    Workbench *workbench;
    Automaton *automaton;
    Shard *shard;
    VECTOR(MeshNode) nodes;
    VECTOR(MeshEdge) edges;
    Address initial;
    size_t expanded; /* the nodes before this one */
    bool has_sink;   /* some node of this rank has no obligations left */
    bool only_sinks; /* some rank's has, so the other nodes are of no more use */
    bool *decided;   /* by proposition: whether it has been true or false on this rank */
} Mesh;

Mesh *mesh_new(Arena *arena, Cluster *cluster, Workbench *workbench, Automaton *automaton);

/* Collective. Each rank expands up to `quota` more of its nodes. Returns whether any are left. */
bool mesh_grow(Mesh *mesh, size_t quota);

/* The number of a set differs between ranks, so it travels as its members. */
void mesh_put_set(const Mesh *mesh, Text *text, IdSet set);
IdSet mesh_get_set(const Mesh *mesh, Wire *wire);

#endif
