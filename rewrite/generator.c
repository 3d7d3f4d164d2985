/* Suspending and resuming compiled rules. */
#include "rewrite/generator.h"

#include "rewrite/compile/compile.h"
#include "rewrite/reach.h"
#include "rewrite/vm/vm.h"

#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter" /* all primitives have one signature */

static Term run(Engine *engine, const Instruction *start, Term *frame, Term *rest)
{
    Term result = vm_run(engine, start, frame);
    roots_pop(engine->context, frame - 1);
    *rest = engine->suspended;
    engine->suspended = TERM_NONE;
    return result == NO_RESULT ? TERM_NONE : result;
}

Term generator_start(Engine *engine, Operator *op, Term subject, Term *rest)
{
    Function *function = op->generator;
    function = function != NULL ? function : function_for(engine, op, PURPOSE_GENERATE, NULL);
    Term *frame = roots_push(engine->context, 2) + 1;
    frame[0] = subject;
    return run(engine, function->entry, frame, rest);
}

/* Native code has one entry only, so it is always the VM that resumes. */
Term generator_resume(Engine *engine, Term *rest)
{
    const Node *saved = term_node(*rest);
    const ResumePoint *point = (const ResumePoint *)(saved->words[0] - 1);
    const Instruction *code = point->function->code;
    Term *frame = roots_push(engine->context, (size_t)code->number + 1) + 1;
    memcpy(frame, &saved->words[1], (saved->size - 1U) * sizeof(Term));
    frame[GENERATOR_RESULT] = NO_RESULT;
    *rest = TERM_NONE;
    return run(engine, &code[point->position], frame, rest);
}

/* To the collector, the point's address plus one is a small integer. */
Term primitive_suspend(Engine *engine, const void *data, Term *operands, size_t count)
{
    Node *saved = node_new(engine->context, 0, 0, count + 1, SHAPE_FLAT);
    saved->words[0] = (Term)data + 1;
    memcpy(&saved->words[1], operands, count * sizeof(Term));
    engine->suspended = (Term)saved;
    return operands[GENERATOR_RESULT];
}

Term primitive_reach_start(Engine *engine, const void *data, Term *operands, size_t count)
{
    return term_small((intptr_t)reach_push(engine, operands[0]));
}

Term primitive_reach_next(Engine *engine, const void *data, Term *operands, size_t count)
{
    size_t number = (size_t)term_small_value(operands[0]);
    Term term = reach_next(engine->reaches.items[number]);
    if (term == TERM_NONE) {
        reach_pop(engine, number);
    }
    return term;
}

Term primitive_reach_is_finished(Engine *engine, const void *data, Term *operands, size_t count)
{
    return reach_is_finished(engine->reaches.items[term_small_value(operands[0])]) ? operands[0]
                                                                                   : TERM_NONE;
}

Term primitive_solver_start(Engine *engine, const void *data, Term *operands, size_t count)
{
    unsigned mode = solve_mode_for(program_operator_of(engine->program, operands[0]));
    solver_start(engine_push_solver(engine, data, mode, NULL), operands[0], NULL);
    return term_small((intptr_t)engine->solvers.count - 1);
}

Term primitive_solver_apply(Engine *engine, const void *data, Term *operands, size_t count)
{
    return solver_apply_eagerly(engine->solvers.items[term_small_value(operands[0])]);
}
