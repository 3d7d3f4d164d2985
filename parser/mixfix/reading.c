/* Walks the edges of a chart from the whole input down, and does what their productions say.
 * Each term that is found goes on a stack, from which the production around it takes it. */
#include "parser/mixfix/reading.h"

#include "core/compare.h"
#include "core/construct.h"
#include "core/float_text.h"
#include "core/literal.h"
#include "parser/literal_text.h"
#include "parser/mixfix/raw_run.h"

#include <stdlib.h>
#include <string.h>

enum { SMALL_DIGITS = 18 };

typedef struct Walker {
    Context *context;
    Arena *arena;
    const Chart *chart;
    const Signature *signature;
    Reading reading;
    TermVector terms;
    VECTOR(const Edge *) pending;
    const Sort *sort;      /* the latest that was named */
    const Edge *ambiguous; /* the first edge that has two ways, innermost first */
    const Edge *diverted;  /* the edge whose second way is to be taken */
    mpz_ptr integer;
} Walker;

/* Numbers */

/* The digits at `text`, as a count that belongs to no signature. */
static Term read_count(Walker *walker, const char *text)
{
    size_t length = strspn(text, "0123456789");
    if (length <= SMALL_DIGITS) {
        return term_integer(walker->context, NULL, (intptr_t)strtoll(text, NULL, 10));
    }
    if (walker->integer == NULL) {
        walker->integer = integer_in_arena(walker->arena);
    }
    mpz_set_str(walker->integer, arena_string(walker->arena, text, length), 10);
    return term_big_integer(walker->context, NULL, walker->integer);
}

static const Symbol *needed_hook(const Walker *walker, const Symbol *symbol, const char *name)
{
    const Symbol *hook = symbol_op_hook(symbol, name);
    if (hook == NULL || hook->arity != 1 || hook->range != symbol->range) {
        context_fail(walker->context, FAILURE_ERROR,
                     "numbers cannot be read, because '%s' has no suitable hook '%s'",
                     symbol->name->text, name);
    }
    return hook;
}

static Term read_natural(Walker *walker, const Symbol *successor, const char *text)
{
    Term zero = symbol_term_hook(successor, "zeroTerm");
    if (zero == TERM_NONE || (successor->flags & OPERATOR_ITER) == 0) {
        context_fail(walker->context, FAILURE_ERROR,
                     "numbers cannot be read, because '%s' lacks 'iter' or the hook 'zeroTerm'",
                     successor->name->text);
    }
    zero = term_normalize(walker->context, walker->signature, zero);
    return term_iterate(walker->context, successor, read_count(walker, text), zero);
}

static Term read_negative(Walker *walker, const Symbol *minus, const char *text)
{
    Term magnitude = read_natural(walker, needed_hook(walker, minus, "succSymbol"), text + 1);
    return term_make1(walker->context, minus, magnitude);
}

static Term read_rational(Walker *walker, const Symbol *division, const char *text)
{
    const Symbol *successor = needed_hook(walker, division, "succSymbol");
    Term parts[2];
    parts[0] = *text == '-'
                   ? read_negative(walker, needed_hook(walker, division, "minusSymbol"), text)
                   : read_natural(walker, successor, text);
    parts[1] = read_natural(walker, successor, strchr(text, '/') + 1);
    return written_apply(walker->context, division, parts, 2);
}

/* Meanings */

static Term read_leaf(Walker *walker, const Production *production, const Name *token)
{
    Context *context = walker->context;
    const Symbol *symbol = production->symbol;
    Text bytes = {.arena = walker->arena};
    double value = 0;
    switch (production->meaning) {
    case MEANING_NATURAL:
        return read_natural(walker, symbol, token->text);
    case MEANING_NEGATIVE:
        return read_negative(walker, symbol, token->text);
    case MEANING_RATIONAL:
        return read_rational(walker, symbol, token->text);
    case MEANING_FLOAT:
        float_parse(context, token->text, token->length, &value);
        return term_float(context, symbol, value);
    case MEANING_STRING:
        string_token_read(&bytes, token->text, token->length);
        return term_string(context, symbol, bytes.bytes, bytes.length);
    case MEANING_QID:
        return term_qid(context, symbol, name_intern(context, token->text + 1, token->length - 1));
    case MEANING_VARIABLE:
        token = name_intern(context, token->text, token_sort_suffix(token) - 1);
        return term_variable(context, token, production->sort);
    default:
        return term_variable(context, token, production->sort);
    }
}

static Term read_bare_object(Walker *walker, const Symbol *symbol, const Term *parts)
{
    const Symbol *attributes = symbol_op_hook(symbol, "attributeSetSymbol");
    if (attributes == NULL || attributes->identity == TERM_NONE ||
        attributes->range != symbol->domain[2]) {
        context_fail(
            walker->context, FAILURE_ERROR,
            "an object needs attributes, because '%s' has no hook for an empty set of them",
            symbol->name->text);
    }
    return written_apply(walker->context, symbol,
                         (Term[]){parts[0], parts[1], attributes->identity}, 3);
}

static Fragment read_fragment(Walker *walker, const Production *production, const Term *sides)
{
    Fragment fragment = {.left = sides[0]};
    if (production->meaning == MEANING_BOOLEAN) {
        fragment.type = FRAGMENT_EQUALITY;
        fragment.right = production->symbol->constant;
    } else if (production->meaning == MEANING_SEARCH) {
        walker->reading.arrow = (QueryArrow)production->variant;
        fragment.type = FRAGMENT_REWRITE;
        fragment.right = sides[1];
    } else if (production->variant == FRAGMENT_SORT) {
        fragment.type = FRAGMENT_SORT;
        fragment.sort = walker->sort;
    } else {
        fragment.type = (FragmentType)production->variant;
        fragment.right = sides[1];
    }
    return fragment;
}

/* The terms of the edge's parts are on the stack from `base` on. Kept apart from `walk`, whose
 * frame is on the C stack once for each level of the input. */
__attribute__((noinline)) static void act(Walker *walker, const Edge *edge, size_t base)
{
    const Production *production = edge->production;
    const Name *token = walker->chart->tokens.items[edge->origin].name;
    size_t count = walker->terms.count - base;
    VECTOR_RESERVE(walker->arena, &walker->terms, base + 1);
    Term *parts = walker->terms.items + base;
    switch (production->meaning) {
    case MEANING_NONE:
        return;
    case MEANING_SORT:
        walker->sort = production->sort;
        return;
    case MEANING_FRAGMENT:
    case MEANING_BOOLEAN:
    case MEANING_SEARCH:
        VECTOR_PUSH(walker->arena, &walker->reading.fragments,
                    read_fragment(walker, production, parts));
        walker->terms.count = base;
        return;
    case MEANING_APPLY:
    case MEANING_UNIT_TUPLE:
        signature_note_use(production->symbol);
        parts[0] = written_apply(walker->context, production->symbol, parts, count);
        break;
    case MEANING_BARE_OBJECT:
        parts[0] = read_bare_object(walker, production->symbol, parts);
        break;
    case MEANING_RAW_RUN:
        parts[0] = raw_run_term(walker->context, production->symbol,
                                bubble_slice(walker->chart->tokens, edge->origin,
                                             edge->origin + (size_t)production->variant));
        break;
    case MEANING_ITERATE:
        parts[0] =
            written_iterate(walker->context, production->symbol,
                            read_count(walker, token->text + token_exponent(token)), parts[0]);
        break;
    default:
        parts[0] = read_leaf(walker, production, token);
    }
    walker->terms.count = base + 1;
}

/* The walk */

/* Makes the edges that a shortcut left out, and returns the topmost. */
static const Edge *fill_in(Walker *walker, const Edge *shortcut)
{
    const Edge *child = shortcut->child;
    for (const Edge *waiting = shortcut->previous; waiting != NULL; waiting = waiting->above) {
        Edge *edge = ARENA_NEW(walker->arena, Edge);
        edge->production = waiting->production;
        edge->origin = waiting->origin;
        edge->child = child;
        edge->previous = waiting;
        child = edge;
    }
    return child;
}

static void walk(Walker *walker, const Edge *edge)
{
    context_check_stack(walker->context);
    size_t first_pending = walker->pending.count;
    size_t base = walker->terms.count;
    const Edge *ambiguous = NULL;
    for (const Edge *link = edge; link != NULL && link->child != NULL; link = link->previous) {
        ambiguous = link->other != NULL ? link : ambiguous;
        link = link == walker->diverted ? link->other : link;
        link = link->is_shortcut ? fill_in(walker, link) : link;
        VECTOR_PUSH(walker->arena, &walker->pending, link->child);
    }
    while (walker->pending.count > first_pending) {
        walk(walker, walker->pending.items[--walker->pending.count]);
    }
    if (walker->ambiguous == NULL) {
        walker->ambiguous = ambiguous;
    }
    act(walker, edge, base);
}

/* Maude makes a condition before its statement, and `f(a, b, c)` from the right if f is
 * associative. */
static bool is_made_backwards(const Production *production)
{
    Category category = production->category;
    return (category >= CATEGORY_CONDITIONAL_MEMBERSHIP && category <= CATEGORY_CONDITIONAL_RULE) ||
           category_has_role(category, ROLE_ARGUMENTS) ||
           (production->length > 2 &&
            category_has_role(production->elements[2].category, ROLE_ARGUMENTS));
}

/* Uses the variables and operators in the order in which Maude does, since the first use of each
 * decides its place under a commutative operator. */
static void rehearse(Walker *walker, const Edge *edge)
{
    context_check_stack(walker->context);
    const Production *production = edge->production;
    size_t first_pending = walker->pending.count;
    for (const Edge *link = edge; link != NULL && link->child != NULL; link = link->previous) {
        link = link->is_shortcut ? fill_in(walker, link) : link;
        if (is_made_backwards(production)) {
            rehearse(walker, link->child);
        } else {
            VECTOR_PUSH(walker->arena, &walker->pending, link->child);
        }
    }
    while (walker->pending.count > first_pending) {
        rehearse(walker, walker->pending.items[--walker->pending.count]);
    }
    if (production->meaning == MEANING_VARIABLE ||
        production->meaning == MEANING_DECLARED_VARIABLE) {
        sort_note_variable(production->sort);
    } else if (production->meaning == MEANING_APPLY) {
        signature_note_use(production->symbol);
    }
}

static Reading read_whole(Walker *walker)
{
    walker->reading = (Reading){0};
    walker->terms.count = 0;
    walk(walker, walker->chart->whole);
    walker->reading.term = walker->terms.count > 0 ? walker->terms.items[0] : TERM_NONE;
    return walker->reading;
}

static bool are_equal(Context *context, Term one, Term other)
{
    return one == other ||
           (one != TERM_NONE && other != TERM_NONE && term_equal(context, one, other));
}

static bool mean_the_same(Context *context, const Reading *one, const Reading *other)
{
    bool same = are_equal(context, one->term, other->term) &&
                one->fragments.count == other->fragments.count;
    for (size_t i = 0; same && i < one->fragments.count; i++) {
        same = are_equal(context, one->fragments.items[i].left, other->fragments.items[i].left) &&
               are_equal(context, one->fragments.items[i].right, other->fragments.items[i].right);
    }
    return same;
}

size_t chart_readings(Arena *arena, const Chart *chart, Reading readings[2])
{
    Walker walker = {.context = arena->context,
                     .arena = arena,
                     .chart = chart,
                     .signature = chart->grammar->signature};
    rehearse(&walker, chart->whole);
    readings[0] = read_whole(&walker);
    if (walker.ambiguous == NULL) {
        return 1;
    }
    walker.diverted = walker.ambiguous;
    readings[1] = read_whole(&walker);

    /* It does not matter which parentheses of `((x))` are the tuple's. */
    bool has_tuples = walker.diverted->unit_tuples > 0;
    return has_tuples && mean_the_same(arena->context, &readings[0], &readings[1]) ? 1 : 2;
}
