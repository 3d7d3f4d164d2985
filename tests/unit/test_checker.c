/* The LTL checker on explicit systems: against a naive checker, with fairness, and with threads. */
#include "core/memory.h"
#include "modelcheck/checker.h"
#include "tests/unit/naive_ltl.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct Outcome {
    Verdict verdict;
    size_t automaton_states;
    uint64_t states;
    uint64_t rewrites;
} Outcome;

/* MAUDLIN_TEST_SCALE multiplies the number of random cases. */
static int rounds(int usual)
{
    const char *scale = getenv("MAUDLIN_TEST_SCALE");
    return scale != NULL ? usual * atoi(scale) : usual;
}

static Outcome check(Arena *arena, ExplicitSystem *system, const Tree *tree, size_t threads)
{
    explicit_reset(system);
    Formulas *formulas = formulas_new(arena);
    Automaton *automaton = automaton_new(arena, formulas, tree_formula(formulas, tree, false));
    Meter *meter = ARENA_NEW(arena, Meter);
    *meter = meter_new(arena->context, &(ExploreOptions){.threads = threads});
    Verdict verdict = checker_run(arena, &system->base, automaton, meter);
    return (Outcome){verdict, automaton->state_count, meter->progress.states,
                     arena->context->rewrites};
}

/* Whether the state has an edge with this action and target; UINT32_MAX stands for any target. */
static bool has_edge(const ExplicitState *state, Action action, size_t target)
{
    for (size_t i = 0; i < state->edges.count; i++) {
        ExplicitEdge edge = state->edges.items[i];
        if (edge.action == action && (target == UINT32_MAX || edge.target == target)) {
            return true;
        }
    }
    return false;
}

static void assert_fair(const Lasso *lasso, Action action)
{
    size_t enabled = 0;
    for (size_t i = lasso->loop_start; i < lasso->steps.count; i++) {
        if (lasso->steps.items[i].action == action) {
            return;
        }
        enabled += has_edge((ExplicitState *)lasso->steps.items[i].state, action, UINT32_MAX);
    }
    assert_true(enabled < ((action & ACTION_STRONG) ? 1 : lasso->steps.count - lasso->loop_start));
}

static void assert_counterexample(Arena *arena, const ExplicitSystem *system, const Tree *tree,
                                  const Lasso *lasso)
{
    assert_true(lasso->loop_start < lasso->steps.count);
    assert_ptr_equal(lasso->steps.items[0].state, system->base.initial);
    for (size_t i = 0; i < lasso->steps.count; i++) {
        LassoStep step = lasso->steps.items[i];
        const ExplicitState *state = (ExplicitState *)step.state;
        State *next =
            lasso->steps.items[i + 1 < lasso->steps.count ? i + 1 : lasso->loop_start].state;
        assert_true(state->edges.count == 0
                        ? next == step.state
                        : has_edge(state, step.action, explicit_number(system, next)));
    }
    assert_false(naive_run_satisfies(arena, lasso, tree));
}

static void verdicts_are_those_of_a_naive_checker(Arena *outer)
{
    uint64_t seed = 1;
    int held = 0;
    for (int round = 0; round < rounds(4000); round++) {
        Arena *arena = scratch_open(outer->context);
        uint32_t propositions = 1 + explicit_random(&seed, 3);
        ExplicitSystem *system = explicit_new(arena, 1 + explicit_random(&seed, 5), propositions);
        explicit_randomize(arena, system, &seed, round % 2, 2, 0);
        int temporal = round % 32 == 0 ? 6 : 4;
        const Tree *tree = tree_random(arena, &seed, propositions, 5, &temporal);
        Verdict verdict = check(arena, system, tree, 1).verdict;
        const Tree *negation = tree_new(arena, '!', tree, NULL);
        assert_int_equal(verdict.holds, !naive_some_run_satisfies(arena, system, negation));
        if (!verdict.holds) {
            assert_counterexample(arena, system, tree, &verdict.lasso);
        }
        held += verdict.holds;
        scratch_close(arena);
    }
    assert_in_range(held, rounds(1000), rounds(3000));
}

/* A system with one run decides a formula as that run does, however large the formula. */
static void large_formulas_mean_what_they_say(Arena *outer)
{
    uint64_t seed = 2;
    for (int round = 0; round < rounds(6000); round++) {
        Arena *arena = scratch_open(outer->context);
        uint32_t propositions = 1 + explicit_random(&seed, 3);
        uint32_t count = 1 + explicit_random(&seed, 6);
        ExplicitSystem *system = explicit_new(arena, count, propositions);
        explicit_randomize(arena, system, &seed, 1, 1, 0);
        Lasso run = {.loop_start = explicit_random(&seed, count)};
        for (uint32_t i = 0; i < count; i++) {
            system->states[i].edges.items[0].target = i + 1 < count ? i + 1 : run.loop_start;
            VECTOR_PUSH(arena, &run.steps, (LassoStep){.state = &system->states[i].state});
        }
        int temporal = 14;
        const Tree *tree = tree_random(arena, &seed, propositions, 7, &temporal);
        assert_int_equal(check(arena, system, tree, 1).verdict.holds,
                         naive_run_satisfies(arena, &run, tree));
        scratch_close(arena);
    }
}

/* The same runs, in which a state also tells the last action: proposition 2 + 2a says that action
 * a is enabled, and 3 + 2a that it has just been taken. */
static ExplicitSystem *with_actions_in_states(Arena *arena, const ExplicitSystem *system,
                                              uint32_t actions)
{
    ExplicitSystem *result = explicit_new(arena, system->count * (actions + 1), 4 + 2 * actions);
    for (size_t i = 0; i < result->count; i++) {
        const ExplicitState *original = &system->states[i % system->count];
        ExplicitState *state = &result->states[i];
        state->labels = original->labels | (uint64_t)8 << 2 * (i / system->count);
        for (size_t j = 0; j < original->edges.count; j++) {
            ExplicitEdge edge = original->edges.items[j];
            state->labels |= (uint64_t)4 << 2 * edge.action;
            VECTOR_PUSH(arena, &state->edges,
                        (ExplicitEdge){edge.target + edge.action * system->count, 0});
        }
    }
    return result;
}

static const Tree *with_premises(Arena *arena, const Tree *tree, uint32_t actions)
{
    for (uint32_t action = 1; action <= actions; action++) {
        const Tree *enabled = tree_proposition(arena, 2 + 2 * action);
        const Tree *taken = tree_proposition(arena, 3 + 2 * action);
        const Tree *owed = (action & ACTION_STRONG)
                               ? tree_always(arena, tree_eventually(arena, enabled))
                               : tree_eventually(arena, tree_always(arena, enabled));
        const Tree *paid = tree_always(arena, tree_eventually(arena, taken));
        const Tree *unfair = tree_new(arena, '&', owed, tree_new(arena, '!', paid, NULL));
        tree = tree_new(arena, '|', unfair, tree);
    }
    return tree;
}

static void fairness_agrees_with_premises(Arena *outer)
{
    uint64_t seed = 3;
    int needed_fairness = 0;
    for (int round = 0; round < rounds(2000); round++) {
        Arena *arena = scratch_open(outer->context);
        uint32_t actions = 1 + explicit_random(&seed, 4);
        ExplicitSystem *system = explicit_new(arena, 2 + explicit_random(&seed, 7), 2);
        explicit_randomize(arena, system, &seed, round % 4 != 0, 3, actions);
        int temporal = 3;
        const Tree *tree = tree_random(arena, &seed, 2, 3, &temporal);
        tree = round % 2 == 0 ? tree : tree_always(arena, tree_eventually(arena, tree));
        Verdict verdict = check(arena, system, tree, 1).verdict;
        Outcome premised = check(arena, with_actions_in_states(arena, system, actions),
                                 with_premises(arena, tree, actions), 1);
        assert_int_equal(verdict.holds, premised.verdict.holds);
        if (verdict.holds) {
            system->base.has_actions = false;
            needed_fairness += !check(arena, system, tree, 1).verdict.holds;
        } else {
            assert_counterexample(arena, system, tree, &verdict.lasso);
            for (Action action = 1; action <= actions; action++) {
                assert_fair(&verdict.lasso, action);
            }
        }
        scratch_close(arena);
    }
    assert_true(needed_fairness > rounds(40));
}

/* The fewest steps to a state without any label, or SIZE_MAX. */
static size_t distance_to_unlabelled(Arena *arena, const ExplicitSystem *system)
{
    size_t *distances = ARENA_ARRAY(arena, size_t, system->count);
    IdVector queue = {0};
    VECTOR_PUSH(arena, &queue, 0);
    for (size_t next = 0; next < queue.count; next++) {
        const ExplicitState *state = &system->states[queue.items[next]];
        if (state->labels == 0) {
            return distances[queue.items[next]];
        }
        for (size_t i = 0; i < state->edges.count; i++) {
            uint32_t target = state->edges.items[i].target;
            if (target != 0 && distances[target] == 0) {
                distances[target] = distances[queue.items[next]] + 1;
                VECTOR_PUSH(arena, &queue, target);
            }
        }
    }
    return SIZE_MAX;
}

/* In a large system, proposition 0 fails in only a few states. */
static ExplicitSystem *large_system(Arena *arena, uint64_t *seed, size_t faults, uint32_t actions)
{
    ExplicitSystem *system = explicit_new(arena, 40000, 2);
    explicit_randomize(arena, system, seed, 1, 3, actions);
    for (size_t i = 0; i < system->count; i++) {
        system->states[i].labels |= 1;
    }
    for (size_t i = 0; i < faults; i++) {
        system->states[explicit_random(seed, system->count)].labels = 0;
    }
    return system;
}

static void a_violation_is_reached_by_a_shortest_path(Arena *outer)
{
    uint64_t seed = 4;
    for (int round = 0; round < rounds(4); round++) {
        Arena *arena = scratch_open(outer->context);
        ExplicitSystem *system = large_system(arena, &seed, 4, round % 2 * 3);
        const Tree *tree = tree_always(arena, tree_proposition(arena, 0));
        Verdict verdict = check(arena, system, tree, 1).verdict;
        assert_false(verdict.holds);
        assert_true(verdict.is_shortest);
        assert_int_equal(verdict.lasso.violation, distance_to_unlabelled(arena, system));
        assert_true(verdict.lasso.steps.count < 400);
        assert_counterexample(arena, system, tree, &verdict.lasso);
        scratch_close(arena);
    }
}

static void assert_same_outcome(const Outcome *one, const Outcome *other)
{
    assert_int_equal(one->verdict.holds, other->verdict.holds);
    assert_int_equal(one->states, other->states);
    assert_int_equal(one->rewrites, other->rewrites);
    const Lasso *lasso = &one->verdict.lasso;
    assert_int_equal(lasso->steps.count, other->verdict.lasso.steps.count);
    assert_int_equal(lasso->loop_start, other->verdict.lasso.loop_start);
    for (size_t i = 0; i < lasso->steps.count; i++) {
        assert_ptr_equal(lasso->steps.items[i].state, other->verdict.lasso.steps.items[i].state);
    }
}

static void threads_change_nothing(Arena *outer)
{
    uint64_t seed = 5;
    size_t forks = 0;
    for (int round = 0; round < rounds(4); round++) {
        Arena *arena = scratch_open(outer->context);
        ExplicitSystem *system = large_system(arena, &seed, round % 2, round % 4 / 2 * 2);
        const Tree *tree = tree_always(arena, tree_proposition(arena, 0));
        Outcome alone = check(arena, system, tree, 1);
        Outcome helped = check(arena, system, tree, 2 + round % 3);
        assert_same_outcome(&alone, &helped);
        forks += system->forks;
        scratch_close(arena);
    }
    assert_true(forks > 0);
}

/* `p U q` says nothing about what follows q, so those states must never be expanded. */
static void threads_hide_trouble_beyond_the_formula(Arena *arena)
{
    uint64_t seed = 6;
    ExplicitSystem *system = large_system(arena, &seed, 0, 0);
    for (uint32_t i = 0; i < system->count; i++) {
        ExplicitState *state = &system->states[i];
        bool is_last = i % 1000 == 999;
        state->labels = is_last ? 2 : 1;
        state->behaviour = !is_last          ? STATE_ORDINARY
                           : i % 2000 < 1000 ? STATE_FAILS
                                             : STATE_DIVERGES;
    }
    const Tree *goal = tree_proposition(arena, 1);
    const Tree *tree =
        tree_new(arena, 'R', goal, tree_new(arena, '|', tree_proposition(arena, 0), goal));
    Outcome alone = check(arena, system, tree, 1);
    Outcome helped = check(arena, system, tree, 4);
    assert_true(alone.verdict.holds);
    assert_int_equal(system->forks, 3);
    assert_same_outcome(&alone, &helped);
}

typedef struct Attempt {
    ExplicitSystem *system;
    const Tree *tree;
} Attempt;

static void expect_counterexample(Context *context, void *data)
{
    Attempt *attempt = data;
    Arena *arena = scratch_open(context);
    Verdict verdict = check(arena, attempt->system, attempt->tree, 3).verdict;
    assert_false(verdict.holds);
    assert_counterexample(arena, attempt->system, attempt->tree, &verdict.lasso);
    scratch_close(arena);
}

/* An allocation that fails, in any thread, gives a failure or the right answer, and no leak. */
static void threads_survive_a_lack_of_memory(Arena *arena)
{
    uint64_t seed = 9;
    Context *context = arena->context;
    Attempt attempt = {large_system(arena, &seed, 0, 0),
                       tree_always(arena, tree_proposition(arena, 0))};
    attempt.system->states[0].edges.count = 1;
    VECTOR_PUSH(arena, &attempt.system->states[0].edges,
                (ExplicitEdge){attempt.system->count - 1, 0});
    attempt.system->states[attempt.system->count - 1].labels = 0;
    for (size_t i = 1; i + 1 < attempt.system->count; i++) {
        for (size_t j = 0; j < attempt.system->states[i].edges.count; j++) {
            uint32_t *target = &attempt.system->states[i].edges.items[j].target;
            *target = 1 + *target % (attempt.system->count - 2);
        }
    }
    size_t memory = memory_in_use(context);
    int failures = 0;
    for (int64_t count = 0; count < 200; count += 33) {
        memory_fail_after(context, count);
        failures += context_try(context, expect_counterexample, &attempt) == FAILURE_MEMORY;
        memory_fail_after(context, -1);
        assert_true(memory_in_use(context) < memory + 40000);
    }
    assert_true(failures > 0);
}

static void no_successor_is_overlooked(Arena *arena)
{
    ExplicitSystem *system = explicit_new(arena, 40000, 1);
    for (uint32_t i = 0; i + 1 < system->count; i++) {
        system->states[i].labels = 1;
        VECTOR_PUSH(arena, &system->states[0].edges, (ExplicitEdge){i + 1, 0});
    }
    const Tree *tree = tree_always(arena, tree_proposition(arena, 0));
    Verdict verdict = check(arena, system, tree, 2).verdict;
    assert_false(verdict.holds);
    assert_counterexample(arena, system, tree, &verdict.lasso);
    system->states[system->count - 1].labels = 1;
    assert_int_equal(check(arena, system, tree, 2).states, system->count);
}

/* [] ((p1 <-> O p1) /\ ... /\ (p30 <-> O p30) -> O p0) has 2^30 states if they are all built. */
static void the_automaton_grows_only_with_the_system(Arena *arena)
{
    uint64_t seed = 7;
    ExplicitSystem *system = explicit_new(arena, 50, 31);
    explicit_randomize(arena, system, &seed, 2, 3, 0);
    const Tree *tree = tree_new(arena, 'X', tree_proposition(arena, 0), NULL);
    for (size_t i = 1; i <= 30; i++) {
        const Tree *now = tree_proposition(arena, i);
        const Tree *next = tree_new(arena, 'X', now, NULL);
        const Tree *falls = tree_new(arena, '&', now, tree_new(arena, '!', next, NULL));
        const Tree *rises = tree_new(arena, '&', next, tree_new(arena, '!', now, NULL));
        tree = tree_new(arena, '|', tree_new(arena, '|', falls, rises), tree);
    }
    for (size_t i = 0; i < system->count; i++) {
        system->states[i].labels |= 1;
    }
    Outcome outcome = check(arena, system, tree_always(arena, tree), 1);
    assert_true(outcome.verdict.holds);
    assert_true(outcome.automaton_states <= system->count + 1);
}

static void recurrences_share_one_state(Arena *arena)
{
    uint64_t seed = 8;
    ExplicitSystem *system = explicit_new(arena, 200, 12);
    explicit_randomize(arena, system, &seed, 2, 3, 0);
    const Tree *all = tree_new(arena, '1', NULL, NULL);
    for (size_t i = 0; i < 12; i++) {
        const Tree *recurs = tree_always(arena, tree_eventually(arena, tree_proposition(arena, i)));
        all = tree_new(arena, '&', all, recurs);
    }
    const Tree *tree = tree_new(arena, '!', all, NULL);
    Outcome outcome = check(arena, system, tree, 1);
    assert_int_equal(outcome.automaton_states, 1);
    assert_counterexample(arena, system, tree, &outcome.verdict.lasso);
}

/* An argument, such as `threads_*`, selects tests by name. */
int main(int count, char **arguments)
{
    cmocka_set_test_filter(count > 1 ? arguments[1] : NULL);
    const struct CMUnitTest tests[] = {EXPLICIT_TEST(verdicts_are_those_of_a_naive_checker),
                                       EXPLICIT_TEST(large_formulas_mean_what_they_say),
                                       EXPLICIT_TEST(fairness_agrees_with_premises),
                                       EXPLICIT_TEST(a_violation_is_reached_by_a_shortest_path),
                                       EXPLICIT_TEST(threads_change_nothing),
                                       EXPLICIT_TEST(threads_hide_trouble_beyond_the_formula),
                                       EXPLICIT_TEST(the_automaton_grows_only_with_the_system),
                                       EXPLICIT_TEST(no_successor_is_overlooked),
                                       EXPLICIT_TEST(threads_survive_a_lack_of_memory),
                                       EXPLICIT_TEST(recurrences_share_one_state)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
