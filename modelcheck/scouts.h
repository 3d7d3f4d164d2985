/* Workers that fill in the state graph ahead of a depth-first search.
 *
 * Such a search cannot tell where it will go next, so the scouts spread out on their own from
 * states that it has seen and not yet entered. They keep within a multiple of what it has used. */
#ifndef MODELCHECK_SCOUTS_H
#define MODELCHECK_SCOUTS_H

#include "modelcheck/graph.h"

enum { SCOUTS_OFFER_SIZE = 64 };

typedef struct Scouts Scouts;

Scouts *scouts_new(Arena *arena, StateGraph *graph);

/* Call this at each tick of the meter. Returns whether a scout is waiting for states. */
bool scouts_update(Scouts *scouts);

/* Hands over at most SCOUTS_OFFER_SIZE states, which the caller has claimed. */
void scouts_offer(Scouts *scouts, State *const *states, size_t count);

/* It never fails. */
void scouts_stop(Scouts *scouts);

#endif
