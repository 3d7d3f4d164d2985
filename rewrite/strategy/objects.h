/* Object-message fairness: what `frewrite` and `erewrite` do at an operator marked `config`.
 *
 * The first argument of an `object` is its name, and that of a `msg` is its addressee. A rule
 * whose left side is one object and one message addressed to it is a delivery rule. */
#ifndef REWRITE_STRATEGY_OBJECTS_H
#define REWRITE_STRATEGY_OBJECTS_H

#include "rewrite/strategy/turns.h"

static inline bool objects_is_configuration(const Signature *signature, Term term)
{
    const unsigned wanted = OPERATOR_CONFIG | OPERATOR_ASSOC | OPERATOR_COMM;
    return (term_symbol(signature, term)->flags & wanted) == wanted;
}

/* One round: each message that is there now is offered to its object, in the order of the
 * names, and then one of the other rules is applied. The round counts as one step. Returns
 * TERM_NONE if no rule applied. Collects. */
Term objects_round(Turns *turns, Term configuration, bool eager);

#endif
