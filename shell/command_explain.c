/* `explain T .` reduces a term, and shows where it is stuck and why. */
#include "shell/command_explain.h"

#include "core/heap.h"
#include "rewrite/explain/explain.h"
#include "shell/result.h"

static void append_declaration(Text *text, const Declaration *declaration)
{
    text_append(text, "op ");
    print_operator_name(text, declaration->name);
    text_append(text, " :");
    for (size_t i = 0; i <= declaration->arity; i++) {
        const Sort *sort = i < declaration->arity ? declaration->domain[i] : declaration->range;
        text_append(text, i < declaration->arity ? " " : " -> ");
        text_append(text, sort != NULL ? sort->name->text : "Universal");
    }
    text_append(text, " .");
}

/* The declaration or statement as text, or NULL if the finding has neither. */
static const char *topic_of(Command *command, const Finding *finding)
{
    Text text = {.arena = command->arena};
    if (finding->declaration != NULL) {
        append_declaration(&text, finding->declaration);
    } else if (finding->statement != NULL) {
        result_append_statement(command->interpreter, &text, command->signature,
                                finding->statement);
    }
    return text.length > 0 ? text_string(&text) : NULL;
}

static void write_headline(Command *command, const Explanation *explanation, Term result)
{
    static const char *const HEADLINES[] = {[TROUBLE_NONE] = "Nothing is stuck",
                                            [TROUBLE_UNREDUCED] = "This did not reduce",
                                            [TROUBLE_NO_SORT] = "This has no sort"};
    output_string(command->output, HEADLINES[explanation->trouble]);
    if (explanation->trouble == TROUBLE_NONE) {
        output_string(command->output, ": the result is a value.\n");
        if (*explanation->subterm == result) {
            return;
        }
        output_string(command->output, "There are rules for this part");
    }
    output_string(command->output, ": ");
    result_write_term(command->interpreter, command->signature, *explanation->subterm);
    output_string(command->output, "\n");
}

static void write_json(Command *command, const Explanation *explanation, Json *json)
{
    static const char *const NAMES[] = {
        [TROUBLE_NONE] = "none", [TROUBLE_UNREDUCED] = "unreduced", [TROUBLE_NO_SORT] = "no_sort"};
    json_string(json, "trouble", NAMES[explanation->trouble]);
    result_json_term(command->interpreter, "subterm", command->signature, *explanation->subterm);
    json_begin_array(json, "findings");
    for (size_t i = 0; i < explanation->findings.count; i++) {
        json_begin_object(json, NULL);
        json_string(json, "about", topic_of(command, &explanation->findings.items[i]));
        json_string(json, "text", explanation->findings.items[i].text);
        json_end_object(json);
    }
    json_end_array(json);
}

void command_explain(Command *command)
{
    Term term = command_parse_term(command);
    if (term == TERM_NONE) {
        return;
    }
    command_echo(command, term);
    command_begin_evaluation(command);
    Term *result = roots_array(command->arena, 1);
    *result = engine_reduce(command->engine, term);
    output_format(command->output,
                  "result %s: ", term_sort(command->signature, *result)->name->text);
    result_write_term(command->interpreter, command->signature, *result);
    output_string(command->output, "\n");
    result_json_term(command->interpreter, "result", command->signature, *result);

    PrintOptions options = result_print_options(command->interpreter, command->signature);
    Explanation explanation = explain_term(command->arena, command->engine, *result, &options);
    write_headline(command, &explanation, *result);
    for (size_t i = 0; i < explanation.findings.count; i++) {
        const char *topic = topic_of(command, &explanation.findings.items[i]);
        if (topic != NULL) {
            output_format(command->output, "  %s\n  ", topic);
        }
        output_format(command->output, "  %s\n", explanation.findings.items[i].text);
    }
    if (output_json(command->output) != NULL) {
        write_json(command, &explanation, output_json(command->output));
    }
}
