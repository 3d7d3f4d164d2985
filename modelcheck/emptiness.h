/* Whether the product has a fair accepting cycle, decided while the product is being built. */
#ifndef MODELCHECK_EMPTINESS_H
#define MODELCHECK_EMPTINESS_H

#include "modelcheck/product.h"
#include "modelcheck/scouts.h"

/* Searches from `start`; no node may be open. If it finds a cycle, the open nodes hold it and a way
 * to it, and `start` is the first of them. It gives up, returning false, when the meter has counted
 * `most_transitions`. `scouts` may be NULL.
 *
 * `*first_cost` becomes the rewrites for each transition, as measured before any thread helps. */
bool emptiness_find_cycle(Product *product, ProductNode start, Scouts *scouts,
                          uint64_t most_transitions, uint64_t *first_cost);

#endif
