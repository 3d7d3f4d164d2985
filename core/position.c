/* The positions inside integers. */
#include "core/position.h"

#include "core/construct.h"
#include "core/literal.h"

Term position_inside_integer(Context *context, const Signature *signature, Term integer)
{
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    if (mpz_sgn(value) >= 0) {
        return mpz_sgn(value) == 0 ? TERM_NONE : term_integer(context, signature, 0);
    }
    mpz_t magnitude;
    mpz_roinit_n(magnitude, mpz_limbs_read(value), (mp_size_t)mpz_size(value));
    return term_big_integer(context, signature, magnitude);
}

Term position_replace_argument(Context *context, const Signature *signature, Term parent,
                               size_t index, Term replacement)
{
    if (!term_is_integer(parent)) {
        return term_replace_argument(context, signature, parent, index, replacement);
    }
    if (term_symbol(signature, parent) == signature->minus) {
        return term_make1(context, signature->minus, replacement);
    }
    IntegerView view;
    Term count = term_big_integer(context, NULL, term_integer_view(parent, &view));
    return term_iterate(context, signature->successor, count, replacement);
}
