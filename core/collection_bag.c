/* Bags: sorted trees that may repeat an element. Searching, insertion and union. */
#include "core/collection_tree.h"

#include "core/compare.h"

/* Inserting one element costs about as much as merging this many. */
enum { INSERTION_COST = 12 };

/* What is searched for: `element`, or else the terms that begin with `head` and `arguments`. */
typedef struct Key {
    Context *context;
    const Signature *signature;
    Term element;
    const Symbol *head;
    const Term *arguments;
    size_t count;
} Key;

static inline __attribute__((always_inline)) bool is_before(const Key *key, Term element)
{
    if (key->head == NULL) {
        return term_compare_quickly(key->context, key->signature, element, key->element) < 0;
    }
    if (!term_has_symbol(element, key->head)) {
        return term_symbol(key->signature, element)->order < key->head->order;
    }
    for (size_t i = 0; i < key->count; i++) {
        int order = term_compare_quickly(key->context, key->signature, term_node(element)->words[i],
                                         key->arguments[i]);
        if (order != 0) {
            return order < 0;
        }
    }
    return false;
}

/* The elements of a large bag are scattered, and asking for many at once takes no longer than one.
 */
static inline void leaf_prefetch(const Node *leaf)
{
    for (size_t i = 0; i < leaf->size; i++) {
        __builtin_prefetch(term_node(leaf->words[i]));
    }
}

/* How many of the `count` elements, which lie `stride` words apart, come before the key. */
static inline __attribute__((always_inline)) size_t
count_before(const Key *key, const Term *elements, size_t count, size_t stride)
{
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (is_before(key, elements[middle * stride])) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static inline __attribute__((always_inline)) size_t search(const Key *key, Term tree)
{
    if (bag_is_tally(tree)) {
        const Node *tally = term_node(tree);
        return tally_start(tally,
                           count_before(key, tally_element(tally, 0), tally_length(tally), 2));
    }
    Term top = tree;
    size_t skipped = 0;
    while (!tree_is_leaf(tree)) {
        const Node *branch = term_node(tree);
        branch_prefetch(branch);
        if (is_before(key, branch->words[BRANCH_PIVOT])) {
            skipped += branch_left_count(branch) + 1;
            tree = branch->words[BRANCH_RIGHT];
        } else {
            tree = branch->words[BRANCH_LEFT];
        }
    }
    if (tree != top) {
        const Node *leaf = term_node(tree);
        leaf_prefetch(leaf);
        finger_place(key->context, (Finger){top, skipped, leaf->size, leaf->words});
    }
    return skipped + count_before(key, term_node(tree)->words, term_node(tree)->size, 1);
}

size_t bag_lower_bound(Context *context, const Signature *signature, Term bag, Term element)
{
    return search(&(Key){context, signature, .element = element}, bag);
}

/* The equations about a map ask for one key several times in a row. Only on the heap does an
 * address stand for one term until the next collection. */
static size_t look_up(Context *context, Term bag, const Symbol *head, Term key)
{
    LookUp *last = &context->look_up;
    if (last->bag == bag && last->key == key && last->head == head->id) {
        return last->position;
    }
    size_t position = search(&(Key){context, head->signature, TERM_NONE, head, &key, 1}, bag);
    if (term_node(bag)->space <= SPACE_OLD &&
        (term_is_small(key) || term_node(key)->space <= SPACE_OLD)) {
        *last = (LookUp){bag, key, head->id, position};
    }
    return position;
}

size_t bag_lower_bound_prefix(Context *context, Term bag, const Symbol *head, const Term *arguments,
                              size_t count)
{
    return count == 1
               ? look_up(context, bag, head, arguments[0])
               : search(&(Key){context, head->signature, TERM_NONE, head, arguments, count}, bag);
}

size_t bag_next_repeat(Context *context, Term bag, size_t start)
{
    const Node *node = term_node(bag);
    size_t count = term_arity(bag);
    if (!tree_has_duplicates(bag) || start >= count) {
        return count;
    }
    if (bag_is_tally(bag)) {
        for (size_t run = tally_find(node, start);
             start < count && start + 1 == tally_end(node, run); run++) {
            start++;
        }
        return start;
    }
    if (tree_is_leaf(bag)) {
        while (start + 1 < count &&
               !term_equal(context, node->words[start], node->words[start + 1])) {
            start++;
        }
        return start + 1 < count ? start : count;
    }
    size_t middle = branch_left_count(node);
    size_t found = bag_next_repeat(context, node->words[BRANCH_LEFT], start);
    if (found < middle) {
        return found;
    }
    for (size_t i = middle - 1; branch_is_tied(node) && i <= middle; i++) {
        if (i >= start && term_equal(context, tree_element(bag, i), tree_element(bag, i + 1))) {
            return i;
        }
    }
    start = start > middle ? start - middle - 1 : 0;
    return middle + 1 + bag_next_repeat(context, node->words[BRANCH_RIGHT], start);
}

/* Compares, and notes equal elements. Sorting and searching always compare those that end up as
 * neighbours, so none is missed. */
static inline __attribute__((always_inline)) int compare_noting(Builder *builder, Term left,
                                                                Term right)
{
    int order = elements_compare(builder->context, builder->symbol->signature, left, right);
    builder->duplicates |= order == 0;
    return order;
}

static Term insert_in_leaf(Builder *builder, const Node *leaf, Term element)
{
    size_t low = 0;
    size_t high = leaf->size;
    unsigned flags = leaf->flags & NODE_DUPLICATES;
    while (low < high) {
        size_t middle = (low + high) / 2;
        int order = compare_noting(builder, leaf->words[middle], element);
        if (order < 0) {
            low = middle + 1;
        } else if (order > 0) {
            high = middle;
        } else {
            low = high = middle;
            flags = NODE_DUPLICATES;
        }
    }
    Node *grown = leaf_new(builder, leaf->size + 1U);
    words_copy(grown->words, leaf->words, low);
    grown->words[low] = element;
    words_copy(grown->words + low + 1, leaf->words + low, leaf->size - low);
    if (grown->size > FLAT_LIMIT) {
        return tree_build(builder, grown->words, grown->size);
    }
    grown->flags |= (uint8_t)flags;
    grown->sort = elements_sort(builder, grown->words, grown->size);
    return (Term)grown;
}

static Term insert(Builder *builder, Term tree, Term element)
{
    const Node *node = term_node(tree);
    if (tree_is_leaf(tree)) {
        return insert_in_leaf(builder, node, element);
    }
    int order = compare_noting(builder, element, node->words[BRANCH_PIVOT]);
    size_t side = order <= 0 ? BRANCH_LEFT : BRANCH_RIGHT;
    Term child = insert(builder, node->words[side], element);
    return order == 0
               ? tree_link(builder, child, node->words[BRANCH_PIVOT], node->words[BRANCH_RIGHT])
               : tree_with_child(builder, node, side, child);
}

/* `target` may overlap the second array, if it ends where that does. */
static void merge(Builder *builder, const Term *left, size_t left_count, const Term *right,
                  size_t right_count, Term *target)
{
    const Term *left_end = left + left_count;
    const Term *right_end = right + right_count;
    while (left < left_end && right < right_end) {
        *target++ = compare_noting(builder, *left, *right) <= 0 ? *left++ : *right++;
    }
    while (left < left_end) {
        *target++ = *left++;
    }
    while (right < right_end) {
        *target++ = *right++;
    }
}

/* A merge sort that is linear on sorted input. `spare` has room for half of the elements. */
static void sort_elements(Builder *builder, Term *elements, size_t count, Term *spare)
{
    if (count < 2) {
        return;
    }
    size_t half = count / 2;
    sort_elements(builder, elements, half, spare);
    sort_elements(builder, elements + half, count - half, spare);
    if (compare_noting(builder, elements[half - 1], elements[half]) > 0) {
        words_copy(spare, elements, half);
        merge(builder, spare, half, elements + half, count - half, elements);
    }
}

Term bag_build(Builder *builder, Term *elements, size_t count)
{
    Term *spare = roots_push(builder->context, count / 2);
    sort_elements(builder, elements, count, spare);
    roots_pop(builder->context, spare);
    return tally_if_shorter(builder, tree_finish(builder, tree_build(builder, elements, count)));
}

/* Like `merge`, but each of the few elements finds its place by halving. */
static void merge_few(Builder *builder, const Node *few, const Node *many, Term *target)
{
    size_t start = 0;
    for (size_t i = 0; i < few->size; i++) {
        size_t low = start;
        size_t high = many->size;
        while (low < high) {
            size_t middle = (low + high) / 2;
            if (compare_noting(builder, many->words[middle], few->words[i]) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        words_copy(target + start + i, many->words + start, low - start);
        target[low + i] = few->words[i];
        start = low;
    }
    words_copy(target + start + few->size, many->words + start, many->size - start);
}

static Term merge_bags(Builder *builder, Term small, size_t small_count, Term large, size_t count)
{
    if (count <= FLAT_LIMIT) {
        Node *leaf = leaf_new(builder, count);
        if (small_count * 4 <= count) {
            merge_few(builder, term_node(small), term_node(large), leaf->words);
        } else {
            merge(builder, term_node(small)->words, small_count, term_node(large)->words,
                  count - small_count, leaf->words);
        }
        return leaf_finish(builder, leaf);
    }
    Term *elements = roots_push(builder->context, count + small_count);
    tree_copy(small, 0, small_count, elements + count);
    tree_copy(large, 0, count - small_count, elements + small_count);
    merge(builder, elements + count, small_count, elements + small_count, count - small_count,
          elements);
    Term tree = tree_build(builder, elements, count);
    roots_pop(builder->context, elements);
    return tree;
}

static bool is_between(Builder *builder, Term before, Term element, Term after)
{
    return (before == TERM_NONE || compare_noting(builder, before, element) < 0) &&
           (after == TERM_NONE || compare_noting(builder, element, after) < 0);
}

/* `before` and `after` are the neighbours of the whole tree, or TERM_NONE. */
static Term replace(Builder *builder, Term tree, size_t index, Term element, Term before,
                    Term after)
{
    const Node *node = term_node(tree);
    if (tree_is_leaf(tree)) {
        before = index > 0 ? node->words[index - 1] : before;
        after = index + 1 < node->size ? node->words[index + 1] : after;
        if (!is_between(builder, before, element, after)) {
            return TERM_NONE;
        }
        Node *leaf = leaf_new(builder, node->size);
        words_copy(leaf->words, node->words, node->size);
        leaf->words[index] = element;
        return leaf_finish(builder, leaf);
    }
    size_t middle = branch_left_count(node);
    if (index == middle) {
        return is_between(builder, term_argument(tree, index - 1), element,
                          term_argument(tree, index + 1))
                   ? tree_link(builder, node->words[BRANCH_LEFT], element,
                               node->words[BRANCH_RIGHT])
                   : TERM_NONE;
    }
    bool is_right = index > middle;
    size_t side = is_right ? BRANCH_RIGHT : BRANCH_LEFT;
    Term pivot = node->words[BRANCH_PIVOT];
    Term child = replace(builder, node->words[side], index - is_right * (middle + 1), element,
                         is_right ? pivot : before, is_right ? after : pivot);
    return child != TERM_NONE ? tree_with_child(builder, node, side, child) : TERM_NONE;
}

Term bag_replace_in_place(Builder *builder, Term bag, size_t index, Term element)
{
    Term tree =
        bag_is_tally(bag) ? TERM_NONE : replace(builder, bag, index, element, TERM_NONE, TERM_NONE);
    return tree != TERM_NONE ? tree_finish(builder, tree) : TERM_NONE;
}

static inline Term unite_trees(Builder *builder, Term left, Term right)
{
    size_t left_count = operand_count(builder->symbol, left);
    size_t right_count = operand_count(builder->symbol, right);
    size_t count = left_count + right_count;
    size_t small_count = left_count < right_count ? left_count : right_count;
    Term small = left_count < right_count ? left : right;
    Term large = left_count < right_count ? right : left;
    if (count == 2) {
        Node *leaf = leaf_new(builder, 2);
        bool ordered = compare_noting(builder, left, right) <= 0;
        leaf->words[0] = ordered ? left : right;
        leaf->words[1] = ordered ? right : left;
        leaf->sort = elements_sort(builder, leaf->words, 2);
        leaf->flags |= (uint8_t)(builder->flags | (builder->duplicates ? NODE_DUPLICATES : 0));
        return (Term)leaf;
    }
    if (small_count == 1) {
        return tree_finish(builder, insert(builder, large, small));
    }
    if (count <= FLAT_LIMIT || small_count * INSERTION_COST > count) {
        return tree_finish(builder, merge_bags(builder, small, small_count, large, count));
    }
    Cursor cursor = cursor_at(small, 0);
    for (Term next = cursor_next(&cursor); next != TERM_NONE; next = cursor_next(&cursor)) {
        large = insert(builder, large, next);
    }
    return tree_finish(builder, large);
}

/* Whether a tree would be shorter as a tally is asked each time that its size doubles. */
Term bag_union(Builder *builder, Term left, Term right)
{
    const Symbol *symbol = builder->symbol;
    size_t left_count = operand_count(symbol, left);
    size_t right_count = operand_count(symbol, right);
    if (left_count + right_count <= FLAT_LIMIT) {
        return unite_trees(builder, left, right);
    }
    bool left_is_tally = left_count > 1 && bag_is_tally(left);
    bool right_is_tally = right_count > 1 && bag_is_tally(right);
    Term bag = left_is_tally || right_is_tally ? tally_union(builder, left, right) : TERM_NONE;
    if (bag != TERM_NONE) {
        return bag;
    }
    bag = unite_trees(builder, left_is_tally ? tally_as_tree(builder, left) : left,
                      right_is_tally ? tally_as_tree(builder, right) : right);
    size_t before = (left_count > right_count ? left_count : right_count) - 1;
    size_t after = left_count + right_count - 1;
    return (before ^ after) > before ? tally_if_shorter(builder, bag) : bag;
}

/* The stride doubles while it lands on copies, and then halves. */
size_t bag_skip_copies(Context *context, Term bag, size_t position)
{
    if (bag_is_tally(bag)) {
        return tally_end(term_node(bag), tally_find(term_node(bag), position));
    }
    Term element = term_argument(bag, position);
    size_t count = term_arity(bag);
    bool grows = true;
    for (size_t stride = 1; stride > 0; stride = grows ? 2 * stride : stride / 2) {
        if (position + stride < count &&
            term_equal(context, element, term_argument(bag, position + stride))) {
            position += stride;
        } else {
            grows = false;
        }
    }
    return position + 1;
}
