/* Workers that expand the states in a breadth-first queue before their turn.
 *
 * The main thread goes through the queue in order, and numbers the new states. Workers claim
 * batches some way ahead of it, and record the successors. The main thread replays the batches
 * that it comes to, and expands the states in between itself. */
#ifndef MODELCHECK_LOOKAHEAD_H
#define MODELCHECK_LOOKAHEAD_H

#include "modelcheck/crew.h"

/* A recorded transition, or with a NULL target the end of one state's transitions. */
typedef struct Step {
    State *target;
    uint64_t rewrites; /* since the step before */
} Step;

/* Records a system's transitions until there are `limit` steps. */
typedef struct Recording {
    Arena *arena;
    VECTOR(Step) steps;
    size_t limit;
    const Context *context;
    uint64_t rewrites; /* the context's, at the last step */
} Recording;

/* Returns false if the limit is reached. */
bool recording_add(Recording *recording, State *target);

/* The note of a state in a search is 0, or a number above one of these tags. */
enum {
    NOTE_NUMBERED = 1,    /* the state's number */
    NOTE_MISSES_GOAL = 2, /* the rewrites that a worker needed to find that out */
    NOTE_TAG_BITS = 2
};

typedef struct Lookahead Lookahead;

/* With `tests_goal`, workers also try the goal on the new states that they see. */
Lookahead *lookahead_new(Arena *arena, System *system, size_t threads, bool tests_goal);

typedef struct Queue {
    State *const *states;
    size_t next; /* the first that the main thread has not expanded */
    size_t end;  /* of those that may be expanded */
} Queue;

/* What the main thread is to do with the next `count` states: replay `steps`, which are valid
 * until the next call, or, if that is NULL, expand them. */
typedef struct Portion {
    size_t count;
    const Step *steps;
    size_t step_count;
} Portion;

/* Shows the workers the queue, which is not empty. `effort` is the meter's. */
Portion lookahead_next(Lookahead *lookahead, Queue queue, uint64_t effort);

/* Call this before the array of states moves. */
void lookahead_hide_queue(Lookahead *lookahead);

/* Ends the workers and forgets their work. It never fails. */
void lookahead_stop(Lookahead *lookahead);

#endif
