/* A misspelt label or variable would silently change what is checked, so each is an error. */
#include "modelcheck/fairness.h"

#include "core/text.h"

typedef struct Demand {
    size_t number;
    bool strong;
    const Name *label;
    NameVector variables;
} Demand;

bool fairness_symbols_bind(FairnessSymbols *symbols, const Symbol *hooked)
{
    *symbols = (FairnessSymbols){
        symbol_op_hook(hooked, "weakSymbol"), symbol_op_hook(hooked, "strongSymbol"),
        symbol_op_hook(hooked, "perSymbol"), symbol_op_hook(hooked, "fairnessSymbol")};
    return symbols->weak != NULL && symbols->weak->arity == 1 && symbols->strong != NULL &&
           symbols->strong->arity == 1 && symbols->per != NULL && symbols->per->arity == 2 &&
           symbols->join != NULL;
}

static bool read_demand(Arena *arena, const FairnessSymbols *symbols, Term term, Demand *demand)
{
    while (term_has_symbol(term, symbols->per) && term_shape(term_argument(term, 1)) == SHAPE_QID) {
        VECTOR_PUSH(arena, &demand->variables, term_name(term_argument(term, 1)));
        term = term_argument(term, 0);
    }
    demand->strong = term_has_symbol(term, symbols->strong);
    if ((!demand->strong && !term_has_symbol(term, symbols->weak)) ||
        term_shape(term_argument(term, 0)) != SHAPE_QID) {
        diagnostic_emit(
            arena->context,
            &(Diagnostic){
                .message = "the third argument of `fairModelCheck` does not reduce to demands of "
                           "fairness",
                .help = "write them like `weak('request) ; strong('enter) per 'I`"});
        return false;
    }
    demand->label = term_name(term_argument(term, 0));
    return true;
}

/* Adds `name` to a list for a message, unless it is there. */
static void list_name(Text *list, Table *listed, const Name *name)
{
    if (name != NULL && table_get(listed, (uintptr_t)name) == NULL) {
        text_format(list, "%s'%s", listed->count > 0 ? ", " : "", name->text);
        table_put(list->arena, listed, (uintptr_t)name, name);
    }
}

static void report_label(Arena *arena, const StatementVector *rules, const Name *label)
{
    Text list = {.arena = arena};
    Table listed = {0};
    for (size_t i = 0; i < rules->count; i++) {
        list_name(&list, &listed, rules->items[i]->label);
    }
    Diagnostic diagnostic = {
        .message = arena_format(arena, "fairness is demanded of `%s`, but no rule has that label",
                                label->text),
        .help = listed.count > 0 ? arena_format(arena, "the labels are %s", text_string(&list))
                                 : "give the rule a label, as in `rl [enter] : ...`"};
    diagnostic_emit(arena->context, &diagnostic);
}

static void report_variable(Arena *arena, const Statement *rule, const Name *name)
{
    Text list = {.arena = arena};
    Table listed = {0};
    for (size_t i = 0; i < rule->variables.count; i++) {
        list_name(&list, &listed, term_name(rule->variables.items[i]));
    }
    Diagnostic diagnostic = {
        .message = arena_format(arena,
                                "fairness is demanded per `%s`, but a rule labelled `%s` has no "
                                "variable of that name",
                                name->text, rule->label->text),
        .help = listed.count > 0 ? arena_format(arena, "its variables are %s", text_string(&list))
                                 : NULL};
    diagnostic_emit(arena->context, &diagnostic);
}

static bool apply_to_rule(Arena *arena, TermSystem *system, const Demand *demand,
                          const Statement *rule)
{
    FairRule *fair = ARENA_NEW(arena, FairRule);
    fair->demand = demand->number;
    fair->strong = demand->strong;
    fair->next = table_get(&system->fair_rules, (uintptr_t)rule);
    for (size_t i = 0; i < demand->variables.count; i++) {
        size_t before = fair->variables.count;
        for (size_t j = 0; j < rule->variables.count; j++) {
            if (term_name(rule->variables.items[j]) == demand->variables.items[i]) {
                VECTOR_PUSH(arena, &fair->variables, (int)j);
            }
        }
        if (fair->variables.count == before) {
            report_variable(arena, rule, demand->variables.items[i]);
            return false;
        }
    }
    table_put(arena, &system->fair_rules, (uintptr_t)rule, fair);
    system->base.has_actions = true;
    system->needs_bindings |= fair->variables.count > 0;
    return true;
}

static bool apply_demand(Arena *arena, TermSystem *system, const Demand *demand)
{
    const StatementVector *rules = &engine_specification(system->engine)->rules;
    bool is_known = false;
    for (size_t i = 0; i < rules->count; i++) {
        if (rules->items[i]->label == demand->label) {
            is_known = true;
            if (!apply_to_rule(arena, system, demand, rules->items[i])) {
                return false;
            }
        }
    }
    if (!is_known) {
        report_label(arena, rules, demand->label);
    }
    return is_known;
}

bool fairness_read(Arena *arena, TermSystem *system, const FairnessSymbols *symbols, Term term)
{
    Term identity = symbols->join->identity;
    if (identity != TERM_NONE && !term_is_small(identity) &&
        term_has_symbol(term, term_symbol(engine_signature(system->engine), identity))) {
        return true;
    }
    bool is_joined = term_has_symbol(term, symbols->join);
    for (size_t i = 0; i < (is_joined ? term_arity(term) : 1); i++) {
        Demand demand = {.number = i};
        if (!read_demand(arena, symbols, is_joined ? term_argument(term, i) : term, &demand) ||
            !apply_demand(arena, system, &demand)) {
            return false;
        }
    }
    return true;
}
