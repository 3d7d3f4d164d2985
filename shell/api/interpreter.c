/* The library's interpreters, and the frame in which each call runs. */
#include "core/heap.h"
#include "shell/api/api.h"

#include <stdlib.h>
#include <string.h>

const char *maudlin_version(void)
{
    return MAUDLIN_VERSION;
}

static void pass_diagnostic(void *data, const Diagnostic *diagnostic, const char *text)
{
    const Maudlin *maudlin = data;
    const Source *source = diagnostic->span.source;
    MaudlinDiagnostic passed = {.severity = (MaudlinSeverity)diagnostic->severity,
                                .message = diagnostic->message,
                                .text = text};
    if (source != NULL) {
        Position position = source_position(source, diagnostic->span.offset);
        passed.file = source->name;
        passed.line = position.line;
        passed.column = position.column;
    }
    if (maudlin->on_diagnostic != NULL) {
        maudlin->on_diagnostic(maudlin->diagnostic_data, &passed);
    }
}

static void pass_output(void *data, Channel channel, const char *bytes, size_t length)
{
    const Maudlin *maudlin = data;
    if (maudlin->on_output != NULL && channel == CHANNEL_RESULTS && length > 0) {
        maudlin->on_output(maudlin->output_data, bytes, length);
    }
}

static void make_roots(Context *context, void *data)
{
    Maudlin *maudlin = data;
    (void)context;
    maudlin->roots = roots_vector(maudlin->interpreter->arena);
}

Maudlin *maudlin_new(size_t memory_limit)
{
    Maudlin *maudlin = calloc(1, sizeof(Maudlin));
    if (maudlin == NULL) {
        return NULL;
    }
    maudlin->handles.previous = maudlin->handles.next = &maudlin->handles;
    maudlin->free_slot = -1;
    maudlin->interpreter = interpreter_new(&(InterpreterOptions){
        .output = {.sink = pass_output, .data = maudlin},
        .diagnostic_handler = pass_diagnostic,
        .diagnostic_data = maudlin,
        .memory_limit = memory_limit,
        .threads = 1,
        .library_path = getenv("MAUDE_LIB"),
        .interactive = true,
    });
    if (maudlin->interpreter == NULL ||
        context_try(maudlin->interpreter->context, make_roots, maudlin) != FAILURE_NONE) {
        maudlin_free(maudlin);
        return NULL;
    }
    return maudlin;
}

void maudlin_free(Maudlin *maudlin)
{
    if (maudlin == NULL) {
        return;
    }
    while (maudlin->handles.next != &maudlin->handles) {
        api_release(maudlin->handles.next);
    }
    interpreter_free(maudlin->interpreter);
    free(maudlin);
}

void api_link(Maudlin *maudlin, Handle *handle, void (*release)(Handle *handle))
{
    *handle = (Handle){&maudlin->handles, maudlin->handles.next, release};
    handle->next->previous = handle;
    maudlin->handles.next = handle;
}

void api_release(Handle *handle)
{
    handle->previous->next = handle->next;
    handle->next->previous = handle->previous;
    handle->release(handle);
}

void maudlin_on_diagnostic(Maudlin *maudlin, MaudlinDiagnosticHandler handler, void *data)
{
    maudlin->on_diagnostic = handler;
    maudlin->diagnostic_data = data;
}

void maudlin_on_output(Maudlin *maudlin, MaudlinOutputHandler handler, void *data)
{
    maudlin->on_output = handler;
    maudlin->output_data = data;
}

void maudlin_set_timeout(Maudlin *maudlin, double seconds)
{
    maudlin->interpreter->options.timeout = seconds > 0 ? seconds : 0;
}

void maudlin_set_threads(Maudlin *maudlin, size_t threads)
{
    maudlin->interpreter->checker->options.threads = threads;
}

void maudlin_interrupt(Maudlin *maudlin)
{
    interpreter_interrupt(maudlin->interpreter);
}

static void begin(Interpreter *interpreter)
{
    interpreter->interrupted = interpreter->has_quit = false;
    interpreter->last_failure = FAILURE_NONE;
    interpreter->context->error_count = 0;
    interpreter->active_module = NULL;
}

static MaudlinStatus status_of(const Interpreter *interpreter)
{
    switch (interpreter->last_failure) {
    case FAILURE_INTERRUPT:
        return MAUDLIN_INTERRUPTED;
    case FAILURE_TIMEOUT:
        return MAUDLIN_TIMED_OUT;
    case FAILURE_MEMORY:
    case FAILURE_DEPTH:
        return MAUDLIN_OUT_OF_MEMORY;
    default:
        return interpreter->context->error_count > 0 ? MAUDLIN_ERROR : MAUDLIN_OK;
    }
}

MaudlinStatus maudlin_load_text(Maudlin *maudlin, const char *name, const char *text)
{
    begin(maudlin->interpreter);
    interpreter_load_text(maudlin->interpreter, name != NULL ? name : "<text>", text, strlen(text));
    return status_of(maudlin->interpreter);
}

MaudlinStatus maudlin_load_file(Maudlin *maudlin, const char *path)
{
    begin(maudlin->interpreter);
    interpreter_load_file(maudlin->interpreter, path);
    return status_of(maudlin->interpreter);
}

static void run_call(Context *context, void *data)
{
    Call *call = data;
    Interpreter *interpreter = call->maudlin->interpreter;
    call->command = (Command){.interpreter = interpreter,
                              .context = context,
                              .output = &interpreter->output,
                              .arena = scratch_open(context)};
    if (call->subject != NULL) {
        command_set_module(&call->command, call->subject->module);
    }
    call->run(call);
    if (call->result != TERM_NONE && context->error_count == 0) {
        call->handle = api_new_term(call->maudlin, call->command.module, call->result);
    }
    scratch_close(call->command.arena);
}

MaudlinStatus api_call(Call *call, MaudlinTerm **result)
{
    if (call->subject != NULL) {
        call->maudlin = call->subject->maudlin;
    }
    Interpreter *interpreter = call->maudlin->interpreter;
    begin(interpreter);
    interpreter_try(interpreter, run_call, call);
    if (result != NULL) {
        *result = call->handle;
    } else {
        maudlin_term_free(call->handle);
    }
    return status_of(interpreter);
}

Bubble api_tokenize(Arena *arena, const char *name, const char *text)
{
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){name, arena_string(arena, text, strlen(text)), strlen(text), 1};
    return reader_tokenize(arena, source);
}
