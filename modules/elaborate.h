/* From a syntax tree to a module or a view. Private to this folder. */
#ifndef MODULES_ELABORATE_H
#define MODULES_ELABORATE_H

#include "modules/assemble.h"
#include "parser/mixfix.h"

/* They report mistakes, and return NULL if there is nothing usable. The caller gets the first
 * reference. */
Module *elaborate_module(Database *database, Definition *definition);
View *elaborate_view(Database *database, Definition *definition);

/* Adds the parameters of a module or view. False after an error. */
bool elaborate_parameters(Module *module, const ParameterVector *parameters);

/* As `database_evaluate`, where `scope` holds the parameters that may be named, or is NULL. The
 * result has no parameters left to instantiate. */
Module *elaborate_closed_expression(Database *database, const ModuleExpression *expression,
                                    const Parameters *scope);

/* The sort or kind. Reports an unknown sort and returns NULL. */
const Sort *elaborate_type(Module *module, const TypeSyntax *type);
void elaborate_report_unknown_sort(Module *module, Token sort, const char *message);

/* Whether the name is from a declaration whose mistake has been reported. */
bool elaborate_is_excused(const Module *module, const Name *name);

/* Declares the operators of the module's syntax and completes the signature. False if the module
 * cannot be used. */
bool elaborate_operators(Module *module);

/* Parses the statements of the module's syntax into its `own_statements`. False if one had to be
 * left out. */
bool elaborate_statements(Module *module);

/* A grammar with the module's variables, whose tables go with `arena`. */
Grammar *module_new_grammar(Module *module, Arena *arena);

/* The same, but it refuses silently what an earlier mistake has spoilt. */
Grammar *elaborate_grammar(Module *module, Arena *scratch);

#endif
