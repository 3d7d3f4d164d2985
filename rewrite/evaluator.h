/* The inside of an engine. Private to rewrite/.
 *
 * There are two ways to reduce a term at the top: the interpreter (interpreter.c), which tries
 * one statement after another, and compiled code (vm/ and native/). What is declared here
 * serves both. Unless a function says otherwise, it may collect. */
#ifndef REWRITE_EVALUATOR_H
#define REWRITE_EVALUATOR_H

#include "core/heap.h"
#include "rewrite/program.h"
#include "rewrite/solver.h"

/* Solvers that are kept for reuse, by statement. */
typedef struct SolverPool {
    Arena *arena;
    Engine *engine;
    Table plans;
} SolverPool;

enum { CALL_COUNTERS = 512 };

struct Engine {
    Context *context;
    Program *program;
    const Signature *signature;
    Runtime *runtime;
    Arena *arena;
    bool is_fork;
    const Symbol *current; /* the operator last entered, to name in a message */

    SolverPool pool;                /* has an arena of its own from `engine_pool` on */
    VECTOR(Solver *) solvers;       /* those in use, innermost last */
    VECTOR(struct Reach *) reaches; /* likewise the first `reach_count`; the rest are spare */
    size_t reach_count;
    Term suspended; /* by the generator that is returning; not a root */

    /* The values of ground terms, by the number that the compiler gave each. They last for one
     * command, because a built-in may depend on the module database. */
    TermVector *ground_values;
    VECTOR(uint64_t) ground_rewrites;
    uint64_t command_number;
    uint64_t impure_calls;
    bool depends_on_command; /* such a built-in, or a memo table, has been used */

    size_t exploring; /* the depth of `engine_begin_exploring` */
    struct MemoTable *memo;
    struct CallCache *call_cache;
    struct Enumeration *enumeration; /* where compiled rules send their results */
    Arena *index_arena;              /* the index holds on to bags, which may be stored ones */
    struct BagIndex *bag_index;
    struct Positions *spare_positions;
    Table instantiators; /* the functions of right sides, by statement */
    Table rewriters[2];  /* the functions of single rules: lazy ones, and those that reduce */
    const struct Instruction *pending; /* what native code wants tail-called */
    /* Recent calls and turns of loops in the VM, by function number. Functions that share a counter
     * merely get hot together. */
    uint32_t calls[CALL_COUNTERS];
};

/* Brackets each public function, so that a failure leaves the engine ready for more. */
typedef struct Entry {
    Engine *engine;
    Engine *outer;
    size_t solver_count;
    size_t reach_count;
    Cleanup cleanup;
} Entry;

void engine_enter(Engine *engine, Entry *entry);
void engine_leave(Entry *entry);

/* Collects garbage if it is time, notices an interrupt, and looks after the native tier. */
void engine_safe_point(Engine *engine);

static inline void engine_poll(Engine *engine)
{
    if (engine->context->rewrites >= engine->context->checkpoint) {
        engine_safe_point(engine);
    }
}

static inline bool engine_interprets(const Engine *engine)
{
    return engine->runtime->observer != NULL || engine->runtime->interpret;
}

static inline bool engine_is_reduced(const Engine *engine, Term term)
{
    return term_is_small(term) ? !engine->signature->boxed_integers
                               : (term_node(term)->flags & NODE_REDUCED) != 0;
}

/* `map(engine, arguments[index])`, with the observer able to see the term around it. `parent`
 * and `arguments` are roots. */
Term evaluate_enclosed(Engine *engine, const Term *parent, const Term *arguments, size_t index,
                       Term (*map)(Engine *, Term));

/* `engine_reduce`, from inside the engine. */
Term evaluate(Engine *engine, Term term);

/* `engine_reduce_input`, likewise. */
Term evaluate_input(Engine *engine, Term term, Term written);

/* The same without regard to nests. */
Term evaluate_sharing(Engine *engine, Term term);

/* Reduces the arguments that come before the equations. The result is either reduced, or is
 * ready for the statements of its top operator. */
Term evaluate_arguments(Engine *engine, Term term);

/* The result of a built-in, counted as a rewrite, or TERM_NONE. */
Term evaluate_builtin(Engine *engine, Operator *op, Term subject);

static inline bool operator_is_direct(const Operator *op)
{
    return op->builtin_class != NULL && (op->builtin_class->flags & BUILTIN_DIRECT) != 0;
}

/* Likewise for such an operator, from as many arguments as its arity. Never collects. */
Term evaluate_directly(Engine *engine, Operator *op, const Term *arguments);

/* `term` marked as reduced: itself if it may be written to, or else a copy. Never collects. */
static inline Term mark_reduced(Context *context, Term term)
{
    Node *node = term_node(term);
    node = node->space <= SPACE_OLD ? node : node_copy(context, node);
    node->flags = (node->flags & ~NODE_SORTED) | NODE_REDUCED;
    return (Term)node;
}

/* Reduces a term that `evaluate_arguments` returned, one statement at a time. Returns a term
 * that is reduced, or else the result of one step, for the caller to go on with. */
Term interpret_top(Engine *engine, Term subject);

/* The same, leaving aside the `memo` attribute. */
Term interpret_strategy(Engine *engine, Term subject);

/* Applies a membership to the node, whose sort it lowers in place if it holds. */
bool interpret_membership(Engine *engine, const Statement *membership, Term subject);

/* The first result of an equation or rule, or TERM_NONE. It is not reduced at the top, and
 * below only if `eagerly`. */
Term interpret_statement(Engine *engine, const Statement *statement, Term subject, bool eagerly);

/* Like `engine_compute_sort`, for the arguments alone. */
Term interpret_argument_sorts(Engine *engine, Term term);
Term interpret_sort(Engine *engine, Term term);

/* How a solver matches its left side. */
enum {
    SOLVE_WITH_EXTENSION = 1,
    SOLVE_GREEDILY = 2 /* a rule of which one result is wanted matches as an equation does */
};

/* Maude makes an exception of a rule on a list with an identity. */
static inline bool statement_may_be_greedy(const Signature *signature, const Statement *statement)
{
    unsigned axioms = term_symbol(signature, statement->left)->flags & OPERATOR_AXIOMS;
    return statement->type != STATEMENT_RULE || axioms != (OPERATOR_ASSOC | OPERATOR_ID);
}

static inline unsigned solve_mode_for(const Operator *op)
{
    return operator_has_extension(op) ? SOLVE_WITH_EXTENSION : 0;
}

SolverPool *engine_pool(Engine *engine);

/* A solver from the engine's pool, on top of `solvers`. `left` is the statement's left side
 * if it has been compiled already, and otherwise NULL. Neither collects. */
Solver *engine_push_solver(Engine *engine, const Statement *statement, unsigned mode,
                           const Pattern *left);
void engine_pop_solvers(Engine *engine, size_t remaining);

/* Neither collects. A solver goes back to the pool that it came from. */
Solver *solver_pool_take(SolverPool *pool, const Statement *statement, unsigned mode,
                         const Pattern *left);
void solver_pool_return(Solver *solver);

/* `solver_next`, from inside the engine. */
bool solver_advance(Solver *solver);

/* Like `solver_apply`, but the right side's eager arguments are reduced, and a subterm that
 * occurs twice in the statement is evaluated once. */
Term solver_apply_eagerly(Solver *solver);

#endif
