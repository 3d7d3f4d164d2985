/* Renamed copies of modules.
 *
 * A renaming is first cut down to what it changes in the module, so that renamings with the same
 * effect give the same copy. Each import is then renamed in the same way, and one that the
 * renaming does not touch is shared with the original. What a parameter declares is never
 * renamed. */
#include "modules/derive.h"
#include "modules/show_source.h"

#include <string.h>

static bool is_from_parameter(const Module *owner)
{
    return owner->origin == ORIGIN_PARAMETER;
}

static void restrict_sorts(Arena *arena, Renaming *result, const Renaming *renaming,
                           const Module *module)
{
    for (size_t i = 0; renaming->sorts.pairs.count > 0 && i < module->sort_owners.count; i++) {
        const Sort *sort = module->signature->sorts.items[i];
        const Name *image = renaming_sort(renaming, sort->name);
        if (image != sort->name && !is_from_parameter(module_sort_owner(module, sort))) {
            name_map_add(arena, &result->sorts, sort->name, image);
        }
    }
}

static void restrict_labels(Arena *arena, Renaming *result, const Renaming *renaming,
                            Module *module)
{
    for (size_t i = 0; renaming->labels.pairs.count > 0 && i <= module->parts.count; i++) {
        Module *part = i < module->parts.count ? module->parts.items[i] : module;
        const StatementVector *statements = module_own_statements(part);
        for (size_t j = 0; !is_from_parameter(part) && j < statements->count; j++) {
            const Name *label = statements->items[j]->label;
            if (label != NULL && name_map_apply(&renaming->labels, label) != label) {
                name_map_add(arena, &result->labels, label,
                             name_map_apply(&renaming->labels, label));
            }
        }
    }
}

/* The renaming that was written may be gone before the copy is. */
static const OperatorAttributes *copy_syntax(Arena *arena, const OperatorAttributes *syntax)
{
    if (syntax == NULL) {
        return NULL;
    }
    OperatorAttributes *copy = ARENA_NEW(arena, OperatorAttributes);
    *copy = (OperatorAttributes){
        .flags = syntax->flags, .precedence = syntax->precedence, .latex = syntax->latex};
    if (syntax->gather != NULL) {
        copy->gather = arena_string(arena, syntax->gather, strlen(syntax->gather));
    }
    for (size_t i = 0; i < syntax->format.count; i++) {
        VECTOR_PUSH(arena, &copy->format, syntax->format.items[i]);
    }
    return copy;
}

static void restrict_operators(Arena *arena, Renaming *result, const Renaming *renaming,
                               const Module *module)
{
    const SymbolVector *symbols = &module->signature->symbols;
    for (size_t i = 0; renaming->operators.count > 0 && i < symbols->count; i++) {
        const Symbol *symbol = symbols->items[i];
        const OperatorMapping *mapping =
            symbol_owner(symbol) != NULL ? renaming_find(renaming, symbol) : NULL;
        if (mapping != NULL && !is_from_parameter(symbol_owner(symbol)) &&
            renaming_find(result, symbol) == NULL) {
            OperatorMapping selected = renaming_select(arena, symbol, NULL);
            selected.to = mapping->to;
            selected.syntax = copy_syntax(arena, mapping->syntax);
            renaming_add_operator(arena, result, &selected);
        }
    }
}

static Renaming *restrict_to(Arena *arena, const Renaming *renaming, Module *module)
{
    Renaming *result = ARENA_NEW(arena, Renaming);
    restrict_sorts(arena, result, renaming, module);
    restrict_labels(arena, result, renaming, module);
    restrict_operators(arena, result, renaming, module);
    return result;
}

static void append_pairs(Text *text, const char *keyword, const NameMap *map)
{
    for (size_t i = 0; i < map->pairs.count; i++) {
        text_format(text, ", %s %s to %s", keyword, map->pairs.items[i].from->text,
                    map->pairs.items[i].to->text);
    }
}

static void append_operator(Text *text, const OperatorMapping *mapping, const Module *module)
{
    text_format(text, ", op %s", mapping->from->text);
    if (mapping->kinds != NULL &&
        signature_symbols_named(module->signature, mapping->from)->count > 1) {
        text_append(text, " :");
        for (size_t i = 0; i <= mapping->arity; i++) {
            text_format(text, "%s [%s]", i == mapping->arity ? " ->" : "",
                        mapping->kinds[i].items[0]->text);
        }
    }
    text_format(text, " to %s", mapping->to->text);
    if (mapping->syntax != NULL) {
        size_t start = text->length;
        show_syntax_attributes(text, mapping->syntax);
        show_bracket(text, start);
    }
}

/* NULL if the renaming leaves the module as it is. */
static const Name *name_renamed(Module *base, const Renaming *renaming)
{
    Context *context = base->arena->context;
    Arena *scratch = scratch_open(context);
    const Renaming *effect = restrict_to(scratch, renaming, base);
    Text items = {.arena = scratch};
    append_pairs(&items, "sort", &effect->sorts);
    append_pairs(&items, "label", &effect->labels);
    for (size_t i = 0; i < effect->operators.count; i++) {
        append_operator(&items, effect->operators.items[i], base);
    }
    const Name *name = NULL;
    if (items.length > 0) {
        Text text = {.arena = scratch};
        derive_append_operand(&text, base, false);
        text_format(&text, " * (%s)", text_string(&items) + strlen(", "));
        name = name_intern(context, text.bytes, text.length);
    }
    scratch_close(scratch);
    return name;
}

Module *derive_renamed(Module *base, const Renaming *renaming, Span span)
{
    const Name *name = is_from_parameter(base) ? NULL : name_renamed(base, renaming);
    if (name == NULL) {
        return base;
    }
    Module *copy = derive_find(base->database, name);
    if (copy != NULL) {
        return copy;
    }
    copy = derive_begin_copy(base, name, ORIGIN_RENAMING, span);
    copy->renaming = restrict_to(copy->arena, renaming, base);
    for (size_t i = 0; i < base->parameters.count; i++) {
        Parameter parameter = base->parameters.items[i];
        parameter.expression = NULL;
        assemble_add_parameter(copy, parameter);
    }
    for (size_t i = 0; i < base->imports.count; i++) {
        const Import *import = &base->imports.items[i];
        Module *renamed = derive_renamed(import->module, copy->renaming, span);
        if (renamed == NULL) {
            return assemble_abandon(copy);
        }
        assemble_add_import(copy, (Import){.mode = import->mode, .module = renamed});
    }
    assemble_import_sorts(copy);
    return derive_finish_copy(copy);
}
