/* Matching code for a list pattern.
 *
 * The elements before the first part and after the last have fixed places. Every part but the
 * last gets a loop over its length, shortest first. Extension is a nameless part at each end. */
#include "rewrite/compile/compiler.h"

/* A register, or none, plus a constant. */
typedef struct Place {
    Register base;
    int32_t offset;
} Place;

static Part *slice(Compiler *compiler, const Layout *layout, Place start, Place end)
{
    Slice data = {layout->symbol, start.offset, end.offset};
    Part *part = part_new(compiler, layout, primitive_slice,
                          arena_copy(compiler->arena, &data, sizeof data));
    VECTOR_PUSH(compiler->scratch, &part->operands, end.base);
    if (start.base != NO_REGISTER) {
        VECTOR_PUSH(compiler->scratch, &part->operands, start.base);
    }
    return part;
}

static void add_elements(Compiler *compiler, const Layout *layout, size_t first, size_t end,
                         Place place, GoalVector *goals)
{
    for (size_t i = first; i < end; i++) {
        Register element =
            emit_element(compiler, layout, place.base, place.offset + (int32_t)(i - first));
        VECTOR_PUSH(compiler->scratch, goals, (Goal){layout->pieces.items[i].pattern, element});
    }
}

static size_t next_part(const Layout *layout, size_t from)
{
    while (from < layout->pieces.count && !layout->pieces.items[from].is_part) {
        from++;
    }
    return from;
}

/* Loops over the places from `start` on that leave `needed` elements after them. */
static Place loop_over_places(Compiler *compiler, Register size, Place start, size_t needed)
{
    Instruction before = instruction_on(OP_OFFSET, start.base, NO_REGISTER, start.offset - 1);
    Register place = start.base == NO_REGISTER ? emit_index(compiler, start.offset - 1)
                                               : emit_value(compiler, before, (Facts){0}, NULL);
    Label *again = label_new(compiler);
    label_place(compiler, again);
    Instruction step = instruction_on(OP_OFFSET, place, NO_REGISTER, 1);
    step.result = place;
    emit(compiler, step);
    emit_test(compiler, instruction_on(OP_TEST_AT_LEAST, size, place, (int32_t)needed),
              compiler->fail);
    compiler->fail = again;
    return (Place){place, 0};
}

static void match_with_extension(Compiler *compiler, const Layout *layout, Register size)
{
    Place beginning = {NO_REGISTER, 0};
    Place start = loop_over_places(compiler, size, beginning, layout->minimum);
    GoalVector goals = {0};
    add_elements(compiler, layout, 0, layout->pieces.count, start, &goals);
    match_goals(compiler, goals.items, goals.count);
    compiler->row->before = slice(compiler, layout, beginning, start);
    compiler->row->after =
        slice(compiler, layout, (Place){start.base, (int32_t)layout->minimum}, (Place){size, 0});
}

void match_list(Compiler *compiler, Layout *layout)
{
    Register size = layout_begin(compiler, layout);
    if (layout->extends) {
        match_with_extension(compiler, layout, size);
        return;
    }
    const Piece *pieces = layout->pieces.items;
    size_t first = next_part(layout, 0);
    size_t after_last = layout->pieces.count;
    while (after_last > first && !pieces[after_last - 1].is_part) {
        after_last--;
    }
    Place back = {size, -(int32_t)(layout->pieces.count - after_last)};
    GoalVector goals = {0};
    add_elements(compiler, layout, 0, first, (Place){NO_REGISTER, 0}, &goals);
    add_elements(compiler, layout, after_last, layout->pieces.count, back, &goals);
    match_goals(compiler, goals.items, goals.count);

    Place start = {NO_REGISTER, (int32_t)first};
    size_t needed = layout->minimum - first;
    for (size_t i = first; i < after_last;) {
        size_t next = i + 1 < after_last ? next_part(layout, i + 1) : after_last;
        Place end = back;
        if (i + 1 < after_last) {
            needed -= pieces[i].minimum;
            Place shortest = {start.base, start.offset + (int32_t)pieces[i].minimum};
            end = loop_over_places(compiler, size, shortest, needed);
            goals.count = 0;
            add_elements(compiler, layout, i + 1, next, end, &goals);
            match_goals(compiler, goals.items, goals.count);
            needed -= goals.count;
        }
        part_bind(compiler, layout, pieces[i].pattern, slice(compiler, layout, start, end));
        start = (Place){end.base, end.offset + (int32_t)(next - i - 1)};
        i = next;
    }
}
