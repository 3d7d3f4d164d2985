/* The descent functions that ask about sorts and kinds, and wellFormed. */
#include "core/heap.h"
#include "core/sort_table.h"
#include "meta/call.h"
#include "meta/reflection.h"

static Term truth(const Call *call, bool value)
{
    return value_make_bool(&call->level->values, value);
}

static bool read_two_types(Call *call, const Sort **first, const Sort **second)
{
    *first = down_type(call->down, call->arguments[1]);
    *second = down_type(call->down, call->arguments[2]);
    return *first != NULL && *second != NULL;
}

Term descent_sort_leq(Call *call)
{
    const Sort *lower = NULL;
    const Sort *upper = NULL;
    return read_two_types(call, &lower, &upper) ? truth(call, sort_leq(lower, upper)) : TERM_NONE;
}

Term descent_same_kind(Call *call)
{
    const Sort *one = NULL;
    const Sort *other = NULL;
    return read_two_types(call, &one, &other) ? truth(call, one->kind == other->kind) : TERM_NONE;
}

/* Says whether `sort` belongs to a set that depends on one or two given sorts. */
typedef bool (*SortTest)(const Sort *sort, const Sort *first, const Sort *second);

/* The set of the candidates that pass. */
static Term up_selection(Call *call, const Sort *const *candidates, size_t count, SortTest passes,
                         const Sort *first, const Sort *second)
{
    Term *members = roots_push(call->context, count);
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (passes(candidates[i], first, second)) {
            members[found++] = up_type(call->up, candidates[i]);
        }
    }
    Term set = level_make(call->level, META_QID_SET, members, found);
    roots_pop(call->context, members);
    return set;
}

static Term up_selection_in_kind(Call *call, SortTest passes, const Sort *first, const Sort *second)
{
    const SortVector *sorts = &first->kind->sorts;
    return up_selection(call, sorts->items, sorts->count, passes, first, second);
}

static bool is_lesser(const Sort *sort, const Sort *upper, const Sort *unused)
{
    (void)unused;
    return sort != upper && sort_leq(sort, upper);
}

Term descent_lesser_sorts(Call *call)
{
    const Sort *sort = down_type(call->down, call->arguments[1]);
    return sort != NULL ? up_selection_in_kind(call, is_lesser, sort, NULL) : TERM_NONE;
}

static bool is_greatest_lower_bound(const Sort *sort, const Sort *first, const Sort *second)
{
    const SortVector *sorts = &sort->kind->sorts;
    for (size_t i = 0; i < sorts->count; i++) {
        const Sort *other = sorts->items[i];
        if (is_lesser(sort, other, NULL) && sort_leq(other, first) && sort_leq(other, second)) {
            return false;
        }
    }
    return sort_leq(sort, first) && sort_leq(sort, second);
}

Term descent_glb_sorts(Call *call)
{
    const Sort *first = NULL;
    const Sort *second = NULL;
    return read_two_types(call, &first, &second)
               ? up_selection_in_kind(call, is_greatest_lower_bound, first, second)
               : TERM_NONE;
}

static bool is_maximal(const Sort *sort, const Sort *first, const Sort *second)
{
    (void)first, (void)second;
    return !sort_is_kind(sort) && sort->index <= sort->kind->maximal_count;
}

static bool is_minimal(const Sort *sort, const Sort *first, const Sort *second)
{
    (void)first, (void)second;
    return !sort_is_kind(sort) && sort->subsorts.count == 0;
}

Term descent_extreme_sorts(Call *call)
{
    const Sort *kind = down_type(call->down, call->arguments[1]);
    return kind != NULL && sort_is_kind(kind)
               ? up_selection_in_kind(call, call->variant ? is_maximal : is_minimal, kind, NULL)
               : TERM_NONE;
}

static bool is_kind(const Sort *sort, const Sort *first, const Sort *second)
{
    (void)first, (void)second;
    return sort_is_kind(sort);
}

Term descent_get_kinds(Call *call)
{
    const Signature *signature = call->signature;
    return up_selection(call, (const Sort *const *)signature->sorts.items, signature->sorts.count,
                        is_kind, NULL, NULL);
}

Term descent_get_kind(Call *call)
{
    const Sort *sort = down_type(call->down, call->arguments[1]);
    return sort != NULL ? up_type(call->up, kind_sort(sort->kind)) : TERM_NONE;
}

Term descent_complete_name(Call *call)
{
    const Sort *sort = down_type(call->down, call->arguments[1]);
    return sort != NULL ? up_type(call->up, sort) : TERM_NONE;
}

Term descent_least_sort(Call *call)
{
    Term term = down_term(call->down, call->arguments[1]);
    if (term == TERM_NONE) {
        return TERM_NONE;
    }
    return up_type(call->up, term_sort(call->signature, engine_compute_sort(call->engine, term)));
}

/* maximalAritySet */

static const Symbol *read_operator(Call *call, Arena *arena)
{
    const Name *name = level_name(call->arguments[1]);
    TermVector types = level_items(call->level, arena, call->arguments[2], META_QID_LIST);
    const Kind **kinds = ARENA_ARRAY(arena, const Kind *, types.count);
    for (size_t i = 0; i < types.count; i++) {
        const Sort *sort = down_type(call->down, types.items[i]);
        if (sort == NULL) {
            return NULL;
        }
        kinds[i] = sort->kind;
    }
    const Sort *range = down_type(call->down, call->arguments[3]);
    if (name == NULL || range == NULL) {
        return NULL;
    }
    const SymbolVector *candidates = signature_symbols_named(call->signature, name);
    for (size_t i = 0; i < candidates->count; i++) {
        const Symbol *symbol = candidates->items[i];
        bool fits = symbol->range == range->kind && (types.count > 0 || symbol->arity == 0);
        for (size_t j = 0; fits && j < types.count; j++) {
            fits = kinds[j] == down_argument_kind(symbol, types.count, j);
        }
        if (fits) {
            return symbol;
        }
    }
    return NULL;
}

static bool domain_leq(const SortRow *lower, const SortRow *upper, size_t arity)
{
    for (size_t i = 0; i < arity; i++) {
        if (!sort_leq(lower->domain[i], upper->domain[i])) {
            return false;
        }
    }
    return true;
}

/* Whether the row gives `range` or less, and no other such row has a greater domain. */
static bool is_maximal_row(const Symbol *symbol, const SortRow *row, const Sort *range)
{
    const SortTable *table = symbol->sort_table;
    for (size_t i = 0; i < table->rows.count; i++) {
        const SortRow *other = &table->rows.items[i];
        if (sort_leq(other->range, range) && domain_leq(row, other, symbol->arity) &&
            !domain_leq(other, row, symbol->arity)) {
            return false;
        }
    }
    return sort_leq(row->range, range);
}

Term descent_maximal_arity_set(Call *call)
{
    Arena *scratch = scratch_open(call->context);
    const Symbol *symbol = read_operator(call, scratch);
    const Sort *range = down_type(call->down, call->arguments[3]);
    TermVector arities = {0};
    for (size_t i = 0; symbol != NULL && i < symbol->sort_table->rows.count; i++) {
        const SortRow *row = &symbol->sort_table->rows.items[i];
        if (is_maximal_row(symbol, row, range)) {
            Term arity = up_types(call->up, row->domain, symbol->arity);
            VECTOR_PUSH(scratch, &arities, arity);
        }
    }
    Term set = symbol != NULL ? level_join(call->level, META_QID_SET, &arities) : TERM_NONE;
    scratch_close(scratch);
    return set;
}

/* wellFormed, whose `false` needs no advice */

Term descent_well_formed_module(Call *call)
{
    return truth(call, reflection_lower(call->reflection, call->arguments[0], false) != NULL);
}

Term descent_well_formed_term(Call *call)
{
    bool is_good = down_term(call->down, call->arguments[1]) != TERM_NONE;
    call->down->problem[0] = '\0';
    return truth(call, is_good);
}

Term descent_well_formed_substitution(Call *call)
{
    Arena *scratch = scratch_open(call->context);
    bool is_good = descent_substitution(call, scratch, call->arguments[1], roots_vector(scratch));
    scratch_close(scratch);
    call->down->problem[0] = '\0';
    return truth(call, is_good);
}
