/* Where compiled rules send their results. Private to rewrite/. */
#ifndef REWRITE_ENUMERATION_H
#define REWRITE_ENUMERATION_H

#include "rewrite/positions.h"
#include "rewrite/rules.h"

typedef struct Enumeration {
    SuccessorVisitor visit;
    void *data;
    bool with_bindings;
    bool stopped;
    Positions *positions; /* NULL if only the top has rules */
    size_t position;
} Enumeration;

/* Passes on the result of `rule` at the current position. False to stop. Collects. */
bool enumeration_deliver(Engine *engine, const Statement *rule, Term result);

/* Does that for every result of the rule on `subject`, by the general path. */
bool enumeration_solve(Engine *engine, const Statement *rule, Term subject);

#endif
