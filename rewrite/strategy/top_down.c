/* The search for the outermost redex.
 *
 * Two things keep a step from costing as much as the term is large. Marks (marks.h) spare the
 * parts that have been searched before. And while the top is a mere constructor with all
 * the action below one argument, it is peeled off, so that it need not be rebuilt each time. */
#include "rewrite/strategy/top_down.h"

#include "core/collection.h"
#include "core/construct.h"
#include "rewrite/strategy/children.h"
#include "rewrite/strategy/marks.h"

/* A position at whose top no rule applies. */
typedef struct Visit {
    size_t parent;
    size_t index;      /* among the parent's children */
    size_t open_below; /* children that may still hold a redex */
    bool eager;
} Visit;

struct TopDown {
    Turns *turns;
    Term *term;             /* without what is peeled off */
    TermVector *peel;       /* outermost first */
    VECTOR(size_t) indexes; /* at which each layer of peel held the next */
    VECTOR(Visit) visits;   /* in breadth-first order, `term` first */
    TermVector *terms;      /* the term of each visit */
};

TopDown *top_down_new(Turns *turns, Term term)
{
    TopDown *search = ARENA_NEW(turns->arena, TopDown);
    *search = (TopDown){.turns = turns,
                        .term = roots_array(turns->arena, 1),
                        .peel = roots_vector(turns->arena),
                        .terms = roots_vector(turns->arena)};
    *search->term = term;
    return search;
}

static bool peel_layer(TopDown *search)
{
    Turns *turns = search->turns;
    Term term = *search->term;
    const Operator *op = program_operator_of(turns->program, term);
    if (turns_has_rules(turns, term) || !op->inert || op->takes_subject || op->strategy.count > 0 ||
        turns->runtime->observer != NULL || marks_set_stuck(turns, term)) {
        return false;
    }
    size_t active_count = 0;
    size_t active = 0;
    for (size_t i = 0; i < term_arity(term); i++) {
        if (!marks_say_quiet(turns, term_argument(term, i)) && !symbol_is_frozen(op->symbol, i)) {
            active_count++;
            active = i;
        }
    }
    if (active_count == 1) {
        VECTOR_PUSH(turns->arena, search->peel, term);
        VECTOR_PUSH(turns->arena, &search->indexes, active);
        *search->term = term_argument(term, active);
    }
    return active_count == 1;
}

Term top_down_term(TopDown *search)
{
    Context *context = search->turns->context;
    while (search->peel->count > 0) {
        Term layer = search->peel->items[--search->peel->count];
        size_t index = search->indexes.items[--search->indexes.count];
        layer =
            term_replace_argument(context, search->turns->signature, layer, index, *search->term);
        *search->term = mark_reduced(context, layer);
    }
    return *search->term;
}

static inline void push_visit(TopDown *search, Term term, Visit visit)
{
    VECTOR_PUSH(search->turns->arena, search->terms, term);
    VECTOR_PUSH(search->turns->arena, &search->visits, visit);
}

/* Tells the observer where the work goes on. */
static void announce(TopDown *search, size_t at)
{
    const Visit *visits = search->visits.items;
    size_t depth = 0;
    for (size_t up = at; up != 0; up = visits[up].parent) {
        depth++;
    }
    for (Enclosure *next = turns_enclose(search->turns, depth); at != 0; at = visits[at].parent) {
        next->parent = &search->terms->items[visits[at].parent];
        next++->index = visits[at].index;
    }
}

/* Puts `result` in place of the last visit's term, and reduces all that encloses it. */
static Term rebuild(TopDown *search, Term result)
{
    Turns *turns = search->turns;
    for (size_t at = search->visits.count - 1; at != 0; at = search->visits.items[at].parent) {
        const Visit *visit = &search->visits.items[at];
        result =
            position_replace_argument(turns->context, turns->signature,
                                      search->terms->items[visit->parent], visit->index, result);
        if (turns->runtime->observer != NULL) {
            announce(search, visit->parent);
        }
        if (search->visits.items[visit->parent].eager) {
            result = turns_reduce(turns, result);
        }
    }
    return result;
}

/* Marks the visit's term if nothing below it is open, and likewise its ancestors. */
static void close_visit(TopDown *search, size_t at)
{
    while (search->visits.items[at].open_below == 0) {
        marks_set_quiet(search->turns, search->terms->items[at]);
        if (at == 0) {
            return;
        }
        at = search->visits.items[at].parent;
        search->visits.items[at].open_below--;
    }
}

/* Tries the rules at the top of the last visit, and drops that if there is nothing below. */
static Term try_last_visit(TopDown *search)
{
    Turns *turns = search->turns;
    size_t last = search->visits.count - 1;
    const Visit *visit = &search->visits.items[last];
    if (!marks_say_stuck(turns, search->terms->items[last])) {
        if (turns->runtime->observer != NULL) {
            announce(search, last);
        }
        Term result = turns_step(turns, search->terms->items[last], visit->eager);
        if (result != TERM_NONE) {
            return rebuild(search, result);
        }
    }
    /* Looking through a large collection can wait until the search gets there. */
    Term term = search->terms->items[last];
    if (term_shape(term) != SHAPE_TREE && marks_set_stuck(turns, term)) {
        search->terms->count = search->visits.count = last;
    } else if (last > 0) {
        search->visits.items[visit->parent].open_below++;
    }
    return TERM_NONE;
}

/* The first child from `*index` on that is not known to be quiet, or TERM_NONE. */
static Term next_child(const Turns *turns, Term parent, size_t *index)
{
    if (term_is_integer(parent)) {
        return turns->rewrites_integers && *index == 0
                   ? position_inside_integer(turns->context, turns->signature, parent)
                   : TERM_NONE;
    }
    if (term_shape(parent) == SHAPE_FLAT) {
        const Node *node = term_node(parent);
        while (*index < node->size && marks_say_quiet(turns, node->words[*index])) {
            ++*index;
        }
        return *index < node->size ? node->words[*index] : TERM_NONE;
    }
    Cursor cursor = cursor_at(parent, *index);
    Term child = cursor_next(&cursor);
    for (; child != TERM_NONE && marks_say_quiet(turns, child); child = cursor_next(&cursor)) {
        ++*index;
    }
    return child;
}

static Term try_children(TopDown *search, size_t at)
{
    const Operator *op = program_operator_of(search->turns->program, search->terms->items[at]);
    bool freezes = op->symbol->attributes->frozen.count > 0;
    for (size_t i = 0;; i++) {
        Term child = next_child(search->turns, search->terms->items[at], &i);
        if (child == TERM_NONE) {
            close_visit(search, at);
            return TERM_NONE;
        }
        if (freezes && symbol_is_frozen(op->symbol, i)) {
            continue;
        }
        bool eager = search->visits.items[at].eager && operator_is_eager(op, i);
        push_visit(search, child, (Visit){.parent = at, .index = i, .eager = eager});
        if (marks_are_on(child)) {
            search->visits.items[at].open_below++;
            continue;
        }
        Term result = try_last_visit(search);
        if (result != TERM_NONE) {
            return result;
        }
    }
}

bool top_down_step(TopDown *search)
{
    while (peel_layer(search)) {
    }
    push_visit(search, *search->term, (Visit){.eager = true});
    Term result = try_last_visit(search);
    for (size_t at = 0; at < search->visits.count && result == TERM_NONE; at++) {
        result = try_children(search, at);
    }
    search->terms->count = search->visits.count = 0;
    if (result != TERM_NONE) {
        *search->term = result;
    }
    return result != TERM_NONE;
}
