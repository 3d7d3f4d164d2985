/* Inputs: files, texts and streams. */
#include "shell/loader.h"

#include "parser/spelling.h"
#include "shell/folder.h"
#include "shell/library.h"
#include "shell/result.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 14, LONGEST_INPUT = 1 << 30, MOST_ZERO_BYTES = 4 };

static void echo_comment(void *data, const char *text, size_t length)
{
    Input *input = data;
    if (input->echoes) {
        result_separator(input->interpreter);
        output_verbatim(&input->interpreter->output, text, length);
        output_string(&input->interpreter->output, "\n");
    }
}

static void decode(Input *input, const char *bytes, size_t length, bool is_last)
{
    Text *pending = &input->undecoded;
    size_t old_length = input->text.length;
    if (input->text.length + length > LONGEST_INPUT) {
        input->is_drained = true;
        context_fail(input->arena->context, FAILURE_ERROR, "%s is longer than the limit of 1 GB",
                     input->source->name);
    }
    text_append_bytes(pending, bytes, length);
    size_t used =
        decoder_run(&input->decoder, &input->text, text_string(pending), pending->length, is_last);
    pending->length -= used;
    memmove(pending->bytes, pending->bytes + used, pending->length);

    Source *source = input->source;
    source->text = text_string(&input->text);
    const char *last_break =
        memrchr(source->text + old_length, '\n', input->text.length - old_length);
    if (is_last) {
        source->length = input->text.length;
    } else if (last_break != NULL) {
        source->length = (size_t)(last_break - source->text) + 1;
    }
}

static bool refill(void *data, bool inside_item)
{
    Input *input = data;
    const char *bytes = "";
    if (input->is_drained) {
        return false;
    }
    ptrdiff_t count = input->read(input->data, inside_item, &bytes);
    if (count == STREAM_CANCELLED) {
        input->was_cancelled = true;
        context_fail(input->arena->context, FAILURE_INTERRUPT, "interrupted");
    }
    input->is_drained = count == STREAM_END;
    decode(input, input->is_drained ? "" : bytes, (size_t)count, input->is_drained);
    return true;
}

/* The input's arena is an open scratch arena until `push`. */
static Input *begin_input(Interpreter *interpreter, const char *name)
{
    Source *source = ARENA_NEW(interpreter->arena, Source);
    *source = (Source){arena_string(interpreter->arena, name, strlen(name)), "", 0, 1};
    Arena *arena = scratch_open(interpreter->context);
    Input *input = ARENA_NEW(arena, Input);
    *input = (Input){.interpreter = interpreter,
                     .arena = arena,
                     .outer = interpreter->loader->top,
                     .source = source,
                     .undecoded = {.arena = arena},
                     .text = {.arena = interpreter->arena}};
    return input;
}

static void push(Input *input)
{
    Interpreter *interpreter = input->interpreter;
    ReaderOptions options = {
        .refill = input->read != NULL ? refill : NULL,
        .echo = echo_comment,
        .data = input,
        .interactive = input->read != NULL && interpreter->options.interactive,
    };
    input->reader = reader_new(input->arena, input->source, &options);
    scratch_keep(input->arena);
    interpreter->loader->top = input;
}

void loader_push_text(Interpreter *interpreter, const char *name, const char *text, size_t length)
{
    Input *input = begin_input(interpreter, name);
    decode(input, text, length, true);
    push(input);
}

void loader_push_stream(Interpreter *interpreter, const char *name, StreamReader read, void *data)
{
    Input *input = begin_input(interpreter, name);
    input->read = read;
    input->data = data;
    push(input);
}

void loader_pop(Interpreter *interpreter)
{
    Loader *loader = interpreter->loader;
    Input *input = loader->top;
    if (input->outer_folder != NULL) {
        loader->folder = input->outer_folder;
    }
    loader->top = input->outer;
    arena_free(input->arena);
}

void loader_recover(Input *input)
{
    input->has_ended = input->read == NULL || !input->interpreter->options.interactive;
    input->was_cancelled = false;
    if (input->text.bytes != NULL) {
        input->source->text = input->text.bytes;
    }
    input->text.length = input->source->length;
    input->undecoded.length = 0;
    if (!input->has_ended) {
        reader_restart(input->reader, input->source->length);
    }
}

const char *interpreter_path(const Interpreter *interpreter, Arena *arena, const char *path)
{
    const char *home = getenv("HOME");
    if (path[0] == '~' && (path[1] == '/' || path[1] == '\0') && home != NULL) {
        return arena_format(arena, "%s%s", home, path + 1);
    }
    return arena_format(arena, "%s%s", path[0] == '/' ? "" : interpreter->loader->folder, path);
}

const char *interpreter_output_path(const Interpreter *interpreter, Arena *arena, const char *path)
{
    return interpreter->options.writes_no_files ? "/dev/null"
                                                : interpreter_path(interpreter, arena, path);
}

static const char *with_extension(Arena *arena, const char *path)
{
    static const char *const extensions[] = {"", ".maude", ".fm", ".obj"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        const char *candidate = arena_format(arena, "%s%s", path, extensions[i]);
        struct stat status;
        if (stat(candidate, &status) == 0 && !S_ISDIR(status.st_mode)) {
            return candidate;
        }
    }
    return NULL;
}

const char *loader_find(const Interpreter *interpreter, Arena *arena, const char *name)
{
    const char *found = with_extension(arena, interpreter_path(interpreter, arena, name));
    const char *folders = name[0] != '/' ? interpreter->options.library_path : NULL;
    while (found == NULL && folders != NULL && *folders != '\0') {
        int length = (int)strcspn(folders, ":");
        if (length > 0) {
            found = with_extension(arena, arena_format(arena, "%.*s/%s", length, folders, name));
        }
        folders += length + (folders[length] == ':');
    }
    return found;
}

static const char *nearest_file(Interpreter *interpreter, Arena *arena, const char *name)
{
    const char *folder = arena_string(arena, name, folder_prefix_length(name));
    Spelling spelling = {.word = name};
    StringVector parts = library_part_names(arena);
    for (size_t i = 0; i < parts.count; i++) {
        spelling_consider(&spelling, parts.items[i]);
    }
    StringVector entries = folder_entries(arena, interpreter_path(interpreter, arena, folder));
    for (size_t i = 0; i < entries.count; i++) {
        const char *entry = entries.items[i];
        const char *extension = strstr(entry, ".maude");
        if (extension != NULL) {
            int shown = strstr(name, ".mau") != NULL ? -1 : (int)(extension - entry);
            spelling_consider(&spelling, arena_format(arena, "%s%.*s", folder, shown, entry));
        }
    }
    return spelling.best;
}

static void report_not_found(Interpreter *interpreter, Arena *arena, const char *name, Span span)
{
    const char *near = nearest_file(interpreter, arena, name);
    struct stat status;
    bool is_folder = stat(interpreter_path(interpreter, arena, name), &status) == 0;
    diagnostic_emit(
        interpreter->context,
        &(Diagnostic){.span = span,
                      .message = is_folder
                                     ? arena_format(arena, "'%s' is a folder, not a file", name)
                                     : arena_format(arena, "cannot find the file '%s'", name),
                      .help = near ? arena_format(arena, "did you mean '%s'?", near) : NULL});
}

static bool is_same_file(const struct stat *left, const struct stat *right)
{
    return left->st_dev == right->st_dev && left->st_ino == right->st_ino;
}

static bool is_unchanged(const Loader *loader, const struct stat *status)
{
    for (size_t i = 0; i < loader->loaded_files.count; i++) {
        const struct stat *earlier = &loader->loaded_files.items[i];
        if (is_same_file(earlier, status) && earlier->st_size == status->st_size &&
            earlier->st_mtim.tv_sec == status->st_mtim.tv_sec &&
            earlier->st_mtim.tv_nsec == status->st_mtim.tv_nsec) {
            return true;
        }
    }
    return false;
}

static bool report_cycle(Interpreter *interpreter, Arena *arena, const struct stat *status,
                         Span span)
{
    const char *chain = "";
    for (const Input *input = interpreter->loader->top; input != NULL; input = input->outer) {
        chain = arena_format(arena, "%s loads %s", input->source->name, chain);
        if (input->outer_folder != NULL && is_same_file(&input->status, status)) {
            const char *name = input->source->name;
            diagnostic_emit(
                interpreter->context,
                &(Diagnostic){
                    .span = span,
                    .message = arena_format(arena, "load cycle: %s%s", chain, name),
                    .help = "remove one of these loads, or use 'sload', which reads a file once"});
            return true;
        }
    }
    return false;
}

static void close_descriptor(void *descriptor)
{
    close(*(int *)descriptor);
}

/* Returns 0, or the number of the error. */
static int read_file(Input *input, const char *path)
{
    Context *context = input->arena->context;
    char chunk[READ_SIZE];
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    Cleanup cleanup;
    context_push_cleanup(context, &cleanup, close_descriptor, &descriptor);
    ptrdiff_t count = 0;
    while ((count = read(descriptor, chunk, READ_SIZE)) > 0) {
        decode(input, chunk, (size_t)count, false);
        context_poll(context);
    }
    int error = count < 0 ? errno : 0;
    decode(input, "", 0, true);
    context_pop_cleanup(context);
    close(descriptor);
    return error;
}

/* A few zero bytes are damage, which the lexer points out and skips. */
static bool is_binary(const Source *source)
{
    size_t zeros = 0;
    for (size_t i = 0; i < source->length; i++) {
        zeros += source->text[i] == '\0';
    }
    return zeros > MOST_ZERO_BYTES;
}

static void push_found_file(Interpreter *interpreter, const char *path, const struct stat *status,
                            LoadMode mode, Span span)
{
    Loader *loader = interpreter->loader;
    Input *input = begin_input(interpreter, path);
    int error = read_file(input, path);
    if (error != 0 || is_binary(input->source)) {
        report_error(interpreter->context, span, "cannot read '%s': %s", path,
                     error != 0 ? strerror(error) : "it is not a text file");
        scratch_close(input->arena);
        return;
    }
    /* A pipe has no folder for its own loads to start from. */
    const char *folder = S_ISREG(status->st_mode)
                             ? arena_string(interpreter->arena, path, folder_prefix_length(path))
                             : loader->folder;
    VECTOR_PUSH(interpreter->arena, &loader->loaded_files, *status);
    for (size_t i = 0; i < loader->loaded_paths.count; i++) {
        input->is_reloaded |= strcmp(loader->loaded_paths.items[i], path) == 0;
    }
    VECTOR_PUSH(interpreter->arena, &loader->loaded_paths, input->source->name);
    input->status = *status;
    input->outer_folder = loader->folder;
    input->echoes =
        mode == LOAD_ECHOING && (input->outer->outer_folder == NULL || input->outer->echoes);
    push(input);
    loader->folder = folder;
}

void loader_push_file(Interpreter *interpreter, const char *name, LoadMode mode, Span span)
{
    Arena *arena = scratch_open(interpreter->context);
    const char *path = loader_find(interpreter, arena, name);
    struct stat status;
    if (path == NULL || stat(path, &status) != 0) {
        if (!library_load(interpreter, name, mode != LOAD_IF_CHANGED, span)) {
            report_not_found(interpreter, arena, name, span);
        }
    } else if (!(mode == LOAD_IF_CHANGED && is_unchanged(interpreter->loader, &status)) &&
               !report_cycle(interpreter, arena, &status, span)) {
        push_found_file(interpreter, path, &status, mode, span);
    }
    scratch_close(arena);
}
