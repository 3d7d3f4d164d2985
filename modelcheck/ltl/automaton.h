/* The generalised Büchi automaton of a formula, built only as far as it is used.
 *
 * A state is the set of formulas that must hold from here on. Its edges are worked out for one
 * valuation of the propositions at a time, so a formula that relates n propositions to their next
 * values costs as many states as the system has combinations, and not 2^n.
 *
 * An edge lists the until formulas that it puts off. A run is accepting if none is put off for
 * ever; a cycle is, if the `pending` sets of its edges have no common member. One thread uses an
 * automaton. The number of a set depends on the order of use, but its members do not. */
#ifndef MODELCHECK_LTL_AUTOMATON_H
#define MODELCHECK_LTL_AUTOMATON_H

#include "modelcheck/ltl/formula.h"
#include "modelcheck/ltl/idset.h"

/* The state without obligations: it accepts every run. */
#define AUTOMATON_SINK IDSET_EMPTY

typedef struct AutomatonEdge {
    IdSet target;
    IdSet pending;
    IdSet literals; /* what must be true now; empty if a valuation was given */
} AutomatonEdge;

/* Those with the least left to do come first. They live as long as the automaton. */
typedef struct AutomatonEdges {
    const AutomatonEdge *items;
    size_t count;
} AutomatonEdges;

typedef struct Automaton {
    Arena *arena;
    Formulas *formulas;
    IdSets *sets;
    IdSet initial;
    size_t state_count; /* of those whose edges have been asked for */
    VECTOR(struct Decision *) decisions;
    struct Tableau *tableau;
} Automaton;

/* Accepts the runs that satisfy `formula`. No formula may be added afterwards. */
Automaton *automaton_new(Arena *arena, Formulas *formulas, Formula formula);

/* Whether a proposition holds. It must not use the automaton. */
typedef bool (*Valuation)(void *data, size_t proposition);

/* The edges that a state has under a valuation, which is asked only for what matters. */
AutomatonEdges automaton_edges(Automaton *automaton, IdSet state, Valuation valuation, void *data);

/* The edges under all valuations, each with its literals. They are not remembered. */
AutomatonEdges automaton_all_edges(Automaton *automaton, IdSet state);

#endif
