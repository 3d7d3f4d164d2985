/* From meta-terms down to the terms, types and conditions that they stand for.
 * Nothing here collects or reports, and new terms are not reduced. */
#ifndef META_DOWN_TERM_H
#define META_DOWN_TERM_H

#include "core/statement.h"

enum { DOWN_PROBLEM_SIZE = 256 };

/* It does not refer to a level, so that a meta-term can be read after its own module is gone. */
typedef struct Down {
    Context *context;
    const Signature *signature; /* of the terms to be made */
    uint16_t application;       /* the ids of the level's _[_] and _,_ */
    uint16_t arguments;
    struct Meaning *meanings; /* what recent identifiers meant, or NULL */

    /* Leaves the arguments of operators with axioms as they are. The result is only for printing.
     */
    bool as_written;

    bool is_overloaded;              /* see down_overloaded.h */
    const Name *ambiguous;           /* set to an operator that not even its context decides */
    char problem[DOWN_PROBLEM_SIZE]; /* why the last call that failed did so */
} Down;

/* Makes `down` faster for as long as `arena` lives. */
void down_remember_meanings(Down *down, Arena *arena);

/* These give TERM_NONE, NULL or false, and set `problem`, if there is no such thing. */
Term down_term_of_kind(Down *down, Term meta_term, const Kind *kind /* or NULL for any */);
const Sort *down_type(Down *down, Term qid);

static inline Term down_term(Down *down, Term meta_term)
{
    return down_term_of_kind(down, meta_term, NULL);
}

/* Two terms, or a term and a type, which must be of one kind. */
bool down_pair(Down *down, Term meta_left, Term meta_right, Term *left, Term *right);
bool down_sort_test(Down *down, Term meta_term, Term qid, Term *term, const Sort **sort);

/* `written` has meta-terms in place of terms, and the type of a sort test in `right`. The result
 * is in `arena`. */
bool down_condition(Down *down, Arena *arena, const Condition *written, Condition *condition);

/* The kind that the operator wants for one of `count` arguments, or NULL if it takes no such
 * number. */
const Kind *down_argument_kind(const Symbol *symbol, size_t count, size_t argument);

/* Sets `problem` and returns false. */
bool down_refuse(Down *down, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
