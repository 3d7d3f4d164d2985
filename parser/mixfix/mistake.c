/* Asks for each kind of cause in turn, the most definite first. What is left is a bracket or a
 * token that is missing, or one too many. */
#include "parser/mixfix/inquiry.h"

#include <ctype.h>

/* Whether the failure may be due to a declaration that has already been reported. */
static bool is_excused(const Inquiry *inquiry)
{
    const Grammar *grammar = inquiry->grammar;
    for (size_t i = 0; grammar->excused.count > 0 && i < inquiry->tokens.count; i++) {
        const Name *token = inquiry->tokens.items[i].name;
        size_t suffix = token_sort_suffix(token);
        if (suffix > 0 && !grammar_knows(inquiry->grammar, token)) {
            token = name_of(inquiry->context, token->text + suffix);
        }
        if (table_get(&grammar->excused, (uintptr_t)token) != NULL && bracket_step(token) == 0 &&
            !name_is(token, ",")) {
            return true;
        }
    }
    return false;
}

static bool is_pair(const Name *open, const Name *close)
{
    return open->text[0] == '(' ? close->text[0] == ')' : close->text[0] == open->text[0] + 2;
}

/* Operators need not balance their brackets, so only those up to the failure are blamed. */
static bool explain_brackets(Inquiry *inquiry)
{
    const Token *tokens = inquiry->tokens.items;
    VECTOR(size_t) open = {0};
    for (size_t i = 0; i < inquiry->tokens.count; i++) {
        int step = bracket_step(tokens[i].name);
        if (step > 0) {
            VECTOR_PUSH(inquiry->arena, &open, i);
        } else if (step < 0 && open.count == 0) {
            return i >= inquiry->reached &&
                   inquiry_report(inquiry, tokens[i].span, NULL, NULL, "this '%s' closes nothing",
                                  tokens[i].name->text);
        } else if (step < 0 && !is_pair(tokens[open.items[--open.count]].name, tokens[i].name)) {
            return i >= inquiry->reached &&
                   inquiry_report(inquiry, tokens[i].span, NULL, NULL,
                                  "this '%s' does not match the '%s' that is open",
                                  tokens[i].name->text, tokens[open.items[open.count]].name->text);
        }
    }
    const Token *last = open.count > 0 ? &tokens[open.items[open.count - 1]] : NULL;
    return last != NULL && inquiry_report(inquiry, last->span, NULL, NULL,
                                          "this '%s' is never closed", last->name->text);
}

static bool explain_missing_term(Inquiry *inquiry)
{
    size_t index = inquiry->reached;
    if (index == 0 || !inquiry_repair(inquiry, index, index, &inquiry->grammar->hole, 1).parses) {
        return false;
    }
    return inquiry_report(inquiry, inquiry_span_after(inquiry, index - 1), NULL, NULL,
                          "expected a term after '%s'", inquiry_quote(inquiry, index - 1));
}

/* Only the later tokens of operators that have been begun, and separators, are tried: any infix
 * operator would do as well as the next. */
static void collect_awaited(Inquiry *inquiry, NameVector *names)
{
    Table seen = {0};
    for (size_t place = inquiry->reached + 1; place-- > 0;) {
        for (const Edge *edge = inquiry->places[place].waiting; edge != NULL; edge = edge->next) {
            for (size_t i = edge->dot; i < edge->production->length; i++) {
                const Name *token = edge->production->elements[i].token;
                if (token != NULL && table_get(&seen, (uintptr_t)token) == NULL) {
                    table_put(inquiry->arena, &seen, (uintptr_t)token, token);
                    VECTOR_PUSH(inquiry->arena, names, token);
                }
            }
        }
    }
}

static bool explain_missing_token(Inquiry *inquiry)
{
    size_t index = inquiry->reached;
    NameVector names = {0};
    collect_awaited(inquiry, &names);
    for (size_t i = 0; index > 0 && i < names.count; i++) {
        if (inquiry_repair(inquiry, index, index, &names.items[i], 1).parses) {
            return inquiry_report(inquiry, inquiry_span_after(inquiry, index - 1), NULL, NULL,
                                  "expected '%s' after '%s'", names.items[i]->text,
                                  inquiry_quote(inquiry, index - 1));
        }
        if (index < inquiry->tokens.count &&
            inquiry_repair(inquiry, index, index + 1, &names.items[i], 1).parses) {
            return inquiry_report(inquiry, inquiry->tokens.items[index].span, NULL, NULL,
                                  "expected '%s', found '%s'", names.items[i]->text,
                                  inquiry_quote(inquiry, index));
        }
    }
    for (size_t i = 0; index > 0 && i < names.count; i++) {
        const Name *missing[] = {names.items[i], inquiry->grammar->hole};
        if (inquiry_repair(inquiry, index, index, missing, 2).parses) {
            return inquiry_report(inquiry, inquiry_span_after(inquiry, index - 1), NULL, NULL,
                                  "expected '%s' and a term after '%s'", names.items[i]->text,
                                  inquiry_quote(inquiry, index - 1));
        }
    }
    return false;
}

/* `N -1` is two terms in a row. */
static bool explain_sign_of_number(Inquiry *inquiry)
{
    size_t index = inquiry->reached;
    const Token *token = &inquiry->tokens.items[index < inquiry->tokens.count ? index : 0];
    const char *text = token->name->text;
    if (index == 0 || index == inquiry->tokens.count || text[0] != '-' ||
        !isdigit((unsigned char)text[1])) {
        return false;
    }
    const Name *pieces[] = {name_of(inquiry->context, "-"), name_of(inquiry->context, text + 1)};
    return inquiry_repair(inquiry, index, index + 1, pieces, 2).parses &&
           inquiry_report(inquiry, token->span, NULL,
                          arena_format(inquiry->arena, "to subtract, write '- %s'", text + 1),
                          "'%s' is read as a negative number", inquiry_quote(inquiry, index));
}

static const char *help_for_unexpected(Inquiry *inquiry)
{
    size_t index = inquiry->reached;
    const Name *conjunction = name_of(inquiry->context, "/\\");
    const Name *equality = name_of(inquiry->context, "==");
    if (token_is(inquiry->tokens, index, "=") &&
        inquiry_repair(inquiry, index, index + 1, &equality, 1).parses) {
        return "inside a term, equality is written '=='";
    }
    if (inquiry_repair(inquiry, index, index + 1, &conjunction, 1).parses &&
        !goal_is_term(inquiry->goal)) {
        return "the parts of a condition are joined by '/\\'";
    }
    return NULL;
}

static const char *form_of(Category goal)
{
    static const char *const forms[] = {
        [CATEGORY_MEMBERSHIP] = "a membership has the form 'mb term : Sort .'",
        [CATEGORY_EQUATION] = "an equation has the form 'eq term = term .'",
        [CATEGORY_RULE] = "a rule has the form 'rl [label] : term => term .'",
        [CATEGORY_CONDITIONAL_MEMBERSHIP] = "the form is 'cmb term : Sort if condition .'",
        [CATEGORY_CONDITIONAL_EQUATION] = "the form is 'ceq term = term if condition .'",
        [CATEGORY_CONDITIONAL_RULE] = "the form is 'crl [label] : term => term if condition .'",
        [CATEGORY_SEARCH] = "the form is 'search term =>* pattern .', or with =>1, =>+, =>! or =>#",
        [CATEGORY_MATCH] = "the form is 'match pattern <=? term .'"};
    return goal_is_term(goal) ? NULL : forms[goal];
}

static void report_plainly(Inquiry *inquiry)
{
    size_t index = inquiry->reached;
    if (index == inquiry->tokens.count) {
        inquiry_report(inquiry, inquiry_span_after(inquiry, index - 1), NULL,
                       form_of(inquiry->goal), "the %s is incomplete",
                       goal_is_statement(inquiry->goal) ? "statement"
                       : goal_is_term(inquiry->goal)    ? "term"
                                                        : "command");
        return;
    }
    const char *help = help_for_unexpected(inquiry);
    const char *note = NULL;
    if (help == NULL && index > 0) {
        note = arena_format(inquiry->arena, "no operator of this module lets it follow '%s' here",
                            inquiry_quote(inquiry, index - 1));
        help = goal_is_statement(inquiry->goal) ? NULL : form_of(inquiry->goal);
    }
    inquiry_report(inquiry, inquiry->tokens.items[index].span, note, help, "unexpected '%s'",
                   inquiry_quote(inquiry, index));
}

static void explain(Inquiry *inquiry)
{
    if (explain_period(inquiry) || explain_statement_form(inquiry) || is_excused(inquiry)) {
        return;
    }
    size_t unknown = find_unknown_word(inquiry);
    if ((unknown < inquiry->tokens.count && explain_unknown_word(inquiry, unknown)) ||
        explain_brackets(inquiry) || explain_sign_of_number(inquiry) ||
        explain_arguments(inquiry) || explain_missing_term(inquiry) ||
        explain_missing_token(inquiry) || explain_one_of_several(inquiry)) {
        return;
    }
    report_plainly(inquiry);
}

void report_mistake(const Chart *chart, Category goal, Span whole)
{
    Context *context = chart->grammar->arena->context;
    Arena *arena = scratch_open(context);

    /* No token has a space. */
    Inquiry inquiry = {.context = context,
                       .arena = arena,
                       .grammar =
                           grammar_with_hole(arena, chart->grammar, name_of(context, "any term")),
                       .signature = chart->grammar->signature,
                       .tokens = chart->tokens,
                       .goal = goal,
                       .places = chart->places,
                       .reached = chart->reached};
    if (chart->gave_up) {
        inquiry_report(&inquiry, bubble_span(chart->tokens), NULL,
                       "add parentheses, or give its operators 'assoc', 'prec' or 'gather'",
                       "this term has too many possible readings to be parsed");
    } else if (chart->tokens.count == 0) {
        inquiry_report(&inquiry, whole, NULL, form_of(goal), "expected a term");
    } else {
        explain(&inquiry);
    }
    scratch_close(arena);
}
