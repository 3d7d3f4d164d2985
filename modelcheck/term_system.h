/* The system whose states are reduced terms and whose transitions are steps with the rules. */
#ifndef MODELCHECK_TERM_SYSTEM_H
#define MODELCHECK_TERM_SYSTEM_H

#include "core/store.h"
#include "modelcheck/meter.h"
#include "modelcheck/system.h"
#include "rewrite/solver.h"

/* One demand that a rule be treated fairly. */
typedef struct FairRule {
    size_t demand; /* rules under one demand share their actions */
    bool strong;
    IntVector variables; /* positions in the bindings; each choice of values is one action */
    const struct FairRule *next;
} FairRule;

typedef struct TermSystem {
    System base;
    Engine *engine;
    Store *store;

    /* In a search, the one proposition is that the goal has a solution. */
    const Statement *goal;
    Solver *solver; /* is left at that solution */
    bool goal_is_one_term;

    /* In model checking, `state |= proposition` is reduced. */
    const Symbol *satisfies;
    Term true_term;
    TermVector propositions; /* stored */
    Table fair_rules;        /* from a statement to its list of FairRule */
    bool needs_bindings;     /* some of those have variables */

    /* What `mute` has put aside. */
    bool muted;
    uint64_t rewrites;
    Observer observer;
    DiagnosticHandler diagnostic_handler;
    size_t error_count;
} TermSystem;

/* A system without propositions. It lives until `arena` is freed. `initial` must be reduced. */
TermSystem *term_system_new(Arena *arena, Engine *engine, Term initial);

/* The same system on the same thread, with an empty store of its own and no initial state. `arena`
 * may be freed at any time before the original's; the engine then forgets the calls that it has
 * remembered. The two share their solver, and have different actions. */
TermSystem *term_system_copy(Arena *arena, const TermSystem *original);

/* The goal must be sealed, and outlive the system. */
void term_system_set_goal(TermSystem *system, Arena *arena, const Statement *goal);

/* The propositions must lie in the system's store. */
void term_system_set_propositions(TermSystem *system, const Symbol *satisfies, Term true_term,
                                  TermVector propositions);

/* The state of a reduced term, and back. The term lies in the store. */
static inline State *term_system_state(TermSystem *system, Term term)
{
    return (State *)store_note(system->store, term);
}

static inline Term state_term(const State *state)
{
    return store_noted_term(&state->note);
}

/* Runs a task that explores the system, while the engine remembers calls. If the task fails, the
 * failure is passed on with the meter's figures. The task must leave no thread running. */
void term_system_explore(TermSystem *system, Meter *meter, Task task, void *data);

/* Runs a task that repeats work, with the system muted. */
void term_system_repeat(TermSystem *system, Task task, void *data);

/* The first rule that leads from `source` to `target` as `action`, or NULL if there is none. */
const Statement *term_system_rule(TermSystem *system, State *source, State *target, Action action);

#endif
