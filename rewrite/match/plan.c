/* The order of the arguments of an `assoc comm` pattern, as Maude's solutions reveal it.
 *
 * An argument whose variables are all bound leaves no choice and goes at once. Then come the
 * other terms that take one element, then the variables that do, and last whatever may take
 * many. */
#include "rewrite/match/plan.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/statement.h"

typedef enum Rank { RANK_WIDE, RANK_ELEMENT_VARIABLE, RANK_TERM, RANK_KNOWN } Rank;

typedef struct Candidate {
    PlanStep step;
    const Sort *sort;
    TermVector unbound;
} Candidate;

static Rank rank_of(const Candidate *candidate)
{
    if (candidate->unbound.count == 0) {
        return RANK_KNOWN;
    }
    if (candidate->step.width.most > 1) {
        return RANK_WIDE;
    }
    return term_is_variable(candidate->step.pattern) ? RANK_ELEMENT_VARIABLE : RANK_TERM;
}

static size_t count_larger_sorts(const Candidate *candidates, size_t count,
                                 const Candidate *candidate)
{
    size_t larger = 0;
    for (const Candidate *other = candidates; other < candidates + count; other++) {
        larger += term_is_variable(other->step.pattern) && rank_of(other) == rank_of(candidate) &&
                  other->sort != candidate->sort && sort_leq(candidate->sort, other->sort);
    }
    return term_is_variable(candidate->step.pattern) ? larger : 0;
}

/* Within a rank, the highest goes first: of terms, the one that shares most variables with the
 * other terms; of variables, the most repeated, and then one of a smaller sort. */
static size_t score_of(const Candidate *candidates, size_t count, const Candidate *candidate)
{
    if (rank_of(candidate) != RANK_TERM) {
        size_t score = 2 * candidate->step.multiplicity + term_is_variable(candidate->step.pattern);
        return score * count + count_larger_sorts(candidates, count, candidate);
    }
    size_t shared = 0;
    for (const Candidate *other = candidates; other < candidates + count; other++) {
        if (other != candidate && rank_of(other) == RANK_TERM) {
            for (size_t i = 0; i < candidate->unbound.count; i++) {
                shared += variables_find(&other->unbound, candidate->unbound.items[i]) >= 0;
            }
        }
    }
    return shared;
}

static size_t find_best(const Candidate *candidates, size_t count)
{
    size_t best = 0;
    size_t best_score = score_of(candidates, count, candidates);
    for (size_t i = 1; i < count && rank_of(&candidates[best]) != RANK_KNOWN; i++) {
        Rank rank = rank_of(&candidates[i]);
        size_t score = score_of(candidates, count, &candidates[i]);
        if (rank > rank_of(&candidates[best]) ||
            (rank == rank_of(&candidates[best]) && score > best_score)) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

/* A term changes places with the first of the terms; otherwise the rest keep their order. */
static void move_to_front(Candidate *candidates, size_t chosen)
{
    Candidate moved = candidates[chosen];
    size_t first = 0;
    while (rank_of(&moved) == RANK_TERM && rank_of(&candidates[first]) != RANK_TERM) {
        first++;
    }
    if (rank_of(&moved) == RANK_TERM) {
        candidates[chosen] = candidates[first];
        chosen = first;
    }
    for (size_t i = chosen; i > 0; i--) {
        candidates[i] = candidates[i - 1];
    }
    candidates[0] = moved;
}

/* Drops from `unbound` those of `variables` that `which` picks; NULL picks all. */
static void forget(TermVector *unbound, const TermVector *variables, const bool *which)
{
    size_t kept = 0;
    for (size_t i = 0; i < unbound->count; i++) {
        int index = variables_find(variables, unbound->items[i]);
        if (index < 0 || (which != NULL && !which[index])) {
            unbound->items[kept++] = unbound->items[i];
        }
    }
    unbound->count = kept;
}

Plan plan_bag(Arena *arena, const Signature *signature, Term pattern, const TermVector *variables,
              const bool *bound)
{
    Context *context = arena->context;
    const Symbol *symbol = term_symbol(signature, pattern);
    Arena *scratch = scratch_open(context);
    Candidate *candidates = ARENA_ARRAY(scratch, Candidate, term_arity(pattern));
    size_t count = 0;
    Cursor cursor = cursor_at(pattern, 0);
    for (Term next = cursor_next(&cursor); next != TERM_NONE; next = cursor_next(&cursor)) {
        if (count > 0 && term_equal(context, next, candidates[count - 1].step.pattern)) {
            candidates[count - 1].step.multiplicity++;
            continue;
        }
        Candidate *candidate = &candidates[count++];
        candidate->step = (PlanStep){next, 1, plan_width(context, symbol, next), false};
        candidate->sort = term_sort(signature, next);
        variables_collect(scratch, &candidate->unbound, next);
        if (bound != NULL) {
            forget(&candidate->unbound, variables, bound);
        }
    }
    Plan plan = {ARENA_ARRAY(arena, PlanStep, count), count, count};
    for (size_t i = 0; i < count; i++) {
        move_to_front(candidates + i, find_best(candidates + i, count - i));
        plan.items[i] = candidates[i].step;
        plan.items[i].known = candidates[i].unbound.count == 0;
        for (size_t j = i + 1; j < count && !plan.items[i].known; j++) {
            forget(&candidates[j].unbound, &candidates[i].unbound, NULL);
        }
    }
    scratch_close(scratch);
    return plan;
}
