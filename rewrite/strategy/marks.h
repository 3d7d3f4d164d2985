/* What is remembered in the nodes themselves about where rules have failed.
 *
 * Terms share their unchanged parts, so with these marks a step looks only at what is new. A
 * term is stuck if no rule applies at its top, and quiet if none applies anywhere in it.
 *
 * A node has one spare flag, NODE_QUIET, and it means stuck. Quiet is that together with
 * NODE_ARGUMENTS_REDUCED, which is a hint that may be dropped and restored at will. Only
 * reduced nodes on the heap are marked: other nodes may be shared by threads. */
#ifndef REWRITE_STRATEGY_MARKS_H
#define REWRITE_STRATEGY_MARKS_H

#include "core/literal.h"
#include "rewrite/strategy/turns.h"

enum { MARK_STUCK = NODE_REDUCED | NODE_QUIET, MARK_QUIET = MARK_STUCK | NODE_ARGUMENTS_REDUCED };

static inline bool marks_are_on(Term term)
{
    return !term_is_small(term) && (term_node(term)->flags & MARK_STUCK) == MARK_STUCK;
}

/* False means not known, in both. */
static inline bool marks_say_stuck(const Turns *turns, Term term)
{
    return marks_are_on(term) || !turns_has_rules(turns, term);
}

static inline bool marks_say_quiet(const Turns *turns, Term term)
{
    if (term_is_integer(term)) {
        return !turns->rewrites_integers;
    }
    const Node *node = term_node(term);
    return (node->flags & MARK_QUIET) == MARK_QUIET || turns->is_idle[node->symbol];
}

void marks_set_quiet(const Turns *turns, Term term);

/* Records that the term is stuck. Looks into its new parts, without trying any rule, and returns
 * whether that shows it to be quiet. */
bool marks_set_stuck(const Turns *turns, Term term);

#endif
