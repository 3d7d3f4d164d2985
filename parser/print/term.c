/* Prints terms so that they parse back.
 *
 * A subterm gets parentheses if its precedence is too high for its place, or if an operator beside
 * it could take its first or last argument away. It gets its sort, as in `(nil).List`, if it could
 * be another operator of the same name and its place does not tell the kind. */
#include "parser/print/printer.h"

#include "core/float_text.h"
#include "core/heap.h"
#include "core/literal.h"
#include "parser/literal_text.h"

enum { CHECK_INTERVAL = 1 << 16, SMALL_TEXT_SIZE = 24 };

/* An operator whose bare argument lies at one end of a subterm: the id of that argument's kind
 * times 256, plus 1, plus the operator's precedence. 0 if there is none. */
typedef uint32_t Neighbour;

/* Where a subterm stands. It fits in a register, which makes printing twice as fast. */
typedef struct Setting {
    unsigned left : 24;
    unsigned bound : 8;
    unsigned right : 24;
    unsigned kind_is_known : 1;
} Setting;

static const Setting PLAIN_ARGUMENT = {.bound = PRECEDENCE_PREFIX_ARGUMENT, .kind_is_known = true};

/* The last argument of a term, when nothing but closing parentheses follows it. It is printed by a
 * loop and not a call, so that a long chain takes no stack. */
typedef struct Rest {
    Term term; /* or TERM_NONE */
    Setting setting;
    size_t parentheses;
} Rest;

static void emit_subterm(Printer *printer, Term term, Setting setting);

/* Literals */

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

/* Ends `(term).Sort`. An error term is given the highest sort that its operator is declared with.
 */
static void emit_qualifier(Printer *printer, Term term)
{
    const Sort *sort = term_sort(printer->signature, term);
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

__attribute__((noinline)) static bool emit_literal(Printer *printer, const Style *style, Term term,
                                                   bool kind_is_known)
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

__attribute__((noinline)) static void emit_variable(Printer *printer, Term variable)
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

/* Operators */

__attribute__((noinline)) static void emit_iterated_name(Printer *printer, const Style *style,
                                                         Term term)
{
    Text *text = &printer->literal;
    text->length = 0;
    text_append(text, style->symbol->name->text);
    text_append_char(text, '^');
    append_integer(text, term_iterations(term));
    emit(printer, text->bytes, text->length);
}

static inline void emit_head(Printer *printer, const Style *style, const char *color)
{
    if (style->format == NULL && color == NULL) {
        emit(printer, style->symbol->name->text, style->symbol->name->length);
    } else {
        emit_prefix_name(printer, style, color);
    }
}

/* Without PRINT_FLAT, `f(a, b, c)` is `f(a, f(b, c))`. */
static void emit_prefix(Printer *printer, const Style *style, Term term, const char *color,
                        Rest *rest)
{
    size_t count = term_arity(term);
    if (has_exponent(term)) {
        emit_iterated_name(printer, style, term);
    } else {
        emit_head(printer, style, color);
    }
    if (count == 0) {
        return;
    }
    emit(printer, "(", 1);
    rest->parentheses++;
    if (style->is_concealed) {
        emit(printer, "...", 3);
        return;
    }
    rest->setting.bound = PRECEDENCE_PREFIX_ARGUMENT;
    bool nests = count > style->symbol->arity && !printer_has(printer, PRINT_FLAT);
    for (size_t i = 0; i + 1 < count; i++) {
        emit_subterm(printer, term_argument(term, i), rest->setting);
        emit(printer, ",", 1);
        emit_space(printer);
        if (nests && i + 2 < count) {
            emit_head(printer, style, color);
            emit(printer, "(", 1);
            rest->parentheses++;
        }
    }
    rest->term = term_argument(term, count - 1);
}

static inline void emit_tokens(Printer *printer, const Style *style, size_t index,
                               const char *color)
{
    if (style->pieces != NULL) {
        emit_padded(printer, &style->pieces[index]);
    } else {
        emit_piece(printer, style, index, color);
    }
}

static Neighbour neighbour_at(const Style *style, size_t argument, int precedence)
{
    return (Neighbour)style->symbol->domain[argument]->id * 256 + 1 + (Neighbour)precedence;
}

/* Whether the neighbour's whole term could be this argument. */
static bool is_captured(Neighbour neighbour, const Style *style, size_t argument)
{
    return neighbour >= neighbour_at(style, argument, 0) &&
           neighbour <= neighbour_at(style, argument, style->notation.bounds[argument]);
}

static bool needs_parentheses(const Printer *printer, const Style *style, Setting setting)
{
    return printer_has(printer, PRINT_WITH_PARENS) || setting.bound < style->notation.precedence ||
           (style->left_bare && is_captured(setting.left, style, 0)) ||
           (style->right_bare && is_captured(setting.right, style, style->symbol->arity - 1));
}

/* Whether the nested terms that a flattened one stands for need parentheses. */
static bool nests_in_parentheses(const Printer *printer, const Style *style)
{
    const Notation *notation = &style->notation;
    return printer_has(printer, PRINT_WITH_PARENS) || notation->bounds[1] < notation->precedence ||
           (style->left_bare && style->right_bare && notation->precedence <= notation->bounds[0]);
}

/* `outer` has the neighbours of the whole term, and whether the arguments' kinds are known. */
static Setting argument_setting(const Style *style, size_t argument, bool is_last, Setting outer)
{
    Setting setting = {.bound = style->notation.bounds[argument],
                       .kind_is_known = outer.kind_is_known};
    Neighbour self = neighbour_at(style, argument, style->notation.precedence);
    if (argument == 0 && style->left_bare) {
        setting.left = outer.left;
        setting.right = self;
    } else if (is_last && style->right_bare) {
        setting.left = self;
        setting.right = outer.right;
    }
    return setting;
}

/* The arguments of a flattened term are printed as if they were nested to the right. */
static inline void emit_mixfix(Printer *printer, const Style *style, Term term, const char *color,
                               Rest *rest)
{
    size_t arity = style->symbol->arity;
    size_t count = term_arity(term);
    bool in_parentheses = count > arity && nests_in_parentheses(printer, style);
    Setting outer = rest->setting;
    for (size_t i = 0; i < count; i++) {
        bool is_last = i + 1 == count;
        size_t argument = count == arity ? i : is_last;
        if (count > arity && i > 0 && !is_last) {
            emit_tokens(printer, style, 1, color);
            if (in_parentheses) {
                emit(printer, "(", 1);
            }
        }
        emit_tokens(printer, style, argument, color);
        Setting setting = argument_setting(style, argument, is_last, outer);
        if (count > arity && i > 0 && style->left_bare && style->right_bare && !in_parentheses) {
            setting.left = neighbour_at(style, 1, style->notation.precedence);
        }
        if (is_last && style->right_bare && style->format == NULL) {
            rest->term = term_argument(term, i);
            rest->setting = setting;
            rest->parentheses += in_parentheses ? count - arity : 0;
            return;
        }
        emit_subterm(printer, term_argument(term, i), setting);
    }
    emit_tokens(printer, style, arity, color);
    for (size_t i = arity; i < count; i++) {
        if (in_parentheses) {
            emit(printer, ")", 1);
        }
        emit_tokens(printer, style, arity, color);
    }
}

/* Prints all of the term but its `rest`. `enclosed` tells that it has its own parentheses. */
static inline void emit_application(Printer *printer, const Style *style, Term term, bool enclosed,
                                    Rest *rest)
{
    const char *color = printer_has(printer, PRINT_COLOR) ? color_of(printer, term) : NULL;
    Setting setting = rest->setting;
    bool range_tells = !style->shares_range && (setting.kind_is_known || enclosed);
    rest->term = TERM_NONE;
    rest->setting = (Setting){.kind_is_known = !style->is_overloaded || range_tells};
    if (!style->is_mixfix || has_exponent(term)) {
        emit_prefix(printer, style, term, color, rest);
        return;
    }
    if (!enclosed && needs_parentheses(printer, style, setting)) {
        emit(printer, "(", 1);
        rest->parentheses++;
    } else if (!enclosed) {
        rest->setting.left = setting.left;
        rest->setting.right = setting.right;
    }
    emit_mixfix(printer, style, term, color, rest);
}

static inline void close_parentheses(Printer *printer, size_t count)
{
    static const char many[] = "))))))))))))))))))))))))))))))))";
    for (; count >= sizeof many - 1 && printer->tokens == NULL; count -= sizeof many - 1) {
        emit(printer, many, sizeof many - 1);
    }
    for (; count > 0; count--) {
        emit(printer, ")", 1);
    }
}

__attribute__((noinline)) static void emit_qualified(Printer *printer, const Style *style,
                                                     Term term)
{
    Rest rest = {0};
    emit(printer, "(", 1);
    emit_application(printer, style, term, true, &rest);
    if (rest.term != TERM_NONE) {
        emit_subterm(printer, rest.term, rest.setting);
    }
    close_parentheses(printer, rest.parentheses);
    emit_qualifier(printer, term);
}

__attribute__((noinline)) static void emit_marked(Printer *printer, Term term, Setting setting)
{
    printer->options.marked = TERM_NONE;
    text_append(printer->text, printer->options.mark_open);
    emit_subterm(printer, term, setting);
    text_append(printer->text, printer->options.mark_close);
}

/* Returns whether printing is to go on. */
__attribute__((noinline)) static bool check_length(Printer *printer)
{
    Text *text = printer->text;
    if (text->length >= printer->limit) {
        return false;
    }
    context_poll(printer->context);
    if (printer->options.drain != NULL) {
        printer->options.drain(printer->options.drain_data, text);
    }
    printer->next_check = text->length + CHECK_INTERVAL;
    return true;
}

/* Prints all of any term but its rest. */
__attribute__((noinline)) static Rest emit_top(Printer *printer, Term term, Setting setting)
{
    Rest rest = {.setting = setting};
    const Style *style = style_of(printer, term_symbol(printer->signature, term));
    if (term == printer->options.marked) {
        emit_marked(printer, term, setting);
    } else if (term_is_variable(term)) {
        emit_variable(printer, term);
    } else if (!style->may_be_literal ||
               !emit_literal(printer, style, term, setting.kind_is_known)) {
        term = term_is_integer(term) ? spell_out_integer(printer, term) : term;
        if ((style->is_ambiguous && !setting.kind_is_known) || style->always_has_sort) {
            emit_qualified(printer, style, term);
        } else {
            emit_application(printer, style, term, false, &rest);
        }
    }
    return rest;
}

static void emit_subterm(Printer *printer, Term term, Setting setting)
{
    context_check_stack(printer->context);
    size_t parentheses = 0;
    while (term != TERM_NONE) {
        if (printer->text->length >= printer->next_check && !check_length(printer)) {
            return;
        }
        const Node *node = term_node(term);
        const Style *style = term_is_small(term) ? NULL : printer->styles[node->symbol];
        if (style == NULL || !style->is_plain) {
            Rest rest = emit_top(printer, term, setting);
            term = rest.term;
            setting = rest.setting;
            parentheses += rest.parentheses;
            continue;
        }
        emit_padded(printer, style->pieces);
        if (node->size == 0) {
            break;
        }
        for (size_t i = 0; i + 1 < node->size; i++) {
            emit_subterm(printer, node->words[i], PLAIN_ARGUMENT);
            emit(printer, ", ", 2);
        }
        term = node->words[node->size - 1];
        setting = PLAIN_ARGUMENT;
        parentheses++;
    }
    close_parentheses(printer, parentheses);
}

void emit_term(Printer *printer, Term term)
{
    emit_subterm(printer, term, (Setting){.bound = PRECEDENCE_ANY});
}
