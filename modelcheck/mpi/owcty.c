/* Each step is a wave of messages backwards along the edges: a rank takes a node from its queue and
 * tells the sources of the edges into it, which may put those in their own ranks' queues. */
#include "modelcheck/mpi/owcty.h"

#include <string.h>

typedef struct Wave {
    Hull *hull;
    Aim aim;
    size_t scanned; /* the nodes before this one have been looked at for a start */
    size_t head;
    size_t tail;
} Wave;

static size_t node_count(const Hull *hull)
{
    return hull->mesh->nodes.count;
}

/* The next node of the hull that has not been scanned, or MESH_NONE. */
static uint32_t scan(Wave *wave)
{
    while (wave->scanned < node_count(wave->hull)) {
        if (wave->hull->has[wave->scanned++]) {
            return (uint32_t)(wave->scanned - 1);
        }
    }
    return MESH_NONE;
}

static uint32_t dequeue(Wave *wave)
{
    return wave->head < wave->tail ? wave->hull->queue[wave->head++] : MESH_NONE;
}

/* Reaching an aim */

static bool is_aimed_at(const Wave *wave, uint32_t target, const MeshEdge *edge)
{
    const Mesh *mesh = wave->hull->mesh;
    Address here = {(uint32_t)mesh->mail->cluster->rank, target};
    return wave->aim.is_node
               ? address_equal(wave->aim.node, here)
               : !idset_has(mesh->automaton->sets, edge->pending, wave->aim.condition);
}

static bool send_directions(void *data)
{
    Wave *wave = data;
    const Mesh *mesh = wave->hull->mesh;
    uint32_t node = scan(wave);
    bool is_start = node != MESH_NONE;
    node = is_start ? node : dequeue(wave);
    if (node == MESH_NONE) {
        return false;
    }
    for (uint32_t at = mesh->nodes.items[node].first_edge; at != MESH_NONE;) {
        const MeshEdge *edge = &mesh->edges.items[at];
        if (is_aimed_at(wave, node, edge) == is_start) {
            Text *message = mail_to(mesh->mail, edge->source.rank);
            wire_put_number(message, edge->source.node);
            wire_put_number(message, 2 * (uint64_t)node + is_start);
        }
        at = edge->next;
    }
    return true;
}

static void read_direction(void *data, size_t sender, Wire *wire)
{
    Wave *wave = data;
    Hull *hull = wave->hull;
    uint32_t node = (uint32_t)wire_get_number(wire);
    uint64_t word = wire_get_number(wire);
    Signpost *signpost = &hull->signposts[node];
    bool arrives = word % 2 == 1;
    if (!hull->has[node] || signpost->arrives || (signpost->is_set && !arrives)) {
        return;
    }
    if (!signpost->is_set) {
        hull->queue[wave->tail++] = node;
    }
    *signpost = (Signpost){{(uint32_t)sender, (uint32_t)(word / 2)}, true, arrives};
}

void owcty_point(Hull *hull, Aim aim)
{
    Wave wave = {.hull = hull, .aim = aim};
    memset(hull->signposts, 0, node_count(hull) * sizeof(Signpost));
    mail_run(hull->mesh->mail, send_directions, read_direction, &wave);
}

void owcty_keep_pointed(Hull *hull)
{
    for (size_t node = 0; node < node_count(hull); node++) {
        hull->has[node] = hull->signposts[node].is_set;
    }
}

/* Dropping dead ends */

static bool tell_sources(const Mesh *mesh, uint32_t node)
{
    if (node == MESH_NONE) {
        return false;
    }
    for (uint32_t at = mesh->nodes.items[node].first_edge; at != MESH_NONE;) {
        const MeshEdge *edge = &mesh->edges.items[at];
        wire_put_number(mail_to(mesh->mail, edge->source.rank), edge->source.node);
        at = edge->next;
    }
    return true;
}

static bool send_presence(void *data)
{
    Wave *wave = data;
    return tell_sources(wave->hull->mesh, scan(wave));
}

static void read_presence(void *data, size_t sender, Wire *wire)
{
    (void)sender;
    ((Wave *)data)->hull->successors[wire_get_number(wire)]++;
}

static void drop_if_dead_end(Wave *wave, uint32_t node)
{
    if (wave->hull->has[node] && wave->hull->successors[node] == 0) {
        wave->hull->has[node] = false;
        wave->hull->queue[wave->tail++] = node;
    }
}

static bool send_absence(void *data)
{
    Wave *wave = data;
    return tell_sources(wave->hull->mesh, dequeue(wave));
}

static void read_absence(void *data, size_t sender, Wire *wire)
{
    (void)sender;
    Wave *wave = data;
    uint32_t node = (uint32_t)wire_get_number(wire);
    wave->hull->successors[node]--;
    drop_if_dead_end(wave, node);
}

static void drop_dead_ends(Hull *hull)
{
    Wave wave = {.hull = hull};
    memset(hull->successors, 0, node_count(hull) * sizeof(uint32_t));
    mail_run(hull->mesh->mail, send_presence, read_presence, &wave);
    for (uint32_t node = 0; node < node_count(hull); node++) {
        drop_if_dead_end(&wave, node);
    }
    mail_run(hull->mesh->mail, send_absence, read_absence, &wave);
}

/* The fixed point */

/* Every formula that some edge puts off. If there is none, one that every edge meets stands in. */
static IdVector find_conditions(Arena *arena, const Mesh *mesh)
{
    IdSets *sets = mesh->automaton->sets;
    IdSet all = IDSET_EMPTY;
    for (size_t i = 0; i < mesh->edges.count; i++) {
        if (!idset_is_subset(sets, mesh->edges.items[i].pending, all)) {
            all = idset_union(sets, all, mesh->edges.items[i].pending);
        }
    }
    Text own = {.arena = arena};
    Text gathered = {.arena = arena};
    mesh_put_set(mesh, &own, all);
    cluster_gather(mesh->mail->cluster, &own, &gathered);
    for (Wire wire = wire_of(&gathered); wire.next < wire.end;) {
        all = idset_union(sets, all, mesh_get_set(mesh, &wire));
    }
    IdVector conditions = {0};
    Members members = idset_members(sets, all);
    for (size_t i = 0; i < members.count; i++) {
        VECTOR_PUSH(arena, &conditions, members.items[i]);
    }
    if (conditions.count == 0) {
        VECTOR_PUSH(arena, &conditions, 0);
    }
    return conditions;
}

static uint64_t hull_size(const Hull *hull)
{
    uint64_t size = 0;
    for (size_t node = 0; node < node_count(hull); node++) {
        size += hull->has[node];
    }
    return cluster_sum(size);
}

Hull *owcty_run(Arena *arena, Mesh *mesh)
{
    size_t count = mesh->nodes.count;
    Hull *hull = ARENA_NEW(arena, Hull);
    *hull = (Hull){.mesh = mesh,
                   .conditions = find_conditions(arena, mesh),
                   .has = ARENA_ARRAY(arena, bool, count + 1),
                   .signposts = ARENA_ARRAY(arena, Signpost, count + 1),
                   .successors = ARENA_ARRAY(arena, uint32_t, count + 1),
                   .queue = ARENA_ARRAY(arena, uint32_t, count + 1)};
    memset(hull->has, true, count);
    uint64_t size = hull_size(hull);
    for (uint64_t before = 0; size != 0 && size != before;) {
        for (size_t i = 0; i < hull->conditions.count; i++) {
            owcty_point(hull, (Aim){.condition = hull->conditions.items[i]});
            owcty_keep_pointed(hull);
        }
        drop_dead_ends(hull);
        before = size;
        size = hull_size(hull);
    }
    return size != 0 ? hull : NULL;
}
