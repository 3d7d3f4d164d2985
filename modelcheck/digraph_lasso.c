/* A short lasso through a core.
 *
 * The shortest accepting cycle is NP-hard to find, so the cycle is grown greedily: each leg is a
 * shortest path to the nearest edge that pays off something still owed. The best of the lassos
 * through the first few nodes is kept. */
#include "modelcheck/digraph.h"

#include <string.h>

enum { MOST_ENTRIES = 64, EDGES_TO_SPEND = 1 << 20 };

/* What the cycle so far has to do with one action. */
typedef struct Account {
    size_t enabling_nodes;
    bool taken;
} Account;

typedef struct Walk Walk;
typedef bool (*EdgeTest)(const Walk *walk, Edge edge);

struct Walk {
    const Digraph *graph;
    const uint32_t *cores;
    Arena *scratch;
    MoveVector *moves;
    uint32_t here;
    uint32_t entry;
    bool *has_been_entry; /* by node */
    uint32_t core;        /* to which the walk keeps, or 0 */

    IdSet pending;
    Account *accounts;
    size_t node_count; /* on the cycle, with repetitions */
    size_t weak_debts; /* actions that are enabled all along and not taken */
    size_t strong_debts;

    uint32_t leg;
    uint32_t *reached; /* by node: the last leg that did */
    Move *arrivals;
    IdVector queue;
};

static bool is_owed(const Walk *walk, uint32_t action)
{
    const Account *account = &walk->accounts[action];
    return !account->taken && account->enabling_nodes > 0 &&
           (walk->graph->is_strong.items[action] || account->enabling_nodes == walk->node_count);
}

/* How many of the weak actions that are owed the node enables. */
static size_t weak_debts_at(const Walk *walk, uint32_t node)
{
    const Digraph *graph = walk->graph;
    const size_t *enabled = &graph->first_enabled.items[node];
    size_t count = 0;
    for (size_t i = enabled[0]; i < enabled[1]; i++) {
        uint32_t action = graph->enabled.items[i];
        count += !graph->is_strong.items[action] && is_owed(walk, action);
    }
    return count;
}

static void account_for_node(Walk *walk, uint32_t node)
{
    const Digraph *graph = walk->graph;
    const size_t *enabled = &graph->first_enabled.items[node];
    for (size_t i = enabled[0]; i < enabled[1]; i++) {
        Account *account = &walk->accounts[graph->enabled.items[i]];
        walk->strong_debts += graph->is_strong.items[graph->enabled.items[i]] && !account->taken &&
                              account->enabling_nodes == 0;
        account->enabling_nodes++;
    }
    walk->node_count++;
    walk->weak_debts = weak_debts_at(walk, node);
}

static void account_for_edge(Walk *walk, Edge edge)
{
    walk->pending = idset_intersection(walk->graph->sets, walk->pending, edge.pending);
    walk->strong_debts -= walk->graph->is_strong.items[edge.action] && is_owed(walk, edge.action);
    walk->accounts[edge.action].taken = true;
    account_for_node(walk, edge.target);
}

static bool enters_core(const Walk *walk, Edge edge)
{
    return walk->cores[edge.target] != 0 && !walk->has_been_entry[edge.target];
}

static bool returns_to_entry(const Walk *walk, Edge edge)
{
    return edge.target == walk->entry;
}

static bool pays_off(const Walk *walk, Edge edge)
{
    return !idset_is_subset(walk->graph->sets, walk->pending, edge.pending) ||
           is_owed(walk, edge.action) ||
           (walk->weak_debts > 0 && weak_debts_at(walk, edge.target) < walk->weak_debts);
}

static bool stays_within(const Walk *walk, Edge edge)
{
    return edge.target < digraph_node_count(walk->graph) &&
           (walk->core == 0 || walk->cores[edge.target] == walk->core);
}

/* Breadth first from where the walk is. There must be such an edge. */
static Move nearest(Walk *walk, EdgeTest is_wanted)
{
    const Digraph *graph = walk->graph;
    walk->queue.count = 0;
    VECTOR_PUSH(walk->scratch, &walk->queue, walk->here);
    walk->reached[walk->here] = ++walk->leg;
    context_poll(walk->scratch->context);
    for (size_t next = 0;; next++) {
        uint32_t node = walk->queue.items[next];
        for (size_t i = graph->first_edges.items[node]; i < graph->first_edges.items[node + 1];
             i++) {
            Edge edge = graph->edges.items[i];
            if (!stays_within(walk, edge)) {
                continue;
            }
            if (is_wanted(walk, edge)) {
                return (Move){node, i};
            }
            if (walk->reached[edge.target] != walk->leg) {
                walk->reached[edge.target] = walk->leg;
                walk->arrivals[edge.target] = (Move){node, i};
                VECTOR_PUSH(walk->scratch, &walk->queue, edge.target);
            }
        }
    }
}

static void walk_leg(Walk *walk, EdgeTest is_wanted)
{
    MoveVector *moves = walk->moves;
    Move last = nearest(walk, is_wanted);
    size_t start = moves->count;
    size_t end = start + 1;
    for (Move move = last; move.node != walk->here; move = walk->arrivals[move.node]) {
        end++;
    }
    VECTOR_RESERVE(walk->graph->arena, moves, end);
    moves->count = end;
    for (Move move = last; end > start; move = walk->arrivals[move.node]) {
        moves->items[--end] = move;
    }
    for (size_t i = start; walk->core != 0 && i < moves->count; i++) {
        account_for_edge(walk, walk->graph->edges.items[moves->items[i].edge]);
    }
    walk->here = walk->graph->edges.items[last.edge].target;
}

/* All that some edge of the core puts off. */
static IdSet pending_in_core(const Walk *walk)
{
    const Digraph *graph = walk->graph;
    IdSet all = IDSET_EMPTY;
    for (size_t node = 0; node < digraph_node_count(graph); node++) {
        const size_t *edges = &graph->first_edges.items[node];
        for (size_t i = edges[0]; walk->cores[node] == walk->core && i < edges[1]; i++) {
            Edge edge = graph->edges.items[i];
            if (stays_within(walk, edge) && !idset_is_subset(graph->sets, edge.pending, all)) {
                all = idset_union(graph->sets, all, edge.pending);
            }
        }
    }
    return all;
}

/* Makes the lasso through the nearest core node that has not been an entry yet. Returns the index
 * of the cycle's first move. */
static size_t walk_lasso(Walk *walk)
{
    walk->moves->count = walk->here = walk->core = 0;
    if (!enters_core(walk, (Edge){0})) {
        walk_leg(walk, enters_core);
    }
    size_t loop_start = walk->moves->count;
    walk->entry = walk->here;
    walk->has_been_entry[walk->entry] = true;
    walk->core = walk->cores[walk->entry];
    walk->pending = pending_in_core(walk);
    walk->node_count = 0;
    memset(walk->accounts, 0, walk->graph->is_strong.count * sizeof(Account));
    account_for_node(walk, walk->entry);
    for (;;) {
        if (walk->pending != IDSET_EMPTY || walk->weak_debts > 0 || walk->strong_debts > 0) {
            walk_leg(walk, pays_off);
        } else if (walk->here != walk->entry || walk->moves->count == loop_start) {
            walk_leg(walk, returns_to_entry);
        } else {
            return loop_start;
        }
    }
}

static size_t count_entries(const Walk *walk)
{
    size_t affordable = 1 + EDGES_TO_SPEND / (walk->graph->edges.count + 1);
    size_t count = 0;
    for (size_t node = 0; node < digraph_node_count(walk->graph); node++) {
        count += walk->cores[node] != 0;
    }
    count = count < affordable ? count : affordable;
    return count < MOST_ENTRIES ? count : MOST_ENTRIES;
}

size_t digraph_lasso(Digraph *graph, const uint32_t *cores, MoveVector *moves)
{
    Arena *scratch = scratch_open(graph->arena->context);
    MoveVector other = {0};
    Walk walk = {.graph = graph, .cores = cores, .scratch = scratch, .moves = moves};
    walk.accounts = ARENA_ARRAY(scratch, Account, graph->is_strong.count);
    walk.reached = ARENA_ARRAY(scratch, uint32_t, digraph_node_count(graph));
    walk.arrivals = ARENA_ARRAY(scratch, Move, digraph_node_count(graph));
    walk.has_been_entry = ARENA_ARRAY(scratch, bool, digraph_node_count(graph));
    size_t loop_start = walk_lasso(&walk);
    size_t depth = loop_start;
    walk.moves = &other;
    for (size_t left = count_entries(&walk) - 1; left > 0 && depth + 1 < moves->count; left--) {
        depth = walk_lasso(&walk);
        if (other.count < moves->count) {
            MoveVector longer = *moves;
            *moves = other;
            other = longer;
            loop_start = depth;
        }
    }
    scratch_close(scratch);
    return loop_start;
}
