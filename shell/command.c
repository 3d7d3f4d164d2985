/* The steps that commands have in common. */
#include "shell/command.h"

#include "modules/database.h"
#include "shell/loader.h"
#include "shell/query.h"
#include "shell/result.h"
#include "shell/trace.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

bool command_use_module(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    const ModuleExpression *expression = command->syntax->module;
    Module *module = expression != NULL ? database_evaluate(interpreter->database, expression)
                                        : query_current_module(interpreter, command->arena);
    if (module == NULL) {
        return false;
    }
    interpreter->current_module = module->name;
    command_set_module(command, module);
    return true;
}

void command_set_module(Command *command, Module *module)
{
    command->module = module_hold(command->arena, module);
    command->interpreter->active_module = module;
    command->signature = module->signature;
    command->engine = query_engine(command->interpreter, module);
    if (output_json(command->output) != NULL) {
        json_string(output_json(command->output), "module", module->name->text);
    }
}

static bool begins_item(const Name *word)
{
    for (size_t i = 0; reader_command_word(i) != NULL; i++) {
        if (name_is(word, reader_command_word(i))) {
            return true;
        }
    }
    return name_is(word, "fmod") || name_is(word, "mod") || name_is(word, "omod");
}

/* The reader cannot tell a command's first word from a token of a term, but the module's grammar
 * can. So a command that shares this one's line, or follows its missing period, is given back. */
static void separate_next_item(Command *command)
{
    Bubble *words = &command->words;
    for (size_t i = 1; i < words->count; i++) {
        Span before = words->items[i - 1].span;
        Token token = words->items[i];
        size_t gap = before.offset + before.length;
        bool after_period = i > 1 && name_is(words->items[i - 1].name, ".");
        bool starts_line = memchr(before.source->text + gap, '\n', token.span.offset - gap) != NULL;
        if ((after_period || starts_line) && begins_item(token.name) &&
            !grammar_knows(module_grammar(command->module), token.name)) {
            if (!after_period) {
                reader_report_missing_period(command->context, before, "command");
            }
            words->count = i - after_period;
            reader_restart(command->interpreter->loader->top->reader, token.span.offset);
        }
    }
}

/* What the reader took for the start of a term may be a faulty module clause or bound. */
static bool report_faulty_prefix(Command *command)
{
    const Token *words = command->words.items;
    Grammar *grammar = module_grammar(command->module);
    if (command->words.count < 3 || command->syntax->module != NULL) {
        return false;
    }
    if (name_is(words[0].name, "in") && isupper((unsigned char)words[1].name->text[0]) &&
        !grammar_knows(grammar, words[0].name)) {
        const char *name = words[1].name->text;
        diagnostic_emit(command->context,
                        &(Diagnostic){.span = words[1].span,
                                      .message = "expected ' : ' after the module's name",
                                      .help = arena_format(command->arena, "write 'in %.*s : ...'",
                                                           (int)strcspn(name, ":"), name)});
        return true;
    }
    if (name_is(words[0].name, "[") && name_is(words[1].name, "0") && name_is(words[2].name, "]") &&
        strstr(command->syntax->name, "rewrite") != NULL &&
        mixfix_readings(grammar, command->words, NULL).count == 0) {
        report_error(command->context, words[1].span, "a bound must be at least 1");
        return true;
    }
    return false;
}

bool command_prepare(Command *command)
{
    if (command->words.count == 0) {
        report_error(command->context, (Span){0}, "expected a term after '%s'",
                     command->syntax->keyword.name->text);
        return false;
    }
    if (!command_use_module(command)) {
        return false;
    }
    separate_next_item(command);
    return !report_faulty_prefix(command);
}

Term command_read_term(Command *command)
{
    if (command_prepare(command)) {
        command->written =
            mixfix_written_term(module_grammar(command->module), command->words, NULL);
    }
    return command->written != TERM_NONE
               ? term_normalize(command->context, command->signature, command->written)
               : TERM_NONE;
}

Term command_parse_term(Command *command)
{
    Term term = command_read_term(command);
    return command->interpreter->options.check_only ? TERM_NONE : term;
}

bool command_begin_echo(Command *command)
{
    const int64_t *bounds = command->syntax->bounds;
    Output *output = command->output;
    if (!command->interpreter->settings.show_command) {
        return false;
    }
    if (!command->interpreter->options.interactive ||
        command->interpreter->loader->top->read == NULL) {
        result_separator(command->interpreter);
    }
    output_string(output, command->syntax->name);
    if (bounds[0] != BOUND_NONE || bounds[1] != BOUND_NONE) {
        output_string(output, " [");
        if (bounds[0] != BOUND_NONE) {
            output_format(output, "%" PRId64, bounds[0]);
        }
        if (bounds[1] != BOUND_NONE) {
            output_format(output, ", %" PRId64, bounds[1]);
        }
        output_string(output, "]");
    }
    output_format(output, " in %s : ", command->module->name->text);
    return true;
}

void command_end_echo(Command *command)
{
    output_string(command->output, " .\n");
    output_flush(command->output);
}

void command_echo_written(Command *command, Term written)
{
    result_write_term(command->interpreter, command->signature,
                      term_for_echo(command->context, command->signature, written));
}

void command_echo(Command *command, Term term)
{
    result_json_term(command->interpreter, "term", command->signature, term);
    if (command_begin_echo(command)) {
        command_echo_written(command, command->written);
        command_end_echo(command);
    }
}

void command_resume_evaluation(Command *command)
{
    trace_begin_command(command);
    command->context->rewrites = 0;
    command->checks_before = command->interpreter->checker->checks;
    command->started_real = context_clock();
    command->started_cpu = result_cpu_seconds();
    command->cpu_read_at = 0;
}

void command_begin_evaluation(Command *command)
{
    Interpreter *interpreter = command->interpreter;
    interpreter_drop_continuation(interpreter);
    if (interpreter->settings.clear_memo) {
        engine_clear_memo(command->engine);
    }
    command_resume_evaluation(command);
}

Continuation *command_continue_in(Command *command, Arena *scratch)
{
    Interpreter *interpreter = command->interpreter;
    scratch_keep(scratch);
    interpreter_drop_continuation(interpreter);
    interpreter->continuation = (Continuation){.arena = scratch,
                                               .module = command->module,
                                               .engine = command->engine,
                                               .is_finished = true};
    return &interpreter->continuation;
}

uint64_t command_limit(const Command *command)
{
    int64_t bound = command->syntax->bounds[0];
    return bound == BOUND_NONE ? UINT64_MAX : (uint64_t)bound;
}

static void take_words(Command *command, size_t count)
{
    command->words.items += count;
    command->words.count -= count;
}

/* The other spellings that Maude takes for a word of a phrase. */
static const struct {
    const char *word;
    const char *synonym;
} synonyms[] = {
    {"advisories", "advise"},
    {"advisories", "advisory"},
    {"aliases", "alias"},
    {"attribute", "attr"},
    {"command", "cmd"},
    {"constants", "const"},
    {"constants", "constant"},
    {"eqs", "eq"},
    {"flat", "flattened"},
    {"labels", "label"},
    {"mbs", "mb"},
    {"module", "mod"},
    {"ops", "op"},
    {"parentheses", "paren"},
    {"parentheses", "parens"},
    {"rat", "rational"},
    {"rls", "rl"},
    {"rls", "rule"},
    {"rls", "rules"},
    {"sds", "sd"},
    {"sorts", "sort"},
    {"strats", "strat"},
    {"vars", "var"},
};

static bool spells(const char *text, const char *word, size_t length)
{
    return strncmp(text, word, length) == 0 && text[length] == '\0';
}

static bool means(const Name *written, const char *word, size_t length)
{
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++) {
        if (spells(synonyms[i].word, word, length) && name_is(written, synonyms[i].synonym)) {
            return true;
        }
    }
    return spells(written->text, word, length);
}

bool command_take(Command *command, const char *phrase)
{
    size_t count = 0;
    while (*phrase != '\0') {
        size_t length = strcspn(phrase, " ");
        if (count == command->words.count ||
            !means(command->words.items[count].name, phrase, length)) {
            return false;
        }
        count++;
        phrase += length + (phrase[length] == ' ');
    }
    take_words(command, count);
    return true;
}

bool command_take_number(Command *command, int64_t *number)
{
    if (command->words.count == 0 || !reader_number(command->words.items[0].name, number)) {
        return false;
    }
    take_words(command, 1);
    return true;
}

void command_report_expected(Command *command, const char *what, const char *help)
{
    const Bubble *words = &command->words;
    Span whole = command->syntax->span;
    Diagnostic diagnostic = {.help = help};
    if (words->count > 0) {
        diagnostic.span = words->items[0].span;
        diagnostic.message = arena_format(command->arena, "expected %s, found '%s'", what,
                                          words->items[0].name->text);
    } else {
        diagnostic.span = (Span){whole.source, whole.offset + whole.length - 1, 1};
        diagnostic.message = arena_format(command->arena, "expected %s before the period", what);
    }
    diagnostic_emit(command->context, &diagnostic);
}

bool command_take_switch(Command *command, bool *on)
{
    bool value = command_take(command, "on");
    if (!value && !command_take(command, "off")) {
        command_report_expected(command, "'on' or 'off'", NULL);
        return false;
    }
    if (!command_expect_end(command)) {
        return false;
    }
    *on = value;
    return true;
}

bool command_expect_end(Command *command)
{
    if (command->words.count > 0) {
        command_report_expected(command, "the final period", NULL);
    }
    return command->words.count == 0;
}

const Name *command_take_operator_name(Command *command)
{
    const Bubble *words = &command->words;
    if (words->count == 0) {
        command_report_expected(command, "the name of an operator", NULL);
        return NULL;
    }
    size_t count = 0;
    int depth = 0;
    do {
        const Name *word = words->items[count++].name;
        depth += name_is(word, "(") - name_is(word, ")");
    } while (depth > 0 && count < words->count);
    size_t brackets = count > 2 && depth == 0;
    const Name *name =
        reader_operator_name(command->context, words->items + brackets, count - 2 * brackets);
    take_words(command, count);
    return name;
}
