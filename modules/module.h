/* A module: its own declarations, and the flattened signature that they form with its imports.
 *
 * Renamed copies, instances and sums are modules too. The signature is complete when the module
 * is handed out. The grammar and the statements are made when first asked for, so the functions
 * below allocate, and belong to the main thread. They never collect garbage. */
#ifndef MODULES_MODULE_H
#define MODULES_MODULE_H

#include "modules/resource.h"
#include "parser/syntax.h"

typedef struct Module Module;
typedef struct View View;
typedef VECTOR(Module *) ModuleVector;
typedef VECTOR(View *) ViewVector;

/* `X :: TRIV` */
typedef struct Parameter {
    const Name *name;
    Module *theory;
    Module *copy;                       /* of the theory, with `X$Elt` for `Elt` */
    const ModuleExpression *expression; /* as written; NULL in a derived module */
} Parameter;

typedef VECTOR(Parameter) Parameters;

typedef struct Import {
    ImportMode mode;
    Module *module;
    const ModuleExpression *expression; /* as written; NULL in a derived module */
    bool is_automatic;                  /* as BOOL usually is; it has an expression too */
} Import;

typedef struct Subsort {
    const Sort *lower;
    const Sort *upper;
    Span span;
} Subsort;

/* One declaration of an operator. Its identity and hooks are those of the symbol. */
typedef struct Operator {
    const Declaration *declaration; /* its `origin` is the Module that declares it */
    Symbol *symbol;                 /* for a polymorph, its instance at the first kind */
} Operator;

/* What the command's `in M :` or the import named, or how it was derived from other modules. */
typedef enum ModuleOrigin {
    ORIGIN_TEXT,
    ORIGIN_SUM,       /* of its imports */
    ORIGIN_RENAMING,  /* `base * (renaming)` */
    ORIGIN_PARAMETER, /* `parameter :: base` */
    ORIGIN_INSTANCE   /* `base{arguments}` */
} ModuleOrigin;

/* An argument of an instantiation: a view, or else a parameter of the enclosing module. */
typedef struct Argument {
    View *view;
    const Name *parameter;
    Module *theory; /* the parameter's */
} Argument;

typedef VECTOR(Argument) Arguments;

struct Module {
    Resource resource;
    Arena *arena; /* lives as long as the module */
    struct Database *database;
    const Name *name; /* as Maude prints it: `LIST{Nat} * (sort List{Nat} to NatList)` */
    ModuleType type;
    bool is_theory;
    bool has_errors; /* here or in an import, a faulty declaration was reported and left out */
    Span span;
    const ModuleSyntax *syntax; /* NULL in a derived module */

    Parameters parameters;  /* those that are still to be instantiated */
    VECTOR(Import) imports; /* the automatic ones first */
    ModuleVector parts; /* every module that it includes, each after its own parts; not itself */

    Signature *signature;
    SortVector own_sorts; /* declared here, in order */
    VECTOR(Subsort) own_subsorts;
    VECTOR(Operator) operators; /* all, in order; its own begin at `first_own_operator` */
    size_t first_own_operator;
    TermVector variables; /* declared with `var`; persistent */

    struct Engine *engine; /* for `engine_cached`, with `arena` */

    /* The rest is private to this folder. */
    ModuleOrigin origin;
    Module *base;
    const struct Renaming *renaming; /* from the base's names to this module's */
    Arguments arguments;
    VECTOR(const Module *) sort_owners; /* by sort id */
    NameVector excused;                 /* words of the declarations that were faulty */
    Table irregular; /* the names of the operators that it was warned are not preregular */
    NameVector bound_parameters; /* of an enclosing module, as X in LIST{X} */
    struct Grammar *grammar;
    bool has_own_statements;
    StatementVector own_statements;
    Specification *specification;
    uint64_t mark; /* for visiting each module once */
};

/* All the statements, imported ones too, in the order in which they are tried. Each one's
 * `origin` is the Module that declares it. */
Specification *module_specification(Module *module);

/* The memberships, equations and rules that the module itself declares, in the order of the text.
 * They are among those of the specification. */
const StatementVector *module_own_statements(Module *module);

/* For parsing and printing, with the module's variables declared. */
struct Grammar *module_grammar(Module *module);

/* A module lives while the database names it or someone has retained it. Retain a module that
 * is to be used after the next module or view has been entered. Releasing accepts NULL. */
Module *module_retain(Module *module);
void module_release(Module *module);

/* Retains the module until `arena` is freed. Finalizers run latest first, so call this before
 * putting anything in the arena that uses the module. */
Module *module_hold(Arena *arena, Module *module);

/* Whether it, or something that it was made from, has been redefined. It still works. */
static inline bool module_is_stale(const Module *module)
{
    return module->resource.is_stale;
}

/* `fmod`, `th` and so on, and the word that ends such a module. */
const char *module_keyword(ModuleType type, bool is_theory);
const char *module_end_keyword(ModuleType type, bool is_theory);

#endif
