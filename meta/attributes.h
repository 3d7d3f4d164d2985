/* The attributes of operators and statements, in both directions. Those that hold terms (an
 * identity, hooks, `print`) are left to the caller. */
#ifndef META_ATTRIBUTES_H
#define META_ATTRIBUTES_H

#include "meta/level.h"

/* These append meta-terms of sort Attr to `items`, a vector in `arena`. */
void attributes_up_operator(const Level *level, Arena *arena, const OperatorAttributes *attributes,
                            TermVector *items);
void attributes_up_statement(const Level *level, Arena *arena, const Statement *statement,
                             TermVector *items);

/* These take in one attribute, or return false if it is not one of theirs. */
bool attributes_down_operator(const Level *level, Arena *arena, Term attribute,
                              OperatorAttributes *attributes);
bool attributes_down_statement(const Level *level, Arena *arena, Term attribute,
                               Statement *statement);

#endif
