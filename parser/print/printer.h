/* The state of one call of the printer. Private to parser/print/.
 *
 * The same walk over a term makes either text or a list of tokens. */
#ifndef PARSER_PRINT_PRINTER_H
#define PARSER_PRINT_PRINTER_H

#include "parser/notation.h"
#include "parser/printer.h"

#include <string.h>

/* How one symbol is printed, worked out when it is first met. */
typedef struct Style {
    const Symbol *symbol;
    Notation notation;
    bool is_mixfix; /* under the current options */
    bool left_bare; /* it begins with an argument */
    bool right_bare;
    bool is_plain; /* always `f(a, b)`, and `pieces` has `f(` */
    bool is_concealed;
    bool always_has_sort;
    bool may_be_literal;
    bool is_successor; /* these three only if such numbers are printed as literals */
    bool is_minus;
    bool is_division;

    /* Whether another operator has the same name and arity; also the same kinds of arguments (or a
     * literal looks the same); also the same kind of result. */
    bool is_overloaded;
    bool is_ambiguous;
    bool shares_range;

    const Name *const *format; /* one word for each gap, or NULL */
    size_t *starts;            /* the first token before each argument, and after the last */
    Text *pieces;              /* those tokens as text, if that is always the same; or NULL */
} Style;

typedef struct Printer {
    Context *context;
    Arena *arena;
    const Signature *signature;
    PrintOptions options;
    Text *text;
    NameVector *tokens; /* if set, they are made in place of text */
    Arena *token_arena;
    size_t limit;      /* on the text's length, after which nothing more is printed */
    size_t next_check; /* the length at which to poll and drain */
    Style **styles;    /* by symbol id */
    Text literal;      /* room for making one token */
    size_t indent;
    bool has_colored;

    bool knows_literals;
    NameVector literal_constants; /* such as a user's `1` or `"a"` */
    size_t successor_count;
    size_t leaf_counts[LEAF_QID + 1];

    Table strange; /* see color.c */
} Printer;

/* Opens a scratch arena, which `printer_close` closes. */
Printer printer_open(Text *text, const Signature *signature, const PrintOptions *options);
void printer_close(Printer *printer);

static inline bool printer_has(const Printer *printer, unsigned flag)
{
    return (printer->options.flags & flag) != 0;
}

/* Whether the term is printed as `f^n(t)`, which `f(t)` is not. */
static inline bool has_exponent(Term term)
{
    return term_shape(term) == SHAPE_ITERATED && term_iterations(term) != term_small(1);
}

void emit_slowly(Printer *printer, const char *bytes, size_t length);

/* One token. In text the bytes may also be several, or spaces. */
static inline void emit(Printer *printer, const char *bytes, size_t length)
{
    Text *text = printer->text;
    if (printer->tokens == NULL && text->length + length < text->capacity) {
        memcpy(text->bytes + text->length, bytes, length);
        text->length += length;
    } else {
        emit_slowly(printer, bytes, length);
    }
}

enum { PIECE_PADDING = 16 };

/* For text that has PIECE_PADDING bytes after it. A copy of a fixed size is much the faster. */
static inline void emit_padded(Printer *printer, const Text *piece)
{
    Text *text = printer->text;
    size_t length = text->length;
    if (piece->length <= PIECE_PADDING && length + PIECE_PADDING < text->capacity) {
        text->length = length + piece->length;
        memcpy(text->bytes + length, piece->bytes, PIECE_PADDING);
    } else {
        text_append_bytes(text, piece->bytes, piece->length);
    }
}

static inline void emit_space(Printer *printer)
{
    if (printer->tokens == NULL) {
        emit(printer, " ", 1);
    }
}

/* The sort's name, with `prefix` glued to it. */
void emit_sort(Printer *printer, const char *prefix, const Sort *sort);

/* style.c */

Style *style_new(Printer *printer, const Symbol *symbol);

static inline const Style *style_of(Printer *printer, const Symbol *symbol)
{
    const Style *style = printer->styles[symbol->id];
    return style != NULL ? style : style_new(printer, symbol);
}

/* Whether the literal with this text could also be read as something else. */
bool literal_is_ambiguous(Printer *printer, const Symbol *symbol, const char *text);

/* layout.c */

/* The tokens of a mixfix operator before argument `index`, or after the last, with their spaces.
 * `color` is an escape sequence, or NULL. */
void emit_piece(Printer *printer, const Style *style, size_t index, const char *color);

void emit_prefix_name(Printer *printer, const Style *style, const char *color);

/* color.c */

/* The escape sequence for the term's top operator under PRINT_COLOR, or NULL. */
const char *color_of(Printer *printer, Term term);

/* term.c */

void emit_term(Printer *printer, Term term);

/* leaf.c */

/* Returns false, having printed nothing, if the term is no literal. */
bool emit_literal(Printer *printer, const Style *style, Term term, bool kind_is_known);
void emit_variable(Printer *printer, Term variable);

/* The end of `(term).Sort`, from the closing parenthesis on. */
void emit_qualifier(Printer *printer, Term term);

/* An integer other than 0 as a node of `successor` or `minus`; any other term as it is. */
Term spell_out_integer(Printer *printer, Term term);

/* Appends the digits of any integer. */
void append_integer(Text *text, Term integer);

/* graph.c */

void emit_graph(Printer *printer, Term term);

#endif
