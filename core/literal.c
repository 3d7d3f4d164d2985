/* Making and reading the leaves that carry a value. */
#include "core/literal.h"

#include "core/heap.h"
#include "core/memory.h"
#include "core/qid_class.h"

#include <math.h>
#include <string.h>

_Static_assert(sizeof(mp_limb_t) == sizeof(Term) && sizeof(double) == sizeof(Term),
               "a limb, a float and a term each take one word");

/* Beyond this a single multiplication or conversion to decimal takes many seconds, during which
 * the command could not be interrupted. */
#define LARGEST_INTEGER_BITS 1e9

static Term box_integer(Context *context, const Signature *signature, mpz_srcptr value)
{
    size_t limbs = mpz_size(value);
    Node *node = heap_allocate(context, sizeof(Node) + sizeof(Term) * (1 + limbs));
    *node = (Node){.flags = SHAPE_INTEGER | NODE_ARGUMENTS_REDUCED, .space = SPACE_YOUNG};
    node->words[0] = (Term)(mpz_sgn(value) < 0 ? -(intptr_t)limbs : (intptr_t)limbs);
    memcpy(&node->words[1], mpz_limbs_read(value), limbs * sizeof(Term));
    if (signature == NULL) {
        node->flags |= NODE_REDUCED;
        return (Term)node;
    }
    Term sign = term_small(mpz_sgn(value));
    node->symbol = term_symbol(signature, sign)->id;
    node->sort = term_sort_id(signature, sign);
    if (!signature->boxed_integers) {
        node->flags |= NODE_REDUCED;
    } else if (limbs > 0) {
        node->sort = symbol_iterated_sort(signature->successor, signature->zero_sort, (Term)node);
        if (mpz_sgn(value) < 0) {
            node->sort = symbol_result_sort(signature->minus, &node->sort);
        }
    }
    return (Term)node;
}

static mpz_srcptr view_word(intptr_t value, IntegerView *view)
{
    view->limb = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
    *view->value = *(mpz_t)MPZ_ROINIT_N(&view->limb, (value > 0) - (value < 0));
    return view->value;
}

static bool is_immediate(const Signature *signature, intptr_t value)
{
    return value >= SMALL_MIN && value <= SMALL_MAX &&
           (signature == NULL || !signature->boxed_integers);
}

Term term_integer(Context *context, const Signature *signature, intptr_t value)
{
    IntegerView view;
    return is_immediate(signature, value)
               ? term_small(value)
               : box_integer(context, signature, view_word(value, &view));
}

Term term_big_integer(Context *context, const Signature *signature, mpz_srcptr value)
{
    if (mpz_fits_slong_p(value) && is_immediate(signature, mpz_get_si(value))) {
        return term_small(mpz_get_si(value));
    }
    return box_integer(context, signature, value);
}

mpz_srcptr term_integer_view(Term term, IntegerView *view)
{
    if (term_is_small(term)) {
        return view_word(term_small_value(term), view);
    }
    const Node *node = term_node(term);
    if (node->words[0] == 0) {
        return view_word(0, view);
    }
    *view->value = *(mpz_t)MPZ_ROINIT_N((mp_limb_t *)&node->words[1], (int)node->words[0]);
    return view->value;
}

bool term_to_intptr(Term term, intptr_t *value)
{
    IntegerView view;
    if (term_is_small(term)) {
        *value = term_small_value(term);
        return true;
    }
    if (!term_is_integer(term) || !mpz_fits_slong_p(term_integer_view(term, &view))) {
        return false;
    }
    *value = mpz_get_si(view.value);
    return true;
}

static void clear_integer(void *integer)
{
    mpz_clear(integer);
}

mpz_ptr integer_in_arena(Arena *arena)
{
    mpz_ptr integer = arena_allocate(arena, sizeof(mpz_t));
    arena_on_free(arena, clear_integer, integer);
    mpz_init(integer);
    return integer;
}

void integer_check_size(Context *context, double bits, const char *operation)
{
    if (bits <= 1e6) {
        return;
    }
    /* GMP's temporaries and our copy take several times the size of the result. */
    double affordable = (double)memory_limit(context) - (double)memory_in_use(context);
    if (bits > LARGEST_INTEGER_BITS || bits > affordable) {
        context_fail(context, FAILURE_ERROR,
                     "the result of '%s' is too large: it would have about %.3g digits", operation,
                     bits * log10(2));
    }
}

static Term leaf(Context *context, const Symbol *symbol, uint16_t sort, Shape shape, Term word)
{
    Node *node = node_new(context, symbol->id, sort, 1, shape | NODE_ARGUMENTS_REDUCED);
    node->words[0] = word;
    return (Term)node;
}

Term term_float(Context *context, const Symbol *symbol, double value)
{
    Term word = 0; /* minus zero is zero */
    if (value != 0) {
        memcpy(&word, &value, sizeof value);
    }
    return leaf(context, symbol, symbol->family_sorts[isfinite(value) != 0], SHAPE_FLOAT, word);
}

double term_float_value(Term term)
{
    double value = 0;
    memcpy(&value, term_node(term)->words, sizeof value);
    return value;
}

Node *string_node_new(Context *context, const Node *top, const char *bytes, size_t length)
{
    size_t words = 2 + length / sizeof(Term);
    Node *node = heap_allocate(context, sizeof(Node) + words * sizeof(Term));
    *node = (Node){top->symbol, top->sort, 0, top->flags, SPACE_YOUNG};
    node->words[0] = length;
    node->words[words - 1] = 0;
    if (bytes != NULL) {
        memcpy(&node->words[1], bytes, length);
    }
    return node;
}

Term term_string(Context *context, const Symbol *symbol, const char *bytes, size_t length)
{
    Node top = {.symbol = symbol->id,
                .sort = symbol->family_sorts[length == 1],
                .flags = SHAPE_STRING | NODE_ARGUMENTS_REDUCED};
    return (Term)string_node_new(context, &top, bytes, length);
}

Term term_qid(Context *context, const Symbol *symbol, const Name *name)
{
    const char *class = symbol->declarations.count > 1 ? qid_class(name->text, name->length) : NULL;
    uint16_t sort = symbol->family_sorts[false];
    for (size_t i = 0; class != NULL && i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        if (declaration->special_words.count > 0 &&
            name_is(declaration->special_words.items[0], class)) {
            sort = declaration->range->id;
        }
    }
    return leaf(context, symbol, sort, SHAPE_QID, (Term)name);
}

Term term_variable(Context *context, const Name *name, const Sort *sort)
{
    sort_note_variable(sort);
    return term_declared_variable(context, name, sort);
}

Term term_declared_variable(Context *context, const Name *name, const Sort *sort)
{
    if (sort_is_kind(sort)) {
        ((Kind *)sort->kind)->has_error_variables = true;
    }
    return leaf(context, sort->kind->variable_symbol, sort->id, SHAPE_VARIABLE, (Term)name);
}
