/* Matching code for a commutative operator: its arguments as they stand, and then exchanged. */
#include "rewrite/compile/compiler.h"

void match_pair(Compiler *compiler, Goal goal)
{
    const Symbol *symbol = term_symbol(compiler->signature, goal.pattern);
    emit_switch(compiler, goal.subject, symbol->id, 1, false, compiler->fail)->jumps[0] = 1;
    Facts facts = {.reduced = facts_of(compiler, goal.subject).arguments_reduced};
    Register arguments[2];
    for (int32_t i = 0; i < 2; i++) {
        Instruction load = instruction_on(OP_UNPACK, goal.subject, NO_REGISTER, i);
        load.count = 1;
        arguments[i] = emit_value(compiler, load, facts, NULL);
    }
    Register first =
        emit_value(compiler, instruction_on(OP_MOVE, arguments[0], NO_REGISTER, 0), facts, NULL);
    Register second =
        emit_value(compiler, instruction_on(OP_MOVE, arguments[1], NO_REGISTER, 0), facts, NULL);
    Label *attempt = label_new(compiler);
    Label *again = label_new(compiler);
    Label *exchange = label_new(compiler);
    emit_jump(compiler, attempt);

    /* Nothing is left to try once the second argument has been first, or if the two are equal. */
    label_place(compiler, again);
    emit_equal_test(compiler, first, arguments[1], exchange);
    emit_jump(compiler, compiler->fail);
    label_place(compiler, exchange);
    emit_move(compiler, first, arguments[1]);
    emit_move(compiler, second, arguments[0]);

    label_place(compiler, attempt);
    compiler->fail = again;
    Goal goals[] = {{term_argument(goal.pattern, 0), first},
                    {term_argument(goal.pattern, 1), second}};
    match_goals(compiler, goals, 2);
}
