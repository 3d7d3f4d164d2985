/* Results in the format of Maude's transcript. */
#include "shell/result.h"

#include "modules/module.h"
#include "shell/trace.h"

#include <inttypes.h>
#include <time.h>

void result_init(Interpreter *interpreter)
{
    const InterpreterOptions *options = &interpreter->options;
    unsigned flags = PRINT_DEFAULT | (options->output.color_results ? PRINT_ANSI : 0);
    interpreter->print_options = ARENA_NEW(interpreter->arena, PrintOptions);
    interpreter->print_options->flags = options->no_mixfix ? flags & ~PRINT_MIXFIX : flags;
    interpreter->print_options->concealed = &interpreter->concealed;
}

PrintOptions result_print_options(const Interpreter *interpreter, const Signature *signature)
{
    PrintOptions options = *interpreter->print_options;
    const Module *module = interpreter->active_module;
    if (module != NULL && module->signature == signature) {
        options.variables = &module->variables;
    }
    return options;
}

void result_append_term(Interpreter *interpreter, Text *text, const Signature *signature, Term term)
{
    PrintOptions options = result_print_options(interpreter, signature);
    print_term(text, signature, term, &options);
}

void result_append_statement(Interpreter *interpreter, Text *text, const Signature *signature,
                             const Statement *statement)
{
    PrintOptions options = result_print_options(interpreter, signature);
    print_statement(text, signature, statement, &options);
}

static void drain(void *data, Text *text)
{
    output_write(data, text->bytes, text->length);
    text->length = 0;
    context_poll(text->arena->context);
}

static void write_and_close(Interpreter *interpreter, Text *text)
{
    output_write(&interpreter->output, text->bytes, text->length);
    scratch_close(text->arena);
}

void result_write_term(Interpreter *interpreter, const Signature *signature, Term term)
{
    PrintOptions options = result_print_options(interpreter, signature);
    options.drain = drain;
    options.drain_data = &interpreter->output;
    Text text = {.arena = scratch_open(interpreter->context)};
    print_term(&text, signature, term, &options);
    write_and_close(interpreter, &text);
}

void result_write_statement(Interpreter *interpreter, const Signature *signature,
                            const Statement *statement)
{
    Text text = {.arena = scratch_open(interpreter->context)};
    result_append_statement(interpreter, &text, signature, statement);
    write_and_close(interpreter, &text);
}

void result_write_condition(Interpreter *interpreter, const Signature *signature,
                            const Condition *condition)
{
    if (condition->count > 0) {
        PrintOptions options = result_print_options(interpreter, signature);
        Text text = {.arena = scratch_open(interpreter->context)};
        text_append(&text, " such that ");
        print_condition(&text, signature, condition, &options);
        write_and_close(interpreter, &text);
    }
}

void result_write_bindings(Interpreter *interpreter, const Signature *signature,
                           const TermVector *variables, const Term *bindings)
{
    Output *output = &interpreter->output;
    if (variables->count == 0) {
        output_string(output, "empty substitution\n");
    }
    for (size_t i = 0; i < variables->count; i++) {
        result_write_term(interpreter, signature, variables->items[i]);
        output_string(output, " --> ");
        if (bindings[i] == TERM_NONE) {
            output_string(output, "(unbound)");
        } else {
            result_write_term(interpreter, signature, bindings[i]);
        }
        output_string(output, "\n");
    }
}

double result_cpu_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Returns the processor's seconds. Asking for them takes longer than finding a cheap solution, so
 * it is done at most once in the millisecond that is shown. */
static double write_times(Command *command)
{
    double now = context_clock();
    if (now - command->cpu_read_at >= 0.001) {
        command->cpu = result_cpu_seconds() - command->started_cpu;
        command->cpu_read_at = now;
    }
    double cpu = command->cpu;
    double real = now - command->started_real;
    output_format(command->output, "%" PRIu64 "ms cpu (%" PRIu64 "ms real)", (uint64_t)(cpu * 1000),
                  (uint64_t)(real * 1000));
    return cpu;
}

void result_write_statistics(Command *command)
{
    const Settings *settings = &command->interpreter->settings;
    uint64_t rewrites = command->context->rewrites;
    if (!settings->show_stats) {
        return;
    }
    output_format(command->output, "rewrites: %" PRIu64, rewrites);
    if (settings->show_timing) {
        output_string(command->output, " in ");
        double cpu = write_times(command);
        if (cpu < 0.001) {
            output_string(command->output, " (~ rewrites/second)");
        } else {
            output_format(command->output, " (%" PRIu64 " rewrites/second)",
                          (uint64_t)((double)rewrites / cpu));
        }
    }
    output_string(command->output, "\n");
    trace_write_breakdown(command);
}

void result_decision_time(Command *command)
{
    const Settings *settings = &command->interpreter->settings;
    if (settings->show_stats && settings->show_timing) {
        output_string(command->output, "Decision time: ");
        write_times(command);
        output_string(command->output, "\n");
    }
}

static void write_check_summary(Command *command)
{
    const ModelChecker *checker = command->interpreter->checker;
    if (command->interpreter->settings.verbose && checker->checks > command->checks_before) {
        output_format(command->output,
                      "ModelChecker: Property automaton has %zu states.\n"
                      "ModelCheckerSymbol: Examined %zu system state%s.\n",
                      checker->automaton_states, checker->system_states,
                      checker->system_states == 1 ? "" : "s");
    }
}

void result_statistics(Command *command)
{
    write_check_summary(command);
    result_write_statistics(command);
    result_json_statistics(command);
}

static void write_hint(Command *command, const Sort *sort)
{
    static const char no_sort[] = "hint: this result has no sort; 'explain TERM .' says why\n";
    static const char trace[] = "hint: 'show counterexample .' lists this run step by step\n";
    const ModelChecker *checker = command->interpreter->checker;
    if (sort_is_kind(sort)) {
        output_message(command->output, no_sort, sizeof no_sort - 1);
    } else if (checker->checks > command->checks_before && checker->counterexample != NULL) {
        output_message(command->output, trace, sizeof trace - 1);
    }
}

void result_term(Command *command, Term term)
{
    const Sort *sort = term_sort(command->signature, term);
    bool is_unfinished =
        command->interpreter->continuation.rewriter != NULL && !term_is_reduced(term);
    output_format(command->output,
                  "result %s: ", is_unfinished ? "(sort not calculated)" : sort->name->text);
    result_write_term(command->interpreter, command->signature, term);
    output_string(command->output, "\n");
    result_json_term(command->interpreter, "result", command->signature, term);
    result_json_counterexample(command);
    if (command->output->options.terminal && !is_unfinished) {
        write_hint(command, sort);
    }
}

void result_separator(Interpreter *interpreter)
{
    output_string(&interpreter->output, "==========================================\n");
}

const Name *result_item_name(const Item *item)
{
    return item->type == ITEM_VIEW ? item->view->name.name : item->module->name.name;
}

void result_write_header(Interpreter *interpreter, const Item *item)
{
    const char *keyword = item->type == ITEM_VIEW
                              ? "view"
                              : module_keyword(item->module->type, item->module->is_theory);
    output_format(&interpreter->output, "%s %s\n", keyword, result_item_name(item)->text);
}

void result_flush_sometimes(Command *command)
{
    const double pause = 0.02;
    double now = context_clock();
    if (now - command->flushed_at > pause) {
        command->flushed_at = now;
        output_flush(command->output);
    }
}
