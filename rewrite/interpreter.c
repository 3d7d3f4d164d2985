/* The interpreter: reduction as the textbook has it, one statement at a time.
 *
 * It is slow and plain. Tracing runs on it, compiled code hands it the rare statements that
 * have no fast form, and the tests hold compiled code to its answers. */
#include "rewrite/evaluator.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/literal.h"
#include "rewrite/memo.h"

/* Replaces each argument that `step` covers (every one, if it is negative) by its image. */
static Term map_arguments(Engine *engine, Term term, int step, Term (*map)(Engine *, Term))
{
    Context *context = engine->context;
    const Operator *op = program_operator_of(engine->program, term);
    size_t count = term_arity(term);
    if (count == 0) {
        return term;
    }
    context_check_stack(context);
    Term *roots = roots_push(context, count + 1);
    roots[count] = term;
    for (size_t i = 0; i < count; i++) {
        roots[i] = term_argument(term, i);
    }
    for (size_t i = 0; i < count; i++) {
        if (step < 0 || operator_step_covers(op, step, i)) {
            roots[i] = evaluate_enclosed(engine, &roots[count], roots, i, map);
        }
    }
    term = term_remake(context, engine->signature, roots[count], roots, count);
    roots_pop(context, roots);
    return term;
}

bool interpret_membership(Engine *engine, const Statement *membership, Term subject)
{
    const Sort *sort = term_sort(engine->signature, subject);
    if (sort == membership->sort || !sort_leq(membership->sort, sort)) {
        return false;
    }
    Term *root = roots_push(engine->context, 1);
    *root = subject;
    size_t depth = engine->solvers.count;
    Solver *solver = engine_push_solver(engine, membership, 0, NULL);
    solver_start(solver, subject, NULL);
    bool holds = solver_advance(solver);
    if (holds) {
        engine->context->rewrites++;
        engine_notify(engine, &(Event){.type = EVENT_APPLY,
                                       .statement = membership,
                                       .bindings = solver_bindings(solver),
                                       .subject = *root,
                                       .result = *root});
        term_node(*root)->sort = membership->sort->id;
    }
    engine_pop_solvers(engine, depth);
    roots_pop(engine->context, root);
    return holds;
}

/* A lower sort may let an earlier membership match, so each success starts the list again. */
static Term apply_memberships(Engine *engine, Term subject)
{
    const StatementVector *memberships =
        &program_operator_of(engine->program, subject)->memberships;
    Term *root = roots_push(engine->context, 1);
    *root = subject;
    for (size_t i = 0; i < memberships->count;) {
        i = interpret_membership(engine, memberships->items[i], *root) ? 0 : i + 1;
    }
    subject = *root;
    roots_pop(engine->context, root);
    return subject;
}

Term interpret_argument_sorts(Engine *engine, Term term)
{
    bool done =
        !engine->program->has_memberships || (term_node(term)->flags & NODE_ARGUMENTS_REDUCED) != 0;
    return done ? term : map_arguments(engine, term, -1, interpret_sort);
}

static bool has_true_sort(const Engine *engine, Term term)
{
    return !engine->program->has_memberships || engine_is_reduced(engine, term) ||
           (!term_is_small(term) && (term_node(term)->flags & NODE_SORTED) != 0);
}

Term interpret_sort(Engine *engine, Term term)
{
    if (has_true_sort(engine, term)) {
        return term;
    }
    term = term_is_small(term)
               ? term_integer(engine->context, engine->signature, term_small_value(term))
               : interpret_argument_sorts(engine, term);
    if (has_true_sort(engine, term)) {
        return term;
    }
    Node *copy = node_copy(engine->context, term_node(term));
    copy->flags |= NODE_SORTED;
    return apply_memberships(engine, (Term)copy);
}

Term interpret_statement(Engine *engine, const Statement *statement, Term subject, bool eagerly)
{
    size_t depth = engine->solvers.count;
    unsigned mode = solve_mode_for(program_operator_of(engine->program, subject));
    Solver *solver = engine_push_solver(engine, statement, mode | SOLVE_GREEDILY, NULL);
    solver_start(solver, subject, NULL);
    Term result = solver_advance(solver) ? (eagerly ? solver_apply_eagerly : solver_apply)(solver)
                                         : TERM_NONE;
    engine_pop_solvers(engine, depth);
    return result;
}

static Term control_result(Engine *engine, const Operator *op, Term subject)
{
    const Term *arguments = term_node(subject)->words;
    if (op->control == CONTROL_EQUALITY) {
        return op->outcomes[term_equal(engine->context, arguments[0], arguments[1])];
    }
    for (size_t i = 0; i < op->tests.count; i++) {
        if (term_equal(engine->context, arguments[0], op->tests.items[i])) {
            return arguments[i + 1];
        }
    }
    return TERM_NONE;
}

/* `subject` is a root, here and below. */
static Term try_builtin(Engine *engine, Operator *op, const Term *subject)
{
    Term result = TERM_NONE;
    if (op->control != CONTROL_NONE) {
        result = control_result(engine, op, *subject);
        engine->context->rewrites += result != TERM_NONE;
    } else if (op->builtin_class != NULL) {
        result = evaluate_builtin(engine, op, *subject);
    }
    if (result != TERM_NONE) {
        engine_notify(engine,
                      &(Event){.type = EVENT_BUILTIN, .subject = *subject, .result = result});
    }
    return result;
}

/* `owise` equations wait for the last time that the strategy comes to the top. */
static Term try_top(Engine *engine, Operator *op, Term *subject, bool is_last)
{
    Term result = try_builtin(engine, op, subject);
    if (result == TERM_NONE && op->control == CONTROL_BRANCH) {
        *subject = map_arguments(engine, *subject, -1, evaluate);
    }
    for (size_t i = 0; result == TERM_NONE && i < op->equations.count; i++) {
        const Statement *equation = op->equations.items[i];
        if (is_last || (equation->flags & STATEMENT_OWISE) == 0) {
            result = interpret_statement(engine, equation, *subject, true);
        }
    }
    return result;
}

static Term follow_strategy(Engine *engine, Operator *op, Term *subject)
{
    const IntVector *strategy = &op->strategy;
    for (size_t i = 0; i + 1 < strategy->count; i++) {
        if (strategy->items[i] != 0) {
            *subject = map_arguments(engine, *subject, strategy->items[i], evaluate);
            if (!term_has_symbol(*subject, op->symbol) || term_is_reduced(*subject)) {
                return *subject;
            }
            continue;
        }
        Term result = try_top(engine, op, subject, false);
        if (result != TERM_NONE) {
            return result;
        }
    }
    Term result = try_top(engine, op, subject, true);
    if (result != TERM_NONE) {
        return result;
    }
    Term normal = interpret_argument_sorts(engine, *subject);
    return apply_memberships(engine, mark_reduced(engine->context, normal));
}

Term interpret_strategy(Engine *engine, Term subject)
{
    Term *root = roots_push(engine->context, 1);
    *root = subject;
    Term result = follow_strategy(engine, program_operator_of(engine->program, subject), root);
    roots_pop(engine->context, root);
    return result;
}

static Term follow_with_memo(Engine *engine, Operator *op, Term *subject)
{
    Term result = memo_find(engine, *subject);
    if (result != TERM_NONE) {
        engine_notify(engine, &(Event){.type = EVENT_MEMO, .subject = *subject, .result = result});
        return result;
    }
    Term *key = roots_push(engine->context, 1);
    *key = *subject;
    result = evaluate(engine, follow_strategy(engine, op, subject));
    memo_add(engine, *key, result);
    return result;
}

Term interpret_top(Engine *engine, Term subject)
{
    Operator *op = program_operator_of(engine->program, subject);
    context_check_stack(engine->context);
    Term *root = roots_push(engine->context, 1);
    *root = subject;
    engine->current =
        op->equations.count + op->memberships.count > 0 ? op->symbol : engine->current;
    engine_poll(engine);
    Term result = (op->symbol->flags & OPERATOR_MEMO) != 0 ? follow_with_memo(engine, op, root)
                                                           : follow_strategy(engine, op, root);
    roots_pop(engine->context, root);
    return result;
}
