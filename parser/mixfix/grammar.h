/* The context-free grammar of a signature. Private to parser/mixfix/.
 *
 * Terms are told apart by kind alone; sorts are computed afterwards. Each production has a
 * precedence, and each category on a right side has a bound on the precedence of what may stand
 * there. No production is empty. */
#ifndef PARSER_MIXFIX_GRAMMAR_H
#define PARSER_MIXFIX_GRAMMAR_H

#include "parser/mixfix.h"
#include "parser/notation.h"

/* A nonterminal: one of these, or one that `kind_category` gives. */
typedef uint32_t Category;

enum {
    CATEGORY_WHOLE, /* the input */
    CATEGORY_ANY_TERM,
    CATEGORY_FRAGMENT,
    CATEGORY_CONDITION,
    CATEGORY_MEMBERSHIP, /* these three are in the order of StatementType */
    CATEGORY_EQUATION,
    CATEGORY_RULE,
    CATEGORY_CONDITIONAL_MEMBERSHIP,
    CATEGORY_CONDITIONAL_EQUATION,
    CATEGORY_CONDITIONAL_RULE,
    CATEGORY_SEARCH_PAIR,
    CATEGORY_SEARCH,
    CATEGORY_MATCH_PAIR,
    CATEGORY_MATCH,
    CATEGORY_FIRST_OF_KINDS
};

/* The categories that each kind has. */
typedef enum Role {
    ROLE_TERM,
    ROLE_ARGUMENTS, /* `a, b` in `f(a, b, c)`, for an associative f */
    ROLE_SORT,
    ROLE_SORTS,     /* `A, B` in `X:[A, B]` */
    ROLE_QUALIFIER, /* `.A` */
    ROLE_COUNT
} Role;

static inline Category kind_category(const Kind *kind, Role role)
{
    return CATEGORY_FIRST_OF_KINDS + (Category)kind->id * ROLE_COUNT + role;
}

static inline bool category_has_role(Category category, Role role)
{
    return category >= CATEGORY_FIRST_OF_KINDS &&
           (category - CATEGORY_FIRST_OF_KINDS) % ROLE_COUNT == role;
}

static inline const Kind *category_kind(const Signature *signature, Category category)
{
    return signature->kinds.items[(category - CATEGORY_FIRST_OF_KINDS) / ROLE_COUNT];
}

/* What a production means. */
typedef enum Meaning {
    MEANING_NONE,        /* just what its parts mean */
    MEANING_APPLY,       /* `symbol` on the terms among its parts */
    MEANING_UNIT_TUPLE,  /* the same, for an operator that looks like plain parentheses */
    MEANING_BARE_OBJECT, /* `< O : C | >`: the same, with the empty set of attributes last */
    MEANING_ITERATE,     /* `f^n(t)` */
    MEANING_RAW_RUN,     /* of `variant` tokens; see raw_run.h */
    MEANING_NATURAL,
    MEANING_NEGATIVE,
    MEANING_RATIONAL,
    MEANING_FLOAT,
    MEANING_STRING,
    MEANING_QID,
    MEANING_DECLARED_VARIABLE, /* `X`, of `sort` */
    MEANING_VARIABLE,          /* `X:Nat` */
    MEANING_SORT,
    MEANING_FRAGMENT, /* of the type `variant`; the two sides of a statement are one too */
    MEANING_BOOLEAN,  /* a fragment that is one term */
    MEANING_SEARCH    /* with the arrow `variant` */
} Meaning;

typedef struct Element {
    const Name *token; /* NULL for a category */
    Category category;
    int bound;
} Element;

typedef struct Production {
    Category category;
    int precedence;
    Meaning meaning;
    int variant;
    const Symbol *symbol;
    const Sort *sort;
    uint32_t length;
    Element elements[];
} Production;

typedef VECTOR(const Production *) ProductionVector;

/* What is known about a token. */
typedef struct Word {
    ProductionVector begins;    /* the productions that begin with it */
    ProductionVector iterated;  /* those that begin with it, `^` and a number */
    ProductionVector variables; /* those that begin with a name, a colon and it */
    bool is_in_terms;           /* it occurs somewhere in the production of a term */
} Word;

typedef enum LiteralClass {
    LITERAL_NONE,
    LITERAL_NATURAL,
    LITERAL_NEGATIVE,
    LITERAL_RATIONAL,
    LITERAL_FLOAT,
    LITERAL_STRING,
    LITERAL_QID,
    LITERAL_CLASS_COUNT
} LiteralClass;

typedef struct CategoryTables {
    ProductionVector begins;  /* the productions that begin with this category */
    ProductionVector corners; /* this category's productions that begin with a category */

    /* For the terms of a kind: `( t )` and `( t ) .Sort`. They are in no other table. A kind
     * with raw runs has only the second. */
    const Production *group;
    const Production *qualified;
} CategoryTables;

typedef struct Tables {
    Arena *arena;
    const Signature *signature;
    Table words;
    size_t category_count;
    CategoryTables *categories;
    ProductionVector literals[LITERAL_CLASS_COUNT];
    ProductionVector kind_variables; /* `X:[A]` */
    ProductionVector raw_runs;       /* which begin with any token */
    bool has_unit_tuples;
    const Name *open;
    const Name *close;
    Table expectations; /* see expectation.c */
} Tables;

struct Grammar {
    Arena *arena;
    const Signature *signature;
    Grammar *owner; /* of the tables */
    Tables *tables; /* NULL until they are needed */
    Table declared; /* from a variable's or an alias's name to its production */
    NameVector declared_names;
    Table excused;
    const Name *hole;       /* a token that is a variable of every kind, or NULL */
    ProductionVector holes; /* and its productions */
    GrammarAdviser adviser;
    void *adviser_data;
};

Tables *tables_new(Arena *arena, const Signature *signature);
Tables *grammar_tables(Grammar *grammar);

/* Its `length` elements have yet to be filled in. */
Production *production_new(Arena *arena, Category category, Meaning meaning, size_t length);

/* A grammar like `base`, in which `hole` stands for any term. It must not be declared in. */
Grammar *grammar_with_hole(Arena *arena, const Grammar *base, const Name *hole);

/* Replaces the vector's contents by the productions that can begin with the token. */
void grammar_productions_of(Grammar *grammar, const Name *token, Arena *arena,
                            ProductionVector *productions);

LiteralClass literal_class(Context *context, const Name *token);

/* Where the number of `f^3` starts, or 0 if the token has no such form. */
size_t token_exponent(const Name *token);

/* Where the sort of `X:Nat` starts, or 0 if the token has no such form. */
size_t token_sort_suffix(const Name *token);

#endif
