/* Compiled rules that give their results one at a time. Private to rewrite/.
 *
 * All that compiled code knows is in its registers, so it is suspended by copying those to a node
 * on the heap, and resumed by copying them back. compile/premise.c says where that happens. */
#ifndef REWRITE_GENERATOR_H
#define REWRITE_GENERATOR_H

#include "rewrite/compile/ir.h"

/* The register of the result that waits to be returned, or NO_RESULT. The subject is before it. */
enum { GENERATOR_RESULT = 1 };

typedef struct ResumePoint {
    const Function *function;
    size_t position;
} ResumePoint;

/* The first result of the operator's rules on the reduced subject, not reduced at the top, or
 * TERM_NONE. The root `rest` is set to TERM_NONE if there can be no other. Collects. */
Term generator_start(Engine *engine, Operator *op, Term subject, Term *rest);

/* Likewise the next one. */
Term generator_resume(Engine *engine, Term *rest);

/* Primitives (compile/ir.h), with their data and operands. */

/* A ResumePoint; all the registers. The function must return right after it. */
Term primitive_suspend(Engine *engine, const void *data, Term *operands, size_t count);

/* None; the start term. Gives a number, which is the operand of the next two. */
Term primitive_reach_start(Engine *engine, const void *data, Term *operands, size_t count);

/* Fails, having given up the number, after the last term. */
Term primitive_reach_next(Engine *engine, const void *data, Term *operands, size_t count);
Term primitive_reach_is_finished(Engine *engine, const void *data, Term *operands, size_t count);

/* A rule; the subject. Gives the number of a solver, for `primitive_match_next` and the next. */
Term primitive_solver_start(Engine *engine, const void *data, Term *operands, size_t count);
Term primitive_solver_apply(Engine *engine, const void *data, Term *operands, size_t count);

#endif
