/* The command line. */
#ifndef SHELL_PROGRAM_ARGUMENTS_H
#define SHELL_PROGRAM_ARGUMENTS_H

#include "shell/interpreter.h"

#include <stdio.h>

typedef struct Arguments {
    InterpreterOptions options; /* but for what depends on the terminal */
    char **files;
    size_t file_count;
    char **commands; /* those of -e */
    size_t command_count;
    bool help;
    bool version;
    bool no_banner;
    bool no_wrap;
    bool color;
    bool no_color;
    bool batch;
    bool no_editing;
    bool show_pid;
    bool fail_on_counterexample;
} Arguments;

/* `files` and `commands` must have room for `count` words each. Explains bad usage on standard
 * error and returns false. */
bool arguments_parse(Arguments *arguments, int count, char **words);

void arguments_print_help(FILE *stream);

#endif
