/* Sub-multisets in order of size. */
#include "rewrite/match/subset.h"

/* Gives the first `count` portions their least, and `extra` more, as early as possible. */
static bool fill(Subset *subset, size_t count, size_t extra)
{
    for (size_t i = 0; i < count; i++) {
        Portion *portion = &subset->portions.items[i];
        size_t room = portion->most - portion->least;
        size_t added = extra < room ? extra : room;
        portion->taken = portion->least + added;
        extra -= added;
    }
    return extra == 0;
}

bool subset_first(Subset *subset, size_t smallest_size, size_t largest_size)
{
    size_t forced = 0;
    for (size_t i = 0; i < subset->portions.count; i++) {
        if (subset->portions.items[i].least > subset->portions.items[i].most) {
            return false;
        }
        forced += subset->portions.items[i].least;
    }
    subset->size = smallest_size > forced ? smallest_size : forced;
    subset->largest_size = largest_size;
    return subset->size <= largest_size &&
           fill(subset, subset->portions.count, subset->size - forced);
}

bool subset_next(Subset *subset)
{
    size_t movable = 0;
    for (size_t i = 0; i < subset->portions.count; i++) {
        Portion *portion = &subset->portions.items[i];
        if (movable > 0 && portion->taken < portion->most) {
            portion->taken++;
            return fill(subset, i, movable - 1);
        }
        movable += portion->taken - portion->least;
    }
    return subset_first(subset, subset->size + 1, subset->largest_size);
}
