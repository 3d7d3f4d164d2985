/* What can be known about a pattern beforehand, and the order in which to match its parts.
 * The matcher and the compiler both follow this, so they find solutions in the same order. */
#ifndef REWRITE_MATCH_PLAN_H
#define REWRITE_MATCH_PLAN_H

#include "core/term.h"

/* More than any collection holds, yet small enough to add up. */
#define WIDTH_UNBOUNDED ((int64_t)1 << 40)

/* How many elements of a collection an argument may stand for. */
typedef struct Width {
    int64_t least; /* 0 if it may match the identity, otherwise 1 */
    int64_t most;  /* WIDTH_UNBOUNDED if it may match a collection, otherwise 1 */
} Width;

Width plan_width(Context *context, const Symbol *symbol, Term argument);

/* Whether a term with `symbol` on top could have the sort. False is certain, true is not. */
bool sort_admits_symbol(Context *context, const Sort *sort, const Symbol *symbol);

/* One distinct argument of an `assoc comm` pattern. */
typedef struct PlanStep {
    Term pattern;
    size_t multiplicity;
    Width width;
    bool known; /* all its variables are bound by the time that it is reached */
} PlanStep;

typedef VECTOR(PlanStep) Plan;

/* The arguments of an `assoc comm` pattern in the order in which they are tried; the first is the
 * outermost loop, and each runs through the subject in ascending order. `bound` has a flag for
 * each of `variables`, or is NULL. With extension, the part that is left over is chosen last;
 * or, if the steps before it take fewer than two elements, just before the first step that is
 * unbounded, not known and of multiplicity 1. */
Plan plan_bag(Arena *arena, const Signature *signature, Term pattern, const TermVector *variables,
              const bool *bound);

#endif
