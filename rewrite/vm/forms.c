/* Choosing quick forms. */
#include "rewrite/vm/forms.h"

/* Where a quick switch goes on, having put its subject's first arguments in the next registers. */
static const Instruction *case_target(const Instruction *choice, int32_t jump)
{
    const Instruction *first = choice + jump;
    bool is_done = first->opcode == OP_UNPACK && first->left == choice->left &&
                   first->result == choice->top && first->number == 0 && first->count <= 2;
    return is_done ? first + 1 : first;
}

static uint8_t switch_form(Instruction *instruction)
{
    Switch *table = (Switch *)instruction->cases;
    size_t count = 0;
    for (size_t i = 0; i < FEW_CASES; i++) {
        table->few[i].symbol = SIZE_MAX;
    }
    for (size_t i = 0; i < table->count; i++) {
        if (table->jumps[i] == 0) {
            continue;
        }
        if (count == FEW_CASES) {
            return OP_SWITCH;
        }
        table->few[count++] = (Case){table->first + i, case_target(instruction, table->jumps[i])};
    }
    if (count == 0 || count > 2) {
        return FORM_SWITCH_FEW;
    }
    bool is_unary = true;
    for (size_t i = 0; i < 2; i++) {
        instruction->quick[i] = (uint16_t)table->few[i % count].symbol;
        instruction->case_targets[i] = table->few[i % count].target;
        const Instruction *before = instruction->case_targets[i] - 1;
        is_unary &= before->opcode != OP_UNPACK || before->count == 1;
    }
    instruction->quick[2] =
        table->refused_sort >= 0 ? (uint16_t)table->refused_sort : SIGNATURE_LIMIT;
    return is_unary ? FORM_SWITCH_2_UNARY : FORM_SWITCH_2;
}

/* Operands that a call lacks are filled in with copies that do no harm. */
static uint8_t call_form(Instruction *call, const Instruction *code)
{
    for (size_t i = call->count; i < QUICK_OPERANDS; i++) {
        call->quick[i] = call->opcode == OP_TAIL_CALL ? (Register)i : 0;
    }
    if (call->count > QUICK_OPERANDS) {
        return call->opcode;
    }
    if (call->opcode == OP_TAIL_CALL && call->function == code->function) {
        call->target = code;
        return call->count <= 2 ? FORM_LOOP_2 : FORM_LOOP;
    }
    return call->opcode == OP_CALL ? FORM_CALL_FEW : FORM_TAIL_CALL_FEW;
}

static uint8_t construction_form(const Instruction *instruction)
{
    bool has_one_sort = instruction->construction->choices.count == 1;
    switch (instruction->count) {
    case 1:
        return has_one_sort ? FORM_BUILD_1 : FORM_CONSTRUCT_1;
    case 2:
        return has_one_sort ? FORM_BUILD_2 : FORM_CONSTRUCT_2;
    default:
        return OP_CONSTRUCT;
    }
}

/* Code ends in a return or a jump, so every other instruction has a next one. */
static uint8_t form_of(Instruction *instruction, const Instruction *code)
{
    size_t count = instruction->count;
    switch (instruction->opcode) {
    case OP_SWITCH:
        return switch_form(instruction);
    case OP_CALL:
    case OP_TAIL_CALL:
        return call_form(instruction, code);
    case OP_UNPACK:
        return count == 1 ? FORM_UNPACK_1 : count == 2 ? FORM_UNPACK_2 : OP_UNPACK;
    case OP_CONSTRUCT:
        return construction_form(instruction);
    case OP_CONSTANT:
        return instruction[1].opcode == OP_RETURN && instruction[1].left == instruction->result
                   ? FORM_RETURN_CONSTANT
                   : OP_CONSTANT;
    case OP_TEST_SORT:
        return instruction[1].opcode == OP_TEST_SORT ? FORM_TEST_TWO_SORTS : OP_TEST_SORT;
    default:
        return instruction->opcode;
    }
}

void forms_choose(Instruction *code, size_t length, size_t counter)
{
    for (Instruction *instruction = code; instruction < code + length; instruction++) {
        for (size_t i = 0;
             instruction->operands != NULL && i < instruction->count && i < QUICK_OPERANDS; i++) {
            instruction->quick[i] = instruction->operands[i];
        }
        instruction->counter = (uint16_t)counter;
        instruction->target = instruction + instruction->jump;
        instruction->form = form_of(instruction, code);
    }
}
