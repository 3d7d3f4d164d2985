/* The inside of the handles of include/maudlin.h, and the frame around each call. */
#ifndef SHELL_API_API_H
#define SHELL_API_API_H

#include "maudlin.h"
#include "modules/module.h"
#include "shell/command.h"

/* Terms and searches are on a ring, so that freeing the interpreter finds them. */
typedef struct Handle {
    struct Handle *previous;
    struct Handle *next;
    void (*release)(struct Handle *handle);
} Handle;

struct Maudlin {
    Interpreter *interpreter;
    MaudlinDiagnosticHandler on_diagnostic;
    void *diagnostic_data;
    MaudlinOutputHandler on_output;
    void *output_data;
    Handle handles;
    TermVector *roots;  /* a slot for each term; a free one holds the next free one's number */
    intptr_t free_slot; /* or -1 */
};

struct MaudlinTerm {
    Handle handle;
    Maudlin *maudlin;
    Module *module; /* retained */
    size_t slot;
    char *text; /* these two are made when asked for */
    char *name;
};

/* One call of the library. The task gets this as its data. */
typedef struct Call {
    Maudlin *maudlin;
    Command command;
    const MaudlinTerm *subject; /* whose module the command is in, or NULL */
    void (*run)(struct Call *call);
    const void *data;
    const char *text;
    uint64_t number;
    Term result; /* set by `run`; it becomes `handle` */
    MaudlinTerm *handle;
    void *made; /* anything else that `run` gives back */
} Call;

/* Runs the call as a command. Stores the handle of its result, or NULL, unless `result` is NULL. */
MaudlinStatus api_call(Call *call, MaudlinTerm **result);

/* The tokens of a caller's text, which is copied into `arena`. */
Bubble api_tokenize(Arena *arena, const char *name, const char *text);

void api_link(Maudlin *maudlin, Handle *handle, void (*release)(Handle *handle));
void api_release(Handle *handle);

MaudlinTerm *api_new_term(Maudlin *maudlin, Module *module, Term term);

static inline Term api_term(const MaudlinTerm *term)
{
    return term->maudlin->roots->items[term->slot];
}

#endif
