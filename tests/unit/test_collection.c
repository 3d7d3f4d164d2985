/* Lists and bags of every size against plain arrays: elements, sorts, flags and balance. */
#include "core/collection_tree.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/store.h"
#include "tests/unit/algebra.h"
#include "tests/unit/explicit_system.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { LARGEST = 1500 };

typedef struct Model {
    Algebra *algebra;
    const Symbol *symbol;
    size_t variety; /* of the elements */
    Term *term;     /* a root */
    Term *elements; /* roots */
    size_t count;
    Store *store;
} Model;

static bool is_bag(const Model *model)
{
    return (model->symbol->flags & OPERATOR_COMM) != 0;
}

static Term numbered(Algebra *algebra, size_t number)
{
    return term_iterate(algebra->context, algebra->iterated, term_small((intptr_t)number),
                        algebra->constants[0]);
}

static Term random_element(Model *model)
{
    Algebra *algebra = model->algebra;
    if (algebra_random(algebra, 2000) == 0) {
        return algebra->error;
    }
    if (model->variety <= 50 && algebra_random(algebra, model->variety) < 2) {
        return algebra->constants[ALGEBRA_CONSTANTS - 1];
    }
    return numbered(algebra, algebra_random(algebra, model->variety));
}

static int compare(const Model *model, Term left, Term right)
{
    return term_compare(model->algebra->context, model->algebra->signature, left, right);
}

static void model_insert(Model *model, size_t position, Term element)
{
    if (is_bag(model)) {
        size_t end = model->count;
        for (position = 0; position < end;) {
            size_t middle = (position + end) / 2;
            bool before = compare(model, model->elements[middle], element) < 0;
            *(before ? &position : &end) = middle + before;
        }
    }
    Term *place = model->elements + position;
    memmove(place + 1, place, (model->count++ - position) * sizeof(Term));
    *place = element;
}

static void model_remove(Model *model, size_t start, size_t end)
{
    memmove(model->elements + start, model->elements + end, (model->count - end) * sizeof(Term));
    model->count -= end - start;
}

/* Mostly small, now and then anything up to `bound`. */
static size_t random_amount(Model *model, size_t bound)
{
    size_t limits[] = {2, 2, 2, 5, 40, bound};
    size_t limit = limits[algebra_random(model->algebra, 6)];
    return algebra_random(model->algebra, (limit < bound ? limit : bound) + 1);
}

static void add_elements(Model *model)
{
    Context *context = model->algebra->context;
    size_t count = 1 + random_amount(model, (LARGEST - model->count) / 2);
    bool in_front = algebra_random(model->algebra, 2);
    Term added[LARGEST];
    for (size_t i = 0; i < count; i++) {
        added[i] = random_element(model);
        model_insert(model, in_front ? i : model->count, added[i]);
    }
    Term piece = term_make(context, model->symbol, added, count);
    *model->term = in_front ? term_make2(context, model->symbol, piece, *model->term)
                            : term_make2(context, model->symbol, *model->term, piece);
}

static void take_slice(Model *model)
{
    size_t start = random_amount(model, (model->count - 2) / 2);
    size_t end = model->count - random_amount(model, (model->count - 2) / 2);
    *model->term =
        collection_slice(model->algebra->context, model->symbol, *model->term, start, end);
    model_remove(model, end, model->count);
    model_remove(model, 0, start);
}

static void remove_elements(Model *model)
{
    size_t positions[LARGEST];
    size_t wanted = random_amount(model, model->count - 2);
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++) {
        if (algebra_random(model->algebra, model->count - i) < wanted - count) {
            positions[count++] = i;
        }
    }
    *model->term =
        collection_without(model->algebra->context, model->symbol, *model->term, positions, count);
    for (size_t i = count; i > 0; i--) {
        model_remove(model, positions[i - 1], positions[i - 1] + 1);
    }
}

static void replace_element(Model *model)
{
    size_t index = algebra_random(model->algebra, model->count);
    Term element =
        algebra_random(model->algebra, 2) == 0 ? random_element(model) : model->elements[index];
    *model->term = term_replace_argument(model->algebra->context, model->algebra->signature,
                                         *model->term, index, element);
    model_remove(model, index, index + 1);
    model_insert(model, index, element);
}

static void assert_balanced(Term tree)
{
    const Node *node = term_node(tree);
    assert_int_equal(tree_is_leaf(tree), tree_count(tree) <= FLAT_LIMIT);
    if (!tree_is_leaf(tree) && node->size == BRANCH_WORDS) {
        size_t left = tree_count(node->words[BRANCH_LEFT]) + 1;
        size_t right = tree_count(node->words[BRANCH_RIGHT]) + 1;
        assert_int_equal(left + right - 1, tree_count(tree));
        assert_true(left <= 3 * right && right <= 3 * left);
        assert_balanced(node->words[BRANCH_LEFT]);
        assert_balanced(node->words[BRANCH_RIGHT]);
    }
}

static void assert_searchable(Model *model)
{
    Context *context = model->algebra->context;
    Term bag = *model->term;
    size_t repeat =
        algebra_random(model->algebra, 2) * algebra_random(model->algebra, model->count);
    size_t start = repeat;
    while (repeat + 1 < model->count &&
           !term_equal(context, model->elements[repeat], model->elements[repeat + 1])) {
        repeat++;
    }
    bool found = repeat + 1 < model->count;
    assert_int_equal(bag_next_repeat(context, bag, start), found ? repeat : model->count);
    assert_true(start > 0 || found == tree_has_duplicates(bag));

    Term key = random_element(model);
    size_t position = bag_lower_bound(context, model->algebra->signature, bag, key);
    assert_true(position == 0 || compare(model, model->elements[position - 1], key) < 0);
    assert_true(position == model->count || compare(model, model->elements[position], key) >= 0);
}

static void assert_alike(Model *model, Term left, Term right)
{
    Context *context = model->algebra->context;
    assert_true(term_equal(context, left, right));
    assert_int_equal(compare(model, left, right), 0);
    assert_int_equal(term_hash(context, left), term_hash(context, right));
    bool left_first = algebra_random(model->algebra, 2);
    Term stored = store_intern(model->store, left_first ? left : right);
    assert_int_equal(store_intern(model->store, left_first ? right : left), stored);
    assert_true(term_equal(context, stored, left));
}

/* Both forms of one bag stand in the same way to a bag that differs in one element. */
static void assert_unlike_neighbour(Model *model, Term tally, Term tree, size_t index)
{
    Context *context = model->algebra->context;
    Term element = random_element(model);
    bool same = term_equal(context, element, model->elements[index]);
    Term other = term_replace_argument(context, model->algebra->signature, tally, index, element);
    assert_int_equal(term_equal(context, tally, other), same);
    assert_int_equal(term_equal(context, tree, other), same);
    assert_int_equal(compare(model, tally, other) == 0, same);
    assert_int_equal(compare(model, tally, other), compare(model, tree, other));
    assert_int_equal(store_intern(model->store, other) == store_intern(model->store, tally), same);
}

static void assert_agrees(Model *model)
{
    Context *context = model->algebra->context;
    const Signature *signature = model->algebra->signature;
    Term term = *model->term;
    assert_int_equal(term_arity(term), model->count);
    Cursor cursor = cursor_at(term, 0);
    uint16_t sort = term_sort_id(signature, model->elements[0]);
    bool same = term_equal(context, cursor_next(&cursor), model->elements[0]);
    for (size_t i = 1; i < model->count; i++) {
        same = same && term_equal(context, cursor_next(&cursor), model->elements[i]);
        sort =
            symbol_result_sort2(model->symbol, sort, term_sort_id(signature, model->elements[i]));
    }
    assert_true(same && cursor_next(&cursor) == TERM_NONE);
    assert_int_equal(term_sort_id(signature, term), sort);
    size_t index = algebra_random(model->algebra, model->count);
    assert_true(term_equal(context, term_argument(term, index), model->elements[index]));
    if (is_bag(model)) {
        bag_lower_bound(context, model->algebra->signature, term, model->elements[index]);
    }
    for (size_t i = index > 2 ? index - 2 : 0; i < index + 40 && i < model->count; i++) {
        assert_int_equal(collection_element(context, term, i), term_argument(term, i));
    }
    assert_balanced(term);
    if (is_bag(model)) {
        assert_searchable(model);
    }
    if (index % 8 == 0) {
        Term rebuilt = term_make(context, model->symbol, model->elements, model->count);
        assert_alike(model, term, rebuilt);
    }
    if (index % 8 == 1 && bag_is_tally(term)) {
        Builder builder = builder_for(context, model->symbol, sort, NODE_DUPLICATES);
        Term tree = tally_as_tree(&builder, term);
        assert_alike(model, term, tree);
        assert_unlike_neighbour(model, term, tree, index);
    }
}

static void collections_behave_like_arrays(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Term *roots = roots_array(arena, LARGEST + 2);
    size_t tallies = 0;
    for (size_t round = 0; round < 32; round++) {
        size_t varieties[] = {3, 50, 70, 100000};
        Model model = {
            &algebra, algebra.binaries[round % 8],        varieties[round / 8], roots, roots + 1,
            0,        store_new(arena, algebra.signature)};
        model_insert(&model, 0, random_element(&model));
        *model.term = model.elements[0];
        add_elements(&model);
        for (size_t step = 0; step < 500; step++) {
            /* Growing and shrinking take turns, so that all sizes are met. */
            void (*changes[])(Model *) = {take_slice, remove_elements, replace_element,
                                          step % 250 < 100 ? add_elements : take_slice,
                                          add_elements};
            size_t choice = algebra_random(&algebra, model.count + 2 < LARGEST ? 5 : 3);
            changes[choice](&model);
            assert_agrees(&model);
            if (step % 16 == 0) {
                heap_safe_point(arena->context);
            }
            tallies += bag_is_tally(*model.term);
        }
    }
    assert_true(tallies > 1000);
}

static void growing_at_one_end_stays_balanced(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Term *bag = roots_array(arena, 1);
    *bag = numbered(&algebra, 0);
    for (size_t i = 1; i < 20000; i++) {
        *bag = term_make2(arena->context, algebra.binaries[2], *bag, numbered(&algebra, i));
    }
    assert_balanced(*bag);
    for (size_t start = 1; start < 20000 - 2; start += start / 3 + 1) {
        assert_balanced(collection_slice(arena->context, algebra.binaries[2], *bag, start, 20000));
        assert_balanced(collection_slice(arena->context, algebra.binaries[2], *bag, 0, start + 1));
    }
}

/* Lists that share a buffer each push an element of their own onto it. */
static void pushing_leaves_other_versions_alone(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Context *context = arena->context;
    const Symbol *symbol = algebra.binaries[0];
    Term list = algebra.constants[0];
    for (size_t i = 0; i < 200; i++) {
        size_t place = i % 2 == 0 ? 0 : i + 1;
        Term versions[2];
        for (size_t j = 0; j < 2; j++) {
            versions[j] = place == 0 ? term_make2(context, symbol, algebra.constants[j], list)
                                     : term_make2(context, symbol, list, algebra.constants[j]);
        }
        assert_int_equal(term_argument(versions[0], place), algebra.constants[0]);
        assert_int_equal(term_argument(versions[1], place), algebra.constants[1]);
        list = versions[algebra_random(&algebra, 2)];
    }
}

static void one_sided_identities_stay_at_their_far_end(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Context *context = arena->context;
    Term e = algebra.identity;
    Term a = algebra.constants[0];
    Term left = term_make(context, algebra.binaries[8], (Term[]){e, a, e, a, e}, 5);
    Term right = term_make(context, algebra.binaries[9], (Term[]){e, a, e, a, e}, 5);
    assert_memory_equal(term_node(left)->words, ((Term[]){a, a, e}), 3 * sizeof(Term));
    assert_memory_equal(term_node(right)->words, ((Term[]){e, a, a}), 3 * sizeof(Term));
    assert_int_equal(term_arity(term_make2(context, algebra.binaries[8], left, left)), 5);
    assert_int_equal(term_arity(term_make2(context, algebra.binaries[9], right, right)), 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        EXPLICIT_TEST(collections_behave_like_arrays),
        EXPLICIT_TEST(growing_at_one_end_stays_balanced),
        EXPLICIT_TEST(pushing_leaves_other_versions_alone),
        EXPLICIT_TEST(one_sided_identities_stay_at_their_far_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
