/* Persistent weight-balanced trees with flat leaves.
 *
 * Neither side of a branch weighs more than three times the other, and `tree_link` restores that.
 * Small trees are rebuilt instead of rotated, so a rotation never has to open a leaf. */
#include "core/collection_tree.h"

#include "core/compare.h"

enum { REBUILD_LIMIT = 4 * FLAT_LIMIT };

uint16_t elements_fold_sort(const Symbol *symbol, const Term *elements, size_t count)
{
    uint16_t sort = term_sort_id(symbol->signature, elements[0]);
    uint16_t harmless = SIGNATURE_LIMIT; /* an element of this sort leaves `sort` as it is */
    for (size_t i = 1; i < count; i++) {
        uint16_t next = term_sort_id(symbol->signature, elements[i]);
        if (next != harmless) {
            uint16_t result = symbol_result_sort2(symbol, sort, next);
            harmless = result == sort ? next : SIGNATURE_LIMIT;
            sort = result;
        }
    }
    return sort;
}

Term leaf_finish(const Builder *builder, Node *leaf)
{
    leaf->sort = elements_sort(builder, leaf->words, leaf->size);
    for (size_t i = 1; builder->duplicates && i < leaf->size; i++) {
        if (term_equal(builder->context, leaf->words[i - 1], leaf->words[i])) {
            leaf->flags |= NODE_DUPLICATES;
            break;
        }
    }
    return (Term)leaf;
}

const Term *tree_run(Term tree, size_t index, size_t *length)
{
    while (!tree_is_leaf(tree)) {
        const Node *branch = term_node(tree);
        size_t left_count = branch_left_count(branch);
        if (index == left_count) {
            *length = 1;
            return &branch->words[BRANCH_PIVOT];
        }
        /* Arithmetic, since the processor could not predict a jump. */
        size_t is_right = index > left_count;
        tree = branch->words[BRANCH_LEFT + is_right * (BRANCH_RIGHT - BRANCH_LEFT)];
        index -= is_right * (left_count + 1);
    }
    *length = term_node(tree)->size - index;
    return &term_node(tree)->words[index];
}

static Term tree_at(Term tree, size_t index)
{
    size_t length = 0;
    return *tree_run(tree, index, &length);
}

void tree_copy(Term tree, size_t start, size_t count, Term *target)
{
    while (count > 0 && !tree_is_leaf(tree)) {
        const Node *branch = term_node(tree);
        size_t left_count = branch_left_count(branch);
        if (start + count <= left_count) {
            tree = branch->words[BRANCH_LEFT];
            continue;
        }
        if (start <= left_count) {
            size_t before = left_count - start;
            tree_copy(branch->words[BRANCH_LEFT], start, before, target);
            target[before] = branch->words[BRANCH_PIVOT];
            target += before + 1;
            count -= before + 1;
            start = left_count + 1;
        }
        tree = branch->words[BRANCH_RIGHT];
        start -= left_count + 1;
    }
    if (count > 0) {
        words_copy(target, &term_node(tree)->words[start], count);
    }
}

static bool is_branch_shaped(size_t left_count, size_t right_count)
{
    return left_count + right_count >= FLAT_LIMIT && !tree_is_too_heavy(left_count, right_count) &&
           !tree_is_too_heavy(right_count, left_count);
}

static Term branch_tied_or_not(const Builder *builder, Term left, Term pivot, Term right, bool tied)
{
    Context *context = builder->context;
    size_t left_count = tree_count(left);
    bool duplicates = tied || tree_has_duplicates(left) || tree_has_duplicates(right);
    uint16_t sort = elements_sort(builder, (Term[]){left, pivot, right}, 3);
    Node *branch = node_new(context, builder->symbol->id, sort, BRANCH_WORDS,
                            SHAPE_TREE | (duplicates ? NODE_DUPLICATES : 0));
    branch->words[BRANCH_COUNT] = term_small((intptr_t)(left_count + 1 + tree_count(right)));
    branch->words[BRANCH_SPLIT] = term_small((intptr_t)(2 * left_count + tied));
    branch->words[BRANCH_LEFT] = left;
    branch->words[BRANCH_PIVOT] = pivot;
    branch->words[BRANCH_RIGHT] = right;
    return (Term)branch;
}

static Term branch_new(const Builder *builder, Term left, Term pivot, Term right)
{
    Context *context = builder->context;
    bool tied =
        builder->duplicates && (term_equal(context, pivot, tree_at(left, tree_count(left) - 1)) ||
                                term_equal(context, pivot, tree_at(right, 0)));
    return branch_tied_or_not(builder, left, pivot, right, tied);
}

Term tree_build(const Builder *builder, const Term *elements, size_t count)
{
    if (count == 0) {
        return TERM_NONE;
    }
    if (count <= FLAT_LIMIT) {
        Node *leaf = leaf_new(builder, count);
        words_copy(leaf->words, elements, count);
        return leaf_finish(builder, leaf);
    }
    size_t half = count / 2;
    Term left = tree_build(builder, elements, half);
    Term right = tree_build(builder, elements + half + 1, count - half - 1);
    return branch_new(builder, left, elements[half], right);
}

static Term rebuild(const Builder *builder, Term left, Term pivot, Term right)
{
    Term elements[REBUILD_LIMIT];
    size_t left_count = tree_count(left);
    size_t right_count = tree_count(right);
    tree_copy(left, 0, left_count, elements);
    elements[left_count] = pivot;
    tree_copy(right, 0, right_count, elements + left_count + 1);
    return tree_build(builder, elements, left_count + 1 + right_count);
}

/* `heavy` goes on the given side of the pivot, and `light` on the other. */
static Term link_sided(const Builder *builder, size_t side, Term heavy, Term pivot, Term light)
{
    return side == BRANCH_LEFT ? tree_link(builder, heavy, pivot, light)
                               : tree_link(builder, light, pivot, heavy);
}

/* Sinks the light tree into the inner edge of the heavy one, which is a branch, and rotates once
 * or twice if that edge grows too heavy. */
static Term link_unequal(const Builder *builder, size_t side, Term heavy, Term pivot, Term light)
{
    size_t other = BRANCH_LEFT + BRANCH_RIGHT - side;
    const Term *top = term_node(heavy)->words;
    Term grown = link_sided(builder, side, top[other], pivot, light);
    size_t kept_count = tree_count(top[side]);
    size_t grown_count = tree_count(grown);
    if (!tree_is_too_heavy(grown_count, kept_count) || kept_count + grown_count < REBUILD_LIMIT) {
        return link_sided(builder, side, top[side], top[BRANCH_PIVOT], grown);
    }
    const Term *low = term_node(grown)->words;
    if (!tree_is_too_heavy(kept_count + 1 + tree_count(low[side]), tree_count(low[other])) &&
        !tree_is_too_heavy(tree_count(low[side]), kept_count)) {
        Term moved = link_sided(builder, side, top[side], top[BRANCH_PIVOT], low[side]);
        return link_sided(builder, side, moved, low[BRANCH_PIVOT], low[other]);
    }
    const Term *lowest = term_node(low[side])->words;
    Term near = link_sided(builder, side, top[side], top[BRANCH_PIVOT], lowest[side]);
    Term far = link_sided(builder, side, lowest[other], low[BRANCH_PIVOT], low[other]);
    return link_sided(builder, side, near, lowest[BRANCH_PIVOT], far);
}

Term tree_link(const Builder *builder, Term left, Term pivot, Term right)
{
    size_t left_count = tree_count(left);
    size_t right_count = tree_count(right);
    if (is_branch_shaped(left_count, right_count)) {
        return branch_new(builder, left, pivot, right);
    }
    if (left_count + right_count < REBUILD_LIMIT) {
        return rebuild(builder, left, pivot, right);
    }
    return left_count > right_count ? link_unequal(builder, BRANCH_LEFT, left, pivot, right)
                                    : link_unequal(builder, BRANCH_RIGHT, right, pivot, left);
}

Term tree_join(const Builder *builder, Term left, Term right)
{
    if (left == TERM_NONE || right == TERM_NONE) {
        return left | right;
    }
    return tree_link(builder, left, tree_at(right, 0), tree_remove(builder, right, 0));
}

Term tree_relink(const Builder *builder, const Node *branch, size_t side, Term child)
{
    Term left = side == BRANCH_LEFT ? child : branch->words[BRANCH_LEFT];
    Term right = side == BRANCH_LEFT ? branch->words[BRANCH_RIGHT] : child;
    if (branch_is_tied(branch) || !is_branch_shaped(tree_count(left), tree_count(right))) {
        return tree_link(builder, left, branch->words[BRANCH_PIVOT], right);
    }
    return branch_tied_or_not(builder, left, branch->words[BRANCH_PIVOT], right, false);
}

Term tree_slice(const Builder *builder, Term tree, size_t start, size_t end)
{
    if (start >= end) {
        return TERM_NONE;
    }
    if (end - start == tree_count(tree)) {
        return tree;
    }
    if (end - start <= FLAT_LIMIT) {
        Node *leaf = leaf_new(builder, end - start);
        tree_copy(tree, start, end - start, leaf->words);
        return leaf_finish(builder, leaf);
    }
    const Node *branch = term_node(tree);
    size_t middle = branch_left_count(branch);
    if (end <= middle) {
        return tree_slice(builder, branch->words[BRANCH_LEFT], start, end);
    }
    if (start > middle) {
        return tree_slice(builder, branch->words[BRANCH_RIGHT], start - middle - 1,
                          end - middle - 1);
    }
    Term left = tree_slice(builder, branch->words[BRANCH_LEFT], start, middle);
    if (end == term_arity(tree)) {
        return tree_with_child(builder, branch, BRANCH_LEFT, left);
    }
    Term right = tree_slice(builder, branch->words[BRANCH_RIGHT], 0, end - middle - 1);
    return tree_link(builder, left, branch->words[BRANCH_PIVOT], right);
}

Term tree_remove(const Builder *builder, Term tree, size_t index)
{
    const Node *node = term_node(tree);
    if (tree_is_leaf(tree)) {
        if (node->size == 1) {
            return TERM_NONE;
        }
        Node *leaf = leaf_new(builder, node->size - 1U);
        words_copy(leaf->words, node->words, index);
        words_copy(leaf->words + index, node->words + index + 1, leaf->size - index);
        return leaf_finish(builder, leaf);
    }
    size_t middle = branch_left_count(node);
    if (index == middle) {
        return tree_join(builder, node->words[BRANCH_LEFT], node->words[BRANCH_RIGHT]);
    }
    size_t side = index < middle ? BRANCH_LEFT : BRANCH_RIGHT;
    Term child =
        tree_remove(builder, node->words[side], index < middle ? index : index - middle - 1);
    return tree_with_child(builder, node, side, child);
}

Term tree_finish(const Builder *builder, Term tree)
{
    Node *node = term_node(tree);
    /* Only the latest node is surely no part of another tree. */
    if ((char *)&node->words[node->size] != builder->context->heap_next) {
        node = node_copy(builder->context, node);
    }
    node->flags = (uint8_t)((node->flags & (NODE_SHAPE_MASK | NODE_DUPLICATES)) | builder->flags);
    return (Term)node;
}
