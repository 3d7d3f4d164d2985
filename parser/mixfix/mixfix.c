/* Parses terms, statements and queries: recognises the tokens, then reads the chart or explains
 * its failure. */
#include "parser/mixfix.h"

#include "core/compare.h"
#include "core/heap.h"
#include "parser/mixfix/attributes.h"
#include "parser/mixfix/mistake.h"

const char *search_arrow_text(QueryArrow arrow)
{
    static const char *const texts[] = {"=>1", "=>+", "=>*", "=>!", "=>#"};
    return texts[arrow];
}

static Category term_category(const Kind *kind)
{
    return kind != NULL ? kind_category(kind, ROLE_TERM) : CATEGORY_ANY_TERM;
}

/* Gives the first reading, or reports why there is none. */
static bool conclude(Arena *scratch, const Chart *chart, Category goal, Span whole,
                     Reading *reading)
{
    if (chart->whole == NULL) {
        report_mistake(chart, goal, whole);
        return false;
    }
    Reading readings[2];
    if (chart_readings(scratch, chart, readings) > 1) {
        report_ambiguity(chart, goal, readings);
    }
    *reading = readings[0];
    return true;
}

Term mixfix_written_term(Grammar *grammar, Bubble bubble, const Kind *kind)
{
    Arena *scratch = scratch_open(grammar->arena->context);
    Chart chart = chart_parse(scratch, grammar, bubble, term_category(kind));
    Reading reading = {0};
    conclude(scratch, &chart, term_category(kind), bubble_span(bubble), &reading);
    scratch_close(scratch);
    return reading.term;
}

static Term normalize(Grammar *grammar, Term written)
{
    return written == TERM_NONE
               ? TERM_NONE
               : term_normalize(grammar->arena->context, grammar->signature, written);
}

Term mixfix_term(Grammar *grammar, Bubble bubble, const Kind *kind)
{
    return normalize(grammar, mixfix_written_term(grammar, bubble, kind));
}

Readings mixfix_readings(Grammar *grammar, Bubble bubble, const Kind *kind)
{
    Context *context = grammar->arena->context;
    Arena *scratch = scratch_open(context);
    Chart chart = chart_parse(scratch, grammar, bubble, term_category(kind));
    if (chart.gave_up) {
        context_fail(context, FAILURE_ERROR, "a term has too many possible readings to be parsed");
    }
    Readings result = {.bad_token = chart.reached};
    if (chart.whole != NULL) {
        Reading readings[2] = {0};
        result.count = chart_readings(scratch, &chart, readings);
        result.terms[0] = readings[0].term;
        result.terms[1] = readings[1].term;
    }
    scratch_close(scratch);
    return result;
}

/* All the reading's fragments but the first. */
static Condition condition_of(Grammar *grammar, Arena *arena, const Reading *reading)
{
    Condition condition = {0};
    for (size_t i = 1; i < reading->fragments.count; i++) {
        Fragment fragment = reading->fragments.items[i];
        fragment.left = normalize(grammar, fragment.left);
        fragment.right = normalize(grammar, fragment.right);
        VECTOR_PUSH(arena, &condition, fragment);
    }
    return condition;
}

/* Sets item `index` of the statement's `nested`, unless there is nothing to keep. */
static void keep_term(Grammar *grammar, Arena *arena, Statement *statement, size_t index,
                      Term written, Term normal)
{
    Term nested =
        written != TERM_NONE ? term_for_echo(arena->context, grammar->signature, written) : normal;
    if (nested == normal || term_equal(arena->context, nested, normal)) {
        return;
    }
    while (statement->nested.count < 1 + 2 * statement->condition.count) {
        VECTOR_PUSH(arena, &statement->nested, TERM_NONE);
    }
    statement->nested.items[index] = term_persist(arena, nested);
}

static void keep_nesting(Grammar *grammar, Arena *arena, const Reading *reading,
                         Statement *statement)
{
    keep_term(grammar, arena, statement, 0, reading->fragments.items[0].right, statement->right);
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Fragment *written = &reading->fragments.items[i + 1];
        const Fragment *normal = &statement->condition.items[i];
        if (normal->type != FRAGMENT_MATCH) {
            keep_term(grammar, arena, statement, 1 + 2 * i, written->left, normal->left);
        }
        if (normal->type != FRAGMENT_REWRITE) {
            keep_term(grammar, arena, statement, 2 + 2 * i, written->right, normal->right);
        }
    }
}

/* Brackets at either end may also belong to a term, so each choice is tried, beginning with the
 * likeliest: a label and attributes wherever they seem to be. If none parses, the first is
 * returned. */
static Chart parse_statement(Arena *scratch, Grammar *grammar, Arena *arena, Bubble bubble,
                             Category goal, Statement *statement)
{
    const Statement plain = *statement;
    size_t start = begins_with_label(bubble) ? LABEL_TOKEN_COUNT : 0;
    size_t end = find_final_bracket(bubble);
    if (end < start || end + 2 >= bubble.count ||
        read_attributes(grammar, arena, bubble_slice(bubble, end + 1, bubble.count - 1),
                        statement) != bubble.count - end - 2) {
        end = bubble.count;
        *statement = plain;
    }
    Chart first = {0};
    for (unsigned choice = 0; choice < 4; choice++) {
        bool has_label = start > 0 && (choice & 1) == 0;
        bool has_attributes = end < bubble.count && (choice & 2) == 0;
        if (((choice & 1) != 0 && start == 0) || ((choice & 2) != 0 && end == bubble.count)) {
            continue;
        }
        Bubble body =
            bubble_slice(bubble, has_label ? start : 0, has_attributes ? end : bubble.count);
        Chart chart = chart_parse(scratch, grammar, body, goal);
        if (chart.whole != NULL || chart.gave_up) {
            *statement = has_attributes ? *statement : plain;
            if (has_label) {
                statement->label = bubble.items[1].name;
            }
            return chart;
        }
        first = choice == 0 ? chart : first;
    }
    return first;
}

bool mixfix_statement(Grammar *grammar, Arena *arena, Bubble bubble, bool is_conditional,
                      Statement *statement)
{
    Category goal = (is_conditional ? CATEGORY_CONDITIONAL_MEMBERSHIP : CATEGORY_MEMBERSHIP) +
                    (Category)statement->type;
    Arena *scratch = scratch_open(arena->context);
    Chart chart = parse_statement(scratch, grammar, arena, bubble, goal, statement);
    Reading reading = {0};
    bool parsed = conclude(scratch, &chart, goal, statement->span, &reading);
    if (parsed) {
        const Fragment *sides = &reading.fragments.items[0];
        statement->left = normalize(grammar, sides->left);
        statement->right = normalize(grammar, sides->right);
        statement->sort = sides->sort;
        statement->condition = condition_of(grammar, arena, &reading);
        keep_nesting(grammar, arena, &reading, statement);
    }
    scratch_close(scratch);
    return parsed;
}

static bool parse_query(Grammar *grammar, Arena *arena, Bubble bubble, Category goal, Query *query)
{
    Arena *scratch = scratch_open(arena->context);
    Chart chart = chart_parse(scratch, grammar, bubble, goal);
    Reading reading = {0};
    bool parsed = conclude(scratch, &chart, goal, bubble_span(bubble), &reading);
    if (parsed) {
        const Fragment *sides = &reading.fragments.items[0];
        query->written_subject = goal == CATEGORY_SEARCH ? sides->left : sides->right;
        query->written_pattern = goal == CATEGORY_SEARCH ? sides->right : sides->left;
        query->subject = normalize(grammar, query->written_subject);
        query->pattern = normalize(grammar, query->written_pattern);
        query->condition = condition_of(grammar, arena, &reading);
        query->arrow = reading.arrow;
    }
    scratch_close(scratch);
    return parsed;
}

bool mixfix_search(Grammar *grammar, Arena *arena, Bubble bubble, Query *query)
{
    return parse_query(grammar, arena, bubble, CATEGORY_SEARCH, query);
}

bool mixfix_match(Grammar *grammar, Arena *arena, Bubble bubble, Query *query)
{
    return parse_query(grammar, arena, bubble, CATEGORY_MATCH, query);
}
