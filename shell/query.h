/* From the words of a command, or the text of a library call, to modules, terms and goals.
 * Mistakes are reported, and then the result is NULL, TERM_NONE or false. */
#ifndef SHELL_QUERY_H
#define SHELL_QUERY_H

#include "modules/module.h"
#include "parser/mixfix.h"
#include "shell/interpreter.h"

/* These are borrowed from the database. `arena` is for temporary use. */
Module *query_module(Interpreter *interpreter, Arena *arena, const Bubble *expression);
Module *query_current_module(Interpreter *interpreter, Arena *arena);

Engine *query_engine(Interpreter *interpreter, Module *module);

/* `initial arrow pattern such that condition`. Sets all of the query but its depth. The goal is
 * sealed, in `arena`. */
bool query_parse_search(Arena *arena, Module *module, const Bubble *words, Query *parsed,
                        SearchQuery *query);

/* `pattern <=? subject such that condition`. Returns the goal, sealed, in `arena`. */
const Statement *query_parse_match(Arena *arena, Module *module, const Bubble *words,
                                   Query *parsed);

#endif
