/* The transcript's way to the sink, and the JSON record of each item. */
#include "shell/output.h"

#include <string.h>

static void send(Output *output, Channel channel, const char *bytes, size_t length)
{
    if (output->options.sink != NULL) {
        output->options.sink(output->options.data, channel, bytes, length);
    }
}

static void send_results(void *data, const char *bytes, size_t length)
{
    send(data, CHANNEL_RESULTS, bytes, length);
}

void output_init(Output *output, Context *context, const OutputOptions *options)
{
    *output = (Output){
        .context = context,
        .options = *options,
        .wrapper = {.write = send_results, .data = output, .width = options->width},
    };
}

void output_verbatim(Output *output, const char *bytes, size_t length)
{
    if (length == 0) {
        return;
    }
    if (output->record_arena != NULL) {
        text_append_bytes(&output->transcript, bytes, length);
    } else if (!output->options.json) {
        wrap_release(&output->wrapper);
        send_results(output, bytes, length);
        output->wrapper.column = bytes[length - 1] == '\n' ? 0 : output->wrapper.column + length;
    }
}

void output_write(Output *output, const char *bytes, size_t length)
{
    if (output->options.json || output->options.width == 0) {
        output_verbatim(output, bytes, length);
    } else {
        wrap_write(&output->wrapper, bytes, length);
    }
}

void output_string(Output *output, const char *string)
{
    output_write(output, string, strlen(string));
}

void output_format(Output *output, const char *format, ...)
{
    Text text = {.arena = scratch_open(output->context)};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    output_write(output, text.bytes, text.length);
    scratch_close(text.arena);
}

void output_flush(Output *output)
{
    send(output, CHANNEL_RESULTS, "", 0);
}

void output_message(Output *output, const char *bytes, size_t length)
{
    output_flush(output);
    send(output, CHANNEL_MESSAGES, bytes, length);
}

Json *output_json(Output *output)
{
    return output->record_arena != NULL ? &output->record : NULL;
}

void output_begin_record(Output *output)
{
    output_drop_record(output);
    if (output->options.json) {
        output->record_arena = arena_new(output->context);
        output->transcript = (Text){.arena = output->record_arena};
        output->record = (Json){.text = {.arena = output->record_arena}};
        json_begin_object(&output->record, NULL);
    }
}

void output_end_record(Output *output, const char *status)
{
    Json *json = output_json(output);
    if (json != NULL) {
        json_close_to_top(json);
        json_string(json, "status", status);
        json_bytes(json, "text", text_string(&output->transcript), output->transcript.length);
        json_end_object(json);
        output_json_line(output, json);
        output_drop_record(output);
    } else {
        if (output->wrapper.column > 0) {
            output_string(output, "\n");
        }
        output_flush(output);
    }
}

void output_drop_record(Output *output)
{
    arena_free(output->record_arena);
    output->record_arena = NULL;
}

void output_json_line(Output *output, Json *json)
{
    send_results(output, json->text.bytes, json->text.length);
    send_results(output, "\n", 1);
    output_flush(output);
}
