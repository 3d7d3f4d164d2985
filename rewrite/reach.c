/* Steps are taken one at a time, in the order of `rules_visit_successors`: for each position, each
 * rule, and each of its solutions. */
#include "rewrite/reach.h"

#include "rewrite/generator.h"
#include "rewrite/positions.h"
#include "rewrite/term_set.h"

struct Reach {
    SolverPool *pool;
    bool is_compiled;
    TermSet terms;
    size_t given;
    size_t expanded; /* the last of so many terms is the one whose steps are being taken */

    Positions positions;
    size_t position;
    size_t next_rule;
    Solver *solver;  /* of the rule before that, or NULL */
    Term *generator; /* a root: what is left of a compiled run through all rules, or TERM_NONE */
};

Reach *reach_new(SolverPool *pool)
{
    Reach *reach = ARENA_NEW(pool->arena, Reach);
    reach->pool = pool;
    reach->generator = roots_array(pool->arena, 1);
    positions_init(&reach->positions, pool->arena, pool->engine);
    term_set_init(&reach->terms, pool->arena);
    return reach;
}

static void release_solver(Reach *reach)
{
    if (reach->solver != NULL) {
        solver_pool_return(reach->solver);
        reach->solver = NULL;
    }
}

static void expand(Reach *reach, Term term)
{
    release_solver(reach);
    *reach->generator = TERM_NONE;
    reach->position = reach->next_rule = 0;
    positions_start(&reach->positions, term);
}

void reach_stop(Reach *reach)
{
    expand(reach, TERM_NONE);
    term_set_clear(&reach->terms);
    reach->expanded = reach->given = 0;
}

void reach_start(Reach *reach, Term term)
{
    reach_stop(reach);
    term_set_insert(&reach->terms, term);
}

/* The operator at the first position that has a rule still to be tried, or NULL. */
static Operator *find_untried_rule(Reach *reach)
{
    for (; positions_reach(&reach->positions, reach->position); reach->position++) {
        Term subject = reach->positions.subterms->items[reach->position];
        Operator *op = program_operator_of(reach->pool->engine->program, subject);
        if (reach->next_rule < op->rules.count) {
            return op;
        }
        reach->next_rule = 0;
    }
    return NULL;
}

static bool position_is_eager(const Reach *reach)
{
    return reach->positions.places.items[reach->position].is_eager;
}

/* The next result of the rules that have been started at the position, or TERM_NONE. */
static Term continue_rules(Reach *reach)
{
    if (*reach->generator != TERM_NONE) {
        return generator_resume(reach->pool->engine, reach->generator);
    }
    if (reach->solver != NULL && solver_advance(reach->solver)) {
        return (position_is_eager(reach) ? solver_apply_eagerly : solver_apply)(reach->solver);
    }
    release_solver(reach);
    return TERM_NONE;
}

static Term start_rules(Reach *reach, Operator *op)
{
    Engine *engine = reach->pool->engine;
    Term subject = reach->positions.subterms->items[reach->position];
    if (reach->is_compiled && position_is_eager(reach) && engine_is_reduced(engine, subject)) {
        reach->next_rule = op->rules.count;
        return generator_start(engine, op, subject, reach->generator);
    }
    const Statement *rule = op->rules.items[reach->next_rule++];
    reach->solver = solver_pool_take(reach->pool, rule, solve_mode_for(op), NULL);
    solver_start(reach->solver, subject, NULL);
    return continue_rules(reach);
}

/* Goes on to later terms until there is a rule to try. */
static Operator *find_work(Reach *reach)
{
    const TermVector *terms = reach->terms.terms;
    Operator *op = NULL;
    while ((op = find_untried_rule(reach)) == NULL && reach->expanded < terms->count) {
        expand(reach, terms->items[reach->expanded++]);
    }
    return op;
}

Term reach_next(Reach *reach)
{
    const TermVector *terms = reach->terms.terms;
    while (reach->given == terms->count) {
        engine_poll(reach->pool->engine);
        Term result = continue_rules(reach);
        if (result == TERM_NONE) {
            Operator *op = find_work(reach);
            if (op == NULL) {
                return TERM_NONE;
            }
            result = start_rules(reach, op);
        }
        if (result != TERM_NONE) {
            term_set_insert(&reach->terms,
                            positions_rebuild(&reach->positions, reach->position, result));
        }
    }
    return terms->items[reach->given++];
}

bool reach_is_finished(Reach *reach)
{
    return reach->given == reach->terms.terms->count && *reach->generator == TERM_NONE &&
           reach->solver == NULL && find_work(reach) == NULL;
}

const Symbol *reach_top_symbol(const Reach *reach)
{
    return term_symbol(reach->pool->engine->signature, reach->terms.terms->items[0]);
}

size_t reach_push(Engine *engine, Term term)
{
    if (engine->reach_count == engine->reaches.count) {
        Reach *reach = reach_new(engine_pool(engine));
        reach->is_compiled = true;
        VECTOR_PUSH(engine->pool.arena, &engine->reaches, reach);
    }
    term_set_insert(&engine->reaches.items[engine->reach_count]->terms, term);
    return engine->reach_count++;
}

void reach_pop(Engine *engine, size_t remaining)
{
    while (engine->reach_count > remaining) {
        reach_stop(engine->reaches.items[--engine->reach_count]);
    }
}
