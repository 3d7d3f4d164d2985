/* Turns a chart into terms. Private to parser/mixfix/. */
#ifndef PARSER_MIXFIX_READING_H
#define PARSER_MIXFIX_READING_H

#include "parser/mixfix/chart.h"

/* Its terms are as written. A statement or a query is a list of fragments, of which the first
 * holds its two sides. */
typedef struct Reading {
    Term term;
    Condition fragments;
    QueryArrow arrow;
} Reading;

/* Fills in the first reading of a successful chart, and the second if there is one. Returns how
 * many there are. Their vectors are in `arena`. */
size_t chart_readings(Arena *arena, const Chart *chart, Reading readings[2]);

/* A node as written, for any number of arguments that the symbol can take. */
Term written_apply(Context *context, const Symbol *symbol, const Term *arguments, size_t count);
Term written_iterate(Context *context, const Symbol *symbol, Term count, Term argument);

#endif
