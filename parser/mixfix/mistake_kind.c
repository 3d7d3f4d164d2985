/* Arguments that are too many, too few, of the wrong kind, or in need of parentheses. */
#include "parser/mixfix/inquiry.h"
#include "parser/printer.h"

enum { DECLARATIONS_SHOWN = 4, FURTHEST_CALL = 2000 };

/* "it is declared as 'f : A B -> C'", with some of the other declarations of that name. */
static const char *describe(const Inquiry *inquiry, const Name *name)
{
    const SymbolVector *symbols = signature_symbols_named(inquiry->signature, name);
    Text text = {.arena = inquiry->arena};
    for (size_t i = 0; i < symbols->count && i < DECLARATIONS_SHOWN; i++) {
        const Symbol *symbol = symbols->items[i];
        if (symbol->polymorph != NULL) {
            return NULL;
        }
        const Declaration *widest = symbol->declarations.items[0];
        for (size_t j = 1; j < symbol->declarations.count; j++) {
            const Declaration *other = symbol->declarations.items[j];
            widest = widest->range != other->range && sort_leq(widest->range, other->range)
                         ? other
                         : widest;
        }
        text_append(&text, i == 0 ? "it is declared as '" : "\nand as '");
        print_operator_name(&text, name);
        text_append(&text, " :");
        for (size_t j = 0; j < widest->arity; j++) {
            text_format(&text, " %s", widest->domain[j]->name->text);
        }
        text_format(&text, " -> %s'", widest->range->name->text);
    }
    text_append(&text, symbols->count > DECLARATIONS_SHOWN ? "\nand in other ways" : "");
    return symbols->count > 0 ? text_string(&text) : NULL;
}

/* The number of arguments */

static size_t count_arguments(const Inquiry *inquiry, size_t open, size_t close)
{
    size_t count = close > open + 1;
    int depth = 0;
    for (size_t i = open + 1; i < close; i++) {
        depth += bracket_step(inquiry->tokens.items[i].name);
        count += depth == 0 && token_is(inquiry->tokens, i, ",");
    }
    return count;
}

/* Whether the token is used otherwise than as the name of a prefix operator. */
static bool has_other_uses(const Inquiry *inquiry, const Name *name)
{
    ProductionVector productions = {0};
    grammar_productions_of(inquiry->grammar, name, inquiry->arena, &productions);
    for (size_t i = 0; i < productions.count; i++) {
        const Production *production = productions.items[i];
        if (category_has_role(production->category, ROLE_TERM) &&
            (production->symbol == NULL || production->symbol->name != name)) {
            return true;
        }
    }
    return false;
}

/* With `commas_may_join`, arguments that are too many may be one list, and are passed over. */
static bool explain_call(Inquiry *inquiry, size_t index, bool commas_may_join)
{
    const Token *token = &inquiry->tokens.items[index];
    const SymbolVector *symbols = signature_symbols_named(inquiry->signature, token->name);
    bool is_call = token_is(inquiry->tokens, index + 1, "(");
    if (symbols->count == 0 || has_other_uses(inquiry, token->name)) {
        return false;
    }
    size_t close = is_call ? inquiry_closer(inquiry, index + 1) : index;
    if (close == inquiry->tokens.count || close + !is_call < inquiry->reached) {
        return false;
    }
    size_t given = is_call ? count_arguments(inquiry, index + 1, close) : 0;
    bool is_uniform = true;
    for (size_t i = 0; i < symbols->count; i++) {
        const Symbol *symbol = symbols->items[i];
        bool takes_more =
            (symbol->flags & OPERATOR_ASSOC) != 0 || (commas_may_join && symbol->arity > 0);
        if ((given == symbol->arity && (given > 0 || !is_call)) ||
            (given > symbol->arity && takes_more)) {
            return false;
        }
        is_uniform = is_uniform && symbol->arity == symbols->items[0]->arity;
    }
    size_t arity = symbols->items[0]->arity;
    Span span = span_join(token->span, inquiry->tokens.items[close].span);
    const char *name = inquiry_quote(inquiry, index);
    const char *note = describe(inquiry, token->name);
    if (!is_uniform) {
        return inquiry_report(inquiry, span, note, NULL, "'%s' does not take %zu argument%s", name,
                              given, given == 1 ? "" : "s");
    }
    if (arity == 0) {
        return inquiry->reached == index + 1 + (given == 0 && inquiry->reached > index + 1) &&
               inquiry_report(inquiry, span, note, "write it without parentheses",
                              "'%s' is a constant, and takes no arguments", name);
    }
    return inquiry_report(inquiry, span, note,
                          is_call ? NULL : "arguments go in parentheses, with commas between them",
                          "'%s' takes %zu argument%s, but is given %zu", name, arity,
                          arity == 1 ? "" : "s", given);
}

static bool explain_count(Inquiry *inquiry, bool commas_may_join)
{
    size_t end = inquiry->reached + (inquiry->reached < inquiry->tokens.count);
    for (size_t index = end; index-- > 0 && end - index < FURTHEST_CALL;) {
        if (explain_call(inquiry, index, commas_may_join)) {
            return true;
        }
    }
    return false;
}

/* The kind of an argument */

static const char *operator_text(const Inquiry *inquiry, const Symbol *symbol)
{
    Text text = {.arena = inquiry->arena};
    print_operator_name(&text, symbol->name);
    return text_string(&text);
}

static bool report_wrong_side(Inquiry *inquiry, Span span, const Hole *hole, const Sort *found)
{
    const char *expected = hole->expected->name->text;
    const char *note = "two sorts are of one kind only if subsort declarations connect them";
    if (hole->fragment == NULL) {
        return inquiry_report(inquiry, span, note, NULL,
                              "this term has the wrong kind: expected %s, found %s", expected,
                              found->name->text);
    }
    Term right = hole->fragment->right;
    bool is_test = hole->fragment->type == FRAGMENT_EQUALITY && right != TERM_NONE &&
                   name_is(term_symbol(inquiry->signature, right)->special, "SystemTrue");
    if (is_test && !token_is(inquiry->tokens, inquiry->reached, "true")) {
        return inquiry_report(inquiry, span, NULL, NULL,
                              "this condition has the wrong kind: expected %s, found %s", expected,
                              found->name->text);
    }
    return inquiry_report(inquiry, span, note, NULL,
                          "the two sides have different kinds: expected %s, found %s", expected,
                          found->name->text);
}

/* The tokens from `start` up to `end` are a term, and another term would fit in their place. */
static bool report_misfit(Inquiry *inquiry, size_t start, size_t end, Term term, const Hole *hole)
{
    Span span = bubble_span(bubble_slice(inquiry->tokens, start, end));
    const Sort *found = term_sort(inquiry->signature, term);
    if (found->kind == hole->expected->kind && hole->parent != NULL) {
        return inquiry_report(
            inquiry, span,
            arena_format(inquiry->arena, "the precedence of '%s' is too high for it to stand here",
                         operator_text(inquiry, term_symbol(inquiry->signature, term))),
            "put it in parentheses", "this argument of '%s' needs parentheses",
            operator_text(inquiry, hole->parent));
    }
    if (hole->parent == NULL) {
        return report_wrong_side(inquiry, span, hole, found);
    }
    const char *which = hole->parent->arity == 1
                            ? "the argument"
                            : arena_format(inquiry->arena, "argument %zu", hole->argument + 1);
    return inquiry_report(inquiry, span, describe(inquiry, hole->parent->name), NULL,
                          "%s of '%s' has the wrong kind: expected %s, found %s", which,
                          operator_text(inquiry, hole->parent), hole->expected->name->text,
                          found->name->text);
}

/* The first operator that waited for an argument at the place, unless one waited for this kind. */
static Hole awaited_argument(const Inquiry *inquiry, size_t place, const Kind *found)
{
    Hole hole = {0};
    for (const Edge *edge = inquiry->places[place].waiting; edge != NULL; edge = edge->next) {
        const Production *production = edge->production;
        if (production->elements[edge->dot].category == kind_category(found, ROLE_TERM)) {
            return (Hole){0};
        }
        size_t argument = 0;
        for (size_t i = 0; i < edge->dot; i++) {
            argument += production->elements[i].token == NULL;
        }
        if (production->meaning == MEANING_APPLY) {
            hole = hole_in_operator(production->symbol, argument);
        }
    }
    return hole;
}

static bool explain_range(Inquiry *inquiry, size_t start, size_t end, bool is_only_mistake)
{
    Trial alone =
        inquiry_try(inquiry, bubble_slice(inquiry->tokens, start, end), CATEGORY_ANY_TERM);
    if (!alone.parses) {
        return false;
    }
    Trial whole = inquiry_repair(inquiry, start, end, &inquiry->grammar->hole, 1);
    Hole hole = {0};
    if (whole.parses) {
        hole = inquiry_find_hole(inquiry, &whole.reading);
    } else if (!is_only_mistake && whole.reached > start + 1 &&
               whole.reached + (end - start - 1) > inquiry->reached) {
        hole = awaited_argument(inquiry, start,
                                term_sort(inquiry->signature, alone.reading.term)->kind);
    }
    return hole.expected != NULL && report_misfit(inquiry, start, end, alone.reading.term, &hole);
}

/* Looks for the last and smallest subterm that is all that is wrong, or, unless `is_only_mistake`,
 * that the parse would get further without. */
static bool explain_kind(Inquiry *inquiry, bool is_only_mistake)
{
    Bubble tokens = inquiry->tokens;
    size_t start = inquiry->reached + (inquiry->reached < tokens.count);
    while (start-- > 0 && !inquiry_is_exhausted(inquiry)) {
        Bubble rest = bubble_slice(tokens, start, tokens.count);
        size_t furthest = start + inquiry_try(inquiry, rest, CATEGORY_ANY_TERM).reached;
        int depth = 0;
        for (size_t end = start + 1; end <= furthest && depth >= 0; end++) {
            depth += bracket_step(tokens.items[end - 1].name);
            if (depth == 0 && explain_range(inquiry, start, end, is_only_mistake)) {
                return true;
            }
        }
    }
    return false;
}

bool explain_arguments(Inquiry *inquiry)
{
    const Name *comma = name_of(inquiry->context, "_`,_");
    bool has_lists = signature_symbols_named(inquiry->signature, comma)->count > 0;
    return explain_count(inquiry, has_lists) || explain_kind(inquiry, true) ||
           (has_lists && explain_count(inquiry, false));
}

bool explain_one_of_several(Inquiry *inquiry)
{
    return explain_kind(inquiry, false);
}
