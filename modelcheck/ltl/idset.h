/* Interned sets of small numbers. A set is itself a small number, so equal sets compare equal. */
#ifndef MODELCHECK_LTL_IDSET_H
#define MODELCHECK_LTL_IDSET_H

#include "core/table.h"

typedef uint32_t IdSet;

#define IDSET_EMPTY ((IdSet)0)

/* Stands for the set of everything. Only `idset_intersection` takes it. */
#define IDSET_ALL UINT32_MAX

typedef VECTOR(uint32_t) IdVector;

typedef struct Members {
    const uint32_t *items; /* ascending */
    uint32_t count;
    uint64_t summary; /* bit n is set if a member is n modulo 64 */
} Members;

typedef struct IdSets {
    Arena *arena;
    VECTOR(Members) sets;
    Table by_hash;
    IdVector buffer;
} IdSets;

IdSets *idsets_new(Arena *arena);

/* The members must be ascending. */
IdSet idset_make(IdSets *sets, const uint32_t *members, size_t count);

static inline IdSet idset_single(IdSets *sets, uint32_t member)
{
    return idset_make(sets, &member, 1);
}

static inline Members idset_members(const IdSets *sets, IdSet set)
{
    return sets->sets.items[set];
}

bool idset_has(const IdSets *sets, IdSet set, uint32_t member);
bool idset_is_subset(const IdSets *sets, IdSet part, IdSet whole);
IdSet idset_union(IdSets *sets, IdSet left, IdSet right);
IdSet idset_intersection(IdSets *sets, IdSet left, IdSet right);
IdSet idset_difference(IdSets *sets, IdSet left, IdSet right);

#endif
