/* Extension: which part of the subject a solution covers, and putting another term there. */
#include "rewrite/match/matcher.h"

bool part_solve(Matcher *matcher, const PatternNode *variable, bool resume)
{
    Term subject = subject_of(matcher, variable);
    const Symbol *symbol = term_symbol(matcher->signature, subject);
    if ((symbol->flags & (OPERATOR_ASSOC | OPERATOR_ITER)) == 0) {
        return !resume && variable_bind(matcher, variable, subject);
    }
    const Pattern *pattern = matcher->pattern;
    const PatternNode *parts = pattern->iterated_parts;
    bool (*solve)(Matcher *, const PatternNode *, bool) = iterated_solve;
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        bool is_bag = (symbol->flags & OPERATOR_COMM) != 0;
        parts = is_bag ? pattern->bag_parts : pattern->list_parts;
        solve = is_bag ? bag_solve : list_solve;
    }
    if (!resume && !sort_admits_symbol(matcher->context, variable->sort, symbol)) {
        return false;
    }
    node_offer(matcher, parts, subject, true);
    for (; solve(matcher, parts, resume); resume = true) {
        if (variable_bind(matcher, variable, subject_of(matcher, parts->arguments.items[0]))) {
            return true;
        }
    }
    return false;
}

static Term bag_leftover(const Matcher *matcher, const PatternNode *bag)
{
    size_t i = 0;
    while (bag->steps.items[i]->type != PATTERN_LEFTOVER) {
        i++;
    }
    return subject_of(matcher, bag->steps.items[i]);
}

static size_t list_part_start(const Matcher *matcher, const PatternNode *list)
{
    return (size_t)state_of(matcher, list->steps.items[0])->end;
}

static size_t list_part_end(const Matcher *matcher, const PatternNode *list)
{
    return (size_t)state_of(matcher, list->steps.items[list->steps.count - 1])->start;
}

static Term iterations_outside(const Matcher *matcher, const PatternNode *iterated)
{
    return *spare_of(matcher, iterated->arguments.items[0]);
}

bool matcher_matched_whole(const Matcher *matcher)
{
    const PatternNode *node = matcher->extended;
    if (node == NULL) {
        return true;
    }
    if (node->type == PATTERN_LIST) {
        return list_part_end(matcher, node) - list_part_start(matcher, node) ==
               term_arity(subject_of(matcher, node));
    }
    return node->type == PATTERN_BAG ? bag_leftover(matcher, node) == TERM_NONE
                                     : iterations_outside(matcher, node) == term_small(0);
}

Term matcher_matched_part(Matcher *matcher)
{
    const PatternNode *node = matcher->extended;
    Term part = subject_of(matcher, matcher->pattern->root);
    if (matcher_matched_whole(matcher)) {
        return part;
    }
    const Symbol *symbol = term_symbol(matcher->signature, part);
    if (node->type == PATTERN_LIST) {
        return list_matched_part(matcher, node);
    }
    if (node->type == PATTERN_BAG) {
        bag_subtract(matcher, symbol, &part, bag_leftover(matcher, node), 1);
        return part;
    }
    return term_iterate(matcher->context, symbol, node->iterations,
                        subject_of(matcher, node->arguments.items[0]));
}

Term matcher_replace(Matcher *matcher, Term replacement)
{
    if (matcher_matched_whole(matcher)) {
        return replacement;
    }
    Context *context = matcher->context;
    const PatternNode *node = matcher->extended;
    Term subject = subject_of(matcher, node);
    const Symbol *symbol = term_symbol(matcher->signature, subject);
    if (node->type == PATTERN_BAG) {
        return term_make2(context, symbol, bag_leftover(matcher, node), replacement);
    }
    if (node->type == PATTERN_ITERATED) {
        return term_iterate(context, symbol, iterations_outside(matcher, node), replacement);
    }
    return collection_splice(context, symbol, subject, list_part_start(matcher, node),
                             list_part_end(matcher, node), replacement);
}
