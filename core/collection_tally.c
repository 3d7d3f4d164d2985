/* Tallies: large bags of few distinct elements, such as the marking of a Petri net.
 *
 * A tally lists each element once, with the position at which its copies end. So its operations
 * take time in proportion to the distinct elements, however many copies there are. Each one opens
 * its operands as runs, changes those, and closes them in the form that suits the result. */
#include "core/collection_tree.h"

#include "core/compare.h"

enum { TALLY_LIMIT = 64 }; /* of distinct elements */

/* Doubling a tally costs nothing, so memory does not bound its size. */
#define MOST_ELEMENTS ((size_t)INT32_MAX)

typedef struct Run {
    Term element;
    size_t copies;
} Run;

/* There is room for the union of two tallies. */
typedef struct Runs {
    size_t length;
    size_t total;
    Run items[2 * TALLY_LIMIT];
} Runs;

static void runs_clear(Runs *runs)
{
    runs->length = runs->total = 0;
}

static void runs_add(Runs *runs, Term element, size_t copies)
{
    runs->items[runs->length] = (Run){element, copies};
    runs->length += copies > 0;
    runs->total += copies;
}

/* False if the operand, a bag or a single element, has too many distinct elements. */
static bool runs_open(const Builder *builder, Term operand, Runs *runs)
{
    runs_clear(runs);
    if (!term_has_symbol(operand, builder->symbol)) {
        runs_add(runs, operand, 1);
    } else if (bag_is_tally(operand)) {
        const Node *tally = term_node(operand);
        for (size_t i = 0; i < tally_length(tally); i++) {
            runs_add(runs, *tally_element(tally, i), tally_end(tally, i) - runs->total);
        }
    } else {
        while (runs->total < term_arity(operand) && runs->length < TALLY_LIMIT) {
            size_t end = bag_skip_copies(builder->context, operand, runs->total);
            runs_add(runs, term_argument(operand, runs->total), end - runs->total);
        }
        return runs->total == term_arity(operand);
    }
    return true;
}

/* By repeated squaring, since the sort may depend on the number: think of Even and Odd. */
static uint16_t run_sort(const Symbol *symbol, uint16_t element_sort, size_t copies)
{
    if (copies == 1) {
        return element_sort;
    }
    uint16_t half = run_sort(symbol, element_sort, copies / 2);
    uint16_t sort = symbol_result_sort2(symbol, half, half);
    return copies % 2 == 0 ? sort : symbol_result_sort2(symbol, sort, element_sort);
}

static uint16_t runs_sort(const Builder *builder, const Runs *runs)
{
    const Symbol *symbol = builder->symbol;
    if (builder_absorbs(builder, runs->items[0].element)) {
        return builder->absorbing->id;
    }
    uint16_t sort = 0;
    for (size_t i = 0; i < runs->length; i++) {
        Run run = runs->items[i];
        uint16_t next = run_sort(symbol, term_sort_id(symbol->signature, run.element), run.copies);
        sort = i == 0 ? next : symbol_result_sort2(symbol, sort, next);
    }
    return sort;
}

static Term runs_close_as_tree(const Builder *builder, const Runs *runs)
{
    Builder with_copies = *builder;
    with_copies.duplicates = true;
    Term *elements = roots_push(builder->context, runs->total);
    for (size_t i = 0, count = 0; i < runs->length; i++) {
        for (size_t copy = 0; copy < runs->items[i].copies; copy++) {
            elements[count++] = runs->items[i].element;
        }
    }
    Term tree = tree_build(&with_copies, elements, runs->total);
    roots_pop(builder->context, elements);
    return tree_finish(builder, tree);
}

/* There must be two elements or more. */
static Term runs_close(const Builder *builder, const Runs *runs)
{
    if (runs->total <= FLAT_LIMIT || runs->length > TALLY_LIMIT || runs->length == runs->total) {
        return runs_close_as_tree(builder, runs);
    }
    Node *tally =
        node_new(builder->context, builder->symbol->id, runs_sort(builder, runs),
                 TALLY_RUNS + 2 * runs->length, SHAPE_TREE | NODE_DUPLICATES | builder->flags);
    tally->words[TALLY_COUNT] = term_small((intptr_t)runs->total);
    tally->words[TALLY_MARK] = TERM_NONE;
    for (size_t i = 0, end = 0; i < runs->length; i++) {
        end += runs->items[i].copies;
        tally->words[TALLY_RUNS + 2 * i] = runs->items[i].element;
        tally->words[TALLY_RUNS + 2 * i + 1] = term_small((intptr_t)end);
    }
    return (Term)tally;
}

size_t tally_find(const Node *tally, size_t position)
{
    size_t low = 0;
    size_t high = tally_length(tally) - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (tally_end(tally, middle) <= position) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Term tally_if_shorter(const Builder *builder, Term bag)
{
    Runs runs;
    bool is_shorter = term_arity(bag) > FLAT_LIMIT && tree_has_duplicates(bag) &&
                      runs_open(builder, bag, &runs) && 4 * runs.length <= 3 * runs.total;
    return is_shorter ? runs_close(builder, &runs) : bag;
}

Term tally_as_tree(const Builder *builder, Term tally)
{
    Runs runs;
    runs_open(builder, tally, &runs);
    return runs_close_as_tree(builder, &runs);
}

Term tally_union(const Builder *builder, Term left, Term right)
{
    Runs lefts;
    Runs rights;
    if (!runs_open(builder, left, &lefts) || !runs_open(builder, right, &rights)) {
        return TERM_NONE;
    }
    if (lefts.total + rights.total > MOST_ELEMENTS) {
        context_fail(builder->context, FAILURE_ERROR,
                     "a term of '%s' would have over %zu arguments", builder->symbol->name->text,
                     MOST_ELEMENTS);
    }
    Runs both;
    runs_clear(&both);
    const Run *a = lefts.items;
    const Run *b = rights.items;
    while (both.total < lefts.total + rights.total) {
        int order = a == lefts.items + lefts.length ? 1
                    : b == rights.items + rights.length
                        ? -1
                        : term_compare_quickly(builder->context, builder->symbol->signature,
                                               a->element, b->element);
        runs_add(&both, order <= 0 ? a->element : b->element,
                 (order <= 0 ? a->copies : 0) + (order >= 0 ? b->copies : 0));
        a += order <= 0;
        b += order >= 0;
    }
    return runs_close(builder, &both);
}

Term tally_without(const Builder *builder, Term bag, const size_t *positions, size_t count)
{
    const Node *tally = term_node(bag);
    Runs runs;
    runs_clear(&runs);
    for (size_t i = 0, taken = 0; i < tally_length(tally); i++) {
        size_t end = tally_end(tally, i);
        while (taken < count && positions[taken] < end) {
            taken++;
        }
        runs_add(&runs, *tally_element(tally, i), end - taken - runs.total);
    }
    return runs_close(builder, &runs);
}

Term tally_slice(const Builder *builder, Term bag, size_t start, size_t end)
{
    const Node *tally = term_node(bag);
    Runs runs;
    runs_clear(&runs);
    for (size_t i = tally_find(tally, start); start + runs.total < end; i++) {
        size_t run_end = tally_end(tally, i) < end ? tally_end(tally, i) : end;
        runs_add(&runs, *tally_element(tally, i), run_end - start - runs.total);
    }
    return runs_close(builder, &runs);
}
