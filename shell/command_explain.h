/* The command that says why a term is stuck. */
#ifndef SHELL_COMMAND_EXPLAIN_H
#define SHELL_COMMAND_EXPLAIN_H

#include "shell/command.h"

void command_explain(Command *command); /* explain [in M :] TERM */

#endif
