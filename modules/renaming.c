/* Looking names up in a renaming. */
#include "modules/renaming.h"

#include "core/text.h"

#include <string.h>

void name_map_add(Arena *arena, NameMap *map, const Name *from, const Name *to)
{
    if (table_get(&map->index, (uintptr_t)from) == NULL) {
        VECTOR_PUSH(arena, &map->pairs, (NamePair){from, to});
        table_put(arena, &map->index, (uintptr_t)from, to);
    }
}

const Name *name_map_apply(const NameMap *map, const Name *name)
{
    const Name *image = table_get(&map->index, (uintptr_t)name);
    return image != NULL ? image : name;
}

void renaming_add_operator(Arena *arena, Renaming *renaming, const OperatorMapping *mapping)
{
    const OperatorMapping *copy = arena_copy(arena, mapping, sizeof *mapping);
    OperatorMappings *named = table_get(&renaming->operators_by_name, (uintptr_t)mapping->from);
    if (named == NULL) {
        named = ARENA_NEW(arena, OperatorMappings);
        table_put(arena, &renaming->operators_by_name, (uintptr_t)mapping->from, named);
    }
    VECTOR_PUSH(arena, named, copy);
    VECTOR_PUSH(arena, &renaming->operators, copy);
}

OperatorMapping renaming_select(Arena *arena, const Symbol *symbol, const NameMap *sorts)
{
    OperatorMapping mapping = {.from = symbol->name, .arity = symbol->arity, .to = symbol->name};
    if (symbol->polymorph != NULL) {
        return mapping;
    }
    NameVector *kinds = ARENA_ARRAY(arena, NameVector, symbol->arity + 1);
    for (size_t i = 0; i <= symbol->arity; i++) {
        const Kind *kind = i < symbol->arity ? symbol->domain[i] : symbol->range;
        for (size_t j = 1; j < kind->sorts.count; j++) {
            const Name *name = kind->sorts.items[j]->name;
            VECTOR_PUSH(arena, &kinds[i], sorts != NULL ? name_map_apply(sorts, name) : name);
        }
    }
    mapping.kinds = kinds;
    return mapping;
}

bool kind_has_any(const Signature *signature, const Kind *kind, const NameVector *names)
{
    for (size_t i = 0; i < names->count; i++) {
        const Sort *sort = signature_find_sort(signature, names->items[i]);
        if (sort != NULL && sort->kind == kind) {
            return true;
        }
    }
    return false;
}

static bool applies_to(const OperatorMapping *mapping, const Symbol *symbol)
{
    if (mapping->kinds == NULL) {
        return symbol->polymorph != NULL;
    }
    bool applies = mapping->arity == symbol->arity && symbol->polymorph == NULL;
    for (size_t i = 0; applies && i <= symbol->arity; i++) {
        const Kind *kind = i < symbol->arity ? symbol->domain[i] : symbol->range;
        applies = kind_has_any(symbol->signature, kind, &mapping->kinds[i]);
    }
    return applies;
}

static const OperatorMappings *mappings_named(const Renaming *renaming, const Name *name)
{
    return renaming != NULL ? table_get(&renaming->operators_by_name, (uintptr_t)name) : NULL;
}

const OperatorMapping *renaming_find(const Renaming *renaming, const Symbol *symbol)
{
    const OperatorMappings *named = mappings_named(renaming, symbol->name);
    for (size_t i = 0; named != NULL && i < named->count; i++) {
        if (applies_to(named->items[i], symbol)) {
            return named->items[i];
        }
    }
    return NULL;
}

const OperatorMapping *renaming_find_polymorph(const Renaming *renaming, const Name *name)
{
    const OperatorMappings *named = mappings_named(renaming, name);
    for (size_t i = 0; named != NULL && i < named->count; i++) {
        if (named->items[i]->kinds == NULL) {
            return named->items[i];
        }
    }
    return NULL;
}

const Name *renaming_sort(const Renaming *renaming, const Name *name)
{
    return renaming != NULL ? name_map_apply(&renaming->sorts, name) : name;
}

const Name *renaming_label(Context *context, const Renaming *renaming, const Name *label)
{
    if (renaming == NULL || label == NULL) {
        return label;
    }
    if (renaming->label_prefix != NULL) {
        return name_format(context, "%s$%s", renaming->label_prefix->text, label->text);
    }
    return name_map_apply(&renaming->labels, label);
}

static bool is_structure(char character)
{
    return character == '{' || character == ',' || character == '}';
}

static const Name *respell(Context *context, const Name *name, bool with_backquotes)
{
    if (strchr(name->text, '{') == NULL) {
        return name;
    }
    Arena *scratch = scratch_open(context);
    Text text = {.arena = scratch};
    for (const char *next = name->text; *next != '\0'; next++) {
        if (with_backquotes && is_structure(*next)) {
            text_append_char(&text, '`');
        }
        if (*next != '`' || !is_structure(next[1])) {
            text_append_char(&text, *next);
        }
    }
    const Name *result = name_intern(context, text.bytes, text.length);
    scratch_close(scratch);
    return result;
}

const Name *name_of_sort_as_operator(Context *context, const Name *sort)
{
    return respell(context, sort, true);
}

const Name *name_of_operator_as_sort(Context *context, const Name *name)
{
    return respell(context, name, false);
}

const Name *name_of_attribute(Context *context, const Name *attribute)
{
    return name_format(context, "%s`:_", attribute->text);
}
