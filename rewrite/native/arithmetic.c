/* C for OP_ARITHMETIC. It works on the tagged words a and b themselves, where n is 2n + 1, so
 * that the machine's overflow flag is exactly the test for leaving the small integers. */
#include "rewrite/native/writer.h"

typedef struct Recipe {
    const char *applies; /* to small a and b; it may set i */
    const char *value;   /* for a comparison, the condition */
} Recipe;

#define DIVIDE(a, op, b)                                                                           \
    "((T)(" a " | " b ") >> 33 ? (" a " >> 1) " op " (" b " >> 1) : (I)((unsigned)(" a             \
    " >> 1) " op " (unsigned)(" b " >> 1)))"

static const Recipe recipes[] = {
    [OPERATION_SUCCESSOR] = {"a > 0 && !__builtin_add_overflow(a, b - 1, &i)", "i"},
    [OPERATION_NEGATE] = {"!__builtin_sub_overflow((I)2, a, &i)", "i"},
    [OPERATION_ABS] = {"!__builtin_sub_overflow((I)2, a, &i)", "a > 0 ? a : i"},
    [OPERATION_ADD] = {"!__builtin_add_overflow(a, b - 1, &i)", "i"},
    [OPERATION_SUBTRACT] = {"!__builtin_sub_overflow(a, b - 1, &i)", "i"},
    [OPERATION_MULTIPLY] = {"!__builtin_mul_overflow(a >> 1, b - 1, &i)", "i + 1"},
    [OPERATION_QUO] = {"b > 1", "2 * " DIVIDE("a", "/", "b") " + 1"},
    [OPERATION_REM] = {"b > 1", "2 * " DIVIDE("a", "%", "b") " + 1"},
    [OPERATION_MIN] = {"1", "a < b ? a : b"},
    [OPERATION_MAX] = {"1", "a > b ? a : b"},
    [OPERATION_DISTANCE] = {"(a | b) > 0", "(a > b ? a - b : b - a) + 1"},
    [OPERATION_AND] = {"1", "a & b"},
    [OPERATION_OR] = {"1", "a | b"},
    [OPERATION_XOR] = {"1", "(a ^ b) | 1"},
    [OPERATION_SHIFT_LEFT] = {"(a | b) > 0 && b < 124 && a >> (63 - (b >> 1)) == 0",
                              "((a - 1) << (b >> 1)) + 1"},
    [OPERATION_SHIFT_RIGHT] = {"b > 0 && b < 126", "a >> (b >> 1) | 1"},
    [OPERATION_LESS] = {"1", "a < b"},
    [OPERATION_LESS_EQUAL] = {"1", "a <= b"},
    [OPERATION_GREATER] = {"1", "a > b"},
    [OPERATION_GREATER_EQUAL] = {"1", "a >= b"},
    [OPERATION_DIVIDES] = {"a > 1", DIVIDE("b", "%", "a") " == 0"},
};

static void write_on_integers(Writer *writer, const Arithmetic *arithmetic)
{
    const Recipe *recipe = &recipes[arithmetic->operation];
    write_line(writer, "if (!RARELY(!((a & b & 1) && %s))) {", recipe->applies);
    if (arithmetic->operation >= OPERATION_LESS) {
        write_line(writer, "t = %s ? %#lxUL : %#lxUL;", recipe->value,
                   ADDRESS(arithmetic->truth[true]), ADDRESS(arithmetic->truth[false]));
    } else {
        write_line(writer, "t = %s;", recipe->value);
    }
    write_line(writer, "c->rewrites += %d; } else", arithmetic->operation > OPERATION_NEGATE);
}

static void write_on_truth_values(Writer *writer, const Arithmetic *arithmetic)
{
    const Term *truth = arithmetic->truth;
    for (size_t row = 4; row-- > 0;) {
        write_line(writer, "if (a == %#lxL && b == %#lxL) { t = %#lxUL; c->rewrites += %u; } else",
                   ADDRESS(truth[row / 2]), ADDRESS(truth[row % 2]),
                   ADDRESS(truth[arithmetic->table[row]]), arithmetic->rewrites[row]);
    }
}

void write_arithmetic(Writer *writer, const Instruction *instruction)
{
    const Arithmetic *arithmetic = instruction->arithmetic;
    const char *right = instruction->right != NO_REGISTER
                            ? expression(writer, "v%u", instruction->right)
                            : expression(writer, "%#lxUL", ADDRESS(arithmetic->constant));
    write_line(writer, "{ I a = v%u, b = %s;", instruction->left, right);
    (arithmetic->operation == OPERATION_TABLE ? write_on_truth_values
                                              : write_on_integers)(writer, arithmetic);
    write_line(writer, "{");
    Frame before;
    size_t top =
        arithmetic->collects ? frame_enter_detour(writer, &before) : writer->frame.slot_count;
    write_line(writer, "t = ARITHMETIC(c, r + %zu, %#lxUL, a, b);", top, ADDRESS(arithmetic));
    if (arithmetic->collects) {
        frame_leave_detour(writer, &before);
    }
    write_line(writer, "} } v%u = t;", frame_define(writer, instruction->result));
}
