/* Exploring the product. One message carries a successor state and all the automaton's edges that
 * go with it. */
#include "modelcheck/mpi/mesh.h"

typedef struct Growth {
    Mesh *mesh;
    size_t quota;
    uint32_t node;
    State *state;
    AutomatonEdges edges;
    uintptr_t stamp; /* the note of the targets that this node has sent */
} Growth;

void mesh_put_set(const Mesh *mesh, Text *text, IdSet set)
{
    Members members = idset_members(mesh->automaton->sets, set);
    wire_put_number(text, members.count);
    for (size_t i = 0; i < members.count; i++) {
        wire_put_number(text, members.items[i]);
    }
}

IdSet mesh_get_set(const Mesh *mesh, Wire *wire)
{
    size_t count = wire_get_number(wire);
    if (count == 0) {
        return IDSET_EMPTY;
    }
    Arena *scratch = scratch_open(mesh->arena->context);
    uint32_t *members = ARENA_ARRAY(scratch, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        members[i] = (uint32_t)wire_get_number(wire);
    }
    IdSet set = idset_make(mesh->automaton->sets, members, count);
    scratch_close(scratch);
    return set;
}

static uint32_t add_state(Mesh *mesh, Wire bytes)
{
    uint32_t count = mesh->shard->count;
    uint32_t state = shard_add(mesh->shard, bytes);
    if (state == count) {
        *(uint32_t *)shard_record(mesh->shard, state) = MESH_NONE;
        mesh->mail->cluster->states++;
    }
    return state;
}

static uint32_t find_node(Mesh *mesh, uint32_t state, IdSet obligations)
{
    uint32_t *first = shard_record(mesh->shard, state);
    for (uint32_t node = *first; node != MESH_NONE; node = mesh->nodes.items[node].sibling) {
        if (mesh->nodes.items[node].obligations == obligations) {
            return node;
        }
    }
    VECTOR_PUSH(mesh->arena, &mesh->nodes, (MeshNode){state, obligations, *first, MESH_NONE});
    mesh->has_sink = mesh->has_sink || obligations == AUTOMATON_SINK;
    *first = (uint32_t)(mesh->nodes.count - 1);
    return *first;
}

Mesh *mesh_new(Arena *arena, Cluster *cluster, Workbench *workbench, Automaton *automaton)
{
    const System *system = &workbench->original->base;
    Wire initial = workbench_encode(workbench, system->initial);
    Mesh *mesh = ARENA_NEW(arena, Mesh);
    *mesh = (Mesh){.arena = arena,
                   .mail = mail_new(arena, cluster),
                   .workbench = workbench,
                   .automaton = automaton,
                   .shard = shard_new(arena, sizeof(uint32_t)),
                   .initial = {(uint32_t)shard_owner(initial, cluster->size), 0},
                   .decided = ARENA_ARRAY(arena, bool, system->proposition_count)};
    if (mesh->initial.rank == cluster->rank) {
        find_node(mesh, add_state(mesh, initial), automaton->initial);
    }
    return mesh;
}

static bool holds(void *data, size_t proposition)
{
    const Growth *growth = data;
    System *system = growth->mesh->workbench->system;
    Truth truth = system->functions->evaluate(system, growth->state, proposition);
    if (truth != TRUTH_UNDECIDED) {
        growth->mesh->decided[proposition] = true;
    }
    return truth == TRUTH_TRUE;
}

static bool send_edges(void *data, const Transition *transition)
{
    const Growth *growth = data;
    Mesh *mesh = growth->mesh;
    State *target = transition->target;
    mesh->workbench->meter->progress.transitions++;
    if (state_note(target) == growth->stamp) {
        return true;
    }
    state_replace_note(target, state_note(target), growth->stamp);
    Wire bytes = workbench_encode(mesh->workbench, target);
    Text *message = mail_to(mesh->mail, shard_owner(bytes, mesh->mail->cluster->size));
    wire_put_number(message, growth->node);
    wire_put_block(message, bytes.next, wire_length(bytes));
    wire_put_number(message, growth->edges.count);
    for (size_t i = 0; i < growth->edges.count; i++) {
        mesh_put_set(mesh, message, growth->edges.items[i].target);
        mesh_put_set(mesh, message, growth->edges.items[i].pending);
    }
    return true;
}

static bool expand_next(void *data)
{
    Growth *growth = data;
    Mesh *mesh = growth->mesh;
    if (growth->quota == 0 || mesh->expanded == mesh->nodes.count) {
        return false;
    }
    growth->node = (uint32_t)mesh->expanded++;
    MeshNode node = mesh->nodes.items[growth->node];
    if (mesh->only_sinks && node.obligations != AUTOMATON_SINK) {
        return true;
    }
    growth->quota--;
    growth->stamp = mesh->expanded;
    growth->state = workbench_load(mesh->workbench, shard_state(mesh->shard, node.state));
    growth->edges = automaton_edges(mesh->automaton, node.obligations, holds, growth);
    if (growth->edges.count > 0) {
        System *system = mesh->workbench->system;
        uint64_t before = mesh->workbench->meter->progress.transitions;
        system->functions->successors(system, growth->state, send_edges, growth);
        if (mesh->workbench->meter->progress.transitions == before) {
            send_edges(growth, &(Transition){.target = growth->state}); /* a deadlock loops */
        }
    }
    return true;
}

static void read_edges(void *data, size_t sender, Wire *wire)
{
    Mesh *mesh = ((Growth *)data)->mesh;
    Address source = {(uint32_t)sender, (uint32_t)wire_get_number(wire)};
    uint32_t state = add_state(mesh, wire_get_block(wire));
    for (size_t count = wire_get_number(wire); count > 0; count--) {
        if (mesh->edges.count >= MESH_NONE - 1) {
            context_fail(mesh->arena->context, FAILURE_MEMORY,
                         "one rank cannot hold more than 2^32 transitions; use more ranks");
        }
        uint32_t target = find_node(mesh, state, mesh_get_set(mesh, wire));
        uint32_t *first = &mesh->nodes.items[target].first_edge;
        VECTOR_PUSH(mesh->arena, &mesh->edges,
                    (MeshEdge){source, mesh_get_set(mesh, wire), *first});
        *first = (uint32_t)(mesh->edges.count - 1);
    }
}

bool mesh_grow(Mesh *mesh, size_t quota)
{
    Growth growth = {.mesh = mesh, .quota = quota};
    workbench_begin_counting(mesh->workbench);
    mail_run(mesh->mail, expand_next, read_edges, &growth);
    workbench_add_up(mesh->workbench);
    uint64_t totals[] = {mesh->shard->count, mesh->nodes.count - mesh->expanded, mesh->has_sink};
    cluster_sum_each(totals, sizeof totals / sizeof *totals);
    mesh->workbench->meter->progress.states = totals[0];
    mesh->only_sinks = totals[2] > 0;
    return totals[1] > 0;
}
