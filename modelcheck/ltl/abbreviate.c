/* The equations of LTL leave only the basic connectives: `[] (p -> <> q)` has become
 * `False R (~ p \/ (True U q))` by the time the checker sees it. */
#include "modelcheck/ltl/abbreviate.h"

#include "core/construct.h"

typedef struct Abbreviator {
    Arena *arena;
    const LtlSymbols *symbols;
    const Symbol *always, *eventually, *implication; /* or NULL */
    Table known;
} Abbreviator;

static Term abbreviate(Abbreviator *abbreviator, Term term);

static Term abbreviate_binary(Abbreviator *abbreviator, const Symbol *symbol, Term term)
{
    Context *context = abbreviator->arena->context;
    const LtlSymbols *symbols = abbreviator->symbols;
    Term left = abbreviate(abbreviator, term_argument(term, 0));
    Term right = abbreviate(abbreviator, term_argument(term, 1));
    if (symbol == symbols->release && term_has_symbol(left, symbols->falsity) &&
        abbreviator->always != NULL) {
        return term_make1(context, abbreviator->always, right);
    }
    if (symbol == symbols->until && term_has_symbol(left, symbols->truth) &&
        abbreviator->eventually != NULL) {
        return term_make1(context, abbreviator->eventually, right);
    }
    bool left_is_negated = term_has_symbol(left, symbols->negation);
    if (symbol == symbols->disjunction && abbreviator->implication != NULL &&
        left_is_negated != term_has_symbol(right, symbols->negation)) {
        Term premise = term_argument(left_is_negated ? left : right, 0);
        return term_make2(context, abbreviator->implication, premise,
                          left_is_negated ? right : left);
    }
    return term_make2(context, symbol, left, right);
}

static Term abbreviate(Abbreviator *abbreviator, Term term)
{
    const LtlSymbols *symbols = abbreviator->symbols;
    const Symbol *symbol = term_symbol(symbols->truth->signature, term);
    Term result = (Term)table_get(&abbreviator->known, term);
    if (result != TERM_NONE || term_shape(term) != SHAPE_FLAT) {
        return result != TERM_NONE ? result : term;
    }
    context_check_stack(abbreviator->arena->context);
    result = term;
    if (symbol == symbols->next) {
        Term operand = abbreviate(abbreviator, term_argument(term, 0));
        result = term_make1(abbreviator->arena->context, symbol, operand);
    } else if (term_arity(term) == 2 &&
               (symbol == symbols->conjunction || symbol == symbols->disjunction ||
                symbol == symbols->until || symbol == symbols->release)) {
        result = abbreviate_binary(abbreviator, symbol, term);
    }
    table_put(abbreviator->arena, &abbreviator->known, term, term_node(result));
    return result;
}

static const Symbol *find_connective(Context *context, const LtlSymbols *symbols, const char *name,
                                     size_t arity)
{
    const Kind *kind = symbols->truth->range;
    const Kind *domain[] = {kind, kind};
    return signature_find_symbol(symbols->truth->signature, name_of(context, name), arity, domain,
                                 kind);
}

Term ltl_abbreviate(Arena *arena, const LtlSymbols *symbols, Term term)
{
    Abbreviator abbreviator = {.arena = arena,
                               .symbols = symbols,
                               .always = find_connective(arena->context, symbols, "`[`]_", 1),
                               .eventually = find_connective(arena->context, symbols, "<>_", 1),
                               .implication = find_connective(arena->context, symbols, "_->_", 2)};
    return abbreviate(&abbreviator, term);
}
