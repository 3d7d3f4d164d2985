/* Mistakes in the frame of a statement: its period, keyword, sign, label and attributes. */
#include "parser/mixfix/attributes.h"
#include "parser/mixfix/inquiry.h"
#include "parser/spelling.h"

#include <string.h>

enum { STATEMENT_TYPE_COUNT = 3 };

static const char *const STATEMENT_NAMES[] = {"a membership", "an equation", "a rule"};

static const char *const DECLARATION_WORDS[] = {
    "eq",        "ceq",  "rl",    "crl",    "mb",      "cmb",      "op",         "ops",
    "var",       "vars", "sort",  "sorts",  "subsort", "subsorts", "protecting", "extending",
    "including", "pr",   "ex",    "inc",    "msg",     "msgs",     "class",      "subclass",
    "endfm",     "endm", "endom", "endfth", "endth",   NULL};

static bool is_among(const Name *word, const char *const *words)
{
    while (*words != NULL && !name_is(word, *words)) {
        words++;
    }
    return *words != NULL;
}

static const char *nearest_among(const Name *word, const char *const *words)
{
    Spelling spelling = {.word = word->text};
    for (; *words != NULL; words++) {
        spelling_consider(&spelling, *words);
    }
    return spelling.best;
}

static bool is_conditional(Category goal)
{
    return goal >= CATEGORY_CONDITIONAL_MEMBERSHIP;
}

static StatementType type_of(Category goal)
{
    return (StatementType)((goal - CATEGORY_MEMBERSHIP) % STATEMENT_TYPE_COUNT);
}

/* The same type of statement, with a condition if this has none, and the other way round. */
static Category counterpart(Category goal)
{
    return is_conditional(goal) ? goal - STATEMENT_TYPE_COUNT : goal + STATEMENT_TYPE_COUNT;
}

/* Whether the tokens before `end` are a statement of the type, perhaps with attributes. */
static bool is_statement_before(Inquiry *inquiry, size_t end)
{
    Bubble tokens = bubble_slice(inquiry->tokens, 0, end);
    Bubble bare = bubble_slice(tokens, 0, find_final_bracket(tokens));
    return inquiry_try(inquiry, tokens, inquiry->goal).parses ||
           inquiry_try(inquiry, bare, inquiry->goal).parses;
}

static bool begins_line(const Inquiry *inquiry, size_t index)
{
    Span before = inquiry_span_after(inquiry, index - 1);
    Span span = inquiry->tokens.items[index].span;
    return span.source != NULL && span.source == before.source && span.offset > before.offset &&
           memchr(span.source->text + before.offset, '\n', span.offset - before.offset) != NULL;
}

/* A period ends a statement only if a keyword follows it. */
static bool explain_inner_period(Inquiry *inquiry, size_t index)
{
    const Token *period = &inquiry->tokens.items[index];
    if (token_is(inquiry->tokens, index + 1, "if")) {
        const char *help = is_conditional(inquiry->goal)
                               ? "remove it; the period goes after the condition"
                               : "remove it, and begin the statement with 'ceq', 'crl' or 'cmb'";
        return inquiry_report(inquiry, period->span, NULL, help, "stray period before 'if'");
    }
    if (token_is(inquiry->tokens, index + 1, "[")) {
        return inquiry_report(inquiry, period->span, NULL,
                              "attributes go before the statement's final period",
                              "stray period before '['");
    }
    if (index + 1 == inquiry->tokens.count || !is_statement_before(inquiry, index)) {
        return inquiry_repair(inquiry, index, index + 1, NULL, 0).parses &&
               inquiry_report(inquiry, period->span, NULL, "remove it", "stray period");
    }
    const Name *word = period[1].name;
    const char *help = inquiry_suggest(inquiry, nearest_among(word, DECLARATION_WORDS));
    if (help == NULL) {
        help = strchr("/-#%*", word->text[0]) != NULL
                   ? "a comment begins with '***' or '---'"
                   : "each statement begins with a keyword such as 'eq' or 'rl'";
    }
    return inquiry_report(inquiry, period[1].span, NULL, help, "expected a declaration, found '%s'",
                          inquiry_quote(inquiry, index + 1));
}

bool explain_period(Inquiry *inquiry)
{
    if (!goal_is_statement(inquiry->goal)) {
        return false;
    }
    for (size_t i = 1; i < inquiry->tokens.count; i++) {
        const Name *word = inquiry->tokens.items[i].name;
        if (name_is(word, ".") && i + 1 >= inquiry->reached && explain_inner_period(inquiry, i)) {
            return true;
        }
        if (i >= inquiry->reached && is_among(word, DECLARATION_WORDS) &&
            ((begins_line(inquiry, i) && !grammar_knows(inquiry->grammar, word)) ||
             is_statement_before(inquiry, i))) {
            return inquiry_report(inquiry, inquiry_span_after(inquiry, i - 1), NULL,
                                  "add a space and a period: ' .'",
                                  "missing period at the end of this statement");
        }
    }
    return false;
}

static bool explain_keyword(Inquiry *inquiry)
{
    static const char *const keywords[] = {"mb", "eq", "rl"};
    const char *keyword = keywords[type_of(inquiry->goal)];
    const char *name = STATEMENT_NAMES[type_of(inquiry->goal)];
    Trial trial = inquiry_try(inquiry, inquiry->tokens, counterpart(inquiry->goal));
    if (is_conditional(inquiry->goal)) {
        return trial.parses &&
               inquiry_report(inquiry, inquiry_span_after(inquiry, inquiry->tokens.count - 1), NULL,
                              arena_format(inquiry->arena,
                                           "add 'if' and a condition, or begin with '%s'", keyword),
                              "'c%s' needs a condition", keyword);
    }
    if (!trial.parses) {
        return false;
    }
    size_t index =
        inquiry->reached < inquiry->tokens.count ? inquiry->reached : inquiry->tokens.count - 1;
    while (index > 0 && !token_is(inquiry->tokens, index, "if")) {
        index--;
    }
    return inquiry_report(
        inquiry, inquiry->tokens.items[index].span, NULL,
        arena_format(inquiry->arena, "write 'c%s' in place of '%s'", keyword, keyword),
        "%s with a condition must begin with 'c%s'", name, keyword);
}

/* Tries the right sign in place of each of those that are often written for it. */
static bool explain_sign(Inquiry *inquiry, const char *sign, const char *what)
{
    static const char *const signs[] = {"=",  "==", "=>",  "->", "-->",
                                        ":=", "::", "=>*", "<=", NULL};
    const Name *name = name_of(inquiry->context, sign);
    for (size_t i = 0; i < inquiry->tokens.count; i++) {
        const Token *token = &inquiry->tokens.items[i];
        if (token->name != name && is_among(token->name, signs) &&
            inquiry_repair(inquiry, i, i + 1, &name, 1).parses) {
            const char *help = inquiry->goal == CATEGORY_SEARCH
                                   ? "the arrows are =>1, =>+, =>*, =>! and =>#"
                                   : NULL;
            return inquiry_report(inquiry, token->span, NULL, help,
                                  "%s is written with '%s', not '%s'", what, sign,
                                  token->name->text);
        }
        if (token->name == name) {
            break;
        }
    }
    return false;
}

static bool explain_label(Inquiry *inquiry)
{
    Bubble tokens = inquiry->tokens;
    if (token_is(tokens, 1, ":") && inquiry_repair(inquiry, 0, 2, NULL, 0).parses) {
        return inquiry_report(
            inquiry, tokens.items[0].span, NULL,
            arena_format(inquiry->arena, "write '[%s] :'", inquiry_quote(inquiry, 0)),
            "a label goes in square brackets");
    }
    size_t close = token_is(tokens, 0, "[") ? inquiry_closer(inquiry, 0) : tokens.count;
    if (close >= tokens.count) {
        return false;
    }
    bool has_colon = token_is(tokens, close + 1, ":");
    if (!inquiry_repair(inquiry, 0, close + 1 + has_colon, NULL, 0).parses) {
        return false;
    }
    if (has_colon || close != 2) {
        return inquiry_report(inquiry, bubble_span(bubble_slice(tokens, 0, close + 1)), NULL,
                              "write it like '[my-label] :'", "a label must be one word");
    }
    return inquiry_report(inquiry, inquiry_span_after(inquiry, close), NULL,
                          arena_format(inquiry->arena, "write '[%s] :'", inquiry_quote(inquiry, 1)),
                          "expected ':' after the label");
}

static bool explain_attributes(Inquiry *inquiry)
{
    Bubble tokens = inquiry->tokens;
    size_t open = find_final_bracket(tokens);
    if (open == tokens.count || open > inquiry->reached ||
        !inquiry_try(inquiry, bubble_slice(tokens, 0, open), inquiry->goal).parses) {
        return false;
    }
    Statement statement = {0};
    Bubble inside = bubble_slice(tokens, open + 1, tokens.count - 1);
    size_t index = open + 1 + read_attributes(inquiry->grammar, inquiry->arena, inside, &statement);
    const Token *token = &tokens.items[index];
    const char *near = nearest_among(token->name, ATTRIBUTE_WORDS);
    if (index == open + 1 && inquiry->reached > open && near == NULL &&
        !is_among(token->name, ATTRIBUTE_WORDS)) {
        return false;
    }
    if (name_is(token->name, "label") || name_is(token->name, "metadata")) {
        return inquiry_report(inquiry, token->span, NULL, NULL, "expected %s after '%s'",
                              name_is(token->name, "label") ? "a name" : "a string",
                              token->name->text);
    }
    const char *help = inquiry_suggest(inquiry, near);
    if (help == NULL) {
        help =
            (statement.flags & STATEMENT_PRINT) != 0
                ? "'print' takes strings and variables"
                : "a statement may have owise, nonexec, label, metadata and print, without commas";
    }
    return inquiry_report(inquiry, token->span, NULL, help,
                          "'%s' is not an attribute of statements", inquiry_quote(inquiry, index));
}

static bool explain_such_that(Inquiry *inquiry)
{
    static const char *const words[] = {"where", "if",       "when", "with", "st",
                                        "s.t",   "suchthat", "such", NULL};
    const Name *names[] = {name_of(inquiry->context, "such"), name_of(inquiry->context, "that")};
    for (size_t i = 1; i < inquiry->tokens.count; i++) {
        const Token *token = &inquiry->tokens.items[i];
        if (is_among(token->name, words) && inquiry_repair(inquiry, i, i + 1, names, 2).parses) {
            return inquiry_report(inquiry, token->span, NULL, NULL,
                                  "a command's condition begins with 'such that', not '%s'",
                                  token->name->text);
        }
    }
    return false;
}

bool explain_statement_form(Inquiry *inquiry)
{
    static const char *const signs[] = {":", "=", "=>"};
    if (inquiry->goal == CATEGORY_SEARCH) {
        return explain_sign(inquiry, "=>*", "a search") || explain_such_that(inquiry);
    }
    if (inquiry->goal == CATEGORY_MATCH) {
        return explain_sign(inquiry, "<=?", "a match") || explain_such_that(inquiry);
    }
    if (!goal_is_statement(inquiry->goal)) {
        return false;
    }
    StatementType type = type_of(inquiry->goal);
    return explain_keyword(inquiry) || explain_label(inquiry) || explain_attributes(inquiry) ||
           explain_sign(inquiry, signs[type], STATEMENT_NAMES[type]);
}
