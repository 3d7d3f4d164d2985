/* The built-in operator `satSolve`: whether some run satisfies a formula, and which. */
#ifndef MODELCHECK_SATISFIABILITY_H
#define MODELCHECK_SATISFIABILITY_H

#include "rewrite/runtime.h"

/* The `bind` of the class SatSolverSymbol. */
Builtin satisfiability_bind(Arena *arena, const Symbol *symbol, void *class_data);

#endif
