/* Position-fair rewriting.
 *
 * The pass is a depth-first walk with an explicit stack, so that it can stop after any step
 * and go on later. A parent is rebuilt and reduced once, when all its children are done. */
#include "rewrite/strategy/fair.h"

#include "core/collection.h"
#include "core/heap.h"
#include "rewrite/strategy/marks.h"
#include "rewrite/strategy/objects.h"

/* A term on the path from the root to the current position. */
typedef struct Frame {
    size_t slot;        /* where the term is in `slots` */
    size_t first_child; /* and where its children are, while they are being visited */
    size_t child_count;
    size_t next_child;
    uint64_t gas;
    bool eager;
    bool stale;   /* a child differs from the one in the term */
    bool changed; /* the term differs from the one that the pass found */
    bool quiet;   /* no rule has applied in it so far */
} Frame;

struct FairPass {
    Turns *turns;
    uint64_t gas;
    TermVector *slots; /* the whole term, then the children of each frame */
    VECTOR(Frame) frames;
};

FairPass *fair_new(Turns *turns, Term term, uint64_t gas)
{
    FairPass *pass = ARENA_NEW(turns->arena, FairPass);
    *pass = (FairPass){.turns = turns, .gas = gas, .slots = roots_vector(turns->arena)};
    VECTOR_PUSH(turns->arena, pass->slots, term);
    return pass;
}

static void enter(FairPass *pass, size_t slot, bool eager)
{
    Turns *turns = pass->turns;
    TermVector *slots = pass->slots;
    Term term = slots->items[slot];
    size_t first = slots->count;
    size_t count = term_is_integer(term)
                       ? turns->rewrites_integers && children_count(turns->signature, term) > 0
                       : term_arity(term);
    VECTOR_RESERVE(turns->arena, slots, first + count);
    if (term_shape(term) == SHAPE_FLAT) {
        for (size_t i = 0; i < count; i++) {
            slots->items[first + i] = term_node(term)->words[i];
        }
    } else if (term_is_integer(term) && count > 0) {
        slots->items[first] = position_inside_integer(turns->context, turns->signature, term);
    } else {
        Cursor cursor = cursor_at(term, 0);
        for (size_t i = 0; i < count; i++) {
            slots->items[first + i] = cursor_next(&cursor);
        }
    }
    slots->count += count;
    VECTOR_PUSH(turns->arena, &pass->frames,
                (Frame){.slot = slot,
                        .first_child = first,
                        .child_count = count,
                        .gas = pass->gas,
                        .eager = eager,
                        .quiet = true});
}

/* Enters the frame's next child that may hold a redex. Returns false if there is none. */
static bool enter_next_child(FairPass *pass, Frame *frame)
{
    const Operator *op = program_operator_of(pass->turns->program, pass->slots->items[frame->slot]);
    bool freezes = op->symbol->attributes->frozen.count > 0;
    while (frame->next_child < frame->child_count) {
        size_t index = frame->next_child++;
        size_t slot = frame->first_child + index;
        if (!marks_say_quiet(pass->turns, pass->slots->items[slot]) &&
            !(freezes && symbol_is_frozen(op->symbol, index))) {
            enter(pass, slot, frame->eager && operator_is_eager(op, index));
            return true;
        }
    }
    return false;
}

static Term with_children(const FairPass *pass, const Frame *frame, Rebuilder rebuild)
{
    const Term *slots = pass->slots->items;
    return rebuild(pass->turns->context, pass->turns->signature, slots[frame->slot],
                   slots + frame->first_child, frame->child_count);
}

/* Tells the observer, if there is one, where the work goes on. */
static void announce(FairPass *pass)
{
    if (pass->turns->runtime->observer == NULL) {
        return;
    }
    size_t depth = pass->frames.count - 1;
    Enclosure *path = turns_enclose(pass->turns, depth);
    for (size_t i = 0; i < depth; i++) {
        const Frame *frame = &pass->frames.items[depth - 1 - i];
        path[i].parent = &pass->slots->items[frame->slot];
        path[i].arguments = &pass->slots->items[frame->first_child];
        path[i].index = frame->next_child - 1;
    }
}

static void absorb_children(FairPass *pass, Frame *frame)
{
    Term term = frame->stale ? with_children(pass, frame, children_replace) : TERM_NONE;
    pass->slots->count = frame->first_child;
    frame->child_count = 0;
    if (frame->stale) {
        term = frame->eager ? turns_reduce(pass->turns, term) : term;
        pass->slots->items[frame->slot] = term;
        frame->stale = false;
    }
}

static bool step_here(FairPass *pass, Frame *frame)
{
    Turns *turns = pass->turns;
    Term term = pass->slots->items[frame->slot];
    if (objects_is_configuration(turns->signature, term)) {
        frame->quiet = false; /* a round does not try every rule on every object */
        term = objects_round(turns, term, frame->eager);
    } else {
        term = marks_say_stuck(turns, term) ? TERM_NONE : turns_step(turns, term, frame->eager);
    }
    if (term == TERM_NONE) {
        return false;
    }
    pass->slots->items[frame->slot] = term;
    frame->gas--;
    frame->changed = true;
    return true;
}

/* Returns whether the frame's term has changed. */
static bool leave(FairPass *pass)
{
    const Frame *frame = &pass->frames.items[--pass->frames.count];
    bool quiet = frame->quiet && !frame->changed;
    if (quiet) {
        marks_set_quiet(pass->turns, pass->slots->items[frame->slot]);
    }
    if (pass->frames.count > 0) {
        Frame *parent = &pass->frames.items[pass->frames.count - 1];
        parent->stale |= frame->changed;
        parent->changed |= frame->changed;
        parent->quiet &= quiet;
    }
    return frame->changed;
}

bool fair_step(FairPass *pass)
{
    for (;;) {
        if (pass->frames.count == 0) {
            enter(pass, 0, true);
        }
        Frame *frame = &pass->frames.items[pass->frames.count - 1];
        if (enter_next_child(pass, frame)) {
            continue;
        }
        announce(pass);
        absorb_children(pass, frame);
        if (frame->gas > 0 && step_here(pass, frame)) {
            return true;
        }
        if (!leave(pass) && pass->frames.count == 0) {
            return false;
        }
    }
}

void fair_resume(FairPass *pass)
{
    if (pass->frames.count == 1) {
        pass->frames.items[0].gas = 0;
    }
}

Term fair_term(const FairPass *pass, Rebuilder rebuild)
{
    /* Each slot on the path holds its rebuilt term for a moment. */
    Term *slots = pass->slots->items;
    size_t depth = pass->frames.count;
    Term term = slots[depth > 0 ? pass->frames.items[depth - 1].slot : 0];
    for (; depth > 1; depth--) {
        size_t slot = pass->frames.items[depth - 1].slot;
        Term original = slots[slot];
        slots[slot] = term;
        term = with_children(pass, &pass->frames.items[depth - 2], rebuild);
        slots[slot] = original;
    }
    return term;
}
