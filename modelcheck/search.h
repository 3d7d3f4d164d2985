/* Breadth-first search of the states that rules reach, with Maude's numbers and order.
 *
 * Every term that a search gives out lies in its store: it needs no root, and is valid until
 * the search's arena is freed. Pass it through `term_localize` to keep it longer, or to put it
 * inside a term that lives longer.
 *
 * A failure (an interrupt, the memory limit) leaves with a message that says how much was
 * explored and that the result is incomplete. The states found so far can still be looked at,
 * but the search cannot go on. */
#ifndef MODELCHECK_SEARCH_H
#define MODELCHECK_SEARCH_H

#include "modelcheck/options.h"
#include "rewrite/engine.h"

typedef enum SearchArrow {
    ARROW_ONE_STEP,    /* =>1 */
    ARROW_ONE_OR_MORE, /* =>+ */
    ARROW_ANY_STEPS,   /* =>* */
    ARROW_NORMAL_FORM, /* =>! */
    ARROW_BRANCH       /* =># : states with two different successors */
} SearchArrow;

#define SEARCH_UNBOUNDED SIZE_MAX

typedef struct SearchQuery {
    Term initial;          /* need not be reduced */
    const Statement *goal; /* sealed; `left` is the pattern; it must outlive the search */
    SearchArrow arrow;
    size_t max_depth; /* or SEARCH_UNBOUNDED */
} SearchQuery;

typedef struct Search Search;

/* Reduces the initial term, so it collects. The search lives until `arena` is freed, which the
 * engine must outlive. The options are copied; NULL means one thread and no progress. */
Search *search_new(Arena *arena, Engine *engine, const SearchQuery *query,
                   const ExploreOptions *options);

/* Looks at the current solution, and returns whether to go on. It may collect. */
typedef bool (*SolutionVisitor)(void *data, Search *search);

/* Visits the solutions that have not been visited yet. Returns true if the visitor stopped it,
 * and false if there are no more. This is the cheap way to get many, since threads and
 * remembered calls last only for one call. Collects. */
bool search_run(Search *search, SolutionVisitor visit, void *data);

/* Moves to the next solution, or returns false. Collects. */
bool search_next(Search *search);

/* The number of the current solution's state, and the values of the goal's variables. The
 * values are roots. */
size_t search_solution_state(const Search *search);
const Term *search_bindings(const Search *search);

/* What Maude prints as `states:` at this point. States are numbered from 0. */
size_t search_state_count(const Search *search);

Term search_state_term(Search *search, size_t state);

typedef struct PathStep {
    size_t state;
    Term term;
    const Statement *rule; /* that leads here from the step before; NULL in the first */
} PathStep;

typedef VECTOR(PathStep) Path;

/* The way by which `state` was first reached from state 0, in `arena`. Collects, but neither
 * counts rewrites nor tells the observer. */
Path search_path(Search *search, Arena *arena, size_t state);

typedef struct Arc {
    size_t target;
    VECTOR(const Statement *) rules; /* each once */
} Arc;

typedef VECTOR(Arc) ArcVector;

/* The arcs that the search has followed from `state`, by ascending target, in `arena`.
 * Collects, but neither counts rewrites nor tells the observer. */
ArcVector search_arcs(Search *search, Arena *arena, size_t state);

#endif
