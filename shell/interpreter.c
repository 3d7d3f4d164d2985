/* An interpreter's life, and the loop that reads an item and runs it. */
#include "shell/interpreter.h"

#include "meta/meta.h"
#include "modules/database.h"
#include "rewrite/builtin/builtins.h"
#include "shell/commands.h"
#include "shell/library.h"
#include "shell/loader.h"
#include "shell/progress.h"
#include "shell/report.h"
#include "shell/result.h"
#include "shell/trace.h"

#include <stdlib.h>

static void start(Context *context, void *data)
{
    Interpreter *interpreter = data;
    const InterpreterOptions *options = &interpreter->options;
    Arena *arena = interpreter->arena = arena_new(context);
    interpreter->loader = ARENA_NEW(arena, Loader);
    interpreter->loader->folder = "";
    result_init(interpreter);

    interpreter->runtime = runtime_new(arena);
    interpreter->runtime->native = options->native;
    builtins_register(interpreter->runtime);
    builtins_set_random_seed(interpreter->runtime, options->random_seed);
    interpreter->checker = modelcheck_register(interpreter->runtime);
    interpreter->checker->options.threads = options->threads;
    if (options->output.terminal) {
        interpreter->checker->options.progress = progress_show;
        interpreter->checker->options.progress_data = &interpreter->output;
    }
    interpreter->database = database_new(arena);
    meta_register(interpreter->runtime, interpreter->database);

    if (!options->no_prelude) {
        library_load_prelude(interpreter);
        library_announce(interpreter);
    }
}

Interpreter *interpreter_new(const InterpreterOptions *options)
{
    Interpreter *interpreter = calloc(1, sizeof(Interpreter));
    if (interpreter == NULL) {
        return NULL;
    }
    interpreter->options = *options;
    interpreter->settings = (Settings){.show_command = true,
                                       .show_stats = true,
                                       .show_timing = true,
                                       .show_advisories = !options->no_advice,
                                       .clear_rules = true};
    interpreter->context = context_new(options->memory_limit);
    output_init(&interpreter->output, interpreter->context, &options->output);
    if (interpreter->context == NULL ||
        context_try(interpreter->context, start, interpreter) != FAILURE_NONE) {
        interpreter_free(interpreter);
        return NULL;
    }
    interpreter->context->diagnostic_handler = report_diagnostic;
    interpreter->context->diagnostic_data = interpreter;
    return interpreter;
}

void interpreter_drop_continuation(Interpreter *interpreter)
{
    arena_free(interpreter->continuation.arena);
    interpreter->continuation = (Continuation){0};
}

void interpreter_free(Interpreter *interpreter)
{
    if (interpreter == NULL) {
        return;
    }
    if (interpreter->context != NULL) {
        output_drop_record(&interpreter->output);
        interpreter_drop_continuation(interpreter);
        arena_free(interpreter->arena);
        context_free(interpreter->context);
    }
    free(interpreter);
}

void interpreter_interrupt(Interpreter *interpreter)
{
    interpreter->interrupted = true;
    context_interrupt(interpreter->context);
}

Failure interpreter_try(Interpreter *interpreter, Task task, void *data)
{
    Context *context = interpreter->context;
    context_begin_command(context, interpreter->options.timeout);
    if (interpreter->interrupted) {
        context_interrupt(context);
    }
    Failure failure = context_try(context, task, data);
    context_begin_command(context, 0);
    if (failure == FAILURE_INTERRUPT) {
        interpreter->interrupted = false;
    }
    if (failure == FAILURE_MEMORY || failure == FAILURE_DEPTH) {
        interpreter_drop_continuation(interpreter);
    }
    if (failure != FAILURE_NONE) {
        report_failure(interpreter, failure);
    }
    return failure;
}

void interpreter_enter(Interpreter *interpreter, Arena *tree, const Item *item)
{
    const Input *input = interpreter->loader->top;
    trace_forget_modules(interpreter);
    database_expect_replacing(interpreter->database, input != NULL && input->is_reloaded);
    if (item->type == ITEM_VIEW) {
        const Name *name = item->view->name.name;
        database_enter_view(interpreter->database, tree, item->view);
        interpreter->current_view = name;
    } else {
        interpreter->current_module = item->module->name.name;
        database_enter_module(interpreter->database, tree, item->module);
    }
}

/* One item on its way from the reader to its end. */
typedef struct Step {
    Interpreter *interpreter;
    Input *input;
    Arena *arena; /* of the item, until the database takes it over */
    Item item;
    const char *status;
} Step;

static void read_item(Context *context, void *data)
{
    Step *step = data;
    step->arena = arena_new(context);
    step->input->has_ended = !reader_next(step->input->reader, step->arena, &step->item);
}

static void run_item(Context *context, void *data)
{
    Step *step = data;
    Interpreter *interpreter = step->interpreter;
    output_begin_record(&interpreter->output);
    result_json_item(interpreter, &step->item);
    if (step->item.type == ITEM_COMMAND) {
        command_run(interpreter, step->arena, step->item.command);
    }
    if (step->item.type != ITEM_MODULE && step->item.type != ITEM_VIEW) {
        return;
    }
    if (step->input->echoes) {
        result_separator(interpreter);
        result_write_header(interpreter, &step->item);
    }
    context_poll(context);
    Arena *tree = step->arena;
    step->arena = NULL;
    interpreter_enter(interpreter, tree, &step->item);
}

static void finish_item(Context *context, void *data)
{
    Step *step = data;
    (void)context;
    output_end_record(&step->interpreter->output, step->status);
}

/* Waiting for input does not count against the time limit. */
static Failure take_step(Interpreter *interpreter)
{
    Context *context = interpreter->context;
    Step step = {.interpreter = interpreter, .input = interpreter->loader->top};
    size_t errors = context->error_count;
    interpreter->current_span = (Span){0};
    Failure failure = context_try(context, read_item, &step);
    if (failure != FAILURE_NONE) {
        bool is_silent = step.input->was_cancelled;
        loader_recover(step.input);
        if (!is_silent) {
            report_failure(interpreter, failure);
        }
    } else if (!step.input->has_ended) {
        interpreter->current_span = step.item.span;
        failure = interpreter_try(interpreter, run_item, &step);
        step.status = report_status(failure, context->error_count > errors);
        if (context_try(context, finish_item, &step) != FAILURE_NONE) {
            output_drop_record(&interpreter->output);
            report_failure(interpreter, FAILURE_MEMORY);
        }
    }
    arena_free(step.arena);
    interpreter->current_span = (Span){0};
    return failure;
}

/* At a prompt, an interrupt also abandons the files that are being loaded. */
static void take_steps(Context *context, void *data)
{
    Interpreter *interpreter = data;
    (void)context;
    bool is_abandoning = false;
    while (interpreter->loader->top != NULL) {
        const Input *input = interpreter->loader->top;
        is_abandoning = is_abandoning && input->read == NULL;
        if (input->has_ended || interpreter->has_quit || is_abandoning) {
            loader_pop(interpreter);
        } else {
            is_abandoning =
                take_step(interpreter) == FAILURE_INTERRUPT && interpreter->options.interactive;
        }
    }
}

/* Each step deals with its own failures. Moving to the context's stack takes system calls, so it
 * is done once for all of them. */
static void run_inputs(Interpreter *interpreter)
{
    context_try(interpreter->context, take_steps, interpreter);
}

typedef struct Request {
    Interpreter *interpreter;
    const char *name;
    const char *text;
    size_t length;
    StreamReader read;
    void *data;
} Request;

static void push_request(Context *context, void *data)
{
    const Request *request = data;
    (void)context;
    if (request->read != NULL) {
        loader_push_stream(request->interpreter, request->name, request->read, request->data);
    } else if (request->text != NULL) {
        loader_push_text(request->interpreter, request->name, request->text, request->length);
    } else {
        loader_push_file(request->interpreter, request->name, LOAD_QUIETLY, (Span){0});
    }
}

static void load(Request request)
{
    if (!request.interpreter->has_quit) {
        interpreter_try(request.interpreter, push_request, &request);
        run_inputs(request.interpreter);
    }
}

void interpreter_load_file(Interpreter *interpreter, const char *path)
{
    load((Request){.interpreter = interpreter, .name = path});
}

void interpreter_load_text(Interpreter *interpreter, const char *name, const char *text,
                           size_t length)
{
    load((Request){.interpreter = interpreter, .name = name, .text = text, .length = length});
}

void interpreter_load_stream(Interpreter *interpreter, const char *name, StreamReader read,
                             void *data)
{
    load((Request){.interpreter = interpreter, .name = name, .read = read, .data = data});
}
