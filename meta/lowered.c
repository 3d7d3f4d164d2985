/* Making and freeing lowered modules. */
#include "meta/lowered.h"

#include "core/heap.h"
#include "meta/lowering.h"

/* While a module is built, its diagnostics pass through here. */
typedef struct Muffler {
    Context *context;
    DiagnosticHandler handler;
    void *data;
    size_t error_count;
    bool advises;
} Muffler;

static void muffle(void *data, const Diagnostic *diagnostic)
{
    const Muffler *muffler = data;
    if (muffler->advises && muffler->handler != NULL) {
        Diagnostic advice = *diagnostic;
        advice.severity = SEVERITY_ADVICE;
        muffler->handler(muffler->data, &advice);
    }
}

static void end_muffling(void *data)
{
    const Muffler *muffler = data;
    muffler->context->diagnostic_handler = muffler->handler;
    muffler->context->diagnostic_data = muffler->data;
    muffler->context->error_count = muffler->error_count;
}

static Module *build(Database *database, const Level *level, Term term)
{
    Lowering lowering = {.level = level, .arena = scratch_open(level->context)};
    const ModuleSyntax *syntax = lowering_module(&lowering, term);
    if (syntax == NULL) {
        scratch_close(lowering.arena);
        report_error(level->context, (Span){0},
                     "this is not a meta-level module: one of its parts should be %s",
                     lowering.expected);
        return NULL;
    }
    scratch_keep(lowering.arena);
    return database_build_module(database, lowering.arena, syntax);
}

static Module *build_muffled(Database *database, const Level *level, Term term, bool advises)
{
    Context *context = level->context;
    Muffler muffler = {context, context->diagnostic_handler, context->diagnostic_data,
                       context->error_count, advises};
    Cleanup cleanup;
    context_push_cleanup(context, &cleanup, end_muffling, &muffler);
    context->diagnostic_handler = muffle;
    context->diagnostic_data = &muffler;
    Module *module = build(database, level, term);
    context_pop_cleanup(context);
    end_muffling(&muffler);
    return module;
}

static void index_rules(Lowered *lowered, const StatementVector *rules)
{
    for (size_t i = 0; i < rules->count; i++) {
        Statement *rule = rules->items[i];
        if (rule->label == NULL) {
            continue;
        }
        StatementVector *same = table_get(&lowered->rules_by_label, (uintptr_t)rule->label);
        if (same == NULL) {
            same = ARENA_NEW(lowered->arena, StatementVector);
            table_put(lowered->arena, &lowered->rules_by_label, (uintptr_t)rule->label, same);
        }
        VECTOR_PUSH(lowered->arena, same, rule);
    }
}

static void release_module(void *data)
{
    module_release(((Lowered *)data)->module);
}

Lowered *lowered_new(Runtime *runtime, Database *database, const Level *level, Term term,
                     bool advises)
{
    Arena *arena = scratch_open(level->context);
    Lowered *lowered = ARENA_NEW(arena, Lowered);
    lowered->arena = arena;
    arena_on_free(arena, release_module, lowered);
    Module *module = lowered->module = build_muffled(database, level, term, advises);
    if (module == NULL) {
        scratch_close(arena);
        return NULL;
    }
    Specification *specification = module_specification(module);
    lowered->engine = engine_cached(module->arena, runtime, specification, &module->engine);
    lowered->down = lowered_down(level, module->signature);
    lowered->up = (Up){.level = level, .signature = module->signature};
    lowered->applications.is_brisk = true;
    down_remember_meanings(&lowered->down, arena);
    up_remember_spellings(&lowered->up, arena);
    lowered->recent_terms = roots_array(arena, LOWERED_RECENT_COUNT);
    lowered->recent_meta_terms = roots_array(arena, LOWERED_RECENT_COUNT);
    index_rules(lowered, &specification->rules);
    scratch_keep(arena);
    return lowered;
}

void lowered_free(Lowered *lowered)
{
    resumable_free_pool(&lowered->applications);
    resumable_free_pool(&lowered->queries);
    arena_free(lowered->arena);
}

/* The latest slot that holds `term`, or SIZE_MAX. */
static size_t find_recent(const Lowered *lowered, const Term *slots, Term term)
{
    for (size_t age = 1; age <= LOWERED_RECENT_COUNT; age++) {
        size_t slot = (lowered->next_recent - age) % LOWERED_RECENT_COUNT;
        if (slots[slot] == term) {
            return slot;
        }
    }
    return SIZE_MAX;
}

Term lowered_up_result(Lowered *lowered, Term term)
{
    size_t slot = find_recent(lowered, lowered->recent_terms, term);
    if (slot == SIZE_MAX) {
        Term meta_term = up_term(&lowered->up, term);
        slot = lowered->next_recent++ % LOWERED_RECENT_COUNT;
        lowered->recent_terms[slot] = term;
        lowered->recent_meta_terms[slot] = meta_term;
    }
    return lowered->recent_meta_terms[slot];
}

Term lowered_down_subject(Lowered *lowered, Term meta_term)
{
    size_t slot = find_recent(lowered, lowered->recent_meta_terms, meta_term);
    return slot != SIZE_MAX ? lowered->recent_terms[slot] : down_term(&lowered->down, meta_term);
}

const StatementVector *lowered_rules_labelled(const Lowered *lowered, const Name *label)
{
    static const StatementVector none = {0};
    const StatementVector *rules = table_get(&lowered->rules_by_label, (uintptr_t)label);
    return rules != NULL ? rules : &none;
}

Down lowered_down(const Level *level, const Signature *signature)
{
    return (Down){.context = level->context,
                  .signature = signature,
                  .application = level->constructors[META_APPLICATION]->id,
                  .arguments = level->constructors[META_ARGUMENTS]->id};
}
