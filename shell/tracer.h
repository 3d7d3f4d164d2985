/* The state behind trace.h, shared by the files that implement it. */
#ifndef SHELL_TRACER_H
#define SHELL_TRACER_H

#include "shell/trace.h"

typedef enum TraceOption {
    TRACE_ON = 1 << 0,
    TRACE_CONDITION = 1 << 1,
    TRACE_WHOLE = 1 << 2,
    TRACE_SUBSTITUTION = 1 << 3,
    TRACE_SELECT = 1 << 4,
    TRACE_MEMBERSHIPS = 1 << 5,
    TRACE_EQUATIONS = 1 << 6,
    TRACE_RULES = 1 << 7,
    TRACE_REWRITE = 1 << 8,
    TRACE_BODY = 1 << 9,
    TRACE_BUILTIN = 1 << 10,
    TRACE_COMPACT = 1 << 11,
    TRACE_PRINT = 1 << 12,
    TRACE_PRINT_NEWLINE = 1 << 13,
    TRACE_PROFILE = 1 << 14,
    TRACE_CLEAR_PROFILE = 1 << 15,
    TRACE_BREAKDOWN = 1 << 16
} TraceOption;

/* An attempt at the condition of a statement whose left side has matched. */
typedef struct Trial {
    const Statement *statement;
    uint64_t number; /* 0 if it is not shown */
} Trial;

typedef struct Tracer {
    Interpreter *interpreter;
    unsigned options;
    Table selected; /* labels and operator names; the value is NULL once deselected */
    Table excluded; /* module names, likewise */

    /* Of the running command. */
    const Engine *engine;
    bool is_excluded;
    uint64_t trial_count;
    uint64_t step_count; /* of those shown */
    uint64_t steps_by_type[STATEMENT_RULE + 1];
    VECTOR(Trial) trials;
    Trial finished_trial; /* the latest to end, which may be asked for another solution */
    /* For each condition fragment that is being solved, the enclosure in which it began. */
    VECTOR(const Enclosure *) fragments;

    struct Profile *profile; /* or NULL */
    struct Walk *walk;       /* of `steps`, or NULL */
} Tracer;

/* The interpreter's tracer, made at its first use. */
Tracer *tracer_of(Interpreter *interpreter);

static inline bool tracer_has(const Tracer *tracer, TraceOption option)
{
    return (tracer->options & option) != 0;
}

/* The engine's observer (trace_event.c). */
void tracer_observe(void *data, Engine *engine, const Event *event);

/* Whether a built-in step is a rule's, as those of `counter` are. */
static inline bool trace_is_builtin_rule(const Symbol *symbol)
{
    return name_is(symbol->special, "CounterSymbol");
}

/* The term under evaluation, with `part` at the current position; in a condition, the side of
 * the fragment. It is only for printing, as its arguments are left in their old order. */
Term trace_whole_term(const Tracer *tracer, const Signature *signature, Term part);

/* Writes the line of the compact trace for a step. */
void trace_write_compact(Tracer *tracer, const Signature *signature, const Event *event);

/* Appends `rl [label]`, or `rl at file:line`. */
void trace_append_statement_name(Text *text, const Statement *statement);

void profile_record(Tracer *tracer, const Event *event);
void profile_clear(Tracer *tracer);

#endif
