/* TUPLE[n], which for n = 2 is:
 *
 *     fmod TUPLE[2]{C1 :: TRIV, C2 :: TRIV} is
 *       sort Tuple{C1,C2} .
 *       op ((_,_)) : C1$Elt C2$Elt -> Tuple{C1,C2} [ctor] .
 *       ops pi1 p1_ : Tuple{C1,C2} -> C1$Elt .
 *       ops pi2 p2_ : Tuple{C1,C2} -> C2$Elt .
 *       eq pi1((V1:C1$Elt, V2:C2$Elt)) = V1:C1$Elt .
 *       ...
 *     endfm
 *
 * The projections are named `pi1` in the PALS paper, and `p1_` in Full Maude. */
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "modules/derive.h"

/* Each of the 2n equations has n variables. */
enum { LARGEST_TUPLE = 1000 };

static const Name *joined_name(Arena *arena, size_t size, const char *open, const char *separator,
                               bool is_numbered, const char *close)
{
    Text text = {.arena = arena};
    for (size_t i = 1; i <= size; i++) {
        text_append(&text, i == 1 ? open : separator);
        if (is_numbered) {
            text_format(&text, "%zu", i);
        }
    }
    text_append(&text, close);
    return name_intern(arena->context, text.bytes, text.length);
}

static bool add_parameters(Module *module, size_t size)
{
    Context *context = module->arena->context;
    Module *theory =
        database_require_module(module->database, name_of(context, "TRIV"), module->span);
    if (theory != NULL && (!theory->is_theory || theory->own_sorts.count != 1)) {
        report_error(context, module->span, "tuples need the library's theory TRIV");
        return false;
    }
    for (size_t i = 1; theory != NULL && i <= size; i++) {
        const Name *name = name_format(context, "C%zu", i);
        Module *copy = derive_parameter(name, theory, module->span);
        if (copy == NULL) {
            return false;
        }
        assemble_add_parameter(module, (Parameter){name, theory, copy, NULL});
    }
    return theory != NULL;
}

static void add_operators(Module *module, const Sort *tuple, size_t size)
{
    Arena *arena = module->arena;
    const Sort **components = ARENA_ARRAY(arena, const Sort *, size);
    for (size_t i = 0; i < size; i++) {
        const Module *copy = module->parameters.items[i].copy;
        components[i] = signature_find_sort(module->signature, copy->own_sorts.items[0]->name);
    }
    assemble_add_operator(
        module, &(Declaration){.name = joined_name(arena, size, "`(_", "`,_", false, "`)"),
                               .span = module->span,
                               .arity = size,
                               .domain = components,
                               .range = tuple,
                               .attributes.flags = OPERATOR_CTOR});
    for (size_t i = 0; i < 2 * size; i++) {
        const Name *name = name_format(arena->context, i < size ? "pi%zu" : "p%zu_", i % size + 1);
        assemble_add_operator(module, &(Declaration){.name = name,
                                                     .span = module->span,
                                                     .arity = 1,
                                                     .domain = &tuple,
                                                     .range = components[i % size]});
    }
}

static void add_equations(Module *module, size_t size)
{
    Arena *arena = module->arena;
    Context *context = arena->context;
    const Operator *operators = &module->operators.items[module->first_own_operator];
    Term *variables = roots_push(context, size);
    for (size_t i = 0; i < size; i++) {
        variables[i] = term_variable(context, name_format(context, "V%zu", i + 1),
                                     operators[0].declaration->domain[i]);
    }
    Term tuple = term_make(context, operators[0].symbol, variables, size);
    for (size_t i = 0; i < 2 * size; i++) {
        Statement *equation = ARENA_NEW(arena, Statement);
        *equation = (Statement){.type = STATEMENT_EQUATION,
                                .span = module->span,
                                .left = term_make1(context, operators[1 + i].symbol, tuple),
                                .right = variables[i % size],
                                .origin = module};
        statement_seal(arena, equation);
        VECTOR_PUSH(arena, &module->own_statements, equation);
    }
    roots_pop(context, variables);
    module->has_own_statements = true;
}

Module *derive_tuple(Database *database, size_t size, Span span)
{
    if (size < 1 || size > LARGEST_TUPLE) {
        report_error(database->context, span, "a tuple has from 1 to %d components", LARGEST_TUPLE);
        return NULL;
    }
    const Name *name = name_format(database->context, "TUPLE[%zu]", size);
    Module *module = derive_find(database, name);
    if (module != NULL) {
        return module;
    }
    module = assemble_begin(database, name, MODULE_FUNCTIONAL, false);
    module->span = span;
    if (!add_parameters(module, size)) {
        return assemble_abandon(module);
    }
    assemble_import_sorts(module);
    const Sort *tuple = assemble_add_sort(
        module, joined_name(module->arena, size, "Tuple{C", ",C", true, "}"), span);
    if (!assemble_import_operators(module)) {
        return assemble_abandon(module);
    }
    add_operators(module, tuple, size);
    assemble_close_operators(module, NULL, NULL);
    add_equations(module, size);
    return derive_keep(module);
}
