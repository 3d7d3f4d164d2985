/* `modelCheck` as an operator: from its arguments to a system and an automaton, and from the
 * verdict back to a term. */
#include "modelcheck/modelcheck.h"

#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "core/text.h"
#include "modelcheck/backend.h"
#include "modelcheck/fairness.h"
#include "modelcheck/ltl/abbreviate.h"
#include "modelcheck/satisfiability.h"
#include "parser/printer.h"

enum { LONGEST_NAME = 200 };

typedef struct CheckerSymbols {
    ModelChecker *checker;
    const Signature *signature;
    LtlSymbols ltl;
    FairnessSymbols fairness;
    const Symbol *satisfies, *qid, *unlabeled, *deadlock, *transition, *list, *nil, *counterexample;
    Term true_term;
} CheckerSymbols;

/* One call of the operator. */
typedef struct Check {
    const CheckerSymbols *symbols;
    Arena *arena;
    TermSystem *system;
    Term formula; /* stored */
    Automaton *automaton;
    Meter meter;
    Verdict verdict;
    const Statement **rules; /* by step of the lasso */
} Check;

static void forget_counterexample(ModelChecker *checker)
{
    arena_free(checker->counterexample_arena);
    checker->counterexample_arena = NULL;
    checker->counterexample = NULL;
}

static void decide(Context *context, void *data)
{
    (void)context;
    Check *check = data;
    const Backend *backend = check->meter.options.backend;
    if (backend == NULL || backend->check == NULL ||
        !backend->check(backend->data, check->arena, check->system, check->automaton, &check->meter,
                        &check->verdict)) {
        check->verdict =
            checker_run(check->arena, &check->system->base, check->automaton, &check->meter);
    }
}

static void find_rules(Context *context, void *data)
{
    (void)context;
    Check *check = data;
    const Lasso *lasso = &check->verdict.lasso;
    check->rules = ARENA_ARRAY(check->arena, const Statement *, lasso->steps.count);
    for (size_t i = 0; i < lasso->steps.count; i++) {
        LassoStep step = lasso->steps.items[i];
        size_t next = i + 1 < lasso->steps.count ? i + 1 : lasso->loop_start;
        check->rules[i] = term_system_rule(check->system, step.state,
                                           lasso->steps.items[next].state, step.action);
    }
}

static Term rule_name(Context *context, const CheckerSymbols *symbols, const Statement *rule)
{
    if (rule != NULL && rule->label != NULL) {
        return term_qid(context, symbols->qid, rule->label);
    }
    return term_make0(context, rule != NULL ? symbols->unlabeled : symbols->deadlock);
}

/* On the heap, and outside the store. */
static Term counterexample_term(Check *check)
{
    const CheckerSymbols *symbols = check->symbols;
    const Lasso *lasso = &check->verdict.lasso;
    Context *context = check->arena->context;
    Term *steps = ARENA_ARRAY(check->arena, Term, lasso->steps.count);
    for (size_t i = 0; i < lasso->steps.count; i++) {
        steps[i] = term_make2(context, symbols->transition, state_term(lasso->steps.items[i].state),
                              rule_name(context, symbols, check->rules[i]));
    }
    return term_localize(context, lasso_term(context, lasso, steps, symbols->counterexample,
                                             symbols->list, symbols->nil));
}

static void keep_counterexample(Check *check)
{
    const Lasso *lasso = &check->verdict.lasso;
    const TermVector *propositions = &check->system->propositions;
    Term formula = ltl_abbreviate(check->arena, &check->symbols->ltl, check->formula);
    Arena *arena = scratch_open(check->arena->context);
    Store *store = store_new(arena, check->symbols->signature);
    Counterexample *kept = ARENA_NEW(arena, Counterexample);
    *kept = (Counterexample){.engine = check->system->engine,
                             .satisfies = check->symbols->satisfies,
                             .true_term = check->symbols->true_term,
                             .formula = store_intern(store, formula),
                             .loop_start = lasso->loop_start,
                             .violation = lasso->violation,
                             .shortest = check->verdict.is_shortest};
    for (size_t i = 0; i < propositions->count; i++) {
        Term proposition = store_intern(store, propositions->items[i]);
        VECTOR_PUSH(arena, &kept->propositions, proposition);
    }
    for (size_t i = 0; i < lasso->steps.count; i++) {
        Term state = store_intern(store, state_term(lasso->steps.items[i].state));
        VECTOR_PUSH(arena, &kept->steps, (TraceStep){state, check->rules[i]});
    }
    scratch_keep(arena);
    ModelChecker *checker = check->symbols->checker;
    checker->counterexample = kept;
    checker->counterexample_arena = arena;
}

/* People who write `[] ~ stuck(I)` mean every I. */
static void warn_of_variables(Check *check)
{
    Arena *arena = check->arena;
    TermVector variables = {0};
    for (size_t i = 0; i < check->system->propositions.count; i++) {
        variables_collect(arena, &variables, check->system->propositions.items[i]);
    }
    if (variables.count > 0) {
        Diagnostic diagnostic = {
            .severity = SEVERITY_WARNING,
            .message = arena_format(arena, "the formula holds, but it has the variable `%s`",
                                    term_name(variables.items[0])->text),
            .note = "a variable here is one unknown constant, and does not stand for every value",
            .help = "write the formula out for each value, joined by `/\\`"};
        diagnostic_emit(arena->context, &diagnostic);
    }
}

static void warn_of_vacuity(Check *check)
{
    Arena *arena = check->arena;
    const Verdict *verdict = &check->verdict;
    if (verdict->starts_in_deadlock) {
        diagnostic_emit(
            arena->context,
            &(Diagnostic){.severity = SEVERITY_WARNING,
                          .message = "the formula holds, but no rule applies to the initial state",
                          .note = "the only run that was checked stays in that state for ever",
                          .help = "see what the state reduces to, and whether the rules match it"});
    }
    for (size_t i = 0; i < verdict->undecided.count; i++) {
        Term proposition = check->system->propositions.items[verdict->undecided.items[i]];
        const char *name =
            print_term_briefly(arena, check->symbols->signature, proposition, LONGEST_NAME);
        Diagnostic diagnostic = {
            .severity = SEVERITY_WARNING,
            .message = arena_format(arena,
                                    "the formula holds, but the proposition `%s` never evaluates "
                                    "to a Boolean",
                                    name),
            .note = "no equation for `_|=_` decides it in any state reached, so it counts as false",
            .help = arena_format(arena,
                                 "check its equations; if it is meant to be false there, add "
                                 "`eq S |= %s = false [owise] .`",
                                 name)};
        diagnostic_emit(arena->context, &diagnostic);
    }
}

static Term conclude(Check *check)
{
    ModelChecker *checker = check->symbols->checker;
    Term result = check->symbols->true_term;
    if (check->verdict.holds) {
        forget_counterexample(checker);
        warn_of_variables(check);
        warn_of_vacuity(check);
    } else {
        term_system_repeat(check->system, find_rules, check);
        result = counterexample_term(check);
        forget_counterexample(checker);
        keep_counterexample(check);
        checker->counterexamples++;
    }
    checker->checks++;
    checker->system_states = check->meter.progress.states;
    checker->automaton_states = check->automaton->state_count;
    return result;
}

static bool has_memo(const Signature *signature)
{
    for (size_t i = 0; i < signature->symbols.count; i++) {
        if ((signature->symbols.items[i]->flags & OPERATOR_MEMO) != 0) {
            return true;
        }
    }
    return false;
}

/* The negation is reduced first, so that the module's equations can simplify it. */
static Term model_check(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    const CheckerSymbols *symbols = data;
    Context *context = engine_context(engine);
    Check check = {.symbols = symbols, .arena = scratch_open(context)};
    forget_counterexample(symbols->checker);
    check.system = term_system_new(check.arena, engine, term_argument(subject, 0));
    check.system->base.has_memo = has_memo(symbols->signature);
    Term result = TERM_NONE;
    if (symbol->arity == 2 ||
        fairness_read(check.arena, check.system, &symbols->fairness, term_argument(subject, 2))) {
        Term formula = term_argument(subject, 1);
        check.formula = store_intern(check.system->store, formula);
        Term negation = engine_apply(engine, symbols->ltl.negation, &formula, 1);
        LtlReading reading = ltl_read(check.arena, check.system->store, &symbols->ltl, negation);
        term_system_set_propositions(check.system, symbols->satisfies, symbols->true_term,
                                     reading.propositions);
        check.automaton = automaton_new(check.arena, reading.formulas, reading.formula);
        check.meter = meter_new(context, &symbols->checker->options);
        term_system_explore(check.system, &check.meter, decide, &check);
        result = conclude(&check);
    }
    scratch_close(check.arena);
    return result;
}

static void forget_if_own(void *data)
{
    const CheckerSymbols *symbols = data;
    const Counterexample *counterexample = symbols->checker->counterexample;
    if (counterexample != NULL && counterexample->satisfies == symbols->satisfies) {
        forget_counterexample(symbols->checker);
    }
}

static bool has_arity(const Symbol *symbol, size_t arity)
{
    return symbol != NULL && symbol->arity == arity;
}

static Builtin bind_checker(Arena *arena, const Symbol *symbol, void *checker)
{
    CheckerSymbols *symbols = ARENA_NEW(arena, CheckerSymbols);
    *symbols = (CheckerSymbols){.checker = checker,
                                .signature = symbol->signature,
                                .satisfies = symbol_op_hook(symbol, "satisfiesSymbol"),
                                .qid = symbol_op_hook(symbol, "qidSymbol"),
                                .unlabeled = symbol_op_hook(symbol, "unlabeledSymbol"),
                                .deadlock = symbol_op_hook(symbol, "deadlockSymbol"),
                                .transition = symbol_op_hook(symbol, "transitionSymbol"),
                                .list = symbol_op_hook(symbol, "transitionListSymbol"),
                                .nil = symbol_op_hook(symbol, "nilTransitionListSymbol"),
                                .counterexample = symbol_op_hook(symbol, "counterexampleSymbol"),
                                .true_term = symbol_term_hook(symbol, "trueTerm")};
    arena_on_free(arena, forget_if_own, symbols);
    bool is_complete = symbol->arity == 2 && ltl_symbols_bind(&symbols->ltl, symbol) &&
                       has_arity(symbols->satisfies, 2) && has_arity(symbols->qid, 0) &&
                       has_arity(symbols->unlabeled, 0) && has_arity(symbols->deadlock, 0) &&
                       has_arity(symbols->transition, 2) && symbols->true_term != TERM_NONE &&
                       lasso_symbols_fit(symbols->counterexample, symbols->list, symbols->nil);
    return (Builtin){is_complete ? model_check : NULL, symbols};
}

static Builtin bind_fair_checker(Arena *arena, const Symbol *symbol, void *checker)
{
    const Symbol *plain = symbol_op_hook(symbol, "checkerSymbol");
    if (plain == NULL || symbol->arity != 3) {
        return (Builtin){0};
    }
    Builtin builtin = bind_checker(arena, plain, checker);
    CheckerSymbols *symbols = builtin.data;
    return fairness_symbols_bind(&symbols->fairness, symbol) ? builtin : (Builtin){0};
}

static void free_checker(void *checker)
{
    forget_counterexample(checker);
}

ModelChecker *modelcheck_register(Runtime *runtime)
{
    ModelChecker *checker = ARENA_NEW(runtime->arena, ModelChecker);
    arena_on_free(runtime->arena, free_checker, checker);
    runtime_register(
        runtime, (BuiltinClass){"ModelCheckerSymbol", bind_checker, checker, BUILTIN_MAIN_THREAD});
    runtime_register(runtime, (BuiltinClass){"FairModelCheckerSymbol", bind_fair_checker, checker,
                                             BUILTIN_MAIN_THREAD});
    runtime_register(runtime, (BuiltinClass){"SatSolverSymbol", satisfiability_bind, NULL, 0});
    return checker;
}

typedef struct Question {
    System *system;
    bool holds;
} Question;

static void answer(Context *context, void *data)
{
    (void)context;
    Question *question = data;
    System *system = question->system;
    question->holds = system->functions->evaluate(system, system->initial, 0) == TRUTH_TRUE;
}

bool counterexample_holds(const Counterexample *counterexample, size_t step, size_t proposition)
{
    Arena *arena = scratch_open(engine_context(counterexample->engine));
    TermSystem *system =
        term_system_new(arena, counterexample->engine, counterexample->steps.items[step].state);
    Term asked = store_intern(system->store, counterexample->propositions.items[proposition]);
    term_system_set_propositions(system, counterexample->satisfies, counterexample->true_term,
                                 (TermVector){&asked, 1, 1});
    Question question = {.system = &system->base};
    term_system_repeat(system, answer, &question);
    scratch_close(arena);
    return question.holds;
}
