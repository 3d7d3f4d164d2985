/* The state graph of a model check: the successors and propositions of each state, computed when
 * they are first needed and then kept. A state's note points to its vertex.
 *
 * A worker may make a whole vertex ahead of time. From then on only the main thread touches it,
 * and counts the worker's rewrites as it uses the results, so the count is that of one thread. */
#ifndef MODELCHECK_GRAPH_H
#define MODELCHECK_GRAPH_H

#include "modelcheck/meter.h"
#include "modelcheck/system.h"

/* A state's note is the address of its vertex, or NULL, plus these bits. */
enum {
    NOTE_CLAIMED = 1,  /* some thread means to find its successors */
    NOTE_EXPANDED = 2, /* the main thread has done so itself */
    NOTE_BITS = 3
};

/* A mark that the search has put on the pair of this vertex and an automaton state. */
typedef struct Visit {
    uint32_t key; /* the automaton state plus one; 0 in an empty slot */
    uint32_t mark;
} Visit;

/* A rewrite in a condition can give a state infinitely many successors, and a counterexample may
 * need only the first. So at first only this many are computed, unless fairness needs them all. */
enum { GRAPH_FIRST_LIMIT = 1 << 14 };

enum { INLINE_VISITS = 2, TRUTH_BITS = 2, TRUTH_MASK = 3 };

typedef struct Vertex {
    State *state;
    _Atomic(struct Vertex *) ahead; /* a worker's, made after the main thread had made this one */
    State **successors; /* without repetitions; as many actions follow, if the system has any */
    uint32_t successor_count;
    uint32_t rewrites : 27; /* a worker's, for the successors */
    uint32_t is_reached : 1;
    uint32_t is_expanded : 1;
    uint32_t is_deadlock : 1; /* so it is its own successor */
    uint32_t has_visit_table : 1;
    union {
        Visit visits[INLINE_VISITS];
        struct {
            Visit *slots;
            uint32_t mask;
            uint32_t count;
        } table;
    };
    /* By proposition: 0, or a Truth plus one, below the rewrites that a worker spent on it. */
    uint32_t truths[];
} Vertex;

/* What one thread needs to fill in vertices. */
typedef struct Expander {
    System *system;
    Arena *results;
    char *next; /* room in a block that goes with `results` */
    char *end;
    size_t block_size;
    Arena *scratch;
    VECTOR(Transition) transitions;
    VECTOR(uint32_t) slots;
    size_t limit; /* on the transitions of one state */
} Expander;

/* NULL if the state has none yet. */
static inline Vertex *state_vertex(State *state)
{
    return (Vertex *)(state_note(state) & ~(uintptr_t)NOTE_BITS);
}

/* Returns false if the state has been claimed before. */
static inline bool state_claim(State *state)
{
    return (state_note(state) & NOTE_CLAIMED) == 0 &&
           (atomic_fetch_or(&state->note, NOTE_CLAIMED) & NOTE_CLAIMED) == 0;
}

/* For workers: a vertex, not yet in its state's note, with its successors and the propositions
 * that are `wanted`. NULL if it is too large for a worker. */
Vertex *expander_make_vertex(Expander *expander, State *state, const atomic_bool *wanted);

/* Hands such a vertex, whose state the worker has claimed, to the main thread. */
void vertex_publish(Vertex *vertex);

typedef struct PropositionUse {
    uint64_t evaluations;
    bool is_decided; /* in some state */
} PropositionUse;

typedef struct StateGraph {
    Arena *arena;
    System *system;
    Meter *meter;
    Expander expander;
    VECTOR(Vertex *) reached; /* by the main thread, in order */
    VECTOR(Vertex *) partial; /* whose successors were cut off at the limit */
    PropositionUse *uses;
} StateGraph;

StateGraph *graph_new(Arena *arena, System *system, Meter *meter);

/* If any successors were cut off: forgets them and all marks, raises the limit, and returns true.
 */
bool graph_raise_limit(StateGraph *graph);

Vertex *graph_reach(StateGraph *graph, State *state);
void graph_expand_slowly(StateGraph *graph, Vertex *vertex);
Truth graph_evaluate(StateGraph *graph, Vertex *vertex, size_t proposition);

static inline Vertex *graph_vertex(StateGraph *graph, State *state)
{
    Vertex *vertex = state_vertex(state);
    return vertex != NULL && vertex->is_reached ? vertex : graph_reach(graph, state);
}

/* Call this before looking at the successors. */
static inline void graph_expand(StateGraph *graph, Vertex *vertex)
{
    if (!vertex->is_expanded) {
        graph_expand_slowly(graph, vertex);
    }
}

static inline Action graph_action(const StateGraph *graph, const Vertex *vertex, size_t successor)
{
    return graph->system->has_actions
               ? (Action)vertex->successors[vertex->successor_count + successor]
               : ACTION_NONE;
}

#endif
