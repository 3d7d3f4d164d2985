/* The things that many commands show, each as transcript text and as JSON (see output.h). They
 * are printed as the `set print` commands say. Nothing here collects. */
#ifndef SHELL_RESULT_H
#define SHELL_RESULT_H

#include "shell/command.h"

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

#endif
