/* The things that many commands show, each as transcript text and as JSON (see output.h). They
 * are printed as the `set print` commands say. Nothing here collects. */
#ifndef SHELL_RESULT_H
#define SHELL_RESULT_H

#include "parser/printer.h"
#include "shell/command.h"

PrintOptions result_print_options(const Interpreter *interpreter, const Signature *signature);

/* These append to a text. */
void result_append_term(Interpreter *interpreter, Text *text, const Signature *signature,
                        Term term);
void result_append_statement(Interpreter *interpreter, Text *text, const Signature *signature,
                             const Statement *statement);

/* These write to the transcript. */
void result_write_term(Interpreter *interpreter, const Signature *signature, Term term);
void result_write_statement(Interpreter *interpreter, const Signature *signature,
                            const Statement *statement);

/* One line `X --> value` for each variable, or `empty substitution`. */
void result_write_bindings(Interpreter *interpreter, const Signature *signature,
                           const TermVector *variables, const Term *bindings);

/* These add a member to the command's JSON object, and do nothing unless in JSON mode. */
void result_json_term(Interpreter *interpreter, const char *key, const Signature *signature,
                      Term term);
void result_json_statement(Interpreter *interpreter, const char *key, const Signature *signature,
                           const Statement *statement);

/* These do both: the line `rewrites: ...`, and the line `result Sort: term`. */
void result_statistics(Command *command);
void result_term(Command *command, Term term);

/* The halves of `result_statistics`, and what `match` prints instead. */
void result_write_statistics(Command *command);
void result_json_statistics(Command *command);
void result_decision_time(Command *command);
double result_cpu_seconds(void);

/* ` such that condition`, or nothing for an empty one. */
void result_write_condition(Interpreter *interpreter, const Signature *signature,
                            const Condition *condition);

/* The member "bindings". */
void result_json_bindings(Interpreter *interpreter, const Signature *signature,
                          const TermVector *variables, const Term *bindings);

/* Appends what is on top of a term: an operator's or a variable's name, a number's digits, a
 * string's bytes, or an identifier without its quote. */
void result_append_top(Text *text, const Signature *signature, Term term);

/* The member "counterexample", if the command's latest model check gave one. */
void result_json_counterexample(Command *command);

/* The members that every item's object begins with. */
void result_json_item(Interpreter *interpreter, const Item *item);

/* The line of equals signs. */
void result_separator(Interpreter *interpreter);

/* The name of a module or view, and the line `fmod NAME`. */
const Name *result_item_name(const Item *item);
void result_write_header(Interpreter *interpreter, const Item *item);

/* For a command with many results: lets them be seen soon, without a system call for each. */
void result_flush_sometimes(Command *command);

/* Sets up the interpreter's `print_options`. */
void result_init(Interpreter *interpreter);

#endif
