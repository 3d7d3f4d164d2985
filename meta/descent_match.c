/* metaApply, metaXapply, metaMatch and metaXmatch.
 *
 * All four enumerate the same thing: for each position, for each of some statements, the ways in
 * which its left side matches there and its condition holds. */
#include "core/compare.h"
#include "core/heap.h"
#include "meta/call.h"
#include "meta/up_context.h"
#include "rewrite/solver.h"

/* Applying a rule is the inner step of most meta-programs, so one of these serves call after
 * call, and keeps the solvers that it has made. */
typedef struct Matches {
    Arena *arena;
    Engine *engine;
    Subterms *subterms;
    Table solvers[2];  /* by statement: without and with extension */
    TermVector *given; /* variables and their values, in turn */

    const StatementVector *statements;
    bool extension;
    size_t tried; /* of the statements, at the current position */
    const Statement *statement;
    Solver *solver; /* of that statement, or NULL between two */
} Matches;

static Matches *matches_for(Call *call, Resumable *enumeration, bool skips_frozen)
{
    if (enumeration->state == NULL) {
        Arena *arena = enumeration->arena;
        Matches *matches = ARENA_NEW(arena, Matches);
        matches->arena = arena;
        matches->engine = call->engine;
        matches->subterms = subterms_new(arena, call->signature, skips_frozen);
        matches->given = roots_vector(arena);
        enumeration->state = matches;
    }
    return enumeration->state;
}

static bool has_only_bound_variables(Arena *arena, TermVector *bound, Term term)
{
    size_t before = bound->count;
    if (term != TERM_NONE) {
        variables_collect(arena, bound, term);
    }
    return bound->count == before;
}

/* Whether the given values make up for every variable that the statement uses unbound. */
static bool can_run(Context *context, const Statement *statement, const TermVector *given)
{
    Arena *scratch = scratch_open(context);
    TermVector bound = {0};
    for (size_t i = 0; i < given->count; i += 2) {
        variables_collect(scratch, &bound, given->items[i]);
    }
    variables_collect(scratch, &bound, statement->left);
    bool runs = true;
    for (size_t i = 0; runs && i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        bool is_match = fragment->type == FRAGMENT_MATCH;
        runs =
            has_only_bound_variables(scratch, &bound, is_match ? fragment->right : fragment->left);
        if (fragment->type == FRAGMENT_EQUALITY) {
            runs = runs && has_only_bound_variables(scratch, &bound, fragment->right);
        } else if (fragment->type != FRAGMENT_SORT) {
            variables_collect(scratch, &bound, is_match ? fragment->left : fragment->right);
        }
    }
    runs = runs && has_only_bound_variables(scratch, &bound, statement->right);
    scratch_close(scratch);
    return runs;
}

/* Starts a solver on the current position, unless the statement cannot apply there. */
static Solver *start_statement(Matches *matches, const Statement *statement)
{
    Context *context = matches->arena->context;
    const Signature *signature = matches->subterms->signature;
    Term subject = subterms_current_term(matches->subterms);
    if (term_sort(signature, subject)->kind != term_sort(signature, statement->left)->kind ||
        ((statement->flags & STATEMENT_UNBOUND) != 0 &&
         !can_run(context, statement, matches->given))) {
        return NULL;
    }
    Table *solvers = &matches->solvers[matches->extension];
    Solver *solver = table_get(solvers, (uintptr_t)statement);
    if (solver == NULL) {
        solver = solver_new(matches->arena, matches->engine, statement, matches->extension);
        table_put(matches->arena, solvers, (uintptr_t)statement, solver);
    }
    Term *initial = roots_push(context, statement->variables.count);
    for (size_t i = 0; i < matches->given->count; i += 2) {
        int index = variables_find(&statement->variables, matches->given->items[i]);
        if (index >= 0) {
            initial[index] = matches->given->items[i + 1];
        }
    }
    solver_start(solver, subject, matches->given->count > 0 ? initial : NULL);
    roots_pop(context, initial);
    return solver;
}

static bool next_match(void *state)
{
    Matches *matches = state;
    while (matches->solver == NULL || !solver_next(matches->solver)) {
        while (matches->tried == matches->statements->count) {
            if (!subterms_next(matches->subterms)) {
                return false;
            }
            matches->tried = 0;
        }
        matches->statement = matches->statements->items[matches->tried++];
        matches->solver = start_statement(matches, matches->statement);
    }
    return true;
}

/* Reads the depths of an X form, and goes to before the first position of `subject`. */
static bool start_matches(Call *call, Matches *matches, const StatementVector *statements,
                          Term subject)
{
    uint64_t min_depth = 0;
    uint64_t max_depth = 0;
    matches->extension = call->variant != 0;
    if (matches->extension &&
        !(value_to_natural(&call->level->values, call->arguments[4], &min_depth) &&
          level_read_bound(call->level, call->arguments[5], &max_depth))) {
        return false;
    }
    subterms_start(matches->subterms, subject, min_depth, max_depth);
    matches->statements = statements;
    matches->tried = statements->count;
    matches->solver = NULL;
    return true;
}

static Term up_bindings(Call *call, const Matches *matches)
{
    return up_substitution(call->up, &matches->statement->variables,
                           solver_bindings(matches->solver));
}

/* Rules */

static bool read_assignment(Call *call, Arena *arena, Term assignment, TermVector *pairs)
{
    Term variable = TERM_NONE;
    Term value = TERM_NONE;
    if (!level_is(call->level, assignment, META_ASSIGNMENT) ||
        !down_pair(call->down, term_argument(assignment, 0), term_argument(assignment, 1),
                   &variable, &value) ||
        !term_is_variable(variable)) {
        return false;
    }
    for (size_t i = 0; i < pairs->count; i += 2) {
        if (term_equal(call->context, pairs->items[i], variable)) {
            return down_refuse(call->down, "the substitution has two values for %s",
                               term_name(variable)->text);
        }
    }
    VECTOR_PUSH(arena, pairs, variable);
    VECTOR_PUSH(arena, pairs, value);
    return true;
}

bool descent_substitution(Call *call, Arena *arena, Term substitution, TermVector *pairs)
{
    pairs->count = 0;
    if (level_is_identity(call->level, substitution, META_SUBSTITUTION)) {
        return true;
    }
    bool is_single = !level_is(call->level, substitution, META_SUBSTITUTION);
    for (size_t i = 0; i < (is_single ? 1 : term_arity(substitution)); i++) {
        Term assignment = is_single ? substitution : term_argument(substitution, i);
        if (!read_assignment(call, arena, assignment, pairs)) {
            return false;
        }
    }
    for (size_t i = 0; i < pairs->count; i += 2) {
        Term value = engine_compute_sort(call->engine, pairs->items[i + 1]);
        pairs->items[i + 1] = value;
        const Sort *sort = term_sort(call->signature, pairs->items[i]);
        if (!term_has_sort(call->signature, value, sort)) {
            return down_refuse(call->down, "the value of %s is not of its sort, %s",
                               term_name(pairs->items[i])->text, sort->name->text);
        }
    }
    return true;
}

static bool start_applying(Call *call, Resumable *enumeration)
{
    Matches *matches = matches_for(call, enumeration, true);
    const Name *label = level_name(call->arguments[2]);
    if (label == NULL ||
        !descent_substitution(call, matches->arena, call->arguments[3], matches->given)) {
        return false;
    }
    Term subject = lowered_down_subject(call->lowered, call->arguments[1]);
    return subject != TERM_NONE &&
           start_matches(call, matches, lowered_rules_labelled(call->lowered, label),
                         engine_reduce(call->engine, subject));
}

Term descent_apply(Call *call)
{
    const Resumable *enumeration =
        resumable_solve(call, &call->lowered->applications, start_applying, next_match);
    if (enumeration == NULL) {
        return TERM_NONE;
    }
    if (enumeration->is_exhausted) {
        return level_constant(call->level, call->variant ? META_NO_QUADRUPLE : META_NO_TRIPLE);
    }
    const Matches *matches = enumeration->state;
    Term result =
        subterms_current(matches->subterms) == 0
            ? solver_apply_reduced(matches->solver)
            : engine_reduce(call->engine,
                            subterms_replace(matches->subterms, solver_apply(matches->solver)));
    Term parts[4] = {lowered_up_result(call->lowered, result),
                     up_type(call->up, term_sort(call->signature, result)),
                     up_bindings(call, matches)};
    if (!matches->extension) {
        return level_make(call->level, META_RESULT_TRIPLE, parts, 3);
    }
    parts[3] = up_context(call->up, matches->subterms, solver_matcher(matches->solver));
    return level_make(call->level, META_RESULT_QUADRUPLE, parts, 4);
}

/* Patterns */

Statement *descent_goal(Call *call, Arena *arena, Term pattern, Term condition)
{
    Statement *goal = ARENA_NEW(arena, Statement);
    Condition written = {0};
    goal->type = STATEMENT_EQUATION;
    goal->left = pattern;
    if (!level_read_condition(call->level, arena, condition, &written) ||
        !down_condition(call->down, arena, &written, &goal->condition)) {
        return NULL;
    }
    statement_seal(arena, goal);
    return goal;
}

static bool start_matching(Call *call, Resumable *enumeration)
{
    Matches *matches = matches_for(call, enumeration, false);
    Term pattern = TERM_NONE;
    Term subject = TERM_NONE;
    if (call->variant) {
        pattern = down_term(call->down, call->arguments[1]);
        subject = down_term(call->down, call->arguments[2]);
    } else if (!down_pair(call->down, call->arguments[1], call->arguments[2], &pattern, &subject)) {
        return false;
    }
    Statement *goal = pattern != TERM_NONE && subject != TERM_NONE
                          ? descent_goal(call, matches->arena, pattern, call->arguments[3])
                          : NULL;
    if (goal == NULL) {
        return false;
    }
    StatementVector *goals = ARENA_NEW(matches->arena, StatementVector);
    VECTOR_PUSH(matches->arena, goals, goal);
    return start_matches(call, matches, goals, engine_compute_sort(call->engine, subject));
}

Term descent_match(Call *call)
{
    const Resumable *enumeration =
        resumable_solve(call, &call->lowered->queries, start_matching, next_match);
    if (enumeration == NULL) {
        return TERM_NONE;
    }
    if (enumeration->is_exhausted) {
        return level_constant(call->level,
                              call->variant ? META_NO_MATCH_PAIR : META_NO_SUBSTITUTION);
    }
    const Matches *matches = enumeration->state;
    Term substitution = up_bindings(call, matches);
    if (!matches->extension) {
        return substitution;
    }
    return LEVEL_MAKE(call->level, META_MATCH_PAIR, substitution,
                      up_context(call->up, matches->subterms, solver_matcher(matches->solver)));
}
