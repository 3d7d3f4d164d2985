/* The syntax tree of modules, views and commands.
 *
 * Nothing here has been looked up: sorts and modules are names, and terms and statements are
 * bubbles, which the mixfix parser reads once the signature is known. The meta-level makes the
 * same trees, with builders in place of bubbles and with empty spans. All zeros is a valid
 * start for every node, and a tree lives in one arena. */
#ifndef PARSER_SYNTAX_H
#define PARSER_SYNTAX_H

#include "core/statement.h"
#include "parser/token.h"

/* Names, each with its position. A structured sort is one name without spaces or backquotes,
 * `Map{Nat,List{X}}`. An operator's name is one too, spelt as in `Declaration`. */
typedef VECTOR(Token) TokenVector;

/* A sort, or with `is_kind` the kind `[A,B]` of these sorts. The arrow `~>` has already turned
 * every type of its declaration into a kind. */
typedef struct TypeSyntax {
    bool is_kind;
    TokenVector sorts; /* exactly one, unless `is_kind` */
    Span span;
} TypeSyntax;

typedef VECTOR(TypeSyntax) TypeVector;

/* Makes a term on the heap, or returns TERM_NONE. `kind` is the expected one, or NULL. */
typedef Term (*TermBuilder)(Context *context, const Signature *signature, const Kind *kind,
                            void *data);

/* Fills in a zeroed statement, not yet sealed, with its vectors in `arena`. */
typedef bool (*StatementBuilder)(Arena *arena, const Signature *signature, Statement *statement,
                                 void *data);

/* A term: what `build` makes if that is set, and otherwise the bubble. */
typedef struct TermSyntax {
    Bubble bubble;
    TermBuilder build;
    void *data;
} TermSyntax;

static inline bool term_syntax_is_given(const TermSyntax *term)
{
    return term->build != NULL || term->bubble.count > 0;
}

/* Renamings and views */

typedef enum MappingType {
    MAPPING_SORT,
    MAPPING_OPERATOR,
    MAPPING_TERM, /* `op f(X) to term g(X)`, in views only */
    MAPPING_LABEL,
    MAPPING_CLASS,
    MAPPING_ATTRIBUTE,
    MAPPING_MESSAGE,
    MAPPING_STRATEGY /* only the span is kept */
} MappingType;

typedef struct MappingSyntax {
    MappingType type;
    Span span;
    Token from; /* an attribute's name is bare: `size`, not "size`:_" */
    Token to;
    bool has_types; /* `op f : A B -> C to g`; for `attr a : C to b` just the range */
    TypeVector domain;
    TypeSyntax range;
    OperatorAttributes attributes; /* prec, gather, format and latex, in a renaming */
    TermSyntax from_term;          /* these two are for MAPPING_TERM */
    TermSyntax to_term;
} MappingSyntax;

typedef VECTOR(MappingSyntax) MappingVector;

/* Module expressions */

typedef enum ExpressionType {
    EXPRESSION_NAME,          /* `name` */
    EXPRESSION_SUM,           /* `operands`, two or more */
    EXPRESSION_RENAMING,      /* `base * (mappings)` */
    EXPRESSION_INSTANTIATION, /* `base{operands}` */
    EXPRESSION_TUPLE          /* `TUPLE[size]`, usually the base of an instantiation */
} ExpressionType;

typedef struct ModuleExpression ModuleExpression;
typedef VECTOR(const ModuleExpression *) ExpressionVector;

/* The operands of an instantiation are view expressions: the name of a view or a parameter,
 * or an instantiation of such a name. */
struct ModuleExpression {
    ExpressionType type;
    Span span;
    const Name *name;
    const ModuleExpression *base;
    ExpressionVector operands;
    MappingVector mappings;
    size_t size;
};

/* Declarations */

typedef enum ImportMode {
    IMPORT_PROTECTING,
    IMPORT_EXTENDING,
    IMPORT_INCLUDING,
    IMPORT_GENERATED_BY
} ImportMode;

typedef struct ImportSyntax {
    ImportMode mode;
    const ModuleExpression *expression;
    Span span;
} ImportSyntax;

/* `X :: TRIV` */
typedef struct ParameterSyntax {
    Token name;
    const ModuleExpression *theory;
} ParameterSyntax;

typedef VECTOR(ParameterSyntax) ParameterVector;

/* `subsorts A B < C < D E` has three groups, the lowest first. So has a `subclasses`. */
typedef struct SubsortSyntax {
    VECTOR(TokenVector) groups;
    Span span;
} SubsortSyntax;

typedef struct HookSyntax {
    HookType type;
    Token name;
    NameVector words;    /* HOOK_ID */
    Token operator_name; /* HOOK_OP: `(name : domain ~> range)`; each sort stands for its kind */
    TokenVector domain;
    Token range;
    TermSyntax term; /* HOOK_TERM */
} HookSyntax;

/* One `op`, `ops`, `msg` or `msgs`. Attributes are as written, except that `id:` sets both
 * identity flags, a bare `frozen` lists every argument, and `msg` sets OPERATOR_MESSAGE and
 * OPERATOR_CTOR. They have not been checked against the arity or against each other. */
typedef struct OperatorSyntax {
    TokenVector names;
    TypeVector domain;
    TypeSyntax range;
    bool is_partial; /* written with `~>` */
    bool is_message; /* written with `msg` or `msgs` */
    OperatorAttributes attributes;
    TermSyntax identity;
    VECTOR(HookSyntax) hooks;
    Span span;
} OperatorSyntax;

typedef struct VariableSyntax {
    TokenVector names;
    TypeSyntax type;
    Span span;
} VariableSyntax;

typedef VECTOR(VariableSyntax) VariableVector;

typedef struct ClassAttributeSyntax {
    Token name; /* bare: `size` */
    TypeSyntax type;
} ClassAttributeSyntax;

typedef struct ClassSyntax {
    Token name;
    VECTOR(ClassAttributeSyntax) attributes;
    Span span;
} ClassSyntax;

/* The bubble is everything between the keyword and the final period, label and attributes
 * included. If `build` is set it is used instead. */
typedef struct StatementSyntax {
    StatementType type;
    bool is_conditional; /* `cmb`, `ceq`, `cq` or `crl` */
    Token keyword;
    Bubble bubble;
    StatementBuilder build;
    void *data;
    Span span; /* from the keyword to the period */
} StatementSyntax;

/* Modules and views */

typedef enum ModuleType {
    MODULE_FUNCTIONAL, /* fmod, fth */
    MODULE_SYSTEM,     /* mod, th */
    MODULE_OBJECT,     /* omod, oth */
    MODULE_STRATEGY    /* smod, sth */
} ModuleType;

/* Each vector is in the order of the text. A declaration with a syntax error has been reported
 * and left out, as has a class outside an object module. A rule in a functional module has been
 * reported too, but is kept, as Maude keeps it. */
typedef struct ModuleSyntax {
    ModuleType type;
    bool is_theory;
    bool has_errors;       /* a declaration was left out, so what uses it need not be reported */
    bool is_parenthesised; /* as in Full Maude */
    Token name;
    ParameterVector parameters;
    VECTOR(ImportSyntax) imports;
    TokenVector sorts;
    VECTOR(SubsortSyntax) subsorts;
    VECTOR(ClassSyntax) classes;
    VECTOR(SubsortSyntax) subclasses;
    VECTOR(OperatorSyntax) operators;
    VariableVector variables;
    VECTOR(StatementSyntax) statements;
    VECTOR(Span) strategies; /* each `strat`, `sd` and `csd`, which are set aside */
    TokenVector dropped;     /* every token of the declarations that were left out */
    Span span;
} ModuleSyntax;

typedef struct ViewSyntax {
    Token name;
    ParameterVector parameters;
    const ModuleExpression *from;
    const ModuleExpression *to;
    VariableVector variables;
    MappingVector mappings;
    bool has_errors; /* a mapping with a syntax error was reported and left out */
    Span span;
} ViewSyntax;

/* Commands */

enum { BOUND_NONE = -1 };

/* `keyword [first, second] in module : body .`, where only some commands take the middle
 * parts. The words after `show` and `set` are in the body. */
typedef struct CommandSyntax {
    Token keyword;    /* as written: `red` */
    const char *name; /* in full: "reduce" */
    int64_t bounds[2];
    const ModuleExpression *module; /* or NULL */
    Bubble body;
    const char *line; /* for `load`, `in`, `sload`, `cd` and the like: the rest of the line */
    Span span;
} CommandSyntax;

typedef enum ItemType {
    ITEM_MODULE,
    ITEM_VIEW,
    ITEM_COMMAND,
    ITEM_INVALID /* a mistake, which has been reported */
} ItemType;

/* One thing at the top level of a file. */
typedef struct Item {
    ItemType type;
    Span span;
    ModuleSyntax *module;
    ViewSyntax *view;
    CommandSyntax *command;
} Item;

#endif
