/* Listings of syntax trees, which load again. Private to this folder. */
#ifndef MODULES_SHOW_SOURCE_H
#define MODULES_SHOW_SOURCE_H

#include "modules/show.h"

/* The module must have a syntax tree. */
void show_source(Text *text, Module *module, const struct PrintOptions *options);

/* The first line, with the keyword of `type`. */
void show_header(Text *text, const Module *module, ModuleType type);
void show_imports(Text *text, const Module *module, bool with_automatic);

/* Each of these begins with a space, unless it is empty. */
void show_tokens(Text *text, const Token *tokens, size_t count);
void show_type(Text *text, const TypeSyntax *type);
void show_arity(Text *text, const TypeVector *domain, const TypeSyntax *range);
void show_syntax_attributes(Text *text, const OperatorAttributes *attributes);

/* Turns the words from `start` on, each after a space, into ` [words]`. */
void show_bracket(Text *text, size_t start);

void show_parameters(Text *text, const Parameters *parameters);
void show_variable_declarations(Text *text, const VariableVector *variables);
void show_expression(Text *text, const ModuleExpression *expression);

#endif
