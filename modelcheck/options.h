/* Settings that searches and model checking share. No answer depends on them. */
#ifndef MODELCHECK_OPTIONS_H
#define MODELCHECK_OPTIONS_H

#include "core/context.h"

/* How far an exploration has come. */
typedef struct Progress {
    uint64_t states;
    uint64_t transitions;
    uint64_t depth;
    size_t memory; /* bytes that the interpreter holds */
    double seconds;
} Progress;

/* Called on the interpreter's own thread a few times a second, from one second on. If it has
 * been called, it is called again with NULL before anything else can be printed, also when the
 * exploration fails. It must not fail or collect. */
typedef void (*ProgressHandler)(void *data, const Progress *progress);

typedef struct ExploreOptions {
    size_t threads;           /* 0 means one for each core */
    ProgressHandler progress; /* or NULL */
    void *progress_data;
    const struct Backend *backend; /* NULL explores in this process; see backend.h */
} ExploreOptions;

#endif
