/* Resolving mappings against a signature. */
#include "modules/mapping.h"

#include "modules/assemble.h"

const Name *mapping_operator_name(Context *context, const MappingSyntax *mapping, Token side)
{
    switch (mapping->type) {
    case MAPPING_OPERATOR:
    case MAPPING_MESSAGE:
        return side.name;
    case MAPPING_CLASS:
        return name_of_sort_as_operator(context, side.name);
    case MAPPING_ATTRIBUTE:
        return name_of_attribute(context, side.name);
    default:
        return NULL;
    }
}

static const Kind *kind_named(const Signature *signature, const Name *name)
{
    const Sort *sort = signature_find_sort(signature, name);
    return sort != NULL ? sort->kind : NULL;
}

static bool has_type(const Signature *signature, const Kind *kind, const TypeSyntax *type)
{
    for (size_t i = 0; i < type->sorts.count; i++) {
        if (kind_named(signature, type->sorts.items[i].name) == kind) {
            return true;
        }
    }
    return false;
}

/* An attribute is narrowed down by the sort of its value; naming its class narrows nothing, since
 * classes share their attributes. */
static bool selects_attribute(const MappingSyntax *mapping, const Symbol *symbol)
{
    const Signature *signature = symbol->signature;
    if (symbol->arity != 1 || !mapping->has_types) {
        return symbol->arity == 1;
    }
    const Name *owner =
        name_of_sort_as_operator(signature->arena->context, mapping->range.sorts.items[0].name);
    return has_type(signature, symbol->domain[0], &mapping->range) ||
           signature_symbols_named(signature, owner)->count > 0;
}

static bool selects(const MappingSyntax *mapping, const Symbol *symbol)
{
    const Signature *signature = symbol->signature;
    if (mapping->type == MAPPING_CLASS) {
        return symbol->arity == 0 && symbol->range == kind_named(signature, mapping->from.name);
    }
    if (mapping->type == MAPPING_ATTRIBUTE) {
        return selects_attribute(mapping, symbol);
    }
    if (!mapping->has_types) {
        return true;
    }
    bool is_selected = symbol->polymorph == NULL && symbol->arity == mapping->domain.count &&
                       has_type(signature, symbol->range, &mapping->range);
    for (size_t i = 0; is_selected && i < symbol->arity; i++) {
        is_selected = has_type(signature, symbol->domain[i], &mapping->domain.items[i]);
    }
    return is_selected;
}

SymbolVector mapping_symbols(Arena *arena, const MappingSyntax *mapping, const Signature *signature)
{
    SymbolVector symbols = {0};
    const Name *name = mapping_operator_name(arena->context, mapping, mapping->from);
    if (name == NULL) {
        return symbols;
    }
    const SymbolVector *named = signature_symbols_named(signature, name);
    for (size_t i = 0; i < named->count; i++) {
        if (selects(mapping, named->items[i])) {
            VECTOR_PUSH(arena, &symbols, named->items[i]);
        }
    }
    return symbols;
}

static void add_sort(Arena *arena, Renaming *renaming, const MappingSyntax *mapping,
                     const Module *module)
{
    const Name *name = mapping->from.name;
    const Sort *sort = signature_find_sort(module->signature, name);
    if (sort == NULL) {
        report_advice(arena->context, mapping->from.span, "%s has no sort '%s' to rename",
                      module->name->text, name->text);
    } else if (module_sort_owner(module, sort)->origin == ORIGIN_PARAMETER) {
        report_advice(arena->context, mapping->from.span,
                      "'%s' is not renamed, because it comes from a parameter", name->text);
    }
    name_map_add(arena, &renaming->sorts, name, mapping->to.name);
}

static void add_operators(Arena *arena, Renaming *renaming, const MappingSyntax *mapping,
                          const Module *module)
{
    const Name *name = mapping_operator_name(arena->context, mapping, mapping->to);
    SymbolVector symbols = mapping_symbols(arena, mapping, module->signature);
    if (name != NULL && symbols.count == 0 && mapping->type != MAPPING_CLASS) {
        report_advice(arena->context, mapping->from.span, "%s has no operator '%s' %sto rename",
                      module->name->text, mapping->from.name->text,
                      mapping->has_types ? "on these sorts " : "");
    }
    for (size_t i = 0; i < symbols.count; i++) {
        OperatorMapping selected = renaming_select(arena, symbols.items[i], NULL);
        selected.to = name;
        selected.syntax = mapping->type != MAPPING_ATTRIBUTE ? &mapping->attributes : NULL;
        renaming_add_operator(arena, renaming, &selected);
    }
}

Renaming mapping_renaming(Arena *arena, const MappingVector *mappings, const Module *module)
{
    Renaming renaming = {0};
    for (size_t i = 0; i < mappings->count; i++) {
        const MappingSyntax *mapping = &mappings->items[i];
        if (mapping_is_of_sort(mapping)) {
            add_sort(arena, &renaming, mapping, module);
        } else if (mapping->type == MAPPING_LABEL) {
            name_map_add(arena, &renaming.labels, mapping->from.name, mapping->to.name);
        }
        if (mapping->has_types) {
            add_operators(arena, &renaming, mapping, module);
        }
    }
    for (size_t i = 0; i < mappings->count; i++) {
        if (!mappings->items[i].has_types) {
            add_operators(arena, &renaming, &mappings->items[i], module);
        }
    }
    return renaming;
}
