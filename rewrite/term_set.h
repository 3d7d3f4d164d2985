/* A set of heap terms, numbered in order of arrival. Its terms are roots. Nothing here
 * collects. */
#ifndef REWRITE_TERM_SET_H
#define REWRITE_TERM_SET_H

#include "core/term.h"

typedef struct TermSet {
    Arena *arena;
    TermVector *terms;
    VECTOR(uint64_t) hashes;
    VECTOR(uint32_t) slots; /* a term's number plus one, or 0 */
} TermSet;

void term_set_init(TermSet *set, Arena *arena);
void term_set_clear(TermSet *set);

/* The term's number, or the size of the set if it is absent. `hash` is its `term_hash`. */
size_t term_set_find(const TermSet *set, Term term, uint64_t hash);

/* Adds a term that is absent. */
void term_set_add(TermSet *set, Term term, uint64_t hash);

/* Adds the term unless it is there. A set that is filled in this way is not hashed while it is
 * small, so the two functions above are not for it. */
void term_set_insert(TermSet *set, Term term);

#endif
