/* Runs one of the orders of rewriting up to a bound.
 *
 * Without external objects, `erewrite` takes the same steps as `frewrite`. */
#include "rewrite/strategy/rewriter.h"

#include "rewrite/strategy/fair.h"
#include "rewrite/strategy/top_down.h"

/* Once it has started, one of the last two holds the term. */
struct Rewriter {
    Turns turns;
    RewriteOrder order;
    uint64_t gas;
    Term *initial;
    TopDown *top_down;
    FairPass *fair;
};

Rewriter *rewriter_new(Arena *arena, Engine *engine, RewriteOrder order, Term term, uint64_t gas)
{
    Rewriter *rewriter = ARENA_NEW(arena, Rewriter);
    *rewriter = (Rewriter){.order = order, .gas = gas, .initial = roots_array(arena, 1)};
    *rewriter->initial = term;
    turns_initialize(&rewriter->turns, arena, engine);
    return rewriter;
}

void rewriter_start_from(Rewriter *rewriter, Term term)
{
    *rewriter->initial = term;
}

void rewriter_inherit_turns(Rewriter *rewriter, const Rewriter *earlier)
{
    turns_inherit(&rewriter->turns, &earlier->turns);
}

static void start(Rewriter *rewriter)
{
    Term term = evaluate(rewriter->turns.engine, *rewriter->initial);
    if (rewriter->order == REWRITE_RULE_FAIR) {
        rewriter->top_down = top_down_new(&rewriter->turns, term);
    } else {
        rewriter->fair = fair_new(&rewriter->turns, term, rewriter->gas);
    }
    *rewriter->initial = TERM_NONE;
}

bool rewriter_run(Rewriter *rewriter, uint64_t limit)
{
    Engine *engine = rewriter->turns.engine;
    Entry entry;
    engine_enter(engine, &entry);
    const Enclosure *enclosure = engine->runtime->enclosure;
    if (*rewriter->initial != TERM_NONE) {
        start(rewriter);
    } else if (rewriter->fair != NULL) {
        fair_resume(rewriter->fair);
    }
    bool moved = true;
    for (uint64_t taken = 0; moved && taken < limit; taken++) {
        moved =
            rewriter->fair != NULL ? fair_step(rewriter->fair) : top_down_step(rewriter->top_down);
        engine_poll(engine);
    }
    engine->runtime->enclosure = enclosure;
    engine_leave(&entry);
    return moved;
}

Term rewriter_term(Rewriter *rewriter)
{
    if (rewriter->fair != NULL) {
        return fair_term(rewriter->fair, children_replace);
    }
    return rewriter->top_down != NULL ? top_down_term(rewriter->top_down) : *rewriter->initial;
}

Term rewriter_term_to_print(Rewriter *rewriter)
{
    return rewriter->fair != NULL ? fair_term(rewriter->fair, children_replace_in_order)
                                  : rewriter_term(rewriter);
}
