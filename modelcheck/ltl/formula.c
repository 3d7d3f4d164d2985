/* Building formulas.
 *
 * The simplifications are those of Somenzi and Bloem, "Efficient Büchi automata from LTL formulae"
 * (2000), and of Etessami and Holzmann, "Optimizing Büchi automata" (2000). Below, F f stands for
 * `true U f` and G f for `false R f`. */
#include "modelcheck/ltl/formula.h"

/* How many pairs of subformulas one question of implication may look at. */
enum { IMPLICATION_STEPS = 200 };

static Formula intern(Formulas *formulas, FormulaNode node)
{
    uint64_t hash = hash_combine(hash_combine(node.connective, node.left), node.right);
    /* Formulas with one hash take consecutive odd keys. */
    uintptr_t key = (uintptr_t)hash | 1;
    for (void *found = NULL; (found = table_get(&formulas->by_hash, key)) != NULL; key += 2) {
        FormulaNode known = formula_node(formulas, (Formula)(uintptr_t)found);
        if (known.connective == node.connective && known.left == node.left &&
            known.right == node.right) {
            return (Formula)(uintptr_t)found;
        }
    }
    uintptr_t formula = formulas->nodes.count;
    VECTOR_PUSH(formulas->arena, &formulas->nodes, node);
    table_put(formulas->arena, &formulas->by_hash, key, (void *)formula);
    return (Formula)formula;
}

Formulas *formulas_new(Arena *arena)
{
    Formulas *formulas = ARENA_NEW(arena, Formulas);
    FormulaNode constant = {CONNECTIVE_CONSTANT, .eventual = true, .universal = true};
    formulas->arena = arena;
    VECTOR_PUSH(arena, &formulas->nodes, constant);
    VECTOR_PUSH(arena, &formulas->nodes, constant);
    return formulas;
}

/* The two literals of a proposition are made together, the negative one first. */
Formula formula_literal(Formulas *formulas, size_t proposition, bool positive)
{
    FormulaNode node = {.connective = CONNECTIVE_LITERAL, .left = (Formula)proposition};
    Formula negative = intern(formulas, node);
    node.right = 1;
    intern(formulas, node);
    return negative + positive;
}

Formula formula_opposite(const Formulas *formulas, Formula literal)
{
    return formula_node(formulas, literal).right != 0 ? literal - 1 : literal + 1;
}

Connective connective_dual(Connective connective)
{
    switch (connective) {
    case CONNECTIVE_AND:
        return CONNECTIVE_OR;
    case CONNECTIVE_OR:
        return CONNECTIVE_AND;
    case CONNECTIVE_UNTIL:
        return CONNECTIVE_RELEASE;
    default:
        return CONNECTIVE_UNTIL;
    }
}

typedef struct Prover {
    const Formulas *formulas;
    int steps_left;
} Prover;

static bool proves(Prover *prover, Formula given, Formula wanted);

static bool proves_by_conclusion(Prover *prover, Formula given, FormulaNode wanted)
{
    switch (wanted.connective) {
    case CONNECTIVE_OR:
        return proves(prover, given, wanted.left) || proves(prover, given, wanted.right);
    case CONNECTIVE_AND:
    case CONNECTIVE_RELEASE:
        return proves(prover, given, wanted.right) && proves(prover, given, wanted.left);
    case CONNECTIVE_UNTIL:
        return proves(prover, given, wanted.right);
    default:
        return false;
    }
}

static bool proves_by_premise(Prover *prover, FormulaNode given, Formula wanted)
{
    switch (given.connective) {
    case CONNECTIVE_AND:
        return proves(prover, given.left, wanted) || proves(prover, given.right, wanted);
    case CONNECTIVE_OR:
    case CONNECTIVE_UNTIL:
        return proves(prover, given.right, wanted) && proves(prover, given.left, wanted);
    case CONNECTIVE_RELEASE:
        return proves(prover, given.right, wanted);
    default:
        return false;
    }
}

static bool proves_by_form(Prover *prover, Formula given, Formula wanted)
{
    FormulaNode from = formula_node(prover->formulas, given);
    FormulaNode to = formula_node(prover->formulas, wanted);
    bool promises = from.connective == CONNECTIVE_UNTIL;
    bool persists = to.connective == CONNECTIVE_RELEASE;
    if ((to.eventual && promises && proves(prover, from.right, wanted)) ||
        (from.universal && persists && proves(prover, given, to.right))) {
        return true;
    }
    if (from.connective != to.connective) {
        return false;
    }
    if (from.connective == CONNECTIVE_NEXT) {
        return proves(prover, from.left, to.left);
    }
    return (promises || persists) && proves(prover, from.left, to.left) &&
           proves(prover, from.right, to.right);
}

static bool proves(Prover *prover, Formula given, Formula wanted)
{
    if (given == wanted || given == FORMULA_FALSE || wanted == FORMULA_TRUE) {
        return true;
    }
    if (--prover->steps_left < 0) {
        return false;
    }
    return proves_by_form(prover, given, wanted) ||
           proves_by_conclusion(prover, given, formula_node(prover->formulas, wanted)) ||
           proves_by_premise(prover, formula_node(prover->formulas, given), wanted);
}

/* True is certain, false is not. With `reverse`, whether `right` implies `left`. */
static bool implies(const Formulas *formulas, Formula left, Formula right, bool reverse)
{
    Prover prover = {formulas, IMPLICATION_STEPS};
    return reverse ? proves(&prover, right, left) : proves(&prover, left, right);
}

Formula formula_next(Formulas *formulas, Formula operand)
{
    FormulaNode node = formula_node(formulas, operand);
    if (node.eventual && node.universal) {
        return operand;
    }
    return intern(formulas,
                  (FormulaNode){CONNECTIVE_NEXT, operand, 0, true, node.eventual, node.universal});
}

/* Whether the formula is F f, for until, or G f, for release. */
static bool is_modality(FormulaNode node, Connective connective)
{
    return node.connective == connective &&
           node.left == (connective == CONNECTIVE_UNTIL ? FORMULA_TRUE : FORMULA_FALSE);
}

/* Moves a conjunction or disjunction inside what its operands have in common. The comments speak
 * of conjunction; disjunction is dual. Returns false if there is nothing to do. */
static bool factor(Formulas *formulas, Connective connective, FormulaNode left, FormulaNode right,
                   Formula *result)
{
    Connective same = connective == CONNECTIVE_AND ? CONNECTIVE_RELEASE : CONNECTIVE_UNTIL;
    Connective other = connective_dual(same);
    if (left.connective != right.connective || left.connective == CONNECTIVE_LITERAL) {
        return false;
    }
    if (left.connective == CONNECTIVE_NEXT) {
        *result =
            formula_next(formulas, formula_binary(formulas, connective, left.left, right.left));
        return true;
    }
    /* (a R b) and (a R c) is a R (b and c); F G a and F G b is F (G a and G b). */
    bool are_stable = is_modality(left, other) && is_modality(right, other) &&
                      is_modality(formula_node(formulas, left.right), same) &&
                      is_modality(formula_node(formulas, right.right), same);
    if ((left.connective == same && left.left == right.left) || are_stable) {
        Formula inner = formula_binary(formulas, connective, left.right, right.right);
        *result = formula_binary(formulas, left.connective, left.left, inner);
        return true;
    }
    /* (a U c) and (b U c) is (a and b) U c. */
    if (left.connective == other && left.right == right.right) {
        Formula inner = formula_binary(formulas, connective, left.left, right.left);
        *result = formula_binary(formulas, other, inner, left.right);
        return true;
    }
    return false;
}

static Formula make_boolean(Formulas *formulas, Connective connective, Formula left, Formula right)
{
    bool is_or = connective == CONNECTIVE_OR;
    FormulaNode first = formula_node(formulas, left);
    FormulaNode second = formula_node(formulas, right);
    Formula result = FORMULA_TRUE;
    if (implies(formulas, left, right, is_or)) {
        return left;
    }
    if (implies(formulas, right, left, is_or)) {
        return right;
    }
    if (first.connective == CONNECTIVE_LITERAL && formula_opposite(formulas, left) == right) {
        return is_or ? FORMULA_TRUE : FORMULA_FALSE;
    }
    if (factor(formulas, connective, first, second, &result)) {
        return result;
    }
    /* What the present state decides comes first, since it may make the rest needless. */
    bool swap = first.temporal != second.temporal ? first.temporal : left > right;
    return intern(formulas, (FormulaNode){connective, swap ? right : left, swap ? left : right,
                                          first.temporal || second.temporal,
                                          first.eventual && second.eventual,
                                          first.universal && second.universal});
}

/* The comments speak of until; release is dual. */
static Formula make_temporal(Formulas *formulas, Connective connective, Formula left, Formula right)
{
    bool is_until = connective == CONNECTIVE_UNTIL;
    FormulaNode second = formula_node(formulas, right);
    FormulaNode node = {connective, left, right, true, second.eventual, second.universal};
    bool is_plain = is_modality(node, connective);
    if ((is_until ? second.eventual : second.universal) ||
        implies(formulas, left, right, !is_until)) {
        return right;
    }
    /* a U (b U c) is a U c if b implies a, and b U c if a implies b. */
    if (second.connective == connective && implies(formulas, second.left, left, !is_until)) {
        return formula_binary(formulas, connective, left, second.right);
    }
    if (second.connective == connective && implies(formulas, left, second.left, !is_until)) {
        return right;
    }
    /* G F O a is G F a. */
    if (is_plain && is_modality(second, connective_dual(connective)) &&
        formula_node(formulas, second.right).connective == CONNECTIVE_NEXT) {
        Formula inner = formula_node(formulas, second.right).left;
        inner = formula_binary(formulas, second.connective, second.left, inner);
        return formula_binary(formulas, connective, left, inner);
    }
    /* Only F f is sure to be eventual; it is universal too if f is. */
    node.eventual = is_until ? is_plain : is_plain && second.eventual;
    node.universal = is_until ? is_plain && second.universal : is_plain;
    return intern(formulas, node);
}

Formula formula_binary(Formulas *formulas, Connective connective, Formula left, Formula right)
{
    context_check_stack(formulas->arena->context);
    if (connective == CONNECTIVE_AND || connective == CONNECTIVE_OR) {
        return make_boolean(formulas, connective, left, right);
    }
    return make_temporal(formulas, connective, left, right);
}
