/* Watching evaluation: tracing, `print` attributes, profiling, and stepping by hand. */
#ifndef SHELL_TRACE_H
#define SHELL_TRACE_H

#include "shell/command.h"

void command_set_trace(Command *command);           /* set trace [OPTION] on|off */
void command_trace(Command *command);               /* trace select|deselect|exclude|include */
void command_set_print_attribute(Command *command); /* set print attribute [newline] on|off */
void command_set_profile(Command *command);         /* set profile on|off */
void command_set_clear_profile(Command *command);   /* set clear profile on|off */
void command_set_breakdown(Command *command);       /* set show breakdown on|off */
void command_show_profile(Command *command);        /* show profile */
void command_steps(Command *command);               /* steps [in M :] TERM */
void command_step(Command *command);                /* step N, step back */

/* To be called when a command starts or resumes evaluating in `command->engine`. */
void trace_begin_command(Command *command);

/* Writes the line that follows `rewrites:` under `set show breakdown on`. */
void trace_write_breakdown(Command *command);

/* To be called when modules are replaced: the profile refers to their statements. */
void trace_forget_modules(Interpreter *interpreter);

#endif
