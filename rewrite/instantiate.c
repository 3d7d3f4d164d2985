/* Building and evaluating a statement's terms under a solver's bindings. */
#include "rewrite/solver_state.h"

#include "core/compare.h"
#include "core/construct.h"
#include "rewrite/vm/vm.h"

/* Finding repeats is quadratic in the depth, so it stops after this many subterms. */
enum { MOST_SUBTERMS = 2000 };

typedef struct RepeatFinder {
    Plan *plan;
    Arena *arena;
    Arena *scratch;
    Table first_by_hash;
    size_t subterm_count;
} RepeatFinder;

static void find_repeats(RepeatFinder *finder, Term term)
{
    if (term == TERM_NONE || term_is_reduced(term) || term_is_variable(term) ||
        finder->subterm_count++ > MOST_SUBTERMS) {
        return;
    }
    Context *context = finder->arena->context;
    Plan *plan = finder->plan;
    uintptr_t hash = term_hash(context, term) | 1;
    Term first = (Term)table_get(&finder->first_by_hash, hash);
    if (first != TERM_NONE && term_equal(context, first, term)) {
        void *number = table_get(&plan->repeats, first);
        number = number != NULL ? number : (void *)++plan->repeat_count;
        table_put(finder->arena, &plan->repeats, first, number);
        table_put(finder->arena, &plan->repeats, term, number);
        return;
    }
    table_put(finder->scratch, &finder->first_by_hash, hash, (void *)term);
    context_check_stack(context);
    for (size_t i = 0; i < term_arity(term); i++) {
        find_repeats(finder, term_argument(term, i));
    }
}

void plan_find_repeats(Plan *plan, Arena *arena)
{
    RepeatFinder finder = {.plan = plan, .arena = arena, .scratch = scratch_open(arena->context)};
    const Statement *statement = plan->statement;
    for (size_t i = 0; i < statement->condition.count; i++) {
        find_repeats(&finder, statement->condition.items[i].left);
        find_repeats(&finder, statement->condition.items[i].right);
    }
    find_repeats(&finder, statement->right);
    scratch_close(finder.scratch);
}

static Term substitute(Solver *solver, Term term)
{
    Engine *engine = solver->engine;
    return term_substitute(engine->context, engine->signature, term,
                           &solver->plan->statement->variables, solver->bindings);
}

/* A conditional goes straight into its branch, where repeats are still known as such. The
 * step is not taken here if somebody is watching, since no redex is built to show them. */
static Term choose_branch(Solver *solver, const Operator *op, Term term, Term condition)
{
    Engine *engine = solver->engine;
    for (size_t i = 0; engine->runtime->observer == NULL && i < op->tests.count; i++) {
        if (term_equal(engine->context, condition, op->tests.items[i])) {
            engine->context->rewrites++;
            return term_argument(term, i + 1);
        }
    }
    return TERM_NONE;
}

static Term evaluate_argument(Solver *solver, Term parent, const Term *arguments, size_t index)
{
    Runtime *runtime = solver->engine->runtime;
    if (runtime->observer == NULL) {
        return solver_evaluate(solver, term_argument(parent, index));
    }
    Enclosure enclosure = {runtime->enclosure, solver->engine->signature, &parent, arguments,
                           index};
    runtime->enclosure = &enclosure;
    Term value = solver_evaluate(solver, term_argument(parent, index));
    runtime->enclosure = enclosure.outer;
    return value;
}

/* The instance of `term` with its eager arguments reduced. */
static Term evaluate_below_top(Solver *solver, Term term)
{
    Engine *engine = solver->engine;
    size_t count = term_arity(term);
    if (count == 0) {
        return substitute(solver, term);
    }
    context_check_stack(engine->context);
    const Operator *op = program_operator_of(engine->program, term);
    Term *arguments = roots_push(engine->context, count);
    for (size_t i = 0; engine->runtime->observer != NULL && i < count; i++) {
        arguments[i] = substitute(solver, term_argument(term, i));
    }
    Term branch = TERM_NONE;
    for (size_t i = 0; i < count && branch == TERM_NONE; i++) {
        arguments[i] = operator_is_eager(op, i) ? evaluate_argument(solver, term, arguments, i)
                                                : substitute(solver, term_argument(term, i));
        if (i == 0 && op->control == CONTROL_BRANCH) {
            branch = choose_branch(solver, op, term, arguments[0]);
        }
    }
    Term result = branch != TERM_NONE
                      ? evaluate_below_top(solver, branch)
                      : term_remake(engine->context, engine->signature, term, arguments, count);
    roots_pop(engine->context, arguments);
    return result;
}

Term solver_evaluate(Solver *solver, Term term)
{
    size_t number = (size_t)table_get(&solver->plan->repeats, term);
    if (number > 0 && solver->repeats[number - 1] != TERM_NONE) {
        return solver->repeats[number - 1];
    }
    Term value = evaluate(solver->engine, evaluate_below_top(solver, term));
    if (number > 0) {
        solver->repeats[number - 1] = value;
    }
    return value;
}

static Term in_context(Solver *solver, Term replacement)
{
    return matcher_matched_whole(solver->matcher) ? replacement
                                                  : matcher_replace(solver->matcher, replacement);
}

Term solver_apply(Solver *solver)
{
    const Statement *statement = solver->plan->statement;
    Term result = in_context(solver, substitute(solver, statement->right));
    solver->engine->context->rewrites++;
    engine_notify(solver->engine, &(Event){.type = EVENT_APPLY,
                                           .statement = statement,
                                           .bindings = solver->bindings,
                                           .subject = *solver->subject,
                                           .result = result});
    return result;
}

Term solver_apply_eagerly(Solver *solver)
{
    Engine *engine = solver->engine;
    const Statement *statement = solver->plan->statement;
    if (statement->type == STATEMENT_RULE && (statement->flags & STATEMENT_UNBOUND) == 0 &&
        !engine_interprets(engine) && matcher_matched_whole(solver->matcher)) {
        return vm_instantiate(engine, statement, solver->bindings);
    }
    if (engine->runtime->observer != NULL) {
        solver_apply(solver);
    } else {
        engine->context->rewrites++;
    }
    /* Inside a lazy operator's remainder, the right side is a lazy argument too. */
    Term right = statement->right;
    bool is_lazy = !matcher_matched_whole(solver->matcher) &&
                   !operator_is_eager(program_operator_of(engine->program, *solver->subject), 0);
    return in_context(solver, (is_lazy ? substitute : evaluate_below_top)(solver, right));
}

Term solver_apply_reduced(Solver *solver)
{
    Entry entry;
    engine_enter(solver->engine, &entry);
    Term result = evaluate(solver->engine, solver_apply_eagerly(solver));
    engine_leave(&entry);
    return result;
}
