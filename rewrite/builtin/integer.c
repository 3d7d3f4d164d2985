/* Arithmetic on integers of any size.
 *
 * Compiled code deals with most small integers itself; this is the general case. */
#include "core/construct.h"
#include "core/heap.h"
#include "rewrite/builtin/rational.h"

#include <limits.h>
#include <math.h>

typedef enum Operation {
    OPERATION_ADD,
    OPERATION_MULTIPLY,
    OPERATION_GCD,
    OPERATION_LCM,
    OPERATION_MIN,
    OPERATION_MAX,
    OPERATION_XOR,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_SUBTRACT,
    OPERATION_DISTANCE,
    OPERATION_QUOTIENT,
    OPERATION_REMAINDER,
    OPERATION_POWER,
    OPERATION_MODULAR_POWER,
    OPERATION_SHIFT_LEFT,
    OPERATION_SHIFT_RIGHT,
    OPERATION_NEGATE,
    OPERATION_ABSOLUTE,
    OPERATION_COMPLEMENT
} Operation;

enum { MOST_OPERANDS = 3 };

typedef struct Operands {
    mpz_srcptr values[MOST_OPERANDS];
    IntegerView views[MOST_OPERANDS];
} Operands;

static bool read_operands(const Call *call, Operands *operands)
{
    for (size_t i = 0; i < call->symbol->arity; i++) {
        operands->values[i] = value_integer(call->hooks, call->arguments[i], &operands->views[i]);
        if (operands->values[i] == NULL) {
            return false;
        }
    }
    return true;
}

static double bits_of(mpz_srcptr value)
{
    return (double)mpz_size(value) * GMP_NUMB_BITS;
}

static void check_size(const Call *call, double bits)
{
    integer_check_size(call->context, bits, call->symbol->name->text);
}

/* The associative and commutative operations. `result` may be `left`. */
static void combine(const Call *call, mpz_ptr result, mpz_srcptr left, mpz_srcptr right)
{
    switch ((Operation)call->variant) {
    case OPERATION_ADD:
        mpz_add(result, left, right);
        break;
    case OPERATION_MULTIPLY:
        check_size(call, bits_of(left) + bits_of(right));
        mpz_mul(result, left, right);
        break;
    case OPERATION_GCD:
        mpz_gcd(result, left, right);
        break;
    case OPERATION_LCM:
        check_size(call, bits_of(left) + bits_of(right));
        mpz_lcm(result, left, right);
        break;
    case OPERATION_MIN:
        mpz_set(result, mpz_cmp(left, right) <= 0 ? left : right);
        break;
    case OPERATION_MAX:
        mpz_set(result, mpz_cmp(left, right) >= 0 ? left : right);
        break;
    case OPERATION_XOR:
        mpz_xor(result, left, right);
        break;
    case OPERATION_AND:
        mpz_and(result, left, right);
        break;
    default:
        mpz_ior(result, left, right);
        break;
    }
}

/* Combines the numerals among the arguments, if there are two or more, and keeps the rest. */
static Term fold(const Call *call)
{
    Context *context = call->context;
    Term *kept = roots_push(context, call->count);
    size_t kept_count = 0;
    mpz_ptr folded = spare_integer(context);
    mpz_srcptr so_far = NULL;
    IntegerView views[2];
    for (size_t i = 0; i < call->count; i++) {
        Term next = call->arguments[i];
        mpz_srcptr value = value_integer(call->hooks, next, &views[so_far != NULL]);
        if (value == NULL) {
            kept[kept_count++] = next;
        } else if (so_far == NULL) {
            so_far = value;
        } else {
            combine(call, folded, so_far, value);
            so_far = folded;
        }
    }
    Term result = so_far == folded ? value_make_integer(context, call->hooks, folded) : TERM_NONE;
    if (result != TERM_NONE && kept_count > 0) {
        kept[kept_count++] = result;
        result = term_make(context, call->symbol, kept, kept_count);
    }
    roots_pop(context, kept);
    return result;
}

static void power(const Call *call, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent)
{
    if (mpz_cmpabs_ui(base, 1) <= 0) {
        mpz_pow_ui(result, base, mpz_sgn(exponent) == 0 ? 0 : mpz_odd_p(exponent) ? 1 : 2);
        return;
    }
    long scale = 0;
    double fraction = fabs(mpz_get_d_2exp(&scale, base));
    check_size(call, ((double)scale + log2(fraction)) * mpz_get_d(exponent));
    mpz_pow_ui(result, base, mpz_get_ui(exponent));
}

static void shift_left(const Call *call, mpz_ptr result, mpz_srcptr value, mpz_srcptr distance)
{
    if (mpz_sgn(value) != 0) {
        check_size(call, bits_of(value) + mpz_get_d(distance));
        mpz_mul_2exp(result, value, mpz_get_ui(distance));
    } else {
        mpz_set_ui(result, 0);
    }
}

static bool is_defined(Operation operation, const mpz_srcptr *values)
{
    switch (operation) {
    case OPERATION_QUOTIENT:
    case OPERATION_REMAINDER:
        return mpz_sgn(values[1]) != 0;
    /* As in Maude, a result that no computer could hold is none at all. */
    case OPERATION_POWER:
        return mpz_fits_ulong_p(values[1]) ||
               (mpz_sgn(values[1]) > 0 && mpz_cmpabs_ui(values[0], 1) <= 0);
    case OPERATION_SHIFT_LEFT:
        return mpz_fits_ulong_p(values[1]) || (mpz_sgn(values[1]) > 0 && mpz_sgn(values[0]) == 0);
    case OPERATION_SHIFT_RIGHT:
        return mpz_sgn(values[1]) >= 0;
    case OPERATION_MODULAR_POWER:
        return mpz_sgn(values[1]) >= 0 && mpz_sgn(values[2]) > 0;
    case OPERATION_NEGATE:
        return mpz_sgn(values[0]) <= 0; /* minus a positive number is a numeral already */
    default:
        return true;
    }
}

static void apply(const Call *call, mpz_ptr result, const mpz_srcptr *values)
{
    switch ((Operation)call->variant) {
    case OPERATION_SUBTRACT:
        mpz_sub(result, values[0], values[1]);
        break;
    case OPERATION_DISTANCE:
        mpz_sub(result, values[0], values[1]);
        mpz_abs(result, result);
        break;
    case OPERATION_QUOTIENT:
        mpz_tdiv_q(result, values[0], values[1]);
        break;
    case OPERATION_REMAINDER:
        mpz_tdiv_r(result, values[0], values[1]);
        break;
    case OPERATION_POWER:
        power(call, result, values[0], values[1]);
        break;
    case OPERATION_MODULAR_POWER:
        mpz_powm(result, values[0], values[1], values[2]);
        break;
    case OPERATION_SHIFT_LEFT:
        shift_left(call, result, values[0], values[1]);
        break;
    case OPERATION_SHIFT_RIGHT:
        mpz_fdiv_q_2exp(result, values[0],
                        mpz_fits_ulong_p(values[1]) ? mpz_get_ui(values[1]) : ULONG_MAX);
        break;
    case OPERATION_NEGATE:
        mpz_neg(result, values[0]);
        break;
    case OPERATION_ABSOLUTE:
        mpz_abs(result, values[0]);
        break;
    default:
        mpz_com(result, values[0]);
        break;
    }
}

static Term calculate(const Call *call)
{
    Operands operands = {0};
    if (!read_operands(call, &operands) || !is_defined(call->variant, operands.values)) {
        return TERM_NONE;
    }
    mpz_ptr value = spare_integer(call->context);
    apply(call, value, operands.values);
    return value_make_integer(call->context, call->hooks, value);
}

static Term add(const Call *call)
{
    return rational_has_fraction(call) ? rational_calculate(call, mpq_add) : fold(call);
}

static Term multiply(const Call *call)
{
    return rational_has_fraction(call) ? rational_calculate(call, mpq_mul) : fold(call);
}

static Term subtract(const Call *call)
{
    return rational_has_fraction(call) ? rational_calculate(call, mpq_sub) : calculate(call);
}

static Term compare(const Call *call)
{
    Operands operands = {0};
    if (!read_operands(call, &operands)) {
        return rational_has_fraction(call) ? rational_compare(call) : TERM_NONE;
    }
    return primitive_compare(call, mpz_cmp(operands.values[0], operands.values[1]));
}

static Term divides(const Call *call)
{
    Operands operands = {0};
    if (!read_operands(call, &operands) || mpz_sgn(operands.values[0]) == 0) {
        return TERM_NONE;
    }
    return value_make_bool(call->hooks, mpz_divisible_p(operands.values[1], operands.values[0]));
}

const Primitive integer_primitives[] = {
    {"ACU_NumberOpSymbol", "+", 2, add, OPERATION_ADD},
    {"ACU_NumberOpSymbol", "*", 2, multiply, OPERATION_MULTIPLY},
    {"ACU_NumberOpSymbol", "gcd", 2, fold, OPERATION_GCD},
    {"ACU_NumberOpSymbol", "lcm", 2, fold, OPERATION_LCM},
    {"ACU_NumberOpSymbol", "min", 2, fold, OPERATION_MIN},
    {"ACU_NumberOpSymbol", "max", 2, fold, OPERATION_MAX},
    {"ACU_NumberOpSymbol", "xor", 2, fold, OPERATION_XOR},
    {"ACU_NumberOpSymbol", "&", 2, fold, OPERATION_AND},
    {"ACU_NumberOpSymbol", "|", 2, fold, OPERATION_OR},
    {"CUI_NumberOpSymbol", "sd", 2, calculate, OPERATION_DISTANCE},
    {"NumberOpSymbol", "-", 2, subtract, OPERATION_SUBTRACT},
    {"NumberOpSymbol", "quo", 2, calculate, OPERATION_QUOTIENT},
    {"NumberOpSymbol", "rem", 2, calculate, OPERATION_REMAINDER},
    {"NumberOpSymbol", "^", 2, calculate, OPERATION_POWER},
    {"NumberOpSymbol", "modExp", 3, calculate, OPERATION_MODULAR_POWER},
    {"NumberOpSymbol", "<<", 2, calculate, OPERATION_SHIFT_LEFT},
    {"NumberOpSymbol", ">>", 2, calculate, OPERATION_SHIFT_RIGHT},
    {"NumberOpSymbol", "abs", 1, calculate, OPERATION_ABSOLUTE},
    {"NumberOpSymbol", "~", 1, calculate, OPERATION_COMPLEMENT},
    {"NumberOpSymbol", "<", 2, compare, COMPARISON_LESS},
    {"NumberOpSymbol", "<=", 2, compare, COMPARISON_LESS_EQUAL},
    {"NumberOpSymbol", ">", 2, compare, COMPARISON_GREATER},
    {"NumberOpSymbol", ">=", 2, compare, COMPARISON_GREATER_EQUAL},
    {"NumberOpSymbol", "divides", 2, divides, 0},
    {"MinusSymbol", NULL, 1, calculate, OPERATION_NEGATE},
    {0}};
