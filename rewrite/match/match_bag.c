/* Matching modulo associativity and commutativity.
 *
 * The steps of the plan (plan.h) take their shares in turn, each from what the one before left.
 * An argument whose variables are bound is looked up and subtracted. Any other tries nothing,
 * then each element, then larger subsets, as far as its width and the needs of the later steps
 * allow; so the last one simply takes the rest. With extension, one more step takes the leftover.
 *
 * Here a bag is a collection, a single element, or TERM_NONE when nothing is left. */
#include "rewrite/match/matcher.h"

enum { PREFIX_LIMIT = 8 };

typedef enum Stage {
    STAGE_NOTHING,
    STAGE_ELEMENT,
    STAGE_NOTHING_AFTER_ALL, /* a greedy step tries an element first */
    STAGE_SUBSET,
    STAGE_EVERYTHING,
    STAGE_KNOWN,
    STAGE_OVER
} Stage;

typedef struct Bag {
    Matcher *matcher;
    const Symbol *symbol;
    PatternNode *const *steps;
    size_t count;
    Term subject;
} Bag;

static size_t bag_size(const Symbol *symbol, Term bag)
{
    return bag == TERM_NONE ? 0 : term_has_symbol(bag, symbol) ? term_arity(bag) : 1;
}

static Term bag_element(const Symbol *symbol, Term bag, size_t position)
{
    return term_has_symbol(bag, symbol) ? term_argument(bag, position) : bag;
}

static void select_positions(Matcher *matcher, size_t start, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        VECTOR_PUSH(matcher->arena, &matcher->positions, start + i);
    }
}

static Term without_selected(Matcher *matcher, const Symbol *symbol, Term bag)
{
    size_t count = matcher->positions.count;
    matcher->positions.count = 0;
    if (count == 0 || count == bag_size(symbol, bag)) {
        return count == 0 ? bag : TERM_NONE;
    }
    return collection_without(matcher->context, symbol, bag, matcher->positions.items, count);
}

bool bag_subtract(Matcher *matcher, const Symbol *symbol, Term *bag, Term part, size_t multiplicity)
{
    size_t size = bag_size(symbol, *bag);
    size_t next = 0;
    matcher->positions.count = 0;
    for (size_t i = 0; i < bag_size(symbol, part); i++) {
        Term element = bag_element(symbol, part, i);
        size_t found =
            size > 1 ? bag_lower_bound(matcher->context, matcher->signature, *bag, element) : 0;
        next = (found > next ? found : next) + multiplicity;
        if (next > size ||
            !term_equal(matcher->context, element, bag_element(symbol, *bag, next - 1))) {
            return false;
        }
        select_positions(matcher, next - multiplicity, multiplicity);
    }
    *bag = without_selected(matcher, symbol, *bag);
    return true;
}

static const PatternNode *step_at(const Bag *bag, size_t turn)
{
    return bag->steps[state_of(bag->matcher, bag->steps[turn])->turn];
}

/* The plan's order, but variables that turn out to be bound go first. */
static void choose_order(const Bag *bag, size_t count, bool extend)
{
    size_t turn = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        size_t index = i < count ? i : i - count;
        const PatternNode *step = bag->steps[index];
        bool is_bound =
            step->type == PATTERN_VARIABLE && bag->matcher->bindings[step->variable] != TERM_NONE;
        if (is_bound == (i < count) && (extend || step->type != PATTERN_LEFTOVER)) {
            state_of(bag->matcher, bag->steps[turn++])->turn = index;
        }
    }
}

/* Extension matches at least two elements. */
static Width width_of(const Bag *bag, const PatternNode *step)
{
    return step->type == PATTERN_LEFTOVER ? (Width){0, (int64_t)term_arity(bag->subject) - 2}
                                          : step->width;
}

/* How many elements the step may take, once each, if the later ones are to get theirs. */
static Width share_of(const Bag *bag, size_t turn, int64_t size)
{
    Width rest = {size, size};
    for (size_t later = turn + 1; later < bag->count; later++) {
        const PatternNode *step = step_at(bag, later);
        rest.least -= width_of(bag, step).most * (int64_t)step->multiplicity;
        rest.most -= width_of(bag, step).least * (int64_t)step->multiplicity;
    }
    const PatternNode *step = step_at(bag, turn);
    int64_t copies = (int64_t)step->multiplicity;
    if (copies > 1 && rest.most >= 0) {
        rest = (Width){(rest.least + copies - 1) / copies, rest.most / copies};
    }
    Width own = width_of(bag, step);
    return (Width){own.least > rest.least ? own.least : rest.least,
                   own.most < rest.most ? own.most : rest.most};
}

static bool begins_with(const Bag *bag, const PatternNode *step, Term element, const Term *prefix,
                        size_t count)
{
    bool same = term_symbol(bag->matcher->signature, element) == step->symbol;
    for (size_t i = 0; same && i < count; i++) {
        same = term_equal(bag->matcher->context, term_node(element)->words[i], prefix[i]);
    }
    return same;
}

/* The first position in the pool, from `position` on, of an element with the step's key. The pool
 * differs from one search to the next, so it is the whole subject that is indexed. */
static size_t seek_key(const Bag *bag, const PatternNode *step, Term pool, size_t position)
{
    Matcher *matcher = bag->matcher;
    Term value = matcher->bindings[step->key_variable];
    matcher->index = matcher->index != NULL ? matcher->index : bag_index_new(matcher->arena);
    for (size_t next = position;; next++) {
        next = bag_index_seek(matcher->index, step->key, bag->subject, value, next);
        if (next == term_arity(bag->subject)) {
            return term_arity(pool);
        }
        Term element = term_argument(bag->subject, next);
        size_t found = bag_lower_bound(matcher->context, matcher->signature, pool, element);
        if (found >= position) {
            return found;
        }
    }
}

/* Settles on the first element from `position` on of which there are enough copies. Candidates for
 * a stable step lie together, and all begin like `prefix`. */
static bool seek_element(const Bag *bag, const PatternNode *step, size_t position,
                         const Term *prefix)
{
    Context *context = bag->matcher->context;
    NodeState *state = state_of(bag->matcher, step);
    Term pool = *spare_of(bag->matcher, step);
    size_t size = bag_size(bag->symbol, pool);
    if (step->key != NULL && state->prefix == 0 && size >= INDEX_THRESHOLD &&
        bag->matcher->bindings[step->key_variable] != TERM_NONE) {
        position = seek_key(bag, step, pool, position);
    }
    for (; step->multiplicity > 1 && position + step->multiplicity <= size; position++) {
        position = bag_next_repeat(context, pool, position);
        if (position + step->multiplicity > size ||
            term_equal(context, term_argument(pool, position),
                       term_argument(pool, position + step->multiplicity - 1))) {
            break;
        }
    }
    state->start = (int64_t)position;
    return position + step->multiplicity <= size &&
           (!step->stable || begins_with(bag, step, bag_element(bag->symbol, pool, position),
                                         prefix, state->prefix));
}

static bool first_element(const Bag *bag, const PatternNode *step)
{
    NodeState *state = state_of(bag->matcher, step);
    Term pool = *spare_of(bag->matcher, step);
    Term prefix[PREFIX_LIMIT];
    size_t position = 0;
    state->prefix = 0;
    if (step->stable && term_has_symbol(pool, bag->symbol)) {
        while (step->type == PATTERN_FREE && state->prefix < PREFIX_LIMIT &&
               state->prefix + 1U < step->arguments.count) {
            prefix[state->prefix] =
                node_instance(bag->matcher, step->arguments.items[state->prefix]);
            if (prefix[state->prefix] == TERM_NONE) {
                break;
            }
            state->prefix++;
        }
        position = bag_lower_bound_prefix(bag->matcher->context, pool, step->symbol, prefix,
                                          state->prefix);
    }
    return seek_element(bag, step, position, prefix);
}

/* The position after the last copy of the element at `position`. */
static size_t skip_copies(const Bag *bag, Term pool, size_t position)
{
    if (term_has_symbol(pool, bag->symbol) && (term_node(pool)->flags & NODE_DUPLICATES) != 0) {
        return bag_skip_copies(bag->matcher->context, pool, position);
    }
    return position + 1;
}

static bool next_element(const Bag *bag, const PatternNode *step)
{
    const NodeState *state = state_of(bag->matcher, step);
    Term pool = *spare_of(bag->matcher, step);
    const Term *prefix =
        state->prefix > 0 ? term_node(subject_of(bag->matcher, step))->words : NULL;
    return seek_element(bag, step, skip_copies(bag, pool, (size_t)state->start), prefix);
}

static bool may_take(const Bag *bag, const PatternNode *step, Term element)
{
    const Signature *signature = bag->matcher->signature;
    for (size_t i = 0; i < step->element_sorts.count; i++) {
        if (term_has_sort(signature, element, step->element_sorts.items[i])) {
            return true;
        }
    }
    return step->element_sorts.count == 0 &&
           (!step->stable || term_symbol(signature, element) == step->symbol);
}

/* The step cannot take what does not fit its sort, and must take what fits no later step. */
static bool first_subset(const Bag *bag, size_t turn)
{
    const PatternNode *step = step_at(bag, turn);
    NodeState *state = state_of(bag->matcher, step);
    Term pool = *spare_of(bag->matcher, step);
    state->subset = state->subset != NULL ? state->subset : ARENA_NEW(bag->matcher->arena, Subset);
    state->subset->portions.count = 0;
    for (size_t position = 0; position < term_arity(pool);) {
        Term element = term_argument(pool, position);
        size_t available = skip_copies(bag, pool, position) - position;
        bool wanted = false;
        for (size_t later = turn + 1; later < bag->count && !wanted; later++) {
            wanted = may_take(bag, step_at(bag, later), element);
        }
        size_t copies = step->multiplicity;
        VECTOR_PUSH(bag->matcher->arena, &state->subset->portions,
                    (Portion){available, wanted ? 0 : (available + copies - 1) / copies,
                              may_take(bag, step, element) ? available / copies : 0, 0});
        position += available;
    }
    return subset_first(state->subset, state->width.least > 2 ? (size_t)state->width.least : 2,
                        (size_t)state->width.most);
}

/* The chosen subset, or with `complement` what its copies leave of the pool. */
static Term subset_term(const Bag *bag, const PatternNode *step, bool complement)
{
    const Subset *subset = state_of(bag->matcher, step)->subset;
    size_t position = 0;
    bag->matcher->positions.count = 0;
    for (size_t i = 0; i < subset->portions.count; i++) {
        const Portion *portion = &subset->portions.items[i];
        select_positions(bag->matcher, position,
                         complement ? portion->taken * step->multiplicity
                                    : portion->available - portion->taken);
        position += portion->available;
    }
    return without_selected(bag->matcher, bag->symbol, *spare_of(bag->matcher, step));
}

/* Enters the first stage from `stage` on that has something to try. */
static Stage enter_stage(const Bag *bag, size_t turn, Stage stage)
{
    const PatternNode *step = step_at(bag, turn);
    Width share = state_of(bag->matcher, step)->width;
    bool eager = step->greedy && step->type != PATTERN_LEFTOVER;
    if (stage == STAGE_NOTHING && share.least == 0 && !eager) {
        return STAGE_NOTHING;
    }
    if (stage <= STAGE_ELEMENT && share.least <= 1 && share.most >= 1 && first_element(bag, step)) {
        return STAGE_ELEMENT;
    }
    if (stage <= STAGE_NOTHING_AFTER_ALL && share.least == 0 && eager) {
        return STAGE_NOTHING_AFTER_ALL;
    }
    return stage <= STAGE_SUBSET && share.most >= 2 && first_subset(bag, turn) ? STAGE_SUBSET
                                                                               : STAGE_OVER;
}

static Stage first_share(const Bag *bag, size_t turn)
{
    const PatternNode *step = step_at(bag, turn);
    int64_t size = (int64_t)bag_size(bag->symbol, *spare_of(bag->matcher, step));
    Width share = share_of(bag, turn, size);
    state_of(bag->matcher, step)->width = share;
    if (share.least > share.most) {
        return STAGE_OVER;
    }
    return share.least == size && step->multiplicity == 1 ? STAGE_EVERYTHING
                                                          : enter_stage(bag, turn, STAGE_NOTHING);
}

static Stage next_share(const Bag *bag, size_t turn)
{
    const PatternNode *step = step_at(bag, turn);
    NodeState *state = state_of(bag->matcher, step);
    if ((state->stage == STAGE_ELEMENT && next_element(bag, step)) ||
        (state->stage == STAGE_SUBSET && subset_next(state->subset))) {
        return (Stage)state->stage;
    }
    return enter_stage(bag, turn, (Stage)(state->stage + 1));
}

/* The step's current share, or with `complement` what it leaves. */
static Term share_term(const Bag *bag, const PatternNode *step, bool complement)
{
    const NodeState *state = state_of(bag->matcher, step);
    Term pool = *spare_of(bag->matcher, step);
    switch (state->stage) {
    case STAGE_ELEMENT:
        if (!complement) {
            return bag_element(bag->symbol, pool, (size_t)state->start);
        }
        bag->matcher->positions.count = 0;
        select_positions(bag->matcher, (size_t)state->start, step->multiplicity);
        return without_selected(bag->matcher, bag->symbol, pool);
    case STAGE_SUBSET:
        return subset_term(bag, step, complement);
    default:
        return complement == (state->stage != STAGE_EVERYTHING) ? pool : TERM_NONE;
    }
}

/* On success `*rest` is what the step leaves; at first it is what the step is given. */
static bool solve_step(const Bag *bag, size_t turn, bool resume, Term *rest)
{
    Matcher *matcher = bag->matcher;
    const PatternNode *step = step_at(bag, turn);
    NodeState *state = state_of(matcher, step);
    if (!resume) {
        Term known = node_instance(matcher, step);
        if (known != TERM_NONE) {
            state->stage = STAGE_KNOWN;
            return term_is_identity(matcher->context, bag->symbol, known) ||
                   bag_subtract(matcher, bag->symbol, rest, known, step->multiplicity);
        }
        *spare_of(matcher, step) = *rest;
        state->stage = first_share(bag, turn);
    }
    for (; state->stage < STAGE_KNOWN; state->stage = next_share(bag, turn), resume = false) {
        if (!resume) {
            Term share = share_term(bag, step, false);
            bool vanishes = share == TERM_NONE && step->type != PATTERN_LEFTOVER;
            node_offer(matcher, step, vanishes ? bag->symbol->identity : share, false);
        }
        if (node_solve(matcher, step, resume)) {
            *rest = share_term(bag, step, true);
            return true;
        }
    }
    return false;
}

bool bag_solve(Matcher *matcher, const PatternNode *node, bool resume)
{
    Term rest = subject_of(matcher, node);
    bool extend = state_of(matcher, node)->extend;
    Bag bag = {matcher, term_symbol(matcher->signature, rest), node->steps.items,
               node->arguments.count + extend, rest};
    if (!resume) {
        choose_order(&bag, node->steps.count, extend);
    }
    size_t solved = resume ? bag.count : 0;
    while (solved > 0 && step_at(&bag, solved - 1)->greedy) {
        solved--;
    }
    while (resume ? solved > 0 : solved < bag.count) {
        solved -= resume;
        resume = !solve_step(&bag, solved, resume, &rest);
        solved += !resume;
        resume = resume || (solved == bag.count && rest != TERM_NONE);
    }
    matcher->extended = extend ? node : matcher->extended;
    return !resume;
}
