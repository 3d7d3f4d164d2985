/* The commands whose result is one term. */
#include "meta/meta.h"
#include "modules/database.h"
#include "rewrite/strategy/rewriter.h"
#include "shell/commands.h"
#include "shell/result.h"

void command_parse(Command *command)
{
    Term term = command_parse_term(command);
    if (term != TERM_NONE) {
        result_json_term(command->interpreter, "result", command->signature, term);
        output_format(command->output, "%s: ", term_sort(command->signature, term)->name->text);
        result_write_term(command->interpreter, command->signature, command->written);
        output_string(command->output, "\n");
    }
}

static Term reduce(Command *command, Term term)
{
    command_echo(command, term);
    command_begin_evaluation(command);
    term = engine_reduce_input(command->engine, term, command->written);
    result_statistics(command);
    return term;
}

void command_reduce(Command *command)
{
    Term term = command_parse_term(command);
    if (term != TERM_NONE) {
        result_term(command, reduce(command, term));
    }
}

/* The modules and views of one `define` share an arena, which goes with the last of them. */
typedef struct SharedTrees {
    Arena *arena;
    size_t references;
} SharedTrees;

static void release_trees(void *data)
{
    SharedTrees *trees = data;
    if (--trees->references == 0) {
        arena_free(trees->arena);
    }
}

static void share_trees(Arena *holder, SharedTrees *trees)
{
    arena_on_free(holder, release_trees, trees);
    trees->references++;
}

static void enter_definitions(Command *command, SharedTrees *trees, const DefinitionVector *items)
{
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_array(json, "defined");
        for (size_t i = 0; i < items->count; i++) {
            json_string(json, NULL, result_item_name(&items->items[i])->text);
        }
        json_end_array(json);
    }
    for (size_t i = 0; i < items->count; i++) {
        size_t errors = command->context->error_count;
        Arena *holder = scratch_open(command->context);
        share_trees(holder, trees);
        scratch_keep(holder);
        interpreter_enter(command->interpreter, holder, &items->items[i]);
        if (command->context->error_count == errors && !command->interpreter->options.check_only) {
            output_string(command->output, "defined ");
            result_write_header(command->interpreter, &items->items[i]);
        }
    }
}

/* It runs under --check too, because later modules depend on it. */
void command_define(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    Term term = command_read_term(command);
    if (term == TERM_NONE) {
        return;
    }
    term = interpreter->options.check_only ? engine_reduce(command->engine, term)
                                           : reduce(command, term);
    Arena *arena = scratch_open(command->context);
    SharedTrees *trees = ARENA_NEW(arena, SharedTrees);
    trees->arena = arena;
    DefinitionVector items = {0};
    if (!meta_define(arena, interpreter->database, command->signature, term, command->syntax->span,
                     &items)) {
        scratch_close(arena);
        return;
    }
    share_trees(command->arena, trees);
    scratch_keep(arena);
    enter_definitions(command, trees, &items);
}

static void run_rewriter(Command *command, uint64_t limit)
{
    Continuation *continuation = &command->interpreter->continuation;
    continuation->is_finished = true;
    rewriter_run(continuation->rewriter, limit);
    continuation->is_finished = false;
    result_statistics(command);
    result_term(command, rewriter_term_to_print(continuation->rewriter));
}

static void rewrite(Command *command, RewriteOrder order)
{
    int64_t gas = command->syntax->bounds[1];
    if (gas == 0) {
        report_error(command->context, (Span){0}, "the steps at each position must be at least 1");
        return;
    }
    Term term = command_parse_term(command);
    if (term == TERM_NONE) {
        return;
    }
    command_echo(command, term);
    Arena *arena = scratch_open(command->context);
    module_hold(arena, command->module);
    Rewriter *rewriter =
        rewriter_new(arena, command->engine, order, term, gas == BOUND_NONE ? 1 : (uint64_t)gas);
    const Continuation *earlier = &command->interpreter->continuation;
    if (!command->interpreter->settings.clear_rules && earlier->rewriter != NULL &&
        earlier->engine == command->engine && !earlier->is_finished) {
        rewriter_inherit_turns(rewriter, earlier->rewriter);
    }
    command_begin_evaluation(command);
    command_continue_in(command, arena)->rewriter = rewriter;
    rewriter_start_from(rewriter, engine_reduce_input(command->engine, term, command->written));
    run_rewriter(command, command_limit(command));
}

void command_rewrite(Command *command)
{
    rewrite(command, REWRITE_RULE_FAIR);
}

void command_frewrite(Command *command)
{
    rewrite(command, REWRITE_POSITION_FAIR);
}

void command_erewrite(Command *command)
{
    rewrite(command, REWRITE_OBJECT_FAIR);
}

void command_continue(Command *command)
{
    const Continuation *continuation = &command->interpreter->continuation;
    int64_t bound = BOUND_NONE;
    command_take_number(command, &bound);
    if (!command_expect_end(command)) {
        return;
    }
    if (continuation->arena == NULL || continuation->is_finished) {
        diagnostic_emit(
            command->context,
            &(Diagnostic){.severity = SEVERITY_WARNING,
                          .message = "there is nothing to continue",
                          .note = "'continue' resumes the latest rewrite, search or match, if "
                                  "that stopped at its bound"});
        return;
    }
    uint64_t limit = bound == BOUND_NONE ? UINT64_MAX : (uint64_t)bound;
    command_set_module(command, continuation->module);
    command_resume_evaluation(command);
    if (continuation->search != NULL) {
        command_continue_search(command, limit);
    } else if (continuation->solver != NULL) {
        command_continue_match(command, limit);
    } else {
        run_rewriter(command, limit);
    }
}
