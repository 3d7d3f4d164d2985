/* The order of `rewrite`: each step is taken at the first position, breadth first, where a
 * rule applies. */
#ifndef REWRITE_STRATEGY_TOP_DOWN_H
#define REWRITE_STRATEGY_TOP_DOWN_H

#include "rewrite/strategy/turns.h"

typedef struct TopDown TopDown;

/* Lives as long as the turns's arena. */
TopDown *top_down_new(Turns *turns);

/* The reduced term after one step on the reduced `*term`, which is a root, or TERM_NONE if no
 * rule applies. Collects. */
Term top_down_step(TopDown *search, const Term *term);

#endif
