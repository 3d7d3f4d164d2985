/* Checks of declarations and of whole modules. Private to this folder. */
#ifndef MODULES_CHECKS_H
#define MODULES_CHECKS_H

#include "modules/module.h"

/* Takes out, each with a warning, the attributes that the operator cannot have. */
void check_operator_attributes(Context *context, Declaration *declaration);

/* The same for the name, `prec`, `gather` and `format` alone, reported at `span`. */
void check_operator_syntax(Context *context, Declaration *declaration, Span span);

/* Warns if a further declaration of the symbol has other attributes. */
void check_same_attributes(Arena *scratch, const Declaration *declaration, const Symbol *symbol);

/* `other`, unless NULL, has the declaration's name and argument kinds, but another result kind. */
void check_other_range(Arena *scratch, const Declaration *declaration, const Symbol *other);

/* After `signature_close_sorts` has failed. */
void check_report_cycle(const Module *module);

/* Warns of operators that are not preregular or whose sorts are not associative, and of imports
 * that clash. What an imported module has been warned of is not repeated. */
void check_module(Module *module);

/* Whether `number` is among those of an attribute such as `poly`. */
bool check_is_listed(const IntVector *numbers, size_t number);

/* Whether `candidate` is `X$name` or `name{...}`. */
bool check_is_qualified(const char *candidate, const Name *name);

/* `'f : A B -> C'`, for a message. */
const char *check_describe(Arena *arena, const Declaration *declaration);

#endif
