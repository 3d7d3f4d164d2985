/* From a term of sort Fairness to the actions of a system. */
#ifndef MODELCHECK_FAIRNESS_H
#define MODELCHECK_FAIRNESS_H

#include "modelcheck/term_system.h"

typedef struct FairnessSymbols {
    const Symbol *weak, *strong, *per, *join;
} FairnessSymbols;

/* Looks up the op-hooks of `fairModelCheck`. False if one is missing. */
bool fairness_symbols_bind(FairnessSymbols *symbols, const Symbol *hooked);

/* Sets the system's fair rules, in `arena`. Reports a mistake in the term and returns false. It
 * does not collect. */
bool fairness_read(Arena *arena, TermSystem *system, const FairnessSymbols *symbols, Term term);

#endif
