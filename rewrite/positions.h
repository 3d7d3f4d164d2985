/* The positions of a term at which rules may apply, breadth first. Private to rewrite/. */
#ifndef REWRITE_POSITIONS_H
#define REWRITE_POSITIONS_H

#include "rewrite/evaluator.h"

typedef struct Place {
    size_t parent;
    size_t argument;
    bool is_eager; /* a term put here is reduced before its parent */
} Place;

/* Position 0 is the top. The subterms are roots. */
typedef struct Positions {
    Engine *engine;
    Arena *arena;
    TermVector *subterms;
    VECTOR(Place) places;
    size_t expanded;
    struct Positions *next_spare;
} Positions;

void positions_init(Positions *positions, Arena *arena, Engine *engine);

/* TERM_NONE leaves no positions. */
void positions_start(Positions *positions, Term term);

/* Finds positions until there is one with this number; false if there are not that many. */
bool positions_reach(Positions *positions, size_t number);

/* The normal form of the whole term with `replacement` at the position. Collects. */
Term positions_rebuild(Positions *positions, size_t number, Term replacement);

/* Whether the top operator of any proper subterm has rules. */
bool positions_exist_below(const Engine *engine, Term term);

#endif
