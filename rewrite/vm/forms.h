/* Quick forms of the commonest instructions. They mean what their opcode means, but the VM runs
 * them with no loop and fewer loads. */
#ifndef REWRITE_VM_FORMS_H
#define REWRITE_VM_FORMS_H

#include "rewrite/compile/ir.h"

/* An instruction's `form` is one of these, or else its opcode. */
typedef enum Form {
    FORM_SWITCH_FEW = OP_EXIT + 1, /* compares `few` cases in turn */
    FORM_UNPACK_1,
    FORM_UNPACK_2,
    FORM_CALL_FEW, /* up to QUICK_OPERANDS operands, in `quick` */
    FORM_TAIL_CALL_FEW,
    FORM_CONSTRUCT_1,
    FORM_CONSTRUCT_2
} Form;

/* Sets each instruction's `form`, `quick` and `target`, and which of the engine's `calls` it
 * counts in. The code must not move afterwards. */
void forms_choose(Instruction *code, size_t length, size_t counter);

#endif
