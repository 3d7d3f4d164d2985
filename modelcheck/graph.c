/* Filling in vertices. */
#include "modelcheck/graph.h"

#include "core/pages.h"
#include "core/table.h"

#include <string.h>

enum {
    MOST_WORKER_REWRITES = (1 << 27) - 1,
    FEW_TRANSITIONS = 8,
    LIMIT_GROWTH = 16,
    FIRST_BLOCK_SIZE = 2048,
    LARGEST_BLOCK_SIZE = 8 << 20,
    HAS_BEEN_USED = 1 << 30 /* in a truth: the main thread has counted it */
};

typedef struct Block {
    Arena *arena;
    void *start;
    size_t size;
} Block;

static void free_block(void *data)
{
    Block *block = data;
    if (block->start != NULL) {
        pages_free(block->arena->context, block->start, block->size);
    }
}

static void start_block(Expander *expander, size_t least)
{
    size_t size = expander->block_size;
    expander->block_size = size == 0                   ? FIRST_BLOCK_SIZE
                           : size < LARGEST_BLOCK_SIZE ? 2 * size
                                                       : size;
    Block *block = ARENA_NEW(expander->results, Block);
    arena_on_free(expander->results, free_block, block);
    block->arena = expander->results;
    block->size = least > expander->block_size ? least : expander->block_size;
    expander->next = block->start = pages_allocate(block->arena->context, block->size);
    expander->end = expander->next + block->size;
}

/* The search reads vertices at random, so they are not in the arena's small blocks. */
static inline void *take(Expander *expander, size_t size)
{
    size = (size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (size > (size_t)(expander->end - expander->next)) {
        start_block(expander, size);
    }
    expander->next += size;
    return expander->next - size;
}

static Vertex *vertex_new(Expander *expander, State *state)
{
    size_t truth_bytes = expander->system->proposition_count * sizeof(uint32_t);
    Vertex *vertex = take(expander, sizeof(Vertex) + truth_bytes);
    *vertex = (Vertex){.state = state};
    memset(vertex->truths, 0, truth_bytes);
    return vertex;
}

static bool collect(void *data, const Transition *transition)
{
    Expander *expander = data;
    VECTOR_PUSH(expander->scratch, &expander->transitions, *transition);
    return expander->transitions.count < expander->limit;
}

static bool same_transition(const Transition *left, const Transition *right)
{
    return left->target == right->target && left->action == right->action;
}

static size_t drop_repetitions_among_few(Transition *transitions, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t earlier = 0;
        while (earlier < kept && !same_transition(&transitions[earlier], &transitions[i])) {
            earlier++;
        }
        if (earlier == kept) {
            transitions[kept++] = transitions[i];
        }
    }
    return kept;
}

static size_t drop_repetitions(Expander *expander, Transition *transitions, size_t count)
{
    if (count <= FEW_TRANSITIONS) {
        return drop_repetitions_among_few(transitions, count);
    }
    size_t size = 4 * FEW_TRANSITIONS;
    while (size < 2 * count) {
        size *= 2;
    }
    VECTOR_RESERVE(expander->scratch, &expander->slots, size);
    uint32_t *slots = memset(expander->slots.items, 0, size * sizeof *slots);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t slot = hash_combine((uintptr_t)transitions[i].target, 3 * transitions[i].action);
        while (slots[slot &= size - 1] != 0 &&
               !same_transition(&transitions[slots[slot] - 1], &transitions[i])) {
            slot++;
        }
        if (slots[slot] == 0) {
            transitions[kept++] = transitions[i];
            slots[slot] = (uint32_t)kept;
        }
    }
    return kept;
}

/* False if there may be more than the limit let it find. */
static bool find_successors(Expander *expander, Vertex *vertex)
{
    System *system = expander->system;
    expander->transitions.count = 0;
    bool is_complete = system->functions->successors(system, vertex->state, collect, expander);
    vertex->is_deadlock = expander->transitions.count == 0;
    if (vertex->is_deadlock) {
        collect(expander, &(Transition){.target = vertex->state});
    }
    Transition *transitions = expander->transitions.items;
    size_t count = drop_repetitions(expander, transitions, expander->transitions.count);
    State **successors = take(expander, sizeof(State *) * (count << system->has_actions));
    for (size_t i = 0; i < count; i++) {
        successors[i] = transitions[i].target;
        if (system->has_actions) {
            successors[count + i] = (State *)transitions[i].action;
        }
    }
    vertex->successors = successors;
    vertex->successor_count = (uint32_t)count;
    return is_complete;
}

Vertex *expander_make_vertex(Expander *expander, State *state, const atomic_bool *wanted)
{
    System *system = expander->system;
    uint64_t *rewrites = &system->context->rewrites;
    Vertex *vertex = vertex_new(expander, state);
    *rewrites = 0;
    if (!find_successors(expander, vertex) || *rewrites > MOST_WORKER_REWRITES) {
        return NULL;
    }
    vertex->rewrites = (uint32_t)*rewrites;
    for (size_t i = 0; i < system->proposition_count; i++) {
        if (atomic_load_explicit(&wanted[i], memory_order_relaxed)) {
            *rewrites = 0;
            Truth truth = system->functions->evaluate(system, state, i);
            if (*rewrites <= MOST_WORKER_REWRITES) {
                vertex->truths[i] = (uint32_t)*rewrites << TRUTH_BITS | (truth + 1);
            }
        }
    }
    return vertex;
}

void vertex_publish(Vertex *vertex)
{
    if (!state_replace_note(vertex->state, NOTE_CLAIMED, (uintptr_t)vertex | NOTE_CLAIMED)) {
        atomic_store_explicit(&state_vertex(vertex->state)->ahead, vertex, memory_order_release);
    }
}

StateGraph *graph_new(Arena *arena, System *system, Meter *meter)
{
    StateGraph *graph = ARENA_NEW(arena, StateGraph);
    *graph = (StateGraph){.arena = arena,
                          .system = system,
                          .meter = meter,
                          .expander = {.system = system,
                                       .results = arena,
                                       .scratch = arena,
                                       .limit = system->has_actions ? SIZE_MAX : GRAPH_FIRST_LIMIT},
                          .uses = ARENA_ARRAY(arena, PropositionUse, system->proposition_count)};
    return graph;
}

Vertex *graph_reach(StateGraph *graph, State *state)
{
    if (state_vertex(state) == NULL) {
        uintptr_t own = (uintptr_t)vertex_new(&graph->expander, state);
        /* Meanwhile a worker may claim the state, and even publish its vertex. */
        if (!state_replace_note(state, 0, own)) {
            state_replace_note(state, NOTE_CLAIMED, own | NOTE_CLAIMED);
        }
    }
    Vertex *vertex = state_vertex(state);
    VECTOR_PUSH(graph->arena, &graph->reached, vertex);
    vertex->is_reached = true;
    graph->meter->progress.states++;
    return vertex;
}

static void adopt(const StateGraph *graph, Vertex *vertex, const Vertex *ahead)
{
    vertex->successors = ahead->successors;
    vertex->successor_count = ahead->successor_count;
    vertex->is_deadlock = ahead->is_deadlock;
    vertex->rewrites = ahead->rewrites;
    for (size_t i = 0; i < graph->system->proposition_count; i++) {
        vertex->truths[i] = vertex->truths[i] != 0 ? vertex->truths[i] : ahead->truths[i];
    }
}

void graph_expand_slowly(StateGraph *graph, Vertex *vertex)
{
    const Vertex *ahead = atomic_load_explicit(&vertex->ahead, memory_order_acquire);
    if (ahead != NULL) {
        adopt(graph, vertex, ahead);
    }
    if (vertex->successors == NULL) {
        atomic_store_explicit(&vertex->state->note, (uintptr_t)vertex | NOTE_BITS,
                              memory_order_release);
        if (!find_successors(&graph->expander, vertex)) {
            VECTOR_PUSH(graph->arena, &graph->partial, vertex);
        }
    } else {
        for (size_t i = 0; i < vertex->successor_count && i < FEW_TRANSITIONS; i++) {
            __builtin_prefetch(vertex->successors[i]);
        }
    }
    vertex->is_expanded = true;
    graph->system->context->rewrites += vertex->rewrites;
    graph->meter->progress.transitions += vertex->is_deadlock ? 0 : vertex->successor_count;
}

bool graph_raise_limit(StateGraph *graph)
{
    if (graph->partial.count == 0) {
        return false;
    }
    for (; graph->partial.count > 0; graph->partial.count--) {
        Vertex *vertex = graph->partial.items[graph->partial.count - 1];
        graph->meter->progress.transitions -= vertex->successor_count;
        vertex->successors = NULL;
        vertex->is_expanded = false;
    }
    for (size_t i = 0; i < graph->reached.count; i++) {
        Vertex *vertex = graph->reached.items[i];
        vertex->has_visit_table = false;
        memset(vertex->visits, 0, sizeof vertex->visits);
    }
    graph->expander.limit *= LIMIT_GROWTH;
    return true;
}

Truth graph_evaluate(StateGraph *graph, Vertex *vertex, size_t proposition)
{
    System *system = graph->system;
    uint32_t known = vertex->truths[proposition];
    if ((known & HAS_BEEN_USED) == 0) {
        if (known == 0) {
            known = system->functions->evaluate(system, vertex->state, proposition) + 1;
        }
        system->context->rewrites += known >> TRUTH_BITS;
        vertex->truths[proposition] = known | HAS_BEEN_USED;
        graph->uses[proposition].evaluations++;
        graph->uses[proposition].is_decided |= (known & TRUTH_MASK) != TRUTH_UNDECIDED + 1;
    }
    return (Truth)((known & TRUTH_MASK) - 1);
}
