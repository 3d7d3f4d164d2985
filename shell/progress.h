/* The line that shows how a long search or model check is getting on. */
#ifndef SHELL_PROGRESS_H
#define SHELL_PROGRESS_H

#include "modelcheck/options.h"

/* A ProgressHandler for a terminal. Its data is the interpreter's `Output`. */
void progress_show(void *output, const Progress *progress);

#endif
