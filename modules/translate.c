/* Translation between signatures, by names. */
#include "modules/translate.h"

#include "core/collection.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "parser/mixfix.h"

enum { USUAL_ARITY = 16 };

/* While the right side of a view's `op ... to term` is translated: what its variables stand for. */
typedef struct Placeholders {
    const TermVector *variables;
    const Term *values;
} Placeholders;

static Context *context_of(const Translation *translation)
{
    return translation->to->arena->context;
}

static _Noreturn void fail_missing(const Translation *translation, const char *noun,
                                   const Name *name)
{
    context_fail(
        context_of(translation), FAILURE_ERROR,
        "the %s '%s' has no counterpart in the instance; check that each view keeps the "
        "subsorts of its theory, and that each name in braces is a parameter of its module",
        noun, name->text);
}

Sort *translate_sort(const Translation *translation, const Sort *sort)
{
    if (sort->kind != NULL && sort_is_kind(sort)) {
        const Kind *kind = translate_sort(translation, sort->kind->sorts.items[1])->kind;
        return translation->to->sorts.items[kind_sort(kind)->id];
    }
    Sort *image =
        signature_find_sort(translation->to, renaming_sort(translation->renaming, sort->name));
    if (image == NULL) {
        fail_missing(translation, "sort", sort->name);
    }
    return image;
}

static const Kind *translate_kind(const Translation *translation, const Kind *kind)
{
    return translate_sort(translation, kind->sorts.items[1])->kind;
}

static Symbol *find_image(const Translation *translation, const Symbol *symbol,
                          const OperatorMapping *mapping)
{
    const Name *name = mapping != NULL ? mapping->to : symbol->name;
    if (translation->renaming != NULL && symbol->declarations.items[0]->origin == NULL) {
        const Sort *tested = signature_find_sort(translation->from, symbol->special_words.items[0]);
        name =
            signature_sort_test_name(context_of(translation), translate_sort(translation, tested));
    }
    const SymbolVector *named = signature_symbols_named(translation->to, name);
    if (named->count == 1 && translation->renaming == NULL) {
        return named->items[0];
    }
    Arena *scratch = symbol->arity > USUAL_ARITY ? scratch_open(context_of(translation)) : NULL;
    const Kind *usual[USUAL_ARITY];
    const Kind **domain =
        scratch != NULL ? ARENA_ARRAY(scratch, const Kind *, symbol->arity) : usual;
    for (size_t i = 0; i < symbol->arity; i++) {
        domain[i] = translate_kind(translation, symbol->domain[i]);
    }
    Symbol *image = signature_find_symbol(translation->to, name, symbol->arity, domain,
                                          translate_kind(translation, symbol->range));
    if (scratch != NULL) {
        scratch_close(scratch);
    }
    if (image == NULL) {
        fail_missing(translation, "operator", symbol->name);
    }
    return image;
}

Symbol *translate_symbol(const Translation *translation, const Symbol *symbol)
{
    return find_image(translation, symbol, renaming_find(translation->renaming, symbol));
}

static Term translate(const Translation *translation, Term term, const Placeholders *placeholders);

/* The image of `symbol` applied to arguments that have been translated. */
static Term apply(const Translation *translation, const Symbol *symbol, const Term *arguments,
                  size_t count)
{
    Context *context = context_of(translation);
    const OperatorMapping *mapping = renaming_find(translation->renaming, symbol);
    const Symbol *image =
        mapping != NULL && mapping->image != NULL ? NULL : find_image(translation, symbol, mapping);
    if (count > symbol->arity && (image == NULL || (image->flags & OPERATOR_ASSOC) == 0)) {
        Term pair[2] = {TERM_NONE, arguments[count - 1]};
        for (size_t i = count - 1; i-- > 0;) {
            pair[0] = arguments[i];
            pair[1] = apply(translation, symbol, pair, 2);
        }
        return pair[1];
    }
    if (image != NULL) {
        signature_note_use(image);
        return term_make(context, image, arguments, count);
    }
    Translation inner = {mapping->image_signature, translation->to, mapping->then};
    return translate(&inner, mapping->image->term,
                     &(Placeholders){&mapping->image->variables, arguments});
}

/* The image of symbol^count, applied to a translated argument. */
static Term iterate(const Translation *translation, const Symbol *symbol, Term count, Term argument)
{
    Context *context = context_of(translation);
    const OperatorMapping *mapping = renaming_find(translation->renaming, symbol);
    if (mapping == NULL || mapping->image == NULL) {
        const Symbol *image = find_image(translation, symbol, mapping);
        if ((image->flags & OPERATOR_ITER) != 0) {
            return term_iterate(context, image, count, argument);
        }
    }
    intptr_t times = INTPTR_MAX; /* too many to count: memory ends first */
    term_to_intptr(count, &times);
    for (intptr_t i = 0; i < times; i++) {
        context_poll(context);
        argument = apply(translation, symbol, &argument, 1);
    }
    return argument;
}

/* An integer is spelt out, because in the target its constructors may be ordinary operators. */
static Term translate_integer(const Translation *translation, Term integer)
{
    const Signature *from = translation->from;
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    Term result = apply(translation, from->zero, NULL, 0);
    if (mpz_sgn(value) != 0) {
        mpz_t magnitude;
        mpz_roinit_n(magnitude, mpz_limbs_read(value), (mp_size_t)mpz_size(value));
        Term count = term_big_integer(context_of(translation), NULL, magnitude);
        result = iterate(translation, from->successor, count, result);
    }
    return mpz_sgn(value) < 0 ? apply(translation, from->minus, &result, 1) : result;
}

static Term translate_variable(const Translation *translation, Term variable,
                               const Placeholders *placeholders)
{
    int index = placeholders != NULL ? variables_find(placeholders->variables, variable) : -1;
    if (index >= 0) {
        return placeholders->values[index];
    }
    return term_variable(context_of(translation), term_name(variable),
                         translate_sort(translation, term_sort(translation->from, variable)));
}

static Term translate_arguments(const Translation *translation, const Symbol *symbol, Term term,
                                const Placeholders *placeholders)
{
    Context *context = context_of(translation);
    context_check_stack(context);
    if (symbol->polymorph != NULL && translation->renaming == NULL) {
        signature_note_use(translate_symbol(translation, symbol)); /* before its arguments' */
    }
    size_t count = term_arity(term);
    Term *arguments = roots_push(context, count);
    Cursor cursor = cursor_at(term, 0);
    for (size_t i = 0; i < count; i++) {
        arguments[i] = translate(translation, cursor_next(&cursor), placeholders);
    }
    Term result = term_shape(term) == SHAPE_ITERATED
                      ? iterate(translation, symbol, term_iterations(term), arguments[0])
                      : apply(translation, symbol, arguments, count);
    roots_pop(context, arguments);
    return result;
}

static Term translate(const Translation *translation, Term term, const Placeholders *placeholders)
{
    Context *context = context_of(translation);
    const Symbol *symbol = term_symbol(translation->from, term);
    switch (term_shape(term)) {
    case SHAPE_INTEGER:
        return translate_integer(translation, term);
    case SHAPE_VARIABLE:
        return translate_variable(translation, term, placeholders);
    case SHAPE_QID:
        return term_qid(context, translate_symbol(translation, symbol), term_name(term));
    case SHAPE_FLOAT:
        return term_float(context, translate_symbol(translation, symbol), term_float_value(term));
    case SHAPE_STRING:
        return term_string(context, translate_symbol(translation, symbol), term_string_bytes(term),
                           term_string_length(term));
    default:
        return translate_arguments(translation, symbol, term, placeholders);
    }
}

Term translate_term(const Translation *translation, Term term)
{
    return term != TERM_NONE ? translate(translation, term, NULL) : TERM_NONE;
}

/* For `Statement.nested`: nothing is flattened. */
static Term translate_nested(const Translation *translation, Term term)
{
    if (term == TERM_NONE || term_shape(term) != SHAPE_FLAT) {
        return translate_term(translation, term);
    }
    Context *context = context_of(translation);
    context_check_stack(context);
    const Symbol *symbol = term_symbol(translation->from, term);
    const OperatorMapping *mapping = renaming_find(translation->renaming, symbol);
    if (term_arity(term) != symbol->arity || (mapping != NULL && mapping->image != NULL)) {
        return translate_term(translation, term);
    }
    Term *arguments = roots_push(context, symbol->arity);
    for (size_t i = 0; i < symbol->arity; i++) {
        arguments[i] = translate_nested(translation, term_argument(term, i));
    }
    Term result = term_make_for_echo(context, find_image(translation, symbol, mapping), arguments,
                                     symbol->arity);
    roots_pop(context, arguments);
    return result;
}

static const Sort *translate_optional_sort(const Translation *translation, const Sort *sort)
{
    return sort != NULL ? translate_sort(translation, sort) : NULL;
}

Statement *translate_statement(const Translation *translation, Arena *arena,
                               const Statement *statement)
{
    Statement *copy = ARENA_NEW(arena, Statement);
    *copy = (Statement){.type = statement->type,
                        .flags = statement->flags & ~(unsigned)STATEMENT_UNBOUND,
                        .span = statement->span,
                        .label =
                            renaming_label(arena->context, translation->renaming, statement->label),
                        .metadata = statement->metadata,
                        .sort = translate_optional_sort(translation, statement->sort),
                        .origin = statement->origin};
    copy->left = translate_term(translation, statement->left);
    copy->right = translate_term(translation, statement->right);
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        Fragment image = {fragment->type, translate_term(translation, fragment->left),
                          .sort = translate_optional_sort(translation, fragment->sort)};
        image.right = translate_term(translation, fragment->right);
        VECTOR_PUSH(arena, &copy->condition, image);
    }
    for (size_t i = 0; i < statement->print.count; i++) {
        const PrintItem *item = &statement->print.items[i];
        PrintItem image = {item->string, translate_term(translation, item->variable)};
        VECTOR_PUSH(arena, &copy->print, image);
    }
    for (size_t i = 0; i < statement->nested.count; i++) {
        Term image = translate_nested(translation, statement->nested.items[i]);
        VECTOR_PUSH(arena, &copy->nested, term_persist(arena, image));
    }
    statement_seal(arena, copy);
    return copy;
}
