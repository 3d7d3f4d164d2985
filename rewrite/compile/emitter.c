/* Emitting instructions, and keeping track of what holds at each. */
#include "rewrite/compile/compiler.h"

#include "core/compare.h"

#include <string.h>

Instruction instruction(Opcode opcode)
{
    return instruction_on(opcode, NO_REGISTER, NO_REGISTER, 0);
}

Instruction instruction_on(Opcode opcode, Register left, Register right, int32_t number)
{
    return (Instruction){
        .opcode = opcode, .result = NO_REGISTER, .left = left, .right = right, .number = number};
}

void set_operands(Compiler *compiler, Instruction *instruction, const Register *operands,
                  size_t count)
{
    instruction->operands = arena_copy(compiler->arena, operands, count * sizeof(Register));
    instruction->count = (uint16_t)count;
}

/* Above the registers go a return address and the operands of a call. */
void emit(Compiler *compiler, Instruction instruction)
{
    instruction.top = (Register)compiler->facts.count;
    size_t extent = compiler->facts.count + instruction.count + 3;
    compiler->frame_size = extent > compiler->frame_size ? extent : compiler->frame_size;
    VECTOR_PUSH(compiler->scratch, &compiler->code, instruction);
}

void emit_test(Compiler *compiler, Instruction instruction, Label *otherwise)
{
    size_t position = compiler->code.count;
    label_open(compiler, otherwise);
    if (otherwise->is_placed) {
        instruction.jump = (int32_t)otherwise->position - (int32_t)position;
    } else {
        VECTOR_PUSH(compiler->scratch, &otherwise->jumps, position);
    }
    emit(compiler, instruction);
}

void emit_jump(Compiler *compiler, Label *label)
{
    emit_test(compiler, instruction(OP_JUMP), label);
}

Register register_new(Compiler *compiler, Facts facts)
{
    if (compiler->facts.count + 1 >= NO_REGISTER) {
        context_fail(compiler->context, FAILURE_ERROR, "the statements for '%s' are too large",
                     compiler->function->op->symbol->name->text);
    }
    facts.arguments_reduced |= facts.reduced;
    VECTOR_PUSH(compiler->scratch, &compiler->facts, facts);
    return (Register)(compiler->facts.count - 1);
}

Register emit_value(Compiler *compiler, Instruction instruction, Facts facts, Label *otherwise)
{
    instruction.result = (Register)compiler->facts.count;
    if (otherwise != NULL) {
        emit_test(compiler, instruction, otherwise);
    } else {
        emit(compiler, instruction);
    }
    return register_new(compiler, facts);
}

Register emit_constant(Compiler *compiler, Term term, Facts facts)
{
    Instruction load = instruction(OP_CONSTANT);
    load.term = term;
    return emit_value(compiler, load, facts, NULL);
}

void emit_move(Compiler *compiler, Register target, Register source)
{
    Instruction move = instruction_on(OP_MOVE, source, NO_REGISTER, 0);
    move.result = target;
    emit(compiler, move);
}

Register emit_index(Compiler *compiler, intptr_t value)
{
    return emit_constant(compiler, term_small(value), (Facts){0});
}

Register emit_primitive(Compiler *compiler, Primitive primitive, const Register *operands,
                        size_t count, Facts facts, Label *otherwise)
{
    Instruction call = instruction(OP_PRIMITIVE);
    primitive.flags |= otherwise != NULL ? PRIMITIVE_MAY_FAIL : 0;
    call.primitive = arena_copy(compiler->arena, &primitive, sizeof primitive);
    set_operands(compiler, &call, operands, count);
    return emit_value(compiler, call, facts, otherwise);
}

void learn(Compiler *compiler, Register target, Facts facts)
{
    VECTOR_PUSH(compiler->scratch, &compiler->changes,
                (Change){target, facts_of(compiler, target)});
    compiler->facts.items[target] = facts;
}

Register known_find(const Compiler *compiler, const void *key, const Register *operands,
                    size_t count)
{
    for (size_t i = compiler->known.count; i-- > 0;) {
        const Known *known = &compiler->known.items[i];
        if (known->key == key && known->count == count &&
            (count == 0 || memcmp(known->operands, operands, count * sizeof(Register)) == 0)) {
            return known->result;
        }
    }
    return NO_REGISTER;
}

Register known_add(Compiler *compiler, const void *key, const Register *operands, size_t count,
                   Register result)
{
    operands = arena_copy(compiler->scratch, operands, count * sizeof(Register));
    VECTOR_PUSH(compiler->scratch, &compiler->known,
                (Known){key, operands, count, TERM_NONE, result});
    return result;
}

Register known_find_term(const Compiler *compiler, Term term)
{
    for (size_t i = compiler->known.count; i-- > 0;) {
        const Known *known = &compiler->known.items[i];
        if (known->key == compiler->row && term_equal(compiler->context, known->term, term)) {
            return known->result;
        }
    }
    return NO_REGISTER;
}

Register known_add_term(Compiler *compiler, Term term, Register result)
{
    VECTOR_PUSH(compiler->scratch, &compiler->known, (Known){compiler->row, NULL, 0, term, result});
    return result;
}

Scope scope_save(const Compiler *compiler)
{
    return (Scope){compiler->facts.count, compiler->known.count, compiler->changes.count};
}

void scope_restore(Compiler *compiler, Scope scope)
{
    while (compiler->changes.count > scope.change_count) {
        Change change = compiler->changes.items[--compiler->changes.count];
        compiler->facts.items[change.changed] = change.before;
    }
    compiler->facts.count = scope.top;
    compiler->known.count = scope.known_count;
}

Label *label_new(Compiler *compiler)
{
    return ARENA_NEW(compiler->scratch, Label);
}

void label_open(Compiler *compiler, Label *label)
{
    if (!label->has_scope) {
        label->has_scope = true;
        label->scope = scope_save(compiler);
    }
}

void label_place(Compiler *compiler, Label *label)
{
    label_open(compiler, label);
    scope_restore(compiler, label->scope);
    label->is_placed = true;
    label->position = compiler->code.count;
    for (size_t i = 0; i < label->jumps.count; i++) {
        size_t source = label->jumps.items[i];
        compiler->code.items[source].jump = (int32_t)(label->position - source);
    }
}
