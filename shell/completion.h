/* The words that could complete what is being typed. */
#ifndef SHELL_COMPLETION_H
#define SHELL_COMPLETION_H

#include "shell/folder.h"
#include "shell/interpreter.h"

typedef struct Completion {
    size_t start;       /* where in the line the unfinished word begins */
    StringVector words; /* sorted, each once; a folder's name ends in a slash */
} Completion;

/* `line` is the text before the cursor. According to the place, the words are commands, their
 * options, files, modules, or the operators and sorts of the module in use. */
Completion completion_find(Interpreter *interpreter, Arena *arena, const char *line,
                           bool inside_item);

#endif
