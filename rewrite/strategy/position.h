/* The positions of a term at which rules may apply, one level at a time.
 *
 * These are its arguments, except that an integer counts as s^n(0) or - s^n(0), and so has one
 * position below it. */
#ifndef REWRITE_STRATEGY_POSITION_H
#define REWRITE_STRATEGY_POSITION_H

#include "core/term.h"

size_t position_count(const Signature *signature, Term term);
Term position_child(Context *context, const Signature *signature, Term term, size_t index);

/* `term` with one child replaced, or with all of them. The result is not reduced. */
Term position_replace(Context *context, const Signature *signature, Term term, size_t index,
                      Term child);
Term position_replace_all(Context *context, const Signature *signature, Term term,
                          const Term *children, size_t count);

/* Likewise, but the children are not sorted or flattened: the result is only for printing. */
Term position_replace_in_order(Context *context, const Signature *signature, Term term,
                               const Term *children, size_t count);

#endif
