/* What the orders of rewriting have in common: one step at the top of a term, with the rules
 * taking turns. All of it runs inside the engine (see `engine_enter`). */
#ifndef REWRITE_STRATEGY_TURNS_H
#define REWRITE_STRATEGY_TURNS_H

#include "rewrite/evaluator.h"
#include "rewrite/rules.h"

/* Rules that take turns: the one after the last that applied is tried first. */
typedef struct Rota {
    StatementVector rules;
    size_t next;
} Rota;

typedef struct Turns {
    Arena *arena;
    Engine *engine;
    const Program *program;
    Runtime *runtime;
    Context *context;
    const Signature *signature;
    const Name *counter_hook;
    bool rewrites_integers;      /* some rule may apply to an integer, or inside one */
    bool *is_idle;               /* by symbol id: no rule can apply at or below it */
    Table rotas;                 /* by `rota_key` */
    const Symbol *recent_symbol; /* spares the table most look-ups */
    Rota *recent_rota;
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

static inline bool turns_has_rules(const Turns *turns, Term term)
{
    const Operator *op = program_operator_of(turns->program, term);
    return op->rules.count > 0 || op->symbol->special == turns->counter_hook;
}

/* The normal form, quickly if only a constructor has been put on top. Collects. */
static inline Term turns_reduce(const Turns *turns, Term term)
{
    const Operator *op = program_operator_of(turns->program, term);
    bool is_plain = op->inert && !op->takes_subject && !term_is_reduced(term) &&
                    (term_node(term)->flags & NODE_ARGUMENTS_REDUCED) != 0;
    return is_plain ? mark_reduced(turns->context, term) : evaluate(turns->engine, term);
}

#endif
