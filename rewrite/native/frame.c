/* Keeps track of where each register's value is while a function is written. */
#include "rewrite/native/writer.h"

#include <string.h>

void frame_reset(Writer *writer)
{
    writer->frame.slot_count = 0;
    memset(writer->frame.is_loaded, true, sizeof writer->frame.is_loaded);
}

/* The number of slots if the register has none. */
static size_t slot_of(const Frame *frame, Register source)
{
    size_t slot = 0;
    while (slot < frame->slot_count && frame->slots[slot] != source) {
        slot++;
    }
    return slot;
}

unsigned frame_use(Writer *writer, Register source)
{
    if (!writer->frame.is_loaded[source]) {
        write_line(writer, "v%u = r[%zu];", source, slot_of(&writer->frame, source));
        writer->frame.is_loaded[source] = true;
    }
    return source;
}

unsigned frame_define(Writer *writer, Register target)
{
    size_t slot = slot_of(&writer->frame, target);
    if (slot < writer->frame.slot_count) {
        writer->frame.slots[slot] = NO_REGISTER;
    }
    writer->frame.is_loaded[target] = true;
    return target;
}

void frame_load_live(Writer *writer, const RegisterSet *live)
{
    for (size_t i = 0; i < MOST_NATIVE_REGISTERS; i++) {
        if (register_set_has(live, i)) {
            frame_use(writer, (Register)i);
        }
    }
}

size_t frame_save(Writer *writer)
{
    Frame *frame = &writer->frame;
    const RegisterSet *live = &writer->liveness.after[writer->position];
    for (size_t i = 0; i < frame->slot_count; i++) {
        if (frame->slots[i] != NO_REGISTER && !register_set_has(live, frame->slots[i])) {
            frame->slots[i] = NO_REGISTER;
        }
    }
    for (size_t i = 0; i < MOST_NATIVE_REGISTERS; i++) {
        if (register_set_has(live, i) && slot_of(frame, (Register)i) == frame->slot_count) {
            size_t slot = slot_of(frame, NO_REGISTER);
            frame->slot_count += slot == frame->slot_count;
            frame->slots[slot] = (Register)i;
            write_line(writer, "r[%zu] = v%zu;", slot, i);
        }
    }
    while (frame->slot_count > 0 && frame->slots[frame->slot_count - 1] == NO_REGISTER) {
        frame->slot_count--;
    }
    return frame->slot_count;
}

void frame_forget_variables(Writer *writer)
{
    memset(writer->frame.is_loaded, false, sizeof writer->frame.is_loaded);
}

/* No slot is given up inside, since the code after the detour may count on it. */
size_t frame_enter_detour(Writer *writer, Frame *before)
{
    Frame *frame = &writer->frame;
    *before = *frame;
    const RegisterSet *live = &writer->liveness.after[writer->position];
    for (size_t i = 0; i < MOST_NATIVE_REGISTERS; i++) {
        if (register_set_has(live, i) && slot_of(frame, (Register)i) == frame->slot_count) {
            write_line(writer, "r[%zu] = v%zu;", frame->slot_count, i);
            frame->slots[frame->slot_count++] = (Register)i;
        }
    }
    return frame->slot_count;
}

void frame_leave_detour(Writer *writer, const Frame *before)
{
    frame_forget_variables(writer);
    for (size_t i = 0; i < MOST_NATIVE_REGISTERS; i++) {
        if (before->is_loaded[i] &&
            register_set_has(&writer->liveness.after[writer->position], i)) {
            frame_use(writer, (Register)i);
        }
    }
    writer->frame = *before;
}

void frame_store_operands(Writer *writer, const Instruction *instruction, size_t base, size_t first)
{
    for (size_t i = first; i < instruction->count; i++) {
        write_line(writer, "r[%zu] = v%u;", base + i, instruction->operands[i]);
    }
}
