/* Between strings and quoted identifiers: one at a time, and as lists of tokens.
 *
 * Inside an identifier a backquote stands for a space, or protects one of ( ) [ ] { } and the
 * comma, which would otherwise be a token of its own. A string literal is taken as it is. */
#include "core/construct.h"
#include "core/text.h"
#include "parser/literal_text.h"
#include "rewrite/builtin/ascii.h"
#include "rewrite/builtin/primitive.h"

#include <string.h>

static bool is_one_of(char character, const char *characters)
{
    return character != '\0' && strchr(characters, character) != NULL;
}

/* The length of the ordinary character or the whole string literal at `next`, or 0. Bytes
 * above 127 are ordinary, so that identifiers may be in UTF-8. */
static size_t piece_length(const char *next, const char *end)
{
    if (next == end || ascii_is(*next, ASCII_CONTROL | ASCII_WHITE) ||
        character_is_special(*next) || *next == '`') {
        return 0;
    }
    if (*next != '"') {
        return 1;
    }
    bool escaped = false;
    for (const char *last = next + 1; last < end && !ascii_is(*last, ASCII_CONTROL); last++) {
        if (*last == '"' && !escaped) {
            return (size_t)(last - next) + 1;
        }
        escaped = *last == '\\' && !escaped;
    }
    return 0;
}

static Term make_qid(const Call *call, Text *name)
{
    return term_qid(call->context, call->hooks->qid_symbol,
                    name_intern(call->context, text_string(name), name->length));
}

static void append_special(Text *name, char special)
{
    text_append_char(name, '`');
    text_append_char(name, special);
}

/* Returns false if the text cannot be one identifier. */
static bool spell_identifier(Text *name, const char *next, const char *end)
{
    bool after_word = false;
    bool after_gap = false;
    while (next < end) {
        size_t length = piece_length(next, end);
        if (length > 0) {
            text_append(name, after_word && after_gap ? "`" : "");
            text_append_bytes(name, next, length);
            after_word = true;
            after_gap = false;
        } else if (character_is_special(*next)) {
            append_special(name, *next);
            after_word = false;
        } else if (*next == '`' || ascii_is(*next, ASCII_WHITE)) {
            after_gap = true;
        } else {
            return false;
        }
        next += length > 0 ? length : 1;
    }
    return true;
}

static bool takes_string(const Call *call)
{
    return call->hooks->qid_symbol != NULL && value_is_string(call->hooks, call->arguments[0]);
}

static Term string_to_qid(const Call *call)
{
    if (!takes_string(call)) {
        return TERM_NONE;
    }
    const char *text = term_string_bytes(call->arguments[0]);
    Text name = {.arena = scratch_open(call->context)};
    bool valid = spell_identifier(&name, text, text + term_string_length(call->arguments[0]));
    Term result = valid ? make_qid(call, &name) : TERM_NONE;
    scratch_close(name.arena);
    return result;
}

static Term qid_to_string(const Call *call)
{
    if (!value_is_qid(call->hooks, call->arguments[0])) {
        return TERM_NONE;
    }
    const Name *name = term_name(call->arguments[0]);
    return primitive_string(call, name->text, name->length);
}

/* The end of the identifier that starts at `start`, which is `start` if there is none. */
static const char *skip_identifier(const char *start, const char *end)
{
    const char *next = start;
    bool after_word = false;
    for (;;) {
        bool quoted = next + 1 < end && *next == '`';
        size_t length = piece_length(next + (quoted && after_word), end);
        if (length > 0) {
            next += length + (quoted && after_word);
            after_word = true;
        } else if (quoted && character_is_special(next[1])) {
            next += 2;
            after_word = false;
        } else {
            return next;
        }
    }
}

typedef struct QidList {
    const Symbol *join;
    const Symbol *empty;
} QidList;

static bool find_list_hooks(const Call *call, QidList *list)
{
    list->join = symbol_op_hook(call->symbol, "qidListSymbol");
    list->empty = symbol_op_hook(call->symbol, "nilQidListSymbol");
    return list->join != NULL && (list->join->flags & OPERATOR_ASSOC) != 0 && list->empty != NULL &&
           list->empty->arity == 0 && call->hooks->qid_symbol != NULL &&
           call->hooks->qid_symbol->range == list->join->range;
}

/* Characters that belong to no token are passed over. */
static Term tokenize(const Call *call)
{
    QidList list;
    if (!takes_string(call) || !find_list_hooks(call, &list)) {
        return TERM_NONE;
    }
    const char *next = term_string_bytes(call->arguments[0]);
    const char *end = next + term_string_length(call->arguments[0]);
    Text name = {.arena = scratch_open(call->context)};
    TermVector tokens = {0};
    while (next < end) {
        const char *after = skip_identifier(next, end);
        name.length = 0;
        if (after > next) {
            text_append_bytes(&name, next, (size_t)(after - next));
        } else if (character_is_special(*next)) {
            append_special(&name, *next);
        }
        if (name.length > 0) {
            VECTOR_PUSH(name.arena, &tokens, make_qid(call, &name));
        }
        next = after > next ? after : next + 1;
    }
    Term result = tokens.count == 0
                      ? term_make0(call->context, list.empty)
                      : term_make(call->context, list.join, tokens.items, tokens.count);
    scratch_close(name.arena);
    return result;
}

/* Returns whether an identifier that follows needs a space before it. */
static bool print_token(Text *text, const Name *token, bool needs_space)
{
    char code = token->length == 2 ? token->text[1] : '\0';
    bool escape = token->text[0] == '\\';
    if (token->text[0] == '`' && character_is_special(code)) {
        text_append_char(text, code);
        return !is_one_of(code, "([{");
    }
    if (escape && is_one_of(code, "nts")) {
        text_append(text, code == 'n' ? "\n" : code == 't' ? "\t" : " ");
        return false;
    }
    if (escape && is_one_of(code, "rgybmcwpRGYBMCWP!?ufxho")) {
        return needs_space; /* colours and styles have no place in a string */
    }
    text_append(text, needs_space ? " " : "");
    text_append(text, escape && code == '\\' ? "\\" : token->text);
    return true;
}

static Term print_tokens(const Call *call)
{
    QidList list;
    if (!find_list_hooks(call, &list)) {
        return TERM_NONE;
    }
    Term tokens = call->arguments[0];
    bool several = term_has_symbol(tokens, list.join);
    size_t count = several ? term_arity(tokens) : !term_has_symbol(tokens, list.empty);
    Text text = {.arena = scratch_open(call->context)};
    bool needs_space = false;
    size_t printed = 0;
    for (; printed < count; printed++) {
        Term token = several ? term_argument(tokens, printed) : tokens;
        if (!value_is_qid(call->hooks, token)) {
            break;
        }
        needs_space = print_token(&text, term_name(token), needs_space);
    }
    Term result =
        printed == count ? primitive_string(call, text_string(&text), text.length) : TERM_NONE;
    scratch_close(text.arena);
    return result;
}

const Primitive lexical_primitives[] = {{"QuotedIdentifierOpSymbol", "string", 1, qid_to_string, 0},
                                        {"QuotedIdentifierOpSymbol", "qid", 1, string_to_qid, 0},
                                        {"QuotedIdentifierOpSymbol", "tokenize", 1, tokenize, 0},
                                        {"QuotedIdentifierOpSymbol", "print", 1, print_tokens, 0},
                                        {0}};
