/* Hash-consing (Filliâtre and Conchon, "Type-safe modular hash-consing", 2006).
 *
 * A node is stored after its arguments, so it is hashed and compared by its own words alone.
 *
 * Equal collections can be trees of different shapes. A collection is therefore found by its
 * elements, and keeps the shape in which it was first seen. The inner nodes of that shape are
 * shared as "parts": they are found by their words, and do not count as stored terms. */
#include "core/store.h"

#include "core/collection.h"
#include "core/heap.h"
#include "core/long_string.h"
#include "core/store_index.h"

enum {
    TUPLE_SYMBOL = SIGNATURE_LIMIT, /* no operator has this id */
    NODES_WITHOUT_TABLE = 256,
    STORED_FLAGS = NODE_SHAPE_MASK | NODE_REDUCED | NODE_ARGUMENTS_REDUCED | NODE_DUPLICATES,
    SETTLED = NODE_SHARED | NODE_REDUCED
};

/* What a node is found by. The lowest bit of `hash` is set for a part. */
typedef struct Key {
    const Node *top; /* its symbol, sort and flags */
    const Term *words;
    size_t count;
    uint32_t hash;
} Key;

static Shape shape_of(const Node *top)
{
    return (Shape)(top->flags & NODE_SHAPE_MASK);
}

static inline Key make_key(const Node *top, const Term *words, size_t count, bool is_part)
{
    const uint64_t multiplier = 0x9E3779B97F4A7C15U;
    uint64_t hash = (top->symbol + 1U) * multiplier;
    for (size_t i = 0; i < count; i++) {
        hash = ((hash << 27 | hash >> 37) ^ words[i]) * multiplier;
    }
    hash = (hash ^ hash >> 32) * multiplier;
    return (Key){top, words, count, ((uint32_t)(hash >> 32) & ~1U) | is_part};
}

static inline bool same_words(const Term *left, const Term *right, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (left[i] != right[i]) {
            return false;
        }
    }
    return true;
}

/* The key of a large collection has its elements, but further copies of one are given as
 * TERM_NONE and their number. */
static bool has_elements(const Node *node, const Key *key)
{
    Cursor cursor = cursor_at((Term)node, 0);
    Term element = TERM_NONE;
    size_t copies = 0;
    for (size_t i = 0; i < key->count; i++) {
        Term wanted = key->words[i];
        size_t missing = 1;
        if (i + 1 < key->count && key->words[i + 1] == TERM_NONE) {
            missing += (size_t)term_small_value(key->words[i + 2]);
            i += 2;
        }
        for (; missing > 0; missing -= copies) {
            copies = cursor_next_run(&cursor, &element);
            if (element != wanted || copies > missing) {
                return false;
            }
        }
    }
    return cursor_next_run(&cursor, &element) == 0;
}

/* Strings and integers begin with their length, so the comparison ends within the shorter. */
static bool matches_slowly(const Node *node, const Key *key)
{
    Shape shape = shape_of(node);
    Shape wanted = shape_of(key->top);
    if ((key->hash & 1) != 0) {
        return node->flags == (key->top->flags & STORED_FLAGS) && node->sort == key->top->sort &&
               node->size == key->count && same_words(node->words, key->words, key->count);
    }
    if (shape == SHAPE_TREE && wanted == SHAPE_TREE) {
        return has_elements(node, key);
    }
    return shape == wanted && (shape != SHAPE_VARIABLE || node->sort == key->top->sort) &&
           same_words(node->words, key->words, key->count);
}

static inline bool matches(const Node *node, const Key *key)
{
    if (node->symbol != key->top->symbol) {
        return false;
    }
    if (((node->flags | key->top->flags) & NODE_SHAPE_MASK) == SHAPE_FLAT && (key->hash & 1) == 0) {
        return node->size == key->count && same_words(node->words, key->words, key->count);
    }
    return matches_slowly(node, key);
}

/* The node, or NULL with `*slot` set to where it belongs. */
static inline Node *find(const Store *store, const Key *key, size_t *slot)
{
    Slots *slots = store->slots;
    for (size_t i = key->hash >> slots->shift;; i = (i + 1) & slots->mask) {
        uint64_t entry = atomic_load_explicit(&slots->entries[i], memory_order_acquire);
        if (entry == 0) {
            *slot = i;
            return NULL;
        }
        if (entry >> 32 == key->hash && matches(store_node_at(store, entry), key)) {
            return store_node_at(store, entry);
        }
    }
}

static void mark_reduced(Store *store, Node *node, const Node *reduced)
{
    if (store->is_fork) {
        context_fail(store->context, FAILURE_ERROR, "a worker cannot change a stored term");
    }
    if (store->is_shared) {
        store->stop_others(store->stop_data);
    }
    node->flags |= reduced->flags & (NODE_REDUCED | NODE_ARGUMENTS_REDUCED);
    node->sort = reduced->sort;
}

/* A new node gets `words`, which differ from the key's only in a tree. */
static inline Node *find_or_add(Store *store, const Key *key, const Term *words, size_t count)
{
    for (;;) {
        size_t slot = 0;
        Node *node = find(store, key, &slot);
        if (node != NULL) {
            if ((key->top->flags & ~node->flags & NODE_REDUCED) != 0) {
                mark_reduced(store, node, key->top);
            }
            return node;
        }
        Node top = *key->top;
        bool is_term = (key->hash & 1) == 0 && store->own_space <= UINT8_MAX;
        top.space = is_term ? (uint8_t)store->own_space : SPACE_PERSISTENT;
        top.flags &= STORED_FLAGS;
        node = store_try_add(store, slot, key->hash, &top, words, count);
        if (node != NULL) {
            return node;
        }
    }
}

static Term intern_node(Store *store, const Node *node);

static inline Term intern(Store *store, Term term)
{
    if (term_is_small(term) || term_node(term)->space == store->own_space ||
        (term_node(term)->flags & SETTLED) == SETTLED) {
        return term;
    }
    return intern_node(store, term_node(term));
}

/* Room on the root stack, left uninitialised because nothing collects here. */
static inline Term *push_words(Context *context, size_t count)
{
    Term *words = context->roots_top;
    if (words + count > context->roots_limit) {
        roots_grow(context, words + count);
    }
    context->roots_top = words + count;
    return words;
}

static inline Node *intern_words(Store *store, const Node *top, const Term *arguments)
{
    Term *words = push_words(store->context, top->size);
    for (size_t i = 0; i < top->size; i++) {
        words[i] = intern(store, arguments[i]);
    }
    Key key = make_key(top, words, top->size, false);
    Node *stored = find_or_add(store, &key, words, top->size);
    roots_pop(store->context, words);
    return stored;
}

/* The words of a tree's node, with its inner nodes as parts. No element has the tree's symbol. */
static Term *push_parts(Store *store, const Node *node)
{
    Term *words = push_words(store->context, node->size);
    for (size_t i = 0; i < node->size; i++) {
        const Node *child = term_node(node->words[i]);
        if (child == NULL) {
            words[i] = TERM_NONE;
        } else if (term_is_small(node->words[i]) || child->symbol != node->symbol) {
            words[i] = intern(store, node->words[i]);
        } else {
            Term *child_words = push_parts(store, child);
            Key key = make_key(child, child_words, child->size, true);
            words[i] = (Term)find_or_add(store, &key, child_words, child->size);
            roots_pop(store->context, child_words);
        }
    }
    return words;
}

/* Pushes the words of the tree's key, as `has_elements` reads them. */
static void push_elements(Store *store, const Node *tree)
{
    Context *context = store->context;
    Cursor cursor = cursor_at((Term)tree, 0);
    Term element = TERM_NONE;
    Term previous = TERM_NONE;
    Term *repeats = NULL;
    for (size_t copies = 0; (copies = cursor_next_run(&cursor, &element)) > 0;) {
        element = intern(store, element);
        if (element != previous) {
            *push_words(context, 1) = previous = element;
            repeats = NULL;
            copies--;
        }
        if (copies > 0 && repeats == NULL) {
            *push_words(context, 1) = TERM_NONE;
            *(repeats = push_words(context, 1)) = term_small(0);
        }
        if (copies > 0) {
            *repeats = term_small(term_small_value(*repeats) + (intptr_t)copies);
        }
    }
}

static Node *intern_tree(Store *store, const Node *tree)
{
    Term *elements = store->context->roots_top;
    push_elements(store, tree);
    Key key = make_key(tree, elements, (size_t)(store->context->roots_top - elements), false);
    size_t slot = 0;
    Node *stored = find(store, &key, &slot);
    if (stored == NULL || (tree->flags & ~stored->flags & NODE_REDUCED) != 0) {
        stored = find_or_add(store, &key, push_parts(store, tree), tree->size);
    }
    roots_pop(store->context, elements);
    return stored;
}

static Term intern_other(Store *store, const Node *node)
{
    Shape shape = shape_of(node);
    if (shape == SHAPE_TREE) {
        return (Term)intern_tree(store, node);
    }
    if (shape >= SHAPE_VARIABLE) {
        node = node_is_window(node) ? string_flatten(store->context, node) : node;
        size_t count = (node_bytes(node) - sizeof(Node)) / sizeof(Term);
        Key key = make_key(node, node->words, count, false);
        return (Term)find_or_add(store, &key, node->words, count);
    }
    Term constant = store->signature->symbols.items[node->symbol]->constant;
    if (constant != TERM_NONE && term_is_reduced(constant)) {
        return constant;
    }
    return (Term)intern_words(store, node, node->words);
}

/* A term that shares its parts can be exponentially larger as a tree, so remember them. */
static Term intern_remembering(Store *store, const Node *node)
{
    if (store->seen_arena == NULL) {
        store->seen_arena = arena_new(store->context);
        store->seen = (Table){0};
    }
    Term stored = (Term)table_get(&store->seen, (Term)node);
    if (stored == TERM_NONE) {
        stored = intern_other(store, node);
        table_put(store->seen_arena, &store->seen, (Term)node, term_node(stored));
    }
    return stored;
}

static Term intern_node(Store *store, const Node *node)
{
    context_check_stack(store->context);
    if (++store->visited > NODES_WITHOUT_TABLE) {
        return intern_remembering(store, node);
    }
    if (shape_of(node) != SHAPE_FLAT || node->size == 0) {
        return intern_other(store, node);
    }
    return (Term)intern_words(store, node, node->words);
}

/* Addresses on the heap mean nothing after the next collection. */
static inline void forget_seen(Store *store)
{
    store->visited = 0;
    if (store->seen_arena != NULL) {
        arena_free(store->seen_arena);
        store->seen_arena = NULL;
    }
}

Term store_intern(Store *store, Term term)
{
    forget_seen(store);
    return intern(store, term);
}

StoreNote *store_note_tuple(Store *store, const Term *terms, size_t count)
{
    forget_seen(store);
    Node top = {.symbol = TUPLE_SYMBOL, .size = (uint16_t)count};
    return (StoreNote *)intern_words(store, &top, terms) - 1;
}

/* A term that is its own copy has its note on a tuple of one. */
StoreNote *store_note(Store *store, Term term)
{
    Term stored = store_intern(store, term);
    if (term_is_small(stored) || (term_node(stored)->flags & NODE_SHARED) != 0) {
        return store_note_tuple(store, &stored, 1);
    }
    return (StoreNote *)stored - 1;
}

Term store_noted_term(const StoreNote *note)
{
    const Node *node = (const Node *)(note + 1);
    return node->symbol == TUPLE_SYMBOL ? node->words[0] : (Term)node;
}
