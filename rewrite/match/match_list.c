/* Matching modulo associativity: each argument takes a segment of the subject.
 *
 * Arguments of known length are placed first: those at the two ends, which have no choice, and
 * then the others, leftmost first. Each stretch of arguments between them is then filled from its
 * right end. Either way a step has only its start to choose. With extension there is one more
 * argument at each end, for what is left over.
 *
 * A left identity vanishes only before something else. So an argument may take its segment with
 * the identity after it ("padded") or take nothing at all, unless nothing follows. A right
 * identity is the mirror image. */
#include "rewrite/match/matcher.h"

enum { UNPLACED = -1 };

typedef struct List {
    Matcher *matcher;
    const Symbol *symbol;
    Term subject;
    int64_t length;
    PatternNode *const *steps;
    size_t count;
    bool extend;
    unsigned side; /* OPERATOR_LEFT_ID or OPERATOR_RIGHT_ID if the identity is one-sided */
} List;

static List list_of(Matcher *matcher, const PatternNode *node)
{
    Term subject = subject_of(matcher, node);
    const Symbol *symbol = term_symbol(matcher->signature, subject);
    bool extend = state_of(matcher, node)->extend;
    const PatternNodes *steps = extend ? &node->steps : &node->arguments;
    unsigned sides = symbol->flags & OPERATOR_ID;
    return (List){matcher,      symbol,       subject, (int64_t)term_arity(subject),
                  steps->items, steps->count, extend,  sides == OPERATOR_ID ? 0 : sides};
}

static NodeState *step_state(const List *list, size_t index)
{
    return state_of(list->matcher, list->steps[index]);
}

/* A variable that is bound has a known length. */
static Width width_now(const List *list, size_t index)
{
    const PatternNode *step = list->steps[index];
    if (step->type != PATTERN_VARIABLE || step->width.least == step->width.most ||
        list->side != 0) {
        return step->width;
    }
    Term value = list->matcher->bindings[step->variable];
    if (value == TERM_NONE) {
        return step->width;
    }
    int64_t length = term_has_symbol(value, list->symbol)
                         ? (int64_t)term_arity(value)
                         : !term_is_identity(list->matcher->context, list->symbol, value);
    return (Width){length, length};
}

static bool is_rigid(const List *list, size_t index)
{
    Width width = width_now(list, index);
    return width.least == width.most;
}

static void choose_order(const List *list)
{
    size_t turn = 0;
    size_t first = 0;
    size_t end = list->count;
    while (first < end && is_rigid(list, first)) {
        step_state(list, turn++)->turn = first++;
    }
    while (first < end && is_rigid(list, end - 1)) {
        step_state(list, turn++)->turn = --end;
    }
    for (size_t i = first; i < end; i++) {
        if (is_rigid(list, i)) {
            step_state(list, turn++)->turn = i;
        }
    }
    for (size_t i = first; i < end; i++) {
        if (i + 1 == end || is_rigid(list, i + 1)) {
            for (size_t j = i + 1; j > first && !is_rigid(list, j - 1); j--) {
                step_state(list, turn++)->turn = j - 1;
            }
        }
    }
    for (size_t i = 0; i < list->count; i++) {
        step_state(list, i)->end = UNPLACED;
    }
}

static int64_t larger(int64_t left, int64_t right)
{
    return left > right ? left : right;
}

static int64_t smaller(int64_t left, int64_t right)
{
    return left < right ? left : right;
}

/* A greedy step leaves an element to each greedy variable before it, and none to the leftover. */
static void try_greedy_start(const List *list, size_t index)
{
    NodeState *state = step_state(list, index);
    int64_t start = state->start;
    for (size_t i = index; i > 0 && list->steps[i - 1]->greedy && !is_rigid(list, i - 1); i--) {
        if (list->steps[i - 1]->type != PATTERN_LEFTOVER) {
            start += list->steps[index]->type == PATTERN_LEFTOVER
                         ? list->length
                         : 1 - width_now(list, i - 1).least;
        }
    }
    start = smaller(start, state->last_start);
    if (start > state->start) {
        state->usual_start = state->start;
        state->start = start;
    }
}

/* Finds where the step may start, from its nearest placed neighbours and what lies between. */
static void open_step(const List *list, size_t index)
{
    Width before = {0, 0};
    size_t left = index;
    for (; left > 0 && step_state(list, left - 1)->end == UNPLACED; left--) {
        Width width = width_now(list, left - 1);
        before = (Width){before.least + width.least, before.most + width.most};
    }
    Width onwards = {0, 0};
    size_t right = index;
    for (; right < list->count && step_state(list, right)->end == UNPLACED; right++) {
        Width width = width_now(list, right);
        onwards = (Width){onwards.least + width.least, onwards.most + width.most};
    }
    int64_t low = left > 0 ? step_state(list, left - 1)->end : 0;
    int64_t high = right < list->count ? step_state(list, right)->start : list->length;
    NodeState *state = step_state(list, index);
    state->start = larger(low + before.least, high - onwards.most);
    state->last_start = smaller(low + before.most, high - onwards.least);
    state->width = width_now(list, index);
    state->limit = high;
    state->stage = 0;
    state->usual_start = UNPLACED;
    if (list->steps[index]->greedy && state->width.least < state->width.most) {
        try_greedy_start(list, index);
    }
}

static bool is_padded(const NodeState *state)
{
    return state->stage != 0;
}

static Term segment(const List *list, int64_t start, int64_t end, bool padded)
{
    Context *context = list->matcher->context;
    Term part = collection_slice(context, list->symbol, list->subject, (size_t)start, (size_t)end);
    if (!padded) {
        return part;
    }
    return list->side == OPERATOR_LEFT_ID
               ? term_make2(context, list->symbol, part, list->symbol->identity)
               : term_make2(context, list->symbol, list->symbol->identity, part);
}

/* Moves on to the step's next segment. */
static void advance(const List *list, size_t index)
{
    NodeState *state = step_state(list, index);
    if (state->usual_start != UNPLACED) {
        state->start = state->usual_start;
        state->usual_start = UNPLACED;
        return;
    }
    bool has_room = list->side == OPERATOR_LEFT_ID ? state->end < list->length : state->start > 0;
    bool pad = list->side != 0 && !is_padded(state) && has_room && state->start < state->end &&
               state->width.most > 1 && list->steps[index]->type != PATTERN_LEFTOVER;
    state->stage = pad;
    state->start += !pad;
}

/* A one-sided identity cannot vanish at the far end of the subject. */
static bool is_stranded(const List *list, const NodeState *state)
{
    return list->side != 0 && state->start == state->end &&
           state->start == (list->side == OPERATOR_LEFT_ID ? list->length : 0);
}

static bool solve_step(const List *list, size_t index, bool resume)
{
    const PatternNode *step = list->steps[index];
    NodeState *state = step_state(list, index);
    if (!resume) {
        open_step(list, index);
    }
    for (; state->start <= state->last_start; advance(list, index), resume = false) {
        if (!resume) {
            state->end = smaller(state->start + state->width.most, state->limit);
        }
        if (!resume && step->type != PATTERN_LEFTOVER) {
            if (is_stranded(list, state)) {
                continue;
            }
            node_offer(list->matcher, step,
                       segment(list, state->start, state->end, is_padded(state)), false);
        }
        if (node_solve(list->matcher, step, resume)) {
            return true;
        }
    }
    state->end = UNPLACED;
    return false;
}

/* Whether the part that is matched with extension has a one-sided identity at its edge. */
static bool part_is_padded(const List *list)
{
    const NodeState *edge = step_state(list, list->side == OPERATOR_LEFT_ID ? list->count - 2 : 1);
    return list->side != 0 && (is_padded(edge) || edge->start == edge->end);
}

/* Extension matches at least two elements: a single one is a subterm in its own right. */
static bool covers_enough(const List *list)
{
    int64_t covered = step_state(list, list->count - 1)->start - step_state(list, 0)->end;
    return covered + part_is_padded(list) >= 2;
}

Term list_matched_part(Matcher *matcher, const PatternNode *node)
{
    List list = list_of(matcher, node);
    return segment(&list, step_state(&list, 0)->end, step_state(&list, list.count - 1)->start,
                   part_is_padded(&list));
}

bool list_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    List list = list_of(matcher, node);
    if (!resume) {
        choose_order(&list);
    }
    size_t solved = resume ? list.count : 0;
    while (solved > 0 && list.steps[step_state(&list, solved - 1)->turn]->greedy) {
        step_state(&list, step_state(&list, --solved)->turn)->end = UNPLACED;
    }
    while (resume ? solved > 0 : solved < list.count) {
        solved -= resume;
        resume = !solve_step(&list, step_state(&list, solved)->turn, resume);
        solved += !resume;
        resume = resume || (solved == list.count && list.extend && !covers_enough(&list));
    }
    matcher->extended = list.extend ? node : matcher->extended;
    return !resume;
}
