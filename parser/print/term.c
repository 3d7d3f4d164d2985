/* Prints terms so that they parse back.
 *
 * A subterm gets parentheses if its precedence is too high for its place, or if an operator beside
 * it could take its first or last argument away. It gets its sort, as in `(nil).List`, if it could
 * be another operator of the same name and its place does not tell the kind. */
#include "parser/print/printer.h"

#include "core/literal.h"

enum { CHECK_INTERVAL = 1 << 16 };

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
