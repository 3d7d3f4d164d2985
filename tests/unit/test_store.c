/* Stores: equal terms become one word and different ones do not, on one thread or several. */
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "core/memory.h"
#include "core/store.h"
#include "tests/unit/explicit_system.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct World {
    Context *context;
    Signature *signature;
    const Sort *sort;
    const Symbol *leaves[3], *pair, *list, *bag, *iterated;
} World;

static const Symbol *declare(World *world, const char *name, size_t arity, unsigned flags,
                             const char *special)
{
    const Sort *domain[] = {world->sort, world->sort};
    Declaration declaration = {.name = name_of(world->context, name),
                               .arity = arity,
                               .domain = domain,
                               .range = world->sort,
                               .attributes = {.flags = flags},
                               .special =
                                   special != NULL ? name_of(world->context, special) : NULL};
    return signature_add_operator(world->signature, &declaration);
}

static World world_new(Arena *arena)
{
    World world = {.context = arena->context, .signature = signature_new(arena)};
    world.sort = signature_add_sort(world.signature, name_of(world.context, "S"), (Span){0});
    signature_close_sorts(world.signature);
    world.leaves[0] = declare(&world, "a", 0, 0, NULL);
    world.leaves[1] = declare(&world, "b", 0, 0, NULL);
    world.leaves[2] = declare(&world, "<Strings>", 0, 0, "StringSymbol");
    world.pair = declare(&world, "f", 2, 0, NULL);
    world.list = declare(&world, "__", 2, OPERATOR_ASSOC, NULL);
    world.bag = declare(&world, "_+_", 2, OPERATOR_ASSOC | OPERATOR_COMM, NULL);
    world.iterated = declare(&world, "g", 1, OPERATOR_ITER, NULL);
    signature_close_operators(world.signature);
    signature_bind_hooks(world.signature);
    term_node(world.leaves[0]->constant)->flags |= NODE_REDUCED;
    return world;
}

static Term random_term(const World *world, uint64_t *seed, int depth)
{
    Context *context = world->context;
    uint32_t choice = explicit_random(seed, depth > 0 ? 9 : 5);
    switch (choice) {
    case 0:
    case 1:
        return world->leaves[choice]->constant;
    case 2:
        return (Term)node_copy(context,
                               term_node(world->leaves[explicit_random(seed, 2)]->constant));
    case 3:
        return term_string(context, world->leaves[2], "a\0cdefghij", explicit_random(seed, 11));
    case 4:
        return term_variable(context, name_of(context, "X"), world->sort);
    case 5:
        return term_iterate(context, world->iterated, term_small(1 + explicit_random(seed, 2)),
                            random_term(world, seed, depth - 1));
    default:
        break;
    }
    Term left = random_term(world, seed, depth - 1);
    const Symbol *symbol = choice == 6 ? world->pair : choice == 7 ? world->list : world->bag;
    return term_make2(context, symbol, left, random_term(world, seed, depth - 1));
}

static void assert_faithful(Arena *arena, const World *world, Store *store)
{
    enum { COUNT = 400 };
    uint64_t seed = 1;
    Term *terms = ARENA_ARRAY(arena, Term, COUNT);
    Term *stored = ARENA_ARRAY(arena, Term, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        terms[i] = random_term(world, &seed, 3);
        stored[i] = store_intern(store, terms[i]);
        assert_true(term_equal(world->context, terms[i], stored[i]));
        assert_int_equal(store_intern(store, stored[i]), stored[i]);
        assert_int_equal(store_noted_term(store_note(store, terms[i])), stored[i]);
        for (size_t j = 0; j < i; j++) {
            assert_int_equal(stored[i] == stored[j],
                             term_equal(world->context, terms[i], terms[j]));
        }
    }
}

static void terms_are_one_word_exactly_if_equal(Arena *arena)
{
    World world = world_new(arena);
    assert_faithful(arena, &world, store_new(arena, world.signature));
}

static void stores_work_without_an_id(Arena *arena)
{
    World world = world_new(arena);
    Term term =
        term_make2(world.context, world.pair, world.leaves[0]->constant, world.leaves[1]->constant);
    Store *store = NULL;
    for (size_t i = 0; i < 300; i++) {
        store = store_new(arena, world.signature);
        term = store_intern(store, term);
    }
    assert_int_equal(term_node(term)->space, SPACE_PERSISTENT);
    assert_faithful(arena, &world, store);
}

static Term numbered(const World *world, size_t number)
{
    return term_iterate(world->context, world->iterated, term_small((intptr_t)number + 1),
                        world->leaves[0]->constant);
}

static void the_shape_of_a_collection_does_not_matter(Arena *arena)
{
    World world = world_new(arena);
    Store *store = store_new(arena, world.signature);
    Term forwards = numbered(&world, 0);
    for (size_t count = 2; count < 300; count++) {
        Term shorter = store_intern(store, forwards);
        forwards = term_make2(world.context, world.list, shorter, numbered(&world, count - 1));
        Term backwards = numbered(&world, count - 1);
        for (size_t i = count - 1; i > 0; i--) {
            backwards = term_make2(world.context, world.list, numbered(&world, i - 1), backwards);
        }
        Term stored = store_intern(store, forwards);
        assert_int_equal(stored, store_intern(store, backwards));
        assert_int_not_equal(stored, shorter);
        assert_true(term_equal(world.context, stored, backwards));
    }
}

static void shared_parts_are_visited_once(Arena *arena)
{
    World world = world_new(arena);
    Term term = world.leaves[0]->constant;
    for (size_t i = 0; i < 200; i++) {
        term = term_make2(world.context, world.pair, term, term);
    }
    Term stored = store_intern(store_new(arena, world.signature), term);
    assert_int_equal(term_argument(stored, 0), term_argument(stored, 1));
}

static void count_call(void *count)
{
    ++*(int *)count;
}

static void the_reduced_copy_wins(Arena *arena)
{
    World world = world_new(arena);
    Store *store = store_new(arena, world.signature);
    int stops = 0;
    store_share(store, count_call, &stops);
    Term stored = store_intern(store, numbered(&world, 1));
    assert_false(term_is_reduced(stored));
    Term reduced = numbered(&world, 1);
    term_node(reduced)->flags |= NODE_REDUCED;
    assert_int_equal(store_intern(store, reduced), stored);
    assert_int_equal(store_intern(store, numbered(&world, 1)), stored);
    assert_true(term_is_reduced(stored));
    assert_int_equal(stops, 1);
}

enum { THREADS = 4, TERMS = 30000 };

typedef struct Filler {
    World world;
    Store *parent;
    size_t first;
    Term *stored;
    pthread_t thread;
    Failure failure;
} Filler;

static void fill(Context *context, void *data)
{
    Filler *filler = data;
    Arena *arena = scratch_open(context);
    Store *store = store_fork(arena, filler->parent);
    for (size_t i = 0; i < TERMS; i++) {
        size_t number = (filler->first + i) % TERMS;
        filler->stored[number] = store_intern(store, numbered(&filler->world, number));
    }
    scratch_close(arena);
}

static void *run_filler(void *data)
{
    Filler *filler = data;
    filler->failure = context_try(filler->world.context, fill, filler);
    return NULL;
}

static void threads_get_the_same_copies(Arena *outer)
{
    World world = world_new(outer);
    Term *stored = ARENA_ARRAY(outer, Term, THREADS * TERMS);
    Arena *arena = arena_new(world.context);
    size_t memory = memory_in_use(world.context);
    Store *store = store_new(arena, world.signature);
    store_share(store, NULL, NULL);
    Filler fillers[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        fillers[i] = (Filler){world, store, i / 2 * TERMS / 2, stored + i * TERMS, 0, FAILURE_NONE};
        fillers[i].world.context = context_new_worker(world.context, THREADS);
        assert_int_equal(pthread_create(&fillers[i].thread, NULL, run_filler, &fillers[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(fillers[i].thread, NULL);
        context_free(fillers[i].world.context);
        assert_int_equal(fillers[i].failure, FAILURE_NONE);
        assert_memory_equal(fillers[i].stored, stored, TERMS * sizeof(Term));
    }
    for (size_t i = 0; i < TERMS; i++) {
        assert_int_equal(term_small_value(term_iterations(stored[i])), i + 1);
    }
    arena_free(arena);
    assert_true(memory_in_use(world.context) < memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {EXPLICIT_TEST(terms_are_one_word_exactly_if_equal),
                                       EXPLICIT_TEST(stores_work_without_an_id),
                                       EXPLICIT_TEST(the_shape_of_a_collection_does_not_matter),
                                       EXPLICIT_TEST(shared_parts_are_visited_once),
                                       EXPLICIT_TEST(the_reduced_copy_wins),
                                       EXPLICIT_TEST(threads_get_the_same_copies)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
