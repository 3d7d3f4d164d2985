/* Rules and equations behind the next-state interface. */
#include "modelcheck/term_system.h"

#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "rewrite/rules.h"

typedef struct Expansion {
    TermSystem *system;
    TransitionVisitor visit;
    void *data;
} Expansion;

static bool pass_on(void *data, const Statement *rule, const Term *bindings, Term successor)
{
    (void)bindings;
    Expansion *expansion = data;
    Transition transition = {term_system_state(expansion->system, successor), rule, ACTION_NONE};
    return expansion->visit(expansion->data, &transition);
}

/* An action is the stored tuple of its demand and its variables' values. */
static Action action_of(TermSystem *system, const FairRule *fair, const Term *bindings)
{
    size_t count = 2 + fair->variables.count;
    Term *tuple = roots_push(system->base.context, count);
    tuple[0] = term_small((intptr_t)fair->demand);
    tuple[1] = term_small(fair->strong);
    for (size_t i = 0; i < fair->variables.count; i++) {
        tuple[2 + i] = bindings[fair->variables.items[i]];
    }
    Action action = (Action)store_note_tuple(system->store, tuple, count);
    roots_pop(system->base.context, tuple);
    return action | (fair->strong ? ACTION_STRONG : 0);
}

/* The visitor may collect, so the bindings are read before it is first called. */
static bool pass_on_from(Expansion *expansion, Transition transition, const FairRule *fair,
                         const Term *bindings)
{
    transition.action = action_of(expansion->system, fair, bindings);
    return (fair->next == NULL || pass_on_from(expansion, transition, fair->next, bindings)) &&
           expansion->visit(expansion->data, &transition);
}

static bool pass_on_actions(void *data, const Statement *rule, const Term *bindings, Term successor)
{
    Expansion *expansion = data;
    const FairRule *fair = table_get(&expansion->system->fair_rules, (uintptr_t)rule);
    if (fair == NULL) {
        return pass_on(data, rule, bindings, successor);
    }
    Transition transition = {term_system_state(expansion->system, successor), rule, ACTION_NONE};
    return pass_on_from(expansion, transition, fair, bindings);
}

static bool successors(System *base, State *state, TransitionVisitor visit, void *data)
{
    Expansion expansion = {(TermSystem *)base, visit, data};
    return rules_visit_successors(expansion.system->engine, state_term(state),
                                  expansion.system->needs_bindings,
                                  base->has_actions ? pass_on_actions : pass_on, &expansion);
}

static bool meets_goal(TermSystem *system, Term term)
{
    if (system->goal_is_one_term && !term_equal(system->base.context, system->goal->left, term)) {
        return false;
    }
    solver_start(system->solver, term, NULL);
    return solver_next(system->solver);
}

static Truth evaluate(System *base, State *state, size_t proposition)
{
    TermSystem *system = (TermSystem *)base;
    if (system->goal != NULL) {
        return meets_goal(system, state_term(state)) ? TRUTH_TRUE : TRUTH_FALSE;
    }
    Term arguments[] = {state_term(state), system->propositions.items[proposition]};
    Term result = engine_apply(system->engine, system->satisfies, arguments, 2);
    if (term_equal(base->context, result, system->true_term)) {
        return TRUTH_TRUE;
    }
    Term false_term = engine_signature(system->engine)->false_term;
    bool is_false = false_term != TERM_NONE && term_equal(base->context, result, false_term);
    return is_false ? TRUTH_FALSE : TRUTH_UNDECIDED;
}

static void ignore_event(void *data, Engine *engine, const Event *event)
{
    (void)data;
    (void)engine;
    (void)event;
}

/* The observer is replaced and not removed, so that the engine keeps to one way of working. */
static void mute(System *base, bool muted)
{
    TermSystem *system = (TermSystem *)base;
    Context *context = base->context;
    Runtime *runtime = engine_runtime(system->engine);
    if (muted == system->muted) {
        return;
    }
    system->muted = muted;
    if (muted) {
        system->rewrites = context->rewrites;
        system->error_count = context->error_count;
        system->diagnostic_handler = context->diagnostic_handler;
        system->observer = runtime->observer;
    } else {
        context->rewrites = system->rewrites;
        context->error_count = system->error_count;
    }
    context->diagnostic_handler = muted ? NULL : system->diagnostic_handler;
    if (system->observer != NULL) {
        runtime->observer = muted ? ignore_event : system->observer;
    }
}

static bool goal_allows_threads(const TermSystem *system)
{
    const Condition *condition = &system->goal->condition;
    for (size_t i = 0; i < condition->count; i++) {
        if (!engine_allows_threads(system->engine, condition->items[i].left) ||
            !engine_allows_threads(system->engine, condition->items[i].right)) {
            return false;
        }
    }
    return true;
}

static bool share(System *base, void (*stop)(void *data), void *data)
{
    TermSystem *system = (TermSystem *)base;
    Term initial = state_term(base->initial);
    bool allowed = engine_allows_threads(system->engine, initial) &&
                   (system->goal == NULL || goal_allows_threads(system));
    for (size_t i = 0; allowed && i < system->propositions.count; i++) {
        Term proposition = system->propositions.items[i];
        allowed = engine_allows_threads(
            system->engine, term_make2(base->context, system->satisfies, initial, proposition));
    }
    if (allowed) {
        store_share(system->store, stop, data);
    }
    return allowed;
}

static void end_exploring(void *engine)
{
    engine_end_exploring(engine);
}

static System *fork_system(System *parent, Arena *arena)
{
    TermSystem *system = arena_copy(arena, parent, sizeof(TermSystem));
    system->base.context = arena->context;
    system->store = store_fork(arena, system->store);
    system->engine = engine_fork(arena, system->engine);
    if (system->goal != NULL) {
        system->solver = solver_new(arena, system->engine, system->goal, false);
    }
    engine_begin_exploring(system->engine);
    arena_on_free(arena, end_exploring, system->engine);
    return &system->base;
}

static const SystemFunctions functions = {successors, evaluate, mute, share, fork_system};

TermSystem *term_system_new(Arena *arena, Engine *engine, Term initial)
{
    TermSystem *system = ARENA_NEW(arena, TermSystem);
    system->engine = engine;
    system->store = store_new(arena, engine_signature(engine));
    system->base = (System){.functions = &functions,
                            .context = arena->context,
                            .initial = term_system_state(system, initial)};
    return system;
}

static void forget_calls(void *engine)
{
    engine_begin_exploring(engine);
    engine_end_exploring(engine);
}

TermSystem *term_system_copy(Arena *arena, const TermSystem *original)
{
    TermSystem *system = arena_copy(arena, original, sizeof(TermSystem));
    system->base.initial = NULL;
    system->store = store_new(arena, engine_signature(system->engine));
    arena_on_free(arena, forget_calls, system->engine);
    return system;
}

void term_system_set_goal(TermSystem *system, Arena *arena, const Statement *goal)
{
    system->goal = goal;
    system->solver = solver_new(arena, system->engine, goal, false);
    system->goal_is_one_term = goal->variables.count == 0;
    system->base.proposition_count = 1;
}

void term_system_set_propositions(TermSystem *system, const Symbol *satisfies, Term true_term,
                                  TermVector propositions)
{
    system->satisfies = satisfies;
    system->true_term = true_term;
    system->propositions = propositions;
    system->base.proposition_count = propositions.count;
}

void term_system_explore(TermSystem *system, Meter *meter, Task task, void *data)
{
    system->base.is_observed = engine_runtime(system->engine)->observer != NULL;
    engine_begin_exploring(system->engine);
    meter_restart(meter);
    Failure failure = context_try(system->base.context, task, data);
    mute(&system->base, false);
    engine_end_exploring(system->engine);
    if (failure != FAILURE_NONE) {
        meter_fail(meter, failure);
    }
    meter_clear(meter);
}

void term_system_repeat(TermSystem *system, Task task, void *data)
{
    engine_begin_exploring(system->engine);
    mute(&system->base, true);
    Failure failure = context_try(system->base.context, task, data);
    mute(&system->base, false);
    engine_end_exploring(system->engine);
    if (failure != FAILURE_NONE) {
        context_rethrow(system->base.context, failure);
    }
}

static bool note_rule(void *data, const Transition *transition)
{
    Transition *wanted = data;
    if (transition->target == wanted->target && transition->action == wanted->action) {
        wanted->rule = transition->rule;
    }
    return wanted->rule == NULL;
}

const Statement *term_system_rule(TermSystem *system, State *source, State *target, Action action)
{
    Transition wanted = {target, NULL, action};
    successors(&system->base, source, note_rule, &wanted);
    return wanted.rule;
}
