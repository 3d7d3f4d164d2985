/* The matcher against brute force, which tries every piece of the subject for every variable. */
#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "core/statement.h"
#include "rewrite/match/match.h"
#include "tests/unit/algebra.h"
#include "tests/unit/explicit_system.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { VARIABLES = 3, LARGEST_ARITY = 5, MOST_PIECES = 24 };

typedef struct Trial {
    Algebra *algebra;
    Context *context;
    Arena *arena;
    const Symbol *symbols[2]; /* few, so that they meet */
    Term pool[VARIABLES];
    Term pattern;
    Term subject;
    TermVector variables;
    Term given[VARIABLES]; /* bindings from beforehand */
    TermVector pieces;
} Trial;

static Term random_term(Trial *trial, int depth, bool with_variables)
{
    Algebra *algebra = trial->algebra;
    size_t choice = algebra_random(algebra, 10);
    if (depth == 0 || choice < 2) {
        if (with_variables && algebra_random(algebra, 4) > 0) {
            return trial->pool[algebra_random(algebra, VARIABLES)];
        }
        size_t leaf = algebra_random(algebra, ALGEBRA_CONSTANTS + 1);
        return leaf < ALGEBRA_CONSTANTS ? algebra->constants[leaf] : algebra->identity;
    }
    Term first = random_term(trial, depth - 1, with_variables);
    if (choice < 4) {
        return term_make1(trial->context, choice == 2 ? algebra->wrap : algebra->iterated, first);
    }
    return term_make2(trial->context, trial->symbols[choice > 7], first,
                      random_term(trial, depth - 1, with_variables));
}

static void add_distinct(Trial *trial, TermVector *terms, Term term)
{
    for (size_t i = 0; i < terms->count; i++) {
        if (term_equal(trial->context, terms->items[i], term)) {
            return;
        }
    }
    VECTOR_PUSH(trial->arena, terms, term);
}

/* The parts that extension may match; those of a list once for each place. */
static TermVector parts_of(Trial *trial, Term term)
{
    const Symbol *symbol = term_symbol(trial->algebra->signature, term);
    size_t arity = term_arity(term);
    TermVector parts = {0};
    if (term_shape(term) == SHAPE_ITERATED) {
        for (intptr_t i = 1; i <= term_small_value(term_iterations(term)); i++) {
            add_distinct(
                trial, &parts,
                term_iterate(trial->context, symbol, term_small(i), term_argument(term, 0)));
        }
    } else if ((symbol->flags & OPERATOR_ASSOC) == 0) {
        add_distinct(trial, &parts, term);
    }
    for (unsigned mask = 1; (symbol->flags & OPERATOR_ASSOC) != 0 && mask < 1U << arity; mask++) {
        Term chosen[LARGEST_ARITY];
        size_t count = 0;
        for (size_t i = 0; i < arity; i++) {
            if ((mask >> i & 1) != 0) {
                chosen[count++] = term_argument(term, i);
            }
        }
        Term part = term_make(trial->context, symbol, chosen, count);
        if (count > 1 && (symbol->flags & OPERATOR_COMM) != 0) {
            add_distinct(trial, &parts, part);
        } else if (count > 1 && ((mask + (mask & -mask)) & mask) == 0) {
            VECTOR_PUSH(trial->arena, &parts, part);
        }
    }
    return parts;
}

static bool is_one_sided_list(const Symbol *symbol)
{
    unsigned sides = symbol->flags & OPERATOR_ID;
    return (symbol->flags & OPERATOR_ASSOC) != 0 && sides != 0 && sides != OPERATOR_ID;
}

static void add_piece(Trial *trial, const Symbol *parent, Term piece)
{
    add_distinct(trial, &trial->pieces, piece);
    if (is_one_sided_list(parent)) {
        Term e = parent->identity;
        add_distinct(trial, &trial->pieces,
                     term_make(trial->context, parent, (Term[]){e, piece, e}, 3));
    }
}

/* Returns false if the term is too large to try. */
static bool collect_pieces(Trial *trial, Term term)
{
    const Symbol *symbol = term_symbol(trial->algebra->signature, term);
    if (term_arity(term) > LARGEST_ARITY) {
        return false;
    }
    TermVector parts = parts_of(trial, term);
    for (size_t i = 0; i < parts.count; i++) {
        add_piece(trial, symbol, parts.items[i]);
    }
    for (size_t i = 0; i < term_arity(term); i++) {
        add_piece(trial, symbol, term_argument(term, i));
        if (!collect_pieces(trial, term_argument(term, i))) {
            return false;
        }
    }
    return trial->pieces.count <= MOST_PIECES;
}

static Term instance(Trial *trial, const Term *bindings)
{
    return term_substitute(trial->context, trial->algebra->signature, trial->pattern,
                           &trial->variables, bindings);
}

static bool fits(Trial *trial, size_t variable, Term value)
{
    const Signature *signature = trial->algebra->signature;
    return term_has_sort(signature, value,
                         term_sort(signature, trial->variables.items[variable])) &&
           (trial->given[variable] == TERM_NONE ||
            term_equal(trial->context, value, trial->given[variable]));
}

static size_t count_by_force(Trial *trial, const TermVector *targets, Term *bindings, size_t next)
{
    size_t count = 0;
    if (next == trial->variables.count) {
        Term term = instance(trial, bindings);
        for (size_t i = 0; i < targets->count; i++) {
            count += term_equal(trial->context, term, targets->items[i]);
        }
        return count;
    }
    for (size_t i = 0; i < trial->pieces.count; i++) {
        bindings[next] = trial->pieces.items[i];
        count += fits(trial, next, bindings[next])
                     ? count_by_force(trial, targets, bindings, next + 1)
                     : 0;
    }
    return count;
}

/* Checks that each solution is one, and that none comes twice. */
static size_t count_by_matcher(Trial *trial, Matcher *matcher, bool extension)
{
    Context *context = trial->context;
    bool hints[VARIABLES];
    Term bindings[VARIABLES];
    for (size_t i = 0; i < VARIABLES; i++) {
        bindings[i] = trial->given[i];
        hints[i] = (bindings[i] != TERM_NONE) != (algebra_random(trial->algebra, 8) == 0);
    }
    const Pattern *pattern = pattern_compile(trial->arena, trial->algebra->signature,
                                             trial->pattern, &trial->variables, hints, extension);
    matcher_start(matcher, pattern, trial->subject, bindings);
    TermVector seen = {0};
    size_t count = 0;
    for (; matcher_next(matcher); count++) {
        Term part = matcher_matched_part(matcher);
        assert_true(term_equal(context, instance(trial, bindings), part));
        assert_true(term_equal(context, matcher_replace(matcher, part), trial->subject));
        Term record = matcher_replace(matcher, trial->algebra->error);
        for (size_t i = 0; i < trial->variables.count; i++) {
            assert_true(fits(trial, i, bindings[i]));
            record = term_make2(context, trial->algebra->binaries[10], record, bindings[i]);
        }
        add_distinct(trial, &seen, record);
    }
    assert_int_equal(seen.count, count);
    assert_memory_equal(bindings, trial->given, sizeof bindings);
    return count;
}

/* Most subjects are instances of the pattern, since few others match. */
static bool trial_prepare(Trial *trial)
{
    Algebra *algebra = trial->algebra;
    const Sort *sorts[] = {algebra->any, algebra->any, algebra->some, algebra->element,
                           algebra->other};
    trial->symbols[0] = algebra->binaries[algebra_random(algebra, ALGEBRA_BINARIES)];
    trial->symbols[1] = algebra->binaries[algebra_random(algebra, ALGEBRA_BINARIES)];
    Term values[VARIABLES];
    for (size_t i = 0; i < VARIABLES; i++) {
        trial->pool[i] = term_variable(trial->context, name_format(trial->context, "X%zu", i),
                                       sorts[algebra_random(algebra, 5)]);
        values[i] = random_term(trial, (int)algebra_random(algebra, 2), false);
    }
    trial->pattern = random_term(trial, 2 + (algebra_random(algebra, 3) == 0), true);
    variables_collect(trial->arena, &trial->variables, trial->pattern);
    trial->subject = instance(trial, values);
    if (algebra_random(algebra, 3) == 0) {
        trial->subject = term_make2(trial->context, trial->symbols[0], random_term(trial, 1, false),
                                    trial->subject);
    }
    add_distinct(trial, &trial->pieces, algebra->identity);
    for (size_t i = 0; i < trial->variables.count; i++) {
        if (algebra_random(algebra, 8) == 0 && fits(trial, i, values[i])) {
            trial->given[i] = values[i];
        }
    }
    return collect_pieces(trial, trial->subject);
}

/* An equation's matches may skip solutions, but no value of the variable that its condition tests.
 */
static TermVector values_tested(Trial *trial, Matcher *matcher, StatementType type, bool extension)
{
    Fragment test = {FRAGMENT_SORT, trial->variables.items[0], .sort = trial->algebra->any};
    Statement statement = {type, .left = trial->pattern, .right = trial->pattern,
                           .condition = {&test, 1, 1}, .variables = trial->variables};
    Term bindings[VARIABLES] = {TERM_NONE};
    matcher_start(
        matcher,
        pattern_compile_left(trial->arena, trial->algebra->signature, &statement, extension),
        trial->subject, bindings);
    TermVector values = {0};
    while (matcher_next(matcher)) {
        assert_true(
            term_equal(trial->context, instance(trial, bindings), matcher_matched_part(matcher)));
        add_distinct(trial, &values, bindings[0]);
    }
    return values;
}

static void assert_complete(Trial *trial, Matcher *matcher)
{
    const Signature *signature = trial->algebra->signature;
    const Symbol *top = term_symbol(signature, trial->subject);
    Term bindings[VARIABLES];
    size_t whole = count_by_force(trial, &(TermVector){&trial->subject, 1, 1}, bindings, 0);
    assert_int_equal(count_by_matcher(trial, matcher, false), whole);
    assert_true(whole == 0 ||
                pattern_may_match_symbol(trial->context, signature, trial->pattern, top));
    TermVector parts = parts_of(trial, trial->subject);
    size_t expected = count_by_force(trial, &parts, bindings, 0);
    size_t found = count_by_matcher(trial, matcher, true);
    /* A one-sided identity adds parts that end in it. */
    assert_true(is_one_sided_list(top) ? found >= expected : found == expected);
    for (int extension = 0; trial->variables.count > 0 && extension < 2; extension++) {
        assert_int_equal(values_tested(trial, matcher, STATEMENT_EQUATION, extension).count,
                         values_tested(trial, matcher, STATEMENT_RULE, extension).count);
    }
}

static void every_solution_is_found_once(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Matcher *matcher = matcher_new(arena, NULL, NULL);
    const char *setting = getenv("MATCH_TRIALS");
    long trials = setting != NULL ? strtol(setting, NULL, 10) : 5000;
    for (long i = 0; i < trials; i++) {
        Trial trial = {&algebra, arena->context, scratch_open(arena->context),
                       .pattern = TERM_NONE};
        if (trial_prepare(&trial)) {
            assert_complete(&trial, matcher);
        }
        scratch_close(trial.arena);
        heap_safe_point(arena->context);
    }
}

/* Some + Other over a large bag: without the sorts' help there would be 2^200 splits to try. */
static void sorts_decide_among_collectors(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Context *context = arena->context;
    const Symbol *bag = algebra.binaries[3];
    TermVector variables = {0};
    Term pattern =
        term_make2(context, bag, term_variable(context, name_of(context, "S"), algebra.some),
                   term_variable(context, name_of(context, "A"), algebra.any));
    pattern = term_persist(arena, pattern);
    variables_collect(arena, &variables, pattern);
    Term subject = term_make2(context, bag, algebra.constants[0], algebra.constants[1]);
    for (intptr_t i = 0; i < 200; i++) {
        Term inner = term_iterate(context, algebra.iterated, term_small(i), algebra.constants[0]);
        subject = term_make2(context, bag, subject,
                             term_make2(context, algebra.binaries[11], inner, algebra.identity));
    }
    Matcher *matcher = matcher_new(arena, NULL, NULL);
    matcher_start(matcher,
                  pattern_compile(arena, algebra.signature, pattern, &variables, NULL, false),
                  subject, roots_array(arena, 2));
    heap_set_stress(context, true);
    size_t count = 0;
    for (; matcher_next(matcher); count++) {
        heap_safe_point(context);
    }
    assert_int_equal(count, 3);
}

/* f(I, K) + f(J, K) with extension: each ordered pair of entries with one second argument. */
static void joins_find_every_pair(Arena *arena)
{
    Algebra algebra = algebra_new(arena);
    Context *context = arena->context;
    const Symbol *bag = algebra.binaries[2];
    const Symbol *pair = algebra.binaries[10];
    TermVector variables = {0};
    for (size_t i = 0; i < 3; i++) {
        VECTOR_PUSH(arena, &variables,
                    term_variable(context, name_format(context, "X%zu", i), algebra.any));
    }
    Term *x = variables.items;
    Term term = term_make2(context, bag, term_make2(context, pair, x[0], x[2]),
                           term_make2(context, pair, x[1], x[2]));
    const Pattern *pattern =
        pattern_compile(arena, algebra.signature, term, &variables, NULL, true);
    Matcher *matcher = matcher_new(arena, NULL, NULL);
    Term subject = algebra.constants[0];
    size_t sizes[16] = {0};
    size_t expected = 0;
    for (intptr_t i = 0; i < 80; i++) {
        size_t key = algebra_random(&algebra, 16);
        expected += 2 * sizes[key]++;
        Term first = term_iterate(context, algebra.iterated, term_small(i), algebra.constants[0]);
        Term second = term_iterate(context, algebra.iterated, term_small((intptr_t)key),
                                   algebra.constants[1]);
        subject = term_make2(context, bag, subject, term_make2(context, pair, first, second));
        Term bindings[3] = {TERM_NONE};
        size_t count = 0;
        matcher_start(matcher, pattern, subject, bindings);
        while (matcher_next(matcher)) {
            count++;
        }
        assert_int_equal(count, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        EXPLICIT_TEST(every_solution_is_found_once),
        EXPLICIT_TEST(sorts_decide_among_collectors),
        EXPLICIT_TEST(joins_find_every_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
