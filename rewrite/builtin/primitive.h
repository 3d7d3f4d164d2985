/* How the files of this folder describe their operators: each has a table of primitives. */
#ifndef REWRITE_BUILTIN_PRIMITIVE_H
#define REWRITE_BUILTIN_PRIMITIVE_H

#include "rewrite/builtin/builtins.h"

/* One use of a primitive. */
typedef struct Call {
    Engine *engine;
    Context *context;
    const Symbol *symbol;
    const ValueHooks *hooks;
    int variant; /* from the table */
    const Term *arguments;
    size_t count; /* more than the arity only under an associative operator */
} Call;

/* An operator declared with `id-hook HOOK (WORD)`. A table ends with a NULL hook. */
typedef struct Primitive {
    const char *hook;
    const char *word; /* NULL if the hook has none */
    size_t arity;
    /* The result, or TERM_NONE if the arguments are not values or it has none. Must not
     * collect. */
    Term (*compute)(const Call *call);
    int variant; /* tells apart the operators that share a function */
} Primitive;

extern const Primitive integer_primitives[];
extern const Primitive rational_primitives[];
extern const Primitive float_primitives[];
extern const Primitive string_primitives[];
extern const Primitive conversion_primitives[];
extern const Primitive lexical_primitives[];
extern const Primitive predicate_primitives[];

/* RANDOM keeps its generator's state, so it is bound separately. */
Builtin random_bind(Arena *arena, const Symbol *symbol, void *seed);

/* The variants of <, <=, > and >= on any type. */
typedef enum Comparison {
    COMPARISON_LESS,
    COMPARISON_LESS_EQUAL,
    COMPARISON_GREATER,
    COMPARISON_GREATER_EQUAL
} Comparison;

/* The truth value of the call's comparison, given the sign of left minus right. */
Term primitive_compare(const Call *call, int order);

/* These give TERM_NONE if the call's operator lacks a hook that the value needs. A float that
 * is not a number does too. */
Term primitive_string(const Call *call, const char *bytes, size_t length);
Term primitive_float(const Call *call, double value);

#endif
