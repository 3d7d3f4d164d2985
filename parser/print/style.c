/* Works out how a symbol is printed, and when it could be mistaken for another. */
#include "parser/print/printer.h"

#include "parser/mixfix/grammar.h"

static void survey_literals(Printer *printer)
{
    printer->knows_literals = true;
    const SymbolVector *symbols = &printer->signature->symbols;
    for (size_t i = 0; i < symbols->count; i++) {
        const Symbol *symbol = symbols->items[i];
        printer->leaf_counts[symbol->leaf]++;
        if (symbol->arity == 1 && symbol->special != NULL) {
            printer->successor_count += name_is(symbol->special, "SuccSymbol");
        } else if (symbol->arity == 0 && symbol->leaf == LEAF_NONE &&
                   symbol->name->text[0] <= 'I' &&
                   literal_class(printer->context, symbol->name) != LITERAL_NONE) {
            VECTOR_PUSH(printer->arena, &printer->literal_constants, symbol->name);
        }
    }
}

bool literal_is_ambiguous(Printer *printer, const Symbol *symbol, const char *text)
{
    if (!printer->knows_literals) {
        survey_literals(printer);
    }
    for (size_t i = 0; i < printer->literal_constants.count; i++) {
        if (name_is(printer->literal_constants.items[i], text)) {
            return true;
        }
    }
    return symbol->leaf != LEAF_NONE
               ? printer->leaf_counts[symbol->leaf] > 1
               : printer->successor_count > 1 && name_is(symbol->special, "SuccSymbol");
}

/* Whether the constant's name is also a literal of the module. */
static bool looks_like_literal(const Printer *printer, const Symbol *constant)
{
    const Signature *signature = printer->signature;
    const Symbol *const families[LITERAL_CLASS_COUNT] = {
        [LITERAL_NATURAL] = signature->successor,    [LITERAL_NEGATIVE] = signature->minus,
        [LITERAL_RATIONAL] = signature->division,    [LITERAL_FLOAT] = signature->float_symbol,
        [LITERAL_STRING] = signature->string_symbol, [LITERAL_QID] = signature->qid_symbol};
    return families[literal_class(printer->context, constant->name)] != NULL;
}

/* The instances of a polymorph count only against each other. */
static void find_overloading(const Printer *printer, Style *style)
{
    const Symbol *symbol = style->symbol;
    const SymbolVector *named = signature_symbols_named(printer->signature, symbol->name);
    for (size_t i = 0; i < named->count; i++) {
        const Symbol *other = named->items[i];
        if (other == symbol || other->arity != symbol->arity ||
            other->polymorph != symbol->polymorph) {
            continue;
        }
        bool same_domain = true;
        for (size_t j = 0; j < symbol->arity; j++) {
            same_domain = same_domain && other->domain[j] == symbol->domain[j];
        }
        style->is_overloaded = true;
        style->is_ambiguous = style->is_ambiguous || same_domain;
        style->shares_range = style->shares_range || other->range == symbol->range;
    }
    if (symbol->arity == 0 && looks_like_literal(printer, symbol)) {
        style->is_ambiguous = true;
    }
}

static bool is_concealed(const Printer *printer, const Symbol *symbol)
{
    const NameVector *names = printer->options.concealed;
    for (size_t i = 0; names != NULL && i < names->count; i++) {
        if (names->items[i] == symbol->name) {
            return printer_has(printer, PRINT_CONCEAL) && symbol->arity > 0;
        }
    }
    return false;
}

static void pad(Text *piece)
{
    static const char padding[PIECE_PADDING] = {0};
    text_append_bytes(piece, padding, PIECE_PADDING);
    piece->length -= PIECE_PADDING;
}

static bool is_fixed_text(const Printer *printer, const Style *style)
{
    return style->format == NULL && printer->tokens == NULL && !printer_has(printer, PRINT_COLOR);
}

static void find_plainness(Printer *printer, Style *style)
{
    const Symbol *symbol = style->symbol;
    style->is_plain = is_fixed_text(printer, style) && printer->options.marked == TERM_NONE &&
                      (symbol->flags & (OPERATOR_ASSOC | OPERATOR_ITER)) == 0 &&
                      symbol->special == NULL && symbol != printer->signature->zero &&
                      !style->may_be_literal && !style->is_overloaded && !style->is_ambiguous &&
                      !style->is_concealed && !style->always_has_sort;
    if (style->is_plain) {
        style->pieces = ARENA_NEW(printer->arena, Text);
        style->pieces->arena = printer->arena;
        text_append(style->pieces, symbol->name->text);
        text_append(style->pieces, symbol->arity > 0 ? "(" : "");
        pad(style->pieces);
    }
}

static void find_pieces(Printer *printer, Style *style)
{
    const NameVector *tokens = &style->notation.tokens;
    size_t count = style->symbol->arity + 1;
    style->left_bare = tokens->items[0] == NULL;
    style->right_bare = tokens->items[tokens->count - 1] == NULL;
    style->starts = ARENA_ARRAY(printer->arena, size_t, count);
    for (size_t i = 0, piece = 0; i < tokens->count; i++) {
        if (tokens->items[i] == NULL) {
            style->starts[++piece] = i + 1;
        }
    }
    if (!is_fixed_text(printer, style)) {
        return;
    }
    Text *pieces = ARENA_ARRAY(printer->arena, Text, count);
    Text *text = printer->text;
    for (size_t i = 0; i < count; i++) {
        pieces[i].arena = printer->arena;
        printer->text = &pieces[i];
        emit_piece(printer, style, i, NULL);
        pad(&pieces[i]);
    }
    printer->text = text;
    style->pieces = pieces;
}

Style *style_new(Printer *printer, const Symbol *symbol)
{
    Style *style = ARENA_NEW(printer->arena, Style);
    style->symbol = symbol;
    style->notation = notation_of(printer->arena, symbol);
    style->is_concealed = is_concealed(printer, symbol);
    style->is_mixfix = style->notation.is_mixfix && !style->is_concealed &&
                       (printer_has(printer, PRINT_MIXFIX) || notation_is_sort_test(symbol));
    if (printer_has(printer, PRINT_NUMBER)) {
        style->is_successor = name_is(symbol->special, "SuccSymbol");
        style->is_minus = name_is(symbol->special, "MinusSymbol");
    }
    style->is_division = symbol->arity == 2 && printer_has(printer, PRINT_RAT) &&
                         name_is(symbol->special, "DivisionSymbol");
    style->may_be_literal =
        symbol->leaf != LEAF_NONE || style->is_successor || style->is_minus || style->is_division;
    style->always_has_sort = symbol->arity == 0 && printer_has(printer, PRINT_WITH_SORTS);
    find_overloading(printer, style);

    const NameVector *format = &symbol->attributes->format;
    size_t gaps = style->is_mixfix ? style->notation.tokens.count + 1 : 2;
    if (printer_has(printer, PRINT_FORMAT) && !printer_has(printer, PRINT_COLOR) &&
        format->count == gaps) {
        style->format = format->items;
    }
    if (style->is_mixfix) {
        find_pieces(printer, style);
    } else {
        find_plainness(printer, style);
    }
    printer->styles[symbol->id] = style;
    return style;
}
