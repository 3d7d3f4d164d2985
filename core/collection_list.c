/* Lists. A large one is a deque: a tree with a buffer of up to FLAT_LIMIT elements at each end.
 *
 * A buffer is a flat node of which the deque uses a range, so taking an element off either end
 * makes a new top node and nothing else. The tree is touched only when a buffer runs empty or
 * overflows. Neither buffer of a finished deque is empty.
 *
 * A buffer may have spare slots, holding TERM_NONE. The first deque to grow into one fills it in
 * place, which no other deque can see. That is done to young buffers only, as the collector
 * assumes that an old node never points to a young one. */
#include "core/collection_tree.h"

#include <string.h>

/* The front buffer is used from DEQUE_START on, and the back buffer up to DEQUE_END. */
enum { DEQUE_COUNT, DEQUE_FRONT, DEQUE_START, DEQUE_MIDDLE, DEQUE_BACK, DEQUE_END, DEQUE_WORDS };

/* Less than full, so that pushing and popping in turn does not refill every time. */
enum { REFILL_COUNT = FLAT_LIMIT * 3 / 4 };

/* The words of a deque while it is being changed. A buffer may be TERM_NONE. */
typedef struct Deque {
    Term front, middle, back;
    size_t start, end;
} Deque;

static inline Deque deque_open(Term list)
{
    const Term *words = term_node(list)->words;
    return (Deque){words[DEQUE_FRONT], words[DEQUE_MIDDLE], words[DEQUE_BACK],
                   (size_t)term_small_value(words[DEQUE_START]),
                   (size_t)term_small_value(words[DEQUE_END])};
}

static const Term *front_elements(const Deque *deque)
{
    return term_node(deque->front)->words + deque->start;
}

static size_t front_count(const Deque *deque)
{
    return term_node(deque->front)->size - deque->start;
}

const Term *collection_run(Term collection, size_t index, size_t *length)
{
    if (bag_is_tally(collection)) {
        *length = 1;
        return tally_element(term_node(collection), tally_find(term_node(collection), index));
    }
    if (tree_is_leaf(collection) || term_node(collection)->size != DEQUE_WORDS) {
        return tree_run(collection, index, length);
    }
    Deque deque = deque_open(collection);
    if (index < front_count(&deque)) {
        *length = front_count(&deque) - index;
        return front_elements(&deque) + index;
    }
    size_t to_end = term_arity(collection) - index;
    if (to_end <= deque.end) {
        *length = to_end;
        return term_node(deque.back)->words + deque.end - to_end;
    }
    return tree_run(deque.middle, index - front_count(&deque), length);
}

Term tree_element(Term tree, size_t index)
{
    if (term_node(tree)->size == DEQUE_WORDS && index == 0 && !bag_is_tally(tree)) {
        Deque deque = deque_open(tree);
        return *front_elements(&deque);
    }
    size_t length = 0;
    return *collection_run(tree, index, &length);
}

static Deque refilled(const Builder *builder, Deque deque)
{
    size_t start = 0;
    size_t end = tree_count(deque.middle);
    if (deque.front == TERM_NONE) {
        start = end < REFILL_COUNT ? end : REFILL_COUNT;
        deque.front = tree_slice(builder, deque.middle, 0, start);
        deque.start = 0;
    }
    if (deque.back == TERM_NONE) {
        deque.end = end - start < REFILL_COUNT ? end - start : REFILL_COUNT;
        deque.back = tree_slice(builder, deque.middle, end - deque.end, end);
        end -= deque.end;
    }
    deque.middle = tree_slice(builder, deque.middle, start, end);
    return deque;
}

static uint16_t deque_sort(const Symbol *symbol, Term list)
{
    Deque deque = deque_open(list);
    uint16_t sort = elements_fold_sort(symbol, front_elements(&deque), front_count(&deque));
    if (deque.middle != TERM_NONE) {
        sort = symbol_result_sort2(symbol, sort, term_node(deque.middle)->sort);
    }
    return symbol_result_sort2(symbol, sort,
                               elements_fold_sort(symbol, term_node(deque.back)->words, deque.end));
}

static inline __attribute__((always_inline)) Term deque_close(const Builder *builder, Deque deque,
                                                              size_t count)
{
    Node *node = node_new(builder->context, builder->symbol->id, 0, DEQUE_WORDS,
                          SHAPE_TREE | builder->flags);
    node->words[DEQUE_COUNT] = term_small((intptr_t)count);
    node->words[DEQUE_FRONT] = deque.front;
    node->words[DEQUE_START] = term_small((intptr_t)deque.start);
    node->words[DEQUE_MIDDLE] = deque.middle;
    node->words[DEQUE_BACK] = deque.back;
    node->words[DEQUE_END] = term_small((intptr_t)deque.end);
    node->sort = builder_absorbs(builder, *front_elements(&deque))
                     ? builder->absorbing->id
                     : deque_sort(builder->symbol, (Term)node);
    return (Term)node;
}

Term list_build(const Builder *builder, const Term *elements, size_t count)
{
    if (count <= FLAT_LIMIT) {
        return tree_finish(builder, tree_build(builder, elements, count));
    }
    size_t edge = FLAT_LIMIT / 2;
    Deque deque = {.end = edge};
    deque.front = tree_build(builder, elements, edge);
    deque.middle = tree_build(builder, elements + edge, count - 2 * edge);
    deque.back = tree_build(builder, elements + count - edge, edge);
    return deque_close(builder, deque, count);
}

/* The middle with the back buffer moved into it. */
static Term middle_with_back(const Builder *builder, Term list)
{
    Deque deque = deque_open(list);
    const Term *elements = term_node(deque.back)->words;
    return tree_link(builder, deque.middle, elements[0],
                     tree_build(builder, elements + 1, deque.end - 1));
}

static Term middle_with_front(const Builder *builder, Term list)
{
    Deque deque = deque_open(list);
    const Term *elements = front_elements(&deque);
    size_t last = front_count(&deque) - 1;
    return tree_link(builder, tree_build(builder, elements, last), elements[last], deque.middle);
}

/* A buffer of full size with `count` elements from `place` on, and spare slots around them. */
static Term buffer_new(const Builder *builder, const Term *elements, size_t count, size_t place)
{
    Node *buffer = leaf_new(builder, FLAT_LIMIT);
    memset(buffer->words, 0, FLAT_LIMIT * sizeof(Term));
    memcpy(buffer->words + place, elements, count * sizeof(Term));
    return (Term)buffer;
}

/* Whether the slot now holds `element`. It does already if that was just taken off the list. */
static inline bool claim_slot(Term buffer, size_t slot, Term element)
{
    Node *node = term_node(buffer);
    if (slot >= node->size) {
        return false;
    }
    if (node->words[slot] == TERM_NONE && node->space == SPACE_YOUNG) {
        node->words[slot] = element;
    }
    return node->words[slot] == element;
}

static Term push_back(const Builder *builder, Term list, const Term *elements, size_t count)
{
    Deque deque = deque_open(list);
    if (count > 1 || !claim_slot(deque.back, deque.end, elements[0])) {
        if (deque.end + count > FLAT_LIMIT) {
            deque.middle = middle_with_back(builder, list);
            deque.end = 0;
        }
        deque.back = buffer_new(builder, term_node(deque.back)->words, deque.end, 0);
        memcpy(term_node(deque.back)->words + deque.end, elements, count * sizeof(Term));
    }
    deque.end += count;
    return deque_close(builder, deque, term_arity(list) + count);
}

static Term push_front(const Builder *builder, const Term *elements, size_t count, Term list)
{
    Deque deque = deque_open(list);
    if (count > 1 || !claim_slot(deque.front, deque.start - 1, elements[0])) {
        size_t kept = front_count(&deque);
        if (kept + count > FLAT_LIMIT) {
            deque.middle = middle_with_front(builder, list);
            kept = 0;
        }
        deque.front = buffer_new(builder, front_elements(&deque), kept, FLAT_LIMIT - kept);
        deque.start = FLAT_LIMIT - kept;
        memcpy(term_node(deque.front)->words + deque.start - count, elements, count * sizeof(Term));
    }
    deque.start -= count;
    return deque_close(builder, deque, term_arity(list) + count);
}

static Term join_deques(const Builder *builder, Term left, Term right)
{
    Deque deque = deque_open(left);
    deque.middle =
        tree_join(builder, middle_with_back(builder, left), middle_with_front(builder, right));
    deque.back = deque_open(right).back;
    deque.end = deque_open(right).end;
    return deque_close(builder, deque, term_arity(left) + term_arity(right));
}

static Term flat_finish(const Builder *builder, Node *node)
{
    node->sort = elements_sort(builder, node->words, node->size);
    node->flags |= (uint8_t)builder->flags;
    return (Term)node;
}

Term list_join(const Builder *builder, Term left, Term right)
{
    size_t left_count = operand_count(builder->symbol, left);
    size_t right_count = operand_count(builder->symbol, right);
    const Term *lefts = left_count == 1 ? &left : term_node(left)->words;
    const Term *rights = right_count == 1 ? &right : term_node(right)->words;
    if (left_count + right_count <= FLAT_LIMIT) {
        Node *node = leaf_new(builder, left_count + right_count);
        words_copy(node->words, lefts, left_count);
        words_copy(node->words + left_count, rights, right_count);
        return flat_finish(builder, node);
    }
    if (left_count > FLAT_LIMIT) {
        return right_count > FLAT_LIMIT ? join_deques(builder, left, right)
                                        : push_back(builder, left, rights, right_count);
    }
    if (right_count > FLAT_LIMIT) {
        return push_front(builder, lefts, left_count, right);
    }
    Deque deque = {.front = left_count > 1 ? left : tree_build(builder, lefts, 1),
                   .back = right_count > 1 ? right : tree_build(builder, rights, 1),
                   .end = right_count};
    return deque_close(builder, deque, left_count + right_count);
}

/* A large slice that leaves out a whole buffer, or both. */
static Term slice_deeply(const Builder *builder, Term list, size_t start, size_t end)
{
    Deque deque = deque_open(list);
    size_t middle_start = front_count(&deque);
    size_t middle_end = term_arity(list) - deque.end;
    deque.middle =
        tree_slice(builder, deque.middle, start > middle_start ? start - middle_start : 0,
                   (end < middle_end ? end : middle_end) - middle_start);
    deque.start += start;
    deque.end = end - middle_end;
    deque.front = start < middle_start ? deque.front : TERM_NONE;
    deque.back = end > middle_end ? deque.back : TERM_NONE;
    return deque_close(builder, refilled(builder, deque), end - start);
}

Term list_slice(const Builder *builder, Term list, size_t start, size_t end)
{
    if (end - start <= FLAT_LIMIT) {
        Node *node = leaf_new(builder, end - start);
        collection_copy(list, start, end - start, node->words);
        return flat_finish(builder, node);
    }
    Deque deque = deque_open(list);
    size_t dropped = term_arity(list) - end;
    if (start >= front_count(&deque) || dropped >= deque.end) {
        return slice_deeply(builder, list, start, end);
    }
    deque.start += start;
    deque.end -= dropped;
    return deque_close(builder, deque, end - start);
}
