/* Formulas of linear temporal logic, in negation normal form, shared and simplified.
 *
 * A formula is a number. Numbers depend only on the calls that built them, and a formula's is
 * greater than those of its operands. */
#ifndef MODELCHECK_LTL_FORMULA_H
#define MODELCHECK_LTL_FORMULA_H

#include "core/table.h"

typedef uint32_t Formula;

enum { FORMULA_TRUE, FORMULA_FALSE };

typedef enum Connective {
    CONNECTIVE_CONSTANT,
    CONNECTIVE_LITERAL, /* `left` is the proposition; `right` is 1, or 0 for its negation */
    CONNECTIVE_NEXT,    /* of `left` */
    CONNECTIVE_AND,
    CONNECTIVE_OR,
    CONNECTIVE_UNTIL,
    CONNECTIVE_RELEASE
} Connective;

typedef struct FormulaNode {
    Connective connective;
    Formula left;
    Formula right;
    bool temporal;
    bool eventual;  /* if it holds of a run, it does with any prefix added */
    bool universal; /* if it holds of a run, it does of every suffix */
} FormulaNode;

typedef struct Formulas {
    Arena *arena;
    VECTOR(FormulaNode) nodes;
    Table by_hash;
} Formulas;

Formulas *formulas_new(Arena *arena);

static inline FormulaNode formula_node(const Formulas *formulas, Formula formula)
{
    return formulas->nodes.items[formula];
}

Formula formula_literal(Formulas *formulas, size_t proposition, bool positive);

/* The negation of a literal. */
Formula formula_opposite(const Formulas *formulas, Formula literal);

Formula formula_next(Formulas *formulas, Formula operand);

/* `connective` is one of the four binary ones. The result is equivalent, and may be simpler. */
Formula formula_binary(Formulas *formulas, Connective connective, Formula left, Formula right);

/* And for or, until for release, and the reverse. */
Connective connective_dual(Connective connective);

#endif
