/* What the mappings of a renaming or a view, as they were written, refer to. A class stands for a
 * sort and a constant, and an attribute or a message for an operator. Private to this folder. */
#ifndef MODULES_MAPPING_H
#define MODULES_MAPPING_H

#include "modules/renaming.h"

static inline bool mapping_is_of_sort(const MappingSyntax *mapping)
{
    return mapping->type == MAPPING_SORT || mapping->type == MAPPING_CLASS;
}

/* The name of the operator on one side of the mapping, or NULL if it maps none by name. */
const Name *mapping_operator_name(Context *context, const MappingSyntax *mapping, Token side);

/* The symbols that the mapping is for. */
SymbolVector mapping_symbols(Arena *arena, const MappingSyntax *mapping,
                             const Signature *signature);

/* The renaming that the mappings stand for in `module`. One that gives sorts wins over one that
 * gives just a name. Gives advice about those that change nothing. */
Renaming mapping_renaming(Arena *arena, const MappingVector *mappings, const Module *module);

#endif
