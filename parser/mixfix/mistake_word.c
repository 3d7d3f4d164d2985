/* Tokens that the grammar does not have: pasted, glued together, misspelt or not imported. */
#include "parser/mixfix/inquiry.h"
#include "parser/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_GLUED_TOKEN = 64 };

/* What a word processor or a PDF has in place of ASCII. */
typedef struct Lookalike {
    const char *character;
    const char *name;
    const char *ascii;
} Lookalike;

static const Lookalike LOOKALIKES[] = {{"\u201C", "a curly quote", "\""},
                                       {"\u201D", "a curly quote", "\""},
                                       {"\u2018", "a curly quote", "'"},
                                       {"\u2019", "a curly quote", "'"},
                                       {"\u00B4", "an accent", "'"},
                                       {"\u2032", "a prime", "'"},
                                       {"\u2212", "a typeset minus sign", "-"},
                                       {"\u2013", "a dash", "-"},
                                       {"\u2014", "a dash", "---"},
                                       {"\u2217", "a typeset asterisk", "*"},
                                       {"\u21D2", "a typeset arrow", "=>"},
                                       {"\u2192", "a typeset arrow", "->"},
                                       {"\u2227", "a typeset wedge", "/\\"},
                                       {"\u2228", "a typeset wedge", "\\/"},
                                       {"\u2264", "a typeset sign", "<="},
                                       {"\u2265", "a typeset sign", ">="},
                                       {"\u2260", "a typeset sign", "=/="},
                                       {"\u02C6", "an accent", "^"},
                                       {"\u02DC", "an accent", "~"},
                                       {"\uFB01", "a ligature", "fi"},
                                       {"\uFB02", "a ligature", "fl"},
                                       {"\uFB00", "a ligature", "ff"}};

/* How other languages spell what Maude has too. */
static const char *const FOREIGN_WORDS[][2] = {
    {"!=", "=/="}, {"/=", "=/="}, {"<>", "=/="},  {"&&", "and"},  {"||", "or"},
    {"!", "not"},  {"%", "rem"},  {"mod", "rem"}, {"div", "quo"}, {"/", "quo"},
    {"**", "^"},   {"=<", "<="},  {"endif", "fi"}};

static bool is_known(const Inquiry *inquiry, const Name *token)
{
    const Word *word = table_get(&grammar_tables(inquiry->grammar)->words, (uintptr_t)token);
    return (word != NULL && !goal_is_term(inquiry->goal)) || grammar_knows(inquiry->grammar, token);
}

size_t find_unknown_word(const Inquiry *inquiry)
{
    size_t index = inquiry->reached;
    while (index < inquiry->tokens.count && (is_known(inquiry, inquiry->tokens.items[index].name) ||
                                             bracket_step(inquiry->tokens.items[index].name) != 0 ||
                                             token_is(inquiry->tokens, index, "="))) {
        index++;
    }
    return index;
}

static bool explain_lookalike(Inquiry *inquiry, const Token *token)
{
    const Lookalike *found = NULL;
    const char *first = NULL;
    for (size_t i = 0; i < sizeof LOOKALIKES / sizeof LOOKALIKES[0]; i++) {
        const char *at = strstr(token->name->text, LOOKALIKES[i].character);
        if (at != NULL && (first == NULL || at < first)) {
            found = &LOOKALIKES[i];
            first = at;
        }
    }
    if (found == NULL) {
        return false;
    }
    Span span = token->span;
    if (span.length == token->name->length) {
        span.offset += (uint32_t)(first - token->name->text);
        span.length = (uint32_t)strlen(found->character);
    }
    return inquiry_report(
        inquiry, span, "it may have been pasted from a PDF or a word processor",
        arena_format(inquiry->arena, "type a plain %s in its place", found->ascii),
        "%s is %s, which means nothing here", found->character, found->name);
}

static const char *ask_adviser(const Inquiry *inquiry, const Name *word, bool is_sort)
{
    const Grammar *grammar = inquiry->grammar;
    Text help = {.arena = inquiry->arena};
    return grammar->adviser != NULL && grammar->adviser(grammar->adviser_data, word, is_sort, &help)
               ? text_string(&help)
               : NULL;
}

static bool explain_literal(Inquiry *inquiry, size_t index)
{
    static const char *const kinds[LITERAL_CLASS_COUNT][2] = {
        [LITERAL_NATURAL] = {"numbers", "NAT"},    [LITERAL_NEGATIVE] = {"negative numbers", "INT"},
        [LITERAL_RATIONAL] = {"fractions", "RAT"}, [LITERAL_FLOAT] = {"floats", "FLOAT"},
        [LITERAL_STRING] = {"strings", "STRING"},  [LITERAL_QID] = {"quoted identifiers", "QID"}};
    const Token *token = &inquiry->tokens.items[index];
    LiteralClass class =
        name_is(token->name, "0") ? LITERAL_NATURAL : literal_class(inquiry->context, token->name);
    return class != LITERAL_NONE &&
           inquiry_report(
               inquiry, token->span, NULL,
               arena_format(inquiry->arena, "import them with 'protecting %s .'", kinds[class][1]),
               "this module has no %s, so it cannot read %s", kinds[class][0],
               inquiry_quote(inquiry, index));
}

/* Sorts */

/* The sort's name begins `skip` bytes into the token, and takes in any braces after it. */
static bool report_unknown_sort(Inquiry *inquiry, size_t index, size_t skip)
{
    Bubble tokens = inquiry->tokens;
    size_t last = token_is(tokens, index + 1, "{") ? inquiry_closer(inquiry, index + 1) : index;
    last = last < tokens.count ? last : index;
    Text name = {.arena = inquiry->arena};
    for (size_t i = index; i <= last; i++) {
        text_append(&name, tokens.items[i].name->text + (i == index ? skip : 0));
    }
    const Name *sort = name_of(inquiry->context, text_string(&name));
    if (signature_find_sort(inquiry->signature, sort) != NULL) {
        return false;
    }
    Spelling spelling = {.word = sort->text};
    for (size_t i = 0; i < inquiry->signature->declared_sort_count; i++) {
        spelling_consider(&spelling, inquiry->signature->sorts.items[i]->name->text);
    }
    const char *help = ask_adviser(inquiry, sort, true);
    Span span = tokens.items[index].span;
    if (span.length > skip) {
        span.offset += (uint32_t)skip;
        span.length -= (uint32_t)skip;
    }
    return inquiry_report(inquiry, span_join(span, tokens.items[last].span), NULL,
                          help != NULL ? help : inquiry_suggest(inquiry, spelling.best),
                          "unknown sort '%s'", sort->text);
}

/* Whether some sort would be at home in place of the token. */
static bool wants_sort(Inquiry *inquiry, size_t index)
{
    const Signature *signature = inquiry->signature;
    if (index != inquiry->reached || !(token_is(inquiry->tokens, index - 1, ":") ||
                                       token_is(inquiry->tokens, index - 1, "::"))) {
        return false;
    }
    for (size_t i = 0; i < signature->declared_sort_count; i++) {
        NameVector sort = notation_sort_tokens(inquiry->arena, "", signature->sorts.items[i]->name);
        if (inquiry_repair(inquiry, index, index + 1, sort.items, 1).reached > index) {
            return true;
        }
    }
    return false;
}

static bool explain_sort(Inquiry *inquiry, size_t index)
{
    const Name *word = inquiry->tokens.items[index].name;
    size_t skip = token_sort_suffix(word);
    if (skip == 0 && word->text[0] == '.' && token_is(inquiry->tokens, index - 1, ")")) {
        skip = 1;
    }
    if (skip > 0 ? isalpha((unsigned char)word->text[skip]) : wants_sort(inquiry, index)) {
        return report_unknown_sort(inquiry, index, skip);
    }
    return false;
}

/* Glued tokens */

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || (unsigned char)character >= 0x80;
}

/* The fewest known tokens that spell the word, or none. Unless `anywhere`, letters and digits are
 * not parted. */
static NameVector split(Inquiry *inquiry, const Name *word, bool anywhere)
{
    const Name *first[LONGEST_GLUED_TOKEN + 1] = {0};
    size_t counts[LONGEST_GLUED_TOKEN + 1] = {0};
    NameVector pieces = {0};
    size_t length = word->length <= LONGEST_GLUED_TOKEN ? word->length : 0;
    for (size_t start = length; start-- > 0;) {
        if (!anywhere && start > 0 && is_word_character(word->text[start - 1]) &&
            is_word_character(word->text[start])) {
            continue;
        }
        for (size_t end = start + 1; end <= length; end++) {
            if ((end < length && first[end] == NULL) ||
                (first[start] != NULL && counts[end] >= counts[start])) {
                continue;
            }
            /* In `N-1` the minus is hardly a sign. */
            const Name *piece = name_intern(inquiry->context, word->text + start, end - start);
            bool is_signed = start > 0 && strchr("+-.", piece->text[0]) != NULL &&
                             literal_class(inquiry->context, piece) != LITERAL_NONE;
            if (!is_signed && (is_known(inquiry, piece) || name_is(piece, "."))) {
                first[start] = piece;
                counts[start] = counts[end] + 1;
            }
        }
    }
    for (size_t start = 0; first[start] != NULL; start += first[start]->length) {
        VECTOR_PUSH(inquiry->arena, &pieces, first[start]);
    }
    return pieces;
}

static bool explain_glue(Inquiry *inquiry, size_t index, bool anywhere)
{
    const Token *token = &inquiry->tokens.items[index];
    NameVector pieces = split(inquiry, token->name, anywhere);
    if (pieces.count < 2) {
        return false;
    }
    Trial trial = inquiry_repair(inquiry, index, index + 1, pieces.items, pieces.count);
    bool ends_in_period = name_is(pieces.items[pieces.count - 1], ".");
    if (anywhere ? !trial.parses
                 : !ends_in_period && !inquiry_repair_helps(inquiry, trial, index, pieces.count)) {
        return false;
    }
    Text spaced = {.arena = inquiry->arena};
    for (size_t i = 0; i < pieces.count; i++) {
        text_format(&spaced, i > 0 ? " %s" : "%s", pieces.items[i]->text);
    }
    return inquiry_report(inquiry, token->span, "only spaces and ( ) [ ] { } , separate tokens",
                          arena_format(inquiry->arena, "write '%s'", text_string(&spaced)),
                          "'%s' is read as one name, which is not declared", token->name->text);
}

/* Misspellings */

/* Keeps the candidate only if it is nearer than the best so far, and fits. */
static void consider(Inquiry *inquiry, size_t index, Spelling *spelling, const Name *candidate)
{
    Spelling trial = {.word = spelling->word};
    spelling_consider(&trial, candidate->text);
    bool is_nearer = spelling->best == NULL || trial.distance < spelling->distance ||
                     (trial.distance == spelling->distance &&
                      strcmp(trial.best != NULL ? trial.best : "", spelling->best) < 0);
    if (trial.best != NULL && is_nearer &&
        inquiry_repair_helps(inquiry, inquiry_repair(inquiry, index, index + 1, &candidate, 1),
                             index, 1)) {
        *spelling = trial;
    }
}

static const char *nearest_word(Inquiry *inquiry, size_t index)
{
    const Name *word = inquiry->tokens.items[index].name;
    for (size_t i = 0; i < sizeof FOREIGN_WORDS / sizeof FOREIGN_WORDS[0]; i++) {
        const Name *own = name_of(inquiry->context, FOREIGN_WORDS[i][1]);
        if (name_is(word, FOREIGN_WORDS[i][0]) &&
            inquiry_repair(inquiry, index, index + 1, &own, 1).parses) {
            return own->text;
        }
    }
    Spelling spelling = {.word = word->text};
    const Grammar *grammar = inquiry->grammar;
    for (size_t i = 0; i < grammar->declared_names.count; i++) {
        consider(inquiry, index, &spelling, grammar->declared_names.items[i]);
    }
    const Table *words = &grammar_tables(inquiry->grammar)->words;
    for (size_t i = 0; i < words->capacity; i++) {
        if (words->entries[i].key != 0) {
            consider(inquiry, index, &spelling, (const Name *)words->entries[i].key);
        }
    }
    return spelling.best;
}

static const char *help_to_declare(Inquiry *inquiry, size_t index, bool is_variable)
{
    const char *word = inquiry_quote(inquiry, index);
    Trial trial = inquiry_repair(inquiry, index, index + 1, &inquiry->grammar->hole, 1);
    const Sort *sort = trial.parses ? inquiry_find_hole(inquiry, &trial.reading).expected : NULL;
    const char *name = sort != NULL ? sort->name->text : "Sort";
    if (!is_variable) {
        return sort != NULL
                   ? arena_format(inquiry->arena, "declare it with 'op %s : -> %s .'", word, name)
                   : "declare it with 'op', or import the module that does";
    }
    if (!goal_is_statement(inquiry->goal)) {
        return arena_format(inquiry->arena, "give its sort: '%s:%s'", word, name);
    }
    return arena_format(inquiry->arena, "declare it with 'var %s : %s .', or write '%s:%s'", word,
                        name, word, name);
}

bool explain_unknown_word(Inquiry *inquiry, size_t index)
{
    const Token *token = &inquiry->tokens.items[index];
    if (explain_lookalike(inquiry, token) || explain_literal(inquiry, index) ||
        explain_glue(inquiry, index, false) || explain_sort(inquiry, index)) {
        return true;
    }
    bool is_variable =
        isupper((unsigned char)token->name->text[0]) && !token_is(inquiry->tokens, index + 1, "(");
    const char *advice = ask_adviser(inquiry, token->name, false);
    const char *near = inquiry_suggest(inquiry, nearest_word(inquiry, index));
    if (advice == NULL && near == NULL && explain_glue(inquiry, index, true)) {
        return true;
    }
    const char *help = near != NULL ? near : advice;
    if (near != NULL && advice != NULL) {
        help = arena_format(inquiry->arena, "%s\n%s", near, advice);
    }
    return inquiry_report(
        inquiry, token->span, NULL,
        help != NULL ? help : help_to_declare(inquiry, index, is_variable), "unknown %s '%s'",
        is_variable && advice == NULL ? "variable" : "operator", inquiry_quote(inquiry, index));
}
