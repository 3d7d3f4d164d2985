/* Joining and cutting strings without copying long ones over and over.
 *
 * A long result is a window: a SHAPE_STRING node that shows a stretch of a buffer. Other windows
 * may share the buffer, and one that reaches the end of the used part grows into the spare room
 * in place. So adding to either end of a string, or dropping from it, takes amortised time in
 * proportion to the change. Windows live only on the heap; `term_persist` and stores flatten
 * them. */
#ifndef CORE_LONG_STRING_H
#define CORE_LONG_STRING_H

#include "core/literal.h"

/* Like `term_string`, these give new nodes that are not marked as reduced. */
Term string_join(Context *context, const Symbol *symbol, Term left, Term right);

/* The `length` bytes from `start` on, which must lie within the string. */
Term string_part(Context *context, const Symbol *symbol, Term string, size_t start, size_t length);

/* A node that holds the window's bytes itself, with the same sort and flags. */
const Node *string_flatten(Context *context, const Node *window);

#endif
