/* Follows one path of rule steps, as `rewrite`, `frewrite` and `erewrite` do.
 *
 * A rewriter can be run again after it has reached a bound, which is `continue`. Rules with
 * one top symbol take turns, and each new rewriter starts with the first of them, and with
 * each `counter` at 0. */
#ifndef REWRITE_STRATEGY_REWRITER_H
#define REWRITE_STRATEGY_REWRITER_H

#include "rewrite/engine.h"

typedef struct Rewriter Rewriter;

typedef enum RewriteOrder {
    REWRITE_RULE_FAIR,     /* `rewrite`: the outermost redex first */
    REWRITE_POSITION_FAIR, /* `frewrite`: passes over every position, leaves first */
    REWRITE_OBJECT_FAIR    /* `erewrite`: likewise, and each pass delivers waiting messages */
} RewriteOrder;

#define REWRITE_UNBOUNDED UINT64_MAX

/* `gas`, at least 1, is the number of steps that a fair pass may take at one position. The
 * term need not be reduced. The rewriter lives, and its term is a root, until `arena` is
 * freed; the engine must live as long. Does not collect. */
Rewriter *rewriter_new(Arena *arena, Engine *engine, RewriteOrder order, Term term, uint64_t gas);

/* Puts another term in place of that one, before the first run. */
void rewriter_start_from(Rewriter *rewriter, Term term);

/* Has the rules' turns and the counters go on from where `earlier`, on the same engine, left off.
 * This is `set clear rules off`. */
void rewriter_inherit_turns(Rewriter *rewriter, const Rewriter *earlier);

/* Takes up to `limit` more steps. Returns false if it stopped because no rule applies.
 * After a failure the rewriter can only be freed. Collects. */
bool rewriter_run(Rewriter *rewriter, uint64_t limit);

/* The current term. A fair pass that was cut short by the limit leaves it partly reduced: then
 * `term_is_reduced` is false of it, and Maude prints `result (sort not calculated): ...`. */
Term rewriter_term(Rewriter *rewriter);

/* The same, with what is not reduced left unsorted and unflattened, as Maude shows it. The
 * result is fit only for printing. */
Term rewriter_term_to_print(Rewriter *rewriter);

#endif
