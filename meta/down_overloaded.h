/* Meta-terms with operators that differ only in the kind of their result, as the tuples of two
 * instances of TUPLE may. Arguments cannot tell those apart, so the context must. */
#ifndef META_DOWN_OVERLOADED_H
#define META_DOWN_OVERLOADED_H

#include "meta/down_term.h"

/* Reads `count` terms of one kind, which is `kind` if that is not NULL. Where nothing decides,
 * it takes the operator that was declared last. */
bool down_overloaded(Down *down, const Term *meta_terms, size_t count, const Kind *kind,
                     Term *terms);

/* The steps that it shares with down_term.c */

/* 'head[list] */
typedef struct Application {
    const Name *head;
    Term list;
    size_t count;
} Application;

bool down_split(Down *down, Term meta_term, Application *application);

static inline Term down_argument(const Application *application, size_t index)
{
    return application->count == 1 ? application->list : term_argument(application->list, index);
}

const SymbolVector *down_operators(Down *down, const Name *head);

/* `symbol` is one of the head's operators, or NULL to let the arguments choose. */
Term down_apply(Down *down, const Name *name, const Symbol *symbol, const Term *arguments,
                size_t count);

#endif
