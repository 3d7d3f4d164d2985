/* One rule step at the top of a term. */
#include "rewrite/strategy/step.h"

#include "core/heap.h"
#include "rewrite/builtin/builtins.h"

static bool has_rules_for_integer(Engine *engine, intptr_t value)
{
    Term integer = term_integer(engine_context(engine), engine_signature(engine), value);
    return rules_for(engine, integer)->count > 0;
}

void stepper_initialize(Stepper *stepper, Arena *arena, Engine *engine)
{
    const Signature *signature = engine_signature(engine);
    *stepper = (Stepper){.arena = arena,
                         .engine = engine,
                         .context = engine_context(engine),
                         .signature = signature,
                         .counter_hook = name_of(engine_context(engine), "CounterSymbol")};
    stepper->rewrites_integers =
        signature->successor != NULL &&
        (has_rules_for_integer(engine, 0) || has_rules_for_integer(engine, 1) ||
         (signature->minus != NULL && has_rules_for_integer(engine, -1)));
}

void stepper_inherit_turns(Stepper *stepper, const Stepper *earlier)
{
    for (size_t i = 0; i < earlier->rotas.capacity; i++) {
        const TableEntry *entry = &earlier->rotas.entries[i];
        if (entry->key == 0) {
            continue;
        }
        const Rota *old = entry->value;
        Rota *rota = ARENA_NEW(stepper->arena, Rota);
        rota->next = old->next;
        for (size_t j = 0; j < old->rules.count; j++) {
            VECTOR_PUSH(stepper->arena, &rota->rules, old->rules.items[j]);
        }
        table_put(stepper->arena, &stepper->rotas, entry->key, rota);
    }
}

Term step_with_rota(Stepper *stepper, Rota *rota, Term term, bool eager)
{
    Term *subject = roots_push(stepper->context, 1);
    *subject = term;
    Term result = TERM_NONE;
    size_t turn = rota->next;
    for (size_t tried = 0; tried < rota->rules.count && result == TERM_NONE; tried++) {
        result = rule_apply_first(stepper->engine, rota->rules.items[turn], *subject, eager);
        turn = turn + 1 < rota->rules.count ? turn + 1 : 0;
    }
    rota->next = turn;
    roots_pop(stepper->context, subject);
    return result;
}

/* COUNTER's built-in rule. */
static Term step_counter(Stepper *stepper, const Symbol *symbol, Term term, bool eager)
{
    ValueHooks hooks = value_hooks_of(symbol);
    if (hooks.successor == NULL || hooks.successor->range != symbol->range) {
        return TERM_NONE;
    }
    Runtime *runtime = engine_runtime(stepper->engine);
    Term number = value_make_int64(stepper->context, &hooks, (int64_t)runtime->counter++);
    stepper->context->rewrites++;
    engine_notify(stepper->engine,
                  &(Event){.type = EVENT_BUILTIN, .subject = term, .result = number});
    return eager ? engine_reduce(stepper->engine, number) : number;
}

Term step_at_top(Stepper *stepper, Term term, bool eager)
{
    const Symbol *symbol = term_symbol(stepper->signature, term);
    if (symbol->special == stepper->counter_hook) {
        return step_counter(stepper, symbol, term, eager);
    }
    const StatementVector *rules = rules_for(stepper->engine, term);
    if (rules->count <= 1) {
        return rules->count == 0 ? TERM_NONE
                                 : rule_apply_first(stepper->engine, rules->items[0], term, eager);
    }
    Rota *rota = table_get(&stepper->rotas, rota_key(symbol, NULL));
    if (rota == NULL) {
        rota = arena_copy(stepper->arena, &(Rota){.rules = *rules}, sizeof(Rota));
        table_put(stepper->arena, &stepper->rotas, rota_key(symbol, NULL), rota);
    }
    return step_with_rota(stepper, rota, term, eager);
}
