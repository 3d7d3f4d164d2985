/* Operators. Declarations with one name, and the same kinds throughout, are one symbol. */
#ifndef CORE_SYMBOL_H
#define CORE_SYMBOL_H

#include "core/sort.h"

typedef struct Signature Signature;
typedef struct Symbol Symbol;

typedef enum OperatorFlag {
    OPERATOR_ASSOC = 1 << 0,
    OPERATOR_COMM = 1 << 1,
    OPERATOR_LEFT_ID = 1 << 2, /* `id:` sets both, and so does either one with `comm` */
    OPERATOR_RIGHT_ID = 1 << 3,
    OPERATOR_IDEM = 1 << 4,
    OPERATOR_ITER = 1 << 5,
    OPERATOR_CTOR = 1 << 6,
    OPERATOR_MEMO = 1 << 7,
    OPERATOR_CONFIG = 1 << 8,
    OPERATOR_OBJECT = 1 << 9,
    OPERATOR_MESSAGE = 1 << 10,
    OPERATOR_PORTAL = 1 << 11,
    OPERATOR_PCONST = 1 << 12,
    OPERATOR_PREC = 1 << 13, /* `precedence` was given */
    OPERATOR_DITTO = 1 << 14,
    OPERATOR_RPO = 1 << 15,

    OPERATOR_ID = OPERATOR_LEFT_ID | OPERATOR_RIGHT_ID,
    OPERATOR_AXIOMS = OPERATOR_ASSOC | OPERATOR_COMM | OPERATOR_ID | OPERATOR_IDEM | OPERATOR_ITER
} OperatorFlag;

typedef VECTOR(const Name *) NameVector;
typedef VECTOR(int) IntVector;

/* The attributes that need no terms, as written; an empty vector means not given. */
typedef struct OperatorAttributes {
    unsigned flags;
    int precedence;
    const char *gather; /* one of `e`, `E`, `&` for each argument, or NULL */
    NameVector format;
    IntVector strategy;
    IntVector frozen;     /* argument numbers from 1; a bare `frozen` lists them all */
    IntVector poly;       /* argument numbers from 1, and 0 for the range */
    const Name *metadata; /* the string's token, quotes included */
    const Name *latex;
    int rpo;
} OperatorAttributes;

typedef enum HookType { HOOK_ID, HOOK_OP, HOOK_TERM } HookType;

/* One item of `special (...)`. */
typedef struct Hook {
    HookType type;
    const Name *name;     /* `NumberOpSymbol`, `succSymbol`, `zeroTerm` */
    NameVector words;     /* HOOK_ID: what follows in parentheses */
    const Symbol *symbol; /* HOOK_OP */
    Term term;            /* HOOK_TERM, persistent */
} Hook;

typedef VECTOR(Hook) HookVector;

typedef struct Declaration {
    /* One token, as at the meta-level: `_+_`, `if_then_else_fi`, "`[_`,_`]", "mood`:_". */
    const Name *name;
    Span span;
    size_t arity;
    const Sort **domain; /* NULL at a `poly` position */
    const Sort *range;   /* likewise */
    OperatorAttributes attributes;
    const Name *special;      /* the name of the first id-hook, or NULL */
    NameVector special_words; /* and its words */
    const void *origin;       /* for the use of whoever declared it */
} Declaration;

typedef VECTOR(const Declaration *) DeclarationVector;

/* Symbols that stand for a family of leaves, such as `<Strings>`. */
typedef enum LeafType { LEAF_NONE, LEAF_VARIABLE, LEAF_STRING, LEAF_FLOAT, LEAF_QID } LeafType;

struct Symbol {
    const Signature *signature;
    const Name *name;
    uint16_t id;    /* in the signature; this is what a node carries */
    uint32_t order; /* terms are ordered by this first: by arity, then as declared or used */
    size_t arity;
    const Kind **domain;
    const Kind *range;
    unsigned flags;                       /* of all the declarations; the axioms are the first's */
    const OperatorAttributes *attributes; /* of the first declaration */
    DeclarationVector declarations;
    const Declaration *polymorph; /* what this is an instance of, or NULL */
    LeafType leaf;
    uint16_t
        family_sorts[2]; /* of a family of leaves: the highest and the lowest, as String and Char */

    const Name *special; /* as in the declaration */
    NameVector special_words;
    HookVector hooks;
    Term identity; /* persistent; TERM_NONE without an identity attribute */
    Term constant; /* the one shared node of an ordinary constant */

    /* For `symbol_result_sort`; see sort_table.c. */
    const struct SortTable *sort_table;
    const Sort *absorbing_sort; /* of an associative symbol; see collection.h */
};

/* The least sort of the symbol applied to `arity` arguments of these sorts, all by id.
 * It is the range's kind if no declaration fits. Takes `comm` into account. */
uint16_t symbol_result_sort(const Symbol *symbol, const uint16_t *argument_sorts);

/* The same for a binary symbol. */
uint16_t symbol_result_sort2(const Symbol *symbol, uint16_t left, uint16_t right);

/* The same from the `arity` arguments themselves. */
uint16_t symbol_sort_of_arguments(const Symbol *symbol, const Term *arguments);

/* The sort of symbol^count(t), where t has the sort `sort` and `count` is an integer. */
uint16_t symbol_iterated_sort(const Symbol *symbol, uint16_t sort, Term count);

/* Whether rules may not rewrite inside the argument (from 0). */
bool symbol_is_frozen(const Symbol *symbol, size_t argument);

/* The op-hook or term-hook of that name: NULL or TERM_NONE if there is none. */
const Symbol *symbol_op_hook(const Symbol *symbol, const char *name);
Term symbol_term_hook(const Symbol *symbol, const char *name);

#endif
