/* Which registers are still needed at each instruction of a function. */
#ifndef REWRITE_NATIVE_LIVENESS_H
#define REWRITE_NATIVE_LIVENESS_H

#include "rewrite/compile/ir.h"

/* A function with a larger frame stays in the VM. */
enum { MOST_NATIVE_REGISTERS = 256 };

typedef struct RegisterSet {
    uint64_t words[MOST_NATIVE_REGISTERS / 64];
} RegisterSet;

static inline bool register_set_has(const RegisterSet *set, size_t member)
{
    return (set->words[member / 64] >> member % 64 & 1) != 0;
}

typedef struct Liveness {
    RegisterSet *before; /* by instruction */
    RegisterSet *after;  /* needed by any successor, and not set by the instruction itself */
    bool *is_target;     /* of a jump */
} Liveness;

Liveness liveness_of(Arena *arena, const Function *function);

/* Whether the next instruction can follow this one without a jump. */
bool instruction_falls_through(const Instruction *instruction);

#endif
