/* Fractions of integers. */
#ifndef REWRITE_BUILTIN_RATIONAL_H
#define REWRITE_BUILTIN_RATIONAL_H

#include "rewrite/builtin/primitive.h"

/* Reads an integer or a fraction of two. The views are valid as for `value_integer`. */
typedef struct RationalView {
    mpq_t value;
    IntegerView parts[2];
} RationalView;

/* NULL if `term` is no rational numeral. It need not be in lowest terms. */
mpq_srcptr value_rational(const ValueHooks *hooks, Term term, RationalView *view);

/* The denominator must be positive. TERM_NONE if a constructor is missing. */
Term value_make_rational(Context *context, const ValueHooks *hooks, mpq_srcptr value);

/* Whether the call has just two arguments, and one is a fraction. RAT's equations define the
 * arithmetic on those; the two functions below take a short cut to the same results. */
bool rational_has_fraction(const Call *call);

Term rational_calculate(const Call *call, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr));
Term rational_compare(const Call *call);

#endif
