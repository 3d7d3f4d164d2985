/* Position-fair rewriting.
 *
 * The pass is a depth-first walk with an explicit stack, so that it can stop after any step
 * and go on later. A parent is rebuilt and reduced once, when all its children are done. */
#include "rewrite/strategy/fair.h"

#include "core/collection.h"
#include "core/heap.h"
#include "rewrite/strategy/objects.h"
#include "rewrite/strategy/position.h"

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
    Term term = pass->slots->items[slot];
    Frame frame = {.slot = slot,
                   .first_child = pass->slots->count,
                   .child_count = position_count(turns->signature, term),
                   .gas = pass->gas,
                   .eager = eager,
                   .quiet = true};
    Cursor cursor = cursor_at(term, 0);
    for (size_t i = 0; i < frame.child_count; i++) {
        Term child = term_shape(term) == SHAPE_TREE
                         ? cursor_next(&cursor)
                         : position_child(turns->context, turns->signature, term, i);
        VECTOR_PUSH(turns->arena, pass->slots, child);
    }
    VECTOR_PUSH(turns->arena, &pass->frames, frame);
}

/* Enters the frame's next child that may hold a redex. Returns false if there is none. */
static bool enter_next_child(FairPass *pass, Frame *frame)
{
    const Symbol *symbol = term_symbol(pass->turns->signature, pass->slots->items[frame->slot]);
    while (frame->next_child < frame->child_count) {
        size_t index = frame->next_child++;
        size_t slot = frame->first_child + index;
        if (!turns_is_quiet(pass->turns, pass->slots->items[slot]) &&
            !symbol_is_frozen(symbol, index)) {
            enter(pass, slot, frame->eager && position_is_eager(symbol, index));
            return true;
        }
    }
    return false;
}

static Term with_children(const FairPass *pass, const Frame *frame)
{
    const Term *slots = pass->slots->items;
    return position_replace_all(pass->turns->context, pass->turns->signature, slots[frame->slot],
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
    Term term = frame->stale ? with_children(pass, frame) : TERM_NONE;
    pass->slots->count = frame->first_child;
    frame->child_count = 0;
    if (frame->stale) {
        term = frame->eager ? engine_reduce(pass->turns->engine, term) : term;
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
        term = turns_step(turns, term, frame->eager);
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
        turns_mark_quiet(pass->slots->items[frame->slot]);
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

Term fair_term(const FairPass *pass)
{
    /* Each slot on the path holds its rebuilt term for a moment. */
    Term *slots = pass->slots->items;
    size_t depth = pass->frames.count;
    Term term = slots[depth > 0 ? pass->frames.items[depth - 1].slot : 0];
    for (; depth > 1; depth--) {
        size_t slot = pass->frames.items[depth - 1].slot;
        Term original = slots[slot];
        slots[slot] = term;
        term = with_children(pass, &pass->frames.items[depth - 2]);
        slots[slot] = original;
    }
    return term;
}
