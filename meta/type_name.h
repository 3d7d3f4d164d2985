/* How types are spelt in quoted identifiers. A quoted identifier is one token, so each bracket,
 * brace and comma in it has a backquote before it: 'List`{Nat`}, '`[A`,B`]. */
#ifndef META_TYPE_NAME_H
#define META_TYPE_NAME_H

#include "parser/syntax.h"

/* The type that `text` spells, with its vector in `arena` and every position at `span`. */
TypeSyntax type_name_read(Arena *arena, const char *text, size_t length, Span span);

/* The sort or kind that `text` spells, or NULL. A kind may be named by any of its sorts. */
const Sort *type_name_find(Context *context, const Signature *signature, const char *text,
                           size_t length);

#endif
