/* The sorts of a signature: connecting them into kinds, and the subsort relation. */
#include "core/signature.h"
#include "core/text.h"

static Sort *new_sort(Signature *signature, const Name *name, Span span)
{
    if (signature->sorts.count >= SIGNATURE_LIMIT) {
        context_fail(signature->arena->context, FAILURE_ERROR,
                     "a module may have at most %d sorts and kinds", SIGNATURE_LIMIT);
    }
    Sort *sort = ARENA_NEW(signature->arena, Sort);
    *sort = (Sort){.name = name, .span = span, .id = (uint16_t)signature->sorts.count};
    VECTOR_PUSH(signature->arena, &signature->sorts, sort);
    return sort;
}

Sort *signature_find_sort(const Signature *signature, const Name *name)
{
    return table_get(&signature->sorts_by_name, (uintptr_t)name);
}

Sort *signature_add_sort(Signature *signature, const Name *name, Span span)
{
    Sort *sort = signature_find_sort(signature, name);
    if (sort == NULL) {
        sort = new_sort(signature, name, span);
        table_put(signature->arena, &signature->sorts_by_name, (uintptr_t)name, sort);
        signature->declared_sort_count++;
    }
    return sort;
}

void signature_add_subsort(Signature *signature, Sort *lower, Sort *upper)
{
    VECTOR_PUSH(signature->arena, &lower->supersorts, upper);
    VECTOR_PUSH(signature->arena, &upper->subsorts, lower);
}

static Sort *writable(Signature *signature, const Sort *sort)
{
    return signature->sorts.items[sort->id];
}

static void give_index(Signature *signature, Kind *kind, Sort *sort)
{
    sort->index = (uint16_t)kind->sorts.count;
    VECTOR_PUSH(signature->arena, &kind->sorts, sort);
}

/* Puts everything connected to `sort` in `kind`, and numbers the maximal sorts. */
static void connect(Signature *signature, Kind *kind, Sort *sort)
{
    if (sort->kind != NULL) {
        return;
    }
    context_check_stack(signature->arena->context);
    sort->kind = kind;
    for (size_t i = 0; i < sort->subsorts.count; i++) {
        connect(signature, kind, writable(signature, sort->subsorts.items[i]));
    }
    if (sort->supersorts.count == 0) {
        give_index(signature, kind, sort);
    }
    for (size_t i = 0; i < sort->supersorts.count; i++) {
        connect(signature, kind, writable(signature, sort->supersorts.items[i]));
    }
}

/* A sort is numbered once all its supersorts are, so those on or below a cycle never are. */
static void number_subsorts(Signature *signature, Kind *kind, size_t *numbered_supersorts)
{
    for (size_t i = 1; i < kind->sorts.count; i++) {
        const SortVector *subsorts = &kind->sorts.items[i]->subsorts;
        for (size_t j = 0; j < subsorts->count; j++) {
            Sort *subsort = writable(signature, subsorts->items[j]);
            if (++numbered_supersorts[subsort->id] == subsort->supersorts.count) {
                give_index(signature, kind, subsort);
            }
        }
    }
}

static void name_kind(Signature *signature, Kind *kind, Arena *scratch)
{
    Text name = {.arena = scratch};
    for (size_t i = 1; i <= kind->maximal_count; i++) {
        text_append_char(&name, i == 1 ? '[' : ',');
        text_append(&name, kind->sorts.items[i]->name->text);
    }
    text_append_char(&name, ']');
    writable(signature, kind_sort(kind))->name =
        name_intern(scratch->context, name.bytes, name.length);
}

static void compute_covers(Signature *signature, const Kind *kind)
{
    for (size_t i = kind->sorts.count; i-- > 0;) {
        Sort *sort = writable(signature, kind->sorts.items[i]);
        const SortVector *below = i > 0 ? &sort->subsorts : &kind->sorts;
        uint8_t *covers = ARENA_ARRAY(signature->arena, uint8_t, signature->sorts.count);
        sort->covers = covers;
        covers[sort->id] = 1;
        for (size_t j = 0; j < below->count; j++) {
            for (size_t k = below->items[j]->index; k < kind->sorts.count; k++) {
                uint16_t id = kind->sorts.items[k]->id;
                covers[id] |= below->items[j]->covers[id];
            }
        }
    }
}

static const Sort *unnumbered_supersort(const Sort *sort)
{
    size_t i = 0;
    while (sort->supersorts.items[i]->index != 0) {
        i++;
    }
    return sort->supersorts.items[i];
}

/* Going up among the sorts that were never numbered must lead into a cycle. */
SortVector signature_cycle(const Signature *signature, Arena *arena)
{
    size_t first = 0;
    while (signature->sorts.items[first]->index != 0) {
        first++;
    }
    const Sort *sort = signature->sorts.items[first];
    for (size_t i = 0; i < signature->declared_sort_count; i++) {
        sort = unnumbered_supersort(sort);
    }
    SortVector cycle = {0};
    do {
        VECTOR_PUSH(arena, &cycle, sort);
        sort = unnumbered_supersort(sort);
    } while (sort != cycle.items[0]);
    return cycle;
}

bool signature_close_sorts(Signature *signature)
{
    Arena *scratch = scratch_open(signature->arena->context);
    size_t *numbered_supersorts = ARENA_ARRAY(scratch, size_t, signature->declared_sort_count);
    bool acyclic = true;
    for (size_t i = 0; acyclic && i < signature->declared_sort_count; i++) {
        Sort *sort = signature->sorts.items[i];
        if (sort->kind == NULL) {
            Kind *kind = ARENA_NEW(signature->arena, Kind);
            kind->id = (uint16_t)signature->kinds.count;
            VECTOR_PUSH(signature->arena, &signature->kinds, kind);
            Sort *top = new_sort(signature, NULL, sort->span);
            top->kind = kind;
            give_index(signature, kind, top);
            connect(signature, kind, sort);
            kind->maximal_count = kind->sorts.count - 1;
            number_subsorts(signature, kind, numbered_supersorts);
            name_kind(signature, kind, scratch);
        }
        acyclic = sort->index != 0;
    }
    for (size_t i = 0; acyclic && i < signature->kinds.count; i++) {
        compute_covers(signature, signature->kinds.items[i]);
    }
    scratch_close(scratch);
    return acyclic;
}
