/* Modules and views: a header, declarations and a closing word.
 *
 * Each declaration is parsed alone, so a mistake costs that declaration at most. Where the
 * intention is clear (a missing period, a bad attribute) even that is kept, because dropping a
 * declaration would make every use of it a further mistake. */
#include "core/text.h"
#include "parser/token_stream.h"

#include <string.h>

/* One of `module` and `view` is set. */
typedef struct Body {
    Reader *reader;
    Arena *arena;
    ModuleSyntax *module;
    ViewSyntax *view;
    Token keyword;
    Token name;
} Body;

static Phrase new_phrase(const Body *body)
{
    return (Phrase){.arena = body->arena,
                    .lexemes = &body->reader->lexemes,
                    .module = body->module,
                    .view = body->view};
}

/* Records that the tokens before `next` were left out. */
static void drop_declaration(const Body *body)
{
    if (body->view != NULL) {
        body->view->has_errors = true;
        return;
    }
    body->module->has_errors = true;
    for (size_t i = 0; i < body->reader->next; i++) {
        Token token = body->reader->lexemes.items[i].token;
        VECTOR_PUSH(body->arena, &body->module->dropped, token);
        size_t before_colon = strcspn(token.name->text, ":");
        if (before_colon > 0 && before_colon < token.name->length) {
            token.name = name_intern(body->reader->context, token.name->text, before_colon);
            VECTOR_PUSH(body->arena, &body->module->dropped, token);
        }
    }
}

static bool resumes_at(Reader *reader, size_t index, bool in_brackets)
{
    Lexeme lexeme = stream_peek(reader, index);
    bool after_period = stream_ends_in_period(reader, index - 1);
    if (stream_begins_declaration(reader, index)) {
        return after_period || lexeme.kind == TOKEN_CLOSER || (lexeme.starts_line && !in_brackets);
    }
    return (after_period && stream_begins_item(reader, index)) ||
           (stream_kind(reader, index - 1) == TOKEN_PERIOD && lexeme.starts_line && !in_brackets);
}

/* Skips to what looks like the start of the next declaration. */
static void skip_declaration(Reader *reader)
{
    int depth = 0;
    for (size_t i = 0;; i++) {
        Lexeme lexeme = stream_peek(reader, i);
        if (lexeme.kind == TOKEN_END ||
            (i > 0 && i >= reader->next && resumes_at(reader, i, depth > 0))) {
            reader->next = i;
            return;
        }
        depth += lexeme.kind == TOKEN_OPEN || lexeme.kind == TOKEN_OPEN_BRACKET;
        depth -= lexeme.kind == TOKEN_CLOSE || lexeme.kind == TOKEN_CLOSE_BRACKET;
    }
}

/* After a syntax error at `next`: the token before which a period seems to be missing. */
static size_t find_missing_period(Reader *reader, const Phrase *phrase)
{
    size_t error = reader->next;
    if (phrase->expected[TOKEN_PERIOD] &&
        (stream_kind(reader, error) == TOKEN_END || stream_begins_declaration(reader, error) ||
         stream_begins_item(reader, error))) {
        return error;
    }
    /* A list of sorts takes the next keyword for one more name, and fails later. */
    int first = stream_kind(reader, 0);
    if (first == TOKEN_SORT || first == TOKEN_SUBSORT || first == TOKEN_SUBCLASS) {
        for (size_t i = 2; i < error && !reader->in_view; i++) {
            if (stream_begins_declaration(reader, i) && stream_kind(reader, i - 1) != TOKEN_LESS) {
                return i;
            }
        }
    }
    return NO_TOKEN;
}

/* A list of variables runs through periods. If it fails later, the first one was the end. */
static void rewind_variables(Reader *reader, Phrase *phrase)
{
    for (size_t i = 1; i <= reader->next && stream_kind(reader, i) != TOKEN_COLON; i++) {
        if (stream_kind(reader, i) == TOKEN_PERIOD) {
            reader->next = i;
            memset(phrase->expected, 0, sizeof phrase->expected);
            phrase->expected[TOKEN_COLON] = true;
        }
    }
}

static void read_declaration(const Body *body)
{
    Reader *reader = body->reader;
    int start = body->view != NULL ? TOKEN_START_MAPPING : TOKEN_START_DECLARATION;
    Phrase phrase = new_phrase(body);
    if (stream_parse(reader, &phrase, start)) {
        return;
    }
    if (stream_kind(reader, 0) == TOKEN_VAR) {
        rewind_variables(reader, &phrase);
    }
    size_t missing = phrase.has_syntax_error ? find_missing_period(reader, &phrase) : NO_TOKEN;
    if (missing == NO_TOKEN) {
        report_syntax_error(reader, &phrase, 0);
    } else {
        report_missing_period(reader, missing, "declaration");
        stream_insert_period(reader, missing);
        reader->next = 0;
        phrase = new_phrase(body);
        if (stream_parse(reader, &phrase, start)) {
            return;
        }
    }
    skip_declaration(reader);
    if (phrase.declaration.names.count > 0) {
        phrase_add_operator(&phrase, (Range){0, reader->next});
    } else {
        drop_declaration(body);
    }
}

static void read_statement(const Body *body)
{
    Reader *reader = body->reader;
    bool is_sound = true;
    size_t end = find_statement_end(reader, &is_sound);
    if (is_sound && end == 1) {
        Token keyword = stream_peek(reader, 0).token;
        report_error(reader->context, keyword.span, "nothing follows '%s'", keyword.name->text);
    }
    if (!is_sound || end == 1 || stream_has_error(reader, end)) {
        reader->next = end + 1;
        return;
    }
    Phrase phrase = new_phrase(body);
    stream_push(reader, &phrase, TOKEN_START_DECLARATION, 0);
    stream_push(reader, &phrase, stream_kind(reader, 0), 1);
    stream_push(reader, &phrase, TOKEN_BODY, end - 1);
    stream_push(reader, &phrase, TOKEN_PERIOD, 1);
}

static const char *closer_of(Arena *arena, const char *keyword)
{
    size_t length = strlen(keyword);
    if (keyword[0] == 'v') {
        return "endv";
    }
    return arena_format(arena, "end%.*s", (int)(keyword[length - 1] == 'd' ? length - 2 : length),
                        keyword);
}

/* `prefix` is that of the kind of module in which the declaration would be allowed. */
static void report_misplaced(const Body *body, const char *what, const char *prefix)
{
    const char *keyword =
        arena_format(body->arena, "%s%s", prefix, body->module->is_theory ? "th" : "mod");
    diagnostic_emit(body->reader->context,
                    &(Diagnostic){.span = stream_peek(body->reader, 0).token.span,
                                  .message = arena_format(body->arena, "%s is not allowed in '%s'",
                                                          what, body->keyword.name->text),
                                  .help = arena_format(body->arena, "write '%s %s is ... %s'",
                                                       keyword, body->name.name->text,
                                                       closer_of(body->arena, keyword))});
}

static void read_module_member(const Body *body)
{
    Lexeme first = stream_peek(body->reader, 0);
    ModuleType type = body->module->type;
    if (first.kind == TOKEN_STATEMENT) {
        if (type == MODULE_FUNCTIONAL && strstr(first.token.name->text, "rl") != NULL) {
            report_misplaced(body, "a rule", "");
        }
        read_statement(body);
    } else if (first.kind == TOKEN_STRAT || first.kind == TOKEN_STRATEGY_DECLARATION) {
        if (type != MODULE_STRATEGY) {
            report_misplaced(body, "a strategy", "s");
        }
        read_statement(body);
    } else if ((first.kind == TOKEN_CLASS || first.kind == TOKEN_SUBCLASS) &&
               type != MODULE_OBJECT) {
        report_misplaced(body, "a class", "o");
        skip_declaration(body->reader);
        drop_declaration(body);
    } else {
        read_declaration(body);
    }
}

static void report_not_closed(const Body *body)
{
    if (lexer_ended_in_comment(body->reader->lexer)) {
        return;
    }
    const char *what = body->view != NULL ? "view" : body->module->is_theory ? "theory" : "module";
    diagnostic_emit(
        body->reader->context,
        &(Diagnostic){.span = span_join(body->keyword.span, body->name.span),
                      .message = arena_format(body->arena, "%s %s is never closed", what,
                                              body->name.name->text),
                      .help = arena_format(body->arena, "add '%s' after its last declaration",
                                           body->reader->closer)});
}

static bool is_misspelt_closer(Lexeme lexeme)
{
    return lexeme.ends_line && strncmp(lexeme.token.name->text, "end", 3) == 0;
}

static void read_closer(const Body *body)
{
    Lexeme closer = stream_peek(body->reader, body->reader->next++);
    const char *wanted = body->reader->closer;
    bool is_from_obj = name_is(closer.token.name, "endo") || name_is(closer.token.name, "jbo");
    if (strcmp(is_from_obj ? "endfm" : closer.token.name->text, wanted) != 0) {
        diagnostic_emit(
            body->reader->context,
            &(Diagnostic){.severity =
                              closer.kind == TOKEN_CLOSER ? SEVERITY_WARNING : SEVERITY_ERROR,
                          .span = closer.token.span,
                          .message = arena_format(body->arena, "'%s' is closed by '%s', not '%s'",
                                                  body->keyword.name->text, wanted,
                                                  closer.token.name->text)});
    }
}

/* Returns the position of the last token. */
static Span read_body(const Body *body)
{
    Reader *reader = body->reader;
    for (;;) {
        Span last = reader->lexemes.items[reader->next - 1].token.span;
        stream_forget(reader);
        Lexeme first = stream_peek(reader, 0);
        if (first.kind == TOKEN_CLOSER || is_misspelt_closer(first)) {
            read_closer(body);
            return first.token.span;
        }
        if (first.kind == TOKEN_PERIOD) {
            report_warning(reader->context, first.token.span, "skipped a period that ends nothing");
            reader->next++;
        } else if (first.kind == TOKEN_END || stream_begins_header(reader, 0) ||
                   (command_full_name(first.token.name) != NULL && first.starts_line &&
                    !name_is(first.token.name, "in"))) {
            report_not_closed(body);
            return last;
        } else if (!stream_begins_declaration(reader, 0) && first.kind != TOKEN_CLASS &&
                   first.kind != TOKEN_SUBCLASS) {
            report_unknown_declaration(reader);
            skip_declaration(reader);
            drop_declaration(body);
        } else if (body->view != NULL) {
            read_declaration(body);
        } else {
            read_module_member(body);
        }
    }
}

/* Returns whether the header says enough to use what follows it. */
static bool read_header(Body *body, Phrase *phrase)
{
    Reader *reader = body->reader;
    size_t start = reader->next;
    bool parsed = stream_parse(reader, phrase, TOKEN_START_HEADER);
    body->name = phrase->name;
    if (parsed) {
        return true;
    }
    report_syntax_error(reader, phrase, start);
    if (body->name.name == NULL) {
        body->name = body->keyword;
    }
    bool lacks_only_is = body->module != NULL && phrase->expected[TOKEN_IS] &&
                         stream_begins_declaration(reader, reader->next);
    while (stream_kind(reader, reader->next) != TOKEN_END &&
           !stream_begins_declaration(reader, reader->next)) {
        if (stream_kind(reader, reader->next++) == TOKEN_IS) {
            break;
        }
    }
    return lacks_only_is;
}

static ModuleType type_of(const char *keyword)
{
    switch (keyword[0]) {
    case 'f':
        return MODULE_FUNCTIONAL;
    case 'o':
        return MODULE_OBJECT;
    case 's':
        return MODULE_STRATEGY;
    default:
        return MODULE_SYSTEM;
    }
}

void read_module(Reader *reader, Arena *arena, Item *item)
{
    Lexeme first = stream_peek(reader, reader->next);
    Body body = {.reader = reader, .arena = arena, .keyword = first.token};
    reader->in_view = first.kind == TOKEN_VIEW;
    if (reader->in_view) {
        body.view = ARENA_NEW(arena, ViewSyntax);
    } else {
        body.module = ARENA_NEW(arena, ModuleSyntax);
        body.module->type = reader->module_type = type_of(first.token.name->text);
        body.module->is_theory = strstr(first.token.name->text, "th") != NULL;
        body.module->is_parenthesised = reader->parenthesised;
    }
    reader->closer = closer_of(arena, first.token.name->text);
    Phrase header = new_phrase(&body);
    bool is_usable = read_header(&body, &header);
    item->span = span_join(first.token.span, read_body(&body));
    if (!is_usable) {
        return;
    }
    if (body.view != NULL) {
        body.view->name = header.name;
        body.view->parameters = header.parameters;
        body.view->span = item->span;
        *item = (Item){.type = ITEM_VIEW, .span = item->span, .view = body.view};
    } else {
        body.module->name = header.name;
        body.module->parameters = header.parameters;
        body.module->span = item->span;
        *item = (Item){.type = ITEM_MODULE, .span = item->span, .module = body.module};
    }
}
