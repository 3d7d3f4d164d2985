/* A signature with an operator for every combination of axioms.
 *
 * Its sorts are Element < Some < Any and Other < Any. Every binary operator takes Any to Any. */
#ifndef TESTS_UNIT_ALGEBRA_H
#define TESTS_UNIT_ALGEBRA_H

#include "core/term.h"

enum { ALGEBRA_CONSTANTS = 4, ALGEBRA_BINARIES = 18 };

typedef struct Algebra {
    Context *context;
    Signature *signature;
    uint64_t seed;
    const Sort *element, *some, *other, *any;
    Term identity;                     /* of sort Any */
    Term constants[ALGEBRA_CONSTANTS]; /* the last is an Other, the rest are Elements */
    Term error;                        /* a constant of the kind */
    const Symbol *wrap;                /* free, from Any to Element */
    const Symbol *iterated;            /* from Any to Some */

    /* Those at even places give Some if one argument is Some; the others if both are. */
    const Symbol *binaries[ALGEBRA_BINARIES];
} Algebra;

Algebra algebra_new(Arena *arena);

/* A number below `bound`. */
size_t algebra_random(Algebra *algebra, size_t bound);

#endif
