/* Explains why tokens have no reading, or two. Private to parser/mixfix/. */
#ifndef PARSER_MIXFIX_MISTAKE_H
#define PARSER_MIXFIX_MISTAKE_H

#include "parser/mixfix/reading.h"

/* Reports the one most likely cause of the chart's failure. `whole` is the position to give if
 * there are no tokens. */
void report_mistake(const Chart *chart, Category goal, Span whole);

void report_ambiguity(const Chart *chart, Category goal, const Reading readings[2]);

static inline Span bubble_span(Bubble bubble)
{
    return bubble.count == 0 ? (Span){0}
                             : span_join(bubble.items[0].span, bubble.items[bubble.count - 1].span);
}

#endif
