/* Steps by the general path: for each position, each rule, and each of its solutions. */
#include "rewrite/stepper.h"

#include "core/compare.h"
#include "rewrite/positions.h"
#include "rewrite/term_set.h"

struct Stepper {
    SolverPool *pool;
    Positions positions;
    size_t position;
    size_t next_rule;
    const Statement *rule;
    Solver *solver; /* of `rule`, or NULL */
};

struct Reach {
    Stepper stepper;
    TermSet terms;
    size_t expanded; /* how many of them the stepper has been started on */
    size_t given;
};

bool stepper_is_needed(const Engine *engine)
{
    return engine->program->has_rewrite_conditions;
}

static void init(Stepper *stepper, SolverPool *pool)
{
    stepper->pool = pool;
    positions_init(&stepper->positions, pool->arena, pool->engine);
}

Stepper *stepper_new(Arena *arena, Engine *engine)
{
    SolverPool *pool = ARENA_NEW(arena, SolverPool);
    *pool = (SolverPool){.arena = arena, .engine = engine};
    Stepper *stepper = ARENA_NEW(arena, Stepper);
    init(stepper, pool);
    return stepper;
}

static void release_solver(Stepper *stepper)
{
    if (stepper->solver != NULL) {
        solver_pool_return(stepper->solver);
        stepper->solver = NULL;
    }
}

void stepper_start(Stepper *stepper, Term term)
{
    release_solver(stepper);
    stepper->position = stepper->next_rule = 0;
    positions_start(&stepper->positions, term);
}

void stepper_stop(Stepper *stepper)
{
    stepper_start(stepper, TERM_NONE);
}

static bool start_next_rule(Stepper *stepper)
{
    release_solver(stepper);
    while (positions_reach(&stepper->positions, stepper->position)) {
        Term subject = stepper->positions.subterms->items[stepper->position];
        const Operator *op = program_operator_of(stepper->pool->engine->program, subject);
        if (stepper->next_rule < op->rules.count) {
            stepper->rule = op->rules.items[stepper->next_rule++];
            stepper->solver =
                solver_pool_take(stepper->pool, stepper->rule, solve_mode_for(op), NULL);
            solver_start(stepper->solver, subject, NULL);
            return true;
        }
        stepper->position++;
        stepper->next_rule = 0;
    }
    return false;
}

static Term advance(Stepper *stepper)
{
    while (stepper->solver == NULL || !solver_advance(stepper->solver)) {
        if (!start_next_rule(stepper)) {
            return TERM_NONE;
        }
    }
    bool is_eager = stepper->positions.places.items[stepper->position].is_eager;
    Term result = (is_eager ? solver_apply_eagerly : solver_apply)(stepper->solver);
    return positions_rebuild(&stepper->positions, stepper->position, result);
}

Term stepper_next(Stepper *stepper)
{
    Entry entry;
    engine_enter(stepper->pool->engine, &entry);
    Term successor = advance(stepper);
    engine_leave(&entry);
    return successor;
}

const Statement *stepper_rule(const Stepper *stepper)
{
    return stepper->rule;
}

const Term *stepper_bindings(const Stepper *stepper)
{
    return solver_bindings(stepper->solver);
}

Reach *reach_new(SolverPool *pool)
{
    Reach *reach = ARENA_NEW(pool->arena, Reach);
    init(&reach->stepper, pool);
    term_set_init(&reach->terms, pool->arena);
    return reach;
}

void reach_stop(Reach *reach)
{
    stepper_stop(&reach->stepper);
    term_set_clear(&reach->terms);
    reach->expanded = reach->given = 0;
}

static void add_if_new(Reach *reach, Term term)
{
    uint64_t hash = term_hash(reach->terms.arena->context, term);
    if (term_set_find(&reach->terms, term, hash) == reach->terms.terms->count) {
        term_set_add(&reach->terms, term, hash);
    }
}

void reach_start(Reach *reach, Term term)
{
    reach_stop(reach);
    add_if_new(reach, term);
}

Term reach_next(Reach *reach)
{
    const TermVector *terms = reach->terms.terms;
    while (reach->given == terms->count) {
        Term successor = advance(&reach->stepper);
        if (successor != TERM_NONE) {
            add_if_new(reach, successor);
        } else if (reach->expanded < terms->count) {
            stepper_start(&reach->stepper, terms->items[reach->expanded++]);
        } else {
            return TERM_NONE;
        }
    }
    return terms->items[reach->given++];
}
