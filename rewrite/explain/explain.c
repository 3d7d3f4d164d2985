/* Finding the subterm that is stuck, and gathering what there is to say about its operator. */
#include "rewrite/explain/explainer.h"

#include "core/collection.h"
#include "core/heap.h"
#include "core/literal.h"

enum { LONGEST_QUOTE = 100 };

const char *explainer_quote(const Explainer *explainer, Term term)
{
    return arena_format(explainer->arena, "`%s`",
                        print_term_briefly_with(explainer->arena, explainer->signature, term,
                                                LONGEST_QUOTE, explainer->options));
}

const char *explainer_with(const Explainer *explainer, Term term, const Term *bindings)
{
    TermVector variables = {0};
    variables_collect(explainer->arena, &variables, term);
    Text text = {.arena = explainer->arena};
    for (size_t i = 0; i < variables.count; i++) {
        Term value = bindings[variables_find(&explainer->statement->variables, variables.items[i])];
        if (value != TERM_NONE) {
            text_format(&text, "%s %s = %s", text.length == 0 ? " with" : ",",
                        term_name(variables.items[i])->text, explainer_quote(explainer, value));
        }
    }
    return text_string(&text);
}

static bool is_about(const Explainer *explainer, const Statement *statement, const Symbol *symbol)
{
    return pattern_may_match_symbol(explainer->context, explainer->signature, statement->left,
                                    symbol);
}

static bool has_statement(const Explainer *explainer, const StatementVector *statements,
                          const Symbol *symbol)
{
    for (size_t i = 0; i < statements->count; i++) {
        if (term_symbol(explainer->signature, statements->items[i]->left) == symbol) {
            return true;
        }
    }
    return false;
}

static bool occurs_in(const Explainer *explainer, Term pattern, const Symbol *symbol)
{
    context_check_stack(explainer->context);
    bool occurs = term_symbol(explainer->signature, pattern) == symbol;
    for (size_t i = 0; i < term_arity(pattern) && !occurs; i++) {
        occurs = occurs_in(explainer, term_argument(pattern, i), symbol);
    }
    return occurs;
}

static bool is_matched(const Explainer *explainer, const StatementVector *statements,
                       const Symbol *symbol)
{
    for (size_t i = 0; i < statements->count; i++) {
        if (occurs_in(explainer, statements->items[i]->left, symbol)) {
            return true;
        }
    }
    return false;
}

static bool kind_has_constructors(const Signature *signature, const Kind *kind)
{
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (symbol->range == kind && (symbol->flags & OPERATOR_CTOR) != 0) {
            return true;
        }
    }
    return false;
}

/* How surely an operator was meant to be computed away. Many modules leave out `ctor`, and give
 * their sets and lists equations all the same. */
typedef enum Role { ROLE_UNKNOWN, ROLE_DATA, ROLE_UNDEFINED, ROLE_FUNCTION } Role;

static Role role_of(const Explainer *explainer, const Symbol *symbol)
{
    const Specification *specification = engine_specification(explainer->engine);
    if ((symbol->flags & (OPERATOR_CTOR | OPERATOR_MESSAGE)) != 0 || symbol->leaf != LEAF_NONE) {
        return ROLE_DATA;
    }
    bool marks_constructors = kind_has_constructors(explainer->signature, symbol->range);
    bool may_be_collection = (symbol->flags & OPERATOR_ASSOC) != 0 && !marks_constructors;
    if ((symbol->special != NULL && symbol->arity > 0) ||
        (!may_be_collection && has_statement(explainer, &specification->equations, symbol))) {
        return ROLE_FUNCTION;
    }
    return marks_constructors && !is_matched(explainer, &specification->rules, symbol) &&
                   !is_matched(explainer, &specification->equations, symbol)
               ? ROLE_UNDEFINED
               : ROLE_DATA;
}

typedef struct Search {
    const Explainer *explainer;
    Role *roles; /* by symbol, once known */
    Table seen;  /* the subterms that were fine, since a term may share them many times over */
    Term undefined;
    Term with_rules;
} Search;

/* Arguments that a strategy has not evaluated are not in trouble yet. */
static Term find_trouble(Search *search, Term term)
{
    const Explainer *explainer = search->explainer;
    if (term_is_integer(term) || table_get(&search->seen, term) != NULL) {
        return TERM_NONE;
    }
    context_check_stack(explainer->context);
    if (search->with_rules == TERM_NONE &&
        has_statement(explainer, &engine_specification(explainer->engine)->rules,
                      term_symbol(explainer->signature, term))) {
        search->with_rules = term;
    }
    Cursor cursor = cursor_at(term, 0);
    for (Term next = cursor_next(&cursor); next != TERM_NONE; next = cursor_next(&cursor)) {
        Term found = term_is_reduced(next) ? find_trouble(search, next) : TERM_NONE;
        if (found != TERM_NONE) {
            return found;
        }
    }
    const Symbol *symbol = term_symbol(explainer->signature, term);
    Role *role = &search->roles[symbol->id];
    *role = *role == ROLE_UNKNOWN ? role_of(explainer, symbol) : *role;
    if (*role == ROLE_FUNCTION || sort_is_kind(term_sort(explainer->signature, term))) {
        return term;
    }
    if (*role == ROLE_UNDEFINED && search->undefined == TERM_NONE) {
        search->undefined = term;
    }
    table_put(explainer->arena, &search->seen, term, search);
    return TERM_NONE;
}

/* NULL if the arguments fit the declaration. */
static const char *explain_misfit(const Explainer *explainer, const Declaration *declaration,
                                  Term term)
{
    const Signature *signature = explainer->signature;
    const Symbol *symbol = term_symbol(signature, term);
    bool any_order = (symbol->flags & (OPERATOR_ASSOC | OPERATOR_COMM)) != 0;
    for (size_t i = 0; i < term_arity(term); i++) {
        Term argument = term_argument(term, i);
        const Sort *wanted = declaration->domain[i < declaration->arity ? i : 1];
        if (wanted != NULL && !term_has_sort(signature, argument, wanted) &&
            !(any_order && term_has_sort(signature, argument, declaration->domain[i == 0]))) {
            return arena_format(explainer->arena, "argument %zu, %s, has sort %s, not %s", i + 1,
                                explainer_quote(explainer, argument),
                                term_sort(signature, argument)->name->text, wanted->name->text);
        }
    }
    return NULL;
}

static void add_declarations(const Explainer *explainer, Explanation *explanation,
                             const Symbol *symbol)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        const char *text = explain_misfit(explainer, declaration, *explanation->subterm);
        if (text == NULL) {
            text = declaration->range != NULL && sort_is_kind(declaration->range)
                       ? "it is partial: only an equation or a membership can give it a sort"
                       : "the arguments do not fit it when taken together";
        }
        VECTOR_PUSH(explainer->arena, &explanation->findings, (Finding){declaration, NULL, text});
    }
}

static void add_statements(Explainer *explainer, Explanation *explanation,
                           const StatementVector *statements, const Symbol *symbol)
{
    for (size_t i = 0; i < statements->count; i++) {
        const Statement *statement = statements->items[i];
        if (is_about(explainer, statement, symbol)) {
            const char *text = explain_attempt(explainer, statement, explanation->subterm);
            VECTOR_PUSH(explainer->arena, &explanation->findings, (Finding){NULL, statement, text});
        }
    }
}

static bool is_value(const Signature *signature, Term term)
{
    const Symbol *symbol = term_symbol(signature, term);
    return !term_is_variable(term) &&
           (term_arity(term) == 0 ||
            (symbol == signature->division && is_value(signature, term_argument(term, 0)) &&
             is_value(signature, term_argument(term, 1))));
}

/* What there is to say besides the statements, or NULL. */
static const char *explain_operator(const Explainer *explainer, Term term)
{
    const Signature *signature = explainer->signature;
    const Symbol *symbol = term_symbol(signature, term);
    if (term_is_variable(term)) {
        return "it is a variable of a kind";
    }
    if (symbol->special == NULL || symbol->arity == 0) {
        bool undefined = role_of(explainer, symbol) == ROLE_UNDEFINED;
        return undefined ? "its operator has no equations; give it some, or mark it `ctor`" : NULL;
    }
    for (size_t i = 0; i < term_arity(term); i++) {
        if (!is_value(signature, term_argument(term, i))) {
            return arena_format(explainer->arena,
                                "its operator is built in, and cannot compute with %s",
                                explainer_quote(explainer, term_argument(term, i)));
        }
    }
    return "its operator is built in, and is not defined for these arguments";
}

Explanation explain_term(Arena *arena, Engine *engine, Term term, const PrintOptions *options)
{
    const Specification *specification = engine_specification(engine);
    const Signature *signature = specification->signature;
    Explainer explainer = {
        arena, arena->context, engine, signature, options, engine_new_matcher(engine, arena), NULL};
    Search search = {&explainer, .roles = ARENA_ARRAY(arena, Role, signature->symbols.count)};
    Term stuck = find_trouble(&search, term);
    stuck = stuck != TERM_NONE ? stuck : search.undefined;

    Explanation explanation = {TROUBLE_NONE, .subterm = roots_array(arena, 1)};
    *explanation.subterm = search.with_rules != TERM_NONE ? search.with_rules : term;
    if (stuck != TERM_NONE) {
        *explanation.subterm = stuck;
        explanation.trouble =
            sort_is_kind(term_sort(signature, stuck)) ? TROUBLE_NO_SORT : TROUBLE_UNREDUCED;
        const char *text = explain_operator(&explainer, stuck);
        if (text != NULL) {
            VECTOR_PUSH(arena, &explanation.findings, (Finding){NULL, NULL, text});
        }
    }
    const Symbol *symbol = term_symbol(signature, *explanation.subterm);
    if (explanation.trouble == TROUBLE_NO_SORT) {
        add_declarations(&explainer, &explanation, symbol);
    }
    add_statements(&explainer, &explanation, &specification->memberships, symbol);
    add_statements(&explainer, &explanation, &specification->equations, symbol);
    add_statements(&explainer, &explanation, &specification->rules, symbol);
    return explanation;
}
