/* Leaves that carry a value: integers, floats, strings, quoted identifiers and variables.
 * The `symbol` arguments are leaf symbols, such as the signature's `string_symbol`. New
 * nodes are not marked as reduced. */
#ifndef CORE_LITERAL_H
#define CORE_LITERAL_H

#include "core/term.h"

#include <gmp.h>

static inline bool term_is_integer(Term term)
{
    return term_shape(term) == SHAPE_INTEGER;
}

/* The signature must have `successor`, and `minus` too for a negative value. With a NULL
 * signature the result is a bare count, as `term_iterations` gives. */
Term term_integer(Context *context, const Signature *signature, intptr_t value);
Term term_big_integer(Context *context, const Signature *signature, mpz_srcptr value);

/* Room for looking at any integer as GMP's, without allocating. */
typedef struct IntegerView {
    mpz_t value;
    mp_limb_t limb;
} IntegerView;

/* Read-only, and valid while `view` lives and the term does not move. */
mpz_srcptr term_integer_view(Term term, IntegerView *view);

/* False if the term is no integer, or does not fit. */
bool term_to_intptr(Term term, intptr_t *value);

/* The context's own number, for a result that is made into a term at once. Using it saves an
 * allocation. The integer is the rational's numerator, and no function of core/ changes either. */
static inline mpq_ptr spare_rational(Context *context)
{
    return context->spare_number;
}

static inline mpz_ptr spare_integer(Context *context)
{
    return mpq_numref(spare_rational(context));
}

/* An initialised GMP integer that is cleared with the arena. */
mpz_ptr integer_in_arena(Arena *arena);

/* GMP cannot recover from a failed allocation, so call this before an operation whose result
 * may be huge. It fails with a message that names `operation` if `bits` is too many. */
void integer_check_size(Context *context, double bits, const char *operation);

Term term_float(Context *context, const Symbol *symbol, double value);
double term_float_value(Term term);

/* With NULL `bytes`, the caller fills them in. */
Term term_string(Context *context, const Symbol *symbol, const char *bytes, size_t length);

/* Likewise, with the symbol, sort and flags of `top`. */
Node *string_node_new(Context *context, const Node *top, const char *bytes, size_t length);

static inline size_t term_string_length(Term term)
{
    const Node *node = term_node(term);
    return node->size == 0 ? node->words[0] : (size_t)term_small_value(node->words[WINDOW_LENGTH]);
}

/* There need not be a zero after them. */
static inline const char *term_string_bytes(Term term)
{
    const Node *node = term_node(term);
    return node->size == 0 ? (const char *)&node->words[1]
                           : (const char *)&term_node(node->words[WINDOW_BUFFER])->words[1] +
                                 term_small_value(node->words[WINDOW_START]);
}

/* The sort follows the name where the module tells `Sort`, `Kind`, `Constant` and `Variable`
 * apart. The name has no leading quote, and keeps its backquotes. */
Term term_qid(Context *context, const Symbol *symbol, const Name *name);

/* As in Maude, the order in which sorts get their first variable is the order of their variables
 * under a commutative operator. */
Term term_variable(Context *context, const Name *name, const Sort *sort);

/* A variable that has no part in that order, and so must not be put in another term. */
Term term_declared_variable(Context *context, const Name *name, const Sort *sort);

#endif
