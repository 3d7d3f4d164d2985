/* Contexts, arenas and the collector: what survives, what is given back, and what fails. */
#include "core/heap.h"
#include "core/memory.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { LIMIT = 64 << 20 };

static int open_context(void **state)
{
    *state = context_new(LIMIT);
    return *state == NULL;
}

static int close_context(void **state)
{
    context_free(*state);
    return 0;
}

static Term pair(Context *context, Term left, Term right)
{
    Node *node = node_new(context, 0, 0, 2, SHAPE_FLAT);
    node->words[0] = left;
    node->words[1] = right;
    return (Term)node;
}

/* A chain of numbers amid garbage, and a node whose two arguments are one node. */
static void build_and_check(Context *context, void *data)
{
    enum { LENGTH = 300000 };
    (void)data;
    Arena *scratch = scratch_open(context);
    Term *shared = roots_array(scratch, 1);
    Term *chain = roots_push(context, 1);
    Term leaf = pair(context, term_small(1), term_small(2));
    *shared = pair(context, leaf, leaf);
    for (intptr_t i = 0; i < LENGTH; i++) {
        for (int j = 0; j < 10; j++) {
            pair(context, *chain, *chain);
        }
        *chain = pair(context, term_small(i), *chain);
        heap_safe_point(context);
    }
    Term link = *chain;
    for (intptr_t i = LENGTH; i-- > 0; link = term_argument(link, 1)) {
        assert_int_equal(term_small_value(term_argument(link, 0)), i);
    }
    assert_int_equal(link, TERM_NONE);
    assert_int_not_equal(term_argument(*shared, 0), leaf);
    assert_int_equal(term_argument(*shared, 0), term_argument(*shared, 1));
    roots_pop(context, chain);
    scratch_close(scratch);
}

static void roots_survive_and_garbage_goes(void **state)
{
    assert_int_equal(context_try(*state, build_and_check, NULL), FAILURE_NONE);
}

static void hoard(Context *context, void *data)
{
    (void)data;
    for (Term *chain = roots_push(context, 1);;) {
        *chain = pair(context, *chain, *chain);
        heap_safe_point(context);
    }
}

static void a_full_heap_fails_and_recovers(void **state)
{
    assert_int_equal(context_try(*state, hoard, NULL), FAILURE_MEMORY);
    context_begin_command(*state, 0);
    assert_true(memory_in_use(*state) < LIMIT / 4);
    assert_int_equal(context_try(*state, build_and_check, NULL), FAILURE_NONE);
}

static void descend(Context *context, void *levels)
{
    context_check_stack(context);
    volatile char padding[64] = {0};
    if (--*(size_t *)levels > 0) {
        descend(context, levels);
    }
    padding[0] = padding[1];
}

static void recursion_is_bounded_by_memory(void **state)
{
    size_t levels = 100000;
    assert_int_equal(context_try(*state, descend, &levels), FAILURE_NONE);
    levels = SIZE_MAX;
    assert_int_equal(context_try(*state, descend, &levels), FAILURE_DEPTH);
}

static void count_call(void *counter)
{
    ++*(int *)counter;
}

static void fail_with_open_arenas(Context *context, void *counter)
{
    Arena *outer = scratch_open(context);
    arena_on_free(outer, count_call, counter);
    VECTOR(size_t) numbers = {0};
    for (size_t i = 0; i < 100000; i++) {
        VECTOR_PUSH(outer, &numbers, i);
    }
    assert_int_equal(numbers.items[12345], 12345);
    arena_on_free(scratch_open(context), count_call, counter);
    context_fail(context, FAILURE_ERROR, "number %d", 7);
}

static void a_failure_frees_scratch_arenas(void **state)
{
    Context *context = *state;
    int counter = 0;
    size_t before = memory_in_use(context);
    assert_int_equal(context_try(context, fail_with_open_arenas, &counter), FAILURE_ERROR);
    assert_string_equal(context->failure_message, "number 7");
    assert_int_equal(counter, 2);
    assert_int_equal(memory_in_use(context), before);
}

static void poll(Context *context, void *data)
{
    (void)data;
    context_poll(context);
}

static void an_interrupt_lasts_for_one_command(void **state)
{
    context_interrupt(*state);
    assert_int_equal(context_try(*state, poll, NULL), FAILURE_INTERRUPT);
    context_begin_command(*state, 0);
    assert_int_equal(context_try(*state, poll, NULL), FAILURE_NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(roots_survive_and_garbage_goes, open_context,
                                        close_context),
        cmocka_unit_test_setup_teardown(a_full_heap_fails_and_recovers, open_context,
                                        close_context),
        cmocka_unit_test_setup_teardown(recursion_is_bounded_by_memory, open_context,
                                        close_context),
        cmocka_unit_test_setup_teardown(a_failure_frees_scratch_arenas, open_context,
                                        close_context),
        cmocka_unit_test_setup_teardown(an_interrupt_lasts_for_one_command, open_context,
                                        close_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
