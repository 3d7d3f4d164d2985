/* An automaton may need several turns of a system's loop before it repeats itself, and that shows
 * in the lassos that are found. */
#include "modelcheck/lasso.h"

#include "core/construct.h"

static bool same_step(const Lasso *lasso, size_t left, size_t right)
{
    const LassoStep *steps = lasso->steps.items;
    return steps[left].letter == steps[right].letter && steps[left].action == steps[right].action;
}

static bool has_period(const Lasso *lasso, size_t period)
{
    if ((lasso->steps.count - lasso->loop_start) % period != 0) {
        return false;
    }
    for (size_t i = lasso->loop_start + period; i < lasso->steps.count; i++) {
        if (!same_step(lasso, i - period, i)) {
            return false;
        }
    }
    return true;
}

void lasso_tighten(Lasso *lasso)
{
    size_t period = 1;
    while (!has_period(lasso, period)) {
        period++;
    }
    size_t least = lasso->violation == SIZE_MAX ? 0 : lasso->violation + 1;
    while (lasso->loop_start + period < least) {
        lasso->loop_start++;
    }
    while (lasso->loop_start > 0 && lasso->loop_start + period > least &&
           same_step(lasso, lasso->loop_start - 1, lasso->loop_start - 1 + period)) {
        lasso->loop_start--;
    }
    lasso->steps.count = lasso->loop_start + period;
}

Term lasso_term(Context *context, const Lasso *lasso, const Term *steps, const Symbol *pair,
                const Symbol *list, const Symbol *nil)
{
    size_t start = lasso->loop_start;
    Term prefix = start > 0 ? term_make(context, list, steps, start) : term_make0(context, nil);
    Term loop = term_make(context, list, steps + start, lasso->steps.count - start);
    return term_make2(context, pair, prefix, loop);
}

bool lasso_symbols_fit(const Symbol *pair, const Symbol *list, const Symbol *nil)
{
    return pair != NULL && pair->arity == 2 && list != NULL &&
           (list->flags & OPERATOR_ASSOC) != 0 && nil != NULL && nil->arity == 0;
}
