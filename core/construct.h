/* Making terms, in normal form modulo the axioms and with their least sort.
 *
 * No equation is applied: a new node is not marked NODE_REDUCED, and is marked
 * NODE_ARGUMENTS_REDUCED when its arguments are. Because of identities and idempotence the
 * result may be one of the arguments. */
#ifndef CORE_CONSTRUCT_H
#define CORE_CONSTRUCT_H

#include "core/term.h"

/* `count` is the symbol's arity; an associative symbol takes any number (none only if it has
 * an identity). `zero`, `successor` and `minus` make integers where they can. */
Term term_make(Context *context, const Symbol *symbol, const Term *arguments, size_t count);

static inline Term term_make0(Context *context, const Symbol *symbol)
{
    return term_make(context, symbol, NULL, 0);
}

static inline Term term_make1(Context *context, const Symbol *symbol, Term argument)
{
    return term_make(context, symbol, &argument, 1);
}

/* For a collection this joins or inserts in O(log n). */
Term term_make2(Context *context, const Symbol *symbol, Term left, Term right);

/* symbol^count(argument) for an `iter` symbol; `count` is an integer, and 0 gives `argument`. */
Term term_iterate(Context *context, const Symbol *symbol, Term count, Term argument);

/* left + right, or left - right, of two integers: a number of `signature`, or a bare count if that
 * is NULL. */
Term term_integer_sum(Context *context, const Signature *signature, Term left, Term right,
                      bool subtract);

/* Like `term`, which is no leaf, with other arguments; f^n stays f^n. */
Term term_remake(Context *context, const Signature *signature, Term term, const Term *arguments,
                 size_t count);

/* Like `term` with one argument replaced. */
Term term_replace_argument(Context *context, const Signature *signature, Term term, size_t index,
                           Term replacement);

#endif
