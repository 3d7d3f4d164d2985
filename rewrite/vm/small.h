/* OP_ARITHMETIC on small integers and truth values. native/arithmetic.c says the same in the
 * C that it emits. */
#ifndef REWRITE_VM_SMALL_H
#define REWRITE_VM_SMALL_H

#include "rewrite/compile/ir.h"

static inline Term small_if_it_fits(intptr_t value)
{
    return value >= SMALL_MIN && value <= SMALL_MAX ? term_small(value) : TERM_NONE;
}

/* A machine divides short numbers several times faster. */
static inline intptr_t small_divide(intptr_t a, intptr_t b, bool remainder)
{
    if ((uintptr_t)(a | b) <= UINT32_MAX) {
        return remainder ? (uint32_t)a % (uint32_t)b : (uint32_t)a / (uint32_t)b;
    }
    return remainder ? a % b : a / b;
}

static inline Term small_look_up(Context *context, const Arithmetic *arithmetic, Term left,
                                 Term right)
{
    const Term *truth = arithmetic->truth;
    if ((left != truth[0] && left != truth[1]) || (right != truth[0] && right != truth[1])) {
        return TERM_NONE;
    }
    size_t row = 2 * (left == truth[1]) + (right == truth[1]);
    context->rewrites += arithmetic->rewrites[row];
    return truth[arithmetic->table[row]];
}

static inline Term small_compute(const Arithmetic *arithmetic, intptr_t a, intptr_t b)
{
    intptr_t product = 0;
    switch (arithmetic->operation) {
    case OPERATION_SUCCESSOR:
        return a >= 0 ? small_if_it_fits(a + b) : TERM_NONE;
    case OPERATION_NEGATE:
        return small_if_it_fits(-a);
    case OPERATION_ABS:
        return small_if_it_fits(a < 0 ? -a : a);
    case OPERATION_ADD:
        return small_if_it_fits(a + b);
    case OPERATION_SUBTRACT:
        return small_if_it_fits(a - b);
    case OPERATION_MULTIPLY:
        return __builtin_mul_overflow(a, b, &product) ? TERM_NONE : small_if_it_fits(product);
    case OPERATION_QUO:
        return b > 0 ? term_small(small_divide(a, b, false)) : TERM_NONE;
    case OPERATION_REM:
        return b > 0 ? term_small(small_divide(a, b, true)) : TERM_NONE;
    case OPERATION_MIN:
        return term_small(a < b ? a : b);
    case OPERATION_MAX:
        return term_small(a > b ? a : b);
    case OPERATION_DISTANCE:
        return (a | b) >= 0 ? term_small(a > b ? a - b : b - a) : TERM_NONE;
    case OPERATION_AND:
        return term_small(a & b);
    case OPERATION_OR:
        return term_small(a | b);
    case OPERATION_XOR:
        return term_small(a ^ b);
    case OPERATION_SHIFT_LEFT:
        return (a | b) >= 0 && b < 62 && a >> (62 - b) == 0 ? term_small(a << b) : TERM_NONE;
    case OPERATION_SHIFT_RIGHT:
        return b >= 0 && b < 63 ? term_small(a >> b) : TERM_NONE;
    case OPERATION_LESS:
        return arithmetic->truth[a < b];
    case OPERATION_LESS_EQUAL:
        return arithmetic->truth[a <= b];
    case OPERATION_GREATER:
        return arithmetic->truth[a > b];
    case OPERATION_GREATER_EQUAL:
        return arithmetic->truth[a >= b];
    case OPERATION_DIVIDES:
        return a > 0 ? arithmetic->truth[small_divide(b, a, true) == 0] : TERM_NONE;
    default:
        return TERM_NONE;
    }
}

/* The result, with its rewrites counted, or TERM_NONE if the operands need the slow way. */
static inline Term small_arithmetic(Context *context, const Arithmetic *arithmetic, Term left,
                                    Term right)
{
    if (!term_is_small(left & right)) {
        return arithmetic->operation == OPERATION_TABLE
                   ? small_look_up(context, arithmetic, left, right)
                   : TERM_NONE;
    }
    Term result = small_compute(arithmetic, term_small_value(left), term_small_value(right));
    context->rewrites += result != TERM_NONE && arithmetic->operation > OPERATION_NEGATE;
    return result;
}

#endif
