/* Source positions, and handing diagnostics to whoever shows them. */
#include "core/diagnostic.h"

#include "core/text.h"

#include <string.h>

Position source_position(const Source *source, size_t offset)
{
    Position position = {source->first_line > 0 ? source->first_line : 1, 1};
    const char *line = source->text;
    const char *end = line + (offset < source->length ? offset : source->length);
    for (const char *next = NULL; line < end && (next = memchr(line, '\n', end - line)) != NULL;) {
        position.line++;
        line = next + 1;
    }
    for (; line < end; line++) {
        bool continues_character = (*line & 0xC0) == 0x80;
        position.column += !continues_character;
    }
    return position;
}

Span span_join(Span first, Span last)
{
    if (first.source == last.source && last.offset + last.length >= first.offset) {
        first.length = last.offset + last.length - first.offset;
    }
    return first;
}

void diagnostic_emit(Context *context, const Diagnostic *diagnostic)
{
    context->error_count += diagnostic->severity == SEVERITY_ERROR;
    if (context->diagnostic_handler != NULL) {
        context->diagnostic_handler(context->diagnostic_data, diagnostic);
    }
}

__attribute__((format(printf, 4, 0))) static void
report(Context *context, Severity severity, Span span, const char *format, va_list arguments)
{
    Text text = {.arena = scratch_open(context)};
    text_format_list(&text, format, arguments);
    diagnostic_emit(context, &(Diagnostic){severity, span, text_string(&text), NULL, NULL});
    scratch_close(text.arena);
}

void report_error(Context *context, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, SEVERITY_ERROR, span, format, arguments);
    va_end(arguments);
}

void report_warning(Context *context, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, SEVERITY_WARNING, span, format, arguments);
    va_end(arguments);
}

void report_advice(Context *context, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, SEVERITY_ADVICE, span, format, arguments);
    va_end(arguments);
}
