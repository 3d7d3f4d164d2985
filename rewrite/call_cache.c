/* The cache of calls. A key is the function and its arguments, written out as words: a node that
 * does not move (part of a stored state, or a constant) by its address, any other by its
 * contents. So keys need no roots, and a call with large new arguments is not remembered. */
#include "rewrite/call_cache.h"

#include "rewrite/compile/compile.h"
#include "rewrite/evaluator.h"
#include "rewrite/vm/vm.h"

#include <string.h>

enum {
    LONGEST_KEY = 96,
    MOST_ENTRIES = 1 << 16,
    MOST_KEY_WORDS = 1 << 20,
    DEEPEST_NESTING = 12, /* a remembered call is no tail call, so a long loop must opt out */
    FIRST_REVIEW = 64,
    REVIEW_INTERVAL = 2048,
    LOOKUP_COST = 6 /* in rewrites, plus one for every four words of key */
};

typedef struct CacheEntry {
    uint64_t hash;
    uint64_t rewrites;
    uint32_t key_start;
    uint32_t key_length;
} CacheEntry;

/* Of one function since its last review, in rewrites. */
typedef struct Account {
    uint64_t calls;
    uint64_t cost;
    uint64_t work;
    uint64_t saved;
} Account;

struct CallCache {
    TermVector *results;
    VECTOR(CacheEntry) entries;
    VECTOR(Term) keys;
    VECTOR(uint32_t) slots; /* an entry's number plus one, or 0 */
    VECTOR(Account) accounts;
    size_t nesting;
};

typedef struct Key {
    Term words[LONGEST_KEY];
    size_t length;
    uint64_t hash;
} Key;

static bool calls_anything(const Function *function)
{
    for (size_t i = 0; i < function->length; i++) {
        Opcode opcode = function->code[i].opcode;
        if (opcode == OP_CALL || opcode == OP_TAIL_CALL || opcode == OP_EVALUATE ||
            opcode == OP_TAIL_EVALUATE) {
            return true;
        }
    }
    return false;
}

void call_cache_consider(Function *function)
{
    if (function->purpose == PURPOSE_REDUCE && function->code != NULL && !function->was_on_trial &&
        !function->native_requested && function->op->equations.count > 0 &&
        calls_anything(function)) {
        function->was_on_trial = function->is_wrapped = true;
        function_publish(function, function->body);
    }
}

static void consider_all_now(Context *context, void *data)
{
    (void)context;
    Program *program = data;
    for (size_t i = 0; i < program->functions.count; i++) {
        call_cache_consider(program->functions.items[i]);
    }
}

void call_cache_consider_all(Engine *engine)
{
    program_with_lock(engine->program, engine->context, consider_all_now, engine->program);
}

void call_cache_clear(CallCache *cache)
{
    if (cache != NULL) {
        cache->results->count = cache->entries.count = cache->keys.count = cache->slots.count = 0;
    }
}

/* A header could be mistaken for an address or a number, so a zero goes before it. */
static bool add_to_key(Key *key, Term term)
{
    if (key->length + 2 > LONGEST_KEY) {
        return false;
    }
    if (term_is_small(term) || term == TERM_NONE || term_node(term)->space >= SPACE_PERSISTENT) {
        key->words[key->length++] = term == TERM_NONE ? 2 : term;
        return true;
    }
    const Node *node = term_node(term);
    key->words[key->length++] = 0;
    key->words[key->length++] = (Term)node->symbol << 40 | (Term)node->sort << 24 |
                                (Term)node->size << 8 |
                                (node->flags & (NODE_SHAPE_MASK | NODE_REDUCED));
    if (term_shape(term) >= SHAPE_VARIABLE) {
        size_t bytes = node_bytes(node) - sizeof(Node);
        if (node_is_window(node) || key->length + bytes / sizeof(Term) > LONGEST_KEY) {
            return false;
        }
        memcpy(&key->words[key->length], node->words, bytes);
        key->length += bytes / sizeof(Term);
        return true;
    }
    for (size_t i = 0; i < node->size; i++) {
        if (!add_to_key(key, node->words[i])) {
            return false;
        }
    }
    return true;
}

static bool make_key(Key *key, const Function *function, const Term *arguments)
{
    key->words[0] = (Term)function;
    key->length = 1;
    for (size_t i = 0; i < function->arity; i++) {
        if (!add_to_key(key, arguments[i])) {
            return false;
        }
    }
    uint64_t hash = 0;
    for (size_t i = 0; i < key->length; i++) {
        hash = ((hash << 7 | hash >> 57) ^ key->words[i]) * 0x9E3779B97F4A7C15U;
    }
    key->hash = hash_combine(hash >> 32, hash);
    return true;
}

/* The entry's number, or the number of entries. */
static size_t find(const CallCache *cache, const Key *key)
{
    size_t mask = cache->slots.count - 1;
    for (size_t slot = key->hash & mask; cache->slots.count > 0 && cache->slots.items[slot] != 0;
         slot = (slot + 1) & mask) {
        const CacheEntry *entry = &cache->entries.items[cache->slots.items[slot] - 1];
        if (entry->hash == key->hash && entry->key_length == key->length &&
            memcmp(&cache->keys.items[entry->key_start], key->words, key->length * sizeof(Term)) ==
                0) {
            return cache->slots.items[slot] - 1;
        }
    }
    return cache->entries.count;
}

static void place(CallCache *cache, size_t number)
{
    size_t mask = cache->slots.count - 1;
    size_t slot = cache->entries.items[number].hash & mask;
    while (cache->slots.items[slot] != 0) {
        slot = (slot + 1) & mask;
    }
    cache->slots.items[slot] = (uint32_t)number + 1;
}

/* A full cache is emptied: what is still useful comes back quickly. */
static void add(Arena *arena, CallCache *cache, const Key *key, Term result, uint64_t rewrites)
{
    if (cache->entries.count == MOST_ENTRIES || cache->keys.count > MOST_KEY_WORDS) {
        call_cache_clear(cache);
    }
    size_t count = cache->entries.count;
    VECTOR_RESERVE(arena, &cache->entries, count + 1);
    VECTOR_RESERVE(arena, cache->results, count + 1);
    VECTOR_RESERVE(arena, &cache->keys, cache->keys.count + key->length);
    if (2 * count >= cache->slots.count) {
        size_t size = count > 0 ? 4 * count : 64;
        VECTOR_RESERVE(arena, &cache->slots, size);
        cache->slots.count = size;
        memset(cache->slots.items, 0, size * sizeof(uint32_t));
        for (size_t i = 0; i < count; i++) {
            place(cache, i);
        }
    }
    cache->entries.items[cache->entries.count++] =
        (CacheEntry){key->hash, rewrites, (uint32_t)cache->keys.count, (uint32_t)key->length};
    cache->results->items[cache->results->count++] = result;
    memcpy(&cache->keys.items[cache->keys.count], key->words, key->length * sizeof(Term));
    cache->keys.count += key->length;
    place(cache, count);
}

static void dismiss(Context *context, void *data)
{
    (void)context;
    Function *function = data;
    function->is_wrapped = false;
    function_publish(function, function->body);
}

/* A function whose calls are too cheap goes at once; otherwise it has time to score hits. */
static void review(Engine *engine, Function *function, Account *account)
{
    bool is_due = ++account->calls == REVIEW_INTERVAL;
    if ((is_due && account->saved < account->cost) ||
        (account->calls == FIRST_REVIEW && account->work + account->saved < account->cost)) {
        program_with_lock(engine->program, engine->context, dismiss, function);
    }
    if (is_due) {
        *account = (Account){.calls = FIRST_REVIEW};
    }
}

static void leave_nesting(void *cache)
{
    ((CallCache *)cache)->nesting--;
}

static Term call_and_remember(Engine *engine, Function *function, const Term *arguments,
                              const Key *key)
{
    Context *context = engine->context;
    CallCache *cache = engine->call_cache;
    uint64_t rewrites = context->rewrites;
    uint64_t impure_calls = engine->impure_calls;
    Cleanup cleanup;
    cache->nesting++;
    context_push_cleanup(context, &cleanup, leave_nesting, cache);
    Term result = vm_call_body(engine, function, arguments);
    context_pop_cleanup(context);
    leave_nesting(cache);
    rewrites = context->rewrites - rewrites;
    cache->accounts.items[function->number].work += rewrites;
    if (engine->impure_calls == impure_calls) {
        add(engine->arena, cache, key, result, rewrites);
    }
    return result;
}

Term call_cache_call(Engine *engine, Function *function, const Term *arguments)
{
    if (engine->exploring == 0) {
        return TERM_NONE;
    }
    CallCache *cache = engine->call_cache;
    if (cache == NULL) {
        cache = ARENA_NEW(engine->arena, CallCache);
        cache->results = roots_vector(engine->arena);
        engine->call_cache = cache;
    }
    while (cache->accounts.count <= function->number) {
        VECTOR_PUSH(engine->arena, &cache->accounts, (Account){0});
    }
    Account *account = &cache->accounts.items[function->number];
    review(engine, function, account);
    Key key;
    bool has_key = make_key(&key, function, arguments);
    account->cost += LOOKUP_COST + key.length / 4;
    size_t number = has_key ? find(cache, &key) : cache->entries.count;
    if (number < cache->entries.count) {
        account->saved += cache->entries.items[number].rewrites;
        engine->context->rewrites += cache->entries.items[number].rewrites;
        return cache->results->items[number];
    }
    return has_key && cache->nesting < DEEPEST_NESTING
               ? call_and_remember(engine, function, arguments, &key)
               : TERM_NONE;
}
