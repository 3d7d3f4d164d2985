/* Where a command's results go: into Maude's transcript, or into one JSON object a command.
 *
 * A command always writes its transcript. In JSON mode that becomes the member "text" of the
 * command's object, and the command may add members of its own. result.h does both for terms,
 * statistics and the other things that many commands show. */
#ifndef SHELL_OUTPUT_H
#define SHELL_OUTPUT_H

#include "shell/json.h"
#include "shell/wrap.h"

typedef enum Channel { CHANNEL_RESULTS, CHANNEL_MESSAGES } Channel;

/* Takes finished bytes. No bytes means that what it has should be passed on now. It must not
 * fail. */
typedef void (*OutputSink)(void *data, Channel channel, const char *bytes, size_t length);

typedef struct OutputOptions {
    OutputSink sink; /* NULL discards everything */
    void *data;
    bool json;
    size_t width;        /* at which the transcript is wrapped, or 0 */
    bool color_results;  /* whether ANSI sequences may be used */
    bool color_messages; /* likewise */
    bool terminal;       /* whether a person is watching, and so wants hints and progress */
} OutputOptions;

typedef struct Output {
    Context *context;
    OutputOptions options;
    Wrapper wrapper;
    Arena *record_arena; /* of the open record in JSON mode, and otherwise NULL */
    Json record;
    Text transcript;
} Output;

void output_init(Output *output, Context *context, const OutputOptions *options);

void output_write(Output *output, const char *bytes, size_t length);
void output_string(Output *output, const char *string);
void output_format(Output *output, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Like `output_write`, for text that has its own layout and is never wrapped. */
void output_verbatim(Output *output, const char *bytes, size_t length);

/* Passes on all complete lines now. */
void output_flush(Output *output);

/* Writes straight to standard error, after flushing the results. */
void output_message(Output *output, const char *bytes, size_t length);

/* The open object of the current command, or NULL unless in JSON mode. A member that a
 * failure leaves unfinished is dropped for the caller. */
Json *output_json(Output *output);

/* The interpreter brackets each item with these. `output_end_record` adds "status" and "text",
 * writes the line and flushes; `output_drop_record` forgets it, and never fails. */
void output_begin_record(Output *output);
void output_end_record(Output *output, const char *status);
void output_drop_record(Output *output);

/* Writes a complete object as a line of its own, and flushes. */
void output_json_line(Output *output, Json *json);

#endif
