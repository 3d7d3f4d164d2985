/* The search for the outermost redex.
 *
 * Subterms found to hold no redex are marked, and as terms share their unchanged parts, a later
 * search looks only at what is new. */
#include "rewrite/strategy/top_down.h"

#include "core/heap.h"
#include "rewrite/strategy/position.h"

/* A position at whose top no rule applies. */
typedef struct Visit {
    size_t parent;
    size_t index;      /* among the parent's children */
    size_t open_below; /* children that may still hold a redex */
    bool eager;
} Visit;

struct TopDown {
    Turns *turns;
    VECTOR(Visit) visits; /* in breadth-first order, the whole term first */
    TermVector *terms;    /* the term of each visit */
};

TopDown *top_down_new(Turns *turns)
{
    TopDown *search = ARENA_NEW(turns->arena, TopDown);
    search->turns = turns;
    search->terms = roots_vector(turns->arena);
    return search;
}

static void push_visit(TopDown *search, Term term, Visit visit)
{
    VECTOR_PUSH(search->turns->arena, search->terms, term);
    VECTOR_PUSH(search->turns->arena, &search->visits, visit);
}

/* Tells the observer, if there is one, where the work goes on. */
static void announce(TopDown *search, size_t at)
{
    if (search->turns->runtime->observer == NULL) {
        return;
    }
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
        result = position_replace(turns->context, turns->signature,
                                  search->terms->items[visit->parent], visit->index, result);
        if (search->visits.items[visit->parent].eager) {
            announce(search, visit->parent);
            result = engine_reduce(turns->engine, result);
        }
    }
    return result;
}

/* Marks the visit's term if nothing below it is open, and likewise its ancestors. */
static void close_visit(TopDown *search, size_t at)
{
    while (search->visits.items[at].open_below == 0) {
        turns_mark_quiet(search->terms->items[at]);
        if (at == 0) {
            return;
        }
        at = search->visits.items[at].parent;
        search->visits.items[at].open_below--;
    }
}

/* Tries the rules on each child of a visit, and queues those that have children in turn. */
static Term try_children(TopDown *search, size_t at)
{
    Turns *turns = search->turns;
    const Signature *signature = turns->signature;
    const Symbol *symbol = term_symbol(signature, search->terms->items[at]);
    size_t count = position_count(signature, search->terms->items[at]);
    for (size_t i = 0; i < count; i++) {
        Term child = position_child(turns->context, signature, search->terms->items[at], i);
        if (turns_is_quiet(turns, child) || symbol_is_frozen(symbol, i)) {
            continue;
        }
        bool eager = search->visits.items[at].eager && position_is_eager(symbol, i);
        push_visit(search, child, (Visit){.parent = at, .index = i, .eager = eager});
        announce(search, search->visits.count - 1);
        Term result = turns_step(turns, child, eager);
        if (result != TERM_NONE) {
            return rebuild(search, result);
        }
        if (position_count(signature, search->terms->items[search->terms->count - 1]) > 0) {
            search->visits.items[at].open_below++;
        } else {
            search->terms->count = --search->visits.count;
        }
    }
    close_visit(search, at);
    return TERM_NONE;
}

Term top_down_step(TopDown *search, const Term *term)
{
    announce(search, 0);
    Term result = turns_step(search->turns, *term, true);
    if (result != TERM_NONE) {
        return result;
    }
    push_visit(search, *term, (Visit){.eager = true});
    for (size_t at = 0; at < search->visits.count && result == TERM_NONE; at++) {
        result = try_children(search, at);
    }
    search->terms->count = search->visits.count = 0;
    return result;
}
