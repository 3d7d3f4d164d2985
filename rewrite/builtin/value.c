/* Numbers, strings and truth values, read and made through an operator's hooks.
 *
 * The signature's first copy of the integers is stored as numbers (core/term.h). Any other
 * copy is made of ordinary terms: -5 is then the minus symbol over s^5(0). */
#include "core/compare.h"
#include "core/construct.h"
#include "rewrite/builtin/primitive.h"

#include <math.h>

ValueHooks value_hooks_of(const Symbol *symbol)
{
    const Signature *signature = symbol->signature;
    const Symbol *qid = symbol_op_hook(symbol, "quotedIdentifierSymbol");
    Term true_term = symbol_term_hook(symbol, "trueTerm");
    Term false_term = symbol_term_hook(symbol, "falseTerm");
    ValueHooks hooks = {.signature = signature,
                        .successor = symbol_op_hook(symbol, "succSymbol"),
                        .minus = symbol_op_hook(symbol, "minusSymbol"),
                        .division = symbol_op_hook(symbol, "divisionSymbol"),
                        .float_symbol = symbol_op_hook(symbol, "floatSymbol"),
                        .string_symbol = symbol_op_hook(symbol, "stringSymbol"),
                        .qid_symbol = qid != NULL ? qid : symbol_op_hook(symbol, "qidSymbol"),
                        .true_term = true_term != TERM_NONE ? true_term : signature->true_term,
                        .false_term = false_term != TERM_NONE ? false_term : signature->false_term};
    if (name_is(symbol->special, "MinusSymbol")) {
        hooks.minus = symbol;
    } else if (name_is(symbol->special, "DivisionSymbol")) {
        hooks.division = symbol;
    } else if (hooks.division == NULL && hooks.minus == signature->minus) {
        hooks.division = signature->division;
    }

    /* Hooks are written by users too: forget those that name an unsuitable operator. */
    if (hooks.successor != NULL && (hooks.successor->flags & OPERATOR_ITER) != 0) {
        hooks.zero = symbol_term_hook(hooks.successor, "zeroTerm");
    }
    if (hooks.zero == TERM_NONE) {
        hooks.successor = NULL;
    }
    const Kind *numbers = hooks.successor != NULL ? hooks.successor->range : NULL;
    if (hooks.minus != NULL && (hooks.minus->arity != 1 || hooks.minus->domain[0] != numbers)) {
        hooks.minus = NULL;
    }
    const Symbol *division = hooks.division;
    if (division != NULL && (division->arity != 2 || division->domain[0] != numbers ||
                             division->domain[1] != numbers)) {
        hooks.division = NULL;
    }
    const Symbol **leaves[] = {&hooks.string_symbol, &hooks.float_symbol, &hooks.qid_symbol};
    const LeafType types[] = {LEAF_STRING, LEAF_FLOAT, LEAF_QID};
    for (size_t i = 0; i < 3; i++) {
        if (*leaves[i] != NULL && (*leaves[i])->leaf != types[i]) {
            *leaves[i] = NULL;
        }
    }
    return hooks;
}

/* Whether the hooks name the integers that are stored as numbers. */
static bool has_own_integers(const ValueHooks *hooks)
{
    const Signature *signature = hooks->signature;
    return hooks->successor != NULL && hooks->successor == signature->successor &&
           hooks->minus == signature->minus;
}

static bool is_zero(const ValueHooks *hooks, Term term)
{
    return term_arity(term) == 0 &&
           term_symbol(hooks->signature, term) == term_symbol(hooks->signature, hooks->zero);
}

/* Reads 0 or s^n(0). */
static mpz_srcptr unsigned_numeral(const ValueHooks *hooks, Term term, IntegerView *view)
{
    if (is_zero(hooks, term)) {
        return term_integer_view(term_small(0), view);
    }
    if (term_symbol(hooks->signature, term) != hooks->successor) {
        return NULL;
    }
    if (term_is_integer(term)) {
        return term_integer_view(term, view);
    }
    return is_zero(hooks, term_argument(term, 0)) ? term_integer_view(term_iterations(term), view)
                                                  : NULL;
}

mpz_srcptr value_integer(const ValueHooks *hooks, Term term, IntegerView *view)
{
    if (hooks->successor == NULL) {
        return NULL;
    }
    if (term_is_integer(term) && has_own_integers(hooks)) {
        return term_integer_view(term, view);
    }
    if (term_symbol(hooks->signature, term) != hooks->minus) {
        return unsigned_numeral(hooks, term, view);
    }
    if (term_is_integer(term)) {
        return term_integer_view(term, view);
    }
    mpz_srcptr size = unsigned_numeral(hooks, term_argument(term, 0), view);
    if (size == NULL || mpz_sgn(size) == 0) {
        return NULL;
    }
    return mpz_roinit_n(view->value, mpz_limbs_read(size), -(mp_size_t)mpz_size(size));
}

bool value_to_natural(const ValueHooks *hooks, Term term, uint64_t *value)
{
    IntegerView view;
    mpz_srcptr integer = value_integer(hooks, term, &view);
    if (integer == NULL || mpz_sgn(integer) < 0) {
        return false;
    }
    *value = mpz_fits_ulong_p(integer) ? mpz_get_ui(integer) : UINT64_MAX;
    return true;
}

Term value_make_integer(Context *context, const ValueHooks *hooks, mpz_srcptr value)
{
    const Signature *signature = hooks->signature;
    bool negative = mpz_sgn(value) < 0;
    if (hooks->successor == NULL || (negative && hooks->minus == NULL)) {
        return TERM_NONE;
    }
    if (hooks->successor == signature->successor &&
        (!negative || hooks->minus == signature->minus)) {
        return term_big_integer(context, signature, value);
    }
    mpz_t size;
    mpz_roinit_n(size, mpz_limbs_read(value), (mp_size_t)mpz_size(value));
    Term count = term_big_integer(context, NULL, size);
    Term numeral = term_iterate(context, hooks->successor, count, hooks->zero);
    return negative ? term_make1(context, hooks->minus, numeral) : numeral;
}

Term value_make_int64(Context *context, const ValueHooks *hooks, int64_t value)
{
    if (value >= 0 && hooks->successor != NULL && hooks->successor == hooks->signature->successor) {
        return term_integer(context, hooks->signature, value);
    }
    mp_limb_t limb = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
    mpz_t integer;
    mpz_roinit_n(integer, &limb, (value > 0) - (value < 0));
    return value_make_integer(context, hooks, integer);
}

bool value_to_bool(Context *context, const ValueHooks *hooks, Term term, bool *value)
{
    *value = hooks->true_term != TERM_NONE && term_equal(context, term, hooks->true_term);
    return *value ||
           (hooks->false_term != TERM_NONE && term_equal(context, term, hooks->false_term));
}

Term primitive_compare(const Call *call, int order)
{
    switch ((Comparison)call->variant) {
    case COMPARISON_LESS:
        return value_make_bool(call->hooks, order < 0);
    case COMPARISON_LESS_EQUAL:
        return value_make_bool(call->hooks, order <= 0);
    case COMPARISON_GREATER:
        return value_make_bool(call->hooks, order > 0);
    default:
        return value_make_bool(call->hooks, order >= 0);
    }
}

Term primitive_string(const Call *call, const char *bytes, size_t length)
{
    const Symbol *symbol = call->hooks->string_symbol;
    return symbol != NULL ? term_string(call->context, symbol, bytes, length) : TERM_NONE;
}

Term primitive_float(const Call *call, double value)
{
    const Symbol *symbol = call->hooks->float_symbol;
    /* Adding zero turns -0.0 into 0.0. */
    return symbol != NULL && !isnan(value) ? term_float(call->context, symbol, value + 0.0)
                                           : TERM_NONE;
}
