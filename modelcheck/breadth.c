/* Breadth-first search, one transition at a time.
 *
 * A solution is reported the moment it is known, before the next transition is computed, because
 * that is what Maude's counts show and because the next one may never come. Only the states and
 * their parents are kept. */
#include "modelcheck/breadth.h"

#include "modelcheck/lookahead.h"

enum { PREFETCH_DISTANCE = 8, RESUMED_GROWTH = 4 };

typedef struct Breadth {
    Explorer base;
    Arena *arena;
    System *system;
    Meter *meter;
    Lookahead *lookahead;
    SearchArrow arrow;
    size_t max_depth;
    VECTOR(State *) states;
    VECTOR(uint32_t) parents;

    size_t current;     /* the state being expanded */
    size_t followed;    /* how many of its transitions have been */
    size_t level_start; /* the states at its depth */
    size_t level_end;
    size_t depth;
    State *first_target; /* of the current state; NULL again once it has proved to branch */
    bool initial_is_tested;

    /* After a stop in the middle of a state: its next steps, and how many to pass over first. */
    Recording resumed;
    size_t resumed_next;
    size_t to_skip;

    FindVisitor visit;
    void *data;
    bool stopped;
} Breadth;

static void test(Breadth *breadth, size_t number)
{
    System *system = breadth->system;
    if (system->functions->evaluate(system, breadth->states.items[number], 0) == TRUTH_TRUE) {
        breadth->stopped = !breadth->visit(breadth->data, number);
    }
}

static size_t add_state(Breadth *breadth, State *state)
{
    size_t number = breadth->states.count;
    if (number == breadth->states.capacity) {
        lookahead_hide_queue(breadth->lookahead);
    }
    VECTOR_PUSH(breadth->arena, &breadth->parents, (uint32_t)breadth->current);
    VECTOR_PUSH(breadth->arena, &breadth->states, state);
    atomic_store_explicit(&state->note, number << NOTE_TAG_BITS | NOTE_NUMBERED,
                          memory_order_relaxed);
    breadth->meter->progress.states = number + 1;
    return number;
}

static bool tests_new_states(SearchArrow arrow)
{
    return arrow != ARROW_NORMAL_FORM && arrow != ARROW_BRANCH;
}

/* Returns whether the current state's next transition is wanted now. */
static inline bool follow(Breadth *breadth, State *target)
{
    uintptr_t note = state_note(target);
    size_t number = (note & NOTE_NUMBERED) != 0 ? SIZE_MAX : add_state(breadth, target);
    breadth->meter->progress.transitions++;
    breadth->followed++;
    if (breadth->arrow == ARROW_NORMAL_FORM) {
        return breadth->depth < breadth->max_depth;
    }
    if (breadth->arrow == ARROW_BRANCH) {
        if (breadth->followed == 1) {
            breadth->first_target = target;
        } else if (breadth->first_target != NULL && breadth->first_target != target) {
            breadth->first_target = NULL;
            test(breadth, breadth->current);
        }
    } else if ((note & NOTE_MISSES_GOAL) != 0) {
        breadth->system->context->rewrites += note >> NOTE_TAG_BITS;
    } else if (number != SIZE_MAX) {
        test(breadth, number);
    } else if (!breadth->initial_is_tested && target == breadth->system->initial) {
        breadth->initial_is_tested = true;
        test(breadth, 0);
    }
    return !breadth->stopped;
}

static void finish_state(Breadth *breadth)
{
    size_t number = breadth->current++;
    bool is_normal_form = breadth->followed == 0;
    breadth->followed = 0;
    if (breadth->current == breadth->level_end && breadth->depth < breadth->max_depth) {
        breadth->level_start = breadth->current;
        breadth->level_end = breadth->states.count;
        breadth->meter->progress.depth = ++breadth->depth;
    }
    if (is_normal_form && breadth->arrow == ARROW_NORMAL_FORM) {
        test(breadth, number);
    }
}

static bool follow_transition(void *data, const Transition *transition)
{
    return follow(data, transition->target);
}

static void expand(Breadth *breadth, TransitionVisitor visit)
{
    System *system = breadth->system;
    system->functions->successors(system, breadth->states.items[breadth->current], visit, breadth);
    if (!breadth->stopped) {
        finish_state(breadth);
    }
}

/* Returns the number of steps that it has used. */
static size_t replay(Breadth *breadth, const Step *steps, size_t count)
{
    size_t i = 0;
    for (; i < count && !breadth->stopped; i++) {
        if (i + PREFETCH_DISTANCE < count) {
            __builtin_prefetch(steps[i + PREFETCH_DISTANCE].target);
        }
        breadth->system->context->rewrites += steps[i].rewrites;
        if (steps[i].target != NULL) {
            follow(breadth, steps[i].target);
        } else {
            finish_state(breadth);
        }
    }
    return i;
}

/* Passes over the transitions that were followed before the stop. True while it is doing so. */
static bool skip(Breadth *breadth)
{
    if (breadth->to_skip == 0) {
        return false;
    }
    if (--breadth->to_skip == 0) {
        breadth->system->functions->mute(breadth->system, false);
        breadth->resumed.rewrites = breadth->system->context->rewrites;
    }
    return true;
}

static bool skip_or_follow(void *data, const Transition *transition)
{
    return skip(data) || follow(data, transition->target);
}

static bool skip_or_record(void *data, const Transition *transition)
{
    Breadth *breadth = data;
    return skip(breadth) || recording_add(&breadth->resumed, transition->target);
}

static void record_rest(Context *context, void *data)
{
    (void)context;
    Breadth *breadth = data;
    System *system = breadth->system;
    State *state = breadth->states.items[breadth->current];
    if (system->functions->successors(system, state, skip_or_record, breadth)) {
        recording_add(&breadth->resumed, NULL);
    }
}

/* A state's transitions can only be computed from the first, so a caller that stops at each of
 * them would take quadratic time. After the second stop, more are recorded than are needed; a
 * failure among them is met again when its turn comes. */
static void resume_state(Breadth *breadth)
{
    System *system = breadth->system;
    Recording *resumed = &breadth->resumed;
    if (breadth->resumed_next == resumed->steps.count && breadth->followed > 1 &&
        !system->is_observed) {
        uint64_t rewrites = system->context->rewrites;
        breadth->resumed_next = resumed->steps.count = 0;
        breadth->to_skip = breadth->followed;
        resumed->limit = RESUMED_GROWTH * breadth->followed;
        system->functions->mute(system, true);
        context_try(system->context, record_rest, breadth);
        system->functions->mute(system, false);
        system->context->rewrites = rewrites;
    }
    if (breadth->resumed_next < resumed->steps.count) {
        breadth->resumed_next += replay(breadth, resumed->steps.items + breadth->resumed_next,
                                        resumed->steps.count - breadth->resumed_next);
    } else {
        breadth->to_skip = breadth->followed;
        system->functions->mute(system, true);
        expand(breadth, skip_or_follow);
        system->functions->mute(system, false);
    }
}

/* At the greatest depth, states are expanded only to see whether they are solutions. */
static bool has_work(const Breadth *breadth)
{
    return breadth->current < breadth->level_end &&
           (breadth->depth < breadth->max_depth || !tests_new_states(breadth->arrow));
}

static void work_on_queue(Breadth *breadth)
{
    Portion portion = {.count = 1};
    if (breadth->depth < breadth->max_depth) {
        bool goes_deeper = breadth->depth + 1 < breadth->max_depth;
        Queue queue = {breadth->states.items, breadth->current,
                       goes_deeper ? breadth->states.count : breadth->level_end};
        portion = lookahead_next(breadth->lookahead, queue, meter_effort(breadth->meter));
    }
    if (portion.steps != NULL) {
        replay(breadth, portion.steps, portion.step_count);
        return;
    }
    for (size_t i = 0; i < portion.count && !breadth->stopped; i++) {
        expand(breadth, follow_transition);
    }
}

static void stop_lookahead(void *lookahead)
{
    lookahead_stop(lookahead);
}

static bool run(Explorer *explorer, FindVisitor visit, void *data)
{
    Breadth *breadth = (Breadth *)explorer;
    Context *context = breadth->system->context;
    breadth->visit = visit;
    breadth->data = data;
    breadth->stopped = false;
    if (breadth->arrow == ARROW_ANY_STEPS && !breadth->initial_is_tested) {
        breadth->initial_is_tested = true;
        test(breadth, 0);
    }
    Cleanup cleanup;
    context_push_cleanup(context, &cleanup, stop_lookahead, breadth->lookahead);
    while (!breadth->stopped && has_work(breadth)) {
        meter_advance(breadth->meter);
        if (breadth->followed > 0) {
            resume_state(breadth);
        } else {
            work_on_queue(breadth);
        }
    }
    context_pop_cleanup(context);
    lookahead_stop(breadth->lookahead);
    return breadth->stopped;
}

static State *state_at(Explorer *explorer, size_t number)
{
    return ((Breadth *)explorer)->states.items[number];
}

static size_t number_of(Explorer *explorer, State *state)
{
    (void)explorer;
    uintptr_t note = state_note(state);
    return (note & NOTE_NUMBERED) != 0 ? note >> NOTE_TAG_BITS : SIZE_MAX;
}

static size_t parent_of(Explorer *explorer, size_t number)
{
    return ((Breadth *)explorer)->parents.items[number];
}

static size_t followed_from(Explorer *explorer, size_t number)
{
    const Breadth *breadth = (Breadth *)explorer;
    if (number >= breadth->current) {
        return number == breadth->current ? breadth->followed : 0;
    }
    bool is_deepest = breadth->depth == breadth->max_depth && number >= breadth->level_start;
    return is_deepest && breadth->arrow == ARROW_NORMAL_FORM ? 1 : SIZE_MAX;
}

Explorer *breadth_new(Arena *arena, System *system, SearchArrow arrow, size_t max_depth,
                      Meter *meter)
{
    Breadth *breadth = ARENA_NEW(arena, Breadth);
    *breadth = (Breadth){
        .base = {run, state_at, number_of, parent_of, followed_from},
        .arena = arena,
        .system = system,
        .meter = meter,
        .lookahead = lookahead_new(arena, system, meter->options.threads, tests_new_states(arrow)),
        .arrow = arrow,
        .max_depth = arrow == ARROW_ONE_STEP ? 1 : max_depth,
        .level_end = 1,
        .resumed = {.arena = arena, .context = system->context}};
    add_state(breadth, system->initial);
    return &breadth->base;
}
