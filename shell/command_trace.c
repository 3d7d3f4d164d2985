/* The commands that switch tracing, `print` attributes and profiling on and off. */
#include "shell/tracer.h"

#include <inttypes.h>
#include <string.h>

static void release(void *tracer)
{
    profile_clear(tracer);
}

Tracer *tracer_of(Interpreter *interpreter)
{
    if (interpreter->tracer == NULL) {
        Tracer *tracer = ARENA_NEW(interpreter->arena, Tracer);
        tracer->interpreter = interpreter;
        tracer->options = TRACE_CONDITION | TRACE_SUBSTITUTION | TRACE_MEMBERSHIPS |
                          TRACE_EQUATIONS | TRACE_RULES | TRACE_REWRITE | TRACE_BODY |
                          TRACE_BUILTIN | TRACE_PRINT_NEWLINE | TRACE_CLEAR_PROFILE;
        arena_on_free(interpreter->arena, release, tracer);
        interpreter->tracer = tracer;
    }
    return interpreter->tracer;
}

static void switch_options(Command *command, unsigned options)
{
    bool on = false;
    if (!command_take_switch(command, &on)) {
        return;
    }
    Tracer *tracer = tracer_of(command->interpreter);
    tracer->options = on ? tracer->options | options : tracer->options & ~options;
    Runtime *runtime = command->interpreter->runtime;
    bool is_watching = tracer_has(tracer, TRACE_ON | TRACE_PRINT | TRACE_PROFILE | TRACE_BREAKDOWN);
    runtime->observer = is_watching ? tracer_observe : NULL;
    runtime->observer_data = tracer;
}

void command_set_trace(Command *command)
{
    static const struct {
        const char *word;
        unsigned option;
    } words[] = {{"condition", TRACE_CONDITION},
                 {"cond", TRACE_CONDITION},
                 {"whole", TRACE_WHOLE},
                 {"substitution", TRACE_SUBSTITUTION},
                 {"subst", TRACE_SUBSTITUTION},
                 {"select", TRACE_SELECT},
                 {"mbs", TRACE_MEMBERSHIPS},
                 {"mb", TRACE_MEMBERSHIPS},
                 {"eqs", TRACE_EQUATIONS},
                 {"eq", TRACE_EQUATIONS},
                 {"rls", TRACE_RULES},
                 {"rl", TRACE_RULES},
                 {"sds", 0}, /* strategy definitions never run */
                 {"sd", 0},
                 {"rewrite", TRACE_REWRITE},
                 {"rew", TRACE_REWRITE},
                 {"body", TRACE_BODY},
                 {"builtin", TRACE_BUILTIN},
                 {"built-in", TRACE_BUILTIN},
                 {"compact", TRACE_COMPACT}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (command_take(command, words[i].word)) {
            switch_options(command, words[i].option);
            return;
        }
    }
    if (command->words.count > 1) {
        const Token *word = &command->words.items[0];
        diagnostic_emit(
            command->context,
            &(Diagnostic){.span = word->span,
                          .message = arena_format(command->arena, "'%s' is not a trace option",
                                                  word->name->text),
                          .help = "the options are body, builtin, compact, condition, eqs, mbs, "
                                  "rewrite, rls, select, substitution and whole"});
        return;
    }
    switch_options(command, TRACE_ON);
}

void command_set_print_attribute(Command *command)
{
    switch_options(command, command_take(command, "newline") ? TRACE_PRINT_NEWLINE : TRACE_PRINT);
}

void command_set_profile(Command *command)
{
    switch_options(command, TRACE_PROFILE);
}

void command_set_breakdown(Command *command)
{
    switch_options(command, TRACE_BREAKDOWN);
}

void command_set_clear_profile(Command *command)
{
    switch_options(command, TRACE_CLEAR_PROFILE);
}

void command_trace(Command *command)
{
    Tracer *tracer = tracer_of(command->interpreter);
    static const char *const verbs[] = {"select", "deselect", "exclude", "include"};
    for (size_t i = 0; i < 4; i++) {
        if (command_take(command, verbs[i])) {
            Table *names = i < 2 ? &tracer->selected : &tracer->excluded;
            while (command->words.count > 0) {
                const Name *name = command_take_operator_name(command);
                table_put(command->interpreter->arena, names, (uintptr_t)name,
                          i % 2 == 0 ? name : NULL);
            }
            return;
        }
    }
    diagnostic_emit(
        command->context,
        &(Diagnostic){.message = "'trace' needs 'select', 'deselect', 'exclude' or 'include'",
                      .help = "to see each step of the commands that follow: 'set trace on .'"});
}

void trace_begin_command(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    Tracer *tracer = interpreter->tracer;
    interpreter->runtime->enclosure = NULL;
    if (tracer == NULL) {
        return;
    }
    if (tracer_has(tracer, TRACE_CLEAR_PROFILE)) {
        profile_clear(tracer);
    }
    tracer->engine = command->engine;
    tracer->is_excluded =
        interpreter->current_module != NULL &&
        table_get(&tracer->excluded, (uintptr_t)interpreter->current_module) != NULL;
    tracer->trial_count = tracer->step_count = 0;
    memset(tracer->steps_by_type, 0, sizeof tracer->steps_by_type);
    tracer->trials.count = tracer->fragments.count = 0;
    tracer->finished_trial = (Trial){0};
}

void trace_write_breakdown(Command *command)
{
    const Tracer *tracer = command->interpreter->tracer;
    if (tracer != NULL && tracer_has(tracer, TRACE_BREAKDOWN)) {
        const uint64_t *steps = tracer->steps_by_type;
        output_format(
            command->output,
            "mb applications: %" PRIu64 "  equational rewrites: %" PRIu64
            "  rule rewrites: %" PRIu64 "  variant narrowing steps: 0  narrowing steps: 0\n",
            steps[STATEMENT_MEMBERSHIP], steps[STATEMENT_EQUATION], steps[STATEMENT_RULE]);
    }
}

void trace_forget_modules(Interpreter *interpreter)
{
    if (interpreter->tracer != NULL) {
        profile_clear(interpreter->tracer);
    }
}
