/* Quick forms of the commonest instructions. They mean what their opcode means, but the VM runs
 * them with no loop and fewer loads. */
#ifndef REWRITE_VM_FORMS_H
#define REWRITE_VM_FORMS_H

#include "rewrite/compile/ir.h"

/* An instruction's `form` is one of these, or else its opcode. */
typedef enum Form {
    /* These also unpack the one or two arguments with which a case begins. */
    FORM_SWITCH_FEW = OP_EXIT + 1, /* compares `few` cases in turn */
    FORM_SWITCH_2,       /* `quick` has the symbols of `case_targets`, and then the refused sort */
    FORM_SWITCH_2_UNARY, /* likewise, where no case needs the second argument */

    FORM_UNPACK_1,
    FORM_UNPACK_2,
    FORM_CALL_FEW, /* up to QUICK_OPERANDS operands, in `quick` */
    FORM_TAIL_CALL_FEW,
    FORM_LOOP, /* such a tail call of the function that it is in, whose code is at `target` */
    FORM_LOOP_2,
    FORM_CONSTRUCT_1,
    FORM_CONSTRUCT_2,
    FORM_BUILD_1, /* a construction whose sort needs no test */
    FORM_BUILD_2,

    /* These stand for the next instruction too. */
    FORM_RETURN_CONSTANT,
    FORM_TEST_TWO_SORTS
} Form;

/* Sets each instruction's `form`, `quick` and targets, and which of the engine's `calls` it
 * counts in. The code must not move afterwards. */
void forms_choose(Instruction *code, size_t length, size_t counter);

#endif
