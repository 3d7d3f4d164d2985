/* From terms of the module LTL to formulas. */
#ifndef MODELCHECK_LTL_READER_H
#define MODELCHECK_LTL_READER_H

#include "core/store.h"
#include "modelcheck/ltl/formula.h"

typedef struct LtlSymbols {
    const Symbol *truth, *falsity, *negation, *next, *conjunction, *disjunction, *until, *release;
} LtlSymbols;

/* Looks up the op-hooks of `modelCheck` or `satSolve`. False if one is missing. */
bool ltl_symbols_bind(LtlSymbols *symbols, const Symbol *hooked);

typedef struct LtlReading {
    Formulas *formulas;
    Formula formula;
    TermVector propositions; /* by number; they lie in the store */
} LtlReading;

/* Whatever is not one of the connectives counts as a proposition. It does not collect. */
LtlReading ltl_read(Arena *arena, Store *store, const LtlSymbols *symbols, Term term);

#endif
