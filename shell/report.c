/* The way from a diagnostic to whoever reads it. */
#include "shell/report.h"

#include "shell/diagnostic.h"

#include <stdio.h>
#include <string.h>

/* Counts lines from the previous position if it can, since items come in order. */
static void json_position(Interpreter *interpreter, Json *json, const char *key,
                          const Source *source, size_t offset)
{
    LineMark *mark = &interpreter->line_mark;
    if (mark->source != source || mark->offset > offset) {
        *mark = (LineMark){source, 0, source->first_line};
    }
    Source rest = {source->name, source->text + mark->offset, source->length - mark->offset,
                   mark->line};
    Position position = source_position(&rest, offset - mark->offset);
    const char *line_break = memrchr(rest.text, '\n', offset - mark->offset);
    if (line_break != NULL) {
        *mark = (LineMark){source, (size_t)(line_break - source->text) + 1, position.line};
    }
    json_begin_object(json, key);
    json_integer(json, "line", position.line);
    json_integer(json, "column", position.column);
    json_end_object(json);
}

void report_json_range(Interpreter *interpreter, Json *json, Span span)
{
    if (span.source == NULL) {
        return;
    }
    json_begin_object(json, "range");
    json_string(json, "file", span.source->name);
    json_position(interpreter, json, "start", span.source, span.offset);
    json_position(interpreter, json, "end", span.source, span.offset + span.length);
    json_end_object(json);
}

static void write_json(Interpreter *interpreter, Arena *arena, const Diagnostic *diagnostic,
                       Text *rendered)
{
    Json json = {.text = {.arena = arena}};
    json_begin_object(&json, NULL);
    json_string(&json, "type", "diagnostic");
    json_string(&json, "severity", diagnostic_severity_name(diagnostic->severity));
    report_json_range(interpreter, &json, diagnostic->span);
    json_string(&json, "message", diagnostic->message);
    json_string(&json, "note", diagnostic->note);
    json_string(&json, "help", diagnostic->help);
    json_bytes(&json, "text", rendered->bytes, rendered->length);
    json_end_object(&json);
    output_json_line(&interpreter->output, &json);
}

void report_diagnostic(void *data, const Diagnostic *diagnostic)
{
    Interpreter *interpreter = data;
    const InterpreterOptions *options = &interpreter->options;
    if (diagnostic->severity == SEVERITY_ADVICE && !interpreter->settings.show_advisories &&
        !options->always_advise) {
        return;
    }
    Diagnostic placed = *diagnostic;
    if (placed.span.source == NULL) {
        placed.span = interpreter->current_span;
    }
    Text text = {.arena = scratch_open(interpreter->context)};
    diagnostic_render(&text, &placed, options->output.color_messages);
    if (options->diagnostic_handler != NULL) {
        options->diagnostic_handler(options->diagnostic_data, &placed, text_string(&text));
    } else if (options->output.json) {
        write_json(interpreter, text.arena, &placed, &text);
    } else {
        output_message(&interpreter->output, text.bytes, text.length);
    }
    scratch_close(text.arena);
}

static void emit(Context *context, void *data)
{
    diagnostic_emit(context, data);
}

/* For when there is not even memory to make a message. */
static void report_plainly(Interpreter *interpreter)
{
    static const char text[] = "error: out of memory\n";
    static const char line[] = "{\"type\":\"diagnostic\",\"severity\":\"error\","
                               "\"message\":\"out of memory\",\"note\":null,\"help\":null,"
                               "\"text\":\"error: out of memory\\n\"}";
    const InterpreterOptions *options = &interpreter->options;
    if (options->diagnostic_handler != NULL) {
        options->diagnostic_handler(options->diagnostic_data,
                                    &(Diagnostic){.message = "out of memory"}, text);
    } else if (options->output.json) {
        output_json_line(&interpreter->output,
                         &(Json){.text = {.bytes = (char *)line, .length = sizeof line - 1}});
    } else {
        output_message(&interpreter->output, text, sizeof text - 1);
    }
}

void report_failure(Interpreter *interpreter, Failure failure)
{
    char message[FAILURE_MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s", interpreter->context->failure_message);
    interpreter->last_failure = failure;
    if (context_try(interpreter->context, emit, &(Diagnostic){.message = message}) !=
        FAILURE_NONE) {
        report_plainly(interpreter);
    }
}

const char *report_status(Failure failure, bool had_error)
{
    switch (failure) {
    case FAILURE_INTERRUPT:
        return "interrupted";
    case FAILURE_TIMEOUT:
        return "timed-out";
    case FAILURE_MEMORY:
    case FAILURE_DEPTH:
        return "out-of-memory";
    default:
        return had_error ? "error" : "ok";
    }
}
