/* `set print color on`: shows where a result is not made of constructors.
 *
 * What is not reduced is green. A reduced operator that is no constructor is red where the trouble
 * begins, and blue if there is more of it below. */
#include "parser/print/printer.h"

#include "core/collection.h"

static bool is_constructor(const Printer *printer, Term term)
{
    return term_shape(term) >= SHAPE_VARIABLE ||
           (term_symbol(printer->signature, term)->flags & OPERATOR_CTOR) != 0;
}

static bool has_strange_part(Printer *printer, Term term)
{
    static const bool answers[] = {false, true};
    context_check_stack(printer->context);
    const bool *known = table_get(&printer->strange, term);
    if (known != NULL) {
        return *known;
    }
    bool found = false;
    Cursor cursor = cursor_at(term, 0);
    for (Term part = cursor_next(&cursor); part != TERM_NONE && !found;
         part = cursor_next(&cursor)) {
        found = !is_constructor(printer, part) || has_strange_part(printer, part);
    }
    table_put(printer->arena, &printer->strange, term, &answers[found]);
    return found;
}

const char *color_of(Printer *printer, Term term)
{
    if (!printer_has(printer, PRINT_ANSI) || printer->tokens != NULL) {
        return NULL;
    }
    if (!term_is_reduced(term)) {
        return "\033[32m";
    }
    if (is_constructor(printer, term)) {
        return NULL;
    }
    return has_strange_part(printer, term) ? "\033[34m" : "\033[31m";
}
