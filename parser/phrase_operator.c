/* The grammar's actions for operator declarations and their attributes. */
#include "core/text.h"
#include "parser/lexer.h"
#include "parser/phrase.h"

#include <limits.h>
#include <string.h>

enum { MAXIMUM_PRECEDENCE = 127 };

/* In `ops`, each token is a name, and so is each run of tokens in parentheses. */
static void split_names(Phrase *phrase, Range range)
{
    size_t depth = 0;
    size_t start = range.start;
    for (size_t i = range.start; i < range.end; i++) {
        int kind = phrase->lexemes->items[i].kind;
        depth += kind == TOKEN_OPEN;
        depth -= kind == TOKEN_CLOSE;
        if (depth == 0) {
            VECTOR_PUSH(phrase->arena, &phrase->declaration.names,
                        phrase_operator_name(phrase, (Range){start, i + 1}));
            start = i + 1;
        }
    }
}

void phrase_begin_operator(Phrase *phrase, Range names, TypeVector domain, bool is_partial,
                           TypeSyntax range)
{
    int keyword = phrase->lexemes->items[names.start - 1].kind;
    OperatorSyntax *declaration = &phrase->declaration;
    *declaration = (OperatorSyntax){.domain = domain,
                                    .range = range,
                                    .is_partial = is_partial,
                                    .is_message = keyword == TOKEN_MSG || keyword == TOKEN_MSGS};
    if (keyword == TOKEN_OPS || keyword == TOKEN_MSGS) {
        split_names(phrase, names);
    } else {
        declaration->names = phrase_single(phrase, phrase_operator_name(phrase, names));
    }
    if (is_partial) {
        for (size_t i = 0; i < domain.count; i++) {
            domain.items[i].is_kind = true;
        }
        declaration->range.is_kind = true;
    }
}

bool phrase_is_first(Phrase *phrase, bool is_given, Range range)
{
    if (is_given) {
        report_warning(phrase->arena->context, phrase_span(phrase, range),
                       "this attribute is given twice; the first is used");
    }
    return !is_given;
}

void phrase_set_flags(Phrase *phrase, unsigned flags, Range range)
{
    phrase_is_first(phrase, (phrase->declaration.attributes.flags & flags) != 0, range);
    phrase->declaration.attributes.flags |= flags;
}

/* An operator has one identity element, the first that is named. */
void phrase_set_identity(Phrase *phrase, unsigned sides, Range term, Range range)
{
    Bubble *identity = &phrase->declaration.identity.bubble;
    if (identity->count == 0) {
        *identity = phrase_bubble(phrase, term);
    } else {
        report_warning(phrase->arena->context, phrase_span(phrase, range),
                       "an operator has only one identity element; the first is used");
    }
    phrase->declaration.attributes.flags |= sides;
}

static bool read_number(Phrase *phrase, Token token, int limit, int *value)
{
    int64_t number = 0;
    if (!reader_number(token.name, &number) || number > limit) {
        report_warning(phrase->arena->context, token.span,
                       "expected a number from 0 to %d, found '%s'; the attribute is ignored",
                       limit, token.name->text);
        return false;
    }
    *value = (int)number;
    return true;
}

void phrase_set_precedence(Phrase *phrase, Token number)
{
    OperatorAttributes *attributes = &phrase->declaration.attributes;
    if (read_number(phrase, number, MAXIMUM_PRECEDENCE, &attributes->precedence)) {
        attributes->flags |= OPERATOR_PREC;
    }
}

void phrase_set_rpo(Phrase *phrase, Token number)
{
    OperatorAttributes *attributes = &phrase->declaration.attributes;
    if (read_number(phrase, number, INT_MAX, &attributes->rpo)) {
        attributes->flags |= OPERATOR_RPO;
    }
}

IntVector phrase_numbers(Phrase *phrase, TokenVector numbers)
{
    IntVector values = {0};
    for (size_t i = 0; i < numbers.count; i++) {
        int value = 0;
        if (!read_number(phrase, numbers.items[i], SIGNATURE_LIMIT, &value)) {
            return (IntVector){0};
        }
        VECTOR_PUSH(phrase->arena, &values, value);
    }
    return values;
}

void phrase_set_gather(Phrase *phrase, TokenVector letters)
{
    Text pattern = {.arena = phrase->arena};
    for (size_t i = 0; i < letters.count; i++) {
        const Name *letter = letters.items[i].name;
        if (letter->length != 1 || strchr("eE&", letter->text[0]) == NULL) {
            report_warning(phrase->arena->context, letters.items[i].span,
                           "expected 'e', 'E' or '&', found '%s'; the attribute is ignored",
                           letter->text);
            return;
        }
        text_append(&pattern, letter->text);
    }
    phrase->declaration.attributes.gather = text_string(&pattern);
}

void phrase_set_metadata(Phrase *phrase, Token string)
{
    const Name *name = string.name;
    if (name->text[0] != '"' || name->text[name->length - 1] != '"') {
        report_warning(phrase->arena->context, string.span,
                       "expected a string, found %s'%s'; the attribute is ignored",
                       strstr(name->text, "\xE2\x80\x9C") != NULL ? "curly quotes in " : "",
                       name->text);
        return;
    }
    phrase->declaration.attributes.metadata = name;
}

void phrase_freeze_all(Phrase *phrase, Range range)
{
    OperatorSyntax *declaration = &phrase->declaration;
    if (declaration->domain.count == 0) {
        report_warning(phrase->arena->context, phrase_span(phrase, range),
                       "a constant has no arguments to freeze");
    }
    declaration->attributes.frozen = (IntVector){0};
    for (size_t i = 1; i <= declaration->domain.count; i++) {
        VECTOR_PUSH(phrase->arena, &declaration->attributes.frozen, (int)i);
    }
}

void phrase_add_operator(Phrase *phrase, Range range)
{
    OperatorSyntax *declaration = &phrase->declaration;
    declaration->span = phrase_span(phrase, range);
    if (declaration->is_message) {
        declaration->attributes.flags |= OPERATOR_MESSAGE | OPERATOR_CTOR;
    }
    VECTOR_PUSH(phrase->arena, &phrase->module->operators, *declaration);
}
