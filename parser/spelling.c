/* Nearness of words is the edit distance in which swapping two neighbours is one step. */
#include "parser/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 63 };

static size_t least(size_t left, size_t right)
{
    return left < right ? left : right;
}

/* The case of letters is ignored. */
static size_t edit_distance(const char *left, size_t rows, const char *right, size_t columns)
{
    unsigned char table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t cost = i + j;
            if (i > 0 && j > 0) {
                size_t change =
                    tolower((unsigned char)left[i - 1]) != tolower((unsigned char)right[j - 1]);
                cost = least(table[i - 1][j - 1] + change,
                             least(table[i - 1][j], table[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
                cost = least(cost, table[i - 2][j - 2] + 1U);
            }
            table[i][j] = (unsigned char)cost;
        }
    }
    return table[rows][columns];
}

void spelling_consider(Spelling *spelling, const char *candidate)
{
    size_t length = strlen(spelling->word);
    size_t other = strlen(candidate);
    size_t longer = length > other ? length : other;
    size_t allowed = least(longer / 3, 3);
    if (longer > LONGEST_WORD || longer - least(length, other) > allowed ||
        strcmp(spelling->word, candidate) == 0) {
        return;
    }
    size_t distance = edit_distance(spelling->word, length, candidate, other);
    if (distance <= allowed && (spelling->best == NULL || distance < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}
