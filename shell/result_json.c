/* Results as JSON. docs/json.md describes the members. */
#include "core/literal.h"
#include "shell/report.h"
#include "shell/result.h"

/* Many JSON readers recurse, and give up at a few hundred levels. Each level here takes two. */
enum { DEEPEST_TREE = 100 };

static void append_integer(Text *text, Term integer)
{
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    char *digits = arena_allocate(text->arena, mpz_sizeinbase(value, 10) + 2);
    text_append(text, mpz_get_str(digits, 10, value));
}

void result_append_top(Text *text, const Signature *signature, Term term)
{
    switch (term_shape(term)) {
    case SHAPE_INTEGER:
        append_integer(text, term);
        break;
    case SHAPE_STRING:
        text_append_bytes(text, term_string_bytes(term), term_string_length(term));
        break;
    case SHAPE_FLOAT:
        print_term(text, signature, term, NULL);
        break;
    case SHAPE_VARIABLE:
    case SHAPE_QID:
        text_append(text, term_name(term)->text);
        break;
    default:
        print_operator_name(text, term_symbol(signature, term)->name);
    }
}

typedef struct TreeWriter {
    Interpreter *interpreter;
    Json *json;
    const Signature *signature;
    Text scratch;
} TreeWriter;

static void write_scratch(TreeWriter *writer, const char *key)
{
    json_bytes(writer->json, key, text_string(&writer->scratch), writer->scratch.length);
    writer->scratch.length = 0;
}

static void write_text(TreeWriter *writer, Term term)
{
    result_append_term(writer->interpreter, &writer->scratch, writer->signature, term);
    write_scratch(writer, "text");
    json_string(writer->json, "sort", term_sort(writer->signature, term)->name->text);
}

static void write_tree(TreeWriter *writer, const char *key, Term term, size_t depth)
{
    static const char *const keys[] = {
        [SHAPE_FLAT] = "operator",     [SHAPE_TREE] = "operator",  [SHAPE_ITERATED] = "operator",
        [SHAPE_VARIABLE] = "variable", [SHAPE_QID] = "qid",        [SHAPE_FLOAT] = "float",
        [SHAPE_STRING] = "string",     [SHAPE_INTEGER] = "integer"};
    Json *json = writer->json;
    context_check_stack(writer->interpreter->context);
    json_begin_object(json, key);
    if (depth == DEEPEST_TREE && term_arity(term) > 0) {
        write_text(writer, term);
        json_end_object(json);
        return;
    }
    result_append_top(&writer->scratch, writer->signature, term);
    write_scratch(writer, keys[term_shape(term)]);
    json_string(json, "sort", term_sort(writer->signature, term)->name->text);
    if (term_shape(term) == SHAPE_ITERATED) {
        append_integer(&writer->scratch, term_iterations(term));
        write_scratch(writer, "iterations");
    }
    if (term_shape(term) < SHAPE_VARIABLE) {
        json_begin_array(json, "arguments");
        for (size_t i = 0; i < term_arity(term); i++) {
            write_tree(writer, NULL, term_argument(term, i), depth + 1);
        }
        json_end_array(json);
    }
    json_end_object(json);
}

void result_json_term(Interpreter *interpreter, const char *key, const Signature *signature,
                      Term term)
{
    Json *json = output_json(&interpreter->output);
    if (json == NULL) {
        return;
    }
    TreeWriter writer = {
        interpreter, json, signature, {.arena = scratch_open(interpreter->context)}};
    json_begin_object(json, key);
    write_text(&writer, term);
    write_tree(&writer, "tree", term, 0);
    json_end_object(json);
    scratch_close(writer.scratch.arena);
}

void result_json_statement(Interpreter *interpreter, const char *key, const Signature *signature,
                           const Statement *statement)
{
    Json *json = output_json(&interpreter->output);
    if (json == NULL) {
        return;
    }
    if (statement == NULL) {
        json_string(json, key, NULL);
        return;
    }
    Text text = {.arena = scratch_open(interpreter->context)};
    result_append_statement(interpreter, &text, signature, statement);
    json_begin_object(json, key);
    json_string(json, "label", statement->label != NULL ? statement->label->text : NULL);
    json_bytes(json, "text", text.bytes, text.length);
    report_json_range(interpreter, json, statement->span);
    json_end_object(json);
    scratch_close(text.arena);
}

void result_json_bindings(Interpreter *interpreter, const Signature *signature,
                          const TermVector *variables, const Term *bindings)
{
    Json *json = output_json(&interpreter->output);
    if (json == NULL) {
        return;
    }
    json_begin_array(json, "bindings");
    for (size_t i = 0; i < variables->count; i++) {
        json_begin_object(json, NULL);
        json_string(json, "variable", term_name(variables->items[i])->text);
        json_string(json, "sort", term_sort(signature, variables->items[i])->name->text);
        result_json_term(interpreter, "value", signature, bindings[i]);
        json_end_object(json);
    }
    json_end_array(json);
}

void result_json_statistics(Command *command)
{
    Json *json = output_json(command->output);
    if (json == NULL) {
        return;
    }
    json_begin_object(json, "statistics");
    json_integer(json, "rewrites", command->context->rewrites);
    json_integer(json, "cpu_ms", (uint64_t)((result_cpu_seconds() - command->started_cpu) * 1000));
    json_integer(json, "real_ms", (uint64_t)((context_clock() - command->started_real) * 1000));
    if (command->interpreter->checker->checks > command->checks_before) {
        json_integer(json, "states", command->interpreter->checker->system_states);
    }
    json_end_object(json);
}

void result_json_counterexample(Command *command)
{
    Json *json = output_json(command->output);
    const ModelChecker *checker = command->interpreter->checker;
    const Counterexample *run = checker->counterexample;
    if (json == NULL || checker->checks == command->checks_before || run == NULL) {
        return;
    }
    const Signature *signature = engine_signature(run->engine);
    json_begin_object(json, "counterexample");
    json_integer(json, "loop_start", run->loop_start);
    json_begin_array(json, "steps");
    for (size_t i = 0; i < run->steps.count; i++) {
        json_begin_object(json, NULL);
        result_json_term(command->interpreter, "state", signature, run->steps.items[i].state);
        result_json_statement(command->interpreter, "rule", signature, run->steps.items[i].rule);
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

void result_json_item(Interpreter *interpreter, const Item *item)
{
    Json *json = output_json(&interpreter->output);
    if (json == NULL) {
        return;
    }
    if (item->type == ITEM_COMMAND) {
        json_string(json, "type", "command");
        json_string(json, "command", item->command->name);
    } else if (item->type == ITEM_INVALID) {
        json_string(json, "type", "invalid");
    } else {
        json_string(json, "type", item->type == ITEM_VIEW ? "view" : "module");
        json_string(json, "name", result_item_name(item)->text);
    }
    report_json_range(interpreter, json, item->span);
}
