/* Hash indexes over the elements of a bag. They hold positions, so a collection leaves them valid.
 */
#include "rewrite/match/index.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/heap.h"
#include "core/statement.h"

#include <string.h>

enum {
    DEEPEST_KEY = 4,
    TABLE_COUNT = 4, /* for as many nested joins */
    SCANS_BEFORE_INDEXING = 3
};

/* Positions are stored plus one, so that 0 ends a chain. Chains ascend. */
typedef struct IndexEntry {
    uint32_t hash;
    uint32_t next;
} IndexEntry;

typedef struct IndexTable {
    const JoinKey *key;
    size_t scanned;           /* how many elements were looked at without an index */
    VECTOR(uint32_t) buckets; /* none until the index is built; then a power of two */
    VECTOR(IndexEntry) entries;
} IndexTable;

struct BagIndex {
    Arena *arena;
    Term *bags; /* roots, one for each table */
    IndexTable tables[TABLE_COUNT];
    size_t oldest;
};

typedef struct KeySearch {
    const Signature *signature;
    const TermVector *variables;
    const bool *bound;
    struct JoinLink links[DEEPEST_KEY];
    size_t depth;
} KeySearch;

static Term find_bound_variable(KeySearch *search, Term pattern, size_t depth)
{
    if (term_is_variable(pattern)) {
        search->depth = depth;
        return search->bound[variables_find(search->variables, pattern)] ? pattern : TERM_NONE;
    }
    const Symbol *symbol = term_symbol(search->signature, pattern);
    if (depth == DEEPEST_KEY || (symbol->flags & OPERATOR_AXIOMS) != 0 ||
        symbol == search->signature->minus || symbol == search->signature->successor) {
        return TERM_NONE;
    }
    Term found = TERM_NONE;
    for (size_t i = 0; found == TERM_NONE && i < term_arity(pattern); i++) {
        search->links[depth] = (struct JoinLink){symbol, i};
        found = find_bound_variable(search, term_argument(pattern, i), depth + 1);
    }
    return found;
}

const JoinKey *join_key_find(Arena *arena, const Signature *signature, Term pattern,
                             const TermVector *variables, const bool *bound)
{
    KeySearch search = {signature, variables, bound, .depth = 0};
    Term variable = find_bound_variable(&search, pattern, 0);
    if (variable == TERM_NONE || search.depth == 0 || search.links[0].argument == 0) {
        return NULL;
    }
    JoinKey *key = arena_allocate(arena, sizeof(JoinKey) + search.depth * sizeof(struct JoinLink));
    key->variable = variable;
    key->depth = search.depth;
    memcpy(key->links, search.links, search.depth * sizeof(struct JoinLink));
    return key;
}

BagIndex *bag_index_new(Arena *arena)
{
    BagIndex *index = ARENA_NEW(arena, BagIndex);
    index->arena = arena;
    index->bags = roots_array(arena, TABLE_COUNT);
    return index;
}

void bag_index_clear(BagIndex *index)
{
    for (size_t i = 0; i < TABLE_COUNT; i++) {
        index->bags[i] = TERM_NONE;
    }
}

/* TERM_NONE if the element has no such place. */
static Term value_at(const JoinKey *key, Term element)
{
    for (size_t i = 0; i < key->depth; i++) {
        if (!term_has_symbol(element, key->links[i].symbol)) {
            return TERM_NONE;
        }
        element = term_node(element)->words[key->links[i].argument];
    }
    return element;
}

static bool has_value(Context *context, const JoinKey *key, Term element, Term value)
{
    Term found = value_at(key, element);
    return found != TERM_NONE && term_equal(context, found, value);
}

static IndexTable *table_for(BagIndex *index, const JoinKey *key, Term bag)
{
    for (size_t i = 0; i < TABLE_COUNT; i++) {
        if (index->bags[i] == bag && index->tables[i].key == key) {
            return &index->tables[i];
        }
    }
    index->oldest = (index->oldest + 1) % TABLE_COUNT;
    IndexTable *table = &index->tables[index->oldest];
    index->bags[index->oldest] = bag;
    table->key = key;
    table->scanned = 0;
    table->buckets.count = 0;
    return table;
}

static void table_build(Arena *arena, IndexTable *table, Term bag)
{
    size_t count = term_arity(bag);
    size_t bucket_count = 1;
    while (bucket_count < count) {
        bucket_count *= 2;
    }
    VECTOR_RESERVE(arena, &table->buckets, bucket_count);
    VECTOR_RESERVE(arena, &table->entries, count);
    IndexEntry *entries = table->entries.items;
    Cursor cursor = cursor_at(bag, 0);
    for (size_t i = 0; i < count; i++) {
        Term value = value_at(table->key, cursor_next(&cursor));
        entries[i].next = value != TERM_NONE;
        entries[i].hash = value != TERM_NONE ? (uint32_t)term_hash(arena->context, value) : 0;
    }
    memset(table->buckets.items, 0, bucket_count * sizeof(uint32_t));
    for (size_t i = count; i > 0; i--) {
        uint32_t *bucket = &table->buckets.items[entries[i - 1].hash & (bucket_count - 1)];
        if (entries[i - 1].next != 0) {
            entries[i - 1].next = *bucket;
            *bucket = (uint32_t)i;
        }
    }
    table->buckets.count = bucket_count;
}

static size_t scan(Context *context, const JoinKey *key, Term bag, Term value, size_t start)
{
    Cursor cursor = cursor_at(bag, start);
    for (Term next = cursor_next(&cursor); next != TERM_NONE; next = cursor_next(&cursor)) {
        if (has_value(context, key, next, value)) {
            return start;
        }
        start++;
    }
    return term_arity(bag);
}

size_t bag_index_seek(BagIndex *index, const JoinKey *key, Term bag, Term value, size_t start)
{
    Context *context = index->arena->context;
    size_t count = term_arity(bag);
    if (count < INDEX_THRESHOLD || start >= count) {
        return scan(context, key, bag, value, start);
    }
    IndexTable *table = table_for(index, key, bag);
    if (table->scanned < SCANS_BEFORE_INDEXING * count) {
        size_t found = scan(context, key, bag, value, start);
        table->scanned += found - start;
        return found;
    }
    if (table->buckets.count == 0) {
        table_build(index->arena, table, bag);
    }
    /* A search that goes on from its last find need not start its chain again. */
    const IndexEntry *entries = table->entries.items;
    bool continues = start > 0 && has_value(context, key, term_argument(bag, start - 1), value);
    uint32_t hash = continues ? entries[start - 1].hash : (uint32_t)term_hash(context, value);
    uint32_t link = continues ? entries[start - 1].next
                              : table->buckets.items[hash & (table->buckets.count - 1)];
    for (; link != 0; link = entries[link - 1].next) {
        if (link > start && entries[link - 1].hash == hash &&
            has_value(context, key, term_argument(bag, link - 1), value)) {
            return link - 1;
        }
    }
    return count;
}
