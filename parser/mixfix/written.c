/* Terms as they were written, and their normal forms. */
#include "parser/mixfix/reading.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"

#include <string.h>

static int sign_of(Term integer)
{
    IntegerView view;
    return mpz_sgn(term_integer_view(integer, &view));
}

/* `s 0` and `- 1` are the numbers 1 and -1, but `s 1` is not yet 2. */
static bool makes_number(const Symbol *symbol, Term argument)
{
    const Signature *signature = symbol->signature;
    return term_is_integer(argument) &&
           ((symbol == signature->successor && sign_of(argument) == 0) ||
            (symbol == signature->minus && sign_of(argument) > 0));
}

/* The sort of an associative operator on more than two arguments. */
static uint16_t folded_sort(const Symbol *symbol, const Term *arguments, size_t count)
{
    uint16_t sort = term_sort_id(symbol->signature, arguments[0]);
    for (size_t i = 1; i < count; i++) {
        sort = symbol_result_sort2(symbol, sort, term_sort_id(symbol->signature, arguments[i]));
    }
    return sort;
}

Term written_apply(Context *context, const Symbol *symbol, const Term *arguments, size_t count)
{
    if (count == 0 || makes_number(symbol, arguments[0])) {
        return term_make(context, symbol, arguments, count);
    }
    if ((symbol->flags & OPERATOR_ITER) != 0) {
        return written_iterate(context, symbol, term_small(1), arguments[0]);
    }
    if (count > UINT16_MAX) {
        Term halves[2] = {written_apply(context, symbol, arguments, count / 2),
                          written_apply(context, symbol, arguments + count / 2, count - count / 2)};
        return written_apply(context, symbol, halves, 2);
    }
    uint16_t sort = count == symbol->arity ? symbol_sort_of_arguments(symbol, arguments)
                                           : folded_sort(symbol, arguments, count);
    Node *node = node_new(context, symbol->id, sort, count, SHAPE_FLAT);
    memcpy(node->words, arguments, count * sizeof(Term));
    return (Term)node;
}

Term written_iterate(Context *context, const Symbol *symbol, Term count, Term argument)
{
    if (symbol != symbol->signature->minus && makes_number(symbol, argument)) {
        return term_iterate(context, symbol, count, argument);
    }
    uint16_t sort = symbol_iterated_sort(symbol, term_sort_id(symbol->signature, argument), count);
    Node *node = node_new(context, symbol->id, sort, 2, SHAPE_ITERATED);
    node->words[0] = argument;
    node->words[1] = count;
    return (Term)node;
}

/* Pushes the normal forms of the arguments, all those of a nest of one associative operator. */
static void push_arguments(Context *context, const Symbol *symbol, Term written)
{
    context_check_stack(context);
    Cursor cursor = cursor_at(written, 0);
    for (Term argument = cursor_next(&cursor); argument != TERM_NONE;
         argument = cursor_next(&cursor)) {
        if ((symbol->flags & OPERATOR_ASSOC) != 0 && term_has_symbol(argument, symbol)) {
            push_arguments(context, symbol, argument);
        } else {
            Term normal = term_normalize(context, symbol->signature, argument);
            *roots_push(context, 1) = normal;
        }
    }
}

Term term_normalize(Context *context, const Signature *signature, Term written)
{
    const Symbol *symbol = term_symbol(signature, written);
    if (term_arity(written) == 0) {
        return term_shape(written) == SHAPE_FLAT ? term_make0(context, symbol) : written;
    }
    Term *arguments = roots_push(context, 0);
    push_arguments(context, symbol, written);
    Term term =
        term_shape(written) == SHAPE_ITERATED
            ? term_iterate(context, symbol, term_iterations(written), arguments[0])
            : term_make(context, symbol, arguments, (size_t)(context->roots_top - arguments));
    roots_pop(context, arguments);
    return term;
}

static bool is_identity(Context *context, const Symbol *symbol, Term term)
{
    return symbol->identity != TERM_NONE && term_equal(context, term, symbol->identity);
}

Term term_make_for_echo(Context *context, const Symbol *symbol, const Term *arguments, size_t count)
{
    if ((symbol->flags & OPERATOR_ASSOC) == 0 ||
        (count > 2 && (symbol->flags & (OPERATOR_COMM | OPERATOR_ID)) != 0)) {
        return term_make(context, symbol, arguments, count);
    }
    if ((symbol->flags & OPERATOR_LEFT_ID) != 0 && is_identity(context, symbol, arguments[0])) {
        return arguments[1];
    }
    if ((symbol->flags & OPERATOR_RIGHT_ID) != 0 && is_identity(context, symbol, arguments[1])) {
        return arguments[0];
    }
    if ((symbol->flags & OPERATOR_COMM) != 0 &&
        term_compare(context, symbol->signature, arguments[0], arguments[1]) > 0) {
        return written_apply(context, symbol, (Term[]){arguments[1], arguments[0]}, 2);
    }
    return written_apply(context, symbol, arguments, count);
}

Term term_for_echo(Context *context, const Signature *signature, Term written)
{
    context_check_stack(context);
    size_t count = term_arity(written);
    if (count == 0) {
        return written;
    }
    const Symbol *symbol = term_symbol(signature, written);
    Term *arguments = roots_push(context, count);
    for (size_t i = 0; i < count; i++) {
        arguments[i] = term_for_echo(context, signature, term_argument(written, i));
    }
    Term term = term_shape(written) == SHAPE_ITERATED
                    ? term_iterate(context, symbol, term_iterations(written), arguments[0])
                    : term_make_for_echo(context, symbol, arguments, count);
    roots_pop(context, arguments);
    return term;
}

static void show_nested(Context *context, const Signature *signature, Term *term, Term nested)
{
    if (nested != TERM_NONE &&
        term_equal(context, term_normalize(context, signature, nested), *term)) {
        *term = nested;
    }
}

Statement statement_as_shown(Arena *arena, const Signature *signature, const Statement *statement)
{
    Statement shown = *statement;
    const Term *nested = statement->nested.items;
    if (statement->nested.count != 1 + 2 * statement->condition.count) {
        return shown;
    }
    shown.condition = (Condition){0};
    show_nested(arena->context, signature, &shown.right, nested[0]);
    for (size_t i = 0; i < statement->condition.count; i++) {
        Fragment fragment = statement->condition.items[i];
        show_nested(arena->context, signature, &fragment.left, nested[1 + 2 * i]);
        show_nested(arena->context, signature, &fragment.right, nested[2 + 2 * i]);
        VECTOR_PUSH(arena, &shown.condition, fragment);
    }
    return shown;
}
