/* A signature: all the sorts and operators of one flattened module.
 *
 * It is built in steps, in the order of the functions below, and is then read-only, so that
 * threads can share it. Everything lives in the arena given to `signature_new`. A term means
 * something only in the signature that it was made for. */
#ifndef CORE_SIGNATURE_H
#define CORE_SIGNATURE_H

#include "core/symbol.h"
#include "core/table.h"

typedef VECTOR(Symbol *) SymbolVector;

/* Nodes number sorts and symbols in 16 bits; going beyond is a FAILURE_ERROR. */
enum { SIGNATURE_LIMIT = 65535 };

struct Signature {
    Arena *arena;
    VECTOR(Sort *) sorts; /* by id: the declared sorts in order, then one for each kind */
    size_t declared_sort_count;
    VECTOR(Kind *) kinds;
    SymbolVector symbols; /* by id: declared, instances of polymorphs, sort tests, variables */
    DeclarationVector polymorphs;
    size_t first_unused; /* the place in the order for the next generic symbol that is used */
    Table sorts_by_name;
    Table symbols_by_name;

    /* The first symbols with these hooks, or NULL. Terms made of `zero`, `successor` and
     * `minus` alone are integers (term.h); a second, renamed copy of them is ordinary. */
    const Symbol *zero, *successor, *minus, *division;
    const Symbol *string_symbol, *float_symbol, *qid_symbol;
    Term true_term, false_term; /* or TERM_NONE */
    uint16_t zero_sort, positive_sort, negative_sort;

    /* Whether a number can have a sort or a normal form that its sign does not tell. Then
     * even small integers are nodes. */
    bool boxed_integers;

    const struct Specification *specification; /* set by `specification_seal` */
};

Signature *signature_new(Arena *arena);

/* As in Maude, instances of polymorphs and sort tests are ordered by their first use. Whoever reads
 * or translates a term calls this for each symbol, before making a term with it. */
void signature_note_use(const Symbol *symbol);

/* Returns the existing sort if the name is known. */
Sort *signature_add_sort(Signature *signature, const Name *name, Span span);

/* A repeated subsort is kept, as in Maude, where the last one decides the order of the sorts. */
void signature_add_subsort(Signature *signature, Sort *lower, Sort *upper);

/* Computes the kinds. False if the subsorts form a cycle, which `signature_cycle` then lists, each
 * sort below the next and the last below the first. */
bool signature_close_sorts(Signature *signature);
SortVector signature_cycle(const Signature *signature, Arena *arena);

/* Optional: makes room for about that many declarations. */
void signature_reserve(Signature *signature, size_t declarations);

/* Copies the declaration and its domain; its vectors must outlive the signature. Returns the
 * symbol that it joined, or NULL for a polymorph. */
Symbol *signature_add_operator(Signature *signature, const Declaration *declaration);

/* The same without the copy, for a declaration that lives as long as the signature. */
Symbol *signature_adopt_operator(Signature *signature, const Declaration *declaration);

/* Instantiates each polymorph at every kind and computes the sort tables. Terms can be made
 * from here on; the caller uses that to fill in each symbol's `hooks`. */
void signature_close_operators(Signature *signature);

/* Finds the numbers and truth values among the hooks. The caller then sets each
 * `identity`, and the signature is complete. */
void signature_bind_hooks(Signature *signature);

/* The name of the symbol for `t :: S`, which has the hook SortTestSymbol and no `origin`. There is
 * one for each declared sort if the signature has truth values. */
const Name *signature_sort_test_name(Context *context, const Sort *sort);

/* NULL if there is none. Kinds are not found by name. */
Sort *signature_find_sort(const Signature *signature, const Name *name);

/* The symbols of that name, in order; never NULL. */
const SymbolVector *signature_symbols_named(const Signature *signature, const Name *name);

/* The symbol with this name and these kinds, or NULL. A NULL `range` matches any. */
Symbol *signature_find_symbol(const Signature *signature, const Name *name, size_t arity,
                              const Kind *const *domain, const Kind *range);

#endif
