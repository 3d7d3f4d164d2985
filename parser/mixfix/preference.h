/* The order in which productions are begun, which decides between the readings of an ambiguous
 * text. Private to parser/mixfix/. */
#ifndef PARSER_MIXFIX_PREFERENCE_H
#define PARSER_MIXFIX_PREFERENCE_H

#include "parser/mixfix/chart.h"

/* A production that can begin at some place. */
typedef struct Candidate {
    const Production *production;
    int64_t rank;
} Candidate;

typedef VECTOR(Candidate) CandidateVector;

/* How late the category was first asked for at a place whose waiting edges are known. */
int64_t preference_rank(const Chart *chart, size_t place, Category category);

/* Ranks candidates that come in the order of their declarations, and puts the preferred first. */
void preference_sort(const Chart *chart, size_t place, CandidateVector *candidates);

#endif
