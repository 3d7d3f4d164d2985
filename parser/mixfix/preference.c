/* Maude's choice among readings is what results if, at each place, the category that was asked for
 * last is served first, and of its productions the one declared last. So the preferred kind
 * alternates with depth: where `nil` is read in the last kind, `(nil)` is read in the first. */
#include "parser/mixfix/preference.h"

/* Edges that wait ask first, then an open parenthesis, and last the productions that begin with a
 * category. A tier is wide enough for all the ranks in the one below. */
enum { TIER_WIDTH = 1 << 24, TIER_PARENTHESIS = 1 << 26, TIER_CORNER = 1 << 28 };

static int64_t rank_without_parentheses(const Chart *chart, size_t place, Category category)
{
    /* The latest edge comes first. */
    int64_t rank = TIER_CORNER + (int64_t)category;
    int64_t position = TIER_WIDTH;
    for (const Edge *edge = chart->places[place].waiting; edge != NULL; edge = edge->next) {
        position--;
        rank = edge->production->elements[edge->dot].category == category ? position : rank;
    }
    return rank;
}

static bool is_asked_by_parenthesis(const Chart *chart, size_t place, Category category)
{
    return place > 0 && category_has_role(category, ROLE_TERM) &&
           token_is(chart->tokens, place - 1, "(") &&
           chart->places[place - 1].expectation->limits[category] > 0;
}

int64_t preference_rank(const Chart *chart, size_t place, Category category)
{
    int64_t rank = rank_without_parentheses(chart, place, category);
    size_t depth = 0;
    while (rank >= TIER_CORNER && is_asked_by_parenthesis(chart, place - depth, category)) {
        rank = rank_without_parentheses(chart, place - ++depth, category);
    }
    if (depth == 0) {
        return rank;
    }
    /* Each parenthesis asks in the order in which it was served. */
    rank = rank >= TIER_CORNER ? rank - TIER_CORNER + TIER_WIDTH : rank;
    return TIER_PARENTHESIS + (depth % 2 == 0 ? rank : -rank);
}

/* A declared constant such as `1` or `'a` wins over the literal, whatever their kinds. */
static bool is_literal(const Production *production)
{
    return production->meaning >= MEANING_NATURAL && production->meaning <= MEANING_QID;
}

void preference_sort(const Chart *chart, size_t place, CandidateVector *candidates)
{
    Candidate *items = candidates->items;
    for (size_t i = 0; i < candidates->count; i++) {
        Candidate moved = items[i];
        moved.rank = is_literal(moved.production)
                         ? -1
                         : preference_rank(chart, place, moved.production->category);
        size_t j = i;
        for (; j > 0 && items[j - 1].rank <= moved.rank; j--) {
            items[j] = items[j - 1];
        }
        items[j] = moved;
    }
}
