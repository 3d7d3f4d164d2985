/* Breadth-first search on explicit systems: stopping, resuming and threads must change nothing. */
#include "core/table.h"
#include "modelcheck/breadth.h"
#include "tests/unit/explicit_system.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* A search, and a hash of all that it has shown: each solution, with the counts at that moment. */
typedef struct Trial {
    ExplicitSystem *system;
    SearchArrow arrow;
    size_t max_depth;
    size_t threads;
    size_t stop_every; /* solutions, or 0 */
    size_t bound;      /* on solutions, or 0 */

    Explorer *explorer;
    Meter meter;
    size_t solutions;
    uint64_t hash;
} Trial;

static void note_counts(Trial *trial)
{
    trial->hash = hash_combine(trial->hash, trial->meter.progress.states);
    trial->hash = hash_combine(trial->hash, trial->meter.context->rewrites);
}

static bool note_solution(void *data, size_t number)
{
    Trial *trial = data;
    Explorer *explorer = trial->explorer;
    State *state = explorer->state(explorer, number);
    assert_int_equal(explorer->number(explorer, state), number);
    trial->hash = hash_combine(trial->hash, explicit_number(trial->system, state));
    trial->hash = hash_combine(trial->hash, explorer->parent(explorer, number));
    note_counts(trial);
    trial->solutions++;
    return trial->solutions != trial->bound &&
           (trial->stop_every == 0 || trial->solutions % trial->stop_every != 0);
}

static Trial run_trial(Trial trial)
{
    Arena *arena = scratch_open(trial.system->base.context);
    explicit_reset(trial.system);
    trial.meter = meter_new(arena->context, &(ExploreOptions){.threads = trial.threads});
    trial.explorer =
        breadth_new(arena, &trial.system->base, trial.arrow, trial.max_depth, &trial.meter);
    while (trial.explorer->run(trial.explorer, note_solution, &trial) &&
           trial.solutions != trial.bound) {
    }
    note_counts(&trial);
    scratch_close(arena);
    return trial;
}

static bool branches(const ExplicitState *state)
{
    for (size_t i = 1; i < state->edges.count; i++) {
        if (state->edges.items[i].target != state->edges.items[0].target) {
            return true;
        }
    }
    return false;
}

/* Counts by the definition: `within` are the states that `depth` steps or fewer reach. */
static size_t count_solutions(Arena *arena, const Trial *trial)
{
    const ExplicitSystem *system = trial->system;
    size_t max_depth = trial->arrow == ARROW_ONE_STEP ? 1 : trial->max_depth;
    bool *within = ARENA_ARRAY(arena, bool, system->count);
    for (size_t depth = 0; depth < max_depth && depth < system->count; depth++) {
        const bool *before = arena_copy(arena, within, system->count);
        for (size_t i = 0; i < system->count; i++) {
            for (size_t j = 0; (i == 0 || before[i]) && j < system->states[i].edges.count; j++) {
                within[system->states[i].edges.items[j].target] = true;
            }
        }
    }
    within[0] |= trial->arrow != ARROW_ONE_STEP && trial->arrow != ARROW_ONE_OR_MORE;
    size_t count = 0;
    for (size_t i = 0; i < system->count; i++) {
        const ExplicitState *state = &system->states[i];
        count += within[i] && state->labels == 1 &&
                 (trial->arrow != ARROW_NORMAL_FORM || state->edges.count == 0) &&
                 (trial->arrow != ARROW_BRANCH || branches(state));
    }
    return count;
}

static void finds_each_solution_once_however_it_is_stopped(Arena *outer)
{
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        Arena *arena = scratch_open(outer->context);
        Trial trial = {.system = explicit_new(arena, 1 + explicit_random(&seed, 30), 1),
                       .arrow = (SearchArrow)(round % 5),
                       .max_depth = round % 3 == 0 ? SEARCH_UNBOUNDED : explicit_random(&seed, 4),
                       .threads = 1};
        explicit_randomize(arena, trial.system, &seed, 0, round % 2 == 0 ? 3 : 20, 0);
        Trial whole = run_trial(trial);
        assert_int_equal(whole.solutions, count_solutions(arena, &trial));
        trial.stop_every = 1 + explicit_random(&seed, 2);
        assert_int_equal(run_trial(trial).hash, whole.hash);
        scratch_close(arena);
    }
}

static void threads_change_nothing(Arena *arena)
{
    uint64_t seed = 2;
    ExplicitSystem *system = explicit_new(arena, 60000, 1);
    explicit_randomize(arena, system, &seed, 0, 6, 0);
    for (int round = 0; round < 8; round++) {
        Trial trial = {.system = system,
                       .arrow = (SearchArrow)(1 + round % 4),
                       .max_depth = round < 4 ? SEARCH_UNBOUNDED : 11,
                       .threads = 1};
        uint64_t alone = run_trial(trial).hash;
        trial.threads = 2 + round % 3;
        trial.stop_every = round % 3 * 3000;
        assert_int_equal(run_trial(trial).hash, alone);
        assert_true(system->forks > 0);
    }
}

static void a_small_search_has_no_threads(Arena *arena)
{
    uint64_t seed = 3;
    ExplicitSystem *system = explicit_new(arena, 1000, 1);
    explicit_randomize(arena, system, &seed, 2, 4, 0);
    Trial trial = {system, ARROW_ANY_STEPS, SEARCH_UNBOUNDED, .threads = 4};
    assert_true(run_trial(trial).solutions > 0);
    assert_int_equal(system->forks, 0);
}

/* In a binary tree, every state after the solution's parent fails or never answers. */
static void trouble_beyond_the_solution_is_not_met(Arena *arena)
{
    enum { LAST_EXPANDED = 50000 };
    ExplicitSystem *system = explicit_new(arena, 2 * LAST_EXPANDED + 3, 1);
    for (uint32_t i = 0; i <= LAST_EXPANDED; i++) {
        VECTOR_PUSH(arena, &system->states[i].edges, (ExplicitEdge){2 * i + 1, 0});
        VECTOR_PUSH(arena, &system->states[i].edges, (ExplicitEdge){2 * i + 2, 0});
    }
    system->states[2 * LAST_EXPANDED + 1].labels = 1;
    for (int behaviour = STATE_FAILS; behaviour <= STATE_DIVERGES; behaviour++) {
        for (size_t i = LAST_EXPANDED + 1; i < system->count; i++) {
            system->states[i].behaviour = behaviour;
        }
        Trial trial = {system, ARROW_ANY_STEPS, SEARCH_UNBOUNDED, .threads = 3, .bound = 1};
        assert_int_equal(run_trial(trial).meter.progress.states, 2 * LAST_EXPANDED + 2);
        assert_int_equal(system->forks, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        EXPLICIT_TEST(finds_each_solution_once_however_it_is_stopped),
        EXPLICIT_TEST(threads_change_nothing), EXPLICIT_TEST(a_small_search_has_no_threads),
        EXPLICIT_TEST(trouble_beyond_the_solution_is_not_met)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
