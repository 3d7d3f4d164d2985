/* Terms: how they are laid out, and how to look at one.
 *
 * A term is one word. With its low bit set it is a small integer; otherwise it is the address
 * of an immutable node. Terms are always in normal form modulo the axioms: associative
 * arguments are flattened, commutative ones sorted, identities dropped. Whether equations
 * have been applied is a separate matter, recorded in NODE_REDUCED.
 *
 * The collector moves nodes, but only while terms are being evaluated: see heap.h. */
#ifndef CORE_TERM_H
#define CORE_TERM_H

#include "core/signature.h"

#define TERM_NONE ((Term)0)

typedef VECTOR(Term) TermVector;

/* In the shapes before SHAPE_VARIABLE all `size` words are terms. The rest are leaves, and have
 * no terms in them, but for a long string's window (long_string.h). */
typedef enum Shape {
    SHAPE_FLAT,     /* the arguments: of any operator, or of a small collection */
    SHAPE_TREE,     /* a large collection; see collection.h */
    SHAPE_ITERATED, /* f^n(t) for an `iter` operator: t, and n as an integer */
    SHAPE_VARIABLE, /* its name */
    SHAPE_QID,      /* its name, without the quote */
    SHAPE_FLOAT,    /* a double */
    SHAPE_STRING,   /* a byte count, then the bytes and a zero, with `size` 0; or a window */
    SHAPE_INTEGER   /* a signed limb count, then GMP's limbs; `size` is not used */
} Shape;

enum {
    NODE_SHAPE_MASK = 7,
    NODE_REDUCED = 1 << 3,           /* no equation applies, and memberships are in the sort */
    NODE_ARGUMENTS_REDUCED = 1 << 4, /* every argument is reduced; may be unset though true */
    NODE_DUPLICATES = 1 << 5,        /* a bag that may hold equal elements */
    NODE_SHARED = 1 << 6,            /* this is its symbol's `constant` */
    NODE_QUIET = 1 << 7,             /* reduced, and no rule applies inside */
    NODE_SORTED = 1 << 7             /* not reduced, but memberships are in the sort */
};

/* Where a node lives. Each value from SPACE_FIRST_STORE up is one store (store.h). */
enum { SPACE_YOUNG, SPACE_OLD, SPACE_MOVED, SPACE_PERSISTENT, SPACE_FIRST_STORE };

typedef struct Node {
    uint16_t symbol;
    uint16_t sort;
    uint16_t size; /* the number of words */
    uint8_t flags; /* the shape, and NODE_ bits */
    uint8_t space;
    Term words[];
} Node;

#define SMALL_MAX (INTPTR_MAX >> 1)
#define SMALL_MIN (INTPTR_MIN >> 1)

static inline bool term_is_small(Term term)
{
    return (term & 1) != 0;
}

static inline intptr_t term_small_value(Term term)
{
    return (intptr_t)term >> 1;
}

/* The immediate word for `value`. To make a number of a module, use `term_integer`. */
static inline Term term_small(intptr_t value)
{
    return ((Term)value << 1) | 1;
}

static inline Node *term_node(Term term)
{
    return (Node *)term;
}

static inline Shape term_shape(Term term)
{
    return term_is_small(term) ? SHAPE_INTEGER : (Shape)(term_node(term)->flags & NODE_SHAPE_MASK);
}

static inline bool term_is_reduced(Term term)
{
    return term_is_small(term) || (term_node(term)->flags & NODE_REDUCED) != 0;
}

static inline bool term_is_variable(Term term)
{
    return term_shape(term) == SHAPE_VARIABLE;
}

/* Whether `term` is a node with this symbol on top; never true of a small integer. */
static inline bool term_has_symbol(Term term, const Symbol *symbol)
{
    return !term_is_small(term) && term_node(term)->symbol == symbol->id;
}

/* For an integer: `zero`, `successor` or `minus`. */
static inline const Symbol *term_symbol(const Signature *signature, Term term)
{
    if (!term_is_small(term)) {
        return signature->symbols.items[term_node(term)->symbol];
    }
    intptr_t value = term_small_value(term);
    return value > 0 ? signature->successor : value == 0 ? signature->zero : signature->minus;
}

static inline uint16_t term_sort_id(const Signature *signature, Term term)
{
    if (!term_is_small(term)) {
        return term_node(term)->sort;
    }
    intptr_t value = term_small_value(term);
    return value > 0    ? signature->positive_sort
           : value == 0 ? signature->zero_sort
                        : signature->negative_sort;
}

/* The least sort. Memberships are reflected only if the term is reduced. */
static inline const Sort *term_sort(const Signature *signature, Term term)
{
    return signature->sorts.items[term_sort_id(signature, term)];
}

static inline bool term_has_sort(const Signature *signature, Term term, const Sort *sort)
{
    return sort->covers[term_sort_id(signature, term)] != 0;
}

/* The name of a variable (`X` of `X:Nat`) or of a quoted identifier (`a` of `'a`). */
static inline const Name *term_name(Term term)
{
    return (const Name *)term_node(term)->words[0];
}

Term tree_element(Term tree, size_t index);

/* The number of arguments once flattened, repeated ones included. It is 1 for an iterated
 * operator and 0 for every leaf; integers are leaves. */
static inline size_t term_arity(Term term)
{
    switch (term_shape(term)) {
    case SHAPE_FLAT:
        return term_node(term)->size;
    case SHAPE_TREE:
        return (size_t)term_small_value(term_node(term)->words[0]);
    case SHAPE_ITERATED:
        return 1;
    default:
        return 0;
    }
}

/* From 0. It takes O(log n) in a large collection, where a cursor (collection.h) is faster.
 * The argument of f^n(t) is t. */
static inline Term term_argument(Term term, size_t index)
{
    return term_shape(term) == SHAPE_TREE ? tree_element(term, index)
                                          : term_node(term)->words[index];
}

/* The n of f^n(t), at least 1: an integer to be read with literal.h and not to be used as a
 * term of the module. */
static inline Term term_iterations(Term term)
{
    return term_node(term)->words[1];
}

/* The words of a window. The last two are small integers. */
enum { WINDOW_BUFFER, WINDOW_START, WINDOW_LENGTH, WINDOW_WORDS };

static inline bool node_is_window(const Node *node)
{
    return (node->flags & NODE_SHAPE_MASK) == SHAPE_STRING && node->size > 0;
}

/* The bytes that the node takes, a multiple of 8. */
static inline size_t node_bytes(const Node *node)
{
    size_t words = node->size;
    if ((node->flags & NODE_SHAPE_MASK) == SHAPE_STRING && words == 0) {
        words = 2 + node->words[0] / sizeof(Term);
    } else if ((node->flags & NODE_SHAPE_MASK) == SHAPE_INTEGER) {
        intptr_t limbs = (intptr_t)node->words[0];
        words = 1 + (size_t)(limbs < 0 ? -limbs : limbs);
    }
    /* The collector needs one word to leave the new address in. */
    return sizeof(Node) + sizeof(Term) * (words > 0 ? words : 1);
}

#endif
