/* How an operator is written: its tokens, precedence and gathering. */
#ifndef PARSER_NOTATION_H
#define PARSER_NOTATION_H

#include "core/signature.h"

/* A term may stand where the bound is at least its precedence. */
enum { PRECEDENCE_ANY = 127, PRECEDENCE_PREFIX_ARGUMENT = 95 };

typedef struct Notation {
    NameVector tokens; /* NULL stands for an argument */
    bool is_mixfix;    /* there is a place for each argument, and it is not just one plain token */
    int precedence;    /* as declared, or else the default */
    int *bounds;       /* for each argument of a mixfix operator */
} Notation;

/* The tokens of an operator's name, with NULL for each underscore: "`[_`]a`b" gives `[`, NULL,
 * `]`, `a` and `b`. The way back is `reader_operator_name`. */
NameVector notation_tokens(Arena *arena, const Name *name);

/* The tokens of a sort's or kind's name, the first of them with `prefix` before it: `X:List`, `{`,
 * `Nat` and `}`. */
NameVector notation_sort_tokens(Arena *arena, const char *prefix, const Name *name);

Notation notation_of(Arena *arena, const Symbol *symbol);

/* Whether the symbol is one of the `_:: S` that every sort has. */
bool notation_is_sort_test(const Symbol *symbol);

/* The letter `e`, `E` or `&` that stands for an argument's bound. */
char notation_gather(const Notation *notation, size_t argument);

#endif
