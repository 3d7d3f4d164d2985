/* All ranks follow the signposts together: at each step the owner of the node says where to go.
 *
 * A tour takes an edge for each acceptance condition in turn. If its start can be reached again
 * from its end, it is part of an accepting cycle. If not, it has gone down into another strongly
 * connected component, and as there are only so many, trying again from there must succeed. */
#include "modelcheck/mpi/witness.h"

typedef VECTOR(Address) Route;

static Signpost read_signpost(const Hull *hull, Address at)
{
    Signpost signpost = {0};
    if (at.rank == hull->mesh->mail->cluster->rank) {
        signpost = hull->signposts[at.node];
    }
    cluster_broadcast_bytes(at.rank, &signpost, sizeof signpost);
    return signpost;
}

/* Walks until it has taken an edge that the signposts aim at, noting each node that it leaves. */
static Address walk(Arena *arena, const Hull *hull, Address at, Route *route)
{
    for (bool arrived = false; !arrived;) {
        Signpost signpost = read_signpost(hull, at);
        VECTOR_PUSH(arena, route, at);
        at = signpost.next;
        arrived = signpost.arrives;
    }
    return at;
}

static Address tour(Arena *arena, Hull *hull, Address at, size_t repeats, Route *route)
{
    for (size_t i = 0; i < hull->conditions.count; i++) {
        owcty_point(hull, (Aim){.condition = hull->conditions.items[i]});
        for (size_t j = 0; j < repeats; j++) {
            at = walk(arena, hull, at, route);
        }
    }
    return at;
}

/* A node on an accepting cycle, at which the signposts are left aiming. Each try goes twice as far
 * as the last, so that a long way down takes few. */
static Address find_anchor(Arena *arena, Hull *hull)
{
    Route unused = {0};
    Address anchor = hull->mesh->initial;
    for (size_t repeats = 1;; repeats *= 2) {
        unused.count = 0;
        Address end = tour(arena, hull, anchor, repeats, &unused);
        owcty_point(hull, (Aim){.is_node = true, .node = anchor});
        if (read_signpost(hull, end).is_set) {
            return anchor;
        }
        anchor = end;
    }
}

static void append_step(Arena *arena, const Mesh *mesh, Address at, Lasso *lasso)
{
    Text message = {.arena = scratch_open(arena->context)};
    if (at.rank == mesh->mail->cluster->rank) {
        const MeshNode *node = &mesh->nodes.items[at.node];
        Wire state = shard_state(mesh->shard, node->state);
        wire_put_number(&message, node->obligations == AUTOMATON_SINK);
        wire_put_block(&message, state.next, wire_length(state));
    }
    cluster_broadcast(mesh->mail->cluster, at.rank, &message);
    Wire wire = wire_of(&message);
    if (wire_get_number(&wire) != 0 && lasso->violation == SIZE_MAX) {
        lasso->violation = lasso->steps.count > 0 ? lasso->steps.count - 1 : 0;
    }
    Term term = codec_decode(&mesh->workbench->codec, wire_get_block(&wire));
    scratch_close(message.arena);
    VECTOR_PUSH(arena, &lasso->steps,
                (LassoStep){.state = term_system_state(mesh->workbench->original, term)});
}

static uintptr_t key_of(Address address)
{
    return ((uintptr_t)address.rank << 32 | address.node) + 1;
}

/* The way in ends where it first touches the cycle. */
static Lasso make_lasso(Arena *arena, const Mesh *mesh, const Route *way_in, const Route *cycle)
{
    Table on_cycle = {0};
    for (size_t i = 0; i < cycle->count; i++) {
        table_put(arena, &on_cycle, key_of(cycle->items[i]), &cycle->items[i]);
    }
    Lasso lasso = {.violation = SIZE_MAX};
    size_t entry = 0;
    for (size_t i = 0; i < way_in->count; i++) {
        const Address *touched = table_get(&on_cycle, key_of(way_in->items[i]));
        if (touched != NULL) {
            entry = (size_t)(touched - cycle->items);
            break;
        }
        append_step(arena, mesh, way_in->items[i], &lasso);
    }
    lasso.loop_start = lasso.steps.count;
    for (size_t i = 0; i < cycle->count; i++) {
        append_step(arena, mesh, cycle->items[(entry + i) % cycle->count], &lasso);
    }
    lasso_tighten(&lasso);
    return lasso;
}

Lasso witness_find(Arena *arena, Hull *hull)
{
    Route way_in = {0};
    Route cycle = {0};
    Address anchor = find_anchor(arena, hull);
    walk(arena, hull, hull->mesh->initial, &way_in);

    /* Among the nodes that lead to the anchor, a tour cannot leave its component. */
    owcty_keep_pointed(hull);
    Address end = tour(arena, hull, anchor, 1, &cycle);
    if (!address_equal(end, anchor)) {
        owcty_point(hull, (Aim){.is_node = true, .node = anchor});
        walk(arena, hull, end, &cycle);
    }
    return make_lasso(arena, hull->mesh, &way_in, &cycle);
}
