/* Statements and their variables. */
#include "core/statement.h"

#include "core/collection.h"
#include "core/construct.h"
#include "core/heap.h"

int variables_find(const TermVector *variables, Term variable)
{
    for (size_t i = 0; i < variables->count; i++) {
        Term candidate = variables->items[i];
        if (term_name(candidate) == term_name(variable) &&
            term_node(candidate)->sort == term_node(variable)->sort) {
            return (int)i;
        }
    }
    return -1;
}

void variables_collect(Arena *arena, TermVector *variables, Term term)
{
    context_check_stack(arena->context);
    if (term_is_variable(term) && variables_find(variables, term) < 0) {
        VECTOR_PUSH(arena, variables, term);
    }
    Cursor cursor = cursor_at(term, 0);
    for (Term argument = cursor_next(&cursor); argument; argument = cursor_next(&cursor)) {
        variables_collect(arena, variables, argument);
    }
}

typedef struct Sealer {
    Arena *arena;
    TermVector *variables;
    Term unbound;
} Sealer;

static void seal_pattern(Sealer *sealer, Term *term)
{
    if (*term != TERM_NONE) {
        *term = term_persist(sealer->arena, *term);
        variables_collect(sealer->arena, sealer->variables, *term);
    }
}

static void seal_use(Sealer *sealer, Term *term)
{
    size_t bound = sealer->variables->count;
    seal_pattern(sealer, term);
    if (sealer->unbound == TERM_NONE && sealer->variables->count > bound) {
        sealer->unbound = sealer->variables->items[bound];
    }
}

Term statement_seal(Arena *arena, Statement *statement)
{
    Sealer sealer = {arena, &statement->variables, TERM_NONE};
    statement->variables = (TermVector){0};
    seal_pattern(&sealer, &statement->left);
    for (size_t i = 0; i < statement->condition.count; i++) {
        Fragment *fragment = &statement->condition.items[i];
        if (fragment->type == FRAGMENT_MATCH) {
            seal_use(&sealer, &fragment->right);
            seal_pattern(&sealer, &fragment->left);
        } else {
            seal_use(&sealer, &fragment->left);
            (fragment->type == FRAGMENT_REWRITE ? seal_pattern : seal_use)(&sealer,
                                                                           &fragment->right);
        }
    }
    seal_use(&sealer, &statement->right);
    for (size_t i = 0; i < statement->print.count; i++) {
        PrintItem *item = &statement->print.items[i];
        item->variable = term_persist(arena, item->variable);
    }
    if (sealer.unbound != TERM_NONE) {
        statement->flags |= STATEMENT_UNBOUND;
    }
    return sealer.unbound;
}

void specification_seal(Specification *specification)
{
    specification->signature->specification = specification;
    for (size_t i = 0; i < specification->memberships.count; i++) {
        const Statement *membership = specification->memberships.items[i];
        if (statement_is_executable(membership)) {
            specification->signature->kinds.items[membership->sort->kind->id]->has_memberships =
                true;
        }
    }
}

Term term_substitute(Context *context, const Signature *signature, Term term,
                     const TermVector *variables, const Term *bindings)
{
    if (term_is_variable(term)) {
        int index = variables_find(variables, term);
        return index >= 0 && bindings[index] != TERM_NONE ? bindings[index] : term;
    }
    size_t arity = term_arity(term);
    if (arity == 0) {
        return term;
    }
    context_check_stack(context);
    Term *arguments = roots_push(context, arity);
    Cursor cursor = cursor_at(term, 0);
    for (size_t i = 0; i < arity; i++) {
        arguments[i] =
            term_substitute(context, signature, cursor_next(&cursor), variables, bindings);
    }
    Term result = term_remake(context, signature, term, arguments, arity);
    roots_pop(context, arguments);
    return result;
}
