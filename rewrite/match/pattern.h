/* A compiled pattern, for the files of rewrite/match/ only. */
#ifndef REWRITE_MATCH_PATTERN_H
#define REWRITE_MATCH_PATTERN_H

#include "rewrite/match/index.h"
#include "rewrite/match/match.h"
#include "rewrite/match/plan.h"

typedef enum PatternType {
    PATTERN_GROUND,
    PATTERN_VARIABLE,
    PATTERN_FREE,
    PATTERN_ITERATED,
    PATTERN_BINARY, /* `comm`, an identity or `idem`, without `assoc` */
    PATTERN_LIST,
    PATTERN_BAG,
    PATTERN_LEFTOVER, /* an extra argument that takes what extension leaves unmatched */
    PATTERN_ANY       /* an argument that takes the part which a variable is then offered */
} PatternType;

typedef struct PatternNode PatternNode;
typedef VECTOR(PatternNode *) PatternNodes;

struct PatternNode {
    PatternType type;
    size_t id; /* where a matcher keeps this node's state */
    Term term;
    const Symbol *symbol;
    bool stable; /* whatever it matches has `symbol` on top */

    bool greedy; /* which of its solutions is taken has no bearing on anything else */

    size_t variable; /* PATTERN_VARIABLE: its place in the bindings */
    const Sort *sort;
    Term iterations; /* PATTERN_ITERATED: a bare count */

    /* As in the term, but a bag has each distinct argument once. */
    PatternNodes arguments;

    /* What is matched, in order, with the leftovers if there are any. Under a free operator
     * these are the nearest descendants that are neither free nor leaves. A list is in the order
     * of its arguments here, and chooses its own order when it has a subject. */
    PatternNodes steps;

    /* As an argument of a list or a bag. */
    size_t multiplicity;
    Width width;
    SortVector element_sorts; /* each element that it takes has one of these; empty for any */
    const JoinKey *key;       /* by which to look for its element, or NULL */
    size_t key_variable;
};

struct Pattern {
    const Signature *signature;
    TermVector variables;
    const PatternNode *root;
    size_t node_count;
    bool extension;

    /* These enumerate the parts of a subject for a variable that matches with extension. Each
     * has one argument, a PATTERN_ANY, and no symbol of its own. */
    const PatternNode *bag_parts, *list_parts, *iterated_parts;
};

#endif
