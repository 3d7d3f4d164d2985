/* Matching under free operators.
 *
 * All that hangs together by free operators is checked in one pass, since it leaves no choice.
 * The subterms of other theories are solved afterwards, with those variables bound. */
#include "rewrite/match/matcher.h"

#include "core/literal.h"

static bool descend(Matcher *matcher, const PatternNode *node, Term subject)
{
    if (term_symbol(matcher->signature, subject) != node->symbol) {
        return false;
    }
    context_check_stack(matcher->context);
    for (size_t i = 0; i < node->arguments.count; i++) {
        const PatternNode *pattern = node->arguments.items[i];
        /* The one integer with a free symbol on top is a negative one. */
        Term argument = term_is_integer(subject)
                            ? term_integer_sum(matcher->context, matcher->signature, term_small(0),
                                               subject, true)
                            : term_node(subject)->words[i];
        bool possible = true;
        switch (pattern->type) {
        case PATTERN_GROUND:
            possible = term_equal(matcher->context, pattern->term, argument);
            break;
        case PATTERN_VARIABLE:
            possible = variable_bind(matcher, pattern, argument);
            break;
        case PATTERN_FREE:
            possible = descend(matcher, pattern, argument);
            break;
        default:
            possible =
                !pattern->stable || term_symbol(matcher->signature, argument) == pattern->symbol;
            node_offer(matcher, pattern, argument, false);
            break;
        }
        if (!possible) {
            return false;
        }
    }
    return true;
}

bool free_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    return (resume || descend(matcher, node, subject_of(matcher, node))) &&
           nodes_solve(matcher, &node->steps, resume);
}
