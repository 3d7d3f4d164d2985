/* The tableau of Couvreur, "On-the-fly verification of linear temporal logic" (1999):
 *
 *     a U b  =  b  or  (a and next (a U b), which is pending)
 *     a R b  =  b  and (a or next (a R b))
 *
 * Two things keep the automaton small. An edge is dropped if another asks no more of it, now or
 * later. And a state leaves out a formula that another of its formulas brings up at every step,
 * as G F a does F a. */
#include "modelcheck/ltl/tableau.h"

#include <stdlib.h>

typedef VECTOR(AutomatonEdge) Choices;

/* What is known of one formula. */
typedef struct Entry {
    uint64_t round; /* in which `choices` was found */
    Choices choices;
    bool has_conjuncts;
    IdSet conjuncts;
    bool has_consequences;
    IdSet consequences;
} Entry;

struct Tableau {
    Arena *arena;
    const Formulas *formulas;
    IdSets *sets;
    Entry *entries;

    uint64_t round;
    Arena *scratch;
    Valuation valuation;
    void *data;
};

Tableau *tableau_new(Arena *arena, const Formulas *formulas, IdSets *sets)
{
    Tableau *tableau = ARENA_NEW(arena, Tableau);
    *tableau = (Tableau){.arena = arena, .formulas = formulas, .sets = sets};
    tableau->entries = ARENA_ARRAY(arena, Entry, formulas->nodes.count);
    return tableau;
}

static IdSet conjuncts(Tableau *tableau, Formula formula)
{
    Entry *entry = &tableau->entries[formula];
    FormulaNode node = formula_node(tableau->formulas, formula);
    if (!entry->has_conjuncts && formula != FORMULA_TRUE) {
        context_check_stack(tableau->arena->context);
        if (node.connective == CONNECTIVE_AND) {
            IdSet left = conjuncts(tableau, node.left);
            entry->conjuncts = idset_union(tableau->sets, left, conjuncts(tableau, node.right));
        } else {
            entry->conjuncts = idset_single(tableau->sets, formula);
        }
        entry->has_conjuncts = true;
    }
    return entry->conjuncts;
}

/* The formulas that are expanded whenever one of `set` is: the conjuncts of b, for each a R b. */
static IdSet consequences(Tableau *tableau, IdSet set)
{
    IdSets *sets = tableau->sets;
    Members members = idset_members(sets, set);
    IdSet all = IDSET_EMPTY;
    context_check_stack(tableau->arena->context);
    for (size_t i = 0; i < members.count; i++) {
        Entry *entry = &tableau->entries[members.items[i]];
        FormulaNode node = formula_node(tableau->formulas, members.items[i]);
        if (!entry->has_consequences && node.connective == CONNECTIVE_RELEASE) {
            IdSet direct = conjuncts(tableau, node.right);
            entry->consequences = idset_union(sets, direct, consequences(tableau, direct));
            entry->has_consequences = true;
        }
        all = idset_union(sets, all, entry->consequences);
    }
    return all;
}

static IdSet essentials(Tableau *tableau, IdSet set)
{
    return idset_difference(tableau->sets, set, consequences(tableau, set));
}

IdSet tableau_state(Tableau *tableau, Formula formula)
{
    return essentials(tableau, conjuncts(tableau, formula));
}

static bool asks_no_more(const IdSets *sets, AutomatonEdge edge, AutomatonEdge other)
{
    return idset_is_subset(sets, edge.target, other.target) &&
           idset_is_subset(sets, edge.pending, other.pending) &&
           idset_is_subset(sets, edge.literals, other.literals);
}

static void add_choice(Tableau *tableau, Choices *choices, AutomatonEdge edge)
{
    for (size_t i = 0; i < choices->count; i++) {
        if (asks_no_more(tableau->sets, choices->items[i], edge)) {
            return;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < choices->count; i++) {
        if (!asks_no_more(tableau->sets, edge, choices->items[i])) {
            choices->items[kept++] = choices->items[i];
        }
    }
    choices->count = kept;
    VECTOR_PUSH(tableau->scratch, choices, edge);
    if (kept % 64 == 63) {
        context_poll(tableau->arena->context);
    }
}

static Choices only(Tableau *tableau, AutomatonEdge edge)
{
    return (Choices){arena_copy(tableau->scratch, &edge, sizeof edge), 1, 1};
}

/* Whether there is a choice that asks nothing; it is then the only one. */
static bool is_certain(Choices choices)
{
    return choices.count == 1 && choices.items[0].target == IDSET_EMPTY &&
           choices.items[0].literals == IDSET_EMPTY;
}

static Choices either(Tableau *tableau, Choices left, Choices right)
{
    if (left.count == 0 || right.count == 0) {
        return left.count == 0 ? right : left;
    }
    size_t bytes = left.count * sizeof(AutomatonEdge);
    Choices result = {arena_copy(tableau->scratch, left.items, bytes), left.count, left.count};
    for (size_t i = 0; i < right.count; i++) {
        add_choice(tableau, &result, right.items[i]);
    }
    return result;
}

static bool contradict(const Tableau *tableau, IdSet literals, IdSet others)
{
    Members members = idset_members(tableau->sets, literals);
    for (size_t i = 0; i < members.count; i++) {
        if (idset_has(tableau->sets, others,
                      formula_opposite(tableau->formulas, members.items[i]))) {
            return true;
        }
    }
    return false;
}

static Choices both(Tableau *tableau, Choices left, Choices right)
{
    if (is_certain(left) || is_certain(right)) {
        return is_certain(left) ? right : left;
    }
    IdSets *sets = tableau->sets;
    Choices result = {0};
    for (size_t i = 0; i < left.count; i++) {
        for (size_t j = 0; j < right.count; j++) {
            AutomatonEdge a = left.items[i];
            AutomatonEdge b = right.items[j];
            if (!contradict(tableau, a.literals, b.literals)) {
                a.target = idset_union(sets, a.target, b.target);
                a.pending = idset_union(sets, a.pending, b.pending);
                a.literals = idset_union(sets, a.literals, b.literals);
                add_choice(tableau, &result, a);
            }
        }
    }
    return result;
}

static Choices expand_literal(Tableau *tableau, Formula literal, FormulaNode node)
{
    if (tableau->valuation == NULL) {
        return only(tableau, (AutomatonEdge){.literals = idset_single(tableau->sets, literal)});
    }
    const Entry *opposite = &tableau->entries[formula_opposite(tableau->formulas, literal)];
    bool holds = opposite->round == tableau->round
                     ? opposite->choices.count == 0
                     : tableau->valuation(tableau->data, node.left) == (node.right != 0);
    return holds ? only(tableau, (AutomatonEdge){0}) : (Choices){0};
}

static Choices expand(Tableau *tableau, Formula formula);

/* These two look at `formula` only if it can still make a difference. */
static Choices and_then(Tableau *tableau, Choices first, Formula formula)
{
    return first.count == 0 ? first : both(tableau, first, expand(tableau, formula));
}

static Choices or_else(Tableau *tableau, Choices first, Formula formula)
{
    return is_certain(first) ? first : either(tableau, first, expand(tableau, formula));
}

static Choices expand_anew(Tableau *tableau, Formula formula)
{
    FormulaNode node = formula_node(tableau->formulas, formula);
    switch (node.connective) {
    case CONNECTIVE_CONSTANT:
        return formula == FORMULA_TRUE ? only(tableau, (AutomatonEdge){0}) : (Choices){0};
    case CONNECTIVE_LITERAL:
        return expand_literal(tableau, formula, node);
    case CONNECTIVE_NEXT:
        return only(tableau, (AutomatonEdge){.target = conjuncts(tableau, node.left)});
    case CONNECTIVE_AND:
        return and_then(tableau, expand(tableau, node.left), node.right);
    case CONNECTIVE_OR:
        return or_else(tableau, expand(tableau, node.left), node.right);
    default:
        break;
    }
    IdSet itself = conjuncts(tableau, formula);
    Choices now = expand(tableau, node.right);
    if (node.connective == CONNECTIVE_UNTIL && !is_certain(now)) {
        Choices later = only(tableau, (AutomatonEdge){.target = itself, .pending = itself});
        return either(tableau, now, and_then(tableau, later, node.left));
    }
    if (node.connective == CONNECTIVE_RELEASE && now.count > 0) {
        Choices later = only(tableau, (AutomatonEdge){.target = itself});
        return both(tableau, now, or_else(tableau, later, node.left));
    }
    return now;
}

static Choices expand(Tableau *tableau, Formula formula)
{
    Entry *entry = &tableau->entries[formula];
    if (entry->round != tableau->round) {
        context_check_stack(tableau->arena->context);
        entry->choices = expand_anew(tableau, formula);
        entry->round = tableau->round;
    }
    return entry->choices;
}

static int compare_sets(const IdSets *sets, IdSet left_set, IdSet right_set)
{
    Members left = idset_members(sets, left_set);
    Members right = idset_members(sets, right_set);
    if (left.count != right.count) {
        return left.count < right.count ? -1 : 1;
    }
    for (size_t i = 0; i < left.count; i++) {
        if (left.items[i] != right.items[i]) {
            return left.items[i] < right.items[i] ? -1 : 1;
        }
    }
    return 0;
}

static int compare_edges(const void *left_edge, const void *right_edge, void *sets)
{
    const AutomatonEdge *left = left_edge;
    const AutomatonEdge *right = right_edge;
    int order = compare_sets(sets, left->pending, right->pending);
    order = order != 0 ? order : compare_sets(sets, left->target, right->target);
    return order != 0 ? order : compare_sets(sets, left->literals, right->literals);
}

AutomatonEdges tableau_edges(Tableau *tableau, IdSet state, Valuation valuation, void *data)
{
    tableau->round++;
    tableau->scratch = scratch_open(tableau->arena->context);
    tableau->valuation = valuation;
    tableau->data = data;
    Members demands = idset_members(tableau->sets, state);
    Choices choices = only(tableau, (AutomatonEdge){0});
    for (size_t i = 0; i < demands.count; i++) {
        choices = and_then(tableau, choices, demands.items[i]);
    }
    Choices simplified = {0};
    for (size_t i = 0; i < choices.count; i++) {
        AutomatonEdge edge = choices.items[i];
        edge.target = essentials(tableau, edge.target);
        add_choice(tableau, &simplified, edge);
    }
    size_t count = simplified.count;
    AutomatonEdge *edges = arena_copy(tableau->arena, simplified.items, count * sizeof *edges);
    qsort_r(edges, count, sizeof *edges, compare_edges, tableau->sets);
    scratch_close(tableau->scratch);
    return (AutomatonEdges){edges, count};
}
