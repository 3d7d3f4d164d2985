/* Equality, order and hashing of terms. All three look at structure and values only: not at
 * addresses, flags or sorts (a variable's apart), nor at how a collection or a number is
 * stored. */
#ifndef CORE_COMPARE_H
#define CORE_COMPARE_H

#include "core/term.h"

bool term_equal_slowly(Context *context, Term left, Term right);

static inline bool term_equal(Context *context, Term left, Term right)
{
    return left == right ||
           (!term_is_small(left & right) && term_equal_slowly(context, left, right));
}

/* Negative, zero or positive. This is the order of commutative arguments, and it is Maude's:
 * by `Symbol.order`, then by arguments from the left. */
int term_compare(Context *context, const Signature *signature, Term left, Term right);

static inline bool terms_are_small_naturals(Term left, Term right)
{
    return term_is_small(left & right) && (intptr_t)(left | right) >= 0;
}

/* The same, without a call for identical terms or for two small natural numbers. */
static inline int term_compare_quickly(Context *context, const Signature *signature, Term left,
                                       Term right)
{
    if (left == right || terms_are_small_naturals(left, right)) {
        return (left > right) - (left < right);
    }
    return term_compare(context, signature, left, right);
}

/* Whether `term` is the identity element of `symbol`, which need not have one. */
static inline bool term_is_identity(Context *context, const Symbol *symbol, Term term)
{
    Term identity = symbol->identity;
    if (term == identity || identity == TERM_NONE) {
        return term == identity;
    }
    bool alike = term_is_small(term | identity)
                     ? term_shape(term) == term_shape(identity)
                     : term_node(term)->symbol == term_node(identity)->symbol;
    return alike && term_equal(context, term, identity);
}

/* The same in every run and on every machine of one word size. */
uint64_t term_hash(Context *context, Term term);

#endif
