/* The inside of large collections, for core/collection*.c and core/construct.c only.
 *
 * A tree is TERM_NONE when empty, a flat node (a leaf) with up to FLAT_LIMIT elements, and
 * otherwise a branch: two trees with one element, the pivot, between them. Every node has the
 * sort of its own elements taken together, and in a bag an exact NODE_DUPLICATES. A bag is such
 * a tree, or a tally (collection_tally.c). A large list is a deque: a tree with a buffer at each
 * end (collection_list.c). */
#ifndef CORE_COLLECTION_TREE_H
#define CORE_COLLECTION_TREE_H

#include "core/collection.h"
#include "core/compare.h"
#include "core/heap.h"

#include <string.h>

/* The words of a branch. BRANCH_SPLIT is twice the size of the left tree, plus one if the pivot
 * is tied, that is, equal to a neighbour in a bag. */
enum { BRANCH_COUNT, BRANCH_SPLIT, BRANCH_LEFT, BRANCH_PIVOT, BRANCH_RIGHT, BRANCH_WORDS };

enum { WEIGHT_RATIO = 3 };

/* What one operation knows about the collection that it is making. */
typedef struct Builder {
    Context *context;
    const Symbol *symbol;
    const Sort *absorbing; /* the symbol's absorbing sort if the result is well sorted, or NULL */
    bool duplicates;       /* whether it is a bag that may have equal elements */
    unsigned flags;        /* for its top node: NODE_REDUCED and NODE_ARGUMENTS_REDUCED */
} Builder;

/* A builder for elements that together have the sort `sort`, or for a part of them. */
static inline Builder builder_for(Context *context, const Symbol *symbol, uint16_t sort,
                                  unsigned flags)
{
    const Sort *absorbing = symbol->absorbing_sort;
    if (absorbing != NULL && (sort != absorbing->id || symbol->range->has_memberships)) {
        absorbing = NULL;
    }
    return (Builder){context, symbol, absorbing, (flags & NODE_DUPLICATES) != 0,
                     flags & (NODE_REDUCED | NODE_ARGUMENTS_REDUCED)};
}

/* Whether one element or subtree settles the sort of any collection that it is part of. */
static inline bool builder_absorbs(const Builder *builder, Term part)
{
    return builder->absorbing != NULL &&
           term_has_sort(builder->symbol->signature, part, builder->absorbing);
}

uint16_t elements_fold_sort(const Symbol *symbol, const Term *elements, size_t count);

/* The sort of one or more elements taken together. */
static inline uint16_t elements_sort(const Builder *builder, const Term *elements, size_t count)
{
    return count > 1 && builder_absorbs(builder, elements[0])
               ? builder->absorbing->id
               : elements_fold_sort(builder->symbol, elements, count);
}

/* `term_compare`, without a call for what usually tells the elements of a bag apart: their top
 * symbols, or a first argument that is a number. */
static inline __attribute__((always_inline)) int
elements_compare(Context *context, const Signature *signature, Term left, Term right)
{
    if (!term_is_small(left | right)) {
        const Node *a = term_node(left);
        const Node *b = term_node(right);
        if (a->symbol != b->symbol) {
            Symbol *const *symbols = signature->symbols.items;
            return symbols[a->symbol]->order < symbols[b->symbol]->order ? -1 : 1;
        }
        if (a->size == b->size && a->size > 0 &&
            ((a->flags | b->flags) & (NODE_SHAPE_MASK | NODE_DUPLICATES)) == SHAPE_FLAT &&
            a->words[0] != b->words[0] && terms_are_small_naturals(a->words[0], b->words[0])) {
            return a->words[0] < b->words[0] ? -1 : 1;
        }
    }
    return term_compare_quickly(context, signature, left, right);
}

static inline size_t tree_count(Term tree)
{
    return tree == TERM_NONE ? 0 : term_arity(tree);
}

static inline bool tree_is_leaf(Term tree)
{
    return (term_node(tree)->flags & NODE_SHAPE_MASK) == SHAPE_FLAT;
}

static inline bool tree_has_duplicates(Term tree)
{
    return tree != TERM_NONE && (term_node(tree)->flags & NODE_DUPLICATES) != 0;
}

static inline size_t branch_left_count(const Node *branch)
{
    return (size_t)term_small_value(branch->words[BRANCH_SPLIT]) / 2;
}

/* A search waits for the pivot anyway, and may as well wait for both children meanwhile. */
static inline void branch_prefetch(const Node *branch)
{
    __builtin_prefetch(term_node(branch->words[BRANCH_LEFT]));
    __builtin_prefetch(term_node(branch->words[BRANCH_RIGHT]));
}

static inline bool branch_is_tied(const Node *branch)
{
    return (term_small_value(branch->words[BRANCH_SPLIT]) & 1) != 0;
}

/* Most collections are so short that a call to `memcpy` would cost more than the copying. */
static inline void words_copy(Term *target, const Term *source, size_t count)
{
    if (count > 4) {
        memcpy(target, source, count * sizeof(Term));
    } else if (count > 0) {
        target[0] = source[0];
        target[(count - 1) / 2] = source[(count - 1) / 2];
        target[count / 2] = source[count / 2];
        target[count - 1] = source[count - 1];
    }
}

/* A leaf whose elements the caller fills in before giving it to `leaf_finish`. */
static inline Node *leaf_new(const Builder *builder, size_t count)
{
    return node_new(builder->context, builder->symbol->id, 0, count, SHAPE_FLAT);
}

Term leaf_finish(const Builder *builder, Node *leaf);

/* The address of the element at `index`. `*length` elements lie side by side from there on. */
const Term *tree_run(Term tree, size_t index, size_t *length);

/* Copies `count` elements, from `start` on, to `target`. */
void tree_copy(Term tree, size_t start, size_t count, Term *target);

/* A perfectly balanced tree. */
Term tree_build(const Builder *builder, const Term *elements, size_t count);

/* The elements of `left`, then `pivot`, then those of `right`; the sizes may be anything. */
Term tree_link(const Builder *builder, Term left, Term pivot, Term right);
Term tree_join(const Builder *builder, Term left, Term right);

static inline bool tree_is_too_heavy(size_t count, size_t other_count)
{
    return count + 1 > WEIGHT_RATIO * (other_count + 1);
}

Term tree_relink(const Builder *builder, const Node *branch, size_t side, Term child);

/* The branch with `child` as its BRANCH_LEFT or BRANCH_RIGHT, which must not make a new tie. The
 * usual case is a copy, without a look at the other child, which is rarely in the cache. */
static inline __attribute__((always_inline)) Term
tree_with_child(const Builder *builder, const Node *branch, size_t side, Term child)
{
    size_t left_count = branch_left_count(branch);
    size_t child_count = tree_count(child);
    size_t other_count =
        side == BRANCH_RIGHT
            ? left_count
            : (size_t)term_small_value(branch->words[BRANCH_COUNT]) - left_count - 1;
    size_t count = child_count + 1 + other_count;
    if (count <= FLAT_LIMIT || tree_is_too_heavy(child_count, other_count) ||
        tree_is_too_heavy(other_count, child_count) || builder->duplicates ||
        builder->absorbing == NULL || term_node(child)->sort != builder->absorbing->id) {
        return tree_relink(builder, branch, side, child);
    }
    Node *copy = node_new(builder->context, branch->symbol, builder->absorbing->id, BRANCH_WORDS,
                          SHAPE_TREE);
    copy->words[BRANCH_COUNT] = term_small((intptr_t)count);
    copy->words[BRANCH_SPLIT] =
        term_small((intptr_t)(2 * (side == BRANCH_LEFT ? child_count : left_count)));
    copy->words[BRANCH_LEFT] = branch->words[BRANCH_LEFT];
    copy->words[BRANCH_PIVOT] = branch->words[BRANCH_PIVOT];
    copy->words[BRANCH_RIGHT] = branch->words[BRANCH_RIGHT];
    copy->words[side] = child;
    return (Term)copy;
}

Term tree_slice(const Builder *builder, Term tree, size_t start, size_t end);
Term tree_remove(const Builder *builder, Term tree, size_t index);

/* A tree of two or more elements as a term: a top node of its own, with the builder's flags. */
Term tree_finish(const Builder *builder, Term tree);

/* In these an operand is a collection or a single element, and `elements` are at least two.
 * None of them is an identity that should vanish. `bag_build` sorts its array in place. */
Term list_build(const Builder *builder, const Term *elements, size_t count);
Term list_join(const Builder *builder, Term left, Term right);
Term list_slice(const Builder *builder, Term list, size_t start, size_t end);
Term bag_build(Builder *builder, Term *elements, size_t count);
Term bag_union(Builder *builder, Term left, Term right);

/* The general way to `collection_make`, for such operands. It spoils the array. */
Term collection_make_large(Context *context, const Symbol *symbol, Term *operands, size_t count);

/* TERM_NONE unless `element` belongs strictly between the neighbours of `index`. */
Term bag_replace_in_place(Builder *builder, Term bag, size_t index, Term element);

/* The words of a tally. The mark is TERM_NONE, which tells it from a branch and from a deque. Then
 * come the runs: an element, and the position after its last copy. */
enum { TALLY_COUNT, TALLY_MARK, TALLY_RUNS };

static inline bool bag_is_tally(Term term)
{
    return term_shape(term) == SHAPE_TREE && term_node(term)->words[TALLY_MARK] == TERM_NONE;
}

static inline size_t tally_length(const Node *tally)
{
    return (tally->size - (size_t)TALLY_RUNS) / 2;
}

static inline const Term *tally_element(const Node *tally, size_t run)
{
    return &tally->words[TALLY_RUNS + 2 * run];
}

static inline size_t tally_end(const Node *tally, size_t run)
{
    return (size_t)term_small_value(tally->words[TALLY_RUNS + 2 * run + 1]);
}

static inline size_t tally_start(const Node *tally, size_t run)
{
    return run > 0 ? tally_end(tally, run - 1) : 0;
}

/* The run that holds the position. */
size_t tally_find(const Node *tally, size_t position);

/* These give finished terms of two or more elements. The first takes a bag that is no tally. */
Term tally_if_shorter(const Builder *builder, Term bag);
Term tally_as_tree(const Builder *builder, Term tally);
Term tally_without(const Builder *builder, Term bag, const size_t *positions, size_t count);
Term tally_slice(const Builder *builder, Term bag, size_t start, size_t end);

/* TERM_NONE if an operand has too many distinct elements. */
Term tally_union(const Builder *builder, Term left, Term right);

/* Like `tree_run`, for any collection. */
const Term *collection_run(Term collection, size_t index, size_t *length);

/* Off the heap, another collection could come to lie at the same address unnoticed. */
static inline void finger_place(Context *context, Finger finger)
{
    if (term_node(finger.collection)->space <= SPACE_OLD) {
        context->finger = finger;
    }
}

static inline size_t operand_count(const Symbol *symbol, Term operand)
{
    return term_has_symbol(operand, symbol) ? term_arity(operand) : 1;
}

#endif
