/* `search`, and the commands that look at the graph it leaves. */
#include "modules/module.h"
#include "shell/commands.h"
#include "shell/query.h"
#include "shell/result.h"

#include <inttypes.h>

typedef struct Listing {
    Command *command;
    uint64_t left; /* solutions that are still wanted */
} Listing;

static void write_statistics(Command *command, const Search *search)
{
    if (command->interpreter->settings.show_stats) {
        output_format(command->output, "states: %zu  ", search_state_count(search));
    }
    result_write_statistics(command);
}

static bool show_solution(void *data, Search *search)
{
    Listing *listing = data;
    Command *command = listing->command;
    Interpreter *interpreter = command->interpreter;
    Continuation *continuation = &interpreter->continuation;
    size_t state = search_solution_state(search);
    output_format(command->output, "\nSolution %" PRIu64 " (state %zu)\n",
                  ++continuation->solutions, state);
    write_statistics(command, search);
    result_write_bindings(interpreter, command->signature, &continuation->goal->variables,
                          search_bindings(search));
    result_flush_sometimes(command);
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_object(json, NULL);
        json_integer(json, "number", continuation->solutions);
        json_integer(json, "state", state);
        result_json_bindings(interpreter, command->signature, &continuation->goal->variables,
                             search_bindings(search));
        json_end_object(json);
    }
    return --listing->left > 0;
}

void command_continue_search(Command *command, uint64_t limit)
{
    Continuation *continuation = &command->interpreter->continuation;
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_array(json, "solutions");
    }
    continuation->is_finished = true;
    continuation->is_finished =
        limit > 0 && !search_run(continuation->search, show_solution, &(Listing){command, limit});
    if (continuation->is_finished) {
        output_string(command->output,
                      continuation->solutions > 0 ? "\nNo more solutions.\n" : "\nNo solution.\n");
        write_statistics(command, continuation->search);
    }
    if (json != NULL) {
        json_end_array(json);
        json_boolean(json, "exhausted", continuation->is_finished);
        json_integer(json, "states", search_state_count(continuation->search));
        result_json_statistics(command);
    }
}

static void echo_search(Command *command, const Query *query)
{
    result_json_term(command->interpreter, "term", command->signature, query->subject);
    if (command_begin_echo(command)) {
        command_echo_written(command, query->written_subject);
        output_format(command->output, " %s ", search_arrow_text(query->arrow));
        result_write_term(command->interpreter, command->signature, query->pattern);
        result_write_condition(command->interpreter, command->signature, &query->condition);
        command_end_echo(command);
    }
}

void command_search(Command *command)
{
    if (!command_prepare(command)) {
        return;
    }
    int64_t depth = command->syntax->bounds[1];
    SearchQuery query = {.max_depth = depth == BOUND_NONE ? SEARCH_UNBOUNDED : (size_t)depth};
    Query parsed = {0};
    Arena *arena = scratch_open(command->context);
    module_hold(arena, command->module);
    if (!query_parse_search(arena, command->module, &command->words, &parsed, &query) ||
        command->interpreter->options.check_only) {
        scratch_close(arena);
        return;
    }
    echo_search(command, &parsed);
    command_begin_evaluation(command);
    Continuation *continuation = command_continue_in(command, arena);
    continuation->goal = query.goal;
    query.initial = engine_reduce_input(command->engine, query.initial, parsed.written_subject);
    continuation->search =
        search_new(arena, command->engine, &query, &command->interpreter->checker->options);
    command_continue_search(command, command_limit(command));
}

static Search *latest_search(Command *command)
{
    const Continuation *continuation = &command->interpreter->continuation;
    if (continuation->search == NULL) {
        diagnostic_emit(command->context,
                        &(Diagnostic){.message = "there is no search to look at",
                                      .note = "a search's states are kept until the next command "
                                              "that evaluates"});
        return NULL;
    }
    command_set_module(command, continuation->module);
    return continuation->search;
}

/* Leaves the state's JSON object open. */
static void begin_state(Command *command, size_t state, Term term, bool is_shown)
{
    if (is_shown) {
        output_format(command->output, "state %zu, %s: ", state,
                      term_sort(command->signature, term)->name->text);
        result_write_term(command->interpreter, command->signature, term);
        output_string(command->output, "\n");
    }
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_object(json, NULL);
        json_integer(json, "state", state);
        result_json_term(command->interpreter, "term", command->signature, term);
    }
}

static void write_path_rule(Command *command, const Statement *rule)
{
    const char *label = rule->label != NULL ? rule->label->text : NULL;
    if (command->option == PATH_LABELS) {
        output_format(command->output, "%s\n", label != NULL ? label : "(unlabeled rule)");
    } else if (command->option == PATH_STATES) {
        output_format(command->output, "--- %s --->\n", label != NULL ? label : "");
    } else {
        output_string(command->output, "===[ ");
        result_write_statement(command->interpreter, command->signature, rule);
        output_string(command->output, " ]===>\n");
    }
}

void command_show_path(Command *command)
{
    int64_t state = 0;
    if (!command_take_number(command, &state)) {
        command_report_expected(command, "the number of a state", NULL);
        return;
    }
    Search *search = command_expect_end(command) ? latest_search(command) : NULL;
    if (search == NULL) {
        return;
    }
    if ((uint64_t)state >= search_state_count(search)) {
        report_error(command->context, (Span){0},
                     "there is no state %" PRId64 ": the latest search found states 0 to %zu",
                     state, search_state_count(search) - 1);
        return;
    }
    Path path = search_path(search, command->arena, (size_t)state);
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_array(json, "path");
    }
    if (path.count == 1 && command->option == PATH_LABELS) {
        output_string(command->output, "Empty path.\n");
    }
    for (size_t i = 0; i < path.count; i++) {
        const PathStep *step = &path.items[i];
        context_poll(command->context);
        if (step->rule != NULL) {
            write_path_rule(command, step->rule);
        }
        begin_state(command, step->state, step->term, command->option != PATH_LABELS);
        if (json != NULL) {
            result_json_statement(command->interpreter, "rule", command->signature, step->rule);
            json_end_object(json);
        }
    }
    if (json != NULL) {
        json_end_array(json);
    }
}

static void write_arcs(Command *command, const ArcVector *arcs)
{
    for (size_t i = 0; i < arcs->count; i++) {
        const Arc *arc = &arcs->items[i];
        output_format(command->output, "arc %zu ===> state %zu", i, arc->target);
        for (size_t j = 0; j < arc->rules.count; j++) {
            output_string(command->output, " (");
            result_write_statement(command->interpreter, command->signature, arc->rules.items[j]);
            output_string(command->output, ")");
        }
        output_string(command->output, "\n");
    }
}

static void json_arcs(Command *command, Json *json, const ArcVector *arcs)
{
    json_begin_array(json, "arcs");
    for (size_t i = 0; i < arcs->count; i++) {
        const Arc *arc = &arcs->items[i];
        for (size_t j = 0; j < arc->rules.count; j++) {
            json_begin_object(json, NULL);
            json_integer(json, "target", arc->target);
            result_json_statement(command->interpreter, "rule", command->signature,
                                  arc->rules.items[j]);
            json_end_object(json);
        }
    }
    json_end_array(json);
}

void command_show_search_graph(Command *command)
{
    Search *search = command_expect_end(command) ? latest_search(command) : NULL;
    if (search == NULL) {
        return;
    }
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_array(json, "graph");
    }
    for (size_t state = 0; state < search_state_count(search); state++) {
        context_poll(command->context);
        Arena *arena = scratch_open(command->context);
        ArcVector arcs = search_arcs(search, arena, state);
        output_string(command->output, state > 0 ? "\n" : "");
        begin_state(command, state, search_state_term(search, state), true);
        write_arcs(command, &arcs);
        if (json != NULL) {
            json_arcs(command, json, &arcs);
            json_end_object(json);
        }
        scratch_close(arena);
    }
    if (json != NULL) {
        json_end_array(json);
    }
}
