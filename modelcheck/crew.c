/* Starting and stopping worker threads. */
#include "modelcheck/crew.h"

#include "core/memory.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A worker runs on its context's stack, so its thread needs little of its own. */
enum { MOST_THREADS = 64, THREAD_STACK_SIZE = 1 << 20 };

/* There is at most one worker for so many bytes below the memory limit. */
enum { MEMORY_FOR_WORKER = 128 << 20 };

/* The cores that this process may use, within its container's quota. */
static size_t count_cores(void)
{
    cpu_set_t allowed;
    size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
    char line[64];
    if (file != NULL && fgets(line, sizeof line, file) != NULL) {
        char *rest = NULL;
        size_t quota = strtoul(line, &rest, 10);
        size_t period = strtoul(rest, NULL, 10);
        if (quota > 0 && period > 0 && quota < cores * period) {
            cores = (quota + period - 1) / period;
        }
    }
    if (file != NULL) {
        fclose(file);
    }
    return cores;
}

static void spoil(void *worker, const Diagnostic *diagnostic)
{
    (void)diagnostic;
    ((Worker *)worker)->spoiled = true;
}

static void work(Context *context, void *data)
{
    Worker *worker = data;
    Crew *crew = worker->crew;
    worker->arena = scratch_open(context);
    worker->system = crew->system->functions->fork(crew->system, worker->arena);
    pthread_mutex_lock(&crew->lock);
    worker->ready = true;
    pthread_cond_broadcast(&crew->done);
    pthread_mutex_unlock(&crew->lock);
    crew->job(worker, crew->data);
    scratch_close(worker->arena);
}

/* A worker that has failed may hold much memory, so it gives that back at once. */
static void *run_thread(void *data)
{
    Worker *worker = data;
    Context *context = worker->context;
    context_try(context, work, worker);
    pthread_mutex_lock(&worker->crew->lock);
    worker->ready = true;
    worker->context = NULL;
    pthread_cond_broadcast(&worker->crew->done);
    pthread_mutex_unlock(&worker->crew->lock);
    context_free(context);
    return NULL;
}

/* Signals are left to the threads of the program that we are part of. */
static bool create_thread(Worker *worker)
{
    sigset_t all;
    sigset_t before;
    pthread_attr_t attributes;
    sigfillset(&all);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool created = pthread_create(&worker->thread, &attributes, run_thread, worker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return created;
}

/* The arena of results is lent to the worker, which it outlives. */
static bool start_worker(Crew *crew, Worker *worker)
{
    Arena *results = worker->results != NULL ? worker->results : arena_new(crew->arena->context);
    Context *context = context_new_worker(crew->arena->context, crew->size);
    *worker = (Worker){.crew = crew, .context = context, .results = results};
    if (context == NULL) {
        return false;
    }
    context->diagnostic_handler = spoil;
    context->diagnostic_data = worker;
    results->context = context;
    if (!create_thread(worker)) {
        context_free(context);
        return false;
    }
    pthread_mutex_lock(&crew->lock);
    while (!worker->ready) {
        pthread_cond_wait(&crew->done, &crew->lock);
    }
    pthread_mutex_unlock(&crew->lock);
    return true;
}

static void stop(void *crew)
{
    crew_stop(crew);
}

static size_t memory_left(const Crew *crew)
{
    size_t limit = memory_limit(crew->arena->context);
    size_t in_use = memory_in_use(crew->arena->context);
    return in_use < limit ? limit - in_use : 0;
}

void crew_relieve_memory(Crew *crew)
{
    if (crew->started > 0 && memory_left(crew) < memory_limit(crew->arena->context) / 8) {
        crew_stop(crew);
    }
}

void crew_consider(Crew *crew, uint64_t effort)
{
    if (effort < crew->next_start || crew->started > 0) {
        return;
    }
    crew->next_start = UINT64_MAX;
    if (crew->workers == NULL) {
        size_t threads = crew->threads > 0 ? crew->threads : count_cores();
        size_t most = 1 + memory_left(crew) / MEMORY_FOR_WORKER;
        most = most < MOST_THREADS ? most : MOST_THREADS;
        crew->size = (threads < most ? threads : most) - 1;
        crew->workers = ARENA_ARRAY(crew->arena, Worker, crew->size);
    }
    if (crew->size == 0 || !crew->system->functions->share(crew->system, stop, crew)) {
        return;
    }
    crew->next_start = 2 * effort;
    crew->stopping = false;
    while (crew->started < crew->size && start_worker(crew, &crew->workers[crew->started])) {
        crew->started++;
    }
}

void crew_stop(Crew *crew)
{
    if (crew->started == 0) {
        return;
    }
    pthread_mutex_lock(&crew->lock);
    crew->stopping = true;
    pthread_cond_broadcast(&crew->work);
    for (size_t i = 0; i < crew->started; i++) {
        if (crew->workers[i].context != NULL) {
            context_cancel(crew->workers[i].context);
        }
    }
    pthread_mutex_unlock(&crew->lock);
    for (size_t i = 0; i < crew->started; i++) {
        pthread_join(crew->workers[i].thread, NULL);
    }
    crew->started = 0;
}

void crew_wait(Crew *crew, pthread_cond_t *condition, double seconds)
{
    double end = context_clock() + seconds;
    struct timespec until = {.tv_sec = (time_t)end};
    until.tv_nsec = (long)((end - (double)until.tv_sec) * 1e9);
    pthread_cond_timedwait(condition, &crew->lock, &until);
}

static void free_crew(void *data)
{
    Crew *crew = data;
    crew_stop(crew);
    for (size_t i = 0; crew->workers != NULL && i < crew->size; i++) {
        Arena *results = crew->workers[i].results;
        if (results != NULL) {
            results->context = crew->arena->context;
            arena_free(results);
        }
    }
    pthread_cond_destroy(&crew->work);
    pthread_cond_destroy(&crew->done);
    pthread_mutex_destroy(&crew->lock);
}

Crew *crew_new(Arena *arena, System *system, size_t threads, CrewJob job, void *data)
{
    Crew *crew = ARENA_NEW(arena, Crew);
    arena_on_free(arena, free_crew, crew);
    crew->arena = arena;
    crew->system = system;
    crew->job = job;
    crew->data = data;
    crew->threads = threads;
    crew->next_start = CREW_FIRST_EFFORT;
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->work, &attributes);
    pthread_cond_init(&crew->done, &attributes);
    pthread_condattr_destroy(&attributes);
    return crew;
}
