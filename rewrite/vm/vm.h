/* Running compiled code. All of these collect. */
#ifndef REWRITE_VM_VM_H
#define REWRITE_VM_VM_H

#include "rewrite/compile/ir.h"

/* The normal form of a term that is not reduced. */
Term vm_evaluate(Engine *engine, Term term);

/* Delivers the results of the operator's rules on a reduced term to the engine's enumeration.
 * This and the next may leave solvers on the engine's stack. */
void vm_enumerate(Engine *engine, Operator *op, Term subject);

/* As `rules_apply_in_turn`, on a reduced term. It may leave solvers and reaches running. */
Term vm_apply_rules(Engine *engine, const StatementVector *rules, size_t *turn, Term subject,
                    bool reduce);

/* The normal form of the right side of a rule of the specification. Counts a rewrite. */
Term vm_instantiate(Engine *engine, const Statement *rule, const Term *bindings);

/* Runs the code at `start` on the arguments in `frame`, which is at the top of the root stack.
 * The slot before the frame is overwritten. */
Term vm_run(Engine *engine, const Instruction *start, Term *frame);

/* Calls the function's body, bypassing its wrapper, on a copy of the arguments. */
Term vm_call_body(Engine *engine, Function *function, const Term *arguments);

/* Gets `frame[0]` ready for its top operator: returns that operator's function with the
 * arguments in the frame, or NULL with the normal form in `frame[0]`. */
Function *vm_prepare(Engine *engine, Term *frame);

/* What OP_ENTER does when a stack is full or a checkpoint is due. */
void vm_safe_point(Context *context, Term *frame, Function *function);

/* Runs the wrapper. TERM_NONE means that the caller should go on to the body. */
Term vm_call_wrapper(Engine *engine, Function *function, Term *frame);

/* Runs the native code. TERM_NONE means a tail call to the engine's `pending` code. */
Term vm_call_native(Engine *engine, Function *function, Term *frame);

/* For native code, whose own frames have no slot before them. The first two need one. */
Term vm_call_out(Context *context, Term *frame, Function *function);
Term vm_evaluate_out(Context *context, Term *frame, Term term);
Term vm_tail_call_out(Context *context, Term *frame, Function *function);
Term vm_safe_point_out(Context *context, Term *frame, Function *function);
Term vm_tail_evaluate_out(Context *context, Term *frame, Term term);

#endif
