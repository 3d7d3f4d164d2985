/* Strings that share buffers against plain arrays, while the collector moves them. */
#include "core/compare.h"
#include "core/heap.h"
#include "core/long_string.h"
#include "core/store.h"
#include "tests/unit/algebra.h"
#include "tests/unit/explicit_system.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { STRINGS = 6, LONGEST = 3000, STEPS = 20000 };

typedef struct Plain {
    char bytes[2 * LONGEST];
    size_t length;
} Plain;

typedef struct Pool {
    Algebra algebra;
    Term *terms; /* roots */
    Plain plain[STRINGS];
} Pool;

/* Any symbol will do for the strings. */
static Term flat_string(Pool *pool, const Plain *plain)
{
    return term_string(pool->algebra.context, pool->algebra.wrap, plain->bytes, plain->length);
}

static Term random_piece(Pool *pool, Plain *piece)
{
    if (algebra_random(&pool->algebra, 20) == 0) {
        size_t source = algebra_random(&pool->algebra, STRINGS);
        *piece = pool->plain[source];
        return pool->terms[source];
    }
    piece->length = algebra_random(&pool->algebra, 40);
    for (size_t i = 0; i < piece->length; i++) {
        piece->bytes[i] = (char)algebra_random(&pool->algebra, 256);
    }
    return flat_string(pool, piece);
}

static Term grow(Pool *pool, Term term, Plain *plain)
{
    Algebra *algebra = &pool->algebra;
    Plain piece;
    Term added = random_piece(pool, &piece);
    size_t length = plain->length;
    plain->length += piece.length;
    if (algebra_random(algebra, 2) == 0) {
        memcpy(plain->bytes + length, piece.bytes, piece.length);
        return string_join(algebra->context, algebra->wrap, term, added);
    }
    memmove(plain->bytes + piece.length, plain->bytes, length);
    memcpy(plain->bytes, piece.bytes, piece.length);
    return string_join(algebra->context, algebra->wrap, added, term);
}

static Term cut(Pool *pool, Term term, Plain *plain)
{
    size_t start =
        algebra_random(&pool->algebra, 2) * algebra_random(&pool->algebra, plain->length / 2 + 1);
    plain->length -= start + algebra_random(&pool->algebra, 2) *
                                 algebra_random(&pool->algebra, plain->length / 2 + 1);
    memmove(plain->bytes, plain->bytes + start, plain->length);
    return string_part(pool->algebra.context, pool->algebra.wrap, term, start, plain->length);
}

static void assert_holds(Term term, const Plain *plain)
{
    assert_int_equal(term_string_length(term), plain->length);
    assert_int_equal(memcmp(term_string_bytes(term), plain->bytes, plain->length), 0);
}

static void assert_like_flat(Pool *pool, Arena *arena, Store *store, size_t index)
{
    Context *context = arena->context;
    Term term = pool->terms[index];
    Term flat = flat_string(pool, &pool->plain[index]);
    assert_true(term_equal(context, term, flat));
    assert_int_equal(term_compare(context, pool->algebra.signature, term, flat), 0);
    assert_int_equal(term_hash(context, term), term_hash(context, flat));
    assert_int_equal(store_intern(store, term), store_intern(store, flat));
    Term persistent = term_persist(arena, term);
    assert_false(node_is_window(term_node(persistent)));
    assert_holds(persistent, &pool->plain[index]);
}

static void windows_behave_like_arrays(Arena *arena)
{
    Pool *pool = ARENA_NEW(arena, Pool);
    Algebra *algebra = &pool->algebra;
    *algebra = algebra_new(arena);
    pool->terms = roots_array(arena, STRINGS);
    Store *store = store_new(arena, algebra->signature);
    for (size_t i = 0; i < STRINGS; i++) {
        pool->terms[i] = flat_string(pool, &pool->plain[i]);
    }
    heap_set_stress(arena->context, true);
    for (size_t step = 0; step < STEPS; step++) {
        size_t source = algebra_random(algebra, STRINGS);
        size_t target = algebra_random(algebra, 8) == 0 ? algebra_random(algebra, STRINGS) : source;
        Plain plain = pool->plain[source];
        Term term = pool->terms[source];
        term =
            algebra_random(algebra, 25) == 0 ? cut(pool, term, &plain) : grow(pool, term, &plain);
        while (plain.length > LONGEST) {
            term = cut(pool, term, &plain);
        }
        pool->terms[target] = term;
        pool->plain[target] = plain;
        heap_safe_point(arena->context);
        for (size_t i = 0; i < STRINGS; i++) {
            assert_holds(pool->terms[i], &pool->plain[i]);
        }
        if (step % 50 == 0) {
            assert_like_flat(pool, arena, store, target);
        }
    }
}

static void growing_at_both_ends_seldom_copies(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Term letter = term_string(arena->context, algebra.wrap, "a", 1);
    Term string = letter;
    size_t moves = 0;
    for (size_t i = 0; i < 100000; i++) {
        const char *before = term_string_bytes(string);
        string = i % 2 == 0 ? string_join(arena->context, algebra.wrap, string, letter)
                            : string_join(arena->context, algebra.wrap, letter, string);
        moves += i > 1000 && term_string_bytes(string) + i % 2 != before;
    }
    assert_in_range(moves, 1, 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        EXPLICIT_TEST(windows_behave_like_arrays),
        EXPLICIT_TEST(growing_at_both_ends_seldom_copies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
