/* A stretch of work whose diagnostics are neither shown nor counted. Private to this folder. */
#ifndef MODULES_SILENCE_H
#define MODULES_SILENCE_H

#include "core/context.h"

typedef struct Silence {
    Context *context;
    DiagnosticHandler handler;
    size_t error_count;
    Cleanup cleanup;
} Silence;

/* A failure ends it too. */
void silence_begin(Context *context, Silence *silence);

/* Returns whether an error was held back. */
bool silence_end(Silence *silence);

#endif
