/* The state of translating a unit, shared by unit.c, frame.c, control.c and operations.c.
 *
 * Register n becomes the C variable vn. The collector cannot see those, so before anything that
 * may collect, the live ones are saved in slots of the root stack, r[0] and up, and they are
 * loaded again when next used. At a label every live register is in its variable. */
#ifndef REWRITE_NATIVE_WRITER_H
#define REWRITE_NATIVE_WRITER_H

#include "rewrite/native/liveness.h"
#include "rewrite/native/unit.h"
#include "rewrite/vm/primitives.h"

/* With the context and the frame, this many arguments fit in the registers of common machines,
 * so that the C compiler can always make a tail call a jump. Further ones go in the frame. */
enum { C_ARGUMENTS = 4 };

typedef struct Frame {
    Register slots[2 * MOST_NATIVE_REGISTERS]; /* NO_REGISTER for a term that is no longer needed */
    size_t slot_count;
    bool is_loaded[MOST_NATIVE_REGISTERS];
} Frame;

typedef struct Writer {
    Text *text;
    const Signature *signature;
    const FunctionVector *functions;
    Table members; /* from a function of the unit to its Member */

    const Function *function;
    Liveness liveness;
    size_t position;
    Frame frame;
} Writer;

typedef struct Member {
    /* It neither collects nor recurses, so it needs no checks, and its callers save nothing. */
    bool is_quiet;
} Member;

#define ADDRESS(pointer) ((unsigned long)(uintptr_t)(pointer))

/* unit.c */

void write_line(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *expression(Writer *writer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The member that a call can go straight to, or NULL. */
const Member *direct_member(const Writer *writer, const Function *callee);

/* frame.c */

/* Every register is in its variable, and no slot is in use. */
void frame_reset(Writer *writer);

/* Makes sure that the register is in its variable, and returns its number. */
unsigned frame_use(Writer *writer, Register source);
unsigned frame_define(Writer *writer, Register target);
void frame_load_live(Writer *writer, const RegisterSet *live);

/* Saves what is needed after the current instruction. Returns the number of slots in use. */
size_t frame_save(Writer *writer);

/* After something that may have collected, only the slots are up to date. */
void frame_forget_variables(Writer *writer);

/* Brackets a rarely taken block that may collect, and leaves the frame as it was. The first
 * returns the number of slots in use within the block. */
size_t frame_enter_detour(Writer *writer, Frame *before);
void frame_leave_detour(Writer *writer, const Frame *before);

/* Stores the instruction's operands from the one at `first` on, at r[base + their index]. */
void frame_store_operands(Writer *writer, const Instruction *instruction, size_t base,
                          size_t first);

/* control.c, operations.c and arithmetic.c */

/* Jumps as the instruction says if the condition holds. Its operands must be loaded. */
void write_jump_if(Writer *writer, const Instruction *instruction, const char *condition);

/* The ground term of an OP_PRIMITIVE, if it is one whose value is known by now. */
const Ground *settled_ground(const Instruction *instruction);

/* False if the instruction is not one of the file's. */
bool write_control(Writer *writer, const Instruction *instruction);
void write_operation(Writer *writer, const Instruction *instruction);
void write_arithmetic(Writer *writer, const Instruction *instruction);

#endif
