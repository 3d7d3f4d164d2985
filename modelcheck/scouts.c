/* Each scout goes depth first on a stack of its own, and gives states to any that has run out. */
#include "modelcheck/scouts.h"

#include "modelcheck/crew.h"

enum {
    POOL_SIZE = 4 * SCOUTS_OFFER_SIZE,
    LEAD_FACTOR = 3,
    LEAST_LEAD = 256,
    VERTICES_BETWEEN_CHECKS = 16
};

static const double rest_seconds = 0.001;

struct Scouts {
    StateGraph *graph;
    Crew *crew;
    atomic_bool *wanted; /* by proposition: whether the search asks for it often */
    atomic_size_t made;  /* vertices */
    atomic_size_t allowed;
    atomic_size_t waiting; /* scouts */

    /* Under the crew's lock. */
    State *pool[POOL_SIZE];
    size_t pool_count;
};

typedef struct Scout {
    Scouts *scouts;
    Worker *worker;
    Expander expander;
    VECTOR(State *) stack;
    size_t bottom; /* the states below have been given away */
} Scout;

/* What does not fit is left to the main thread. */
void scouts_offer(Scouts *scouts, State *const *states, size_t count)
{
    pthread_mutex_lock(&scouts->crew->lock);
    for (size_t i = 0; i < count && scouts->pool_count < POOL_SIZE; i++) {
        scouts->pool[scouts->pool_count++] = states[i];
    }
    scouts->waiting = 0;
    pthread_mutex_unlock(&scouts->crew->lock);
    pthread_cond_broadcast(&scouts->crew->work);
}

static void refill(Scout *scout)
{
    Scouts *scouts = scout->scouts;
    Crew *crew = scouts->crew;
    scout->bottom = scout->stack.count = 0;
    VECTOR_RESERVE(scout->worker->arena, &scout->stack, POOL_SIZE);
    pthread_mutex_lock(&crew->lock);
    while (scouts->pool_count == 0 && !crew->stopping) {
        scouts->waiting++;
        pthread_cond_wait(&crew->work, &crew->lock);
    }
    for (size_t share = (scouts->pool_count + crew->size - 1) / crew->size; share > 0; share--) {
        scout->stack.items[scout->stack.count++] = scouts->pool[--scouts->pool_count];
    }
    pthread_mutex_unlock(&crew->lock);
}

static void keep_in_step(Scout *scout)
{
    Scouts *scouts = scout->scouts;
    size_t spare = (scout->stack.count - scout->bottom) / 2;
    if (scouts->waiting > 0 && spare > 0) {
        size_t count = spare < SCOUTS_OFFER_SIZE ? spare : SCOUTS_OFFER_SIZE;
        scouts_offer(scouts, scout->stack.items + scout->bottom, count);
        scout->bottom += count;
    }
    scouts->made += VERTICES_BETWEEN_CHECKS;
    while (scouts->made > scouts->allowed && worker_may_continue(scout->worker)) {
        pthread_mutex_lock(&scouts->crew->lock);
        crew_wait(scouts->crew, &scouts->crew->work, rest_seconds);
        pthread_mutex_unlock(&scouts->crew->lock);
    }
}

/* The successors are queued first: once it is published, the vertex is the main thread's. */
static void explore(Scout *scout, State *state)
{
    Vertex *vertex = expander_make_vertex(&scout->expander, state, scout->scouts->wanted);
    if (vertex == NULL || scout->worker->spoiled) {
        return;
    }
    for (size_t i = 0; i < vertex->successor_count; i++) {
        State *successor = vertex->successors[i];
        if (state_claim(successor)) {
            VECTOR_PUSH(scout->worker->arena, &scout->stack, successor);
        }
    }
    vertex_publish(vertex);
}

static void scout_ahead(Worker *worker, void *data)
{
    Scout scout = {.scouts = data,
                   .worker = worker,
                   .expander = {.system = worker->system,
                                .results = worker->results,
                                .scratch = worker->arena,
                                .limit = GRAPH_FIRST_LIMIT}};
    for (size_t made = 0; worker_may_continue(worker);) {
        if (scout.stack.count == scout.bottom) {
            refill(&scout);
            continue;
        }
        State *state = scout.stack.items[--scout.stack.count];
        if ((state_note(state) & NOTE_EXPANDED) == 0) {
            explore(&scout, state);
            if (++made % VERTICES_BETWEEN_CHECKS == 0) {
                keep_in_step(&scout);
            }
        }
    }
}

Scouts *scouts_new(Arena *arena, StateGraph *graph)
{
    Scouts *scouts = ARENA_NEW(arena, Scouts);
    scouts->graph = graph;
    scouts->wanted = ARENA_ARRAY(arena, atomic_bool, graph->system->proposition_count);
    scouts->crew =
        crew_new(arena, graph->system, graph->meter->options.threads, scout_ahead, scouts);
    return scouts;
}

bool scouts_update(Scouts *scouts)
{
    const StateGraph *graph = scouts->graph;
    crew_consider(scouts->crew, meter_effort(graph->meter));
    crew_relieve_memory(scouts->crew);
    if (scouts->crew->started == 0) {
        return false;
    }
    for (size_t i = 0; i < graph->system->proposition_count; i++) {
        bool wanted = 2 * graph->uses[i].evaluations > graph->reached.count;
        if (scouts->wanted[i] != wanted) {
            scouts->wanted[i] = wanted;
        }
    }
    scouts->allowed = LEAD_FACTOR * graph->reached.count + LEAST_LEAD;
    return scouts->waiting > 0;
}

void scouts_stop(Scouts *scouts)
{
    crew_stop(scouts->crew);
}
