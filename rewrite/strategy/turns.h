/* What the orders of rewriting have in common: one step at the top of a term, with the rules
 * taking turns, and a memory of the subterms in which no step is left. */
#ifndef REWRITE_STRATEGY_TURNS_H
#define REWRITE_STRATEGY_TURNS_H

#include "rewrite/rules.h"

/* Rules that take turns: the one after the last that applied is tried first. */
typedef struct Rota {
    StatementVector rules;
    size_t next;
} Rota;

typedef struct Turns {
    Arena *arena;
    Engine *engine;
    Runtime *runtime;
    Context *context;
    const Signature *signature;
    const Name *counter_hook;
    bool rewrites_integers; /* some rule may apply to an integer, or inside one */
    Table rotas;            /* by `rota_key` */
    VECTOR(Enclosure) path; /* for the observer */
} Turns;

void turns_initialize(Turns *turns, Arena *arena, Engine *engine);
void turns_inherit(Turns *turns, const Turns *earlier);

/* A symbol has a rota of all its rules. Object-message rewriting adds, for a configuration
 * symbol, one for each `message` symbol and one, with `message` equal to `symbol`, for the
 * rules that are left over. */
static inline uintptr_t rota_key(const Symbol *symbol, const Symbol *message)
{
    return ((uintptr_t)symbol->id + 1) << 32 | (message != NULL ? message->id + 1U : 0);
}

/* The result of the first rule in turn that applies at the top of `term`, or TERM_NONE. It is
 * reduced if the position is `eager`. Both collect. */
Term turns_step_with(Turns *turns, Rota *rota, Term term, bool eager);
Term turns_step(Turns *turns, Term term, bool eager);

/* Tells the observer that the next position is `depth` deep. Returns the enclosures, innermost
 * first, for the caller to fill in their `parent`, `arguments` and `index`. */
Enclosure *turns_enclose(Turns *turns, size_t depth);

/* Whether it is known that no rule applies anywhere in `term`. */
static inline bool turns_is_quiet(const Turns *turns, Term term)
{
    const unsigned quiet = NODE_REDUCED | NODE_QUIET;
    return term_is_small(term) ? !turns->rewrites_integers
                               : (term_node(term)->flags & quiet) == quiet;
}

/* Records that none does. Nodes outside the heap may be shared by threads, and stay unmarked. */
static inline void turns_mark_quiet(Term term)
{
    if (!term_is_small(term) && term_is_reduced(term) && term_node(term)->space <= SPACE_OLD) {
        term_node(term)->flags |= NODE_QUIET;
    }
}

#endif
