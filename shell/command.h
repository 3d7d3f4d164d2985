/* What the files that implement commands have in common. command_table.c has the table of them.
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
    size_t option; /* from the table, for a function that serves several commands */

    /* Set by `command_use_module`. */
    struct Module *module;
    const Signature *signature;
    Engine *engine;

    Term written; /* the words as `command_parse_term` read them; it is not a root */

    /* Set by `command_begin_evaluation`. */
    double started_real;
    double started_cpu;
    double cpu; /* seconds, as of the real time `cpu_read_at` */
    double cpu_read_at;
    double flushed_at;
    uint64_t checks_before;
} Command;

typedef void (*CommandFunction)(Command *command);

/* Finds the module named by `in M :`, which becomes the current one, or else the current one.
 * Reports trouble and returns false. */
bool command_use_module(Command *command);

void command_set_module(Command *command, struct Module *module);

/* `command_use_module`, for a command whose words are terms. */
bool command_prepare(Command *command);

/* `command_prepare`, then the words as one term on the heap. TERM_NONE after a mistake, and
 * also under --check, where nothing is evaluated. */
Term command_parse_term(Command *command);

/* The same, also under --check. */
Term command_read_term(Command *command);

/* Writes the separator and `NAME [bounds] in MODULE : term .`, unless that is switched off.
 * `term` is what `command_parse_term` has just returned. */
void command_echo(Command *command, Term term);

/* The same around a body that the caller writes, if the first returns true. */
bool command_begin_echo(Command *command);
void command_echo_written(Command *command, Term written);
void command_end_echo(Command *command);

/* Both start counting rewrites and time. The first also drops the continuation. */
void command_begin_evaluation(Command *command);
void command_resume_evaluation(Command *command);

/* Makes `scratch`, which holds the command's module, the arena of a new continuation. That counts
 * as finished until the caller says otherwise, so that a failure leaves nothing to resume. */
Continuation *command_continue_in(Command *command, Arena *scratch);

/* The first bound, or UINT64_MAX. */
uint64_t command_limit(const Command *command);

/* If the words begin with those of `phrase` ("search graph") or their synonyms, takes them off. */
bool command_take(Command *command, const char *phrase);

/* Takes a natural number off the words, if they begin with one. */
bool command_take_number(Command *command, int64_t *number);

/* Takes one word, or several in parentheses. Reports that there is none, and returns NULL. */
const Name *command_take_operator_name(Command *command);

/* Takes a final `on` or `off`. Reports anything else, and returns false. */
bool command_take_switch(Command *command, bool *on);

/* Reports that `what` should have been the next word. `help` may be NULL. */
void command_report_expected(Command *command, const char *what, const char *help);

/* Reports words that are left over, and then returns false. */
bool command_expect_end(Command *command);

#endif
