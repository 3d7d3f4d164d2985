/* From terms and types up to the meta-terms that stand for them.
 * Nothing here collects. */
#ifndef META_UP_TERM_H
#define META_UP_TERM_H

#include "meta/level.h"

typedef struct Up {
    const Level *level;
    const Signature *signature; /* of the terms that go up */
    struct Spelt *spelt;        /* recent identifiers, or NULL */
    const Name *hole;           /* a variable of this name becomes the hole of a context */

    /* For terms that are not evaluated, where Maude names a constant's kind by its first sort. */
    bool is_syntax;
} Up;

/* Makes `up` faster for as long as `arena` lives, which the signature must outlive. */
void up_remember_spellings(Up *up, Arena *arena);

Term up_term(Up *up, Term term);
Term up_type(Up *up, const Sort *sort);

/* A list of types. NULL, at a polymorphic position, is 'Universal. */
Term up_types(Up *up, const Sort *const *sorts, size_t count);

/* `term` applied to other arguments, which are meta-terms already. An integer counts as the
 * successors of zero, or as the negation of a positive number. */
Term up_application(Up *up, Term term, const Term *meta_arguments, size_t count);

/* Unbound variables are left out. */
Term up_substitution(Up *up, const TermVector *variables, const Term *bindings);

/* {term, type}, for a term that is not evaluated. */
Term up_syntax_pair(Up *up, Term term);

#endif
