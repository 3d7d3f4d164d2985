/* The tokens of an operator, with the spaces between them or what its `format` says instead. */
#include "parser/print/printer.h"

#include "parser/literal_text.h"

/* The letters of `format` that change how text looks, and their ANSI codes. */
static const char LOOKS[] = "prgybmcwPRGYBMCW!?ufxho";
static const int LOOK_CODES[] = {30, 31, 32, 33, 34, 35, 36, 37, 40, 41, 42, 43,
                                 44, 45, 46, 47, 1,  2,  4,  5,  7,  8,  0};

void emit_slowly(Printer *printer, const char *bytes, size_t length)
{
    if (printer->tokens != NULL) {
        VECTOR_PUSH(printer->token_arena, printer->tokens,
                    name_intern(printer->context, bytes, length));
    } else {
        text_append_bytes(printer->text, bytes, length);
    }
}

void emit_sort(Printer *printer, const char *prefix, const Sort *sort)
{
    if (printer->tokens == NULL) {
        emit(printer, prefix, strlen(prefix));
        emit(printer, sort->name->text, sort->name->length);
        return;
    }
    NameVector tokens = notation_sort_tokens(printer->arena, prefix, sort->name);
    for (size_t i = 0; i < tokens.count; i++) {
        emit(printer, tokens.items[i]->text, tokens.items[i]->length);
    }
}

/* What a letter of a format stands for. As a token it is the letter after a backslash. */
static void emit_layout(Printer *printer, char letter)
{
    const char *look = strchr(LOOKS, letter);
    if (printer->tokens != NULL) {
        emit(printer, (char[]){'\\', letter}, 2);
    } else if (look == NULL) {
        emit(printer, letter == 'n' ? "\n" : letter == 't' ? "\t" : " ", 1);
    } else if (printer_has(printer, PRINT_ANSI)) {
        text_format(printer->text, "\033[%dm", LOOK_CODES[look - LOOKS]);
        printer->has_colored = true;
    }
}

/* Obeys the format's word for a gap. Returns whether that made white space. */
static bool emit_gap(Printer *printer, const Style *style, size_t gap)
{
    bool spaced = false;
    for (const char *next = style->format != NULL ? style->format[gap]->text : ""; *next != 0;
         next++) {
        if (*next == '+') {
            printer->indent++;
        } else if (*next == '-') {
            printer->indent -= printer->indent > 0;
        } else if (*next == 'i') {
            for (size_t i = 0; i < printer->indent; i++) {
                emit_layout(printer, 's');
                spaced = true;
            }
        } else if (*next == 'n' || *next == 't' || *next == 's') {
            emit_layout(printer, *next);
            spaced = true;
        } else if (strchr(LOOKS, *next) != NULL) {
            emit_layout(printer, *next);
        }
    }
    return spaced;
}

static void emit_name(Printer *printer, const Name *name, const char *color)
{
    if (color != NULL) {
        text_format(printer->text, "%s%s\033[0m", color, name->text);
    } else {
        emit(printer, name->text, name->length);
    }
}

/* By default there is a space in every gap, except beside a bracket and before a comma. */
void emit_piece(Printer *printer, const Style *style, size_t index, const char *color)
{
    const NameVector *tokens = &style->notation.tokens;
    size_t next = style->starts[index];
    bool tight = next == 0;
    for (; next < tokens->count && tokens->items[next] != NULL; next++) {
        char first = tokens->items[next]->text[0];
        if (!emit_gap(printer, style, next) && !tight && !character_is_special(first)) {
            emit_space(printer);
        }
        emit_name(printer, tokens->items[next], color);
        tight = character_is_special(first) && first != ',';
    }
    if (!emit_gap(printer, style, next) && !tight && next < tokens->count) {
        emit_space(printer);
    }
}

void emit_prefix_name(Printer *printer, const Style *style, const char *color)
{
    emit_gap(printer, style, 0);
    emit_name(printer, style->symbol->name, color);
    emit_gap(printer, style, 1);
}
