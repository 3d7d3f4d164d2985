/* export [N] counterexample to "FILE" .
 * export [N] search graph to "FILE" .
 * export [N] path K to "FILE" .
 *
 * The file's extension chooses the format, and N bounds the number of states. */
#include "parser/literal_text.h"
#include "shell/command_explore.h"
#include "shell/export.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

typedef struct Format {
    const char *extension;
    void (*write)(Context *context, const Exhibit *exhibit, FILE *file);
    size_t usual_bound; /* beyond which a picture is of no use */
} Format;

static const Format formats[] = {{".dot", export_dot, 500},
                                 {".gv", export_dot, 500},
                                 {".json", export_json, SIZE_MAX},
                                 {".html", export_html, 5000}};

typedef struct Request {
    int64_t bound; /* or 0 */
    ExhibitKind kind;
    int64_t state;
    const char *path;
    Span path_span;
    const Format *format;
} Request;

static bool expected(Command *command, const char *what)
{
    diagnostic_emit(
        command->context,
        &(Diagnostic){.span = command->words.count > 0 ? command->words.items[0].span : (Span){0},
                      .message = arena_format(command->arena, "expected %s", what),
                      .help =
                          "write `export counterexample to \"trace.html\" .`, `export path 7 to "
                          "\"path.json\" .` or `export [100] search graph to \"graph.dot\" .`"});
    return false;
}

static bool read_file_name(Command *command, Request *request)
{
    Text path = {.arena = command->arena};
    const Token *token = command->words.items;
    if (command->words.count == 0 ||
        !string_token_read(&path, token->name->text, token->name->length) ||
        strlen(text_string(&path)) != path.length) {
        return expected(command, "a file name in double quotes");
    }
    command->words.items++;
    command->words.count--;
    request->path = text_string(&path);
    request->path_span = token->span;
    const char *extension = strrchr(request->path, '.');
    for (size_t i = 0; extension != NULL && i < sizeof formats / sizeof *formats; i++) {
        if (strcasecmp(extension, formats[i].extension) == 0) {
            request->format = &formats[i];
            return true;
        }
    }
    diagnostic_emit(command->context,
                    &(Diagnostic){.span = token->span,
                                  .message = "the file's name does not tell which format to write",
                                  .help = "end it in .dot, .json or .html"});
    return false;
}

static bool read_request(Command *command, Request *request)
{
    if (command_take(command, "[") && !(command_take_number(command, &request->bound) &&
                                        request->bound > 0 && command_take(command, "]"))) {
        return expected(command, "a positive number of states in the brackets");
    }
    if (command_take(command, "counterexample")) {
        request->kind = EXHIBIT_COUNTEREXAMPLE;
    } else if (command_take(command, "search graph")) {
        request->kind = EXHIBIT_GRAPH;
    } else if (!command_take(command, "path")) {
        return expected(command, "`counterexample`, `search graph` or `path`");
    } else if (command_take_number(command, &request->state)) {
        request->kind = EXHIBIT_PATH;
    } else {
        return expected(command, "the number of a state after `path`");
    }
    if (!command_take(command, "to")) {
        return expected(command, "`to` and a file name");
    }
    return read_file_name(command, request) && command_expect_end(command);
}

static bool find_exhibit(Command *command, const Request *request, Exhibit *exhibit)
{
    switch (request->kind) {
    case EXHIBIT_COUNTEREXAMPLE:
        return exhibit_counterexample(exhibit, command);
    case EXHIBIT_PATH:
        return exhibit_path(exhibit, command, (size_t)request->state);
    default:
        return exhibit_graph(exhibit, command);
    }
}

static void close_file(void *file)
{
    fclose(file);
}

static bool write_file(Command *command, const Request *request, const Exhibit *exhibit)
{
    FILE *file =
        fopen(interpreter_output_path(command->interpreter, command->arena, request->path), "we");
    bool written = file != NULL;
    if (written) {
        Cleanup cleanup;
        context_push_cleanup(command->context, &cleanup, close_file, file);
        request->format->write(command->context, exhibit, file);
        context_pop_cleanup(command->context);
        written = !ferror(file);
        written = fclose(file) == 0 && written;
    }
    if (!written) {
        report_error(command->context, request->path_span, "cannot write `%s`: %s", request->path,
                     strerror(errno));
    }
    return written;
}

void command_export(Command *command)
{
    Request request = {0};
    Exhibit exhibit;
    if (!read_request(command, &request) || command->interpreter->options.check_only ||
        !find_exhibit(command, &request, &exhibit)) {
        return;
    }
    size_t bound = request.bound > 0 ? (size_t)request.bound : request.format->usual_bound;
    exhibit.shown = exhibit.count < bound ? exhibit.count : bound;
    if (!write_file(command, &request, &exhibit)) {
        return;
    }
    if (exhibit.shown < exhibit.count) {
        output_format(command->output,
                      "Wrote only the first %zu of %zu states to %s; `export [N] ...` writes N.\n",
                      exhibit.shown, exhibit.count, request.path);
    } else {
        output_format(command->output, "Wrote %zu state%s to %s.\n", exhibit.count,
                      exhibit.count == 1 ? "" : "s", request.path);
    }
}
