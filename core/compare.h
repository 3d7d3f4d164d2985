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

/* The same in every run and on every machine of one word size. */
uint64_t term_hash(Context *context, Term term);

#endif
