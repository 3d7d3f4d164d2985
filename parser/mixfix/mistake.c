/* Explains why tokens have no reading, or two. */
#include "parser/mixfix/mistake.h"

void report_mistake(const Chart *chart, Category goal, Span whole)
{
    Context *context = chart->grammar->arena->context;
    (void)goal;
    if (chart->reached < chart->tokens.count) {
        Token token = chart->tokens.items[chart->reached];
        report_error(context, token.span, "unexpected '%s'", token.name->text);
    } else {
        report_error(context, whole, "the term is incomplete");
    }
}

void report_ambiguity(const Chart *chart, Category goal, const Reading readings[2])
{
    (void)goal;
    (void)readings;
    report_warning(chart->grammar->arena->context, bubble_span(chart->tokens), "ambiguous term");
}
