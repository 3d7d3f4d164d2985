/* Rewriting by hand: `steps` lists the rule steps that a term can take, `step N` takes one of
 * them, and `step back` undoes that. */
#include "core/compare.h"
#include "core/heap.h"
#include "rewrite/rules.h"
#include "shell/result.h"
#include "shell/tracer.h"

#include <inttypes.h>

/* A rewrite in a condition can give endlessly many steps. Equal ones count too. */
enum { MOST_STEPS = 1000 };

/* It lives in the interpreter's continuation. */
typedef struct Walk {
    Arena *arena;
    Engine *engine;
    TermVector *path; /* the current term is the last */
    TermVector *successors;
    VECTOR(const Statement *) rules; /* of each successor */
    size_t found;
} Walk;

static bool add_successor(void *data, const Statement *rule, const Term *bindings, Term successor)
{
    (void)bindings;
    Walk *walk = data;
    if (++walk->found > MOST_STEPS) {
        return false;
    }
    for (size_t i = 0; i < walk->successors->count; i++) {
        if (walk->rules.items[i] == rule &&
            term_equal(walk->arena->context, walk->successors->items[i], successor)) {
            return true;
        }
    }
    VECTOR_PUSH(walk->arena, &walk->rules, rule);
    VECTOR_PUSH(walk->arena, walk->successors, successor);
    return true;
}

static void write_json(Command *command, const Walk *walk, Json *json)
{
    Interpreter *interpreter = command->interpreter;
    json_integer(json, "depth", walk->path->count - 1);
    result_json_term(interpreter, "state", command->signature,
                     walk->path->items[walk->path->count - 1]);
    json_begin_array(json, "steps");
    for (size_t i = 0; i < walk->successors->count; i++) {
        json_begin_object(json, NULL);
        result_json_statement(interpreter, "rule", command->signature, walk->rules.items[i]);
        result_json_term(interpreter, "state", command->signature, walk->successors->items[i]);
        json_end_object(json);
    }
    json_end_array(json);
    json_boolean(json, "complete", walk->found <= MOST_STEPS);
}

static void list_steps(Command *command, Walk *walk)
{
    Output *output = command->output;
    size_t depth = walk->path->count - 1;
    walk->successors->count = walk->rules.count = walk->found = 0;
    rules_visit_successors(walk->engine, walk->path->items[depth], false, add_successor, walk);

    output_format(output, "after %zu step%s, %s: ", depth, depth == 1 ? "" : "s",
                  term_sort(command->signature, walk->path->items[depth])->name->text);
    result_write_term(command->interpreter, command->signature, walk->path->items[depth]);
    output_string(output, walk->successors->count == 0 ? "\nNo rule applies.\n" : "\n");
    for (size_t i = 0; i < walk->successors->count; i++) {
        Text name = {.arena = command->arena};
        trace_append_statement_name(&name, walk->rules.items[i]);
        output_format(output, "%3zu. %s => ", i + 1, text_string(&name));
        result_write_term(command->interpreter, command->signature, walk->successors->items[i]);
        output_string(output, "\n");
    }
    if (walk->found > MOST_STEPS) {
        output_format(output, "There may be more: only the first %d were looked at.\n", MOST_STEPS);
    }
    if (depth == 0 && walk->successors->count > 0 && output->options.terminal) {
        output_string(output, "Take one with 'step 1 .', and undo it with 'step back .'\n");
    }
    if (output_json(output) != NULL) {
        write_json(command, walk, output_json(output));
    }
}

static void forget_walk(void *tracer)
{
    ((Tracer *)tracer)->walk = NULL;
}

void command_steps(Command *command)
{
    Term term = command_parse_term(command);
    if (term == TERM_NONE) {
        return;
    }
    command_echo(command, term);
    command_begin_evaluation(command);
    term = engine_reduce(command->engine, term);

    Tracer *tracer = tracer_of(command->interpreter);
    Arena *arena = scratch_open(command->context);
    Walk *walk = ARENA_NEW(arena, Walk);
    *walk = (Walk){.arena = arena,
                   .engine = command->engine,
                   .path = roots_vector(arena),
                   .successors = roots_vector(arena)};
    VECTOR_PUSH(arena, walk->path, term);
    arena_on_free(arena, forget_walk, tracer);
    scratch_keep(arena);
    tracer->walk = walk;
    command->interpreter->continuation = (Continuation){
        .arena = arena, .module = command->module, .engine = command->engine, .is_finished = true};
    list_steps(command, walk);
}

static void refuse(Command *command, const char *message, const char *help)
{
    diagnostic_emit(command->context, &(Diagnostic){.message = message, .help = help});
}

void command_step(Command *command)
{
    Walk *walk = tracer_of(command->interpreter)->walk;
    int64_t number = 1;
    bool back = command_take(command, "back");
    if (!back) {
        command_take_number(command, &number);
    }
    if (!command_expect_end(command) || command->interpreter->options.check_only) {
        return;
    }
    if (walk == NULL) {
        refuse(command, "there is no term to step from",
               "start with 'steps TERM .', which lists the steps that it can take");
        return;
    }
    size_t count = walk->successors->count;
    if (back && walk->path->count == 1) {
        refuse(command, "there is no step to undo", NULL);
        return;
    }
    if (!back && (number < 1 || (uint64_t)number > count)) {
        refuse(command, arena_format(command->arena, "there is no step %" PRId64, number),
               count == 0 ? "no rule applies here; 'step back .' undoes the last step"
                          : arena_format(command->arena, "choose one from 1 to %zu", count));
        return;
    }
    if (back) {
        walk->path->count--;
    } else {
        VECTOR_PUSH(walk->arena, walk->path, walk->successors->items[number - 1]);
    }
    command->engine = walk->engine;
    command->signature = engine_signature(walk->engine);
    trace_begin_command(command);
    list_steps(command, walk);
}
