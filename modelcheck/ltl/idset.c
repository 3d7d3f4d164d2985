/* Sets as sorted arrays. */
#include "modelcheck/ltl/idset.h"

#include <string.h>

/* The members that a merge keeps. */
enum { ONLY_LEFT = 1, ONLY_RIGHT = 2, IN_BOTH = 4 };

IdSets *idsets_new(Arena *arena)
{
    IdSets *sets = ARENA_NEW(arena, IdSets);
    sets->arena = arena;
    VECTOR_PUSH(arena, &sets->sets, (Members){0});
    return sets;
}

IdSet idset_make(IdSets *sets, const uint32_t *members, size_t count)
{
    if (count == 0) {
        return IDSET_EMPTY;
    }
    uint64_t hash = count;
    uint64_t summary = 0;
    for (size_t i = 0; i < count; i++) {
        hash = hash_combine(hash, members[i]);
        summary |= (uint64_t)1 << members[i] % 64;
    }
    /* Sets with one hash take consecutive odd keys. */
    uintptr_t key = (uintptr_t)hash | 1;
    for (IdSet set = 0; (set = (IdSet)(uintptr_t)table_get(&sets->by_hash, key)) != 0; key += 2) {
        Members known = idset_members(sets, set);
        if (known.count == count && memcmp(known.items, members, count * sizeof *members) == 0) {
            return set;
        }
    }
    const uint32_t *copy = arena_copy(sets->arena, members, count * sizeof *members);
    uintptr_t set = sets->sets.count;
    VECTOR_PUSH(sets->arena, &sets->sets, (Members){copy, (uint32_t)count, summary});
    table_put(sets->arena, &sets->by_hash, key, (void *)set);
    return (IdSet)set;
}

bool idset_has(const IdSets *sets, IdSet set, uint32_t member)
{
    Members members = idset_members(sets, set);
    for (size_t i = 0; i < members.count && members.items[i] <= member; i++) {
        if (members.items[i] == member) {
            return true;
        }
    }
    return false;
}

bool idset_is_subset(const IdSets *sets, IdSet part, IdSet whole)
{
    Members small = idset_members(sets, part);
    Members large = idset_members(sets, whole);
    if (part == whole || (small.summary & ~large.summary) != 0) {
        return part == whole;
    }
    size_t found = 0;
    for (size_t i = 0; i < large.count && found < small.count; i++) {
        found += large.items[i] == small.items[found];
    }
    return found == small.count;
}

static IdSet merge(IdSets *sets, IdSet left_set, IdSet right_set, unsigned kept)
{
    Members left = idset_members(sets, left_set);
    Members right = idset_members(sets, right_set);
    sets->buffer.count = 0;
    for (size_t i = 0, j = 0; i < left.count || j < right.count;) {
        uint32_t in_left = i < left.count ? left.items[i] : UINT32_MAX;
        uint32_t in_right = j < right.count ? right.items[j] : UINT32_MAX;
        unsigned where = in_left < in_right ? ONLY_LEFT : in_right < in_left ? ONLY_RIGHT : IN_BOTH;
        if ((where & kept) != 0) {
            VECTOR_PUSH(sets->arena, &sets->buffer, where == ONLY_LEFT ? in_left : in_right);
        }
        i += where != ONLY_RIGHT;
        j += where != ONLY_LEFT;
    }
    return idset_make(sets, sets->buffer.items, sets->buffer.count);
}

IdSet idset_union(IdSets *sets, IdSet left, IdSet right)
{
    if (left == IDSET_EMPTY || right == IDSET_EMPTY || left == right) {
        return left | right;
    }
    return merge(sets, left, right, ONLY_LEFT | ONLY_RIGHT | IN_BOTH);
}

IdSet idset_intersection(IdSets *sets, IdSet left, IdSet right)
{
    if (left == right || left == IDSET_ALL || right == IDSET_ALL || left == IDSET_EMPTY ||
        right == IDSET_EMPTY) {
        return left & right;
    }
    return idset_is_subset(sets, left, right) ? left : merge(sets, left, right, IN_BOTH);
}

IdSet idset_difference(IdSets *sets, IdSet left, IdSet right)
{
    return right == IDSET_EMPTY ? left : merge(sets, left, right, ONLY_LEFT);
}
