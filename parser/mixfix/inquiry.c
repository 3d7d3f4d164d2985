/* What the explanations of mistakes have in common: trying repairs, and reporting. */
#include "parser/mixfix/inquiry.h"

#include <string.h>

/* In steps of the parser. */
enum { EFFORT_ALLOWANCE = 5000000, EFFORT_OF_A_TRIAL = 100 };

bool inquiry_is_exhausted(const Inquiry *inquiry)
{
    return inquiry->effort > EFFORT_ALLOWANCE;
}

Trial inquiry_try(Inquiry *inquiry, Bubble tokens, Category goal)
{
    if (inquiry_is_exhausted(inquiry)) {
        return (Trial){0};
    }
    Arena *scratch = scratch_open(inquiry->context);
    Chart chart = chart_parse(scratch, inquiry->grammar, tokens, goal);
    inquiry->effort += EFFORT_OF_A_TRIAL + tokens.count + chart.effort;
    Trial trial = {.parses = chart.whole != NULL, .reached = chart.reached};
    if (trial.parses) {
        Reading readings[2];
        chart_readings(inquiry->arena, &chart, readings);
        trial.reading = readings[0];
    }
    scratch_close(scratch);
    return trial;
}

Trial inquiry_repair(Inquiry *inquiry, size_t start, size_t end, const Name *const *names,
                     size_t count)
{
    if (inquiry_is_exhausted(inquiry)) {
        return (Trial){0};
    }
    Arena *scratch = scratch_open(inquiry->context);
    Bubble repaired = {.count = inquiry->tokens.count - (end - start) + count};
    repaired.items = ARENA_ARRAY(scratch, Token, repaired.count);
    for (size_t i = 0; i < repaired.count; i++) {
        bool is_new = i >= start && i < start + count;
        repaired.items[i].name =
            is_new ? names[i - start]
                   : inquiry->tokens.items[i < start ? i : i - start - count + end].name;
    }
    Trial trial = inquiry_try(inquiry, repaired, inquiry->goal);
    scratch_close(scratch);
    return trial;
}

bool inquiry_repair_helps(const Inquiry *inquiry, Trial trial, size_t index, size_t count)
{
    return trial.parses || trial.reached >= index + count || inquiry->reached < index;
}

static bool is_hole(const Inquiry *inquiry, Term term)
{
    return term != TERM_NONE && term_is_variable(term) && term_name(term) == inquiry->grammar->hole;
}

/* A kind with one maximal sort is better known by that. */
static const Sort *familiar(const Sort *sort)
{
    return sort_is_kind(sort) && sort->kind->maximal_count == 1 ? sort->kind->sorts.items[1] : sort;
}

/* It expects the highest sort that the operator takes there. */
Hole hole_in_operator(const Symbol *parent, size_t argument)
{
    size_t place = argument < parent->arity ? argument : 0;
    const Sort *best = parent->declarations.items[0]->domain[place];
    for (size_t i = 1; i < parent->declarations.count; i++) {
        const Sort *sort = parent->declarations.items[i]->domain[place];
        best = sort_leq(best, sort) ? sort : best;
    }
    return (Hole){.expected = familiar(best), .parent = parent, .argument = argument};
}

static bool find_in_term(const Inquiry *inquiry, Term term, Hole *hole)
{
    context_check_stack(inquiry->context);
    for (size_t i = 0; term != TERM_NONE && i < term_arity(term); i++) {
        if (is_hole(inquiry, term_argument(term, i))) {
            *hole = hole_in_operator(term_symbol(inquiry->signature, term), i);
            return true;
        }
        if (find_in_term(inquiry, term_argument(term, i), hole)) {
            return true;
        }
    }
    return false;
}

Hole inquiry_find_hole(const Inquiry *inquiry, const Reading *reading)
{
    Hole hole = {0};
    if (is_hole(inquiry, reading->term) && inquiry->goal != CATEGORY_ANY_TERM) {
        hole.expected = term_sort(inquiry->signature, reading->term);
    }
    find_in_term(inquiry, reading->term, &hole);
    for (size_t i = 0; i < reading->fragments.count; i++) {
        const Fragment *fragment = &reading->fragments.items[i];
        if (is_hole(inquiry, fragment->left) || is_hole(inquiry, fragment->right)) {
            Term other = is_hole(inquiry, fragment->left) ? fragment->right : fragment->left;
            hole.expected =
                other != TERM_NONE ? term_sort(inquiry->signature, other) : fragment->sort;
            hole.fragment = fragment;
        }
        find_in_term(inquiry, fragment->left, &hole);
        find_in_term(inquiry, fragment->right, &hole);
    }
    hole.expected = hole.expected != NULL ? familiar(hole.expected) : NULL;
    return hole;
}

bool inquiry_report(const Inquiry *inquiry, Span span, const char *note, const char *help,
                    const char *format, ...)
{
    Text message = {.arena = inquiry->arena};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    diagnostic_emit(inquiry->context,
                    &(Diagnostic){SEVERITY_ERROR, span, text_string(&message), note, help});
    return true;
}

Span inquiry_span_after(const Inquiry *inquiry, size_t index)
{
    Span span = inquiry->tokens.items[index].span;
    return (Span){span.source, span.offset + span.length, 0};
}

const char *inquiry_quote(const Inquiry *inquiry, size_t index)
{
    const Name *name = inquiry->tokens.items[index].name;
    if (name->length <= QUOTED_TERM_LIMIT) {
        return name->text;
    }
    int length = QUOTED_TERM_LIMIT;
    while (length > 0 && ((unsigned char)name->text[length] & 0xC0) == 0x80) {
        length--;
    }
    return arena_format(inquiry->arena, "%.*s...", length, name->text);
}

const char *inquiry_suggest(const Inquiry *inquiry, const char *word)
{
    return word != NULL ? arena_format(inquiry->arena, "did you mean '%s'?", word) : NULL;
}

int bracket_step(const Name *token)
{
    if (token->length != 1) {
        return 0;
    }
    return (strchr("([{", token->text[0]) != NULL) - (strchr(")]}", token->text[0]) != NULL);
}

size_t inquiry_closer(const Inquiry *inquiry, size_t open)
{
    int depth = 0;
    for (size_t i = open; i < inquiry->tokens.count; i++) {
        depth += bracket_step(inquiry->tokens.items[i].name);
        if (depth == 0) {
            return i;
        }
    }
    return inquiry->tokens.count;
}
