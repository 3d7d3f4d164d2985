/* Rebuilding the term around a redex. */
#include "rewrite/strategy/children.h"

#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"

#include <string.h>

size_t children_count(const Signature *signature, Term term)
{
    return term_is_integer(term) ? term_symbol(signature, term)->arity : term_arity(term);
}

Term children_replace(Context *context, const Signature *signature, Term term, const Term *children,
                      size_t count)
{
    return term_is_integer(term)
               ? position_replace_argument(context, signature, term, 0, children[0])
               : term_remake(context, signature, term, children, count);
}

Term children_replace_in_order(Context *context, const Signature *signature, Term term,
                               const Term *children, size_t count)
{
    if (term_shape(term) > SHAPE_TREE || count > UINT16_MAX) {
        return children_replace(context, signature, term, children, count);
    }
    Node *node =
        node_new(context, term_node(term)->symbol, term_node(term)->sort, count, SHAPE_FLAT);
    memcpy(node->words, children, count * sizeof(Term));
    return (Term)node;
}
