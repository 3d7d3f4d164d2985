/* Matching f^k(p) against f^n(t), natural numbers included: p must match f^(n-k)(t).
 *
 * With extension, any number of the outer applications may be left unmatched, fewest first. */
#include "rewrite/match/matcher.h"

#include "core/literal.h"

static Term count_minus(Matcher *matcher, Term left, Term right)
{
    return term_integer_sum(matcher->context, NULL, left, right, true);
}

static bool is_negative(Term count)
{
    IntegerView view;
    mpz_srcptr value = term_integer_view(count, &view);
    return mpz_sgn(value) < 0;
}

/* symbol^count(base), which lies within `subject`. */
static Term inner_part(Matcher *matcher, Term subject, Term count, Term base)
{
    const Symbol *symbol = term_symbol(matcher->signature, subject);
    if (term_is_integer(subject)) {
        return term_integer_sum(matcher->context, matcher->signature, count, base, false);
    }
    Term part = term_iterate(matcher->context, symbol, count, base);
    if (part != base && term_is_reduced(subject) && term_is_reduced(base) &&
        !symbol->range->has_memberships) {
        term_node(part)->flags |= NODE_REDUCED;
    }
    return part;
}

bool iterated_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    const PatternNode *argument = node->arguments.items[0];
    Term subject = subject_of(matcher, node);
    const Symbol *symbol = term_symbol(matcher->signature, subject);
    if (node->symbol != NULL && node->symbol != symbol) {
        return false;
    }
    bool extend = state_of(matcher, node)->extend;
    bool is_number = term_is_integer(subject);
    Term base = is_number ? term_small(0) : term_node(subject)->words[0];
    Term surplus =
        count_minus(matcher, is_number ? subject : term_iterations(subject), node->iterations);
    Term *outside = spare_of(matcher, argument);
    if (!resume) {
        bool takes_base =
            extend && argument->type != PATTERN_ANY && !is_negative(surplus) &&
            !pattern_may_match_symbol(matcher->context, matcher->signature, argument->term, symbol);
        *outside = takes_base ? surplus : term_small(0);
    }
    for (;; resume = false) {
        if (!resume) {
            Term inside = count_minus(matcher, surplus, *outside);
            if (is_negative(inside) || (argument->type == PATTERN_ANY && inside == term_small(0))) {
                return false;
            }
            node_offer(matcher, argument, inner_part(matcher, subject, inside, base), false);
        }
        if (node_solve(matcher, argument, resume)) {
            matcher->extended = extend ? node : matcher->extended;
            return true;
        }
        if (!extend) {
            return false;
        }
        *outside = count_minus(matcher, *outside, term_small(-1));
    }
}
