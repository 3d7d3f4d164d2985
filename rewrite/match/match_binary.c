/* Matching under a binary operator that is commutative, idempotent or has an identity, but is
 * not associative. There are at most five ways to give its two arguments their subjects. */
#include "rewrite/match/matcher.h"

typedef enum Way { WAY_STRAIGHT, WAY_SWAPPED, WAY_LEFT_ID, WAY_RIGHT_ID, WAY_IDEM, WAY_COUNT } Way;

static bool offer_pair(Matcher *matcher, const PatternNode *node, Term left, Term right, Way way)
{
    bool extend = state_of(matcher, node)->extend;
    if (extend) {
        matcher->extended = NULL;
    }
    node_offer(matcher, node->arguments.items[0], left, extend && way >= WAY_RIGHT_ID);
    node_offer(matcher, node->arguments.items[1], right, extend && way == WAY_LEFT_ID);
    return true;
}

/* Returns false if the axioms do not allow this way, or if an earlier one was the same. */
static bool offer(Matcher *matcher, const PatternNode *node, Way way)
{
    const Symbol *symbol = node->symbol;
    Term subject = subject_of(matcher, node);
    if (way <= WAY_SWAPPED) {
        if (!term_has_symbol(subject, symbol)) {
            return false;
        }
        Term left = term_node(subject)->words[0];
        Term right = term_node(subject)->words[1];
        return way == WAY_STRAIGHT ? offer_pair(matcher, node, left, right, way)
                                   : (symbol->flags & OPERATOR_COMM) != 0 &&
                                         !term_equal(matcher->context, left, right) &&
                                         offer_pair(matcher, node, right, left, way);
    }
    if (node->stable) {
        return false;
    }
    bool is_identity = term_is_identity(matcher->context, symbol, subject);
    bool has_left_id = (symbol->flags & OPERATOR_LEFT_ID) != 0;
    if (way == WAY_LEFT_ID) {
        return has_left_id && offer_pair(matcher, node, symbol->identity, subject, way);
    }
    if (way == WAY_RIGHT_ID) {
        return (symbol->flags & OPERATOR_RIGHT_ID) != 0 && !(has_left_id && is_identity) &&
               offer_pair(matcher, node, subject, symbol->identity, way);
    }
    return (symbol->flags & OPERATOR_IDEM) != 0 && !is_identity &&
           offer_pair(matcher, node, subject, subject, way);
}

/* Under idempotence with extension, the first argument picks the part that both must match. */
static bool solve_same_part(Matcher *matcher, const PatternNode *node, bool resume)
{
    const PatternNode *first = node->arguments.items[0];
    const PatternNode *second = node->arguments.items[1];
    if (resume && node_solve(matcher, second, true)) {
        return true;
    }
    for (; node_solve(matcher, first, resume); resume = true) {
        node_offer(matcher, second, matcher_matched_part(matcher), false);
        if (node_solve(matcher, second, false)) {
            return true;
        }
    }
    return false;
}

bool binary_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    NodeState *state = state_of(matcher, node);
    for (state->choice = resume ? state->choice : 0; state->choice < WAY_COUNT; state->choice++) {
        if ((resume || offer(matcher, node, (Way)state->choice)) &&
            (state->choice == WAY_IDEM && state->extend
                 ? solve_same_part(matcher, node, resume)
                 : nodes_solve(matcher, &node->steps, resume))) {
            return true;
        }
        resume = false;
    }
    return false;
}
