/* Choosing quick forms. */
#include "rewrite/vm/forms.h"

static uint8_t switch_form(const Instruction *instruction)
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
        table->few[count++] = (Case){table->first + i, instruction + table->jumps[i]};
    }
    return FORM_SWITCH_FEW;
}

/* Operands that a call lacks are filled in with copies that do no harm. */
static uint8_t call_form(Instruction *call)
{
    for (size_t i = call->count; i < QUICK_OPERANDS; i++) {
        call->quick[i] = call->opcode == OP_TAIL_CALL ? (Register)i : 0;
    }
    if (call->count > QUICK_OPERANDS) {
        return call->opcode;
    }
    return call->opcode == OP_CALL ? FORM_CALL_FEW : FORM_TAIL_CALL_FEW;
}

static uint8_t form_of(Instruction *instruction)
{
    size_t count = instruction->count;
    switch (instruction->opcode) {
    case OP_SWITCH:
        return switch_form(instruction);
    case OP_CALL:
    case OP_TAIL_CALL:
        return call_form(instruction);
    case OP_UNPACK:
        return count == 1 ? FORM_UNPACK_1 : count == 2 ? FORM_UNPACK_2 : OP_UNPACK;
    case OP_CONSTRUCT:
        return count == 1 ? FORM_CONSTRUCT_1 : count == 2 ? FORM_CONSTRUCT_2 : OP_CONSTRUCT;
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
        instruction->form = form_of(instruction);
    }
}
