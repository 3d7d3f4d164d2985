/* Matching a list or a bag against a subject with another symbol on top. One argument takes the
 * subject, and all the others must match the identity. */
#include "rewrite/match/matcher.h"

/* Returns false if the argument at `survivor` cannot be the one that takes the subject. */
static bool offer(Matcher *matcher, const PatternNode *node, size_t survivor)
{
    const Symbol *symbol = node->symbol;
    const PatternNodes *arguments = &node->arguments;
    Term subject = subject_of(matcher, node);
    bool is_identity = term_is_identity(matcher->context, symbol, subject);
    if (is_identity
            ? survivor > 0
            : arguments->items[survivor]->multiplicity > 1 ||
                  (survivor > 0 && (symbol->flags & OPERATOR_LEFT_ID) == 0) ||
                  (survivor + 1 < arguments->count && (symbol->flags & OPERATOR_RIGHT_ID) == 0)) {
        return false;
    }
    bool extend = state_of(matcher, node)->extend && !is_identity;
    for (size_t i = 0; i < arguments->count; i++) {
        if (i != survivor && arguments->items[i]->width.least > 0) {
            return false;
        }
        node_offer(matcher, arguments->items[i], i == survivor ? subject : symbol->identity,
                   extend && i == survivor);
    }
    return true;
}

bool collapse_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    uint32_t *survivor = &state_of(matcher, node)->choice;
    for (*survivor = resume ? *survivor : 0; *survivor < node->arguments.count; ++*survivor) {
        if ((resume || offer(matcher, node, *survivor)) &&
            nodes_solve(matcher, &node->arguments, resume)) {
            return true;
        }
        resume = false;
    }
    return false;
}
