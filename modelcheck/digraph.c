/* Finding cores.
 *
 * Each strongly connected component (Tarjan, 1972) is judged by all its edges together. If it
 * misses a strong action that it enables, a fair cycle must avoid the nodes that enable it: those
 * are removed, and the rest is split again (Emerson and Lei, 1987). */
#include "modelcheck/digraph.h"

/* A node's group is REMOVED, or the set that is being split, or its component. */
enum { REMOVED = 0, WHOLE_GRAPH = 1 };

typedef struct Tally {
    uint32_t group; /* of which the rest speaks */
    uint32_t enabling_nodes;
    bool taken;
} Tally;

typedef struct Frame {
    uint32_t node;
    uint32_t lowest; /* the earliest visit that it reaches */
    size_t edge;
} Frame;

typedef struct Splitter {
    const Digraph *graph;
    Arena *scratch;
    uint32_t *groups;
    uint32_t group_count;
    uint32_t *cores;
    bool has_core;
    Tally *tallies;

    uint32_t *visits; /* the position in `open`, from 1 */
    IdVector open;
    VECTOR(Frame) frames;
    IdVector waiting; /* nodes whose groups have yet to be split */
} Splitter;

Digraph *digraph_new(Arena *arena, IdSets *sets)
{
    Digraph *graph = ARENA_NEW(arena, Digraph);
    graph->arena = arena;
    graph->sets = sets;
    VECTOR_PUSH(arena, &graph->is_strong, false);
    digraph_finish_node(graph);
    return graph;
}

void digraph_finish_node(Digraph *graph)
{
    VECTOR_PUSH(graph->arena, &graph->first_edges, graph->edges.count);
    VECTOR_PUSH(graph->arena, &graph->first_enabled, graph->enabled.count);
}

static bool leads_into(const Splitter *splitter, Edge edge, uint32_t group)
{
    return edge.target < digraph_node_count(splitter->graph) &&
           splitter->groups[edge.target] == group;
}

static Tally *tally_of(Splitter *splitter, uint32_t action, uint32_t group)
{
    Tally *tally = &splitter->tallies[action];
    if (tally->group != group) {
        *tally = (Tally){.group = group};
    }
    return tally;
}

/* Counts the actions of a component, and returns whether it is accepting. */
static bool survey(Splitter *splitter, const uint32_t *nodes, size_t count, uint32_t group)
{
    const Digraph *graph = splitter->graph;
    IdSet pending = IDSET_ALL;
    for (size_t i = 0; i < count; i++) {
        const size_t *edges = &graph->first_edges.items[nodes[i]];
        const size_t *enabled = &graph->first_enabled.items[nodes[i]];
        for (size_t j = edges[0]; j < edges[1]; j++) {
            Edge edge = graph->edges.items[j];
            if (leads_into(splitter, edge, group)) {
                pending = idset_intersection(graph->sets, pending, edge.pending);
                tally_of(splitter, edge.action, group)->taken = true;
            }
        }
        for (size_t j = enabled[0]; j < enabled[1]; j++) {
            tally_of(splitter, graph->enabled.items[j], group)->enabling_nodes++;
        }
    }
    return pending == IDSET_EMPTY;
}

/* Whether the node enables an action that its component owes and never takes. */
static bool is_unfair(const Splitter *splitter, uint32_t node, size_t component_size)
{
    const Digraph *graph = splitter->graph;
    const size_t *enabled = &graph->first_enabled.items[node];
    for (size_t i = enabled[0]; i < enabled[1]; i++) {
        uint32_t action = graph->enabled.items[i];
        const Tally *tally = &splitter->tallies[action];
        if (!tally->taken &&
            (graph->is_strong.items[action] || tally->enabling_nodes == component_size)) {
            return true;
        }
    }
    return false;
}

static void judge(Splitter *splitter, const uint32_t *nodes, size_t count)
{
    uint32_t group = ++splitter->group_count;
    for (size_t i = 0; i < count; i++) {
        splitter->groups[nodes[i]] = group;
    }
    bool is_accepting = survey(splitter, nodes, count, group);
    bool is_core = is_accepting;
    for (size_t i = 0; i < count; i++) {
        if (!is_accepting || is_unfair(splitter, nodes[i], count)) {
            splitter->groups[nodes[i]] = REMOVED;
            is_core = false;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (is_core) {
            splitter->cores[nodes[i]] = group;
            splitter->groups[nodes[i]] = REMOVED;
        } else if (splitter->groups[nodes[i]] != REMOVED) {
            splitter->visits[nodes[i]] = 0;
            VECTOR_PUSH(splitter->scratch, &splitter->waiting, nodes[i]);
        }
    }
    splitter->has_core |= is_core;
}

static void enter(Splitter *splitter, uint32_t node)
{
    VECTOR_PUSH(splitter->scratch, &splitter->open, node);
    uint32_t visit = splitter->visits[node] = (uint32_t)splitter->open.count;
    VECTOR_PUSH(splitter->scratch, &splitter->frames,
                (Frame){node, visit, splitter->graph->first_edges.items[node]});
    if (node % 4096 == 0) {
        context_poll(splitter->scratch->context);
    }
}

/* Judges the components that `start` reaches within its group. Each leaves the group as it is
 * judged, so a visited node that is still in the group is open. */
static void split_from(Splitter *splitter, uint32_t start)
{
    const Digraph *graph = splitter->graph;
    uint32_t group = splitter->groups[start];
    enter(splitter, start);
    while (splitter->frames.count > 0) {
        Frame *frame = &splitter->frames.items[splitter->frames.count - 1];
        if (frame->edge < graph->first_edges.items[frame->node + 1]) {
            Edge edge = graph->edges.items[frame->edge++];
            if (!leads_into(splitter, edge, group)) {
                continue;
            }
            if (splitter->visits[edge.target] == 0) {
                enter(splitter, edge.target);
            } else if (splitter->visits[edge.target] < frame->lowest) {
                frame->lowest = splitter->visits[edge.target];
            }
            continue;
        }
        splitter->frames.count--;
        size_t first = splitter->visits[frame->node] - 1;
        if (frame->lowest == first + 1) {
            judge(splitter, splitter->open.items + first, splitter->open.count - first);
            splitter->open.count = first;
        } else if (frame->lowest < frame[-1].lowest) {
            frame[-1].lowest = frame->lowest;
        }
    }
}

const uint32_t *digraph_cores(Digraph *graph)
{
    size_t count = digraph_node_count(graph);
    Splitter splitter = {.graph = graph, .group_count = WHOLE_GRAPH};
    splitter.cores = ARENA_ARRAY(graph->arena, uint32_t, count);
    splitter.scratch = scratch_open(graph->arena->context);
    splitter.groups = ARENA_ARRAY(splitter.scratch, uint32_t, count);
    splitter.visits = ARENA_ARRAY(splitter.scratch, uint32_t, count);
    splitter.tallies = ARENA_ARRAY(splitter.scratch, Tally, graph->is_strong.count);
    for (uint32_t node = 0; node < count; node++) {
        splitter.groups[node] = WHOLE_GRAPH;
        VECTOR_PUSH(splitter.scratch, &splitter.waiting, node);
    }
    while (splitter.waiting.count > 0) {
        uint32_t node = splitter.waiting.items[--splitter.waiting.count];
        if (splitter.groups[node] != REMOVED) {
            split_from(&splitter, node);
        }
    }
    scratch_close(splitter.scratch);
    return splitter.has_core ? splitter.cores : NULL;
}
