/* Linear temporal logic done the slow and obvious way, to test the model checker against. */
#ifndef TESTS_UNIT_NAIVE_LTL_H
#define TESTS_UNIT_NAIVE_LTL_H

#include "modelcheck/lasso.h"
#include "modelcheck/ltl/formula.h"
#include "tests/unit/explicit_system.h"

/* `kind` is one of p (a proposition), 1, 0, !, &, |, X, U and R. */
typedef struct Tree {
    char kind;
    size_t proposition;
    const struct Tree *left;
    const struct Tree *right;
} Tree;

const Tree *tree_new(Arena *arena, char kind, const Tree *left, const Tree *right);
const Tree *tree_proposition(Arena *arena, size_t proposition);
const Tree *tree_always(Arena *arena, const Tree *tree);
const Tree *tree_eventually(Arena *arena, const Tree *tree);

/* It has at most `*temporal` temporal operators; the count is lowered by those that it has. */
const Tree *tree_random(Arena *arena, uint64_t *seed, uint32_t propositions, int depth,
                        int *temporal);

Formula tree_formula(Formulas *formulas, const Tree *tree, bool positive);

/* Whether the run satisfies the formula, by the definition. */
bool naive_run_satisfies(Arena *arena, const Lasso *lasso, const Tree *tree);

/* Whether some run from state 0 satisfies the formula. Takes time exponential in its size. */
bool naive_some_run_satisfies(Arena *arena, const ExplicitSystem *system, const Tree *tree);

#endif
