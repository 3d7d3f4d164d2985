/* The order of `rewrite`: each step is taken at the first position, breadth first, where a
 * rule applies. */
#ifndef REWRITE_STRATEGY_TOP_DOWN_H
#define REWRITE_STRATEGY_TOP_DOWN_H

#include "rewrite/strategy/turns.h"

typedef struct TopDown TopDown;

/* `term` must be reduced. Lives as long as the arena of `turns`. */
TopDown *top_down_new(Turns *turns, Term term);

/* Takes one step, and reduces the result. Returns false if no rule applies. Collects. */
bool top_down_step(TopDown *search);

/* Does not collect. */
Term top_down_term(TopDown *search);

#endif
