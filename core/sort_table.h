/* How a symbol's least sort follows from the sorts of its arguments. */
#ifndef CORE_SORT_TABLE_H
#define CORE_SORT_TABLE_H

#include "core/symbol.h"

/* One declaration, or the mirror image of a commutative one. */
typedef struct SortRow {
    const Sort *range;
    const Sort *const *domain;
} SortRow;

/* Lower ranges come first, so the first row that fits gives the least sort. */
typedef struct SortTable {
    VECTOR(SortRow) rows;
} SortTable;

const SortTable *sort_table_new(Arena *arena, const Symbol *symbol);

#endif
