/* Rewrites in conditions, and the generators (rewrite/generator.h) that take their steps.
 *
 * A generator does not return a result at once. It holds the result and goes on matching, up to
 * the first place where it would have to evaluate something, and is suspended there. If it comes
 * to its end instead, nothing needs to be kept. So a derivation in which only one rule matches
 * each term takes memory for its depth, and not for its length. */
#include "rewrite/compile/compiler.h"

#include "rewrite/generator.h"

/* `reach` may be NO_REGISTER. */
static void emit_suspension_unless_finished(Compiler *compiler, Register reach)
{
    if (compiler->function->purpose != PURPOSE_GENERATE) {
        return;
    }
    ResumePoint point = {compiler->function, compiler->code.count};
    Label *carry_on = label_new(compiler);
    Label *holding = label_new(compiler);
    Instruction test = instruction_on(OP_TEST_SAME, GENERATOR_RESULT, NO_REGISTER, 0);
    test.term = NO_RESULT;
    emit_test(compiler, test, holding);
    emit_jump(compiler, carry_on);
    label_place(compiler, holding);
    if (reach != NO_REGISTER) {
        Label *unfinished = label_new(compiler);
        emit_primitive(compiler, (Primitive){primitive_reach_is_finished, NULL, 0}, &reach, 1,
                       (Facts){0}, unfinished);
        emit_jump(compiler, carry_on);
        label_place(compiler, unfinished);
    }
    size_t count = compiler->facts.count;
    Register *all = ARENA_ARRAY(compiler->scratch, Register, count);
    for (size_t i = 0; i < count; i++) {
        all[i] = (Register)i;
    }
    Primitive suspend = {primitive_suspend, arena_copy(compiler->arena, &point, sizeof point), 0};
    Register result = emit_primitive(compiler, suspend, all, count, (Facts){0}, NULL);
    emit(compiler, instruction_on(OP_RETURN, result, NO_REGISTER, 0));
    label_place(compiler, carry_on);
}

void emit_suspension(Compiler *compiler)
{
    emit_suspension_unless_finished(compiler, NO_REGISTER);
}

void compile_premise(Compiler *compiler, const Fragment *fragment)
{
    label_open(compiler, compiler->fail);
    Register start = compile_value(compiler, fragment->left);
    Register reach = emit_primitive(compiler, (Primitive){primitive_reach_start, NULL, 0}, &start,
                                    1, (Facts){0}, NULL);
    Label *again = label_new(compiler);
    label_place(compiler, again);
    emit_suspension_unless_finished(compiler, reach);
    Primitive next = {primitive_reach_next, NULL, PRIMITIVE_COLLECTS};
    Register reached =
        emit_primitive(compiler, next, &reach, 1, (Facts){.reduced = true}, compiler->fail);
    compiler->fail = again;
    match_pattern(compiler, fragment->right, reached);
}

void emit_yield(Compiler *compiler, Register result, int32_t rewrites)
{
    Instruction hold = instruction_on(OP_MOVE, result, NO_REGISTER, 0);
    hold.result = GENERATOR_RESULT;
    emit(compiler, hold);
    emit(compiler, instruction_on(OP_COUNT, NO_REGISTER, NO_REGISTER, rewrites));
    emit_jump(compiler, compiler->fail);
}

void compile_interpreted_yields(Compiler *compiler, const Statement *rule)
{
    label_open(compiler, compiler->fail);
    Register solver = emit_primitive(compiler, (Primitive){primitive_solver_start, rule, 0},
                                     &compiler->subject, 1, (Facts){0}, NULL);
    Label *again = label_new(compiler);
    label_place(compiler, again);
    emit_suspension(compiler);
    emit_primitive(compiler, (Primitive){primitive_match_next, NULL, PRIMITIVE_COLLECTS}, &solver,
                   1, (Facts){0}, compiler->fail);
    compiler->fail = again;
    Primitive apply = {primitive_solver_apply, NULL, PRIMITIVE_COLLECTS};
    emit_yield(compiler, emit_primitive(compiler, apply, &solver, 1, (Facts){0}, NULL), 0);
}
