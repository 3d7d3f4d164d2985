/* The hook MetaLevelOpSymbol: which descent function an operator is, and what all calls share. */
#include "core/heap.h"
#include "meta/call.h"
#include "meta/meta.h"
#include "meta/module_form.h"
#include "meta/reflection.h"
#include "rewrite/strategy/rewriter.h"

#include <string.h>

typedef struct Descent {
    const char *word; /* of the id-hook */
    size_t arity;
    DescentFunction function;
    int variant;
    bool takes_module;
} Descent;

static const Descent descents[] = {
    {"metaReduce", 2, descent_reduce, 0, true},
    {"metaNormalize", 2, descent_normalize, 0, true},
    {"metaRewrite", 3, descent_rewrite, REWRITE_RULE_FAIR, true},
    {"metaFrewrite", 4, descent_rewrite, REWRITE_POSITION_FAIR, true},
    {"metaApply", 5, descent_apply, false, true},
    {"metaXapply", 7, descent_apply, true, true},
    {"metaMatch", 5, descent_match, false, true},
    {"metaXmatch", 7, descent_match, true, true},
    {"metaSearch", 7, descent_search, false, true},
    {"metaSearchPath", 7, descent_search, true, true},
    {"metaSortLeq", 3, descent_sort_leq, 0, true},
    {"metaSameKind", 3, descent_same_kind, 0, true},
    {"metaLesserSorts", 2, descent_lesser_sorts, 0, true},
    {"metaGlbSorts", 3, descent_glb_sorts, 0, true},
    {"metaLeastSort", 2, descent_least_sort, 0, true},
    {"metaCompleteName", 2, descent_complete_name, 0, true},
    {"metaGetKind", 2, descent_get_kind, 0, true},
    {"metaGetKinds", 1, descent_get_kinds, 0, true},
    {"metaMaximalSorts", 2, descent_extreme_sorts, true, true},
    {"metaMinimalSorts", 2, descent_extreme_sorts, false, true},
    {"metaMaximalAritySet", 4, descent_maximal_arity_set, 0, true},
    {"metaWellFormedModule", 1, descent_well_formed_module, 0, false},
    {"metaWellFormedTerm", 2, descent_well_formed_term, 0, true},
    {"metaWellFormedSubstitution", 2, descent_well_formed_substitution, 0, true},
    {"metaParse", 4, descent_parse, 0, true},
    {"metaPrettyPrint", 5, descent_print, false, true},
    {"metaPrintToString", 5, descent_print, true, true},
    {"metaUpModule", 2, descent_up_module, PART_COUNT, false},
    {"metaUpImports", 1, descent_up_module, PART_IMPORTS, false},
    {"metaUpSorts", 2, descent_up_module, PART_SORTS, false},
    {"metaUpSubsortDecls", 2, descent_up_module, PART_SUBSORTS, false},
    {"metaUpOpDecls", 2, descent_up_module, PART_OPERATORS, false},
    {"metaUpMbs", 2, descent_up_module, PART_MEMBERSHIPS, false},
    {"metaUpEqs", 2, descent_up_module, PART_EQUATIONS, false},
    {"metaUpRls", 2, descent_up_module, PART_RULES, false},
    {"metaUpStratDecls", 2, descent_up_module, PART_STRATEGIES, false},
    {"metaUpSds", 2, descent_up_module, PART_STRATEGY_DEFINITIONS, false},
    {"metaUpView", 1, descent_up_view, 0, false},
    {"metaUpTerm", 1, descent_up_term, 0, false},
    {"metaDownTerm", 2, descent_down_term, 0, false},
};

/* What is left out, by a part of the hook's word; the first that fits counts. */
static const char *const left_out[][2] = {{"Variant", "variants are"},
                                          {"Unify", "unification is"},
                                          {"Narrow", "narrowing is"},
                                          {"Strategy", "the strategy language is"},
                                          {"Srewrite", "the strategy language is"},
                                          {"Smt", "SMT solving is"},
                                          {"metaCheck", "SMT solving is"},
                                          {"", "this descent function is"}};

typedef struct Binding {
    const Descent *descent;
    Reflection *reflection;
} Binding;

static Term run_on_module(const Descent *descent, Call *call)
{
    Lowered *lowered = reflection_lower(call->reflection, call->arguments[0], true);
    if (lowered == NULL) {
        return TERM_NONE;
    }
    call->lowered = lowered;
    call->engine = lowered->engine;
    call->signature = lowered->module->signature;
    call->down = &lowered->down;
    call->up = &lowered->up;
    call->down->problem[0] = '\0';
    Term result = descent->function(call);
    if (call->down->problem[0] != '\0') {
        report_advice(call->context, (Span){0}, "%s in %s does not reduce: %s",
                      call->symbol->name->text, lowered->module->name->text, call->down->problem);
    }
    return result;
}

static Term run(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    const Binding *binding = data;
    const Descent *descent = binding->descent;
    Context *context = engine_context(engine);
    Term *arguments = roots_push(context, symbol->arity);
    memcpy(arguments, term_node(subject)->words, symbol->arity * sizeof(Term));
    reflection_prepare(binding->reflection, engine);
    Call call = {.context = context,
                 .reflection = binding->reflection,
                 .level = &binding->reflection->level,
                 .caller = engine,
                 .symbol = symbol,
                 .variant = descent->variant,
                 .arguments = arguments};
    Term result = descent->takes_module ? run_on_module(descent, &call) : descent->function(&call);
    roots_pop(context, arguments);
    return result;
}

static const char *word_of(const Symbol *symbol)
{
    return symbol->special_words.count > 0 ? symbol->special_words.items[0]->text : "";
}

static Term refuse_left_out(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    (void)subject, (void)data;
    size_t i = 0;
    while (strstr(word_of(symbol), left_out[i][0]) == NULL) {
        i++;
    }
    context_fail(engine_context(engine), FAILURE_ERROR, "%s not supported, so %s cannot be used",
                 left_out[i][1], symbol->name->text);
}

static Term refuse_bad_hooks(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    (void)subject, (void)data;
    context_fail(
        engine_context(engine), FAILURE_ERROR,
        "the arguments or hooks of %s are not those that it has in the built-in META-LEVEL",
        symbol->name->text);
}

static Builtin bind(Arena *arena, const Symbol *symbol, void *reflections)
{
    for (size_t i = 0; i < sizeof descents / sizeof *descents; i++) {
        if (strcmp(descents[i].word, word_of(symbol)) == 0) {
            Binding *binding = ARENA_NEW(arena, Binding);
            *binding = (Binding){&descents[i], reflection_of(reflections, arena, symbol)};
            bool fits = binding->reflection != NULL && symbol->arity == descents[i].arity &&
                        (symbol->flags & OPERATOR_AXIOMS) == 0;
            return (Builtin){fits ? run : refuse_bad_hooks, binding};
        }
    }
    return (Builtin){refuse_left_out, NULL};
}

void meta_register(Runtime *runtime, Database *database)
{
    runtime_register(runtime, (BuiltinClass){.hook = "MetaLevelOpSymbol",
                                             .bind = bind,
                                             .data = reflections_new(runtime, database),
                                             .flags = BUILTIN_MAIN_THREAD});
}
