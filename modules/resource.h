/* What modules, views and their syntax trees share: a count of references, and a record of what
 * each was made from, so that a redefinition finds everything that it makes stale. */
#ifndef MODULES_RESOURCE_H
#define MODULES_RESOURCE_H

#include "core/arena.h"

typedef struct Resource Resource;

/* The complete resources of one database, each after those it depends on. */
typedef struct ResourcePool {
    Resource *first;
    Resource *last;
    Resource *unused; /* waiting to be freed */
    bool is_freeing;
} ResourcePool;

/* It lies in its own arena, which is freed with the last reference. */
struct Resource {
    Arena *arena;
    ResourcePool *pool;
    size_t references;
    bool is_stale;
    VECTOR(Resource *) dependencies;
    Resource **owner; /* where the database keeps its reference, or NULL */
    Resource *previous;
    Resource *next;
};

/* Until it is complete, a resource is given up by freeing its arena. */
void resource_begin(Resource *resource, ResourcePool *pool, Arena *arena);

/* Gives the caller the first reference. Never fails. */
void resource_complete(Resource *resource);

/* Keeps `dependency` alive as long as `resource`, which becomes stale with it. */
void resource_depend(Resource *resource, Resource *dependency);

/* Hands the caller's reference to `*slot`, which is cleared when the resource becomes stale. */
void resource_give(Resource *resource, Resource **slot);

/* Accepts NULL, and never fails. */
void resource_release(Resource *resource);

/* Makes it stale, with all that depends on it, and releases what their slots hold. */
void resource_invalidate(Resource *resource);

/* Releases what every slot holds. */
void resource_invalidate_all(ResourcePool *pool);

#endif
