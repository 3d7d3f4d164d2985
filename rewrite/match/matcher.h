/* The state of a match, for the files of rewrite/match/ only.
 *
 * Every node of a pattern is an iterator. It is offered a subject and then solved: first with
 * `resume` false, and with `resume` true for each further solution. Once it returns false it has
 * undone its bindings. A node gives its arguments a different choice of subjects each time, and
 * the instance of an argument follows from the bindings, so no solution comes twice. */
#ifndef REWRITE_MATCH_MATCHER_H
#define REWRITE_MATCH_MATCHER_H

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "rewrite/match/pattern.h"
#include "rewrite/match/subset.h"

typedef struct NodeState {
    uint32_t trail_mark;
    uint32_t choice; /* which alternative it is at */
    bool extend;     /* its subject is the whole subject, and a part of that will do */

    /* As a step of a list or a bag. */
    uint8_t stage;
    uint8_t prefix;     /* how many of its leading arguments were looked up */
    uint32_t turn;      /* the index of the step that is taken at this step's place in the order */
    int64_t start, end; /* the elements that it takes; in a list, `end` is -1 until placed */
    int64_t last_start, limit; /* in a list, how far `start` and `end` may go */
    int64_t usual_start;       /* where to begin after the start that a greedy step tries first */
    Width width;
    Subset *subset; /* made when first needed */
} NodeState;

struct Matcher {
    Arena *arena;
    Context *context;
    SortRefiner refine;
    void *refine_data;

    const Pattern *pattern;
    const Signature *signature;
    Term *bindings;
    bool started;
    unsigned ticks;
    const PatternNode *extended; /* the node that matched with extension, or NULL */

    BagIndex *index;   /* made when first needed */
    TermVector *terms; /* roots: for each node its subject and one more term */
    NodeState *states;
    size_t room;              /* for how many nodes */
    VECTOR(size_t) trail;     /* the variables that were bound, in order */
    VECTOR(size_t) positions; /* for passing to `collection_without` */
};

static inline NodeState *state_of(const Matcher *matcher, const PatternNode *node)
{
    return &matcher->states[node->id];
}

static inline Term subject_of(const Matcher *matcher, const PatternNode *node)
{
    return matcher->terms->items[2 * node->id];
}

/* For a step of a bag, the elements that it chooses from. For the argument of an iterated
 * operator, the count that extension leaves outside. */
static inline Term *spare_of(const Matcher *matcher, const PatternNode *node)
{
    return &matcher->terms->items[2 * node->id + 1];
}

static inline void node_offer(Matcher *matcher, const PatternNode *node, Term subject, bool extend)
{
    matcher->terms->items[2 * node->id] = subject;
    state_of(matcher, node)->extend = extend;
}

bool node_solve(Matcher *matcher, const PatternNode *node, bool resume);

/* Solves all the nodes together, each on the subject that it was offered. */
bool nodes_solve(Matcher *matcher, const PatternNodes *nodes, bool resume);

/* The node's instance if all its variables are bound, otherwise TERM_NONE. */
Term node_instance(Matcher *matcher, const PatternNode *node);

/* Binds the variable if `value` has its sort, or compares if it is bound already. */
bool variable_bind(Matcher *matcher, const PatternNode *variable, Term value);

/* Each theory's iterator. Those for lists and bags need a subject with their symbol on top;
 * `collapse_solve` is theirs for any other. */
bool free_solve(Matcher *matcher, const PatternNode *node, bool resume);
bool iterated_solve(Matcher *matcher, const PatternNode *node, bool resume);
bool binary_solve(Matcher *matcher, const PatternNode *node, bool resume);
bool list_solve(Matcher *matcher, const PatternNode *node, bool resume);
bool bag_solve(Matcher *matcher, const PatternNode *node, bool resume);
bool collapse_solve(Matcher *matcher, const PatternNode *node, bool resume);

/* A variable with extension. */
bool part_solve(Matcher *matcher, const PatternNode *variable, bool resume);

/* What the list's current solution covers. */
Term list_matched_part(Matcher *matcher, const PatternNode *node);

/* `bag` without `multiplicity` copies of the elements of `part`; false if it lacks them. Here a
 * bag may also be one element, or TERM_NONE for none. */
bool bag_subtract(Matcher *matcher, const Symbol *symbol, Term *bag, Term part,
                  size_t multiplicity);

#endif
