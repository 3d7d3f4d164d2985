/* Runs one of the orders of rewriting up to a bound.
 *
 * Without external objects, `erewrite` takes the same steps as `frewrite`. */
#include "rewrite/strategy/rewriter.h"

#include "core/heap.h"
#include "rewrite/strategy/fair.h"
#include "rewrite/strategy/top_down.h"

enum { STEPS_BETWEEN_POLLS = 64 };

struct Rewriter {
    Turns turns;
    RewriteOrder order;
    uint64_t gas;
    Term *term; /* unless the fair pass has it */
    TopDown *top_down;
    FairPass *fair;
};

Rewriter *rewriter_new(Arena *arena, Engine *engine, RewriteOrder order, Term term, uint64_t gas)
{
    Rewriter *rewriter = ARENA_NEW(arena, Rewriter);
    *rewriter = (Rewriter){.order = order, .gas = gas, .term = roots_array(arena, 1)};
    *rewriter->term = term;
    turns_initialize(&rewriter->turns, arena, engine);
    return rewriter;
}

void rewriter_inherit_turns(Rewriter *rewriter, const Rewriter *earlier)
{
    turns_inherit(&rewriter->turns, &earlier->turns);
}

static void start(Rewriter *rewriter)
{
    *rewriter->term = engine_reduce(rewriter->turns.engine, *rewriter->term);
    if (rewriter->order == REWRITE_RULE_FAIR) {
        rewriter->top_down = top_down_new(&rewriter->turns);
    } else {
        rewriter->fair = fair_new(&rewriter->turns, *rewriter->term, rewriter->gas);
        *rewriter->term = TERM_NONE;
    }
}

static bool take_step(Rewriter *rewriter)
{
    if (rewriter->fair != NULL) {
        return fair_step(rewriter->fair);
    }
    Term next = top_down_step(rewriter->top_down, rewriter->term);
    if (next != TERM_NONE) {
        *rewriter->term = next;
    }
    return next != TERM_NONE;
}

bool rewriter_run(Rewriter *rewriter, uint64_t limit)
{
    if (rewriter->fair != NULL) {
        fair_resume(rewriter->fair);
    } else if (rewriter->top_down == NULL) {
        start(rewriter);
    }
    Runtime *runtime = rewriter->turns.runtime;
    const Enclosure *enclosure = runtime->enclosure;
    bool moved = true;
    for (uint64_t taken = 0; moved && taken < limit; taken++) {
        moved = take_step(rewriter);
        if (taken % STEPS_BETWEEN_POLLS == STEPS_BETWEEN_POLLS - 1) {
            context_poll(rewriter->turns.context);
            heap_safe_point(rewriter->turns.context);
        }
    }
    runtime->enclosure = enclosure;
    return moved;
}

Term rewriter_term(Rewriter *rewriter)
{
    return rewriter->fair != NULL ? fair_term(rewriter->fair) : *rewriter->term;
}
