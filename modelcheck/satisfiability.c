/* A formula is satisfiable if its automaton has an accepting cycle. The literals along a lasso to
 * that cycle are a model. */
#include "modelcheck/satisfiability.h"

#include "core/construct.h"
#include "core/heap.h"
#include "modelcheck/digraph.h"
#include "modelcheck/lasso.h"
#include "modelcheck/ltl/automaton.h"
#include "modelcheck/ltl/reader.h"
#include "rewrite/engine.h"

enum { FIRST_EXAMINATION = 64 };

typedef struct SolverSymbols {
    LtlSymbols ltl;
    const Symbol *list, *nil, *model;
    Term false_term;
} SolverSymbols;

/* Builds the automaton breadth first, and looks for a cycle whenever it has doubled. The letters
 * of the lasso are sets of literals. */
static bool find_model(Arena *arena, Automaton *automaton, Lasso *lasso)
{
    Digraph *digraph = digraph_new(arena, automaton->sets);
    IdVector states = {0};
    IdVector literals = {0}; /* by edge */
    Table numbers = {0};     /* from a state plus one to its node plus one */
    VECTOR_PUSH(arena, &states, automaton->initial);
    table_put(arena, &numbers, automaton->initial + 1, (void *)1);
    const uint32_t *cores = NULL;
    for (size_t done = 1; cores == NULL && done <= states.count; done++) {
        AutomatonEdges edges = automaton_all_edges(automaton, states.items[done - 1]);
        for (size_t i = 0; i < edges.count; i++) {
            AutomatonEdge edge = edges.items[i];
            uintptr_t number = (uintptr_t)table_get(&numbers, edge.target + 1);
            if (number == 0) {
                VECTOR_PUSH(arena, &states, edge.target);
                number = states.count;
                table_put(arena, &numbers, edge.target + 1, (void *)number);
            }
            VECTOR_PUSH(arena, &digraph->edges, (Edge){(uint32_t)number - 1, edge.pending, 0});
            VECTOR_PUSH(arena, &literals, edge.literals);
        }
        digraph_finish_node(digraph);
        context_poll(arena->context);
        if (done == states.count || (done >= FIRST_EXAMINATION && (done & (done - 1)) == 0)) {
            cores = digraph_cores(digraph);
        }
    }
    if (cores == NULL) {
        return false;
    }
    MoveVector moves = {0};
    *lasso = (Lasso){.loop_start = digraph_lasso(digraph, cores, &moves), .violation = SIZE_MAX};
    for (size_t i = 0; i < moves.count; i++) {
        VECTOR_PUSH(arena, &lasso->steps,
                    (LassoStep){.letter = literals.items[moves.items[i].edge]});
    }
    lasso_tighten(lasso);
    return true;
}

static Term conjunction_of(Context *context, const LtlSymbols *ltl, const LtlReading *reading,
                           Members literals)
{
    Term conjunction = TERM_NONE;
    for (size_t i = literals.count; i > 0; i--) {
        FormulaNode node = formula_node(reading->formulas, literals.items[i - 1]);
        Term literal = term_localize(context, reading->propositions.items[node.left]);
        if (node.right == 0) {
            literal = term_make1(context, ltl->negation, literal);
        }
        conjunction = conjunction == TERM_NONE
                          ? literal
                          : term_make2(context, ltl->conjunction, literal, conjunction);
    }
    return conjunction != TERM_NONE ? conjunction : term_make0(context, ltl->truth);
}

static Term solve(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    (void)symbol;
    const SolverSymbols *symbols = data;
    Context *context = engine_context(engine);
    Arena *arena = scratch_open(context);
    Store *store = store_new(arena, engine_signature(engine));
    LtlReading reading = ltl_read(arena, store, &symbols->ltl, term_argument(subject, 0));
    Automaton *automaton = automaton_new(arena, reading.formulas, reading.formula);
    Lasso lasso;
    Term result = symbols->false_term;
    if (find_model(arena, automaton, &lasso)) {
        Term *steps = ARENA_ARRAY(arena, Term, lasso.steps.count);
        for (size_t i = 0; i < lasso.steps.count; i++) {
            Members literals = idset_members(automaton->sets, (IdSet)lasso.steps.items[i].letter);
            steps[i] = conjunction_of(context, &symbols->ltl, &reading, literals);
        }
        result = lasso_term(context, &lasso, steps, symbols->model, symbols->list, symbols->nil);
    }
    scratch_close(arena);
    return result;
}

Builtin satisfiability_bind(Arena *arena, const Symbol *symbol, void *class_data)
{
    (void)class_data;
    SolverSymbols *symbols = ARENA_NEW(arena, SolverSymbols);
    symbols->list = symbol_op_hook(symbol, "formulaListSymbol");
    symbols->nil = symbol_op_hook(symbol, "nilFormulaListSymbol");
    symbols->model = symbol_op_hook(symbol, "modelSymbol");
    symbols->false_term = symbol_term_hook(symbol, "falseTerm");
    bool is_complete = symbol->arity == 1 && ltl_symbols_bind(&symbols->ltl, symbol) &&
                       lasso_symbols_fit(symbols->model, symbols->list, symbols->nil) &&
                       symbols->false_term != TERM_NONE;
    return (Builtin){is_complete ? solve : NULL, symbols};
}
