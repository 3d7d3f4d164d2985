/* The top level of a file: which kind of item comes next. */
#include "parser/reader.h"

#include "parser/token_stream.h"

#include <string.h>

static void free_parser(void *data)
{
    surface_pstate_delete(((Reader *)data)->parser);
}

static Reader *new_bare_reader(Arena *arena)
{
    Reader *reader = ARENA_NEW(arena, Reader);
    reader->arena = arena;
    reader->context = arena->context;
    arena_on_free(arena, free_parser, reader);
    stream_reset_parser(reader);
    return reader;
}

Reader *reader_new(Arena *arena, const Source *source, const ReaderOptions *options)
{
    Reader *reader = new_bare_reader(arena);
    reader->source = source;
    reader->lexer = lexer_new(arena, source, options, 0);
    reader->interactive = options != NULL && options->interactive;
    return reader;
}

void reader_restart(Reader *reader, size_t offset)
{
    reader->lexemes.count = reader->next = 0;
    lexer_restart(reader->lexer, offset);
    stream_reset_parser(reader);
}

size_t reader_offset(const Reader *reader)
{
    return lexer_offset(reader->lexer);
}

/* Whether a command that computes an answer begins here, and ends with this line. */
static bool begins_whole_query(Reader *reader, size_t index)
{
    static const char *const queries[] = {"reduce", "rewrite", "frewrite", "erewrite",
                                          "search", "match",   "xmatch",   "parse"};
    const char *name = command_full_name(stream_peek(reader, index).token.name);
    for (size_t i = 0; name != NULL && i < sizeof queries / sizeof *queries; i++) {
        if (strcmp(name, queries[i]) == 0) {
            while (!stream_peek(reader, index).ends_line &&
                   stream_kind(reader, index) != TOKEN_END) {
                index++;
            }
            return stream_kind(reader, index) == TOKEN_PERIOD;
        }
    }
    return false;
}

/* Skips what is neither a module nor a command, up to something that looks like one. A run of
 * stray declarations goes as a whole, and someone at a prompt loses only the line. As in Maude, a
 * query after stray words is run. */
static void skip_unknown(Reader *reader)
{
    bool is_declaration = stream_begins_declaration(reader, reader->next);
    for (;;) {
        Lexeme skipped = stream_peek(reader, reader->next++);
        if (skipped.ends_line &&
            (reader->interactive || (skipped.kind == TOKEN_PERIOD && !is_declaration))) {
            return;
        }
        Lexeme lexeme = stream_peek(reader, reader->next);
        if (lexeme.kind == TOKEN_END || stream_begins_item(reader, reader->next) ||
            (lexeme.kind == TOKEN_OPEN && lexeme.starts_line &&
             stream_kind(reader, reader->next + 1) == TOKEN_MODULE)) {
            return;
        }
        if (!is_declaration && !reader->interactive && begins_whole_query(reader, reader->next)) {
            return;
        }
        bool ended = skipped.kind == TOKEN_PERIOD || skipped.kind == TOKEN_CLOSER;
        if (ended && (stream_begins_header(reader, reader->next) ||
                      command_full_name(lexeme.token.name) != NULL)) {
            return;
        }
    }
}

/* `fmd NAME is` is read as the module that it was meant to be, so that nothing else fails. */
static bool repair_header(Reader *reader)
{
    Lexeme first = stream_peek(reader, reader->next);
    const char *keyword = nearest_header_keyword(first.token.name);
    if (keyword == NULL || first.ends_line || stream_peek(reader, reader->next + 1).ends_line) {
        return false;
    }
    Lexeme *lexeme = &reader->lexemes.items[reader->next];
    lexeme->kind = keyword[0] == 'v' ? TOKEN_VIEW : TOKEN_MODULE;
    bool is_header = stream_begins_header(reader, reader->next);
    if (is_header) {
        report_unknown_command(reader);
        first.kind = reader->lexemes.items[reader->next].kind;
        first.token.name = name_of(reader->context, keyword);
    }
    reader->lexemes.items[reader->next] = first;
    return is_header;
}

/* OBJ's `obj NAME is` begins a functional module. */
static void translate_obj(Reader *reader)
{
    if (name_is(stream_peek(reader, reader->next).token.name, "obj")) {
        Lexeme *lexeme = &reader->lexemes.items[reader->next];
        lexeme->kind = TOKEN_MODULE;
        lexeme->token.name = name_of(reader->context, "fmod");
    }
}

static bool read_bare_item(Reader *reader, Arena *arena, Item *item)
{
    translate_obj(reader);
    Lexeme first = stream_peek(reader, reader->next);
    if (stream_begins_command(reader, reader->next)) {
        read_command(reader, arena, item);
    } else if (first.kind == TOKEN_MODULE || first.kind == TOKEN_VIEW || repair_header(reader)) {
        read_module(reader, arena, item);
    } else {
        return false;
    }
    return true;
}

static void skip_parenthesised(Reader *reader)
{
    for (size_t depth = 1; depth > 0 && stream_kind(reader, reader->next) != TOKEN_END;) {
        int kind = stream_kind(reader, reader->next++);
        depth += kind == TOKEN_OPEN;
        depth -= kind == TOKEN_CLOSE;
    }
}

/* Full Maude's form: a module or a command in parentheses. */
static void read_parenthesised(Reader *reader, Arena *arena, Item *item)
{
    Span open = stream_peek(reader, reader->next++).token.span;
    reader->parenthesised = true;
    if (!read_bare_item(reader, arena, item)) {
        diagnostic_emit(
            reader->context,
            &(Diagnostic){.span = span_join(open, stream_peek(reader, reader->next).token.span),
                          .message = "input to loop mode is not supported",
                          .note = "in parentheses, only plain modules, views and commands are read",
                          .help = "to evaluate a term, write 'reduce TERM .'"});
        skip_parenthesised(reader);
    } else if (stream_kind(reader, reader->next) == TOKEN_CLOSE) {
        reader->next++;
    } else if (item->type != ITEM_INVALID) {
        report_error(reader->context, open, "this parenthesis is never closed");
    }
}

bool reader_next(Reader *reader, Arena *arena, Item *item)
{
    stream_forget(reader);
    reader->inside_item = reader->parenthesised = reader->in_view = false;
    reader->module_type = MODULE_SYSTEM;
    Lexeme first = stream_peek(reader, 0);
    if (first.kind == TOKEN_END) {
        return false;
    }
    reader->inside_item = true;
    *item = (Item){.type = ITEM_INVALID, .span = first.token.span};
    if (first.kind == TOKEN_OPEN) {
        read_parenthesised(reader, arena, item);
    } else if (first.kind == TOKEN_PERIOD) {
        report_warning(reader->context, first.token.span, "skipped a period that ends nothing");
        reader->next++;
    } else if (name_is(first.token.name, "Maude>") || name_is(first.token.name, "Maudlin>")) {
        report_warning(reader->context, first.token.span, "skipped a prompt");
        reader->next++;
    } else if (!read_bare_item(reader, arena, item)) {
        report_unknown_command(reader);
        skip_unknown(reader);
    }
    return true;
}

static Bubble tokenize(Arena *arena, const Source *source, unsigned flags)
{
    Bubble bubble = {0};
    Arena *scratch = scratch_open(arena->context);
    Lexer *lexer = lexer_new(scratch, source, NULL, flags);
    for (Lexeme lexeme = lexer_next(lexer, false); lexeme.kind != TOKEN_END;
         lexeme = lexer_next(lexer, false)) {
        VECTOR_PUSH(arena, &bubble, lexeme.token);
    }
    scratch_close(scratch);
    return bubble;
}

Bubble reader_tokenize(Arena *arena, const Source *source)
{
    return tokenize(arena, source, LEXER_QUIET);
}

Bubble reader_tokenize_string(Arena *arena, const char *text, size_t length)
{
    Source source = {"", text, length, 1};
    Bubble bubble = tokenize(arena, &source, LEXER_QUIET | LEXER_NO_COMMENTS);
    for (size_t i = 0; i < bubble.count; i++) {
        bubble.items[i].span = (Span){0};
    }
    return bubble;
}

/* A bubble has forgotten which keywords its tokens could be, so each is scanned again. */
static void load_bubble(Reader *reader, const Bubble *bubble)
{
    Source source = {"", "", 0, 1};
    Lexer *lexer = lexer_new(reader->arena, &source, NULL, LEXER_QUIET | LEXER_NO_COMMENTS);
    Lexeme end = lexer_next(lexer, false);
    end.token.span = (Span){0};
    for (size_t i = 0; i < bubble->count; i++) {
        Token token = bubble->items[i];
        source.text = token.name->text;
        source.length = token.name->length;
        lexer_restart(lexer, 0);
        Lexeme lexeme = {.token = token, .kind = lexer_next(lexer, false).kind};
        VECTOR_PUSH(reader->arena, &reader->lexemes, lexeme);
        end.token.span = token.span;
    }
    VECTOR_PUSH(reader->arena, &reader->lexemes, end);
}

const ModuleExpression *reader_module_expression(Arena *arena, const Bubble *bubble)
{
    Arena *scratch = scratch_open(arena->context);
    Reader *reader = new_bare_reader(scratch);
    load_bubble(reader, bubble);
    Phrase phrase = {.arena = arena};
    bool parsed = stream_parse(reader, &phrase, TOKEN_START_EXPRESSION);
    if (!parsed) {
        report_syntax_error(reader, &phrase, 0);
    }
    scratch_close(scratch);
    return parsed ? phrase.expression : NULL;
}
