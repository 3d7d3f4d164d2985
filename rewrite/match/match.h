/* Matching modulo axioms: the one complete matcher.
 *
 * It handles every mix of assoc, comm, identities, idem and iter, and gives each solution once,
 * in Maude's order. It never collects garbage itself, and a collection between two calls of
 * `matcher_next` is harmless. */
#ifndef REWRITE_MATCH_MATCH_H
#define REWRITE_MATCH_MATCH_H

#include "core/statement.h"

typedef struct Pattern Pattern;
typedef struct Matcher Matcher;

/* Prepares the persistent `term` for matching. `variables` lists at least its variables, and
 * gives the layout of the bindings. `bound` says which of them will usually have values
 * beforehand (NULL for none); it guides the order of work, and any may be bound in the end.
 * With `extension`, an associative or iterated top operator may match a part of the subject.
 * The result is read-only, so threads can share it. */
const Pattern *pattern_compile(Arena *arena, const Signature *signature, Term term,
                               const TermVector *variables, const bool *bound, bool extension);

/* The same for a caller that wants any one solution which passes a test, and whose test reads only
 * the variables flagged in `tested`. Solutions that the test could not tell apart may be left out.
 * The other variables are greedy, as in Maude's equations: they take what extension would leave
 * over, and something rather than nothing. */
const Pattern *pattern_compile_greedy(Arena *arena, const Signature *signature, Term term,
                                      const TermVector *variables, const bool *bound,
                                      const bool *tested, bool extension);

/* The left side of a sealed statement: greedy for an equation or a membership, and with every
 * solution for a rule or a search goal. */
const Pattern *pattern_compile_left(Arena *arena, const Signature *signature,
                                    const Statement *statement, bool extension);

/* How a bag pattern of just two variables finds its solutions: the first variable chooses. */
typedef struct SplitOrder {
    Term first, second;
    bool first_may_vanish, second_may_vanish;
    bool first_is_greedy;      /* it tries each element before the identity */
    bool first_survives_first; /* against a subject that is no bag, it takes that at first */
    bool is_final;             /* only the first solution is wanted */
} SplitOrder;

SplitOrder pattern_split_order(const Pattern *pattern);

/* Whether the pattern could match a term that has `symbol` on top, perhaps by collapsing under
 * an identity or idempotence. False is certain, true is not. */
bool pattern_may_match_symbol(Context *context, const Signature *signature, Term pattern,
                              const Symbol *symbol);

/* Whether the pattern is a variable, or may collapse to a term with another top symbol. */
bool pattern_may_collapse(Context *context, const Signature *signature, Term pattern);

/* Returns `term` with the sort that memberships give it, without collecting. The matcher asks
 * when a term that is not reduced, in a kind with memberships, fails a sort test. */
typedef Term (*SortRefiner)(void *data, Term term);

/* A matcher can be started any number of times, and then rarely allocates. It lives, and its
 * terms are roots, until `arena` is freed. `refine` may be NULL. */
Matcher *matcher_new(Arena *arena, SortRefiner refine, void *data);

/* `bindings` has a slot for each variable, TERM_NONE if unbound. The caller keeps it at that
 * address, and in roots, until the match is over. */
void matcher_start(Matcher *matcher, const Pattern *pattern, Term subject, Term *bindings);

/* Binds the next solution. Returns false, with the slots that it bound empty again, when there
 * is none left. */
bool matcher_next(Matcher *matcher);

/* Lets go of the terms of a match that is abandoned. The bindings stay. */
void matcher_stop(Matcher *matcher);

/* For the current solution: whether it covers the whole subject, the part that it covers, and
 * the subject with that part replaced (not reduced). */
bool matcher_matched_whole(const Matcher *matcher);
Term matcher_matched_part(Matcher *matcher);
Term matcher_replace(Matcher *matcher, Term replacement);

#endif
