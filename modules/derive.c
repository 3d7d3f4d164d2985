/* Sums, the copies of parameter theories, and what all derived modules share. */
#include "modules/derive.h"

#include <stdlib.h>

Module *derive_find(Database *database, const Name *name)
{
    return (Module *)*catalog_derived_slot(database, &database->modules, name);
}

Module *derive_keep(Module *module)
{
    Database *database = module->database;
    Resource **slot = catalog_derived_slot(database, &database->modules, module->name);
    resource_give(&assemble_complete(module)->resource, slot);
    return module;
}

void derive_add_bound(Arena *arena, NameVector *bound, const NameVector *names)
{
    for (size_t i = 0; i < names->count; i++) {
        size_t j = 0;
        while (j < bound->count && bound->items[j] != names->items[i]) {
            j++;
        }
        if (j == bound->count) {
            VECTOR_PUSH(arena, bound, names->items[i]);
        }
    }
}

void derive_append_operand(Text *text, const Module *module, bool for_braces)
{
    bool is_compound =
        module->origin == ORIGIN_SUM || (for_braces && module->origin == ORIGIN_RENAMING);
    text_format(text, is_compound ? "(%s)" : "%s", module->name->text);
}

Module *derive_begin_copy(Module *base, const Name *name, ModuleOrigin origin, Span span)
{
    context_check_stack(base->arena->context);
    context_poll(base->arena->context);
    Module *copy = assemble_begin(base->database, name, base->type, base->is_theory);
    resource_depend(&copy->resource, &base->resource);
    copy->base = base;
    copy->origin = origin;
    copy->span = span;
    copy->has_errors = base->has_errors;
    derive_add_bound(copy->arena, &copy->bound_parameters, &base->bound_parameters);
    return copy;
}

/* A subsort whose two sides an instantiation makes equal says nothing any more, and is dropped. */
static void copy_sorts(Module *copy)
{
    const Module *base = copy->base;
    for (size_t i = 0; i < base->own_sorts.count; i++) {
        const Sort *sort = base->own_sorts.items[i];
        assemble_add_sort(copy, renaming_sort(copy->renaming, sort->name), sort->span);
    }
    Translation translation = {base->signature, copy->signature, copy->renaming};
    for (size_t i = 0; i < base->own_subsorts.count; i++) {
        const Subsort *subsort = &base->own_subsorts.items[i];
        Sort *lower = translate_sort(&translation, subsort->lower);
        Sort *upper = translate_sort(&translation, subsort->upper);
        if (lower != upper || copy->origin != ORIGIN_INSTANCE) {
            assemble_add_subsort(copy, lower, upper, copy->span);
        }
    }
}

Module *derive_finish_copy(Module *copy)
{
    copy_sorts(copy);
    if (!assemble_import_operators(copy)) {
        return assemble_abandon(copy);
    }
    const Module *base = copy->base;
    for (size_t i = base->first_own_operator; i < base->operators.count; i++) {
        assemble_copy_operator(copy, &base->operators.items[i]);
    }
    assemble_close_operators(copy, NULL, NULL);
    return derive_keep(copy);
}

/* A sum does not depend on how it is written. As in Maude, its operands are in the order in which
 * their names first appeared, and those of the library appear first, in this order. */
static size_t operand_rank(const Module *operand)
{
    static const char *const library[] = {
        "BOOL",    "TRUTH-VALUE", "BOOL-OPS",  "TRUTH",        "EXT-BOOL",   "NAT",
        "INT",     "RAT",         "FLOAT",     "STRING",       "CONVERSION", "RANDOM",
        "BOUND",   "QID",         "NAT-LIST",  "LIST{Nat}",    "QID-LIST",   "LIST{Qid}",
        "QID-SET", "SET{Qid}",    "META-TERM", "META-MODULE",  "META-VIEW",  "META-LEVEL",
        "LEXICAL", "COUNTER",     "LOOP-MODE", "CONFIGURATION"};
    size_t count = sizeof library / sizeof *library;
    for (size_t i = 0; i < count; i++) {
        if (name_is(operand->name, library[i])) {
            return i;
        }
    }
    return count + operand->name->serial;
}

static int compare_operands(const void *left, const void *right)
{
    size_t first = operand_rank(*(Module *const *)left);
    size_t second = operand_rank(*(Module *const *)right);
    return (first > second) - (first < second);
}

static const Name *name_sum(Context *context, const ModuleVector *operands)
{
    Arena *scratch = scratch_open(context);
    Text text = {.arena = scratch};
    for (size_t i = 0; i < operands->count; i++) {
        text_append(&text, i > 0 ? " + " : "");
        derive_append_operand(&text, operands->items[i], false);
    }
    const Name *name = name_intern(context, text.bytes, text.length);
    scratch_close(scratch);
    return name;
}

Module *derive_sum(Database *database, ModuleVector *operands, Span span)
{
    qsort(operands->items, operands->count, sizeof(Module *), compare_operands);
    size_t distinct = 1;
    for (size_t i = 1; i < operands->count; i++) {
        if (operands->items[i] != operands->items[distinct - 1]) {
            operands->items[distinct++] = operands->items[i];
        }
    }
    operands->count = distinct;
    if (distinct == 1) {
        return operands->items[0];
    }
    const Name *name = name_sum(database->context, operands);
    Module *sum = derive_find(database, name);
    if (sum != NULL) {
        return sum;
    }
    sum = assemble_begin(database, name, MODULE_FUNCTIONAL, false);
    sum->origin = ORIGIN_SUM;
    sum->span = span;
    for (size_t i = 0; i < operands->count; i++) {
        Module *operand = operands->items[i];
        sum->type = operand->type > sum->type ? operand->type : sum->type;
        sum->is_theory |= operand->is_theory;
        assemble_add_import(sum, (Import){.mode = IMPORT_INCLUDING, .module = operand});
        derive_add_bound(sum->arena, &sum->bound_parameters, &operand->bound_parameters);
    }
    assemble_import_sorts(sum);
    if (!assemble_import_operators(sum)) {
        return assemble_abandon(sum);
    }
    assemble_close_operators(sum, NULL, NULL);
    return derive_keep(sum);
}

/* `X$` goes before each sort, each label and each `pconst` constant that a theory declares. */
static Renaming *qualify_names(Arena *arena, const Name *parameter, const Module *theory)
{
    Renaming *renaming = ARENA_NEW(arena, Renaming);
    renaming->label_prefix = parameter;
    const Signature *signature = theory->signature;
    for (size_t i = 0; i < signature->declared_sort_count; i++) {
        const Sort *sort = signature->sorts.items[i];
        if (module_sort_owner(theory, sort)->is_theory) {
            name_map_add(arena, &renaming->sorts, sort->name,
                         name_format(arena->context, "%s$%s", parameter->text, sort->name->text));
        }
    }
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if ((symbol->flags & OPERATOR_PCONST) != 0 && symbol_owner(symbol)->is_theory) {
            OperatorMapping mapping = renaming_select(arena, symbol, NULL);
            mapping.to = name_format(arena->context, "%s$%s", parameter->text, symbol->name->text);
            renaming_add_operator(arena, renaming, &mapping);
        }
    }
    return renaming;
}

Module *derive_parameter(const Name *parameter, Module *theory, Span span)
{
    const Name *name =
        name_format(theory->arena->context, "%s :: %s", parameter->text, theory->name->text);
    Module *copy = derive_find(theory->database, name);
    if (copy != NULL) {
        return copy;
    }
    copy = derive_begin_copy(theory, name, ORIGIN_PARAMETER, span);
    copy->renaming = qualify_names(copy->arena, parameter, theory);
    for (size_t i = 0; i < theory->imports.count; i++) {
        Module *imported = theory->imports.items[i].module;
        imported = imported->is_theory ? derive_parameter(parameter, imported, span) : imported;
        if (imported == NULL) {
            return assemble_abandon(copy);
        }
        assemble_add_import(copy,
                            (Import){.mode = theory->imports.items[i].mode, .module = imported});
    }
    assemble_import_sorts(copy);
    return derive_finish_copy(copy);
}
