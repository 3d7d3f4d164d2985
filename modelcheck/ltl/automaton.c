/* Remembering the tableau's answers.
 *
 * Each state has a decision tree. The tableau asks for propositions in an order that depends only
 * on the answers, so each of its runs adds one branch. */
#include "modelcheck/ltl/automaton.h"

#include "modelcheck/ltl/tableau.h"

typedef struct Decision {
    bool is_leaf;
    size_t proposition;
    struct Decision *children[2]; /* by the answer; NULL until that has been given */
    AutomatonEdges edges;
} Decision;

/* Follows and extends a tree while the tableau asks its questions. */
typedef struct Descent {
    Arena *arena;
    Decision **place;
    Valuation valuation;
    void *data;
} Descent;

Automaton *automaton_new(Arena *arena, Formulas *formulas, Formula formula)
{
    Automaton *automaton = ARENA_NEW(arena, Automaton);
    automaton->arena = arena;
    automaton->formulas = formulas;
    automaton->sets = idsets_new(arena);
    automaton->tableau = tableau_new(arena, formulas, automaton->sets);
    automaton->initial = tableau_state(automaton->tableau, formula);
    return automaton;
}

static bool descend(void *data, size_t proposition)
{
    Descent *descent = data;
    bool answer = descent->valuation(descent->data, proposition);
    if (*descent->place == NULL) {
        *descent->place = ARENA_NEW(descent->arena, Decision);
        (*descent->place)->proposition = proposition;
    }
    descent->place = &(*descent->place)->children[answer];
    return answer;
}

static AutomatonEdges add_branch(Automaton *automaton, IdSet state, Valuation valuation, void *data)
{
    Arena *arena = automaton->arena;
    while (automaton->decisions.count <= state) {
        VECTOR_PUSH(arena, &automaton->decisions, NULL);
    }
    Descent descent = {arena, &automaton->decisions.items[state], valuation, data};
    automaton->state_count += *descent.place == NULL;
    Decision leaf = {.is_leaf = true};
    leaf.edges = tableau_edges(automaton->tableau, state, descend, &descent);
    *descent.place = arena_copy(arena, &leaf, sizeof leaf);
    return leaf.edges;
}

AutomatonEdges automaton_edges(Automaton *automaton, IdSet state, Valuation valuation, void *data)
{
    const Decision *decision =
        state < automaton->decisions.count ? automaton->decisions.items[state] : NULL;
    while (decision != NULL && !decision->is_leaf) {
        decision = decision->children[valuation(data, decision->proposition)];
    }
    return decision != NULL ? decision->edges : add_branch(automaton, state, valuation, data);
}

AutomatonEdges automaton_all_edges(Automaton *automaton, IdSet state)
{
    automaton->state_count++;
    return tableau_edges(automaton->tableau, state, NULL, NULL);
}
