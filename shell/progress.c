/* The line is written over itself. */
#include "shell/progress.h"

#include "shell/output.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void progress_show(void *output, const Progress *progress)
{
    char line[160] = "\r\033[K";
    if (progress != NULL) {
        snprintf(line, sizeof line,
                 "\r%" PRIu64 " states, %.0f states/s, depth %" PRIu64 ", %zu MB, %.0f s\033[K\r",
                 progress->states, (double)progress->states / progress->seconds, progress->depth,
                 progress->memory >> 20, progress->seconds);
    }
    output_message(output, line, strlen(line));
}
