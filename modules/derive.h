/* Modules and views that are made from others. Private to this folder.
 *
 * Each is made once and kept under its name until something that it was made from is redefined.
 * That matters beyond speed: two imports of `LIST{Nat}` must be the same module. A function here
 * reports a mistake at `span` and returns NULL; what it returns is borrowed. */
#ifndef MODULES_DERIVE_H
#define MODULES_DERIVE_H

#include "core/text.h"
#include "modules/assemble.h"

/* May reorder the operands. */
Module *derive_sum(Database *database, ModuleVector *operands, Span span);

/* `parameter :: theory` */
Module *derive_parameter(const Name *parameter, Module *theory, Span span);

/* What does not apply to the module is ignored, so the result may be `base` itself. */
Module *derive_renamed(Module *base, const Renaming *renaming, Span span);

/* The arguments must fit the parameters. */
Module *derive_instance(Module *base, const Arguments *arguments, Span span);
View *derive_view_instance(View *base, const Arguments *arguments, Span span);

/* The parameterised module TUPLE[size]. */
Module *derive_tuple(Database *database, size_t size, Span span);

/* The rest is for the files that implement the above. */

/* The derived module of that name, or NULL. */
Module *derive_find(Database *database, const Name *name);

/* A copy is begun, given its parameters, imports and `renaming`, and then finished: it gets the
 * base's own sorts and operators under that renaming, and is kept. */
Module *derive_begin_copy(Module *base, const Name *name, ModuleOrigin origin, Span span);

/* `assemble_import_sorts` has been called. */
Module *derive_finish_copy(Module *copy);

/* Completes a module and keeps it under its name. */
Module *derive_keep(Module *module);

/* Adds those of `names` that are not yet in `bound`. */
void derive_add_bound(Arena *arena, NameVector *bound, const NameVector *names);

/* The name, in parentheses if it is that of a sum or, with `for_braces`, of a renamed module. */
void derive_append_operand(Text *text, const Module *module, bool for_braces);

#endif
