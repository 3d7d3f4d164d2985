/* The commands that show what a search or a model check has found. */
#ifndef SHELL_COMMAND_EXPLORE_H
#define SHELL_COMMAND_EXPLORE_H

#include "shell/command.h"

/* `show counterexample .` */
void command_show_counterexample(Command *command);

/* `export [N] counterexample to "FILE" .`, or with `search graph` or `path K` */
void command_export(Command *command);

#endif
