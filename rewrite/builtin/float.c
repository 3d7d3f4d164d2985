/* Arithmetic on floating-point numbers. A result that is not a number is no result. */
#include "rewrite/builtin/primitive.h"

#include <math.h>

typedef enum UnaryOperation {
    UNARY_NEGATE,
    UNARY_ABSOLUTE,
    UNARY_FLOOR,
    UNARY_CEILING,
    UNARY_SQRT,
    UNARY_EXP,
    UNARY_LOG,
    UNARY_SIN,
    UNARY_COS,
    UNARY_TAN,
    UNARY_ASIN,
    UNARY_ACOS,
    UNARY_ATAN
} UnaryOperation;

typedef enum BinaryOperation {
    BINARY_ADD,
    BINARY_SUBTRACT,
    BINARY_MULTIPLY,
    BINARY_DIVIDE,
    BINARY_REMAINDER,
    BINARY_POWER,
    BINARY_MIN,
    BINARY_MAX,
    BINARY_ATAN
} BinaryOperation;

static double negate(double value)
{
    return -value;
}

static Term unary(const Call *call)
{
    static double (*const functions[])(double) = {
        [UNARY_NEGATE] = negate, [UNARY_ABSOLUTE] = fabs, [UNARY_FLOOR] = floor,
        [UNARY_CEILING] = ceil,  [UNARY_SQRT] = sqrt,     [UNARY_EXP] = exp,
        [UNARY_LOG] = log,       [UNARY_SIN] = sin,       [UNARY_COS] = cos,
        [UNARY_TAN] = tan,       [UNARY_ASIN] = asin,     [UNARY_ACOS] = acos,
        [UNARY_ATAN] = atan};
    if (!value_is_float(call->hooks, call->arguments[0])) {
        return TERM_NONE;
    }
    return primitive_float(call, functions[call->variant](term_float_value(call->arguments[0])));
}

/* C gives a value to some powers whose sign nobody can tell: a negative base needs an exponent
 * that is known to be odd or even, unless the result is zero anyway. */
static double power(double base, double exponent)
{
    double result = pow(base, exponent);
    bool has_parity = exponent == trunc(exponent) && fabs(exponent) < 0x1p63;
    bool vanishes = result == 0 && (isinf(base) || isinf(exponent));
    if ((base == 0 && exponent < 0) || (base < 0 && !has_parity && !vanishes)) {
        return NAN;
    }
    return result;
}

static double apply(BinaryOperation operation, double left, double right)
{
    switch (operation) {
    case BINARY_ADD:
        return left + right;
    case BINARY_SUBTRACT:
        return left - right;
    case BINARY_MULTIPLY:
        return left * right;
    case BINARY_DIVIDE:
        return right != 0 ? left / right : NAN;
    case BINARY_REMAINDER:
        return fmod(left, right);
    case BINARY_POWER:
        return power(left, right);
    case BINARY_MIN:
        return left < right ? left : right;
    case BINARY_MAX:
        return left > right ? left : right;
    default:
        return atan2(left, right);
    }
}

static bool read_pair(const Call *call, double *left, double *right)
{
    if (!value_is_float(call->hooks, call->arguments[0]) ||
        !value_is_float(call->hooks, call->arguments[1])) {
        return false;
    }
    *left = term_float_value(call->arguments[0]);
    *right = term_float_value(call->arguments[1]);
    return true;
}

static Term binary(const Call *call)
{
    double left = 0;
    double right = 0;
    return read_pair(call, &left, &right) ? primitive_float(call, apply(call->variant, left, right))
                                          : TERM_NONE;
}

static Term compare(const Call *call)
{
    double left = 0;
    double right = 0;
    return read_pair(call, &left, &right) ? primitive_compare(call, (left > right) - (left < right))
                                          : TERM_NONE;
}

const Primitive float_primitives[] = {{"FloatOpSymbol", "-", 1, unary, UNARY_NEGATE},
                                      {"FloatOpSymbol", "abs", 1, unary, UNARY_ABSOLUTE},
                                      {"FloatOpSymbol", "floor", 1, unary, UNARY_FLOOR},
                                      {"FloatOpSymbol", "ceiling", 1, unary, UNARY_CEILING},
                                      {"FloatOpSymbol", "sqrt", 1, unary, UNARY_SQRT},
                                      {"FloatOpSymbol", "exp", 1, unary, UNARY_EXP},
                                      {"FloatOpSymbol", "log", 1, unary, UNARY_LOG},
                                      {"FloatOpSymbol", "sin", 1, unary, UNARY_SIN},
                                      {"FloatOpSymbol", "cos", 1, unary, UNARY_COS},
                                      {"FloatOpSymbol", "tan", 1, unary, UNARY_TAN},
                                      {"FloatOpSymbol", "asin", 1, unary, UNARY_ASIN},
                                      {"FloatOpSymbol", "acos", 1, unary, UNARY_ACOS},
                                      {"FloatOpSymbol", "atan", 1, unary, UNARY_ATAN},
                                      {"FloatOpSymbol", "+", 2, binary, BINARY_ADD},
                                      {"FloatOpSymbol", "-", 2, binary, BINARY_SUBTRACT},
                                      {"FloatOpSymbol", "*", 2, binary, BINARY_MULTIPLY},
                                      {"FloatOpSymbol", "/", 2, binary, BINARY_DIVIDE},
                                      {"FloatOpSymbol", "rem", 2, binary, BINARY_REMAINDER},
                                      {"FloatOpSymbol", "^", 2, binary, BINARY_POWER},
                                      {"FloatOpSymbol", "min", 2, binary, BINARY_MIN},
                                      {"FloatOpSymbol", "max", 2, binary, BINARY_MAX},
                                      {"FloatOpSymbol", "atan", 2, binary, BINARY_ATAN},
                                      {"FloatOpSymbol", "<", 2, compare, COMPARISON_LESS},
                                      {"FloatOpSymbol", "<=", 2, compare, COMPARISON_LESS_EQUAL},
                                      {"FloatOpSymbol", ">", 2, compare, COMPARISON_GREATER},
                                      {"FloatOpSymbol", ">=", 2, compare, COMPARISON_GREATER_EQUAL},
                                      {0}};
