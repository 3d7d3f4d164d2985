/* Finds the name that a misspelt word was probably meant to be. */
#ifndef PARSER_SPELLING_H
#define PARSER_SPELLING_H

#include <stddef.h>

/* Start from `(Spelling){.word = word}` and show it every candidate. */
typedef struct Spelling {
    const char *word;
    const char *best; /* the nearest candidate, the first of equals; NULL if none is near */
    size_t distance;
} Spelling;

/* The candidate must outlive the search. One that equals the word is passed over. */
void spelling_consider(Spelling *spelling, const char *candidate);

#endif
