/* Maudlin as a library: a Maude interpreter inside your program. See docs/embedding.md.
 *
 * Interpreters are independent, so different threads may use different ones at once. One
 * interpreter, with its terms and searches, is used by one thread at a time; only
 * `maudlin_interrupt` may be called at any moment. The library never prints and never exits.
 * All strings are UTF-8. */
#ifndef MAUDLIN_H
#define MAUDLIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MAUDLIN_VERSION "0.1.0"

typedef struct Maudlin Maudlin;
typedef struct MaudlinTerm MaudlinTerm;
typedef struct MaudlinSearch MaudlinSearch;

/* After anything but the first two, a diagnostic has said why, results are NULL, and the
 * interpreter is still usable. */
typedef enum MaudlinStatus {
    MAUDLIN_OK = 0,
    MAUDLIN_DONE = 1, /* a search has no more solutions */
    MAUDLIN_ERROR = 2,
    MAUDLIN_INTERRUPTED = 3,
    MAUDLIN_TIMED_OUT = 4,
    MAUDLIN_OUT_OF_MEMORY = 5
} MaudlinStatus;

typedef enum MaudlinSeverity {
    MAUDLIN_SEVERITY_ERROR = 0,
    MAUDLIN_SEVERITY_WARNING = 1,
    MAUDLIN_SEVERITY_ADVICE = 2
} MaudlinSeverity;

/* Members may be added at the end. */
typedef struct MaudlinDiagnostic {
    MaudlinSeverity severity;
    const char *message; /* the cause, in one line */
    const char *text;    /* all of it, as the `maudlin` program would print it */
    const char *file;    /* NULL if there is no position */
    uint32_t line;       /* from 1 */
    uint32_t column;     /* from 1, in characters */
} MaudlinDiagnostic;

/* What a handler is given lasts only while it runs. It may call `maudlin_interrupt`, and nothing
 * else here. */
typedef void (*MaudlinDiagnosticHandler)(void *data, const MaudlinDiagnostic *diagnostic);
typedef void (*MaudlinOutputHandler)(void *data, const char *bytes, size_t length);

/* Interpreters */

/* The version of the library that is running. */
const char *maudlin_version(void);

/* An interpreter that has the standard library, or NULL without memory. A `memory_limit` of 0
 * bytes means what the machine allows. */
Maudlin *maudlin_new(size_t memory_limit);

/* Also frees the interpreter's terms and searches. Like the other `_free`s, it accepts NULL. */
void maudlin_free(Maudlin *maudlin);

/* Without a handler, diagnostics and the transcript of loaded commands are dropped. */
void maudlin_on_diagnostic(Maudlin *maudlin, MaudlinDiagnosticHandler handler, void *data);
void maudlin_on_output(Maudlin *maudlin, MaudlinOutputHandler handler, void *data);

/* A limit for each later call, or each command of a load. At first there is none, which is 0. */
void maudlin_set_timeout(Maudlin *maudlin, double seconds);

/* Threads for searches and model checking: at first 1; 0 is one for each core. */
void maudlin_set_threads(Maudlin *maudlin, size_t threads);

/* Ends the call that is running, if any. Safe in a signal handler, and from any thread. */
void maudlin_interrupt(Maudlin *maudlin);

/* Enter modules and run commands. An error does not stop what follows it; an interrupt does.
 * `name` stands for the text in diagnostics. */
MaudlinStatus maudlin_load_text(Maudlin *maudlin, const char *name, const char *text);
MaudlinStatus maudlin_load_file(Maudlin *maudlin, const char *path);

/* Computing. Each term that comes back is the caller's to free. It keeps the module that it was
 * parsed in, even if another of that name is loaded later. */

/* `module` is a name or a module expression, or NULL for the current module. */
MaudlinStatus maudlin_parse(Maudlin *maudlin, const char *module, const char *text,
                            MaudlinTerm **term);

MaudlinStatus maudlin_reduce(const MaudlinTerm *term, MaudlinTerm **result);

/* At most `limit` rule steps; 0 means no limit. */
MaudlinStatus maudlin_rewrite(const MaudlinTerm *term, uint64_t limit, MaudlinTerm **result);

/* `goal` is what follows the term in a `search` command: "=>* < N > such that N > 3".
 * A `max_depth` of 0 means no limit. */
MaudlinStatus maudlin_search_new(const MaudlinTerm *initial, const char *goal, size_t max_depth,
                                 MaudlinSearch **search);

/* Finds the next solution, or returns MAUDLIN_DONE. `state` may be NULL. */
MaudlinStatus maudlin_search_next(MaudlinSearch *search, MaudlinTerm **state);

/* The value that the latest solution gives to the goal's variable "N" or "N:Nat", or NULL. */
MaudlinTerm *maudlin_search_binding(MaudlinSearch *search, const char *variable);

/* How many states have been found so far. */
size_t maudlin_search_state_count(const MaudlinSearch *search);
void maudlin_search_free(MaudlinSearch *search);

/* The term's module must include MODEL-CHECKER. `*holds` is true only if the check finished and
 * the formula holds. If it does not, `*counterexample` is `counterexample(path, cycle)`;
 * `counterexample` may be NULL. */
MaudlinStatus maudlin_model_check(const MaudlinTerm *initial, const char *formula, bool *holds,
                                  MaudlinTerm **counterexample);

/* Looking at terms. Strings last as long as their term. Results are NULL without memory. */

typedef enum MaudlinTermType {
    MAUDLIN_TERM_APPLICATION = 0, /* a constant too */
    MAUDLIN_TERM_VARIABLE = 1,
    MAUDLIN_TERM_INTEGER = 2,
    MAUDLIN_TERM_FLOAT = 3,
    MAUDLIN_TERM_STRING = 4,
    MAUDLIN_TERM_QID = 5
} MaudlinTermType;

MaudlinTermType maudlin_term_type(const MaudlinTerm *term);

/* The whole term, as `reduce` prints it. */
const char *maudlin_term_text(MaudlinTerm *term);

/* The least sort, or the kind in square brackets. */
const char *maudlin_term_sort(const MaudlinTerm *term);

/* What is on top: an operator ("_+_"), a variable's name, all of a number's digits, a string's
 * contents, or an identifier without its quote. */
const char *maudlin_term_name(MaudlinTerm *term);

/* The arguments of an associative operator are flattened. Numbers have none. */
size_t maudlin_term_arity(const MaudlinTerm *term);

/* From 0. NULL if there is no such argument. */
MaudlinTerm *maudlin_term_argument(const MaudlinTerm *term, size_t index);

void maudlin_term_free(MaudlinTerm *term);

#ifdef __cplusplus
}
#endif

#endif
