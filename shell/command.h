/* What the files that implement commands have in common. command.c has the table of them.
 *
 * A command runs inside `context_try`. It reports its own mistakes; a diagnostic without a
 * position gets the command's. */
#ifndef SHELL_COMMAND_H
#define SHELL_COMMAND_H

#include "shell/interpreter.h"

typedef struct Command {
    Interpreter *interpreter;
    Context *context;
    Output *output;
    Arena *arena; /* freed when the command ends */
    const CommandSyntax *syntax;

    /* The body, less the words that chose the function: for `show path 3 .` just `3`. */
    Bubble words;

    /* Set by `command_use_module`. */
    struct Module *module;
    const Signature *signature;
    Engine *engine;

    /* Set by `command_begin_evaluation`. */
    double started_real;
    double started_cpu;
} Command;

typedef void (*CommandFunction)(Command *command);

/* Finds the module named by `in M :`, which becomes the current one, or else the current one.
 * Reports trouble and returns false. */
bool command_use_module(Command *command);

/* `command_use_module`, then the words as one term on the heap. TERM_NONE after a mistake, and
 * also under --check, where nothing is evaluated. */
Term command_parse_term(Command *command);

/* Writes the separator and `NAME [bounds] in MODULE : term .`, unless that is switched off. */
void command_echo(Command *command, Term term);

/* Drops the continuation, and starts counting rewrites and time. */
void command_begin_evaluation(Command *command);

/* If the words begin with those of `phrase` ("search graph"), takes them off. */
bool command_take(Command *command, const char *phrase);

/* Takes a natural number off the words, if they begin with one. */
bool command_take_number(Command *command, int64_t *number);

/* Takes a final `on` or `off`. Reports anything else, and returns false. */
bool command_take_switch(Command *command, bool *on);

/* Reports words that are left over, and then returns false. */
bool command_expect_end(Command *command);

#endif
