/* The printer's entry points for terms. */
#include "parser/print/printer.h"

#include "parser/literal_text.h"

enum { FIRST_CHECK = 1 << 16 };

Printer printer_open(Text *text, const Signature *signature, const PrintOptions *options)
{
    Arena *arena = scratch_open(text->arena->context);
    return (Printer){.context = arena->context,
                     .arena = arena,
                     .signature = signature,
                     .options = options != NULL ? *options : (PrintOptions){.flags = PRINT_DEFAULT},
                     .text = text,
                     .limit = SIZE_MAX,
                     .next_check = FIRST_CHECK,
                     .styles = ARENA_ARRAY(arena, Style *, signature->symbols.count),
                     .literal = {.arena = arena}};
}

void printer_close(Printer *printer)
{
    if (printer->has_colored) {
        text_append(printer->text, "\033[0m");
    }
    scratch_close(printer->arena);
}

void print_term(Text *text, const Signature *signature, Term term, const PrintOptions *options)
{
    Printer printer = printer_open(text, signature, options);
    if (printer_has(&printer, PRINT_GRAPH)) {
        emit_graph(&printer, term);
    } else {
        emit_term(&printer, term);
    }
    printer_close(&printer);
}

const char *print_term_briefly(Arena *arena, const Signature *signature, Term term, size_t limit)
{
    return print_term_briefly_with(arena, signature, term, limit, NULL);
}

const char *print_term_briefly_with(Arena *arena, const Signature *signature, Term term,
                                    size_t limit, const PrintOptions *options)
{
    Text text = {.arena = arena};
    Printer printer = printer_open(&text, signature, options);
    printer.options.flags &= ~(unsigned)(PRINT_FORMAT | PRINT_COLOR);
    printer.options.drain = NULL;
    printer.limit = printer.next_check = limit + 1;
    emit_term(&printer, term);
    printer_close(&printer);
    if (text.length > limit) {
        text.length = limit;
        while (text.length > 0 && ((unsigned char)text.bytes[text.length] & 0xC0) == 0x80) {
            text.length--;
        }
        text_append(&text, "...");
    }
    return text_string(&text);
}

NameVector print_term_tokens(Arena *arena, const Signature *signature, Term term,
                             const PrintOptions *options)
{
    NameVector tokens = {0};
    Text unused = {.arena = arena};
    Printer printer = printer_open(&unused, signature, options);
    printer.tokens = &tokens;
    printer.token_arena = arena;
    emit_term(&printer, term);
    printer_close(&printer);
    return tokens;
}

void print_sort(Text *text, const Sort *sort)
{
    text_append_bytes(text, sort->name->text, sort->name->length);
}

void print_operator_name(Text *text, const Name *name)
{
    bool in_string = false;
    for (const char *next = name->text; *next != 0; next++) {
        if (in_string && *next == '\\' && next[1] != 0) {
            text_append_char(text, *next++);
        } else if (*next == '"') {
            in_string = !in_string;
        }
        if (in_string || *next != '`') {
            text_append_char(text, *next);
        } else if (!character_is_special(next[1])) {
            text_append_char(text, ' ');
        }
    }
}
