/* What lists and bags have in common: walking their elements, and taking parts of them. */
#include "core/collection_tree.h"

#include "core/construct.h"
#include "core/sort_table.h"

#include <string.h>

/* Removing one element costs about as much as copying this many. */
enum { REMOVAL_COST = 32 };

const Sort *collection_absorbing_sort(const Symbol *symbol)
{
    const SortTable *table = symbol->sort_table;
    const Sort *lowest = table->rows.items[0].range;
    if (sort_is_kind(lowest) || symbol_result_sort2(symbol, lowest->id, lowest->id) != lowest->id) {
        return NULL;
    }
    for (size_t i = 0; i < 2 * table->rows.count; i++) {
        const SortRow *row = &table->rows.items[i / 2];
        const Sort *operand = row->domain[i % 2];
        if (!sort_is_kind(row->range) &&
            (sort_is_kind(operand) ||
             symbol_result_sort2(symbol, lowest->id, operand->id) != lowest->id ||
             symbol_result_sort2(symbol, operand->id, lowest->id) != lowest->id)) {
            return NULL;
        }
    }
    return lowest;
}

Term collection_element_slowly(Context *context, Term collection, size_t index)
{
    size_t length = 0;
    const Term *run = collection_run(collection, index, &length);
    finger_place(context, (Finger){collection, index, length, run});
    return *run;
}

Cursor cursor_at(Term term, size_t position)
{
    size_t arity = term_arity(term);
    if (position >= arity || term_shape(term) == SHAPE_TREE) {
        return (Cursor){term, NULL, NULL, position};
    }
    const Term *words = term_node(term)->words;
    return (Cursor){term, words + position, words + arity, arity};
}

bool cursor_refill(Cursor *cursor)
{
    if (cursor->position >= term_arity(cursor->term)) {
        return false;
    }
    size_t length = 0;
    cursor->next = collection_run(cursor->term, cursor->position, &length);
    cursor->end = cursor->next + length;
    cursor->position += length;
    return true;
}

size_t cursor_next_run(Cursor *cursor, Term *element)
{
    if (!bag_is_tally(cursor->term)) {
        *element = cursor_next(cursor);
        return *element != TERM_NONE;
    }
    const Node *tally = term_node(cursor->term);
    size_t start = cursor->position;
    if (start >= term_arity(cursor->term)) {
        *element = TERM_NONE;
        return 0;
    }
    size_t run = tally_find(tally, start);
    *element = *tally_element(tally, run);
    cursor->position = tally_end(tally, run);
    return cursor->position - start;
}

void collection_copy(Term collection, size_t start, size_t count, Term *target)
{
    while (count > 0) {
        size_t length = 0;
        const Term *run = collection_run(collection, start, &length);
        length = length < count ? length : count;
        memcpy(target, run, length * sizeof(Term));
        target += length;
        start += length;
        count -= length;
    }
}

static inline Builder part_builder(Context *context, const Symbol *symbol, Term whole)
{
    const Node *node = term_node(whole);
    unsigned lost = symbol->range->has_memberships ? NODE_REDUCED : 0;
    return builder_for(context, symbol, node->sort, node->flags & ~lost);
}

Term collection_slice(Context *context, const Symbol *symbol, Term collection, size_t start,
                      size_t end)
{
    if (end - start < 2) {
        return end == start ? symbol->identity : term_argument(collection, start);
    }
    if (end - start == term_arity(collection)) {
        return collection;
    }
    Builder builder = part_builder(context, symbol, collection);
    if (tree_is_leaf(collection) && !builder.duplicates) {
        Node *leaf = node_new(context, symbol->id, 0, end - start, builder.flags);
        words_copy(leaf->words, term_node(collection)->words + start, end - start);
        leaf->sort = elements_sort(&builder, leaf->words, end - start);
        return (Term)leaf;
    }
    if ((symbol->flags & OPERATOR_COMM) == 0) {
        return list_slice(&builder, collection, start, end);
    }
    return bag_is_tally(collection)
               ? tally_slice(&builder, collection, start, end)
               : tree_finish(&builder, tree_slice(&builder, collection, start, end));
}

Term collection_splice(Context *context, const Symbol *symbol, Term list, size_t start, size_t end,
                       Term replacement)
{
    size_t count = term_arity(list);
    if (start > 0) {
        Term before = collection_slice(context, symbol, list, 0, start);
        replacement = term_make2(context, symbol, before, replacement);
    }
    if (end < count) {
        Term after = collection_slice(context, symbol, list, end, count);
        replacement = term_make2(context, symbol, replacement, after);
    }
    return replacement;
}

/* What is left is no part that an equation has seen, so it is made like any new list. */
static Term list_without(Context *context, const Symbol *symbol, Term list, const size_t *positions,
                         size_t count)
{
    Term *pieces = roots_push(context, count + 1);
    size_t piece_count = 0;
    for (size_t i = 0; i <= count; i++) {
        size_t start = i == 0 ? 0 : positions[i - 1] + 1;
        size_t end = i == count ? term_arity(list) : positions[i];
        if (start < end) {
            pieces[piece_count++] = collection_slice(context, symbol, list, start, end);
        }
    }
    Term rest = term_make(context, symbol, pieces, piece_count);
    roots_pop(context, pieces);
    return rest;
}

static void copy_without(Term collection, const size_t *positions, size_t count, Term *target)
{
    size_t start = 0;
    for (size_t i = 0; i <= count; i++) {
        size_t end = i < count ? positions[i] : term_arity(collection);
        if (tree_is_leaf(collection)) {
            words_copy(target, term_node(collection)->words + start, end - start);
        } else {
            tree_copy(collection, start, end - start, target);
        }
        target += end - start;
        start = end + 1;
    }
}

Term collection_without(Context *context, const Symbol *symbol, Term collection,
                        const size_t *positions, size_t count)
{
    size_t kept = term_arity(collection) - count;
    if (count == 0 || kept == 0) {
        return count == 0 ? collection : symbol->identity;
    }
    if (kept == 1) {
        size_t position = 0;
        while (position < count && positions[position] == position) {
            position++;
        }
        return term_argument(collection, position);
    }
    if ((symbol->flags & OPERATOR_COMM) == 0) {
        return list_without(context, symbol, collection, positions, count);
    }
    Builder builder = part_builder(context, symbol, collection);
    if (bag_is_tally(collection)) {
        return tally_without(&builder, collection, positions, count);
    }
    Term tree = collection;
    if (kept <= FLAT_LIMIT) {
        Node *leaf = leaf_new(&builder, kept);
        copy_without(collection, positions, count, leaf->words);
        tree = leaf_finish(&builder, leaf);
    } else if (count * REMOVAL_COST > kept) {
        Term *elements = roots_push(context, kept);
        copy_without(collection, positions, count, elements);
        tree = tree_build(&builder, elements, kept);
        roots_pop(context, elements);
    } else {
        for (size_t i = count; i > 0; i--) {
            tree = tree_remove(&builder, tree, positions[i - 1]);
        }
    }
    return tree_finish(&builder, tree);
}
