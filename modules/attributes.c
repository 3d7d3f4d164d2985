/* Whether an operator can have the attributes that it was given. As in Maude, one that it cannot
 * have is left out with a warning. */
#include "core/text.h"
#include "modules/checks.h"
#include "parser/notation.h"

#include <string.h>

bool check_is_listed(const IntVector *numbers, size_t number)
{
    for (size_t i = 0; i < numbers->count; i++) {
        if ((size_t)numbers->items[i] == number) {
            return true;
        }
    }
    return false;
}

const char *check_describe(Arena *arena, const Declaration *declaration)
{
    Text text = {.arena = arena};
    text_format(&text, "'%s :", declaration->name->text);
    for (size_t i = 0; i <= declaration->arity; i++) {
        const Sort *sort = i < declaration->arity ? declaration->domain[i] : declaration->range;
        text_format(&text, "%s %s", i < declaration->arity ? "" : " ->",
                    sort != NULL ? sort->name->text : "Universal");
    }
    text_append_char(&text, '\'');
    return text_string(&text);
}

static bool same_kind(const Sort *left, const Sort *right)
{
    return left == NULL || right == NULL ? left == right : left->kind == right->kind;
}

static void require(Context *context, Declaration *declaration, unsigned flags, bool holds,
                    const char *attribute, const char *need)
{
    if ((declaration->attributes.flags & flags) != 0 && !holds) {
        report_warning(context, declaration->span, "'%s' is ignored for '%s', because it needs %s",
                       attribute, declaration->name->text, need);
        declaration->attributes.flags &= ~flags;
    }
}

static void check_axioms(Context *context, Declaration *declaration)
{
    const Sort **domain = declaration->domain;
    unsigned *flags = &declaration->attributes.flags;
    bool is_binary = declaration->arity == 2;
    bool left_fits = declaration->arity > 0 && same_kind(domain[0], declaration->range);
    bool right_fits = is_binary && same_kind(domain[1], declaration->range);
    const char *closed = "two arguments in the kind of the result";
    require(context, declaration, OPERATOR_ASSOC, left_fits && right_fits, "assoc", closed);
    require(context, declaration, OPERATOR_COMM, is_binary && same_kind(domain[0], domain[1]),
            "comm", "two arguments of one kind");
    require(context, declaration, OPERATOR_IDEM, left_fits && right_fits, "idem", closed);
    require(context, declaration, OPERATOR_IDEM, (*flags & OPERATOR_ASSOC) == 0, "idem",
            "an operator that is not 'assoc'; write an equation instead");
    require(context, declaration, OPERATOR_ITER, declaration->arity == 1 && left_fits, "iter",
            "one argument, in the kind of the result");

    if ((*flags & OPERATOR_COMM) != 0 && (*flags & OPERATOR_ID) != 0) {
        *flags |= OPERATOR_ID;
    }
    require(context, declaration, OPERATOR_ID,
            is_binary && ((*flags & OPERATOR_LEFT_ID) == 0 || right_fits) &&
                ((*flags & OPERATOR_RIGHT_ID) == 0 || left_fits),
            "id:", closed);
    require(context, declaration, OPERATOR_ID,
            is_binary && ((*flags & OPERATOR_LEFT_ID) == 0 || domain[0] != NULL) &&
                ((*flags & OPERATOR_RIGHT_ID) == 0 || domain[1] != NULL),
            "id:", "an argument that is not 'poly'");
    require(context, declaration, OPERATOR_PCONST, declaration->arity == 0, "pconst", "a constant");
}

static void check_positions(Context *context, Declaration *declaration, IntVector *numbers,
                            int lowest, const char *attribute)
{
    for (size_t i = 0; i < numbers->count; i++) {
        int number = numbers->items[i];
        if (number < lowest || (size_t)number > declaration->arity) {
            report_warning(context, declaration->span,
                           "'%s' is ignored for '%s', because it has no argument %d", attribute,
                           declaration->name->text, number);
            *numbers = (IntVector){0};
        }
    }
}

void check_operator_syntax(Context *context, Declaration *declaration, Span span)
{
    OperatorAttributes *attributes = &declaration->attributes;
    const char *name = declaration->name->text;
    size_t places = 0;
    for (const char *next = strchr(name, '_'); next != NULL; next = strchr(next + 1, '_')) {
        places++;
    }
    if (places > 0 && places != declaration->arity && name[0] != '"') {
        report_warning(context, span,
                       "'%s' has %zu underscore%s but %zu argument%s, so it can be written only "
                       "before its arguments",
                       name, places, places == 1 ? "" : "s", declaration->arity,
                       declaration->arity == 1 ? "" : "s");
    }
    if (attributes->gather != NULL && strlen(attributes->gather) != declaration->arity) {
        report_warning(
            context, span,
            "'gather' is ignored for '%s', because it needs one letter for each argument", name);
        attributes->gather = NULL;
    }
    if (attributes->format.count > 0) {
        Arena *scratch = scratch_open(context);
        size_t wanted = notation_tokens(scratch, declaration->name).count + 1;
        scratch_close(scratch);
        if (attributes->format.count != wanted && (places > 0 || declaration->arity == 0)) {
            report_warning(context, span,
                           "'format' is ignored for '%s', because it needs %zu words, not %zu",
                           name, wanted, attributes->format.count);
            attributes->format = (NameVector){0};
        }
    }
}

void check_operator_attributes(Context *context, Declaration *declaration)
{
    OperatorAttributes *attributes = &declaration->attributes;
    if ((attributes->flags & (OPERATOR_AXIOMS | OPERATOR_PCONST)) != 0) {
        check_axioms(context, declaration);
    }
    check_positions(context, declaration, &attributes->strategy, 0, "strat");
    check_positions(context, declaration, &attributes->frozen, 1, "frozen");
    check_operator_syntax(context, declaration, declaration->span);
}

static bool same_numbers(const IntVector *left, const IntVector *right)
{
    return left->count == right->count &&
           (left->count == 0 || memcmp(left->items, right->items, left->count * sizeof(int)) == 0);
}

static const char *differing_attribute(const OperatorAttributes *later,
                                       const OperatorAttributes *first)
{
    static const struct {
        unsigned flags;
        const char *name;
    } flags[] = {{OPERATOR_ASSOC, "assoc"}, {OPERATOR_COMM, "comm"}, {OPERATOR_ID, "id:"},
                 {OPERATOR_IDEM, "idem"},   {OPERATOR_ITER, "iter"}, {OPERATOR_MEMO, "memo"}};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        if (((later->flags ^ first->flags) & flags[i].flags) != 0) {
            return flags[i].name;
        }
    }
    if ((later->flags & OPERATOR_PREC) != 0 &&
        ((first->flags & OPERATOR_PREC) == 0 || later->precedence != first->precedence)) {
        return "prec";
    }
    if (later->gather != NULL && first->gather != NULL &&
        strcmp(later->gather, first->gather) != 0) {
        return "gather";
    }
    if (!same_numbers(&later->strategy, &first->strategy)) {
        return "strat";
    }
    return same_numbers(&later->frozen, &first->frozen) ? NULL : "frozen";
}

void check_same_attributes(Arena *scratch, const Declaration *declaration, const Symbol *symbol)
{
    const char *attribute = differing_attribute(&declaration->attributes, symbol->attributes);
    if (attribute == NULL) {
        return;
    }
    const Declaration *first = symbol->declarations.items[0];
    diagnostic_emit(
        scratch->context,
        &(Diagnostic){
            .severity = SEVERITY_WARNING,
            .span = declaration->span,
            .message = arena_format(scratch, "this declaration differs in '%s' from %s in %s",
                                    attribute, check_describe(scratch, first),
                                    ((const Module *)first->origin)->name->text),
            .note = "declarations on the same kinds are one operator, with the attributes of the "
                    "first",
            .help = "write [ditto], or choose another name"});
}

/* Tuples of the same components differ only in their result, and that is no mistake. */
void check_other_range(Arena *scratch, const Declaration *declaration, const Symbol *other)
{
    if (other != NULL && strncmp(declaration->name->text, "`(_", strlen("`(_")) != 0) {
        report_advice(scratch->context, declaration->span,
                      "this declaration differs from %s only in the kind of its result, so its "
                      "terms may be ambiguous",
                      check_describe(scratch, other->declarations.items[0]));
    }
}
