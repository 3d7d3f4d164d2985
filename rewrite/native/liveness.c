/* Liveness, by iterating backwards until nothing changes. */
#include "rewrite/native/liveness.h"

#include <string.h>

bool instruction_falls_through(const Instruction *instruction)
{
    Opcode opcode = instruction->opcode;
    return opcode != OP_JUMP && opcode != OP_SWITCH && opcode != OP_RETURN &&
           opcode != OP_TAIL_CALL && opcode != OP_TAIL_EVALUATE;
}

static void add(RegisterSet *set, size_t member)
{
    if (member != NO_REGISTER) {
        set->words[member / 64] |= (uint64_t)1 << member % 64;
    }
}

static void add_successor(Liveness *liveness, RegisterSet *set, size_t position, int32_t jump)
{
    for (size_t i = 0; i < MOST_NATIVE_REGISTERS / 64; i++) {
        set->words[i] |= liveness->before[position + jump].words[i];
    }
}

static void add_jump(Liveness *liveness, RegisterSet *set, size_t position, int32_t jump)
{
    if (jump != 0) {
        add_successor(liveness, set, position, jump);
        liveness->is_target[position + jump] = true;
    }
}

/* Returns whether anything changed. */
static bool update(Liveness *liveness, const Instruction *instruction, size_t position)
{
    RegisterSet live = {0};
    if (instruction_falls_through(instruction)) {
        add_successor(liveness, &live, position, 1);
    }
    add_jump(liveness, &live, position, instruction->jump);
    for (size_t i = 0; instruction->opcode == OP_SWITCH && i < instruction->cases->count; i++) {
        add_jump(liveness, &live, position, instruction->cases->jumps[i]);
    }
    size_t result_count = instruction->opcode == OP_UNPACK ? instruction->count : 1;
    for (size_t i = 0; instruction->result != NO_REGISTER && i < result_count; i++) {
        size_t result = instruction->result + i;
        live.words[result / 64] &= ~((uint64_t)1 << result % 64);
    }
    liveness->after[position] = live;
    add(&live, instruction->left);
    add(&live, instruction->right);
    add(&live, instruction->opcode == OP_NEXT ? instruction->result : NO_REGISTER);
    for (size_t i = 0; instruction->operands != NULL && i < instruction->count; i++) {
        add(&live, instruction->operands[i]);
    }
    bool changed = memcmp(&live, &liveness->before[position], sizeof live) != 0;
    liveness->before[position] = live;
    return changed;
}

Liveness liveness_of(Arena *arena, const Function *function)
{
    Liveness liveness = {ARENA_ARRAY(arena, RegisterSet, function->length + 1),
                         ARENA_ARRAY(arena, RegisterSet, function->length),
                         ARENA_ARRAY(arena, bool, function->length + 1)};
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = function->length; i-- > 0;) {
            changed |= update(&liveness, &function->code[i], i);
        }
    }
    return liveness;
}
