/* The positions of a term, breadth first, one at a time.
 *
 * Equal arguments of an `assoc comm` operator count as one position, and f^n(t) has t as its one
 * argument. Nothing here collects, and a collection between two calls is harmless. */
#ifndef META_POSITIONS_H
#define META_POSITIONS_H

#include "core/term.h"

typedef struct Place {
    size_t parent;
    size_t argument; /* which of the parent's */
    uint64_t depth;
} Place;

/* Position 0 is the top. */
typedef struct Positions {
    Arena *arena;
    const Signature *signature;
    TermVector *terms; /* the subterm at each position found so far; roots */
    VECTOR(Place) places;
    size_t visited;
    size_t expanded;
    uint64_t min_depth;
    uint64_t max_depth;
    bool skips_frozen;
} Positions;

/* It lives until `arena` is freed, and can be started any number of times. */
Positions *positions_new(Arena *arena, const Signature *signature, bool skips_frozen);
void positions_start(Positions *positions, Term term, uint64_t min_depth, uint64_t max_depth);

/* Moves to the next position within the depths, or returns false. */
bool positions_next(Positions *positions);

static inline size_t positions_current(const Positions *positions)
{
    return positions->visited - 1;
}

static inline Term positions_subterm(const Positions *positions)
{
    return positions->terms->items[positions_current(positions)];
}

/* The whole term with `replacement` at the current position, not reduced. */
Term positions_replace(const Positions *positions, Term replacement);

/* What a non-zero integer is made from: zero if it is positive, and else its absolute value. */
Term positions_integer_argument(Context *context, const Signature *signature, Term integer);

#endif
