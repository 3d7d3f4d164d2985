/* Going into a term and back out, where an integer counts as the term that it stands for: 3 is
 * s^3(0), whose one argument is 0, and -3 is -(3). */
#ifndef CORE_POSITION_H
#define CORE_POSITION_H

#include "core/term.h"

/* TERM_NONE for zero. */
Term position_inside_integer(Context *context, const Signature *signature, Term integer);

/* Like `term_replace_argument`, but `parent` may be an integer other than zero. */
Term position_replace_argument(Context *context, const Signature *signature, Term parent,
                               size_t index, Term replacement);

#endif
