/* Solving a statement: matching its left side, then backtracking through its condition. */
#include "rewrite/solver_state.h"

#include "core/compare.h"
#include "rewrite/reach.h"

#include <string.h>

static const Pattern *compile_fragment(Arena *arena, const Signature *signature,
                                       const Statement *statement, Term pattern, TermVector *seen)
{
    bool *bound = ARENA_ARRAY(arena, bool, statement->variables.count);
    for (size_t i = 0; i < statement->variables.count; i++) {
        bound[i] = variables_find(seen, statement->variables.items[i]) >= 0;
    }
    variables_collect(arena, seen, pattern);
    return pattern_compile(arena, signature, pattern, &statement->variables, bound, false);
}

static Plan *plan_new(SolverPool *pool, const Statement *statement, unsigned mode,
                      const Pattern *left)
{
    Arena *arena = pool->arena;
    const Signature *signature = pool->engine->signature;
    Plan *plan = ARENA_NEW(arena, Plan);
    plan->statement = statement;
    Statement matched = *statement;
    if (statement->type == STATEMENT_RULE && (mode & SOLVE_GREEDILY) != 0 &&
        statement_may_be_greedy(signature, statement)) {
        matched.type = STATEMENT_EQUATION;
    }
    plan->left = left != NULL ? left
                              : pattern_compile_left(arena, signature, &matched,
                                                     (mode & SOLVE_WITH_EXTENSION) != 0);
    plan->patterns = ARENA_ARRAY(arena, const Pattern *, statement->condition.count);
    TermVector seen = {0};
    variables_collect(arena, &seen, statement->left);
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        if (fragment->type == FRAGMENT_MATCH || fragment->type == FRAGMENT_REWRITE) {
            Term pattern = fragment->type == FRAGMENT_MATCH ? fragment->left : fragment->right;
            plan->patterns[i] = compile_fragment(arena, signature, statement, pattern, &seen);
        }
    }
    plan_find_repeats(plan, arena);
    return plan;
}

static size_t root_count(const Plan *plan)
{
    return plan->statement->variables.count + plan->repeat_count + 1;
}

static Solver *create(SolverPool *pool, Plan *plan)
{
    Arena *arena = pool->arena;
    const Statement *statement = plan->statement;
    Solver *solver = ARENA_NEW(arena, Solver);
    solver->engine = pool->engine;
    solver->plan = plan;
    solver->matcher = engine_new_matcher(pool->engine, arena);
    solver->roots = roots_vector(arena);
    solver->roots->items = solver->bindings = ARENA_ARRAY(arena, Term, root_count(plan));
    solver->repeats = solver->bindings + statement->variables.count;
    solver->subject = solver->repeats + plan->repeat_count;
    solver->fragments = ARENA_ARRAY(arena, FragmentState, statement->condition.count);
    for (size_t i = 0; i < statement->condition.count; i++) {
        if (plan->patterns[i] != NULL) {
            solver->fragments[i].matcher = engine_new_matcher(pool->engine, arena);
        }
        if (statement->condition.items[i].type == FRAGMENT_REWRITE) {
            solver->fragments[i].reach = reach_new(pool);
        }
    }
    return solver;
}

Solver *solver_pool_take(SolverPool *pool, const Statement *statement, unsigned mode,
                         const Pattern *left)
{
    uintptr_t key = (uintptr_t)statement + mode;
    Plan *plan = table_get(&pool->plans, key);
    if (plan == NULL) {
        plan = plan_new(pool, statement, mode, left);
        table_put(pool->arena, &pool->plans, key, plan);
    }
    Solver *solver = plan->idle;
    if (solver == NULL) {
        return create(pool, plan);
    }
    plan->idle = solver->next_idle;
    return solver;
}

static void stop(Solver *solver)
{
    solver->roots->count = 0;
    matcher_stop(solver->matcher);
    for (size_t i = 0; i < solver->plan->statement->condition.count; i++) {
        if (solver->fragments[i].matcher != NULL) {
            matcher_stop(solver->fragments[i].matcher);
        }
        if (solver->fragments[i].reach != NULL) {
            reach_stop(solver->fragments[i].reach);
        }
    }
}

void solver_pool_return(Solver *solver)
{
    stop(solver);
    solver->next_idle = solver->plan->idle;
    solver->plan->idle = solver;
}

Solver *solver_new(Arena *arena, Engine *engine, const Statement *statement, bool extension)
{
    SolverPool *pool = ARENA_NEW(arena, SolverPool);
    *pool = (SolverPool){.arena = arena, .engine = engine};
    return create(pool, plan_new(pool, statement, extension ? SOLVE_WITH_EXTENSION : 0, NULL));
}

void solver_start(Solver *solver, Term subject, const Term *initial)
{
    if (solver->roots->count > 0) {
        stop(solver);
    }
    size_t variable_count = solver->plan->statement->variables.count;
    solver->roots->count = root_count(solver->plan);
    for (size_t i = 0; i < solver->roots->count; i++) {
        solver->bindings[i] = initial != NULL && i < variable_count ? initial[i] : TERM_NONE;
    }
    *solver->subject = subject;
    solver->solved = false;
    matcher_start(solver->matcher, solver->plan->left, subject, solver->bindings);
}

/* Values computed under the previous solution are void once a matcher is asked for another. */
static bool match_next(Solver *solver, Matcher *matcher, bool first)
{
    if (!first) {
        memset(solver->repeats, 0, solver->plan->repeat_count * sizeof(Term));
    }
    engine_poll(solver->engine);
    return matcher_next(matcher);
}

static bool solve_equality(Solver *solver, const Fragment *fragment)
{
    Context *context = solver->engine->context;
    Term *left = roots_push(context, 1);
    *left = solver_evaluate(solver, fragment->left);
    Term right = solver_evaluate(solver, fragment->right);
    roots_pop(context, left);
    return term_equal(context, *left, right);
}

static bool solve_rewrite(Solver *solver, size_t index, bool first)
{
    const Fragment *fragment = &solver->plan->statement->condition.items[index];
    FragmentState *state = &solver->fragments[index];
    if (first) {
        reach_start(state->reach, solver_evaluate(solver, fragment->left));
    } else if (match_next(solver, state->matcher, false)) {
        return true;
    }
    for (Term term = reach_next(state->reach); term != TERM_NONE; term = reach_next(state->reach)) {
        matcher_start(state->matcher, solver->plan->patterns[index], term, solver->bindings);
        if (match_next(solver, state->matcher, true)) {
            return true;
        }
    }
    return false;
}

static bool solve_fragment(Solver *solver, size_t index, bool first)
{
    const Fragment *fragment = &solver->plan->statement->condition.items[index];
    Matcher *matcher = solver->fragments[index].matcher;
    switch (fragment->type) {
    case FRAGMENT_EQUALITY:
        return first && solve_equality(solver, fragment);
    case FRAGMENT_SORT:
        return first && term_has_sort(solver->engine->signature,
                                      solver_evaluate(solver, fragment->left), fragment->sort);
    case FRAGMENT_MATCH:
        if (first) {
            Term subject = solver_evaluate(solver, fragment->right);
            matcher_start(matcher, solver->plan->patterns[index], subject, solver->bindings);
        }
        return match_next(solver, matcher, first);
    default:
        return solve_rewrite(solver, index, first);
    }
}

static void notify(Solver *solver, Event event)
{
    if (solver->engine->runtime->observer != NULL) {
        event.statement = solver->plan->statement;
        event.bindings = solver->bindings;
        event.subject = *solver->subject;
        engine_notify(solver->engine, &event);
    }
}

/* Goes forward after a fragment holds and back after one fails. */
static bool solve_condition(Solver *solver, bool forward)
{
    size_t count = solver->plan->statement->condition.count;
    if (count == 0) {
        return forward;
    }
    if (forward) {
        notify(solver, (Event){.type = EVENT_TRIAL});
    }
    for (size_t index = forward ? 0 : count - 1; index < count; index += forward ? 1 : SIZE_MAX) {
        Event event = {.type = EVENT_FRAGMENT, .fragment = index, .first_attempt = forward};
        notify(solver, event);
        forward = solve_fragment(solver, index, forward);
        event.type = EVENT_FRAGMENT_END;
        event.success = forward;
        notify(solver, event);
    }
    notify(solver, (Event){.type = EVENT_TRIAL_END, .success = forward});
    return forward;
}

bool solver_advance(Solver *solver)
{
    context_check_stack(solver->engine->context);
    solver->solved = solver->solved && solve_condition(solver, false);
    while (!solver->solved && match_next(solver, solver->matcher, false)) {
        solver->solved = solve_condition(solver, true);
    }
    return solver->solved;
}

bool solver_next(Solver *solver)
{
    Entry entry;
    engine_enter(solver->engine, &entry);
    bool solved = solver_advance(solver);
    engine_leave(&entry);
    return solved;
}

const Term *solver_bindings(const Solver *solver)
{
    return solver->bindings;
}

Matcher *solver_matcher(const Solver *solver)
{
    return solver->matcher;
}
