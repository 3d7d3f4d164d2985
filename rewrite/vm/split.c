/* The first variable tries nothing, each element, and then ever larger subsets. Most conditions
 * are content with an element, so only those steps are made quick. */
#include "rewrite/vm/split.h"

#include "core/compare.h"
#include "rewrite/evaluator.h"
#include "rewrite/match/subset.h"

/* A portion for each distinct element of `bag`, with the copies that `share` has as taken. */
static Subset subset_of(Arena *arena, Term bag, Term share)
{
    Context *context = arena->context;
    Subset subset = {.size = share != TERM_NONE ? term_arity(share) : 0};
    size_t found = 0;
    for (size_t position = 0; position < term_arity(bag);) {
        size_t available = bag_skip_copies(context, bag, position) - position;
        size_t taken = 0;
        if (found < subset.size &&
            term_equal(context, term_argument(bag, position), term_argument(share, found))) {
            taken = bag_skip_copies(context, share, found) - found;
        }
        VECTOR_PUSH(arena, &subset.portions, (Portion){available, 0, available, taken});
        position += available;
        found += taken;
    }
    return subset;
}

/* The subset as a term, or with `complement` what it leaves. */
static Term subset_term(Arena *arena, const Symbol *symbol, Term bag, const Subset *subset,
                        bool complement)
{
    VECTOR(size_t) dropped = {0};
    size_t position = 0;
    for (size_t i = 0; i < subset->portions.count; i++) {
        const Portion *portion = &subset->portions.items[i];
        size_t count = complement ? portion->taken : portion->available - portion->taken;
        for (size_t j = 0; j < count; j++) {
            VECTOR_PUSH(arena, &dropped, position + j);
        }
        position += portion->available;
    }
    return collection_without(arena->context, symbol, bag, dropped.items, dropped.count);
}

/* There may be exponentially many, so this is a safe point. */
static Term next_subset(Engine *engine, const Split *split, const Term *operands)
{
    engine_poll(engine);
    Term bag = operands[0];
    bool is_first = term_is_small(operands[1]);
    Arena *scratch = scratch_open(engine->context);
    Subset subset = subset_of(scratch, bag, is_first ? TERM_NONE : operands[1]);
    subset.largest_size = term_arity(bag) - !split->order.second_may_vanish;
    bool found = is_first ? subset_first(&subset, 2, subset.largest_size) : subset_next(&subset);
    Term share = found ? subset_term(scratch, split->symbol, bag, &subset, false) : TERM_NONE;
    scratch_close(scratch);
    return share;
}

/* One variable takes a subject that is no bag, and the other must vanish. */
static Term next_collapse(const Split *split, Term subject, intptr_t state)
{
    const SplitOrder *order = &split->order;
    if (subject == split->symbol->identity) {
        bool matches = state == SPLIT_START && order->first_may_vanish && order->second_may_vanish;
        return matches ? term_small(SPLIT_NOTHING) : TERM_NONE;
    }
    intptr_t earlier = order->first_survives_first ? SPLIT_EVERYTHING : SPLIT_NOTHING;
    intptr_t later = order->first_survives_first ? SPLIT_NOTHING : SPLIT_EVERYTHING;
    while (state != later) {
        state = state == SPLIT_START ? earlier : later;
        if (state == SPLIT_NOTHING ? order->first_may_vanish : order->second_may_vanish) {
            return term_small(state);
        }
    }
    return TERM_NONE;
}

Term primitive_split_next(Engine *engine, const void *data, Term *operands, size_t count)
{
    (void)count;
    const Split *split = data;
    const SplitOrder *order = &split->order;
    Term bag = operands[0];
    if (!term_is_small(operands[1])) {
        return next_subset(engine, split, operands);
    }
    intptr_t state = term_small_value(operands[1]);
    if (!term_has_symbol(bag, split->symbol)) {
        return next_collapse(split, bag, state);
    }
    if (state == SPLIT_START) {
        return term_small(order->first_may_vanish && !order->first_is_greedy ? SPLIT_NOTHING : 0);
    }
    if (state == SPLIT_NOTHING) {
        return order->first_is_greedy ? next_subset(engine, split, operands) : term_small(0);
    }
    size_t next = bag_skip_copies(engine->context, bag, (size_t)state);
    if (next < term_arity(bag)) {
        return term_small((intptr_t)next);
    }
    return order->first_may_vanish && order->first_is_greedy ? term_small(SPLIT_NOTHING)
                                                             : next_subset(engine, split, operands);
}

Term primitive_split_share(Engine *engine, const void *data, Term *operands, size_t count)
{
    (void)count;
    const Symbol *symbol = data;
    if (!term_is_small(operands[1])) {
        return operands[1];
    }
    intptr_t state = term_small_value(operands[1]);
    return state >= 0               ? collection_element(engine->context, operands[0], state)
           : state == SPLIT_NOTHING ? symbol->identity
                                    : operands[0];
}

Term primitive_split_rest(Engine *engine, const void *data, Term *operands, size_t count)
{
    (void)count;
    const Symbol *symbol = data;
    Term bag = operands[0];
    if (!term_is_small(operands[1])) {
        Arena *scratch = scratch_open(engine->context);
        Subset subset = subset_of(scratch, bag, operands[1]);
        Term rest = subset_term(scratch, symbol, bag, &subset, true);
        scratch_close(scratch);
        return rest;
    }
    intptr_t state = term_small_value(operands[1]);
    if (state < 0) {
        return state == SPLIT_NOTHING ? bag : symbol->identity;
    }
    return collection_without(engine->context, symbol, bag, &(size_t){(size_t)state}, 1);
}
