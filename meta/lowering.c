/* Lowering names, types, module expressions and views. */
#include "meta/lowering.h"

#include "meta/attributes.h"
#include "meta/type_name.h"

#include <stdlib.h>
#include <string.h>

void lowering_refuse(Lowering *lowering, Term term, const char *expected)
{
    if (lowering->culprit == TERM_NONE) {
        lowering->culprit = term;
        lowering->expected = expected;
    }
}

bool lowering_expect(Lowering *lowering, Term term, Constructor constructor, const char *expected)
{
    if (!level_is(lowering->level, term, constructor)) {
        lowering_refuse(lowering, term, expected);
        return false;
    }
    return true;
}

Token lowering_name(Lowering *lowering, Term qid)
{
    const Name *name = level_name(qid);
    if (name == NULL || name->length == 0) {
        lowering_refuse(lowering, qid, "a name, such as 'a");
        name = name_of(lowering->level->context, "?");
    }
    return (Token){name, lowering->span};
}

Token lowering_sort(Lowering *lowering, Term qid)
{
    TypeSyntax type = lowering_type(lowering, qid);
    if (type.is_kind) {
        lowering_refuse(lowering, qid, "a sort");
    }
    return type.sorts.items[0];
}

TypeSyntax lowering_type(Lowering *lowering, Term qid)
{
    const Name *name = lowering_name(lowering, qid).name;
    return type_name_read(lowering->arena, name->text, name->length, lowering->span);
}

TypeVector lowering_types(Lowering *lowering, Term list)
{
    TermVector items = level_items(lowering->level, lowering->arena, list, META_QID_LIST);
    TypeVector types = {0};
    for (size_t i = 0; i < items.count; i++) {
        VECTOR_PUSH(lowering->arena, &types, lowering_type(lowering, items.items[i]));
    }
    return types;
}

/* Renamings and the mappings of views */

static MappingSyntax lower_sort_mapping(Lowering *lowering, Term term)
{
    return (MappingSyntax){.type = MAPPING_SORT,
                           .span = lowering->span,
                           .from = lowering_sort(lowering, term_argument(term, 0)),
                           .to = lowering_sort(lowering, term_argument(term, 1))};
}

/* `op f to g`, or with `has_types` `op f : A B -> C to g`. */
static MappingSyntax lower_name_mapping(Lowering *lowering, Term term, MappingType type,
                                        bool has_types)
{
    MappingSyntax mapping = {.type = type, .span = lowering->span, .has_types = has_types};
    mapping.from = lowering_name(lowering, term_argument(term, 0));
    mapping.to = lowering_name(lowering, term_argument(term, has_types ? 3 : 1));
    if (has_types) {
        mapping.domain = lowering_types(lowering, term_argument(term, 1));
        mapping.range = lowering_type(lowering, term_argument(term, 2));
    }
    return mapping;
}

static MappingSyntax lower_renaming(Lowering *lowering, Term term)
{
    const Level *level = lowering->level;
    if (level_is(level, term, META_SORT_RENAMING)) {
        return lower_sort_mapping(lowering, term);
    }
    if (level_is(level, term, META_LABEL_RENAMING)) {
        return lower_name_mapping(lowering, term, MAPPING_LABEL, false);
    }
    bool has_types = level_is(level, term, META_TYPED_RENAMING);
    if (!has_types && !lowering_expect(lowering, term, META_OPERATOR_RENAMING,
                                       "the renaming of a sort, an operator or a label")) {
        return (MappingSyntax){0};
    }
    MappingSyntax mapping = lower_name_mapping(lowering, term, MAPPING_OPERATOR, has_types);
    TermVector attributes = level_items(level, lowering->arena,
                                        term_argument(term, has_types ? 4 : 2), META_ATTRIBUTES);
    for (size_t i = 0; i < attributes.count; i++) {
        if (!attributes_down_operator(level, lowering->arena, attributes.items[i],
                                      &mapping.attributes)) {
            lowering_refuse(lowering, attributes.items[i], "an attribute of a renaming");
        }
    }
    return mapping;
}

static MappingSyntax lower_operator_mapping(Lowering *lowering, Term term)
{
    if (level_is(lowering->level, term, META_TERM_MAPPING)) {
        return (MappingSyntax){.type = MAPPING_TERM,
                               .span = lowering->span,
                               .from_term = lowering_term(lowering, term_argument(term, 0)),
                               .to_term = lowering_term(lowering, term_argument(term, 1))};
    }
    bool has_types = level_is(lowering->level, term, META_TYPED_MAPPING);
    if (!has_types && !lowering_expect(lowering, term, META_OPERATOR_MAPPING, "an `op` mapping")) {
        return (MappingSyntax){0};
    }
    return lower_name_mapping(lowering, term, MAPPING_OPERATOR, has_types);
}

/* Module expressions */

/* A name, or 'TUPLE`{n`}, which stands for TUPLE[n] because a name must be spelt like a sort. */
static void lower_named_expression(Lowering *lowering, Term qid, ModuleExpression *expression)
{
    static const char prefix[] = "TUPLE`{";
    expression->name = lowering_name(lowering, qid).name;
    if (strncmp(expression->name->text, prefix, strlen(prefix)) == 0) {
        char *end = NULL;
        expression->size = strtoul(expression->name->text + strlen(prefix), &end, 10);
        if (strcmp(end, "`}") == 0 && expression->size > 0) {
            expression->type = EXPRESSION_TUPLE;
        }
    }
}

static void lower_operands(Lowering *lowering, Term term, Constructor joiner,
                           ModuleExpression *expression)
{
    TermVector items = level_items(lowering->level, lowering->arena, term, joiner);
    for (size_t i = 0; i < items.count; i++) {
        VECTOR_PUSH(lowering->arena, &expression->operands,
                    lowering_expression(lowering, items.items[i]));
    }
    if (items.count == 0) {
        lowering_refuse(lowering, term, "the name of a view or a parameter");
    }
}

const ModuleExpression *lowering_expression(Lowering *lowering, Term term)
{
    const Level *level = lowering->level;
    context_check_stack(level->context);
    ModuleExpression *expression = ARENA_NEW(lowering->arena, ModuleExpression);
    expression->span = lowering->span;
    if (level_is(level, term, META_SUM)) {
        expression->type = EXPRESSION_SUM;
        lower_operands(lowering, term, META_SUM, expression);
    } else if (level_is(level, term, META_INSTANCE)) {
        expression->type = EXPRESSION_INSTANTIATION;
        expression->base = lowering_expression(lowering, term_argument(term, 0));
        lower_operands(lowering, term_argument(term, 1), META_ARGUMENTS, expression);
    } else if (level_is(level, term, META_RENAMED)) {
        expression->type = EXPRESSION_RENAMING;
        expression->base = lowering_expression(lowering, term_argument(term, 0));
        TermVector items =
            level_items(level, lowering->arena, term_argument(term, 1), META_RENAMINGS);
        for (size_t i = 0; i < items.count; i++) {
            VECTOR_PUSH(lowering->arena, &expression->mappings,
                        lower_renaming(lowering, items.items[i]));
        }
    } else {
        lower_named_expression(lowering, term, expression);
    }
    return expression;
}

void lowering_header(Lowering *lowering, Term header, Token *name, ParameterVector *parameters)
{
    if (!level_is(lowering->level, header, META_HEADER)) {
        *name = lowering_name(lowering, header);
        return;
    }
    *name = lowering_name(lowering, term_argument(header, 0));
    TermVector items =
        level_items(lowering->level, lowering->arena, term_argument(header, 1), META_PARAMETERS);
    for (size_t i = 0; i < items.count; i++) {
        Term item = items.items[i];
        if (lowering_expect(lowering, item, META_PARAMETER, "a parameter, such as 'X :: 'TRIV")) {
            ParameterSyntax parameter = {lowering_name(lowering, term_argument(item, 0)),
                                         lowering_expression(lowering, term_argument(item, 1))};
            VECTOR_PUSH(lowering->arena, parameters, parameter);
        }
    }
}

ViewSyntax *lowering_view(Lowering *lowering, Term term)
{
    const Level *level = lowering->level;
    Arena *arena = lowering->arena;
    if (!lowering_expect(lowering, term, META_VIEW, "a view")) {
        return NULL;
    }
    ViewSyntax *view = ARENA_NEW(arena, ViewSyntax);
    view->span = lowering->span;
    lowering_header(lowering, term_argument(term, 0), &view->name, &view->parameters);
    view->from = lowering_expression(lowering, term_argument(term, 1));
    view->to = lowering_expression(lowering, term_argument(term, 2));
    TermVector sorts = level_items(level, arena, term_argument(term, 3), META_SORT_MAPPINGS);
    for (size_t i = 0; i < sorts.count; i++) {
        if (lowering_expect(lowering, sorts.items[i], META_SORT_MAPPING, "a `sort` mapping")) {
            VECTOR_PUSH(arena, &view->mappings, lower_sort_mapping(lowering, sorts.items[i]));
        }
    }
    TermVector operators =
        level_items(level, arena, term_argument(term, 4), META_OPERATOR_MAPPINGS);
    for (size_t i = 0; i < operators.count; i++) {
        VECTOR_PUSH(arena, &view->mappings, lower_operator_mapping(lowering, operators.items[i]));
    }
    if (!level_is(level, term_argument(term, 5), META_NO_STRATEGY_MAPPINGS)) {
        VECTOR_PUSH(arena, &view->mappings,
                    (MappingSyntax){.type = MAPPING_STRATEGY, .span = lowering->span});
    }
    return lowering->culprit == TERM_NONE ? view : NULL;
}
