/* Says in one line how a term differs from another. */
#ifndef SHELL_CHANGE_H
#define SHELL_CHANGE_H

#include "parser/printer.h"

/* Appends the operators above what has changed, with `_` for an argument and `...` for elements of
 * a collection that have not. Each change is `(old => new)`, or in a collection `(+ new)` or
 * `(- old)`. For example `{... (+ 1) | ... ([1,idle] => [1,waiting])}`. It does not collect. */
void change_describe(Text *text, const Signature *signature, Term before, Term after,
                     const PrintOptions *options);

#endif
