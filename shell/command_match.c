/* `match` and `xmatch`. */
#include "core/heap.h"
#include "modules/module.h"
#include "rewrite/solver.h"
#include "shell/commands.h"
#include "shell/query.h"
#include "shell/result.h"

#include <inttypes.h>

static void show_matcher(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    Continuation *continuation = &interpreter->continuation;
    Matcher *matcher = solver_matcher(continuation->solver);
    const Term *bindings = solver_bindings(continuation->solver);
    Term part = matcher_matched_whole(matcher) ? TERM_NONE : matcher_matched_part(matcher);
    output_format(command->output, "\nMatcher %" PRIu64 "\n", ++continuation->solutions);
    if (part != TERM_NONE) {
        output_string(command->output, "Matched portion = ");
        result_write_term(interpreter, command->signature, part);
        output_string(command->output, "\n");
    } else if (continuation->has_extension) {
        output_string(command->output, "Matched portion = (whole)\n");
    }
    result_write_bindings(interpreter, command->signature, &continuation->goal->variables,
                          bindings);
    result_flush_sometimes(command);
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_object(json, NULL);
        json_integer(json, "number", continuation->solutions);
        if (part != TERM_NONE) {
            result_json_term(interpreter, "portion", command->signature, part);
        }
        result_json_bindings(interpreter, command->signature, &continuation->goal->variables,
                             bindings);
        json_end_object(json);
    }
}

void command_continue_match(Command *command, uint64_t limit)
{
    Continuation *continuation = &command->interpreter->continuation;
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_array(json, "solutions");
    }
    continuation->is_finished = true;
    bool found = true;
    for (; found && limit > 0; limit--) {
        context_poll(command->context);
        heap_safe_point(command->context);
        found = solver_next(continuation->solver);
        if (continuation->solutions == 0) {
            result_decision_time(command);
        }
        if (found) {
            show_matcher(command);
        } else if (continuation->solutions == 0) {
            output_string(command->output, "No match.\n");
        }
    }
    continuation->is_finished = !found;
    if (json != NULL) {
        json_end_array(json);
        json_boolean(json, "exhausted", !found);
        result_json_statistics(command);
    }
}

/* Whether a pattern could match a part of this subject. */
static bool can_be_extended(const Signature *signature, Term subject)
{
    return (term_symbol(signature, subject)->flags & (OPERATOR_ASSOC | OPERATOR_ITER)) != 0;
}

void command_match(Command *command)
{
    if (!command_prepare(command)) {
        return;
    }
    Interpreter *interpreter = command->interpreter;
    bool extension = command->option != 0;
    Arena *arena = scratch_open(command->context);
    module_hold(arena, command->module);
    Query parsed = {0};
    const Statement *goal = query_parse_match(arena, command->module, &command->words, &parsed);
    if (goal == NULL || interpreter->options.check_only) {
        scratch_close(arena);
        return;
    }
    Term subject = parsed.subject;
    result_json_term(interpreter, "term", command->signature, subject);
    if (command_begin_echo(command)) {
        result_write_term(interpreter, command->signature, goal->left);
        output_string(command->output, " <=? ");
        command_echo_written(command, parsed.written_subject);
        result_write_condition(interpreter, command->signature, &goal->condition);
        command_end_echo(command);
    }
    command_begin_evaluation(command);
    Continuation *continuation = command_continue_in(command, arena);
    continuation->goal = goal;
    continuation->has_extension = extension && can_be_extended(command->signature, subject);
    continuation->solver = solver_new(arena, command->engine, goal, extension);
    solver_start(continuation->solver, engine_compute_sort(command->engine, subject), NULL);
    command_continue_match(command, command_limit(command));
}
