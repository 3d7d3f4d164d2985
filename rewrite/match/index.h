/* Joins on an argument that the order of a bag does not help to find.
 *
 * In `[I, M] + [J, M]` or `< O : C > to(X, O)`, each candidate for the first pattern starts a
 * search for the second. When one bag is searched again and again, its elements are hashed by that
 * argument, so the join takes linear time instead of quadratic. */
#ifndef REWRITE_MATCH_INDEX_H
#define REWRITE_MATCH_INDEX_H

#include "core/term.h"

/* In a smaller bag a plain scan is quicker. */
enum { INDEX_THRESHOLD = 12 };

/* The way down an element pattern, through free operators, to a variable that is bound. */
typedef struct JoinKey {
    Term variable;
    size_t depth;
    struct JoinLink {
        const Symbol *symbol;
        size_t argument;
    } links[];
} JoinKey;

/* NULL if the pattern has no such variable, or has one in its first argument, where the order of
 * the bag serves. `bound` has a flag for each of `variables`. */
const JoinKey *join_key_find(Arena *arena, const Signature *signature, Term pattern,
                             const TermVector *variables, const bool *bound);

/* Remembers the bags that were searched last. It belongs to one thread, and lives as long as
 * `arena`. */
typedef struct BagIndex BagIndex;
BagIndex *bag_index_new(Arena *arena);

/* Lets go of the bags and keys that it remembers, so that their memory may be freed. */
void bag_index_clear(BagIndex *index);

/* The first position from `start` on whose element has `value` at the key's place; the number of
 * elements if there is none. `bag` is a collection. */
size_t bag_index_seek(BagIndex *index, const JoinKey *key, Term bag, Term value, size_t start);

#endif
