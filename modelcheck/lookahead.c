/* Sharing a breadth-first queue between threads. The crew's lock guards all but the contents of a
 * batch, which belong to its worker until it is finished. */
#include "modelcheck/lookahead.h"

#include <string.h>

enum {
    RING_SIZE = 128,
    LARGEST_BATCH = 256,   /* states */
    BATCH_EFFORT = 1024,   /* what a batch should cost */
    LEAD_BATCHES = 16,     /* so that the main thread seldom has to wait for the first */
    MOST_STEPS = 1 << 20,  /* a state may have infinitely many successors */
    SMALLEST_WORK = 4 * 64 /* effort in the queue that is worth waking a worker for */
};

static const double least_patience_seconds = 0.25;

typedef enum BatchStatus { BATCH_FREE, BATCH_RUNNING, BATCH_DONE, BATCH_FAILED } BatchStatus;

typedef struct Batch {
    Lookahead *lookahead;
    BatchStatus status;
    size_t first;
    size_t count;
    Recording recording;
} Batch;

struct Lookahead {
    Crew *crew;
    bool tests_goal;
    Queue queue;
    size_t unclaimed; /* the first state beyond every claim */
    size_t batch_size;
    size_t smallest_queue;
    size_t idle_workers;
    double longest_batch; /* in seconds */

    /* Batches in the order of the queue, from `oldest` up to `newest`, both modulo RING_SIZE. The
     * one before `oldest` may be being replayed. */
    Batch *ring;
    size_t oldest;
    size_t newest;
};

bool recording_add(Recording *recording, State *target)
{
    uint64_t rewrites = recording->context->rewrites;
    VECTOR_PUSH(recording->arena, &recording->steps,
                (Step){target, rewrites - recording->rewrites});
    recording->rewrites = rewrites;
    return recording->steps.count < recording->limit;
}

static bool record(void *recording, const Transition *transition)
{
    return recording_add(recording, transition->target);
}

static void test_goal(Worker *worker, const Recording *recording)
{
    System *system = worker->system;
    for (size_t i = 0; i < recording->steps.count; i++) {
        State *state = recording->steps.items[i].target;
        uint64_t before = worker->context->rewrites;
        if (state != NULL && state_note(state) == 0 &&
            system->functions->evaluate(system, state, 0) != TRUTH_TRUE && !worker->spoiled) {
            uint64_t rewrites = worker->context->rewrites - before;
            state_replace_note(state, 0, rewrites << NOTE_TAG_BITS | NOTE_MISSES_GOAL);
        }
    }
}

static bool fill(Worker *worker, Batch *batch, State *const *states)
{
    System *system = worker->system;
    Recording *recording = &batch->recording;
    if (recording->arena == NULL) {
        *recording = (Recording){.arena = arena_new(worker->context), .limit = MOST_STEPS};
    }
    recording->arena->context = worker->context; /* the arena goes with the batch */
    recording->steps.count = 0;
    recording->context = worker->context;
    recording->rewrites = worker->context->rewrites;
    for (size_t i = 0; i < batch->count; i++) {
        if (!system->functions->successors(system, states[i], record, recording) ||
            !recording_add(recording, NULL) || !worker_may_continue(worker)) {
            return false;
        }
    }
    if (batch->lookahead->tests_goal) {
        test_goal(worker, recording);
    }
    return !worker->spoiled;
}

static void finish(Batch *batch, BatchStatus status, double seconds)
{
    Lookahead *lookahead = batch->lookahead;
    pthread_mutex_lock(&lookahead->crew->lock);
    batch->status = status;
    if (seconds > lookahead->longest_batch) {
        lookahead->longest_batch = seconds;
    }
    pthread_cond_signal(&lookahead->crew->done);
    pthread_mutex_unlock(&lookahead->crew->lock);
}

static void abandon(void *batch)
{
    finish(batch, BATCH_FAILED, 0);
}

/* Where the next batch would start, or SIZE_MAX if there is no room or too little work for one. */
static size_t next_claim(const Lookahead *lookahead)
{
    const Queue *queue = &lookahead->queue;
    size_t waiting = queue->end > queue->next ? queue->end - queue->next : 0;
    size_t lead = LEAD_BATCHES * lookahead->batch_size;
    size_t fair_share = waiting / (lookahead->crew->size + 1);
    size_t first = queue->next + (lead < fair_share ? lead : fair_share);
    first = first > lookahead->unclaimed ? first : lookahead->unclaimed;
    bool has_room = lookahead->newest - lookahead->oldest < RING_SIZE - 1 &&
                    lookahead->ring[lookahead->newest % RING_SIZE].status != BATCH_RUNNING;
    return has_room && waiting >= lookahead->smallest_queue && first < queue->end ? first
                                                                                  : SIZE_MAX;
}

/* Waits for a batch and copies its states. NULL if the crew is stopping. */
static Batch *claim(Lookahead *lookahead, State **states)
{
    Crew *crew = lookahead->crew;
    Batch *batch = NULL;
    pthread_mutex_lock(&crew->lock);
    lookahead->idle_workers++;
    while (!crew->stopping && next_claim(lookahead) == SIZE_MAX) {
        pthread_cond_wait(&crew->work, &crew->lock);
    }
    lookahead->idle_workers--;
    if (!crew->stopping) {
        size_t first = next_claim(lookahead);
        size_t left = lookahead->queue.end - first;
        batch = &lookahead->ring[lookahead->newest++ % RING_SIZE];
        batch->lookahead = lookahead;
        batch->status = BATCH_RUNNING;
        batch->first = first;
        batch->count = left < lookahead->batch_size ? left : lookahead->batch_size;
        lookahead->unclaimed = first + batch->count;
        memcpy(states, lookahead->queue.states + first, batch->count * sizeof(State *));
    }
    pthread_mutex_unlock(&crew->lock);
    return batch;
}

static void work_ahead(Worker *worker, void *data)
{
    State *states[LARGEST_BATCH];
    Batch *batch = NULL;
    while (!worker->spoiled && (batch = claim(data, states)) != NULL) {
        double start = context_clock();
        Cleanup cleanup;
        context_push_cleanup(worker->context, &cleanup, abandon, batch);
        bool filled = fill(worker, batch, states);
        context_pop_cleanup(worker->context);
        finish(batch, filled ? BATCH_DONE : BATCH_FAILED, context_clock() - start);
    }
}

/* A worker may be caught in a computation that never ends and that the search would not have
 * needed, so the main thread's patience has a limit. */
static Portion take_batch(Lookahead *lookahead)
{
    Batch *batch = &lookahead->ring[lookahead->oldest++ % RING_SIZE];
    if (batch->status == BATCH_RUNNING) {
        double end = context_clock() + least_patience_seconds + 2 * lookahead->longest_batch;
        while (batch->status == BATCH_RUNNING && context_clock() < end) {
            crew_wait(lookahead->crew, &lookahead->crew->done, end - context_clock());
        }
    }
    if (batch->status != BATCH_DONE) {
        return (Portion){.count = batch->count};
    }
    return (Portion){batch->count, batch->recording.steps.items, batch->recording.steps.count};
}

static Portion take_own(Lookahead *lookahead)
{
    const Queue *queue = &lookahead->queue;
    size_t end = queue->end;
    if (lookahead->oldest < lookahead->newest) {
        end = lookahead->ring[lookahead->oldest % RING_SIZE].first;
    }
    size_t count = end - queue->next;
    count = count < lookahead->batch_size ? count : lookahead->batch_size;
    if (lookahead->unclaimed < queue->next + count) {
        lookahead->unclaimed = queue->next + count;
    }
    return (Portion){.count = count};
}

static void choose_sizes(Lookahead *lookahead, uint64_t effort)
{
    const Queue *queue = &lookahead->queue;
    size_t state_effort = effort / (queue->next + 1) + 1;
    size_t size = BATCH_EFFORT / state_effort;
    size_t share = (queue->end - queue->next) / (4 * (lookahead->crew->size + 1));
    size = size < share ? size : share;
    lookahead->batch_size = size < 1 ? 1 : size < LARGEST_BATCH ? size : LARGEST_BATCH;
    lookahead->smallest_queue = 2 + SMALLEST_WORK / state_effort;
}

Portion lookahead_next(Lookahead *lookahead, Queue queue, uint64_t effort)
{
    Crew *crew = lookahead->crew;
    crew_relieve_memory(crew);
    if (crew->started == 0) {
        lookahead->oldest = lookahead->newest;
        lookahead->queue.end = lookahead->unclaimed = 0;
        if (effort >= crew->next_start && queue.end - queue.next > 1) {
            if (lookahead->ring == NULL) {
                lookahead->ring = ARENA_ARRAY(crew->arena, Batch, RING_SIZE);
            }
            crew_consider(crew, effort);
        }
        return (Portion){.count = 1};
    }
    pthread_mutex_lock(&crew->lock);
    lookahead->queue = queue;
    choose_sizes(lookahead, effort);
    bool is_claimed = lookahead->oldest < lookahead->newest &&
                      lookahead->ring[lookahead->oldest % RING_SIZE].first == queue.next;
    Portion portion = is_claimed ? take_batch(lookahead) : take_own(lookahead);
    bool wake = lookahead->idle_workers > 0 && next_claim(lookahead) != SIZE_MAX;
    pthread_mutex_unlock(&crew->lock);
    if (wake) {
        pthread_cond_broadcast(&crew->work);
    }
    return portion;
}

void lookahead_hide_queue(Lookahead *lookahead)
{
    pthread_mutex_lock(&lookahead->crew->lock);
    lookahead->queue.end = 0;
    pthread_mutex_unlock(&lookahead->crew->lock);
}

void lookahead_stop(Lookahead *lookahead)
{
    crew_stop(lookahead->crew);
}

static void free_batches(void *data)
{
    Lookahead *lookahead = data;
    for (size_t i = 0; lookahead->ring != NULL && i < RING_SIZE; i++) {
        Arena *arena = lookahead->ring[i].recording.arena;
        if (arena != NULL) {
            arena->context = lookahead->crew->arena->context;
            arena_free(arena);
        }
    }
}

Lookahead *lookahead_new(Arena *arena, System *system, size_t threads, bool tests_goal)
{
    Lookahead *lookahead = ARENA_NEW(arena, Lookahead);
    arena_on_free(arena, free_batches, lookahead);
    lookahead->crew = crew_new(arena, system, threads, work_ahead, lookahead);
    lookahead->tests_goal = tests_goal;
    return lookahead;
}
