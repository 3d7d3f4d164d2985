/* Source positions, and messages about them. The shell decides how they are shown. */
#ifndef CORE_DIAGNOSTIC_H
#define CORE_DIAGNOSTIC_H

#include "core/context.h"

/* A file or a piece of typed input. It outlives every span that points into it. */
typedef struct Source {
    const char *name;
    const char *text;
    size_t length;
    uint32_t first_line; /* the number of the line on which `text` starts, from 1 */
} Source;

/* A range of bytes. All zeros means no position: the current command's is used. */
typedef struct Span {
    const Source *source;
    uint32_t offset;
    uint32_t length;
} Span;

/* Both from 1; columns count characters, not bytes. */
typedef struct Position {
    uint32_t line;
    uint32_t column;
} Position;

Position source_position(const Source *source, size_t offset);

/* From the start of `first` to the end of `last`; just `first` if their sources differ. */
Span span_join(Span first, Span last);

typedef enum Severity {
    SEVERITY_ERROR,   /* something was refused */
    SEVERITY_WARNING, /* accepted, but probably not what was meant */
    SEVERITY_ADVICE   /* a warning that -no-advise hides */
} Severity;

/* The strings are valid only while the handler runs. */
struct Diagnostic {
    Severity severity;
    Span span;
    const char *message; /* the cause: one line, lower case, no final period */
    const char *note;    /* further lines of explanation, or NULL */
    const char *help;    /* a likely fix, or NULL */
};

void diagnostic_emit(Context *context, const Diagnostic *diagnostic);

void report_error(Context *context, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void report_warning(Context *context, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void report_advice(Context *context, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
