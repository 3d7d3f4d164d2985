/* The modules and views of one interpreter, by name.
 *
 * The database keeps the syntax tree of each, and elaborates it when needed: a library module
 * when it is first used, and an importer again after one of its imports has been redefined. A
 * module that a function here returns is borrowed (see `module_retain`), unless it says otherwise.
 * Everything runs inside `context_try`, on the main thread, and nothing collects garbage. */
#ifndef MODULES_DATABASE_H
#define MODULES_DATABASE_H

#include "modules/view.h"
#include "parser/reader.h"

typedef struct Database Database;

/* It lives until `arena` is freed; release retained modules before that. Nothing is imported
 * automatically until `database_set_automatic` says so. */
Database *database_new(Arena *arena);

/* Makes a module or view of the library known, in place of any other of that name. */
void database_add_library(Database *database, const LibraryEntry *entry);

/* Tells of a library module or view that `load file` would add, for the sake of messages. */
void database_add_loadable(Database *database, const LibraryEntry *entry, const char *file);

/* `set include NAME on`, `set protect NAME off` and so on. It affects later modules only. */
void database_set_automatic(Database *database, const Name *name, ImportMode mode, bool on);

/* `set oo include NAME on`: likewise for object modules, which start with CONFIGURATION. */
void database_set_object_include(Database *database, const Name *name, bool on);

/* Enters a module or view, in place of any other of that name, and reports its mistakes. Returns
 * NULL if it cannot be used.
 *
 * `tree` is the arena that holds the syntax. It must be a lasting one (`arena_new`, or after
 * `scratch_keep`), and is the database's from the moment of the call, even if that fails. If the
 * syntax lies elsewhere, give an arena whose finalizer lets go of it. */
Module *database_enter_module(Database *database, Arena *tree, const ModuleSyntax *syntax);
View *database_enter_view(Database *database, Arena *tree, const ViewSyntax *syntax);

/* While this is set, replacing a module or view gets no advice. */
void database_expect_replacing(Database *database, bool expects);

/* A module that no name leads to, without automatic imports: one of the meta-level. NULL if it
 * has any error. `tree` is taken over as above, and builders are not called after the return. The
 * caller releases the result. */
Module *database_build_module(Database *database, Arena *tree, const ModuleSyntax *syntax);

/* The module that the expression stands for. Reports a mistake and returns NULL. The expression
 * is not needed afterwards. */
Module *database_evaluate(Database *database, const ModuleExpression *expression);

/* Report, at `span`, that there is none or that it cannot be used, and return NULL. */
Module *database_require_module(Database *database, const Name *name, Span span);
View *database_require_view(Database *database, const Name *name, Span span);

/* The same without that report. */
Module *database_find_module(Database *database, const Name *name);
View *database_find_view(Database *database, const Name *name);

/* Changes whenever a module or view is entered or added. */
uint64_t database_generation(const Database *database);

/* The names, in the order in which they were first entered or added. */
NameVector database_module_names(const Database *database, Arena *arena);
NameVector database_view_names(const Database *database, Arena *arena);

/* The modules that have been elaborated so far, derived ones too. */
ModuleVector database_live_modules(const Database *database, Arena *arena);

/* For a message about a name that `module` lacks: a module that declares a sort of that name, or
 * an operator with that word in its name, as advice such as "NAT declares it: add 'protecting
 * NAT .'". NULL if there is none. It may parse the whole library. */
const char *database_import_advice(Database *database, Arena *arena, const Module *module,
                                   const Name *word);

#endif
