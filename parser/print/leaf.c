/* Prints literals and variables, and the sort after a term. */
#include "parser/print/printer.h"

#include "core/float_text.h"
#include "core/heap.h"
#include "core/literal.h"
#include "parser/literal_text.h"

enum { SMALL_TEXT_SIZE = 24 };

/* Returns where the digits start; they end with the buffer, and a zero byte. */
static char *format_small(char buffer[SMALL_TEXT_SIZE], intptr_t value)
{
    char *next = buffer + SMALL_TEXT_SIZE - 1;
    *next = 0;
    uintptr_t rest = value < 0 ? -(uintptr_t)value : (uintptr_t)value;
    do {
        *--next = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (value < 0) {
        *--next = '-';
    }
    return next;
}

void append_integer(Text *text, Term integer)
{
    if (term_is_small(integer)) {
        char buffer[SMALL_TEXT_SIZE];
        text_append(text, format_small(buffer, term_small_value(integer)));
        return;
    }
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    Arena *scratch = scratch_open(text->arena->context);
    char *digits = arena_allocate(scratch, mpz_sizeinbase(value, 10) + 2);
    text_append(text, mpz_get_str(digits, 10, value));
    scratch_close(scratch);
}

static int integer_sign(Term integer)
{
    IntegerView view;
    return mpz_sgn(term_integer_view(integer, &view));
}

Term spell_out_integer(Printer *printer, Term term)
{
    if (!term_is_integer(term) || integer_sign(term) == 0) {
        return term;
    }
    Context *context = printer->context;
    const Signature *signature = printer->signature;
    IntegerView view;
    mpz_srcptr value = term_integer_view(term, &view);
    mpz_t magnitude;
    mpz_roinit_n(magnitude, mpz_limbs_read(value), (mp_size_t)mpz_size(value));
    bool is_iterated = mpz_sgn(value) > 0;
    Node *node =
        node_new(context, term_symbol(signature, term)->id, term_sort_id(signature, term),
                 is_iterated ? 2 : 1, NODE_REDUCED | (is_iterated ? SHAPE_ITERATED : SHAPE_FLAT));
    node->words[0] = mpz_sgn(value) < 0 ? term_big_integer(context, signature, magnitude)
                                        : term_integer(context, signature, 0);
    if (is_iterated) {
        node->words[1] = term_big_integer(context, NULL, magnitude);
    }
    return (Term)node;
}

/* The value of a positive number, also of one made with a second copy of the naturals, or
 * TERM_NONE. */
static Term positive_value(const Printer *printer, Term term)
{
    if (term_is_integer(term)) {
        return integer_sign(term) > 0 ? term : TERM_NONE;
    }
    const Symbol *symbol = term_symbol(printer->signature, term);
    if (term_arity(term) != 1 || !name_is(symbol->special, "SuccSymbol") ||
        term_is_small(term_argument(term, 0))) {
        return TERM_NONE;
    }
    Term zero = symbol_term_hook(symbol, "zeroTerm");
    if (zero == TERM_NONE || term_arity(zero) > 0 ||
        !term_has_symbol(term_argument(term, 0), term_symbol(printer->signature, zero))) {
        return TERM_NONE;
    }
    return term_shape(term) == SHAPE_ITERATED ? term_iterations(term) : term_small(1);
}

/* Appends the term if it is a whole number other than 0. */
static bool append_whole_number(const Printer *printer, Text *text, Term term)
{
    if (term_is_integer(term) && integer_sign(term) < 0) {
        append_integer(text, term);
        return true;
    }
    bool is_negated = term_arity(term) == 1 &&
                      name_is(term_symbol(printer->signature, term)->special, "MinusSymbol");
    Term value = positive_value(printer, is_negated ? term_argument(term, 0) : term);
    if (value != TERM_NONE) {
        text_append(text, is_negated ? "-" : "");
        append_integer(text, value);
    }
    return value != TERM_NONE;
}

static bool append_rational(const Printer *printer, Text *text, Term term)
{
    Term denominator = positive_value(printer, term_argument(term, 1));
    if (denominator == TERM_NONE || !append_whole_number(printer, text, term_argument(term, 0))) {
        return false;
    }
    text_append_char(text, '/');
    append_integer(text, denominator);
    return true;
}

/* Appends the term if it is printed as one literal token. */
static bool append_literal(const Printer *printer, Text *text, const Style *style, Term term)
{
    char digits[FLOAT_TEXT_SIZE];
    switch (term_shape(term)) {
    case SHAPE_QID:
        text_append_char(text, '\'');
        text_append_bytes(text, term_name(term)->text, term_name(term)->length);
        return true;
    case SHAPE_FLOAT:
        float_format(term_float_value(term), digits);
        text_append(text, digits);
        return true;
    case SHAPE_STRING:
        string_token_write(text, term_string_bytes(term), term_string_length(term));
        return true;
    default:
        return style->is_division ? append_rational(printer, text, term)
                                  : (style->is_successor || style->is_minus) &&
                                        append_whole_number(printer, text, term);
    }
}

/* An error term is given the highest sort that its operator is declared with. */
void emit_qualifier(Printer *printer, Term term)
{
    const Sort *sort = term_sort(printer->signature, term);
    if (printer_has(printer, PRINT_HIGHEST_SORTS) && !term_is_integer(term)) {
        sort = kind_sort(sort->kind);
    }
    if (sort_is_kind(sort)) {
        const DeclarationVector *declarations =
            &term_symbol(printer->signature, term)->declarations;
        for (size_t i = 0; i < declarations->count; i++) {
            const Sort *range = declarations->items[i]->range;
            sort = sort_is_kind(sort) || (!sort_is_kind(range) && range->index < sort->index)
                       ? range
                       : sort;
        }
        sort = sort_is_kind(sort) ? sort->kind->sorts.items[1] : sort;
    }
    emit(printer, ")", 1);
    emit_sort(printer, ".", sort);
}

bool emit_literal(Printer *printer, const Style *style, Term term, bool kind_is_known)
{
    Text *text = &printer->literal;
    text->length = 0;
    if (!append_literal(printer, text, style, term)) {
        return false;
    }
    bool qualified =
        printer_has(printer, PRINT_WITH_SORTS) ||
        (!kind_is_known && literal_is_ambiguous(printer, style->symbol, text_string(text)));
    if (qualified) {
        emit(printer, "(", 1);
    }
    emit(printer, text->bytes, text->length);
    if (qualified) {
        emit_qualifier(printer, term);
    }
    return true;
}

void emit_variable(Printer *printer, Term variable)
{
    const Name *name = term_name(variable);
    const TermVector *declared = printer->options.variables;
    if (declared != NULL && printer_has(printer, PRINT_WITH_ALIASES) &&
        variables_find(declared, variable) >= 0) {
        emit(printer, name->text, name->length);
        return;
    }
    Text *prefix = &printer->literal;
    prefix->length = 0;
    text_append_bytes(prefix, name->text, name->length);
    text_append_char(prefix, ':');
    emit_sort(printer, text_string(prefix), term_sort(printer->signature, variable));
}
