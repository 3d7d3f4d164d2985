/* Starting and resuming a match, and what the iterators of all theories share. */
#include "rewrite/match/matcher.h"

#include "core/heap.h"
#include "core/statement.h"

#include <string.h>

enum { TICKS_PER_POLL = 1 << 14 };

Matcher *matcher_new(Arena *arena, SortRefiner refine, void *data)
{
    Matcher *matcher = ARENA_NEW(arena, Matcher);
    *matcher = (Matcher){arena, arena->context, refine, data, .terms = roots_vector(arena)};
    return matcher;
}

/* The first time it takes no more than is needed, since deep recursion keeps very many matchers
 * alive. A pattern has no more variables than nodes. */
static void make_room(Matcher *matcher, size_t node_count)
{
    size_t room = node_count > 2 * matcher->room ? node_count : 2 * matcher->room;
    matcher->terms->items = ARENA_ARRAY(matcher->arena, Term, 2 * room);
    matcher->trail.items = ARENA_ARRAY(matcher->arena, size_t, room);
    matcher->states = ARENA_ARRAY(matcher->arena, NodeState, room);
    matcher->room = room;
}

void matcher_start(Matcher *matcher, const Pattern *pattern, Term subject, Term *bindings)
{
    matcher_stop(matcher);
    if (pattern->node_count > matcher->room) {
        make_room(matcher, pattern->node_count);
    }
    matcher->terms->count = 2 * pattern->node_count;
    memset(matcher->terms->items, 0, matcher->terms->count * sizeof(Term));
    matcher->trail.count = 0;
    matcher->pattern = pattern;
    matcher->signature = pattern->signature;
    matcher->bindings = bindings;
    matcher->started = false;
    matcher->extended = NULL;
    node_offer(matcher, pattern->root, subject, pattern->extension);
}

bool matcher_next(Matcher *matcher)
{
    bool resume = matcher->started;
    matcher->started = true;
    if (matcher->terms->count > 0 && node_solve(matcher, matcher->pattern->root, resume)) {
        return true;
    }
    matcher_stop(matcher);
    return false;
}

void matcher_stop(Matcher *matcher)
{
    matcher->terms->count = 0;
    if (matcher->index != NULL) {
        bag_index_clear(matcher->index);
    }
}

bool variable_bind(Matcher *matcher, const PatternNode *variable, Term value)
{
    Term *slot = &matcher->bindings[variable->variable];
    if (*slot != TERM_NONE) {
        return term_equal(matcher->context, *slot, value);
    }
    if (!term_has_sort(matcher->signature, value, variable->sort)) {
        if (matcher->refine == NULL || !variable->sort->kind->has_memberships ||
            term_is_reduced(value)) {
            return false;
        }
        value = matcher->refine(matcher->refine_data, value);
        if (!term_has_sort(matcher->signature, value, variable->sort)) {
            return false;
        }
    }
    *slot = value;
    matcher->trail.items[matcher->trail.count++] = variable->variable;
    return true;
}

static void unbind_to(Matcher *matcher, size_t mark)
{
    while (matcher->trail.count > mark) {
        matcher->bindings[matcher->trail.items[--matcher->trail.count]] = TERM_NONE;
    }
}

static bool dispatch(Matcher *matcher, const PatternNode *node, NodeState *state, bool resume)
{
    Term subject = subject_of(matcher, node);
    switch (node->type) {
    case PATTERN_GROUND:
        return !resume && term_equal(matcher->context, node->term, subject);
    case PATTERN_VARIABLE:
        if (state->extend) {
            unbind_to(matcher, state->trail_mark);
            return part_solve(matcher, node, resume);
        }
        return !resume && variable_bind(matcher, node, subject);
    case PATTERN_FREE:
        return free_solve(matcher, node, resume);
    case PATTERN_ITERATED:
        return iterated_solve(matcher, node, resume);
    case PATTERN_BINARY:
        return binary_solve(matcher, node, resume);
    case PATTERN_LIST:
    case PATTERN_BAG:
        if (!term_has_symbol(subject, node->symbol)) {
            return !node->stable && collapse_solve(matcher, node, resume);
        }
        return (node->type == PATTERN_LIST ? list_solve : bag_solve)(matcher, node, resume);
    default:
        return !resume;
    }
}

bool node_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    NodeState *state = state_of(matcher, node);
    context_check_stack(matcher->context);
    if (!resume) {
        state->trail_mark = matcher->trail.count;
        matcher->extended = state->extend ? NULL : matcher->extended;
        if (++matcher->ticks % TICKS_PER_POLL == 0) {
            context_poll(matcher->context);
        }
    }
    if (!(resume && node->greedy) && dispatch(matcher, node, state, resume)) {
        return true;
    }
    unbind_to(matcher, state->trail_mark);
    return false;
}

bool nodes_solve(Matcher *matcher, const PatternNodes *nodes, bool resume)
{
    size_t solved = resume ? nodes->count : 0;
    while (resume ? solved > 0 : solved < nodes->count) {
        solved -= resume;
        resume = !node_solve(matcher, nodes->items[solved], resume);
        solved += !resume;
    }
    return !resume;
}

static bool is_known(const Matcher *matcher, const PatternNode *node)
{
    if (node->type == PATTERN_VARIABLE) {
        return matcher->bindings[node->variable] != TERM_NONE;
    }
    context_check_stack(matcher->context);
    for (size_t i = node->arguments.count; i > 0; i--) {
        if (!is_known(matcher, node->arguments.items[i - 1])) {
            return false;
        }
    }
    return true;
}

Term node_instance(Matcher *matcher, const PatternNode *node)
{
    if (node->type == PATTERN_VARIABLE) {
        return matcher->bindings[node->variable];
    }
    if (node->type == PATTERN_GROUND || node->term == TERM_NONE) {
        return node->term;
    }
    return is_known(matcher, node)
               ? term_substitute(matcher->context, matcher->signature, node->term,
                                 &matcher->pattern->variables, matcher->bindings)
               : TERM_NONE;
}
