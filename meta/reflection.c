/* The caches of lowered and raised modules. */
#include "meta/reflection.h"

#include "core/compare.h"
#include "core/heap.h"

#include <string.h>

static void forget_raised(Reflection *reflection)
{
    memset(reflection->raisings, 0, sizeof reflection->raisings);
    memset(reflection->raised, 0, REFLECTION_RAISED_LIMIT * sizeof(Term));
}

/* This may free any reflection, the given one too: a lowered module can hold the last reference
 * to a redefined module, such as the one that lowered it. */
static void evict(Reflection *reflection, size_t index)
{
    Lowered *lowered = reflection->modules[index];
    size_t after = --reflection->module_count - index;
    memmove(&reflection->modules[index], &reflection->modules[index + 1],
            after * sizeof(Lowered *));
    memmove(&reflection->module_terms[index], &reflection->module_terms[index + 1],
            after * sizeof(Term));
    reflection->module_terms[reflection->module_count] = TERM_NONE;
    lowered_free(lowered);
}

static bool evict_one(Reflections *all, bool only_stale)
{
    for (Reflection *each = all->first; each != NULL; each = each->next) {
        for (size_t i = 0; i < each->module_count; i++) {
            if (!only_stale || module_is_stale(each->modules[i]->module)) {
                evict(each, i);
                return true;
            }
        }
    }
    return false;
}

static void evict_all(void *all)
{
    while (evict_one(all, false)) {
    }
}

Reflections *reflections_new(Runtime *runtime, Database *database)
{
    Reflections *all = ARENA_NEW(runtime->arena, Reflections);
    *all = (Reflections){.runtime = runtime, .database = database};
    arena_on_free(runtime->arena, evict_all, all);
    return all;
}

static void stop_using(void *data)
{
    Reflection *reflection = data;
    if (--reflection->users > 0) {
        return;
    }
    Reflection **link = &reflection->all->first;
    while (*link != reflection) {
        link = &(*link)->next;
    }
    *link = reflection->next;
    while (reflection->module_count > 0) {
        evict(reflection, reflection->module_count - 1);
    }
    arena_free(reflection->arena);
}

static Reflection *reflection_new(Reflections *all, Arena *user, const Symbol *holder)
{
    Arena *arena = scratch_open(user->context);
    Reflection *reflection = ARENA_NEW(arena, Reflection);
    *reflection = (Reflection){.arena = arena, .all = all, .holder = holder, .users = 1};
    if (!level_bind(&reflection->level, arena->context, holder)) {
        scratch_close(arena);
        return NULL;
    }
    reflection->up = (Up){.level = &reflection->level, .signature = holder->signature};
    reflection->down = lowered_down(&reflection->level, holder->signature);
    up_remember_spellings(&reflection->up, arena);
    down_remember_meanings(&reflection->down, arena);
    reflection->module_terms = roots_array(arena, REFLECTION_MODULE_LIMIT);
    reflection->raised = roots_array(arena, REFLECTION_RAISED_LIMIT);
    arena_on_free(user, stop_using, reflection);
    scratch_keep(arena);
    reflection->next = all->first;
    all->first = reflection;
    return reflection;
}

Reflection *reflection_of(Reflections *all, Arena *arena, const Symbol *symbol)
{
    const Symbol *holder = level_hook_holder(symbol);
    for (Reflection *each = all->first; each != NULL; each = each->next) {
        if (each->holder == holder) {
            arena_on_free(arena, stop_using, each);
            each->users++;
            return each;
        }
    }
    return reflection_new(all, arena, holder);
}

void reflection_prepare(Reflection *reflection, Engine *caller)
{
    if (!reflection->is_prepared) {
        level_find_inert(&reflection->level, reflection->arena, engine_specification(caller));
        reflection->is_prepared = true;
    }
    Reflections *all = reflection->all;
    if (all->generation != database_generation(all->database)) {
        all->generation = database_generation(all->database);
        while (evict_one(all, true)) {
        }
        for (Reflection *each = all->first; each != NULL; each = each->next) {
            forget_raised(each);
        }
    }
}

/* Lowered modules */

static void move_to_front(Reflection *reflection, size_t index, Lowered *lowered, Term term)
{
    memmove(&reflection->modules[1], reflection->modules, index * sizeof(Lowered *));
    memmove(&reflection->module_terms[1], reflection->module_terms, index * sizeof(Term));
    reflection->modules[0] = lowered;
    reflection->module_terms[0] = term;
}

Lowered *reflection_lower(Reflection *reflection, Term term, bool advises)
{
    Context *context = reflection->level.context;
    for (size_t i = 0; i < reflection->module_count; i++) {
        if (reflection->module_terms[i] == term) {
            if (i > 0) {
                move_to_front(reflection, i, reflection->modules[i], term);
            }
            return reflection->modules[0];
        }
    }
    /* What is kept must not lie in the store of a search, which may end first. */
    for (size_t i = 0; i < reflection->module_count; i++) {
        if (term_equal(context, reflection->module_terms[i], term)) {
            bool is_on_heap = term_node(term)->space < SPACE_PERSISTENT;
            move_to_front(reflection, i, reflection->modules[i],
                          is_on_heap ? term_localize(context, term) : reflection->module_terms[i]);
            return reflection->modules[0];
        }
    }
    Term kept = term_localize(context, term);
    Lowered *lowered = lowered_new(reflection->all->runtime, reflection->all->database,
                                   &reflection->level, term, advises);
    if (lowered != NULL) {
        if (reflection->module_count == REFLECTION_MODULE_LIMIT) {
            evict(reflection, REFLECTION_MODULE_LIMIT - 1);
        }
        move_to_front(reflection, reflection->module_count++, lowered, kept);
    }
    return lowered;
}

/* Raised modules */

Term reflection_recall(const Reflection *reflection, Raising raising)
{
    for (size_t i = 0; i < REFLECTION_RAISED_LIMIT; i++) {
        const Raising *known = &reflection->raisings[i];
        if (known->module == raising.module && known->part == raising.part &&
            known->is_flat == raising.is_flat) {
            return reflection->raised[i];
        }
    }
    return TERM_NONE;
}

void reflection_remember(Reflection *reflection, Raising raising, Term result)
{
    size_t slot = reflection->next_raising++ % REFLECTION_RAISED_LIMIT;
    reflection->raised[slot] = term_localize(reflection->level.context, result);
    reflection->raisings[slot] = raising;
}
