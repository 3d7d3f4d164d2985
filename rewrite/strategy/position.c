/* Looking into, and rebuilding, the term around a redex. */
#include "rewrite/strategy/position.h"

#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"

#include <string.h>

size_t position_count(const Signature *signature, Term term)
{
    return term_is_integer(term) ? term_symbol(signature, term)->arity : term_arity(term);
}

Term position_child(Context *context, const Signature *signature, Term term, size_t index)
{
    if (!term_is_integer(term)) {
        return term_argument(term, index);
    }
    IntegerView view;
    mpz_srcptr value = term_integer_view(term, &view);
    mpz_t below;
    mpz_roinit_n(below, mpz_limbs_read(value), mpz_sgn(value) < 0 ? (mp_size_t)mpz_size(value) : 0);
    return term_big_integer(context, signature, below);
}

Term position_replace(Context *context, const Signature *signature, Term term, size_t index,
                      Term child)
{
    if (!term_is_integer(term)) {
        return term_replace_argument(context, signature, term, index, child);
    }
    const Symbol *symbol = term_symbol(signature, term);
    if (symbol == signature->minus) {
        return term_make1(context, symbol, child);
    }
    IntegerView view;
    Term count = term_big_integer(context, NULL, term_integer_view(term, &view));
    return term_iterate(context, symbol, count, child);
}

Term position_replace_all(Context *context, const Signature *signature, Term term,
                          const Term *children, size_t count)
{
    return term_is_integer(term) ? position_replace(context, signature, term, 0, children[0])
                                 : term_remake(context, signature, term, children, count);
}

Term position_replace_in_order(Context *context, const Signature *signature, Term term,
                               const Term *children, size_t count)
{
    if (term_shape(term) > SHAPE_TREE || count > UINT16_MAX) {
        return position_replace_all(context, signature, term, children, count);
    }
    Node *node =
        node_new(context, term_node(term)->symbol, term_node(term)->sort, count, SHAPE_FLAT);
    memcpy(node->words, children, count * sizeof(Term));
    return (Term)node;
}
