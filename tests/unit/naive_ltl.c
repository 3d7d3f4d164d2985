/* The checker is that of Lichtenstein and Pnueli (1985): pair each state with every guess of what
 * holds in the next one, and look for a cycle on which all the guesses come true. */
#include "tests/unit/naive_ltl.h"

const Tree *tree_new(Arena *arena, char kind, const Tree *left, const Tree *right)
{
    return arena_copy(arena, &(Tree){kind, 0, left, right}, sizeof(Tree));
}

const Tree *tree_proposition(Arena *arena, size_t proposition)
{
    return arena_copy(arena, &(Tree){'p', proposition, NULL, NULL}, sizeof(Tree));
}

const Tree *tree_always(Arena *arena, const Tree *tree)
{
    return tree_new(arena, 'R', tree_new(arena, '0', NULL, NULL), tree);
}

const Tree *tree_eventually(Arena *arena, const Tree *tree)
{
    return tree_new(arena, 'U', tree_new(arena, '1', NULL, NULL), tree);
}

const Tree *tree_random(Arena *arena, uint64_t *seed, uint32_t propositions, int depth,
                        int *temporal)
{
    static const char operators[] = "pp!!&&||XXURFFGG";
    char kind = operators[explicit_random(seed, depth == 0 ? 1 : *temporal > 0 ? 16 : 8)];
    if (kind == 'p') {
        return tree_proposition(arena, explicit_random(seed, propositions));
    }
    *temporal -= kind >= 'F' && kind <= 'X';
    const Tree *left = tree_random(arena, seed, propositions, depth - 1, temporal);
    if (kind == 'F' || kind == 'G') {
        return kind == 'F' ? tree_eventually(arena, left) : tree_always(arena, left);
    }
    bool is_unary = kind == '!' || kind == 'X';
    return tree_new(arena, kind, left,
                    is_unary ? NULL : tree_random(arena, seed, propositions, depth - 1, temporal));
}

Formula tree_formula(Formulas *formulas, const Tree *tree, bool positive)
{
    char kind = tree->kind;
    if (kind == 'p') {
        return formula_literal(formulas, tree->proposition, positive);
    }
    if (tree->left == NULL) {
        return (kind == '1') == positive ? FORMULA_TRUE : FORMULA_FALSE;
    }
    Formula left = tree_formula(formulas, tree->left, positive != (kind == '!'));
    if (tree->right == NULL) {
        return kind == 'X' ? formula_next(formulas, left) : left;
    }
    Connective connective = kind == '&'   ? CONNECTIVE_AND
                            : kind == '|' ? CONNECTIVE_OR
                            : kind == 'U' ? CONNECTIVE_UNTIL
                                          : CONNECTIVE_RELEASE;
    return formula_binary(formulas, positive ? connective : connective_dual(connective), left,
                          tree_formula(formulas, tree->right, positive));
}

/* The value of a formula from those of its operands, and its own or its operand's in the next
 * state. */
static bool combine(const Tree *tree, uint64_t labels, bool left, bool right, bool next)
{
    switch (tree->kind) {
    case 'p':
        return (labels >> tree->proposition & 1) != 0;
    case '!':
        return !left;
    case '&':
        return left && right;
    case '|':
        return left || right;
    case 'X':
        return next;
    case 'U':
        return right || (left && next);
    case 'R':
        return right && (left || next);
    default:
        return tree->kind == '1';
    }
}

/* Two passes backwards reach the fixed point: the least for until, the greatest for release. */
static const bool *values_along(Arena *arena, const Lasso *lasso, const Tree *tree)
{
    size_t count = lasso->steps.count;
    bool *values = ARENA_ARRAY(arena, bool, count);
    if (tree == NULL) {
        return values;
    }
    const bool *left = values_along(arena, lasso, tree->left);
    const bool *right = values_along(arena, lasso, tree->right);
    const bool *following = tree->kind == 'X' ? left : values;
    values[lasso->loop_start] = tree->kind == 'R';
    for (size_t turn = 2 * count; turn > 0; turn--) {
        size_t i = (turn - 1) % count;
        const ExplicitState *state = (ExplicitState *)lasso->steps.items[i].state;
        values[i] = combine(tree, state->labels, left[i], right[i],
                            following[i + 1 < count ? i + 1 : lasso->loop_start]);
    }
    return values;
}

bool naive_run_satisfies(Arena *arena, const Lasso *lasso, const Tree *tree)
{
    return values_along(arena, lasso, tree)[0];
}

/* A state with a guess, which has a bit for each temporal operator. */
typedef struct Atom {
    uint64_t labels;
    unsigned guess;
    unsigned operators;
    unsigned confirms; /* the guess that it makes true of the state before */
    unsigned settles;  /* the operators that are not waiting for anything here */
    bool holds;
} Atom;

static bool value_in(Atom *atom, const Tree *tree)
{
    if (tree == NULL) {
        return false;
    }
    bool left = value_in(atom, tree->left);
    bool right = value_in(atom, tree->right);
    char kind = tree->kind;
    unsigned bit = kind == 'X' || kind == 'U' || kind == 'R' ? 1U << atom->operators++ : 0;
    bool value = combine(tree, atom->labels, left, right, (atom->guess & bit) != 0);
    atom->confirms |= (kind == 'X' ? left : value) ? bit : 0;
    atom->settles |= kind == 'X' || value == right || value == (kind == 'R') ? bit : 0;
    return value;
}

static bool leads_to(const ExplicitSystem *system, size_t source, size_t target)
{
    const ExplicitState *state = &system->states[source];
    for (size_t i = 0; i < state->edges.count; i++) {
        if (state->edges.items[i].target == target) {
            return true;
        }
    }
    return state->edges.count == 0 && source == target;
}

/* Row i says which atoms can be reached from atom i in one step or more. */
static const bool *reachability(Arena *arena, const ExplicitSystem *system, const Atom *atoms,
                                size_t guesses)
{
    size_t count = system->count * guesses;
    bool *reaches = ARENA_ARRAY(arena, bool, count *count);
    for (size_t i = 0; i < count * count; i++) {
        reaches[i] = atoms[i % count].confirms == atoms[i / count].guess &&
                     leads_to(system, i / count / guesses, i % count / guesses);
    }
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; reaches[i * count + k] && j < count; j++) {
                reaches[i * count + j] |= reaches[k * count + j];
            }
        }
    }
    return reaches;
}

bool naive_some_run_satisfies(Arena *arena, const ExplicitSystem *system, const Tree *tree)
{
    Atom probe = {0};
    value_in(&probe, tree);
    size_t guesses = (size_t)1 << probe.operators;
    size_t count = system->count * guesses;
    Atom *atoms = ARENA_ARRAY(arena, Atom, count);
    for (size_t i = 0; i < count; i++) {
        atoms[i] = (Atom){.labels = system->states[i / guesses].labels, .guess = i % guesses};
        atoms[i].holds = value_in(&atoms[i], tree);
    }
    const bool *reaches = reachability(arena, system, atoms, guesses);
    for (size_t i = 0; i < count; i++) {
        unsigned settled = 0;
        for (size_t j = 0; j < count; j++) {
            settled |= reaches[i * count + j] && reaches[j * count + i] ? atoms[j].settles : 0;
        }
        for (size_t first = 0; first < guesses; first++) {
            if (reaches[i * count + i] && settled == guesses - 1 && atoms[first].holds &&
                reaches[first * count + i]) {
                return true;
            }
        }
    }
    return false;
}
