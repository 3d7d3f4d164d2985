/* The grammar's actions for names, module expressions and simple declarations. */
#include "parser/phrase.h"

#include "core/text.h"
#include "parser/lexer.h"
#include "parser/literal_text.h"

#include <string.h>

_Static_assert((int)TOKEN_KIND_LIMIT < (int)PHRASE_TOKEN_KINDS, "too many kinds of token");

Token phrase_token(const Phrase *phrase, size_t index)
{
    return phrase->lexemes->items[index].token;
}

Span phrase_span(const Phrase *phrase, Range range)
{
    Span first = phrase_token(phrase, range.start).span;
    return range.end > range.start ? span_join(first, phrase_token(phrase, range.end - 1).span)
                                   : first;
}

Bubble phrase_bubble(Phrase *phrase, Range range)
{
    size_t count = range.end - range.start;
    Bubble bubble = {ARENA_ARRAY(phrase->arena, Token, count), count, count};
    for (size_t i = 0; i < count; i++) {
        bubble.items[i] = phrase_token(phrase, range.start + i);
    }
    return bubble;
}

TokenVector phrase_single(Phrase *phrase, Token token)
{
    return (TokenVector){arena_copy(phrase->arena, &token, sizeof token), 1, 1};
}

TokenVector phrase_first_sorts(Phrase *phrase, TypeVector types)
{
    TokenVector sorts = {ARENA_ARRAY(phrase->arena, Token, types.count), types.count, types.count};
    for (size_t i = 0; i < types.count; i++) {
        sorts.items[i] = types.items[i].sorts.items[0];
    }
    return sorts;
}

NameVector phrase_names(Phrase *phrase, Range range)
{
    NameVector names = {0};
    for (size_t i = range.start; i < range.end; i++) {
        VECTOR_PUSH(phrase->arena, &names, phrase_token(phrase, i).name);
    }
    return names;
}

const Name *phrase_between(Phrase *phrase, Range open, Range close)
{
    Span first = phrase_span(phrase, open);
    size_t start = first.offset + first.length;
    return name_intern(phrase->arena->context, first.source->text + start,
                       phrase_span(phrase, close).offset - start);
}

TokenVector phrase_variable_names(Phrase *phrase, Range range)
{
    TokenVector names = {0};
    bool has_warned = false;
    for (size_t i = range.start; i < range.end; i++) {
        const Lexeme *lexeme = &phrase->lexemes->items[i];
        if (lexeme->kind != TOKEN_COMMA && lexeme->kind != TOKEN_PERIOD) {
            VECTOR_PUSH(phrase->arena, &names, lexeme->token);
        } else if (!has_warned) {
            has_warned = true;
            report_warning(phrase->arena->context, lexeme->token.span, "%s",
                           lexeme->kind == TOKEN_COMMA
                               ? "variables are separated by spaces, not commas"
                               : "no ':' precedes this period, so the list of variables goes on");
        }
    }
    return names;
}

static const Name *close_text(Text *text)
{
    const Name *name = name_intern(text->arena->context, text_string(text), text->length);
    scratch_close(text->arena);
    return name;
}

Token phrase_sort(Phrase *phrase, Range range)
{
    Token first = phrase_token(phrase, range.start);
    if (range.end == range.start + 1 && strchr(first.name->text, '`') == NULL) {
        return first;
    }
    Text text = {.arena = scratch_open(phrase->arena->context)};
    for (size_t i = range.start; i < range.end; i++) {
        for (const char *next = phrase_token(phrase, i).name->text; *next != '\0'; next++) {
            if (next[0] != '`' || !character_is_special(next[1])) {
                text_append_char(&text, *next);
            }
        }
    }
    return (Token){close_text(&text), phrase_span(phrase, range)};
}

const Name *reader_operator_name(Context *context, const Token *tokens, size_t count)
{
    if (count == 1 && !character_is_special(tokens[0].name->text[0])) {
        return tokens[0].name;
    }
    Text text = {.arena = scratch_open(context)};
    bool after_word = false;
    for (size_t i = 0; i < count; i++) {
        const Name *name = tokens[i].name;
        char first = name->text[0];
        char last = name->text[name->length > 0 ? name->length - 1 : 0];
        if (character_is_special(first) || (after_word && first != '_' && first != '`')) {
            text_append_char(&text, '`');
        }
        text_append_bytes(&text, name->text, name->length);
        after_word = last != '_' && !character_is_special(last);
    }
    return close_text(&text);
}

static bool is_parenthesised(const Phrase *phrase, Range range)
{
    size_t depth = 0;
    size_t next = range.start;
    do {
        int kind = phrase->lexemes->items[next++].kind;
        depth += kind == TOKEN_OPEN;
        depth -= kind == TOKEN_CLOSE;
    } while (depth > 0 && next < range.end);
    return next == range.end && range.end - range.start > 2;
}

Token phrase_operator_name(Phrase *phrase, Range range)
{
    if (is_parenthesised(phrase, range)) {
        range = (Range){range.start + 1, range.end - 1};
    }
    Bubble bubble = phrase_bubble(phrase, range);
    return (Token){reader_operator_name(phrase->arena->context, bubble.items, bubble.count),
                   phrase_span(phrase, range)};
}

static ModuleExpression *new_expression(Phrase *phrase, ModuleExpression value, Range range)
{
    value.span = phrase_span(phrase, range);
    return arena_copy(phrase->arena, &value, sizeof value);
}

ModuleExpression *phrase_named(Phrase *phrase, Range name)
{
    const Name *text = phrase_token(phrase, name.start).name;
    return new_expression(phrase, (ModuleExpression){.type = EXPRESSION_NAME, .name = text}, name);
}

ModuleExpression *phrase_sum(Phrase *phrase, ModuleExpression *left, const ModuleExpression *right,
                             Range range)
{
    ModuleExpression *sum = left;
    if (left->type != EXPRESSION_SUM) {
        sum = new_expression(phrase, (ModuleExpression){.type = EXPRESSION_SUM}, range);
        VECTOR_PUSH(phrase->arena, &sum->operands, left);
    }
    if (right->type == EXPRESSION_SUM) {
        for (size_t i = 0; i < right->operands.count; i++) {
            VECTOR_PUSH(phrase->arena, &sum->operands, right->operands.items[i]);
        }
    } else {
        VECTOR_PUSH(phrase->arena, &sum->operands, right);
    }
    sum->span = phrase_span(phrase, range);
    return sum;
}

ModuleExpression *phrase_instance(Phrase *phrase, const ModuleExpression *base,
                                  ExpressionVector arguments, Range range)
{
    ModuleExpression value = {
        .type = EXPRESSION_INSTANTIATION, .base = base, .operands = arguments};
    return new_expression(phrase, value, range);
}

ModuleExpression *phrase_renamed(Phrase *phrase, const ModuleExpression *base,
                                 MappingVector mappings, Range range)
{
    ModuleExpression value = {.type = EXPRESSION_RENAMING, .base = base, .mappings = mappings};
    return new_expression(phrase, value, range);
}

ModuleExpression *phrase_tuple(Phrase *phrase, Range range)
{
    Context *context = phrase->arena->context;
    Token name = phrase_token(phrase, range.start);
    Token number = phrase_token(phrase, range.start + 2);
    int64_t size = 0;
    if (!name_is(name.name, "TUPLE")) {
        diagnostic_emit(
            context,
            &(Diagnostic){
                .span = phrase_span(phrase, range),
                .message = "square brackets after a module are not supported, except in TUPLE[n]",
                .help = "a module's arguments go in braces, as in 'LIST{Nat}'"});
        return NULL;
    }
    if (!reader_number(number.name, &size) || size < 1 || size > SIGNATURE_LIMIT) {
        report_error(context, number.span, "the size of a tuple is a number from 1 to %d",
                     SIGNATURE_LIMIT);
        return NULL;
    }
    ModuleExpression value = {.type = EXPRESSION_TUPLE, .name = name.name, .size = (size_t)size};
    return new_expression(phrase, value, range);
}

MappingSyntax *phrase_operator_source(Phrase *phrase, Range name)
{
    bool is_message = phrase->lexemes->items[name.start - 1].kind == TOKEN_MSG;
    MappingSyntax *mapping = ARENA_NEW(phrase->arena, MappingSyntax);
    mapping->type = is_message ? MAPPING_MESSAGE : MAPPING_OPERATOR;
    mapping->from = phrase_operator_name(phrase, name);
    return mapping;
}

void phrase_add_mapping(Phrase *phrase, MappingSyntax *mapping, Range range)
{
    mapping->span = phrase_span(phrase, range);
    VECTOR_PUSH(phrase->arena, &phrase->view->mappings, *mapping);
}

void phrase_add_sorts(Phrase *phrase, TokenVector sorts, Range range)
{
    if (sorts.count == 0) {
        report_warning(phrase->arena->context, phrase_span(phrase, range),
                       "this declaration names no sort");
    }
    for (size_t i = range.start + 1; i < range.end; i++) {
        const Lexeme *lexeme = &phrase->lexemes->items[i];
        if (lexeme->kind == TOKEN_SORT && lexeme->starts_line) {
            diagnostic_emit(phrase->arena->context,
                            &(Diagnostic){.severity = SEVERITY_WARNING,
                                          .span = lexeme->token.span,
                                          .message = "this keyword is declared as a sort's name",
                                          .help = "end the previous line with ' .'"});
        }
    }
    for (size_t i = 0; i < sorts.count; i++) {
        VECTOR_PUSH(phrase->arena, &phrase->module->sorts, sorts.items[i]);
    }
}

void phrase_add_statement(Phrase *phrase, Range range)
{
    Token keyword = phrase_token(phrase, range.start);
    char last = keyword.name->text[keyword.name->length - 1];
    StatementSyntax statement = {
        .type = last == 'b' ? STATEMENT_MEMBERSHIP
                            : (last == 'q' ? STATEMENT_EQUATION : STATEMENT_RULE),
        .is_conditional = keyword.name->text[0] == 'c',
        .keyword = keyword,
        .bubble = phrase_bubble(phrase, (Range){range.start + 1, range.end - 1}),
        .span = phrase_span(phrase, range),
    };
    VECTOR_PUSH(phrase->arena, &phrase->module->statements, statement);
}

bool reader_number(const Name *name, int64_t *value)
{
    if (name->length == 0 || strspn(name->text, "0123456789") != name->length) {
        return false;
    }
    *value = 0;
    for (size_t i = 0; i < name->length; i++) {
        int digit = name->text[i] - '0';
        *value = *value > (INT64_MAX - digit) / 10 ? INT64_MAX : *value * 10 + digit;
    }
    return true;
}

void phrase_set_bound(Phrase *phrase, size_t index, Token number)
{
    reader_number(number.name, &phrase->command->bounds[index]);
}
