/* The command-line program. This folder alone touches the terminal, the standard streams and
 * signals, and it is not part of the library. */
#ifndef SHELL_PROGRAM_PROGRAM_H
#define SHELL_PROGRAM_PROGRAM_H

#include "shell/interpreter.h"

enum {
    STATUS_OK = 0,
    STATUS_ERROR = 1,
    STATUS_USAGE = 2,
    STATUS_COUNTEREXAMPLE = 3,
    STATUS_INTERRUPTED = 130
};

/* For a variant of the program. All zeros changes nothing. */
typedef struct ProgramHooks {
    void (*setup)(Interpreter *interpreter, void *data); /* before anything is read */
    StreamReader read; /* stands in for standard input, and rules out the prompt */
    void *data;
} ProgramHooks;

/* Does what the arguments say, and returns the exit status. */
int program_run(int count, char **words, const ProgramHooks *hooks);

#endif
