/* Reference counts and staleness.
 *
 * Freeing one resource releases those it depends on. They wait in a list rather than being freed
 * recursively, since a chain of imports may be of any length. */
#include "modules/resource.h"

static void release_dependencies(void *data)
{
    const Resource *resource = data;
    for (size_t i = 0; i < resource->dependencies.count; i++) {
        resource_release(resource->dependencies.items[i]);
    }
}

void resource_begin(Resource *resource, ResourcePool *pool, Arena *arena)
{
    *resource = (Resource){.arena = arena, .pool = pool};
    arena_on_free(arena, release_dependencies, resource);
}

void resource_complete(Resource *resource)
{
    ResourcePool *pool = resource->pool;
    resource->references = 1;
    resource->previous = pool->last;
    *(pool->last != NULL ? &pool->last->next : &pool->first) = resource;
    pool->last = resource;
}

void resource_depend(Resource *resource, Resource *dependency)
{
    VECTOR_PUSH(resource->arena, &resource->dependencies, dependency);
    dependency->references++;
}

void resource_give(Resource *resource, Resource **slot)
{
    resource->owner = slot;
    *slot = resource;
}

static void free_unused(ResourcePool *pool)
{
    pool->is_freeing = true;
    while (pool->unused != NULL) {
        Resource *resource = pool->unused;
        pool->unused = resource->next;
        arena_free(resource->arena);
    }
    pool->is_freeing = false;
}

void resource_release(Resource *resource)
{
    if (resource == NULL || --resource->references > 0) {
        return;
    }
    ResourcePool *pool = resource->pool;
    *(resource->previous != NULL ? &resource->previous->next : &pool->first) = resource->next;
    *(resource->next != NULL ? &resource->next->previous : &pool->last) = resource->previous;
    resource->next = pool->unused;
    pool->unused = resource;
    if (!pool->is_freeing) {
        free_unused(pool);
    }
}

/* One pass is enough, because a resource comes after those it depends on. */
static void drop_stale_from(ResourcePool *pool, Resource *first)
{
    pool->is_freeing = true;
    for (Resource *resource = first, *next; resource != NULL; resource = next) {
        next = resource->next;
        for (size_t i = 0; i < resource->dependencies.count; i++) {
            resource->is_stale |= resource->dependencies.items[i]->is_stale;
        }
        if (resource->is_stale && resource->owner != NULL) {
            *resource->owner = NULL;
            resource->owner = NULL;
            resource_release(resource);
        }
    }
    free_unused(pool);
}

void resource_invalidate(Resource *resource)
{
    resource->is_stale = true;
    drop_stale_from(resource->pool, resource);
}

void resource_invalidate_all(ResourcePool *pool)
{
    for (Resource *resource = pool->first; resource != NULL; resource = resource->next) {
        resource->is_stale = true;
    }
    drop_stale_from(pool, pool->first);
}
