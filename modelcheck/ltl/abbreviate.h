/* Writes a reduced formula the way people do. */
#ifndef MODELCHECK_LTL_ABBREVIATE_H
#define MODELCHECK_LTL_ABBREVIATE_H

#include "modelcheck/ltl/reader.h"

/* `term` with `[]`, `<>` and `->` put back where the module has them, for printing. It is not
 * reduced, and nothing is collected. */
Term ltl_abbreviate(Arena *arena, const LtlSymbols *symbols, Term term);

#endif
