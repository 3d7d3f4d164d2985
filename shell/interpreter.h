/* An interpreter: a database of modules, the settings, and what the last command left behind.
 *
 * Interpreters are independent of each other. They never print, exit or change the process's
 * folder: results and messages go to the sink of their options. */
#ifndef SHELL_INTERPRETER_H
#define SHELL_INTERPRETER_H

#include "modelcheck/modelcheck.h"
#include "modelcheck/search.h"
#include "parser/reader.h"
#include "shell/output.h"

#include <stdatomic.h>

/* `text` is the whole message, as it would be printed. */
typedef void (*MessageHandler)(void *data, const Diagnostic *diagnostic, const char *text);

typedef struct InterpreterOptions {
    OutputOptions output;
    MessageHandler diagnostic_handler; /* if set, it gets the diagnostics and the sink none */
    void *diagnostic_data;
    size_t memory_limit; /* in bytes, or 0 for what the machine allows */
    double timeout;      /* seconds for each command, or 0 */
    size_t threads;      /* 0 for one on each core */
    NativeMode native;
    uint64_t random_seed;
    const char *library_path; /* folders separated by colons, as in MAUDE_LIB, or NULL */
    bool no_prelude;
    bool no_advice;
    bool always_advise;
    bool no_mixfix;
    bool print_to_messages; /* where `print` attributes write */
    bool check_only;        /* modules are checked, and commands that evaluate are only parsed */
    bool writes_no_files;   /* commands go through the motions, as all but one MPI rank must */
    bool interactive;
} InterpreterOptions;

/* What the `set` commands change, apart from printing, tracing and automatic imports. */
typedef struct Settings {
    bool show_command;
    bool show_stats;
    bool show_timing;
    bool show_advisories;
    bool clear_memo;
    bool clear_rules;
    bool verbose;
} Settings;

/* What `continue` resumes and `show path` looks at. It lives in `arena`, until the next command
 * that evaluates. At most one of the last three is set. */
typedef struct Continuation {
    Arena *arena; /* NULL if there is nothing */
    struct Module *module;
    Engine *engine;
    const Statement *goal; /* of a search or a match */
    uint64_t solutions;    /* shown so far */
    bool is_finished;      /* it can be looked at, but not resumed */
    bool has_extension;    /* a match may cover a part of the subject */
    Search *search;
    struct Rewriter *rewriter;
    struct Solver *solver;
} Continuation;

/* The start of a line whose number is known. */
typedef struct LineMark {
    const Source *source;
    size_t offset;
    uint32_t line;
} LineMark;

typedef struct Interpreter {
    Context *context;
    Arena *arena; /* lasts as long as the interpreter */
    InterpreterOptions options;
    Settings settings;
    Output output;
    Runtime *runtime;
    ModelChecker *checker;
    struct Database *database;
    struct PrintOptions *print_options;
    struct Tracer *tracer;
    struct Loader *loader;
    Continuation continuation;
    const Name *current_module;   /* or NULL */
    Span current_span;            /* of the item being run */
    const Name *current_view;     /* or NULL */
    struct Module *active_module; /* of the running command: its variables print without sorts */
    NameVector concealed;
    LineMark line_mark;
    Failure last_failure;
    atomic_bool interrupted;
    atomic_bool has_quit;
} Interpreter;

/* NULL without memory. */
Interpreter *interpreter_new(const InterpreterOptions *options);
void interpreter_free(Interpreter *interpreter);

/* Each of these runs everything in its input, or up to `quit`. They never fail: trouble is
 * reported, and counted in the context's `error_count`. The text is copied and decoded. */
void interpreter_load_file(Interpreter *interpreter, const char *path);
void interpreter_load_text(Interpreter *interpreter, const char *name, const char *text,
                           size_t length);

/* Supplies the next bytes of a stream: returns how many it put in `*bytes`, which stay valid
 * until the next call. */
typedef ptrdiff_t (*StreamReader)(void *data, bool inside_item, const char **bytes);

enum {
    STREAM_END = 0,
    STREAM_CANCELLED = -1 /* forget the item that has been begun */
};

void interpreter_load_stream(Interpreter *interpreter, const char *name, StreamReader read,
                             void *data);

/* Ends the command that is running. Safe in a signal handler, and from another thread. */
void interpreter_interrupt(Interpreter *interpreter);

/* Runs `task` as a command: with the time limit, and with a failure reported. */
Failure interpreter_try(Interpreter *interpreter, Task task, void *data);

/* Enters a module or a view, whose lasting arena `tree` the database takes over. */
void interpreter_enter(Interpreter *interpreter, Arena *tree, const Item *item);

void interpreter_drop_continuation(Interpreter *interpreter);

/* `path` as seen from the interpreter's current folder, for opening a file. */
const char *interpreter_path(const Interpreter *interpreter, Arena *arena, const char *path);

/* The same for a file to be written; see `writes_no_files`. */
const char *interpreter_output_path(const Interpreter *interpreter, Arena *arena, const char *path);

#endif
