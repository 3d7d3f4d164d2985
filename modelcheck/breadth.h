/* Breadth-first exploration of a system, in search of states where proposition 0 holds. */
#ifndef MODELCHECK_BREADTH_H
#define MODELCHECK_BREADTH_H

#include "modelcheck/meter.h"
#include "modelcheck/search.h"
#include "modelcheck/system.h"

typedef struct Explorer Explorer;

/* Receives the number of a state right after the goal has been evaluated on it, by the system that
 * the explorer was given, and has held. Returns whether to go on. */
typedef bool (*FindVisitor)(void *data, size_t state);

/* States are numbered from 0, the initial one, and the count is the meter's. */
struct Explorer {
    /* Goes on from where it was stopped. Returns true if `visit` stopped it again. It is called
     * inside `term_system_explore`, and never again after a failure. */
    bool (*run)(Explorer *explorer, FindVisitor visit, void *data);

    State *(*state)(Explorer *explorer, size_t number);

    /* SIZE_MAX for a state that has not been found. */
    size_t (*number)(Explorer *explorer, State *state);

    /* The state from which one other than 0 was first reached. */
    size_t (*parent)(Explorer *explorer, size_t number);

    /* How many of the state's transitions have been followed; SIZE_MAX means all. */
    size_t (*followed)(Explorer *explorer, size_t number);
};

/* The explorer that uses this process. It lives in `arena`; so must the system and the meter. */
Explorer *breadth_new(Arena *arena, System *system, SearchArrow arrow, size_t max_depth,
                      Meter *meter);

#endif
