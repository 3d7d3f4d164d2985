/* Least sorts. Compiled code mostly knows them beforehand; this is the general way. */
#include "core/sort_table.h"

#include "core/literal.h"

static void insert_row(Arena *arena, SortTable *table, SortRow row)
{
    VECTOR_PUSH(arena, &table->rows, row);
    SortRow *rows = table->rows.items;
    size_t place = 0;
    while (place + 1 < table->rows.count &&
           (rows[place].range == row.range || !sort_leq(row.range, rows[place].range))) {
        place++;
    }
    for (size_t i = table->rows.count - 1; i > place; i--) {
        rows[i] = rows[i - 1];
    }
    rows[place] = row;
}

const SortTable *sort_table_new(Arena *arena, const Symbol *symbol)
{
    SortTable *table = ARENA_NEW(arena, SortTable);
    table->rows.capacity = symbol->declarations.count;
    table->rows.items = ARENA_ARRAY(arena, SortRow, table->rows.capacity);
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        const Sort **domain = declaration->domain;
        insert_row(arena, table, (SortRow){declaration->range, domain});
        if ((symbol->flags & OPERATOR_COMM) != 0 && symbol->arity == 2 && domain[0] != domain[1]) {
            const Sort *mirrored[] = {domain[1], domain[0]};
            insert_row(arena, table,
                       (SortRow){declaration->range, arena_copy(arena, mirrored, sizeof mirrored)});
        }
    }
    return table;
}

uint16_t symbol_result_sort(const Symbol *symbol, const uint16_t *argument_sorts)
{
    const SortTable *table = symbol->sort_table;
    for (const SortRow *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++) {
        size_t i = 0;
        while (i < symbol->arity && row->domain[i]->covers[argument_sorts[i]]) {
            i++;
        }
        if (i == symbol->arity) {
            return row->range->id;
        }
    }
    return kind_sort(symbol->range)->id;
}

uint16_t symbol_result_sort2(const Symbol *symbol, uint16_t left, uint16_t right)
{
    const SortTable *table = symbol->sort_table;
    for (const SortRow *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++) {
        if (row->domain[0]->covers[left] && row->domain[1]->covers[right]) {
            return row->range->id;
        }
    }
    return kind_sort(symbol->range)->id;
}

uint16_t symbol_sort_of_arguments(const Symbol *symbol, const Term *arguments)
{
    const SortTable *table = symbol->sort_table;
    for (const SortRow *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++) {
        size_t i = 0;
        while (i < symbol->arity &&
               term_has_sort(symbol->signature, arguments[i], row->domain[i])) {
            i++;
        }
        if (i == symbol->arity) {
            return row->range->id;
        }
    }
    return kind_sort(symbol->range)->id;
}

static uint16_t apply_times(const Symbol *symbol, uint16_t sort, size_t times)
{
    for (size_t i = 0; i < times; i++) {
        uint16_t next = symbol_result_sort(symbol, &sort);
        if (next == sort) {
            break;
        }
        sort = next;
    }
    return sort;
}

/* The sorts of t, f(t), f(f(t)), ... enter a cycle within as many steps as the kind has sorts.
 * The sign of `count` is ignored. */
uint16_t symbol_iterated_sort(const Symbol *symbol, uint16_t sort, Term count)
{
    IntegerView view;
    mpz_srcptr steps = term_integer_view(count, &view);
    size_t lead = symbol->range->sorts.count;
    if (mpz_cmpabs_ui(steps, lead) <= 0) {
        return apply_times(symbol, sort, mpz_get_ui(steps));
    }
    sort = apply_times(symbol, sort, lead);
    size_t period = 1;
    for (uint16_t next = symbol_result_sort(symbol, &sort); next != sort; period++) {
        next = symbol_result_sort(symbol, &next);
    }
    return apply_times(symbol, sort,
                       (mpz_tdiv_ui(steps, period) + period - lead % period) % period);
}
