/* The positions of a term, breadth first, one at a time.
 *
 * Equal arguments of an `assoc comm` operator count as one position, and f^n(t) has t as its one
 * argument. Nothing here collects, and a collection between two calls is harmless. */
#ifndef META_SUBTERMS_H
#define META_SUBTERMS_H

#include "core/term.h"

typedef struct Site {
    size_t parent;
    size_t argument; /* which of the parent's */
    uint64_t depth;
} Site;

/* Position 0 is the top. */
typedef struct Subterms {
    Arena *arena;
    const Signature *signature;
    TermVector *terms; /* the subterm at each position found so far; roots */
    VECTOR(Site) sites;
    size_t visited;
    size_t expanded;
    uint64_t min_depth;
    uint64_t max_depth;
    bool skips_frozen;
} Subterms;

/* It lives until `arena` is freed, and can be started any number of times. */
Subterms *subterms_new(Arena *arena, const Signature *signature, bool skips_frozen);
void subterms_start(Subterms *subterms, Term term, uint64_t min_depth, uint64_t max_depth);

/* Moves to the next position within the depths, or returns false. */
bool subterms_next(Subterms *subterms);

static inline size_t subterms_current(const Subterms *subterms)
{
    return subterms->visited - 1;
}

static inline Term subterms_current_term(const Subterms *subterms)
{
    return subterms->terms->items[subterms_current(subterms)];
}

/* The whole term with `replacement` at the current position, not reduced. */
Term subterms_replace(const Subterms *subterms, Term replacement);

#endif
