/* How far one statement gets. Ever longer beginnings of its condition are solved; the fragment
 * that is blamed is the first that no match gets past. */
#include "rewrite/explain/explainer.h"

#include "core/compare.h"
#include "rewrite/solver.h"

/* The bindings of the first solution with only `count` fragments, or NULL. They are roots. */
static const Term *solve_beginning(Explainer *explainer, Term subject, size_t count)
{
    Statement *beginning = arena_copy(explainer->arena, explainer->statement, sizeof(Statement));
    beginning->condition.count = count;
    Solver *solver = solver_new(explainer->arena, explainer->engine, beginning,
                                beginning->type != STATEMENT_MEMBERSHIP);
    solver_start(solver, subject, NULL);
    return solver_next(solver) ? solver_bindings(solver) : NULL;
}

static Term value_of(Explainer *explainer, Term term, const Term *bindings)
{
    return engine_reduce(explainer->engine,
                         term_substitute(explainer->context, explainer->signature, term,
                                         &explainer->statement->variables, bindings));
}

static bool is_test(const Explainer *explainer, const Fragment *fragment)
{
    Term truth = explainer->signature->true_term;
    return fragment->type == FRAGMENT_EQUALITY && truth != TERM_NONE &&
           term_equal(explainer->context, fragment->right, truth);
}

/* A Boolean test is shown as people write it, without `= true`. */
static const char *quote_fragment(const Explainer *explainer, const Fragment *fragment)
{
    if (is_test(explainer, fragment)) {
        return explainer_quote(explainer, fragment->left);
    }
    Text text = {.arena = explainer->arena};
    print_fragment(&text, explainer->signature, fragment, explainer->options);
    return arena_format(explainer->arena, "`%s`", text_string(&text));
}

static const char *explain_fragment(Explainer *explainer, const Fragment *fragment,
                                    const Term *bindings)
{
    Arena *arena = explainer->arena;
    const Signature *signature = explainer->signature;
    Term value = value_of(
        explainer, fragment->type == FRAGMENT_MATCH ? fragment->right : fragment->left, bindings);
    const char *quoted = explainer_quote(explainer, value);
    switch (fragment->type) {
    case FRAGMENT_EQUALITY:
        if (is_test(explainer, fragment)) {
            return arena_format(arena, "it is %s", quoted);
        }
        return arena_format(
            arena, "the left side is %s and the right side is %s", quoted,
            explainer_quote(explainer, value_of(explainer, fragment->right, bindings)));
    case FRAGMENT_SORT:
        return arena_format(arena, "%s has sort %s", quoted,
                            term_sort(signature, value)->name->text);
    case FRAGMENT_MATCH:
        return explain_mismatch(explainer, fragment->left, value, bindings, false);
    default:
        return arena_format(arena, "nothing that %s rewrites to matches %s", quoted,
                            explainer_quote(explainer, fragment->right));
    }
}

static const char *explain_success(const Explainer *explainer, const Term *bindings)
{
    static const char *const FORMS[][2] = {
        [STATEMENT_MEMBERSHIP] = {"it holds", ""},
        [STATEMENT_EQUATION] = {"it matches", ", but the operator's `strat` does not try it here"},
        [STATEMENT_RULE] = {"it applies", ""}};
    const Statement *statement = explainer->statement;
    return arena_format(explainer->arena, "%s%s%s", FORMS[statement->type][0],
                        explainer_with(explainer, statement->left, bindings),
                        FORMS[statement->type][1]);
}

const char *explain_attempt(Explainer *explainer, const Statement *statement, const Term *subject)
{
    explainer->statement = statement;
    if (!statement_is_executable(statement)) {
        return (statement->flags & STATEMENT_NONEXEC) != 0
                   ? "it is marked `nonexec`, so it is never tried"
                   : "it uses a variable that nothing binds, so it is never tried";
    }
    const Term *bindings = solve_beginning(explainer, *subject, 0);
    if (bindings == NULL) {
        return explain_mismatch(explainer, statement->left, *subject,
                                ARENA_ARRAY(explainer->arena, Term, statement->variables.count),
                                statement->type != STATEMENT_MEMBERSHIP);
    }
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Term *further = solve_beginning(explainer, *subject, i + 1);
        if (further == NULL) {
            const Fragment *fragment = &statement->condition.items[i];
            return arena_format(explainer->arena, "it matches%s, but %s fails: %s",
                                explainer_with(explainer, statement->left, bindings),
                                quote_fragment(explainer, fragment),
                                explain_fragment(explainer, fragment, bindings));
        }
        bindings = further;
    }
    return explain_success(explainer, bindings);
}
