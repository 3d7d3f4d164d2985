/* A pool of enumerations, of which the least recently used one gives way. */
#include "meta/resumable.h"

#include "core/compare.h"
#include "core/heap.h"
#include "meta/call.h"

/* The key is every argument but the first and the last. */
static size_t key_size(const Symbol *symbol)
{
    return symbol->arity - 2;
}

static bool answers(const Resumable *enumeration, const Call *call, uint64_t number)
{
    if (enumeration->symbol != call->symbol || enumeration->is_unfinished) {
        return false;
    }
    /* Once it is exhausted, not even its last solution is at hand. */
    uint64_t first_available = enumeration->found - (enumeration->is_exhausted ? 0 : 1);
    if (number < first_available) {
        return false;
    }
    for (size_t i = 0; i < key_size(call->symbol); i++) {
        if (!term_equal(call->context, enumeration->key[i], call->arguments[i + 1])) {
            return false;
        }
    }
    return true;
}

static Resumable *resume(const Call *call, ResumablePool *pool, uint64_t number)
{
    for (size_t i = 0; number > 0 && i < RESUMABLE_POOL_SIZE; i++) {
        if (answers(&pool->slots[i], call, number)) {
            pool->slots[i].last_use = ++pool->clock;
            return &pool->slots[i];
        }
    }
    return NULL;
}

static void clear(Resumable *enumeration)
{
    arena_free(enumeration->arena);
    *enumeration = (Resumable){0};
}

static void prepare(const Call *call, Resumable *enumeration, bool reuses_state)
{
    if (enumeration->is_unfinished || !reuses_state) {
        clear(enumeration);
    }
    enumeration->is_unfinished = true;
    if (enumeration->arena == NULL) {
        enumeration->arena = arena_new(call->context);
        enumeration->key = roots_array(enumeration->arena, RESUMABLE_KEY_SIZE);
    }
    enumeration->found = 0;
    enumeration->is_exhausted = false;
}

static Resumable *take_slot(const Call *call, ResumablePool *pool, uint64_t number)
{
    if (pool->is_brisk && number == 0) {
        prepare(call, &pool->first, true);
        return &pool->first;
    }
    Resumable *oldest = pool->slots;
    for (size_t i = 1; i < RESUMABLE_POOL_SIZE; i++) {
        if (pool->slots[i].last_use < oldest->last_use) {
            oldest = &pool->slots[i];
        }
    }
    prepare(call, oldest, pool->is_brisk);
    for (size_t i = 0; i < key_size(call->symbol); i++) {
        /* An argument may be part of a state in the store of a search that ends first. */
        oldest->key[i] = term_localize(call->context, call->arguments[i + 1]);
    }
    oldest->symbol = call->symbol;
    oldest->last_use = ++pool->clock;
    return oldest;
}

const Resumable *resumable_solve(Call *call, ResumablePool *pool, ResumableStart start,
                                 ResumableStep next)
{
    uint64_t number = 0;
    if (!value_to_natural(&call->level->values, call->arguments[call->symbol->arity - 1],
                          &number)) {
        return NULL;
    }
    Resumable *enumeration = resume(call, pool, number);
    if (enumeration == NULL) {
        enumeration = take_slot(call, pool, number);
        if (!start(call, enumeration)) {
            return NULL;
        }
    }
    enumeration->is_unfinished = true;
    while (!enumeration->is_exhausted && enumeration->found <= number) {
        if (next(enumeration->state)) {
            enumeration->found++;
        } else {
            enumeration->is_exhausted = true;
        }
    }
    enumeration->is_unfinished = false;
    return enumeration;
}

void resumable_free_pool(ResumablePool *pool)
{
    for (size_t i = 0; i < RESUMABLE_POOL_SIZE; i++) {
        clear(&pool->slots[i]);
    }
    clear(&pool->first);
}
