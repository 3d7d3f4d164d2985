/* Reading and making fractions, their lowest terms, and the commonest arithmetic on them. */
#include "rewrite/builtin/rational.h"

#include "core/construct.h"

static mpq_srcptr read_quotient(const ValueHooks *hooks, Term numerator, Term denominator,
                                RationalView *view)
{
    mpz_srcptr top = value_integer(hooks, numerator, &view->parts[0]);
    mpz_srcptr bottom = denominator != TERM_NONE
                            ? value_integer(hooks, denominator, &view->parts[1])
                            : term_integer_view(term_small(1), &view->parts[1]);
    if (top == NULL || bottom == NULL || mpz_sgn(bottom) <= 0) {
        return NULL;
    }
    *mpq_numref(view->value) = *top;
    *mpq_denref(view->value) = *bottom;
    return view->value;
}

mpq_srcptr value_rational(const ValueHooks *hooks, Term term, RationalView *view)
{
    return hooks->division != NULL && term_has_symbol(term, hooks->division)
               ? read_quotient(hooks, term_argument(term, 0), term_argument(term, 1), view)
               : read_quotient(hooks, term, TERM_NONE, view);
}

Term value_make_rational(Context *context, const ValueHooks *hooks, mpq_srcptr value)
{
    Term top = value_make_integer(context, hooks, mpq_numref(value));
    if (top == TERM_NONE || mpz_cmp_ui(mpq_denref(value), 1) == 0) {
        return top;
    }
    if (hooks->division == NULL) {
        return TERM_NONE;
    }
    Term bottom = value_make_integer(context, hooks, mpq_denref(value));
    return term_make2(context, hooks->division, top, bottom);
}

static double bits_of_fraction(mpq_srcptr value)
{
    return (double)(mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value))) * GMP_NUMB_BITS;
}

bool rational_has_fraction(const Call *call)
{
    const Symbol *division = call->hooks->division;
    return division != NULL && call->count == 2 &&
           (term_has_symbol(call->arguments[0], division) ||
            term_has_symbol(call->arguments[1], division));
}

typedef struct Pair {
    mpq_srcptr values[2];
    RationalView views[2];
} Pair;

static bool read_pair(const Call *call, Pair *pair)
{
    for (size_t i = 0; i < 2; i++) {
        Term argument = call->arguments[i];
        pair->values[i] = value_rational(call->hooks, argument, &pair->views[i]);
        /* GMP wants lowest terms, which a reduced fraction is in. */
        if (pair->values[i] == NULL || !term_is_reduced(argument)) {
            return false;
        }
    }
    return true;
}

Term rational_calculate(const Call *call, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr))
{
    Pair pair;
    if (!read_pair(call, &pair)) {
        return TERM_NONE;
    }
    integer_check_size(call->context,
                       bits_of_fraction(pair.values[0]) + bits_of_fraction(pair.values[1]),
                       call->symbol->name->text);
    mpq_ptr value = spare_rational(call->context);
    operation(value, pair.values[0], pair.values[1]);
    return value_make_rational(call->context, call->hooks, value);
}

Term rational_compare(const Call *call)
{
    Pair pair;
    return read_pair(call, &pair) ? primitive_compare(call, mpq_cmp(pair.values[0], pair.values[1]))
                                  : TERM_NONE;
}

/* Brings a fraction to its lowest terms, and drops a denominator of 1. */
static Term cancel(const Call *call)
{
    RationalView view;
    mpq_srcptr fraction =
        call->hooks->division != NULL
            ? read_quotient(call->hooks, call->arguments[0], call->arguments[1], &view)
            : NULL;
    if (fraction == NULL) {
        return TERM_NONE;
    }
    mpz_srcptr bottom = mpq_denref(fraction);
    bool is_whole = mpz_cmp_ui(bottom, 1) == 0;
    if (!is_whole && mpz_fits_ulong_p(bottom) &&
        mpz_gcd_ui(NULL, mpq_numref(fraction), mpz_get_ui(bottom)) == 1) {
        return TERM_NONE;
    }
    mpq_ptr lowest = spare_rational(call->context);
    mpq_set(lowest, fraction);
    mpq_canonicalize(lowest);
    bool changed = is_whole || mpz_cmp(mpq_denref(lowest), bottom) != 0;
    return changed ? value_make_rational(call->context, call->hooks, lowest) : TERM_NONE;
}

const Primitive rational_primitives[] = {{"DivisionSymbol", NULL, 2, cancel, 0}, {0}};
