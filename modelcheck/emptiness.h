/* Whether the product has a fair accepting cycle, decided while the product is being built. */
#ifndef MODELCHECK_EMPTINESS_H
#define MODELCHECK_EMPTINESS_H

#include "modelcheck/product.h"
#include "modelcheck/scouts.h"

/* Searches from `start`; no node may be open. If it finds a cycle, the open nodes hold it and a way
 * to it, and `start` is the first of them. It gives up, returning false, when the budget is spent.
 * `scouts` may be NULL. */
bool emptiness_find_cycle(Product *product, ProductNode start, Scouts *scouts, Budget budget);

#endif
