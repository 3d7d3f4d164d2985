/* Applying rules: by compiled code where the subject is reduced and nobody is watching, and
 * by a solver otherwise. */
#include "rewrite/enumeration.h"

#include "rewrite/reach.h"
#include "rewrite/vm/vm.h"

const StatementVector *rules_for(Engine *engine, Term term)
{
    return &program_operator_of(engine->program, term)->rules;
}

static bool deliver(Engine *engine, const Statement *rule, const Term *bindings, Term result)
{
    Enumeration *enumeration = engine->enumeration;
    if (enumeration->position > 0) {
        result = positions_rebuild(enumeration->positions, enumeration->position, result);
    } else if (!engine_is_reduced(engine, result)) {
        result = evaluate(engine, result);
    }
    enumeration->stopped = !enumeration->visit(enumeration->data, rule, bindings, result);
    engine_poll(engine);
    return !enumeration->stopped;
}

bool enumeration_deliver(Engine *engine, const Statement *rule, Term result)
{
    return deliver(engine, rule, NULL, result);
}

static bool position_is_eager(const Enumeration *enumeration)
{
    return enumeration->position == 0 ||
           enumeration->positions->places.items[enumeration->position].is_eager;
}

bool enumeration_solve(Engine *engine, const Statement *rule, Term subject)
{
    Enumeration *enumeration = engine->enumeration;
    size_t depth = engine->solvers.count;
    unsigned mode = solve_mode_for(program_operator_of(engine->program, subject));
    Solver *solver = engine_push_solver(engine, rule, mode, NULL);
    solver_start(solver, subject, NULL);
    while (!enumeration->stopped && solver_advance(solver)) {
        Term result =
            (position_is_eager(enumeration) ? solver_apply_eagerly : solver_apply)(solver);
        deliver(engine, rule, enumeration->with_bindings ? solver_bindings(solver) : NULL, result);
    }
    engine_pop_solvers(engine, depth);
    return !enumeration->stopped;
}

static void visit_position(Engine *engine, Enumeration *enumeration, Term subject)
{
    Operator *op = program_operator_of(engine->program, subject);
    if (op->rules.count == 0) {
        return;
    }
    if (!engine_interprets(engine) && !enumeration->with_bindings &&
        position_is_eager(enumeration) && engine_is_reduced(engine, subject)) {
        size_t depth = engine->solvers.count;
        size_t reach_count = engine->reach_count;
        vm_enumerate(engine, op, subject);
        reach_pop(engine, reach_count);
        engine_pop_solvers(engine, depth);
        return;
    }
    Term *root = roots_push(engine->context, 1);
    *root = subject;
    for (size_t i = 0; i < op->rules.count && !enumeration->stopped; i++) {
        enumeration_solve(engine, op->rules.items[i], *root);
    }
    roots_pop(engine->context, root);
}

static void release_positions(void *data)
{
    Positions *positions = data;
    positions_start(positions, TERM_NONE);
    positions->next_spare = positions->engine->spare_positions;
    positions->engine->spare_positions = positions;
}

static void visit_all_positions(Engine *engine, Enumeration *enumeration, Term term)
{
    Positions *positions = engine->spare_positions;
    if (positions == NULL) {
        positions = ARENA_NEW(engine->arena, Positions);
        positions_init(positions, engine->arena, engine);
    }
    engine->spare_positions = positions->next_spare;
    Cleanup cleanup;
    context_push_cleanup(engine->context, &cleanup, release_positions, positions);
    positions_start(positions, term);
    enumeration->positions = positions;
    for (size_t i = 0; !enumeration->stopped && positions_reach(positions, i); i++) {
        enumeration->position = i;
        visit_position(engine, enumeration, positions->subterms->items[i]);
    }
    context_pop_cleanup(engine->context);
    release_positions(positions);
}

typedef struct Suspended {
    Engine *engine;
    Enumeration *enumeration;
} Suspended;

static void resume(void *data)
{
    Suspended *suspended = data;
    suspended->engine->enumeration = suspended->enumeration;
}

bool rules_visit_successors(Engine *engine, Term term, bool with_bindings, SuccessorVisitor visit,
                            void *data)
{
    Entry entry;
    engine_enter(engine, &entry);
    Cleanup cleanup;
    Suspended outer = {engine, engine->enumeration};
    context_push_cleanup(engine->context, &cleanup, resume, &outer);
    Enumeration enumeration = {.visit = visit, .data = data, .with_bindings = with_bindings};
    engine->enumeration = &enumeration;
    if (positions_exist_below(engine, term)) {
        visit_all_positions(engine, &enumeration, term);
    } else {
        visit_position(engine, &enumeration, term);
    }
    context_pop_cleanup(engine->context);
    resume(&outer);
    engine_leave(&entry);
    return !enumeration.stopped;
}

static Term interpret_rules(Engine *engine, const StatementVector *rules, size_t *turn, Term term,
                            bool reduce)
{
    Term *subject = roots_push(engine->context, 1);
    *subject = term;
    Term result = TERM_NONE;
    for (size_t tried = 0; tried < rules->count && result == TERM_NONE; tried++) {
        const Statement *rule = rules->items[*turn];
        *turn = *turn + 1 < rules->count ? *turn + 1 : 0;
        result = interpret_statement(engine, rule, *subject, reduce);
    }
    roots_pop(engine->context, subject);
    return reduce && result != TERM_NONE ? evaluate(engine, result) : result;
}

Term rules_apply_in_turn(Engine *engine, const StatementVector *rules, size_t *turn, Term term,
                         bool reduce)
{
    size_t solver_count = engine->solvers.count;
    size_t reach_count = engine->reach_count;
    Term result = !engine_interprets(engine) && engine_is_reduced(engine, term)
                      ? vm_apply_rules(engine, rules, turn, term, reduce)
                      : interpret_rules(engine, rules, turn, term, reduce);
    if (engine->solvers.count > solver_count || engine->reach_count > reach_count) {
        engine_pop_solvers(engine, solver_count);
        reach_pop(engine, reach_count);
    }
    return result;
}
