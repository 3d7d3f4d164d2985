/* Sets of terms, by open addressing. */
#include "rewrite/term_set.h"

#include "core/compare.h"
#include "core/heap.h"

#include <string.h>

enum { MOST_UNHASHED = 8 };

void term_set_init(TermSet *set, Arena *arena)
{
    *set = (TermSet){.arena = arena, .terms = roots_vector(arena)};
}

void term_set_clear(TermSet *set)
{
    set->terms->count = set->hashes.count = set->slots.count = 0;
}

size_t term_set_find(const TermSet *set, Term term, uint64_t hash)
{
    size_t mask = set->slots.count - 1;
    for (size_t slot = hash & mask; set->slots.count > 0 && set->slots.items[slot] != 0;
         slot = (slot + 1) & mask) {
        size_t number = set->slots.items[slot] - 1;
        if (set->hashes.items[number] == hash &&
            term_equal(set->arena->context, set->terms->items[number], term)) {
            return number;
        }
    }
    return set->terms->count;
}

static void place(TermSet *set, size_t number)
{
    size_t mask = set->slots.count - 1;
    size_t slot = set->hashes.items[number] & mask;
    while (set->slots.items[slot] != 0) {
        slot = (slot + 1) & mask;
    }
    set->slots.items[slot] = (uint32_t)number + 1;
}

void term_set_add(TermSet *set, Term term, uint64_t hash)
{
    size_t count = set->terms->count;
    if (2 * count >= set->slots.count) {
        size_t size = count > 0 ? 4 * count : 16;
        VECTOR_RESERVE(set->arena, &set->slots, size);
        set->slots.count = size;
        memset(set->slots.items, 0, size * sizeof(uint32_t));
        for (size_t i = 0; i < count; i++) {
            place(set, i);
        }
    }
    VECTOR_RESERVE(set->arena, set->terms, count + 1);
    VECTOR_PUSH(set->arena, &set->hashes, hash);
    set->terms->items[set->terms->count++] = term;
    place(set, count);
}

void term_set_insert(TermSet *set, Term term)
{
    Context *context = set->arena->context;
    TermVector *terms = set->terms;
    if (terms->count < MOST_UNHASHED) {
        for (size_t i = 0; i < terms->count; i++) {
            if (term_equal(context, terms->items[i], term)) {
                return;
            }
        }
        VECTOR_PUSH(set->arena, terms, term);
        return;
    }
    if (set->hashes.count == 0) {
        for (terms->count = 0; terms->count < MOST_UNHASHED;) {
            term_set_add(set, terms->items[terms->count],
                         term_hash(context, terms->items[terms->count]));
        }
    }
    uint64_t hash = term_hash(context, term);
    if (term_set_find(set, term, hash) == terms->count) {
        term_set_add(set, term, hash);
    }
}
