/* The worker threads of one exploration.
 *
 * Workers only work ahead. The main thread decides everything that shows, and does itself
 * whatever they have not done. So a worker may be cancelled at any moment, and one that fails or
 * would report a diagnostic just leaves: if the main thread gets there, it meets the same. */
#ifndef MODELCHECK_CREW_H
#define MODELCHECK_CREW_H

#include "modelcheck/system.h"

#include <pthread.h>

/* An exploration has no threads before it has made this effort (meter.h). */
enum { CREW_FIRST_EFFORT = 16384 };

typedef struct Crew Crew;

typedef struct Worker {
    Crew *crew;
    Context *context; /* NULL, under the lock, once the worker has left */
    System *system;
    Arena *arena;   /* freed when the worker leaves */
    Arena *results; /* freed with the crew */
    bool spoiled;   /* by a diagnostic: the work in hand must be dropped */
    bool ready;
    pthread_t thread;
} Worker;

/* Works until `stopping` is set or the worker is spoiled. It must not fail while it has the lock.
 */
typedef void (*CrewJob)(Worker *worker, void *data);

struct Crew {
    pthread_mutex_t lock; /* also for the job's own data */
    pthread_cond_t work;  /* workers wait for this */
    pthread_cond_t done;  /* the main thread waits for this */
    atomic_bool stopping;
    size_t size;    /* the number of workers wanted */
    size_t started; /* 0 while the crew is stopped */

    Arena *arena;
    System *system;
    CrewJob job;
    void *data;
    Worker *workers;
    size_t threads;
    uint64_t next_start;
};

/* No thread is started yet. `threads` counts the main one, and 0 means one for each core. The crew
 * is stopped, at the latest, when `arena` is freed. */
Crew *crew_new(Arena *arena, System *system, size_t threads, CrewJob job, void *data);

/* Starts the workers if the exploration has made enough `effort` to pay for them. */
void crew_consider(Crew *crew, uint64_t effort);

/* Stops the workers if memory is nearly used up, so that work ahead is not what exhausts it. */
void crew_relieve_memory(Crew *crew);

/* Ends all workers. They start again once the effort has doubled. It never fails. */
void crew_stop(Crew *crew);

/* Waits on one of the crew's conditions for at most `seconds`. The lock must be held. */
void crew_wait(Crew *crew, pthread_cond_t *condition, double seconds);

static inline bool worker_may_continue(const Worker *worker)
{
    return !worker->spoiled && !atomic_load_explicit(&worker->crew->stopping, memory_order_relaxed);
}

#endif
