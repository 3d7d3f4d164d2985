/* The window of tokens, and the choice between reading a word as a keyword or as a name. */
#include "parser/token_stream.h"

#include <string.h>

enum { LONG_LOOK_AHEAD = 1000 };

Lexeme stream_peek(Reader *reader, size_t index)
{
    LexemeVector *lexemes = &reader->lexemes;
    while (index >= lexemes->count) {
        if (lexemes->count > 0 && lexemes->items[lexemes->count - 1].kind == TOKEN_END) {
            return lexemes->items[lexemes->count - 1];
        }
        Lexeme lexeme = lexer_next(reader->lexer, reader->inside_item);
        VECTOR_PUSH(reader->arena, lexemes, lexeme);
    }
    return lexemes->items[index];
}

void stream_forget(Reader *reader)
{
    LexemeVector *lexemes = &reader->lexemes;
    /* After a long look ahead, scanning again costs less than shifting the window each time. */
    if (lexemes->count - reader->next > LONG_LOOK_AHEAD) {
        lexer_restart(reader->lexer, lexemes->items[reader->next].token.span.offset);
        lexemes->count = reader->next = 0;
    } else if (reader->next > 0) {
        lexemes->count -= reader->next;
        memmove(lexemes->items, lexemes->items + reader->next, lexemes->count * sizeof(Lexeme));
        reader->next = 0;
    }
}

bool stream_ends_in_period(Reader *reader, size_t index)
{
    const Name *name = stream_peek(reader, index).token.name;
    return name->length > 0 && name->text[name->length - 1] == '.';
}

void stream_insert_period(Reader *reader, size_t index)
{
    LexemeVector *lexemes = &reader->lexemes;
    Lexeme period = lexemes->items[index - 1];
    period.kind = TOKEN_PERIOD;
    period.starts_line = false;
    period.token.name = name_of(reader->context, ".");
    period.token.span.offset += period.token.span.length;
    period.token.span.length = 0;
    VECTOR_RESERVE(reader->arena, lexemes, lexemes->count + 1);
    memmove(lexemes->items + index + 1, lexemes->items + index,
            (lexemes->count - index) * sizeof(Lexeme));
    lexemes->items[index] = period;
    lexemes->count++;
}

size_t stream_split_period(Reader *reader, size_t index)
{
    if (stream_kind(reader, index) == TOKEN_PERIOD) {
        return index;
    }
    Token *word = &reader->lexemes.items[index].token;
    word->name = name_intern(reader->context, word->name->text, word->name->length - 1);
    word->span.length--;
    stream_insert_period(reader, index + 1);
    reader->lexemes.items[index].ends_line = false;
    reader->lexemes.items[index + 1].token.span.length = 1;
    diagnostic_emit(reader->context,
                    &(Diagnostic){.severity = SEVERITY_WARNING,
                                  .span = reader->lexemes.items[index + 1].token.span,
                                  .message = "missing space before the final period",
                                  .help = "write ' .': a period can be part of a name"});
    return index + 1;
}

bool stream_has_error(const Reader *reader, size_t last)
{
    for (size_t i = reader->next + 1; i <= last; i++) {
        if (reader->lexemes.items[i].follows_error) {
            return true;
        }
    }
    return false;
}

bool stream_begins_declaration(Reader *reader, size_t index)
{
    Lexeme lexeme = stream_peek(reader, index);
    switch (lexeme.kind) {
    case TOKEN_CLOSER:
    case TOKEN_PROTECTING:
    case TOKEN_EXTENDING:
    case TOKEN_INCLUDING:
    case TOKEN_GENERATED_BY:
    case TOKEN_SORT:
    case TOKEN_SUBSORT:
    case TOKEN_OP:
    case TOKEN_OPS:
    case TOKEN_MSG:
    case TOKEN_MSGS:
    case TOKEN_VAR:
    case TOKEN_STATEMENT:
        return true;
    case TOKEN_ATTR:
        return reader->in_view;
    case TOKEN_CLASS:
    case TOKEN_SUBCLASS:
        return reader->in_view || reader->module_type == MODULE_OBJECT || lexeme.starts_line;
    case TOKEN_STRAT:
    case TOKEN_STRATEGY_DECLARATION:
        return reader->in_view || reader->module_type == MODULE_STRATEGY || lexeme.starts_line;
    default:
        return false;
    }
}

bool stream_begins_header(Reader *reader, size_t index)
{
    int kind = stream_kind(reader, index);
    if ((kind != TOKEN_MODULE && kind != TOKEN_VIEW) ||
        stream_peek(reader, index + 1).token.name->text[0] == '\'') {
        return false;
    }
    int third = stream_kind(reader, index + 2);
    return third == TOKEN_OPEN_BRACE || third == (kind == TOKEN_VIEW ? TOKEN_FROM : TOKEN_IS);
}

bool stream_begins_item(Reader *reader, size_t index)
{
    Lexeme lexeme = stream_peek(reader, index);
    return lexeme.starts_line && (lexeme.kind == TOKEN_MODULE || lexeme.kind == TOKEN_VIEW ||
                                  command_full_name(lexeme.token.name) != NULL);
}

void stream_reset_parser(Reader *reader)
{
    surface_pstate_delete(reader->parser);
    reader->parser = surface_pstate_new();
    if (reader->parser == NULL) {
        context_fail(reader->context, FAILURE_MEMORY, "out of memory");
    }
}

int stream_push(Reader *reader, Phrase *phrase, int kind, size_t count)
{
    Range range = {reader->next, reader->next + count};
    phrase->lexemes = &reader->lexemes;
    int status = surface_push_parse(reader->parser, kind, NULL, &range, phrase);
    if (status == YYPUSH_MORE || status == 0) {
        reader->next = range.end;
    }
    return status;
}

/* Inside a name or a term, a period is the final one only if a declaration follows. */
static int classify_period(Reader *reader, const bool *expected)
{
    if (!expected[TOKEN_SYMBOL]) {
        return TOKEN_PERIOD;
    }
    size_t following = reader->next + 1;
    bool could_end = expected[TOKEN_PERIOD] || (stream_peek(reader, reader->next).ends_line &&
                                                !(reader->in_view && expected[TOKEN_CLOSE]));
    return could_end && (stream_kind(reader, following) == TOKEN_END ||
                         stream_begins_declaration(reader, following))
               ? TOKEN_PERIOD
               : TOKEN_SYMBOL;
}

static int classify(Reader *reader)
{
    Lexeme lexeme = stream_peek(reader, reader->next);
    if (lexeme.kind == TOKEN_WORD) {
        if (reader->lexer != NULL && stream_ends_in_period(reader, reader->next) &&
            stream_begins_declaration(reader, reader->next + 1)) {
            stream_split_period(reader, reader->next);
        }
        return TOKEN_WORD;
    }
    bool expected[TOKEN_KIND_LIMIT];
    surface_expected(reader->parser, expected);
    if (lexeme.kind == TOKEN_PERIOD) {
        return classify_period(reader, expected);
    }
    if (expected[lexeme.kind]) {
        return lexeme.kind;
    }
    switch (lexeme.kind) {
    case TOKEN_END:
    case TOKEN_OPEN:
    case TOKEN_CLOSE:
        return lexeme.kind;
    case TOKEN_CLOSER:
        return lexeme.ends_line && !expected[TOKEN_CLOSE] ? TOKEN_CLOSER : TOKEN_SYMBOL;
    case TOKEN_OPEN_BRACKET:
    case TOKEN_CLOSE_BRACKET:
    case TOKEN_OPEN_BRACE:
    case TOKEN_CLOSE_BRACE:
    case TOKEN_COMMA:
    case TOKEN_COLON:
    case TOKEN_COLONS:
    case TOKEN_ARROW:
    case TOKEN_PARTIAL_ARROW:
    case TOKEN_LESS:
        return TOKEN_SYMBOL;
    default:
        return TOKEN_WORD;
    }
}

int stream_feed(Reader *reader, Phrase *phrase, size_t end)
{
    int status = YYPUSH_MORE;
    while (status == YYPUSH_MORE && reader->next < end) {
        int kind = classify(reader);
        status = stream_push(reader, phrase, kind, kind == TOKEN_END ? 0 : 1);
    }
    return status;
}

bool stream_parse(Reader *reader, Phrase *phrase, int start)
{
    stream_push(reader, phrase, start, 0);
    return stream_feed(reader, phrase, NO_TOKEN) == 0;
}
