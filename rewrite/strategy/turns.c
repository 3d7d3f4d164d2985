/* One rule step at the top of a term. */
#include "rewrite/strategy/turns.h"

#include "core/heap.h"
#include "rewrite/builtin/builtins.h"

static bool has_rules_for_integer(Engine *engine, intptr_t value)
{
    Term integer = term_integer(engine_context(engine), engine_signature(engine), value);
    return rules_for(engine, integer)->count > 0;
}

/* The program's table of where rules may be does not know the rule that COUNTER has built in. */
static void find_idle_symbols(Turns *turns)
{
    const Program *program = turns->program;
    size_t count = turns->signature->symbols.count;
    bool may_be_anywhere = program->integers_have_rules;
    for (size_t i = 0; i < count; i++) {
        may_be_anywhere |= program->operators[i].symbol->special == turns->counter_hook;
    }
    turns->is_idle = ARENA_ARRAY(turns->arena, bool, count);
    for (size_t i = 0; i < count; i++) {
        const Symbol *symbol = program->operators[i].symbol;
        turns->is_idle[i] =
            !program->has_rules[i] && symbol->special != turns->counter_hook &&
            (symbol->arity == 0 || !(may_be_anywhere || program->may_hold_rules[i]));
    }
}

void turns_initialize(Turns *turns, Arena *arena, Engine *engine)
{
    const Signature *signature = engine_signature(engine);
    *turns = (Turns){.arena = arena,
                     .engine = engine,
                     .program = engine->program,
                     .runtime = engine_runtime(engine),
                     .context = engine_context(engine),
                     .signature = signature,
                     .counter_hook = name_of(engine_context(engine), "CounterSymbol")};
    turns->rewrites_integers =
        signature->successor != NULL &&
        (has_rules_for_integer(engine, 0) || has_rules_for_integer(engine, 1) ||
         (signature->minus != NULL && has_rules_for_integer(engine, -1)));
    find_idle_symbols(turns);
}

void turns_inherit(Turns *turns, const Turns *earlier)
{
    for (size_t i = 0; i < earlier->rotas.capacity; i++) {
        const TableEntry *entry = &earlier->rotas.entries[i];
        if (entry->key == 0) {
            continue;
        }
        const Rota *old = entry->value;
        Rota *rota = ARENA_NEW(turns->arena, Rota);
        rota->next = old->next;
        for (size_t j = 0; j < old->rules.count; j++) {
            VECTOR_PUSH(turns->arena, &rota->rules, old->rules.items[j]);
        }
        table_put(turns->arena, &turns->rotas, entry->key, rota);
    }
}

Enclosure *turns_enclose(Turns *turns, size_t depth)
{
    VECTOR_RESERVE(turns->arena, &turns->path, depth);
    Enclosure *path = turns->path.items;
    for (size_t i = 0; i < depth; i++) {
        path[i] = (Enclosure){.outer = i + 1 < depth ? &path[i + 1] : NULL,
                              .signature = turns->signature};
    }
    turns->runtime->enclosure = depth > 0 ? path : NULL;
    return path;
}

Term turns_step_with(Turns *turns, Rota *rota, Term term, bool eager)
{
    return rules_apply_in_turn(turns->engine, &rota->rules, &rota->next, term, eager);
}

static Rota *rota_of_symbol(Turns *turns, const Symbol *symbol, const StatementVector *rules)
{
    if (symbol == turns->recent_symbol) {
        return turns->recent_rota;
    }
    Rota *rota = table_get(&turns->rotas, rota_key(symbol, NULL));
    if (rota == NULL) {
        rota = arena_copy(turns->arena, &(Rota){.rules = *rules}, sizeof(Rota));
        table_put(turns->arena, &turns->rotas, rota_key(symbol, NULL), rota);
    }
    turns->recent_symbol = symbol;
    turns->recent_rota = rota;
    return rota;
}

/* COUNTER's built-in rule. Each renamed copy counts by itself, in a rota without rules. */
static Term step_counter(Turns *turns, const Symbol *symbol, Term term, bool eager)
{
    ValueHooks hooks = value_hooks_of(symbol);
    if (hooks.successor == NULL || hooks.successor->range != symbol->range) {
        return TERM_NONE;
    }
    Rota *count = rota_of_symbol(turns, symbol, &(StatementVector){0});
    Term number = value_make_int64(turns->context, &hooks, (int64_t)count->next++);
    turns->context->rewrites++;
    engine_notify(turns->engine,
                  &(Event){.type = EVENT_BUILTIN, .subject = term, .result = number});
    return eager ? engine_reduce(turns->engine, number) : number;
}

Term turns_step(Turns *turns, Term term, bool eager)
{
    const Symbol *symbol = term_symbol(turns->signature, term);
    if (symbol->special == turns->counter_hook) {
        return step_counter(turns, symbol, term, eager);
    }
    const StatementVector *rules = &program_operator_of(turns->program, term)->rules;
    if (rules->count <= 1) {
        return rules->count == 0
                   ? TERM_NONE
                   : rules_apply_in_turn(turns->engine, rules, &(size_t){0}, term, eager);
    }
    return turns_step_with(turns, rota_of_symbol(turns, symbol, rules), term, eager);
}
