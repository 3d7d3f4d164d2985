/* Equality, order and hashing of terms. The first two recurse on all arguments but the last, and
 * loop on that one, so a long chain of constructors takes no stack. */
#include "core/compare.h"

#include "core/collection.h"
#include "core/literal.h"

#include <stdlib.h>
#include <string.h>

#define ORDER_OF(left, right) (((left) > (right)) - ((left) < (right)))

/* Compares the absolute values. */
static int compare_magnitudes(Term left, Term right)
{
    if (term_is_small(left & right)) {
        return ORDER_OF(labs(term_small_value(left)), labs(term_small_value(right)));
    }
    IntegerView views[2];
    return mpz_cmpabs(term_integer_view(left, &views[0]), term_integer_view(right, &views[1]));
}

static bool integers_equal(Term left, Term right)
{
    IntegerView views[2];
    return term_is_integer(left) && term_is_integer(right) &&
           mpz_cmp(term_integer_view(left, &views[0]), term_integer_view(right, &views[1])) == 0;
}

static bool trees_equal(Context *context, Term left, Term right)
{
    if (term_arity(left) != term_arity(right)) {
        return false;
    }
    context_check_stack(context);
    Cursor lefts = cursor_at(left, 0);
    Cursor rights = cursor_at(right, 0);
    Term a = TERM_NONE;
    Term b = TERM_NONE;
    size_t left_copies = cursor_next_run(&lefts, &a);
    size_t right_copies = cursor_next_run(&rights, &b);
    while (left_copies > 0) {
        if (!term_equal(context, a, b)) {
            return false;
        }
        size_t both = left_copies < right_copies ? left_copies : right_copies;
        left_copies = left_copies > both ? left_copies - both : cursor_next_run(&lefts, &a);
        right_copies = right_copies > both ? right_copies - both : cursor_next_run(&rights, &b);
    }
    return true;
}

/* Both have the same symbol and shape, and that is not SHAPE_FLAT. */
static bool others_equal(Context *context, Term left, Term right)
{
    const Node *a = term_node(left);
    const Node *b = term_node(right);
    switch (term_shape(left)) {
    case SHAPE_TREE:
        return trees_equal(context, left, right);
    case SHAPE_ITERATED:
        context_check_stack(context);
        return term_equal(context, a->words[1], b->words[1]) &&
               term_equal(context, a->words[0], b->words[0]);
    case SHAPE_VARIABLE:
        return a->words[0] == b->words[0] && a->sort == b->sort;
    case SHAPE_STRING:
        return term_string_length(left) == term_string_length(right) &&
               memcmp(term_string_bytes(left), term_string_bytes(right),
                      term_string_length(left)) == 0;
    default:
        return a->words[0] == b->words[0];
    }
}

static __attribute__((noinline)) bool equal_deeply(Context *context, Term left, Term right)
{
    while (left != right) {
        if (term_is_integer(left) || term_is_small(right)) {
            return !term_is_small(left & right) && integers_equal(left, right);
        }
        const Node *a = term_node(left);
        const Node *b = term_node(right);
        if (a->symbol != b->symbol || ((a->flags ^ b->flags) & NODE_SHAPE_MASK) != 0 ||
            (a->space >= SPACE_FIRST_STORE && a->space == b->space)) {
            return false;
        }
        if (term_shape(left) != SHAPE_FLAT) {
            return others_equal(context, left, right);
        }
        if (a->size != b->size || a->size == 0) {
            return a->size == b->size;
        }
        context_check_stack(context);
        size_t last = a->size - 1U;
        for (size_t i = 0; i < last; i++) {
            if (!term_equal(context, a->words[i], b->words[i])) {
                return false;
            }
        }
        left = a->words[last];
        right = b->words[last];
    }
    return true;
}

static inline bool tops_differ(Term left, Term right)
{
    return !term_is_small(left | right) && term_node(left)->symbol != term_node(right)->symbol;
}

/* Keys such as "ab" and `id(3)` mostly differ in their first bytes, or in a number. Collections
 * that are neighbours in a bag begin alike, and differ at the end. */
static inline bool nodes_differ_at_once(const Node *a, const Node *b)
{
    unsigned shapes = (a->flags | b->flags) & NODE_SHAPE_MASK;
    if (shapes == SHAPE_FLAT) {
        return a->size != b->size ||
               (a->size > 0 && term_is_small(a->words[0] & b->words[0]) &&
                a->words[0] != b->words[0]) ||
               (a->size > 2 && tops_differ(a->words[a->size - 1], b->words[a->size - 1]));
    }
    return shapes == SHAPE_STRING && (a->size | b->size) == 0 && a->words[1] != b->words[1];
}

/* Most calls end here, without setting up for recursion. */
bool term_equal_slowly(Context *context, Term left, Term right)
{
    if (!term_is_small(left | right) && !term_is_integer(left)) {
        if (term_node(left)->symbol != term_node(right)->symbol) {
            return false;
        }
        if (term_shape(left) == SHAPE_QID && term_shape(right) == SHAPE_QID) {
            return term_name(left) == term_name(right);
        }
        if (nodes_differ_at_once(term_node(left), term_node(right))) {
            return false;
        }
    }
    return equal_deeply(context, left, right);
}

/* The bytes count as signed, as they do in Maude. */
static int compare_strings(Term left, Term right)
{
    const signed char *a = (const signed char *)term_string_bytes(left);
    const signed char *b = (const signed char *)term_string_bytes(right);
    size_t left_length = term_string_length(left);
    size_t right_length = term_string_length(right);
    for (size_t i = 0; i < left_length && i < right_length; i++) {
        if (a[i] != b[i]) {
            return a[i] - b[i];
        }
    }
    return ORDER_OF(left_length, right_length);
}

/* Maude orders the variables of a sort by when it first read their names, and it has read these
 * before any file of the user's. Search order depends on it, since patterns are sorted too. */
static int compare_variable_names(const Name *left, const Name *right)
{
    static const char *const EARLY[] = {
        "e", "E", "A",  "B",  "C", "s",  "I",  "J",  "N",  "M",  "K",  "Z",  "Q",  "R",
        "d", "X", "Y",  "E'", "L", "A'", "L'", "r",  "S",  "S'", "P",  "D",  "R'", "V",
        "U", "H", "IL", "SS", "T", "O",  "n",  "LS", "RS", "TS", "TL", "T2", "F"};
    for (size_t i = 0; left != right && i < sizeof EARLY / sizeof *EARLY; i++) {
        if (name_is(left, EARLY[i]) || name_is(right, EARLY[i])) {
            return name_is(left, EARLY[i]) ? -1 : 1;
        }
    }
    return ORDER_OF(left->serial, right->serial);
}

/* An integer counts as s_^n(0) or -_(s_^n(0)); `term` has the same top symbol as `integer`. */
static int compare_integer_with(Context *context, const Signature *signature, Term integer,
                                Term term)
{
    if (term_is_integer(term)) {
        return compare_magnitudes(integer, term);
    }
    if (term_arity(term) == 0) {
        return 0;
    }
    Term argument = term_node(term)->words[0];
    if (term_shape(term) == SHAPE_ITERATED) {
        int order = compare_magnitudes(integer, term_iterations(term));
        return order != 0 ? order : term_compare(context, signature, term_small(0), argument);
    }
    if (term_symbol(signature, argument) != signature->successor) {
        return ORDER_OF(signature->successor->order, term_symbol(signature, argument)->order);
    }
    return compare_integer_with(context, signature, integer, argument);
}

static size_t count_distinct(Context *context, Term bag)
{
    size_t count = term_arity(bag);
    size_t distinct = count;
    for (size_t start = bag_next_repeat(context, bag, 0); start < count;) {
        size_t end = bag_skip_copies(context, bag, start);
        distinct -= end - start - 1;
        start = bag_next_repeat(context, bag, end);
    }
    return distinct;
}

/* By the number of distinct elements; then for each, by its multiplicity and then by itself. */
static int compare_bags(Context *context, const Signature *signature, Term left, Term right)
{
    size_t left_count = count_distinct(context, left);
    size_t right_count = count_distinct(context, right);
    int order = ORDER_OF(left_count, right_count);
    for (size_t start = 0; order == 0 && start < term_arity(left);) {
        size_t left_end = bag_skip_copies(context, left, start);
        size_t right_end = bag_skip_copies(context, right, start);
        order = left_end != right_end ? ORDER_OF(left_end, right_end)
                                      : term_compare(context, signature, term_argument(left, start),
                                                     term_argument(right, start));
        start = left_end;
    }
    return order;
}

/* By length, then element by element. */
static int compare_sequences(Context *context, const Signature *signature, Term left, Term right)
{
    size_t count = term_arity(left);
    int order = ORDER_OF(count, term_arity(right));
    Cursor lefts = cursor_at(left, 0);
    Cursor rights = cursor_at(right, 0);
    for (size_t i = 0; order == 0 && i < count; i++) {
        order = term_compare_quickly(context, signature, cursor_next(&lefts), cursor_next(&rights));
    }
    return order;
}

static inline int compare_qids(Term left, Term right)
{
    const char *a = term_name(left)->text;
    const char *b = term_name(right)->text;
    return a == b ? 0 : *a != *b ? (unsigned char)*a - (unsigned char)*b : strcmp(a, b);
}

/* Everything but two flat nodes without repeated elements. */
static int compare_others(Context *context, const Signature *signature, Term left, Term right)
{
    const Symbol *symbol = term_symbol(signature, left);
    const Symbol *other = term_symbol(signature, right);
    if (symbol != other) {
        return ORDER_OF(symbol->order, other->order);
    }
    if (term_is_integer(right)) {
        return -compare_integer_with(context, signature, right, left);
    }
    context_check_stack(context);
    switch (term_shape(left)) {
    case SHAPE_INTEGER:
        return compare_integer_with(context, signature, left, right);
    case SHAPE_ITERATED: {
        int order = compare_magnitudes(term_iterations(left), term_iterations(right));
        return order != 0 ? order
                          : term_compare(context, signature, term_node(left)->words[0],
                                         term_node(right)->words[0]);
    }
    case SHAPE_VARIABLE:
        return term_node(left)->sort != term_node(right)->sort
                   ? ORDER_OF(term_sort(signature, left)->variable_rank,
                              term_sort(signature, right)->variable_rank)
                   : compare_variable_names(term_name(left), term_name(right));
    case SHAPE_FLOAT:
        return ORDER_OF(term_float_value(left), term_float_value(right));
    default:
        return ((term_node(left)->flags | term_node(right)->flags) & NODE_DUPLICATES) != 0
                   ? compare_bags(context, signature, left, right)
                   : compare_sequences(context, signature, left, right);
    }
}

int term_compare(Context *context, const Signature *signature, Term left, Term right)
{
    while (left != right) {
        if (term_is_small(left | right)) {
            return terms_are_small_naturals(left, right)
                       ? ORDER_OF(left, right)
                       : compare_others(context, signature, left, right);
        }
        const Node *a = term_node(left);
        const Node *b = term_node(right);
        if (a->symbol != b->symbol) {
            Symbol *const *symbols = signature->symbols.items;
            return ORDER_OF(symbols[a->symbol]->order, symbols[b->symbol]->order);
        }
        if (((a->flags | b->flags) & (NODE_SHAPE_MASK | NODE_DUPLICATES)) != SHAPE_FLAT) {
            Shape shape = term_shape(left);
            return shape == SHAPE_QID      ? compare_qids(left, right)
                   : shape == SHAPE_STRING ? compare_strings(left, right)
                                           : compare_others(context, signature, left, right);
        }
        if (a->size != b->size || a->size == 0) {
            return a->size - b->size;
        }
        context_check_stack(context);
        size_t last = a->size - 1U;
        for (size_t i = 0; i < last; i++) {
            int order = term_compare_quickly(context, signature, a->words[i], b->words[i]);
            if (order != 0) {
                return order;
            }
        }
        left = a->words[last];
        right = b->words[last];
    }
    return 0;
}

static uint64_t hash_integer(Term integer)
{
    if (term_is_small(integer) && term_small_value(integer) > 0) {
        return hash_combine(3, (uint64_t)term_small_value(integer));
    }
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    uint64_t hash = (uint64_t)mpz_sgn(value) + 2;
    for (size_t i = 0; i < mpz_size(value); i++) {
        hash = hash_combine(hash, mpz_getlimbn(value, (mp_size_t)i));
    }
    return hash;
}

static inline uint64_t hash_argument(Context *context, Term argument)
{
    bool is_constant = term_shape(argument) == SHAPE_FLAT && term_node(argument)->size == 0;
    return is_constant ? term_node(argument)->symbol : term_hash(context, argument);
}

/* A run of equal hashes counts once, with its length, since that may be all that is stored. */
static uint64_t hash_tree(Context *context, uint64_t hash, Term tree)
{
    Cursor cursor = cursor_at(tree, 0);
    Term element = TERM_NONE;
    uint64_t previous = 0;
    size_t position = 0;
    for (size_t copies = 0; (copies = cursor_next_run(&cursor, &element)) > 0; position += copies) {
        uint64_t next = hash_argument(context, element);
        hash = position == 0 || next != previous ? hash_combine(hash + position, next) : hash;
        previous = next;
    }
    return hash_combine(hash, position);
}

uint64_t term_hash(Context *context, Term term)
{
    if (term_is_integer(term)) {
        return hash_integer(term);
    }
    const Node *node = term_node(term);
    uint64_t hash = hash_combine(4, node->symbol);
    switch (term_shape(term)) {
    case SHAPE_VARIABLE:
        return hash_combine(hash_combine(hash, node->sort), term_name(term)->hash);
    case SHAPE_QID:
        return hash_combine(hash, term_name(term)->hash);
    case SHAPE_FLOAT:
        return hash_combine(hash, node->words[0]);
    case SHAPE_STRING:
        return hash_combine(hash, hash_bytes(term_string_bytes(term), term_string_length(term)));
    case SHAPE_ITERATED:
        hash = hash_combine(hash, hash_integer(term_iterations(term)));
        break;
    default:
        break;
    }
    context_check_stack(context);
    if (term_shape(term) == SHAPE_TREE) {
        return hash_tree(context, hash, term);
    }
    for (size_t i = 0; i < term_arity(term); i++) {
        hash = hash_combine(hash, hash_argument(context, node->words[i]));
    }
    return hash;
}
