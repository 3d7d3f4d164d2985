/* Raising module expressions and views, which go up as they were written. The meta-level has no
 * classes, attributes or messages, so mappings of those become mappings of sorts and operators. */
#include "meta/attributes.h"
#include "meta/up_module.h"
#include "parser/literal_text.h"

/* The constructors for the mappings of a renaming, or of a view. */
typedef struct MappingForms {
    Constructor sort;
    Constructor plain;
    Constructor typed;
    bool has_attributes;
} MappingForms;

typedef struct Mappings {
    const Level *level;
    Arena *arena;
    MappingForms forms;
    TermVector sorts;
    TermVector others;
} Mappings;

static Term up_name(const Level *level, const Name *name)
{
    return level_qid(level, name_with_backquotes(level->context, name));
}

/* In a mapping, a sort stands for its kind. */
static Term up_written_type(const Level *level, const TypeSyntax *type)
{
    return up_name(level, type->sorts.items[0].name);
}

static void add_operator(Mappings *mappings, const MappingSyntax *mapping)
{
    const Level *level = mappings->level;
    Term parts[5] = {level_qid(level, mapping->from.name)};
    size_t count = 1;
    if (mapping->has_types) {
        TermVector domain = {0};
        for (size_t i = 0; i < mapping->domain.count; i++) {
            VECTOR_PUSH(mappings->arena, &domain,
                        up_written_type(level, &mapping->domain.items[i]));
        }
        parts[count++] = level_join(level, META_QID_LIST, &domain);
        parts[count++] = up_written_type(level, &mapping->range);
    }
    parts[count++] = level_qid(level, mapping->to.name);
    if (mappings->forms.has_attributes) {
        TermVector attributes = {0};
        attributes_up_operator(level, mappings->arena, &mapping->attributes, &attributes);
        parts[count++] = level_join(level, META_ATTRIBUTES, &attributes);
    }
    Constructor constructor = mapping->has_types ? mappings->forms.typed : mappings->forms.plain;
    VECTOR_PUSH(mappings->arena, &mappings->others, level_make(level, constructor, parts, count));
}

static void add_pair(Mappings *mappings, TermVector *to, Constructor constructor,
                     const MappingSyntax *mapping)
{
    const Level *level = mappings->level;
    VECTOR_PUSH(mappings->arena, to,
                LEVEL_MAKE(level, constructor, up_name(level, mapping->from.name),
                           up_name(level, mapping->to.name)));
}

static void add_class(Mappings *mappings, const MappingSyntax *mapping)
{
    Context *context = mappings->level->context;
    MappingSyntax constant = {.from.name = name_with_backquotes(context, mapping->from.name),
                              .to.name = name_with_backquotes(context, mapping->to.name),
                              .has_types = true};
    VECTOR_PUSH(mappings->arena, &constant.range.sorts, mapping->from);
    add_pair(mappings, &mappings->sorts, mappings->forms.sort, mapping);
    add_operator(mappings, &constant);
}

static void add_attribute(Mappings *mappings, const MappingSyntax *mapping)
{
    Context *context = mappings->level->context;
    MappingSyntax unary = {.from.name = name_format(context, "%s`:_", mapping->from.name->text),
                           .to.name = name_format(context, "%s`:_", mapping->to.name->text),
                           .has_types = mapping->has_types};
    VECTOR_PUSH(mappings->arena, &unary.domain, mapping->range);
    VECTOR_PUSH(mappings->arena, &unary.range.sorts,
                (Token){.name = name_of(context, "Attribute")});
    add_operator(mappings, &unary);
}

/* Mappings to terms are left to the caller. */
static Mappings up_mappings(const Level *level, Arena *arena, MappingForms forms,
                            const MappingVector *written)
{
    Mappings mappings = {.level = level, .arena = arena, .forms = forms};
    for (size_t i = 0; i < written->count; i++) {
        const MappingSyntax *mapping = &written->items[i];
        switch (mapping->type) {
        case MAPPING_SORT:
            add_pair(&mappings, &mappings.sorts, forms.sort, mapping);
            break;
        case MAPPING_LABEL:
            add_pair(&mappings, &mappings.others, META_LABEL_RENAMING, mapping);
            break;
        case MAPPING_OPERATOR:
        case MAPPING_MESSAGE:
            add_operator(&mappings, mapping);
            break;
        case MAPPING_CLASS:
            add_class(&mappings, mapping);
            break;
        case MAPPING_ATTRIBUTE:
            add_attribute(&mappings, mapping);
            break;
        case MAPPING_STRATEGY:
            context_fail(level->context, FAILURE_ERROR,
                         "the strategy language is not supported, so a mapping of a strategy "
                         "cannot be moved to the meta-level");
        case MAPPING_TERM:
            break;
        }
    }
    return mappings;
}

static Term up_renaming(const Level *level, Arena *arena, const MappingVector *written)
{
    MappingForms forms = {META_SORT_RENAMING, META_OPERATOR_RENAMING, META_TYPED_RENAMING, true};
    Mappings mappings = up_mappings(level, arena, forms, written);
    for (size_t i = 0; i < mappings.sorts.count; i++) {
        VECTOR_PUSH(arena, &mappings.others, mappings.sorts.items[i]);
    }
    return level_join(level, META_RENAMINGS, &mappings.others);
}

Term up_expression(const Level *level, Arena *arena, const ModuleExpression *expression)
{
    context_check_stack(level->context);
    TermVector operands = {0};
    for (size_t i = 0; i < expression->operands.count; i++) {
        VECTOR_PUSH(arena, &operands, up_expression(level, arena, expression->operands.items[i]));
    }
    switch (expression->type) {
    case EXPRESSION_SUM:
        return level_join(level, META_SUM, &operands);
    case EXPRESSION_RENAMING:
        if (expression->mappings.count == 0) {
            return up_expression(level, arena, expression->base);
        }
        return LEVEL_MAKE(level, META_RENAMED, up_expression(level, arena, expression->base),
                          up_renaming(level, arena, &expression->mappings));
    case EXPRESSION_INSTANTIATION:
        return LEVEL_MAKE(level, META_INSTANCE, up_expression(level, arena, expression->base),
                          level_join(level, META_ARGUMENTS, &operands));
    case EXPRESSION_TUPLE:
        return up_name(level, name_format(level->context, "TUPLE{%zu}", expression->size));
    default:
        return up_name(level, expression->name);
    }
}

Term up_header(const Level *level, Arena *arena, const Name *name, const Parameters *parameters)
{
    TermVector items = {0};
    for (size_t i = 0; i < parameters->count; i++) {
        const Parameter *parameter = &parameters->items[i];
        VECTOR_PUSH(arena, &items,
                    LEVEL_MAKE(level, META_PARAMETER, up_name(level, parameter->name),
                               up_expression(level, arena, parameter->expression)));
    }
    return items.count == 0 ? up_name(level, name)
                            : LEVEL_MAKE(level, META_HEADER, up_name(level, name),
                                         level_join(level, META_PARAMETERS, &items));
}

Term up_view(const Level *level, const View *view)
{
    Arena *arena = scratch_open(level->context);
    const ViewSyntax *syntax = view->syntax;
    MappingForms forms = {META_SORT_MAPPING, META_OPERATOR_MAPPING, META_TYPED_MAPPING, false};
    Mappings mappings = up_mappings(level, arena, forms, &syntax->mappings);
    Up from = {.level = level, .signature = view->from->signature};
    Up to = {.level = level, .signature = view->target->signature};
    for (size_t i = 0; i < view->map.operators.count; i++) {
        const OperatorImage *image = &view->map.operators.items[i];
        if (image->pattern != TERM_NONE) {
            VECTOR_PUSH(arena, &mappings.others,
                        LEVEL_MAKE(level, META_TERM_MAPPING, up_term(&from, image->pattern),
                                   up_term(&to, image->term)));
        }
    }
    Term result = LEVEL_MAKE(
        level, META_VIEW, up_header(level, arena, view->name, &view->parameters),
        up_expression(level, arena, syntax->from), up_expression(level, arena, syntax->to),
        level_join(level, META_SORT_MAPPINGS, &mappings.sorts),
        level_join(level, META_OPERATOR_MAPPINGS, &mappings.others),
        level_constant(level, META_NO_STRATEGY_MAPPINGS));
    scratch_close(arena);
    return result;
}
