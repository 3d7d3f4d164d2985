/* Making meta-terms.
 *
 * Most of the work is in putting identifiers together ('X:Nat, '0.Zero, 's_^42) and finding
 * their sorts, so they are remembered in a small table that newer entries overwrite. */
#include "meta/up_term.h"

#include "core/collection.h"
#include "core/float_text.h"
#include "core/heap.h"
#include "core/position.h"
#include "core/text.h"
#include "parser/literal_text.h"

#include <string.h>

enum { SPELT_BITS = 9, SHORT_NAME_LENGTH = 32 };

/* The identifier that was made of two things, such as a variable's name and its sort. */
typedef struct Spelt {
    uintptr_t first;
    uintptr_t second;
    uint64_t header; /* of its node */
    const Name *name;
} Spelt;

void up_remember_spellings(Up *up, Arena *arena)
{
    up->spelt = ARENA_ARRAY(arena, Spelt, 1 << SPELT_BITS);
}

static Spelt *slot_for(const Up *up, uintptr_t first, uintptr_t second)
{
    return &up->spelt[(first * 31 + second) * 0x9E3779B97F4A7C15U >> (64 - SPELT_BITS)];
}

static inline Term recall(const Up *up, uintptr_t first, uintptr_t second)
{
    const Spelt *spelt = up->spelt != NULL ? slot_for(up, first, second) : NULL;
    if (spelt == NULL || spelt->first != first || spelt->second != second) {
        return TERM_NONE;
    }
    Node *node = heap_allocate(up->level->context, sizeof(Node) + sizeof(Term));
    memcpy(node, &spelt->header, sizeof(Node));
    node->words[0] = (Term)spelt->name;
    return (Term)node;
}

static Term remember(const Up *up, uintptr_t first, uintptr_t second, Term qid)
{
    if (up->spelt != NULL) {
        Spelt *spelt = slot_for(up, first, second);
        *spelt = (Spelt){.first = first, .second = second, .name = term_name(qid)};
        memcpy(&spelt->header, term_node(qid), sizeof(Node));
    }
    return qid;
}

Term up_type(Up *up, const Sort *sort)
{
    Term qid = recall(up, (uintptr_t)sort, 0);
    return qid != TERM_NONE ? qid
                            : remember(up, (uintptr_t)sort, 0,
                                       level_qid(up->level, name_with_backquotes(up->level->context,
                                                                                 sort->name)));
}

Term up_types(Up *up, const Sort *const *sorts, size_t count)
{
    Context *context = up->level->context;
    Term *types = roots_push(context, count);
    for (size_t i = 0; i < count; i++) {
        types[i] = sorts[i] != NULL ? up_type(up, sorts[i])
                                    : level_qid(up->level, name_of(context, "Universal"));
    }
    Term list = level_make(up->level, META_QID_LIST, types, count);
    roots_pop(context, types);
    return list;
}

/* Leaves */

/* Ends `text` with the separator and the type, closes its arena and returns its name. */
static const Name *finish_leaf(Text *text, char separator, const Sort *sort)
{
    Context *context = text->arena->context;
    text_append_char(text, separator);
    text_append(text, name_with_backquotes(context, sort->name)->text);
    const Name *name = name_intern(context, text->bytes, text->length);
    scratch_close(text->arena);
    return name;
}

/* `key` tells a constant from a variable of the same name. */
static Term up_named_leaf(Up *up, uintptr_t key, const Name *name, char separator, const Sort *sort)
{
    Term qid = recall(up, key, (uintptr_t)sort);
    if (qid != TERM_NONE) {
        return qid;
    }
    Text text = {.arena = scratch_open(up->level->context)};
    text_append_bytes(&text, name->text, name->length);
    return remember(up, key, (uintptr_t)sort,
                    level_qid(up->level, finish_leaf(&text, separator, sort)));
}

static Term up_constant(Up *up, const Symbol *symbol, const Sort *sort)
{
    sort = up->is_syntax && sort_is_kind(sort) ? sort->kind->sorts.items[1] : sort;
    return up_named_leaf(up, (uintptr_t)symbol, symbol->name, '.', sort);
}

static Term up_variable(Up *up, Term variable)
{
    const Name *name = term_name(variable);
    if (name == up->hole) {
        return level_constant(up->level, META_HOLE);
    }
    return up_named_leaf(up, (uintptr_t)name, name, ':', term_sort(up->signature, variable));
}

static Term up_literal(Up *up, Term literal)
{
    Text text = {.arena = scratch_open(up->level->context)};
    if (term_shape(literal) == SHAPE_QID) {
        text_append_char(&text, '\'');
        text_append_bytes(&text, term_name(literal)->text, term_name(literal)->length);
    } else if (term_shape(literal) == SHAPE_STRING) {
        string_token_write(&text, term_string_bytes(literal), term_string_length(literal));
    } else {
        char digits[FLOAT_TEXT_SIZE];
        float_format(term_float_value(literal), digits);
        text_append(&text, digits);
    }
    return level_qid(up->level, finish_leaf(&text, '.', term_sort(up->signature, literal)));
}

/* Applications */

static Term up_operator(Up *up, const Symbol *symbol)
{
    Term qid = recall(up, (uintptr_t)symbol, 0);
    return qid != TERM_NONE
               ? qid
               : remember(up, (uintptr_t)symbol, 0, level_qid(up->level, symbol->name));
}

static const Name *spell_power(Context *context, const Symbol *symbol, Term count)
{
    size_t length = symbol->name->length;
    if (term_is_small(count) && length <= SHORT_NAME_LENGTH) {
        char text[SHORT_NAME_LENGTH + 32];
        char *start = text + sizeof text;
        for (uintptr_t rest = (uintptr_t)term_small_value(count); rest > 0; rest /= 10) {
            *--start = (char)('0' + rest % 10);
        }
        *--start = '^';
        start = memcpy(start - length, symbol->name->text, length);
        return name_intern(context, start, (size_t)(text + sizeof text - start));
    }
    IntegerView view;
    mpz_srcptr value = term_integer_view(count, &view);
    Arena *scratch = scratch_open(context);
    char *digits = mpz_get_str(arena_allocate(scratch, mpz_sizeinbase(value, 10) + 2), 10, value);
    const Name *name = name_format(context, "%s^%s", symbol->name->text, digits);
    scratch_close(scratch);
    return name;
}

/* The head f^n, where `count` is a positive integer. */
static Term up_power(Up *up, const Symbol *symbol, Term count)
{
    Context *context = up->level->context;
    intptr_t value = 0;
    if (!term_is_small(count) && !(term_to_intptr(count, &value) && value <= SMALL_MAX)) {
        return level_qid(up->level, spell_power(context, symbol, count));
    }
    count = term_is_small(count) ? count : term_small(value);
    if (count == term_small(1)) {
        return up_operator(up, symbol);
    }
    Term qid = recall(up, (uintptr_t)symbol, count);
    if (qid != TERM_NONE) {
        return qid;
    }
    const Name *name = spell_power(context, symbol, count);
    if (count == term_small(2)) {
        return remember(up, (uintptr_t)symbol, count, level_qid(up->level, name));
    }
    /* The digits have no bearing on the identifier's sort, which is slow to find. */
    qid = up_power(up, symbol, term_small(2));
    term_node(qid)->words[0] = (Term)name;
    return remember(up, (uintptr_t)symbol, count, qid);
}

static Term apply(const Level *level, Term head, const Term *arguments, size_t count)
{
    return LEVEL_MAKE(level, META_APPLICATION, head,
                      level_make(level, META_ARGUMENTS, arguments, count));
}

Term up_application(Up *up, Term term, const Term *meta_arguments, size_t count)
{
    const Symbol *symbol = term_symbol(up->signature, term);
    if (term_shape(term) == SHAPE_ITERATED) {
        return apply(up->level, up_power(up, symbol, term_iterations(term)), meta_arguments, 1);
    }
    if (term_is_integer(term) && symbol == up->signature->successor) {
        return apply(up->level, up_power(up, symbol, term), meta_arguments, 1);
    }
    return apply(up->level, up_operator(up, symbol), meta_arguments, count);
}

static Term up_integer(Up *up, Term integer)
{
    const Signature *signature = up->signature;
    const Symbol *symbol = term_symbol(signature, integer);
    if (symbol == signature->zero) {
        return up_constant(up, symbol, term_sort(signature, integer));
    }
    if (symbol == signature->successor && term_is_small(integer)) {
        Term zero = up_constant(up, signature->zero, signature->sorts.items[signature->zero_sort]);
        return LEVEL_MAKE(up->level, META_APPLICATION, up_power(up, symbol, integer), zero);
    }
    Term argument = up_term(up, position_inside_integer(up->level->context, signature, integer));
    return up_application(up, integer, &argument, 1);
}

Term up_term(Up *up, Term term)
{
    switch (term_shape(term)) {
    case SHAPE_INTEGER:
        return up_integer(up, term);
    case SHAPE_VARIABLE:
        return up_variable(up, term);
    case SHAPE_QID:
    case SHAPE_FLOAT:
    case SHAPE_STRING:
        return up_literal(up, term);
    default:
        break;
    }
    size_t count = term_arity(term);
    if (count == 0) {
        return up_constant(up, term_symbol(up->signature, term), term_sort(up->signature, term));
    }
    Context *context = up->level->context;
    context_check_stack(context);
    Term *arguments = roots_push(context, count);
    for (size_t i = 0; i < count; i++) {
        arguments[i] = up_term(up, term_argument(term, i));
    }
    Term meta_term = up_application(up, term, arguments, count);
    roots_pop(context, arguments);
    return meta_term;
}

Term up_substitution(Up *up, const TermVector *variables, const Term *bindings)
{
    Term *assignments = roots_push(up->level->context, variables->count);
    size_t count = 0;
    for (size_t i = 0; i < variables->count; i++) {
        if (bindings[i] != TERM_NONE) {
            assignments[count++] =
                LEVEL_MAKE(up->level, META_ASSIGNMENT, up_variable(up, variables->items[i]),
                           up_term(up, bindings[i]));
        }
    }
    Term substitution = level_make(up->level, META_SUBSTITUTION, assignments, count);
    roots_pop(up->level->context, assignments);
    return substitution;
}

Term up_syntax_pair(Up *up, Term term)
{
    Up syntax = *up;
    syntax.is_syntax = true;
    return LEVEL_MAKE(up->level, META_RESULT_PAIR, up_term(&syntax, term),
                      up_type(up, term_sort(up->signature, term)));
}
