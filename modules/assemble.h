/* The steps in which every module is put together, in this order. Private to this folder.
 *
 * The module lies in a scratch arena until it is complete, so a failure frees it, and scratch
 * arenas opened meanwhile must be closed before it is completed or abandoned. */
#ifndef MODULES_ASSEMBLE_H
#define MODULES_ASSEMBLE_H

#include "modules/catalog.h"
#include "modules/translate.h"

Module *assemble_begin(Database *database, const Name *name, ModuleType type, bool is_theory);
void assemble_add_parameter(Module *module, Parameter parameter);
void assemble_add_import(Module *module, Import import);

/* Lists the parts, and takes over their sorts and subsorts. */
void assemble_import_sorts(Module *module);
Sort *assemble_add_sort(Module *module, const Name *name, Span span);
void assemble_add_subsort(Module *module, Sort *lower, Sort *upper, Span span);

/* Closes the sorts and takes over the parts' operators. Reports a cycle of subsorts and returns
 * false. */
bool assemble_import_operators(Module *module);

/* Adds one of the module's own. The declaration is copied, as by `signature_add_operator`. */
void assemble_add_operator(Module *module, const Declaration *declaration);

/* Adds a copy of one of the base's. */
void assemble_copy_operator(Module *module, const Operator *original);

/* Hooks are attached in two rounds: first those that say what the numbers are, since that decides
 * how terms are made; then the others, and the identities. */
typedef enum HookRound { ROUND_NUMBERS, ROUND_OTHERS } HookRound;

/* Gives the module's own operators what belongs to that round. False after an error. */
typedef bool (*HookSupplier)(Module *module, HookRound round, void *data);

/* Completes the signature. `supply` may be NULL. A base's hooks are taken over like a part's. */
bool assemble_close_operators(Module *module, HookSupplier supply, void *data);

/* Whether the hooks of this declaration belong to that round. */
bool assemble_is_due(const Declaration *declaration, HookRound round);

/* Gives the operator's symbol, or each instance of a polymorph, those of the hooks that it lacks.
 */
void assemble_add_hooks(Module *module, const Operator *declared, HookVector hooks);

/* Likewise for a persistent identity. */
void assemble_set_identity(Module *module, const Operator *declared, Term identity);

/* The caller gets the first reference. */
Module *assemble_complete(Module *module);

/* Returns NULL. */
Module *assemble_abandon(Module *module);

/* The first of the module's parts, or the module itself, that declares it. */
const Module *module_sort_owner(const Module *module, const Sort *sort);
const Module *symbol_owner(const Symbol *symbol); /* NULL for a variable or a sort test */

/* Whether `part` is the module or one of its parts. */
bool module_includes(const Module *module, const Module *part);

#endif
