/* One call of a descent function, and the functions themselves.
 *
 * Each function returns the meta-term that replaces the call, or TERM_NONE to leave the call as
 * it is, which is the answer to arguments that make no sense. Each may collect. */
#ifndef META_CALL_H
#define META_CALL_H

#include "meta/lowered.h"

typedef struct Reflection Reflection;

typedef struct Call {
    Context *context;
    Reflection *reflection;
    const Level *level;
    Engine *caller;
    const Symbol *symbol;
    int variant;           /* tells apart the descent functions that share their code */
    const Term *arguments; /* roots */

    /* The module that the first argument stands for, if the function takes one, and its parts. */
    Lowered *lowered;
    Engine *engine;
    const Signature *signature;
    Down *down; /* its `problem`, if set, is passed on to the user as advice */
    Up *up;
} Call;

typedef Term (*DescentFunction)(Call *call);

/* descent_rewrite.c */
Term descent_reduce(Call *call);
Term descent_normalize(Call *call);
Term descent_rewrite(Call *call); /* the variant is a RewriteOrder */
Term descent_up_term(Call *call);
Term descent_down_term(Call *call);

/* descent_match.c; the variant says whether to look below the top, and with extension */
Term descent_apply(Call *call);
Term descent_match(Call *call);

/* Makes the sealed statement of a pattern and a condition, in `arena`, or returns NULL. */
Statement *descent_goal(Call *call, Arena *arena, Term pattern, Term condition);

/* Reads a substitution into a vector of roots, which grows in `arena`: each variable, then its
 * value. False unless the variables differ and each value has its variable's sort. */
bool descent_substitution(Call *call, Arena *arena, Term substitution, TermVector *pairs);

/* descent_search.c; the variant says whether the path is wanted */
Term descent_search(Call *call);

/* descent_sort.c */
Term descent_sort_leq(Call *call);
Term descent_same_kind(Call *call);
Term descent_lesser_sorts(Call *call);
Term descent_glb_sorts(Call *call);
Term descent_least_sort(Call *call);
Term descent_complete_name(Call *call);
Term descent_get_kind(Call *call);
Term descent_get_kinds(Call *call);
Term descent_extreme_sorts(Call *call); /* the variant says whether the maximal ones */
Term descent_maximal_arity_set(Call *call);
Term descent_well_formed_module(Call *call);
Term descent_well_formed_term(Call *call);
Term descent_well_formed_substitution(Call *call);

/* descent_syntax.c */
Term descent_parse(Call *call);
Term descent_print(Call *call); /* the variant says whether as a string */

/* descent_up.c */
Term descent_up_module(Call *call); /* the variant is a ModulePart, or PART_COUNT for all */
Term descent_up_view(Call *call);

#endif
