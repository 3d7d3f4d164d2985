/* What a pattern could match, judged without a subject. Every "no" is certain. */
#include "core/collection.h"
#include "core/statement.h"
#include "rewrite/match/match.h"
#include "rewrite/match/plan.h"

static bool is_declared_below(const Symbol *symbol, const Sort *sort)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        if (sort_leq(symbol->declarations.items[i]->range, sort)) {
            return true;
        }
    }
    return false;
}

/* Whether a membership can put a term with `symbol` on top into the sort. One that is about a
 * variable passes the question on to that variable's sort; `asked` keeps it from going round. */
static bool is_member_below(const Symbol *symbol, const Sort *sort, bool *asked)
{
    const Signature *signature = symbol->signature;
    const StatementVector *memberships = &signature->specification->memberships;
    asked[sort->index] = true;
    for (size_t i = 0; i < memberships->count; i++) {
        const Statement *membership = memberships->items[i];
        if (!statement_is_executable(membership) || !sort_leq(membership->sort, sort)) {
            continue;
        }
        const Symbol *top = term_symbol(signature, membership->left);
        if (top == symbol || (top->flags & (OPERATOR_ID | OPERATOR_IDEM)) != 0) {
            return true;
        }
        const Sort *source = term_sort(signature, membership->left);
        if (term_is_variable(membership->left) && !asked[source->index] &&
            (sort_is_kind(source) || is_declared_below(symbol, source) ||
             is_member_below(symbol, source, asked))) {
            return true;
        }
    }
    return false;
}

static bool is_member(Context *context, const Symbol *symbol, const Sort *sort)
{
    if (!sort->kind->has_memberships) {
        return false;
    }
    Arena *scratch = scratch_open(context);
    bool found = is_member_below(symbol, sort, ARENA_ARRAY(scratch, bool, sort->kind->sorts.count));
    scratch_close(scratch);
    return found;
}

bool sort_admits_symbol(Context *context, const Sort *sort, const Symbol *symbol)
{
    return symbol->range == sort->kind &&
           (sort_is_kind(sort) || symbol->leaf == LEAF_VARIABLE || symbol->polymorph != NULL ||
            is_declared_below(symbol, sort) || is_member(context, symbol, sort));
}

static bool may_match_identity(Context *context, const Symbol *symbol, Term pattern)
{
    const Signature *signature = symbol->signature;
    if (symbol->identity == TERM_NONE) {
        return false;
    }
    const Symbol *top = term_symbol(signature, symbol->identity);
    if (!term_is_variable(pattern)) {
        return pattern_may_match_symbol(context, signature, pattern, top);
    }
    const Sort *sort = term_sort(signature, pattern);
    return term_has_sort(signature, symbol->identity, sort) || is_member(context, top, sort) ||
           (top->arity > 0 && top->range == sort->kind && sort->kind->has_memberships);
}

/* The range of the arguments that could be all that is left of the pattern: none of them, the
 * only one that cannot vanish, or any. */
static size_t find_survivors(Context *context, const Symbol *symbol, Term pattern, size_t *first)
{
    size_t count = term_arity(pattern);
    size_t staying = 0;
    *first = 0;
    if ((symbol->flags & OPERATOR_IDEM) != 0 && (symbol->flags & OPERATOR_ASSOC) == 0) {
        return count;
    }
    if ((symbol->flags & OPERATOR_ID) == 0) {
        return 0;
    }
    context_check_stack(context);
    for (size_t i = 0; i < count && staying < 2; i++) {
        unsigned sides = (i + 1 < count ? OPERATOR_LEFT_ID : 0) | (i > 0 ? OPERATOR_RIGHT_ID : 0);
        if ((symbol->flags & sides) == 0 ||
            !may_match_identity(context, symbol, term_argument(pattern, i))) {
            staying++;
            *first = i;
        }
    }
    return staying == 0 ? count : staying == 1;
}

bool pattern_may_collapse(Context *context, const Signature *signature, Term pattern)
{
    size_t first = 0;
    return term_is_variable(pattern) ||
           find_survivors(context, term_symbol(signature, pattern), pattern, &first) > 0;
}

bool pattern_may_match_symbol(Context *context, const Signature *signature, Term pattern,
                              const Symbol *symbol)
{
    if (term_is_variable(pattern)) {
        return sort_admits_symbol(context, term_sort(signature, pattern), symbol);
    }
    const Symbol *top = term_symbol(signature, pattern);
    if (top == symbol) {
        return true;
    }
    context_check_stack(context);
    size_t first = 0;
    size_t count = find_survivors(context, top, pattern, &first);
    for (size_t i = first; i < first + count; i++) {
        if (pattern_may_match_symbol(context, signature, term_argument(pattern, i), symbol)) {
            return true;
        }
    }
    return false;
}

Width plan_width(Context *context, const Symbol *symbol, Term argument)
{
    bool wide = pattern_may_match_symbol(context, symbol->signature, argument, symbol);
    return (Width){may_match_identity(context, symbol, argument) ? 0 : 1,
                   wide ? WIDTH_UNBOUNDED : 1};
}
