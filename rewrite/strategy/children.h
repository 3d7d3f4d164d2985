/* All the children of a term at once. They are its arguments, except that an integer other
 * than zero has one child too (core/position.h). */
#ifndef REWRITE_STRATEGY_CHILDREN_H
#define REWRITE_STRATEGY_CHILDREN_H

#include "core/position.h"

size_t children_count(const Signature *signature, Term term);

/* `term` with other children. The result is not reduced. */
Term children_replace(Context *context, const Signature *signature, Term term, const Term *children,
                      size_t count);

/* Likewise, but the children are not sorted or flattened: the result is only for printing. */
Term children_replace_in_order(Context *context, const Signature *signature, Term term,
                               const Term *children, size_t count);

#endif
