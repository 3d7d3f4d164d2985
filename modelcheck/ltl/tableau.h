/* Splits what a set of formulas demands into what must hold now and what must hold next. */
#ifndef MODELCHECK_LTL_TABLEAU_H
#define MODELCHECK_LTL_TABLEAU_H

#include "modelcheck/ltl/automaton.h"

typedef struct Tableau Tableau;

Tableau *tableau_new(Arena *arena, const Formulas *formulas, IdSets *sets);

/* The state that demands `formula`. */
IdSet tableau_state(Tableau *tableau, Formula formula);

/* The edges of a state, in the tableau's arena. The valuation is asked at most once for each
 * proposition. Without one, literals are recorded in the edges. */
AutomatonEdges tableau_edges(Tableau *tableau, IdSet state, Valuation valuation, void *data);

#endif
