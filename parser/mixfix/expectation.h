/* What may begin at a place in the input: Earley's prediction, as one shared value.
 *
 * Equal expectations are the same object, and the steps between them are remembered in the
 * grammar's tables, so predicting costs one look-up however large the signature is. */
#ifndef PARSER_MIXFIX_EXPECTATION_H
#define PARSER_MIXFIX_EXPECTATION_H

#include "parser/mixfix/grammar.h"

typedef struct Expectation {
    Table steps;
    struct Expectation *inside_parentheses;
    struct Expectation *same_hash;
    uint8_t limits[]; /* by category: 1 more than the highest precedence wanted, or 0 */
} Expectation;

Expectation *expectation_empty(Tables *tables);

/* Adds the category, and whatever it can begin with. */
Expectation *expectation_add(Tables *tables, Expectation *expectation, Category category,
                             int bound);

/* What may follow an opening parenthesis that groups. */
Expectation *expectation_inside_parentheses(Tables *tables, Expectation *expectation);

static inline bool expectation_allows(const Expectation *expectation, const Production *production)
{
    return expectation->limits[production->category] > production->precedence;
}

#endif
