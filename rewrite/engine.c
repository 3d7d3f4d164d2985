/* An engine's life, and its public functions. */
#include "rewrite/evaluator.h"

#include "core/construct.h"
#include "rewrite/call_cache.h"
#include "rewrite/memo.h"
#include "rewrite/native/tier.h"
#include "rewrite/reach.h"

#include <stdio.h>
#include <string.h>

/* Rewrites between safe points: a fraction of a millisecond. */
enum { SLICE = 20000 };

/* More rewrites in conditions than this, one inside another, are worth a mention and a clean-up. */
enum { MANY_REACHES = 4096 };

static void drop_index(void *data)
{
    Engine *engine = data;
    arena_free(engine->index_arena);
    engine->index_arena = NULL;
    engine->bag_index = NULL;
}

/* The pool is as large as the deepest derivation so far. Nothing of it may be in use. */
static void drop_pool(void *data)
{
    Engine *engine = data;
    arena_free(engine->pool.arena);
    engine->pool = (SolverPool){.engine = engine};
    memset(&engine->reaches, 0, sizeof engine->reaches);
}

static bool pool_is_idle(const Engine *engine)
{
    return engine->solvers.count == 0 && engine->reach_count == 0;
}

SolverPool *engine_pool(Engine *engine)
{
    if (engine->pool.arena == NULL) {
        engine->pool.arena = arena_new(engine->context);
    }
    return &engine->pool;
}

static Engine *create(Arena *arena, Program *program)
{
    Engine *engine = ARENA_NEW(arena, Engine);
    *engine = (Engine){.context = arena->context,
                       .program = program,
                       .signature = program->signature,
                       .runtime = program->runtime,
                       .arena = arena,
                       .pool = {.engine = engine},
                       .ground_values = roots_vector(arena)};
    arena_on_free(arena, drop_index, engine);
    arena_on_free(arena, drop_pool, engine);
    return engine;
}

Engine *engine_new(Arena *arena, Runtime *runtime, Specification *specification)
{
    return create(arena, program_new(arena, runtime, specification));
}

Engine *engine_cached(Arena *arena, Runtime *runtime, Specification *specification, Engine **cache)
{
    if (*cache == NULL) {
        *cache = engine_new(arena, runtime, specification);
    }
    return *cache;
}

Engine *engine_fork(Arena *arena, Engine *parent)
{
    Engine *engine = create(arena, parent->program);
    engine->is_fork = true;
    return engine;
}

bool engine_allows_threads(Engine *engine, Term term)
{
    return engine->runtime->observer == NULL &&
           !program_reaches_builtin(engine->program, engine->context, term,
                                    BUILTIN_MAIN_THREAD | BUILTIN_IMPURE);
}

Context *engine_context(const Engine *engine)
{
    return engine->context;
}

Runtime *engine_runtime(const Engine *engine)
{
    return engine->runtime;
}

const Specification *engine_specification(const Engine *engine)
{
    return engine->program->specification;
}

const Signature *engine_signature(const Engine *engine)
{
    return engine->signature;
}

/* The innermost engine says what was running when the stack, the heap or the time ran out. */
static void name_culprit(const Engine *engine)
{
    Context *context = engine->context;
    char *message = context->failure_message;
    bool exhausted = context->failure == FAILURE_DEPTH || context->failure == FAILURE_MEMORY ||
                     context->failure == FAILURE_TIMEOUT;
    if (!exhausted || strstr(message, ", while ") != NULL) {
        return;
    }
    size_t length = strlen(message);
    if (engine->reach_count > MANY_REACHES) {
        const Symbol *top = reach_top_symbol(engine->reaches.items[engine->reach_count - 1]);
        snprintf(message + length, FAILURE_MESSAGE_SIZE - length,
                 ", while rewriting '%s' in the condition of a rule, inside thousands of others",
                 top->name->text);
    } else if (engine->current != NULL) {
        snprintf(message + length, FAILURE_MESSAGE_SIZE - length, ", while reducing '%s'",
                 engine->current->name->text);
    }
}

static void recover(void *data)
{
    Entry *entry = data;
    Engine *engine = entry->engine;
    name_culprit(engine);
    engine->current = NULL;
    engine_pop_solvers(engine, entry->solver_count);
    reach_pop(engine, entry->reach_count);
    if (pool_is_idle(engine)) {
        drop_pool(engine);
    }
}

void engine_enter(Engine *engine, Entry *entry)
{
    Context *context = engine->context;
    entry->engine = engine;
    entry->outer = context->engine;
    entry->solver_count = engine->solvers.count;
    entry->reach_count = engine->reach_count;
    context_push_cleanup(context, &entry->cleanup, recover, entry);
    context->engine = engine;
    if (engine->command_number != context->command_number) {
        engine->command_number = context->command_number;
        engine->ground_values->count = 0;
        engine->current = NULL;
    }
    if (engine->program->has_error_free_kinds && entry->outer != engine && !engine->is_fork &&
        program_review_error_free_kinds(engine->program)) {
        engine->instantiators = engine->rewriters[false] = engine->rewriters[true] = (Table){0};
    }
    /* The caller may have set the count back. */
    if (context->checkpoint > context->rewrites + SLICE) {
        context->checkpoint = 0;
    }
}

void engine_leave(Entry *entry)
{
    Context *context = entry->engine->context;
    context_pop_cleanup(context);
    context->engine = entry->outer;
    if (entry->engine->reaches.count > MANY_REACHES && pool_is_idle(entry->engine)) {
        drop_pool(entry->engine);
    }
}

void engine_safe_point(Engine *engine)
{
    Context *context = engine->context;
    heap_safe_point(context);
    context_poll(context);
    tier_poll(engine);
    context->checkpoint = heap_is_stressed(context) ? 0 : context->rewrites + SLICE;
}

Term engine_reduce(Engine *engine, Term term)
{
    if (engine_is_reduced(engine, term)) {
        return term;
    }
    Entry entry;
    engine_enter(engine, &entry);
    term = evaluate(engine, term);
    engine_leave(&entry);
    return term;
}

Term engine_reduce_input(Engine *engine, Term term, Term written)
{
    Entry entry;
    engine_enter(engine, &entry);
    term = evaluate_input(engine, term, written);
    engine_leave(&entry);
    return term;
}

Term engine_apply(Engine *engine, const Symbol *symbol, const Term *arguments, size_t count)
{
    return engine_reduce(engine, term_make(engine->context, symbol, arguments, count));
}

Term engine_compute_sort(Engine *engine, Term term)
{
    Entry entry;
    engine_enter(engine, &entry);
    term = interpret_sort(engine, term);
    engine_leave(&entry);
    return term;
}

typedef struct Refinement {
    Engine *engine;
    Term term;
} Refinement;

static void refine_now(Context *context, void *data)
{
    (void)context;
    Refinement *refinement = data;
    refinement->term = engine_compute_sort(refinement->engine, refinement->term);
}

static Term refine(void *engine, Term term)
{
    Refinement refinement = {engine, term};
    heap_without_collecting(refinement.engine->context, refine_now, &refinement);
    return refinement.term;
}

Matcher *engine_new_matcher(Engine *engine, Arena *arena)
{
    return matcher_new(arena, engine->program->has_memberships ? refine : NULL, engine);
}

Solver *engine_push_solver(Engine *engine, const Statement *statement, unsigned mode,
                           const Pattern *left)
{
    VECTOR_RESERVE(engine->arena, &engine->solvers, engine->solvers.count + 1);
    Solver *solver = solver_pool_take(engine_pool(engine), statement, mode, left);
    engine->solvers.items[engine->solvers.count++] = solver;
    return solver;
}

void engine_pop_solvers(Engine *engine, size_t remaining)
{
    while (engine->solvers.count > remaining) {
        solver_pool_return(engine->solvers.items[--engine->solvers.count]);
    }
}

void engine_begin_exploring(Engine *engine)
{
    if (engine->exploring == 0 && !engine->is_fork) {
        call_cache_consider_all(engine);
    }
    engine->exploring++;
}

void engine_end_exploring(Engine *engine)
{
    engine->exploring--;
    engine->ground_values->count = 0;
    call_cache_clear(engine->call_cache);
    drop_index(engine);
}

void engine_clear_memo(Engine *engine)
{
    memo_clear(engine->memo);
}

void engine_notify(Engine *engine, const Event *event)
{
    if (engine->runtime->observer != NULL) {
        engine->runtime->observer(engine->runtime->observer_data, engine, event);
    }
}
