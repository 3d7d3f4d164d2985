/* The functions of a program. Each is compiled at its first call. Nothing here collects. */
#ifndef REWRITE_COMPILE_COMPILE_H
#define REWRITE_COMPILE_COMPILE_H

#include "rewrite/compile/ir.h"

/* A new function, not yet compiled, or the one that the operator has for the purpose already.
 * `rule` is for a purpose that is about one rule. These two take the program's lock. */
Function *function_for(Engine *engine, Operator *op, Purpose purpose, const Statement *rule);
void function_compile(Engine *engine, Function *function);

/* The rest are for a caller that holds the lock. */
Function *function_for_locked(Program *program, Operator *op, Purpose purpose,
                              const Statement *rule);
void function_compile_locked(Engine *engine, Function *function);

/* Makes calls of the function go to `body` from now on, through its wrapper if it has one. */
void function_publish(Function *function, const Instruction *body);

#endif
