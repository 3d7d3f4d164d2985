/* Closes sets of categories under "can begin with", and shares the results. */
#include "parser/mixfix/expectation.h"

#include <string.h>

static Expectation *share(Tables *tables, const uint8_t *limits)
{
    size_t size = tables->category_count;
    uintptr_t key = hash_bytes(limits, size) | 1;
    Expectation *first = table_get(&tables->expectations, key);
    for (Expectation *known = first; known != NULL; known = known->same_hash) {
        if (memcmp(known->limits, limits, size) == 0) {
            return known;
        }
    }
    Expectation *expectation = arena_allocate(tables->arena, sizeof(Expectation) + size);
    memcpy(expectation->limits, limits, size);
    expectation->same_hash = first;
    table_put(tables->arena, &tables->expectations, key, expectation);
    return expectation;
}

static void raise_limit(const Tables *tables, uint8_t *limits, Category category, int bound)
{
    if (limits[category] > bound) {
        return;
    }
    context_check_stack(tables->arena->context);
    limits[category] = (uint8_t)(bound + 1);
    const ProductionVector *corners = &tables->categories[category].corners;
    for (size_t i = 0; i < corners->count; i++) {
        const Production *production = corners->items[i];
        if (production->precedence <= bound) {
            raise_limit(tables, limits, production->elements[0].category,
                        production->elements[0].bound);
        }
    }
}

Expectation *expectation_empty(Tables *tables)
{
    Arena *scratch = scratch_open(tables->arena->context);
    Expectation *empty = share(tables, arena_allocate(scratch, tables->category_count));
    scratch_close(scratch);
    return empty;
}

Expectation *expectation_add(Tables *tables, Expectation *expectation, Category category, int bound)
{
    if (expectation->limits[category] > bound) {
        return expectation;
    }
    uintptr_t key = (uintptr_t)category << 8 | (uintptr_t)(bound + 1);
    Expectation *next = table_get(&expectation->steps, key);
    if (next == NULL) {
        Arena *scratch = scratch_open(tables->arena->context);
        uint8_t *limits = arena_copy(scratch, expectation->limits, tables->category_count);
        raise_limit(tables, limits, category, bound);
        next = share(tables, limits);
        scratch_close(scratch);
        table_put(tables->arena, &expectation->steps, key, next);
    }
    return next;
}

Expectation *expectation_inside_parentheses(Tables *tables, Expectation *expectation)
{
    if (expectation->inside_parentheses == NULL) {
        Arena *scratch = scratch_open(tables->arena->context);
        uint8_t *limits = arena_allocate(scratch, tables->category_count);
        for (size_t i = 0; i < tables->signature->kinds.count; i++) {
            Category category = kind_category(tables->signature->kinds.items[i], ROLE_TERM);
            if (expectation->limits[category] > 0) {
                raise_limit(tables, limits, category, PRECEDENCE_ANY);
            }
        }
        expectation->inside_parentheses = share(tables, limits);
        scratch_close(scratch);
    }
    return expectation->inside_parentheses;
}
