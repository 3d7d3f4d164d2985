/* Why a term is stuck: where, and what is wrong with each statement that might have helped. */
#ifndef REWRITE_EXPLAIN_EXPLAIN_H
#define REWRITE_EXPLAIN_EXPLAIN_H

#include "parser/printer.h"
#include "rewrite/engine.h"

typedef enum Trouble {
    TROUBLE_NONE,      /* the term is a value; the subterm is the outermost that has rules */
    TROUBLE_UNREDUCED, /* the subterm's operator is no constructor, yet nothing removed it */
    TROUBLE_NO_SORT
} Trouble;

/* About one declaration or one statement, or with neither about the operator as a whole. */
typedef struct Finding {
    const Declaration *declaration;
    const Statement *statement;
    const char *text; /* one line, in lower case */
} Finding;

typedef struct Explanation {
    Trouble trouble;
    Term *subterm; /* a root: the innermost, and then leftmost, that is in trouble */
    VECTOR(Finding) findings;
} Explanation;

/* `term` must be reduced. The result lives in `arena`. Collects. */
Explanation explain_term(Arena *arena, Engine *engine, Term term, const PrintOptions *options);

#endif
