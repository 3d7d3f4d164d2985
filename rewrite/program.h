/* A program is a specification arranged for running: the statements of each operator, and the
 * code compiled from them so far. The engines of all threads share it. Private to rewrite/. */
#ifndef REWRITE_PROGRAM_H
#define REWRITE_PROGRAM_H

#include "rewrite/runtime.h"

#include <pthread.h>

typedef struct Function Function;

typedef enum Control { CONTROL_NONE, CONTROL_BRANCH, CONTROL_EQUALITY } Control;

typedef struct Operator {
    const Symbol *symbol;

    /* All that may apply to a term with this symbol on top, in the order of trying. That
     * includes statements whose left side is a variable, or can collapse. */
    StatementVector equations;
    StatementVector memberships;
    StatementVector rules;

    /* The arguments to reduce (from 1) and when to try the equations (0), ending in 0. Empty
     * for the usual order: all arguments, then the equations. For an associative or
     * commutative symbol, 1 stands for every argument. */
    IntVector strategy;

    Control control;
    Term outcomes[2]; /* CONTROL_EQUALITY: the results for unequal and for equal */
    TermVector tests; /* CONTROL_BRANCH: the value that selects each branch */
    const BuiltinClass *builtin_class;
    const Builtin *_Atomic builtin; /* bound at its first use */

    /* Nothing can happen at the top, so a term with reduced arguments is reduced. */
    bool inert;

    /* The symbol has axioms or is a leaf, so its function is passed the whole term. The
     * function of any other symbol is passed the arguments, and no redex is built. */
    bool takes_subject;

    Function *_Atomic reducer;    /* the equations and memberships */
    Function *_Atomic enumerator; /* the rules */
    Function *_Atomic generator;  /* the same, for rewrites in conditions */
} Operator;

typedef struct Program {
    Runtime *runtime;
    const Specification *specification;
    const Signature *signature;
    Operator *operators;  /* by symbol id */
    bool *has_rules;      /* likewise */
    bool *may_hold_rules; /* likewise: whether one of those can be below it, and not frozen */
    bool integers_have_rules;
    bool has_memberships;

    /* By kind id: a sort that every term of the kind has, or NULL. */
    const Sort **top_sorts;
    bool has_error_free_kinds;

    /* `true` and `false` are inert, so each is one node and is recognised by its address. */
    bool plain_booleans;

    /* The rest changes as the program runs, under the lock. */
    pthread_mutex_t lock;
    Context *owner;
    Arena *arena;
    VECTOR(Function *) functions;
    size_t ground_count;
    struct Tier *tier;
    _Atomic bool is_building;
} Program;

/* Lives until `arena` is freed. Marks the shared nodes of inert constants as reduced, and
 * decides the signature's `boxed_integers`. */
Program *program_new(Arena *arena, Runtime *runtime, Specification *specification);

/* Runs `task` alone among the threads, with the program's arena ready for use. */
void program_with_lock(Program *program, Context *context, Task task, void *data);

const Builtin *program_builtin(Program *program, Context *context, Operator *op);

/* Sets `top_sorts`. */
void program_find_error_free_kinds(Program *program);

/* If a variable has been made that refutes `top_sorts`, corrects them, drops the operators'
 * functions and returns true. None of the program's code may be running. */
bool program_review_error_free_kinds(Program *program);

/* Sets `may_hold_rules`. */
void program_find_holders_of_rules(Program *program);

/* Whether evaluating `term` or applying rules might call a built-in with any of these flags. */
bool program_reaches_builtin(const Program *program, Context *context, Term term, unsigned flags);

static inline Operator *program_operator_of(const Program *program, Term term)
{
    return &program->operators[term_is_small(term) ? term_symbol(program->signature, term)->id
                                                   : term_node(term)->symbol];
}

/* Whether the strategy's step `step` reduces the argument at `index` (from 0). */
static inline bool operator_step_covers(const Operator *op, int step, size_t index)
{
    bool all_alike = (op->symbol->flags & (OPERATOR_ASSOC | OPERATOR_COMM)) != 0;
    return step != 0 && (all_alike || (size_t)step == index + 1);
}

/* Whether the argument is reduced before any equation is tried. */
static inline bool operator_is_eager(const Operator *op, size_t index)
{
    for (size_t i = 0; i < op->strategy.count && op->strategy.items[i] != 0; i++) {
        if (operator_step_covers(op, op->strategy.items[i], index)) {
            return true;
        }
    }
    return op->strategy.count == 0;
}

/* Whether statements may match a part of a term with this symbol on top. */
static inline bool operator_has_extension(const Operator *op)
{
    return (op->symbol->flags & (OPERATOR_ASSOC | OPERATOR_ITER)) != 0;
}

#endif
