/* Splits names into tokens, and supplies the default precedence and gathering. */
#include "parser/notation.h"

#include "core/text.h"
#include "parser/literal_text.h"

#include <string.h>

enum { PRECEDENCE_UNARY = 15, PRECEDENCE_INFIX = 41 };

static void push_word(Arena *arena, NameVector *tokens, const char *start, const char *end)
{
    if (start < end) {
        VECTOR_PUSH(arena, tokens, name_intern(arena->context, start, (size_t)(end - start)));
    }
}

/* The closing quote of the string that opens at `quote`, or `quote` if there is none. */
static const char *skip_string(const char *quote)
{
    for (const char *next = quote + 1; *next != 0; next++) {
        if (*next == '"') {
            return next;
        }
        next += *next == '\\' && next[1] != 0;
    }
    return quote;
}

NameVector notation_tokens(Arena *arena, const Name *name)
{
    NameVector tokens = {0};
    const char *start = name->text;
    const char *next = start;
    for (; *next != 0; next++) {
        if (*next == '"') {
            next = skip_string(next);
        } else if (*next == '_' || *next == '`' || character_is_special(*next)) {
            push_word(arena, &tokens, start, next);
            start = next + 1;
            if (*next == '_') {
                VECTOR_PUSH(arena, &tokens, NULL);
            } else if (*next != '`') {
                push_word(arena, &tokens, next, start);
            }
        }
    }
    if (start == name->text) {
        VECTOR_PUSH(arena, &tokens, name);
    } else {
        push_word(arena, &tokens, start, next);
    }
    return tokens;
}

NameVector notation_sort_tokens(Arena *arena, const char *prefix, const Name *name)
{
    NameVector tokens = {0};
    const char *start = name->text;
    if (*prefix != 0) {
        Text text = {.arena = arena};
        text_append(&text, prefix);
        text_append(&text, name->text);
        start = text_string(&text);
    }
    const char *next = start;
    for (; *next != 0; next++) {
        if (character_is_special(*next)) {
            push_word(arena, &tokens, start, next);
            push_word(arena, &tokens, next, next + 1);
            start = next + 1;
        }
    }
    push_word(arena, &tokens, start, next);
    return tokens;
}

/* Whether some result of the operator fits some declaration of this argument. */
static bool can_nest(const Symbol *symbol, size_t argument)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        for (size_t j = 0; j < symbol->declarations.count; j++) {
            if (sort_leq(symbol->declarations.items[i]->range,
                         symbol->declarations.items[j]->domain[argument])) {
                return true;
            }
        }
    }
    return false;
}

/* An argument between two tokens may be anything. One at an end, or beside another argument, may
 * have the operator's precedence, except that an infix operator nests on just one side if it is
 * associative or its sorts allow no more. */
static void gather_by_default(Notation *notation, const Symbol *symbol)
{
    const Name *const *tokens = notation->tokens.items;
    size_t end = notation->tokens.count - 1;
    size_t argument = 0;
    for (size_t i = 0; i <= end; i++) {
        if (tokens[i] == NULL) {
            bool enclosed = i > 0 && i < end && tokens[i - 1] != NULL && tokens[i + 1] != NULL;
            notation->bounds[argument++] = enclosed ? PRECEDENCE_ANY : notation->precedence;
        }
    }
    if (tokens[0] != NULL || tokens[end] != NULL || notation->precedence == 0) {
        return;
    }
    size_t last = symbol->arity - 1;
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        notation->bounds[0]--;
    } else if (symbol->domain[0] == symbol->range && symbol->domain[last] == symbol->range &&
               can_nest(symbol, 0) != can_nest(symbol, last)) {
        notation->bounds[can_nest(symbol, 0) ? last : 0]--;
    }
}

static void gather_as_declared(Notation *notation, const char *gather)
{
    int lower = notation->precedence > 0 ? notation->precedence - 1 : 0;
    for (size_t i = 0; gather[i] != 0; i++) {
        notation->bounds[i] = gather[i] == '&'   ? PRECEDENCE_ANY
                              : gather[i] == 'E' ? notation->precedence
                                                 : lower;
    }
}

static Notation sort_test_notation(Arena *arena, const Symbol *symbol)
{
    Notation notation = {.is_mixfix = true, .bounds = ARENA_NEW(arena, int)};
    NameVector sort = notation_sort_tokens(arena, "", symbol->special_words.items[0]);
    VECTOR_PUSH(arena, &notation.tokens, NULL);
    VECTOR_PUSH(arena, &notation.tokens, name_of(arena->context, "::"));
    for (size_t i = 0; i < sort.count; i++) {
        VECTOR_PUSH(arena, &notation.tokens, sort.items[i]);
    }
    notation.bounds[0] = PRECEDENCE_ANY;
    return notation;
}

bool notation_is_sort_test(const Symbol *symbol)
{
    return symbol->arity == 1 && symbol->special_words.count == 1 &&
           name_is(symbol->special, "SortTestSymbol");
}

Notation notation_of(Arena *arena, const Symbol *symbol)
{
    if (notation_is_sort_test(symbol)) {
        return sort_test_notation(arena, symbol);
    }
    Notation notation = {.tokens = notation_tokens(arena, symbol->name)};
    size_t count = notation.tokens.count;
    size_t places = 0;
    for (size_t i = 0; i < count; i++) {
        places += notation.tokens.items[i] == NULL;
    }
    notation.is_mixfix = places == symbol->arity && count > 1;
    if (!notation.is_mixfix) {
        return notation;
    }
    const OperatorAttributes *attributes = symbol->attributes;
    if ((attributes->flags & OPERATOR_PREC) != 0) {
        notation.precedence =
            attributes->precedence < PRECEDENCE_ANY ? attributes->precedence : PRECEDENCE_ANY;
    } else if (notation.tokens.items[0] == NULL || notation.tokens.items[count - 1] == NULL) {
        notation.precedence = symbol->arity == 1 ? PRECEDENCE_UNARY : PRECEDENCE_INFIX;
    }
    notation.bounds = ARENA_ARRAY(arena, int, symbol->arity);
    if (attributes->gather != NULL && strlen(attributes->gather) == symbol->arity) {
        gather_as_declared(&notation, attributes->gather);
    } else {
        gather_by_default(&notation, symbol);
    }
    return notation;
}

char notation_gather(const Notation *notation, size_t argument)
{
    int bound = notation->bounds[argument];
    if (bound == PRECEDENCE_ANY) {
        return '&';
    }
    return bound == notation->precedence ? 'E' : 'e';
}
