/* Equations, memberships and rules, and the specification that they form. */
#ifndef CORE_STATEMENT_H
#define CORE_STATEMENT_H

#include "core/term.h"

typedef enum FragmentType {
    FRAGMENT_EQUALITY, /* left = right; a bare Boolean has `true` on the right */
    FRAGMENT_SORT,     /* left : sort */
    FRAGMENT_MATCH,    /* left := right */
    FRAGMENT_REWRITE   /* left => right */
} FragmentType;

typedef struct Fragment {
    FragmentType type;
    Term left;
    Term right;
    const Sort *sort;
} Fragment;

typedef VECTOR(Fragment) Condition;

typedef enum StatementType {
    STATEMENT_MEMBERSHIP,
    STATEMENT_EQUATION,
    STATEMENT_RULE
} StatementType;

typedef enum StatementFlag {
    STATEMENT_OWISE = 1 << 0,
    STATEMENT_NONEXEC = 1 << 1,
    STATEMENT_VARIANT = 1 << 2,
    STATEMENT_NARROWING = 1 << 3,
    STATEMENT_PRINT = 1 << 4, /* has a `print` attribute, perhaps an empty one */
    STATEMENT_DNT = 1 << 5,
    /* Uses a variable before it is bound, so it is run only with a given substitution. */
    STATEMENT_UNBOUND = 1 << 6
} StatementFlag;

/* A string's token, quotes included, or else a variable. */
typedef struct PrintItem {
    const Name *string;
    Term variable;
} PrintItem;

/* Its terms are persistent. */
typedef struct Statement {
    StatementType type;
    unsigned flags;
    Span span;
    const Name *label;    /* or NULL */
    const Name *metadata; /* the string's token, quotes included, or NULL */
    Term left;
    Term right;       /* of an equation or rule */
    const Sort *sort; /* of a membership */
    Condition condition;
    VECTOR(PrintItem) print;
    TermVector nested;  /* only for showing it: see `statement_as_shown` in parser/mixfix.h */
    const void *origin; /* for the use of whoever declared it */

    /* Set by `statement_seal`: every variable, in order of first occurrence. Bindings are
     * arrays of terms in this order, with TERM_NONE for an unbound variable. */
    TermVector variables;
} Statement;

typedef VECTOR(Statement *) StatementVector;

/* What the engine runs. Statements are in the order in which they are tried. */
typedef struct Specification {
    Signature *signature;
    StatementVector memberships;
    StatementVector equations;
    StatementVector rules;
} Specification;

/* Makes the statement's terms persistent in `arena` and lists its variables. Returns the first
 * variable that is used before it is bound, having set STATEMENT_UNBOUND, or TERM_NONE. A
 * search goal is sealed as an equation whose `right` is TERM_NONE. */
Term statement_seal(Arena *arena, Statement *statement);

static inline bool statement_is_executable(const Statement *statement)
{
    return (statement->flags & (STATEMENT_NONEXEC | STATEMENT_UNBOUND)) == 0;
}

/* Call once, when all statements are in. */
void specification_seal(Specification *specification);

/* Appends the variables of `term` that are not yet in `variables`, from left to right. */
void variables_collect(Arena *arena, TermVector *variables, Term term);

/* The position of `variable`, or -1. */
int variables_find(const TermVector *variables, Term variable);

/* `term` with each bound variable replaced, not reduced. */
Term term_substitute(Context *context, const Signature *signature, Term term,
                     const TermVector *variables, const Term *bindings);

#endif
