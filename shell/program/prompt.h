/* The prompt: line editing, history and completion, with libedit.
 *
 * The library is opened only when a prompt is shown, so that a batch run neither waits for it
 * nor needs it. Without it, lines are read as the terminal delivers them. */
#ifndef SHELL_PROGRAM_PROMPT_H
#define SHELL_PROGRAM_PROMPT_H

#include "shell/interpreter.h"

enum { PROMPT_LINE_SIZE = 4096 };

typedef struct Prompt {
    Interpreter *interpreter;
    struct Editor *editor; /* or NULL */
    char line[PROMPT_LINE_SIZE];
    bool sought_way_out; /* in the last line */
} Prompt;

void prompt_open(Prompt *prompt, Interpreter *interpreter, bool editing);
void prompt_close(Prompt *prompt);

/* A StreamReader whose data is the prompt. */
ptrdiff_t prompt_read(void *data, bool inside_item, const char **bytes);

/* Waits for standard input, and answers as a StreamReader does. Ctrl-C cancels. */
ptrdiff_t prompt_read_plainly(const Interpreter *interpreter, char *buffer, size_t size);

#endif
