/* Lowering modules and their declarations. */
#include "meta/attributes.h"
#include "meta/lowering.h"
#include "meta/module_form.h"

static TermVector items_of(Lowering *lowering, Term term, size_t argument, Constructor joiner)
{
    return level_items(lowering->level, lowering->arena, term_argument(term, argument), joiner);
}

static void lower_import(Lowering *lowering, Term term, ModuleSyntax *module)
{
    for (ImportMode mode = IMPORT_PROTECTING; mode <= IMPORT_GENERATED_BY; mode++) {
        if (level_is(lowering->level, term, module_form_import(mode))) {
            const ModuleExpression *imported =
                lowering_expression(lowering, term_argument(term, 0));
            VECTOR_PUSH(lowering->arena, &module->imports,
                        (ImportSyntax){mode, imported, lowering->span});
            return;
        }
    }
    lowering_refuse(lowering, term, "an import");
}

static void lower_sort(Lowering *lowering, Term term, ModuleSyntax *module)
{
    VECTOR_PUSH(lowering->arena, &module->sorts, lowering_sort(lowering, term));
}

static void lower_subsort(Lowering *lowering, Term term, ModuleSyntax *module)
{
    if (!lowering_expect(lowering, term, META_SUBSORT, "a subsort declaration")) {
        return;
    }
    SubsortSyntax subsort = {.span = lowering->span};
    for (size_t side = 0; side < 2; side++) {
        TokenVector group = {0};
        VECTOR_PUSH(lowering->arena, &group, lowering_sort(lowering, term_argument(term, side)));
        VECTOR_PUSH(lowering->arena, &subsort.groups, group);
    }
    VECTOR_PUSH(lowering->arena, &module->subsorts, subsort);
}

static HookSyntax lower_hook(Lowering *lowering, Term term)
{
    const Level *level = lowering->level;
    HookSyntax hook = {0};
    if (level_is(level, term, META_ID_HOOK)) {
        hook.type = HOOK_ID;
        if (!level_read_names(level, lowering->arena, term_argument(term, 1), META_QID_LIST,
                              &hook.words)) {
            lowering_refuse(lowering, term_argument(term, 1), "a list of quoted identifiers");
        }
    } else if (level_is(level, term, META_OP_HOOK)) {
        hook.type = HOOK_OP;
        hook.operator_name = lowering_name(lowering, term_argument(term, 1));
        TypeVector domain = lowering_types(lowering, term_argument(term, 2));
        for (size_t i = 0; i < domain.count; i++) {
            VECTOR_PUSH(lowering->arena, &hook.domain, domain.items[i].sorts.items[0]);
        }
        hook.range = lowering_type(lowering, term_argument(term, 3)).sorts.items[0];
    } else if (lowering_expect(lowering, term, META_TERM_HOOK, "a hook")) {
        hook.type = HOOK_TERM;
        hook.term = lowering_term(lowering, term_argument(term, 1));
    } else {
        return hook;
    }
    hook.name = lowering_name(lowering, term_argument(term, 0));
    return hook;
}

static void lower_attribute(Lowering *lowering, Term attribute, OperatorSyntax *declaration)
{
    const Level *level = lowering->level;
    bool both = level_is(level, attribute, META_IDENTITY);
    bool left = both || level_is(level, attribute, META_LEFT_IDENTITY);
    bool right = both || level_is(level, attribute, META_RIGHT_IDENTITY);
    if (left || right) {
        declaration->attributes.flags |=
            (left ? OPERATOR_LEFT_ID : 0) | (right ? OPERATOR_RIGHT_ID : 0);
        declaration->identity = lowering_term(lowering, term_argument(attribute, 0));
    } else if (level_is(level, attribute, META_SPECIAL)) {
        TermVector hooks = items_of(lowering, attribute, 0, META_HOOKS);
        for (size_t i = 0; i < hooks.count; i++) {
            VECTOR_PUSH(lowering->arena, &declaration->hooks, lower_hook(lowering, hooks.items[i]));
        }
    } else if (!attributes_down_operator(level, lowering->arena, attribute,
                                         &declaration->attributes)) {
        lowering_refuse(lowering, attribute, "an attribute of an operator");
    }
}

static void lower_operator(Lowering *lowering, Term term, ModuleSyntax *module)
{
    if (!lowering_expect(lowering, term, META_OPERATOR, "an operator declaration")) {
        return;
    }
    OperatorSyntax declaration = {.span = lowering->span};
    VECTOR_PUSH(lowering->arena, &declaration.names,
                lowering_name(lowering, term_argument(term, 0)));
    declaration.domain = lowering_types(lowering, term_argument(term, 1));
    declaration.range = lowering_type(lowering, term_argument(term, 2));
    TermVector attributes = items_of(lowering, term, 3, META_ATTRIBUTES);
    for (size_t i = 0; i < attributes.count; i++) {
        lower_attribute(lowering, attributes.items[i], &declaration);
    }
    VECTOR_PUSH(lowering->arena, &module->operators, declaration);
}

static void lower_each(Lowering *lowering, TermVector items, ModuleSyntax *module,
                       void (*lower)(Lowering *, Term, ModuleSyntax *))
{
    for (size_t i = 0; i < items.count; i++) {
        lower(lowering, items.items[i], module);
    }
}

static void lower_statements(Lowering *lowering, Term term, ModuleSyntax *module)
{
    for (StatementType type = STATEMENT_MEMBERSHIP; type <= STATEMENT_RULE; type++) {
        StatementForm form = module_form_statement(type);
        if (form.part >= term_arity(term)) {
            return;
        }
        TermVector items = items_of(lowering, term, form.part, form.set);
        for (size_t i = 0; i < items.count; i++) {
            VECTOR_PUSH(lowering->arena, &module->statements,
                        lowering_statement(lowering, items.items[i], type));
        }
    }
}

static bool read_form(const Level *level, Term term, ModuleSyntax *module)
{
    static const ModuleType types[] = {MODULE_FUNCTIONAL, MODULE_SYSTEM, MODULE_STRATEGY};
    for (size_t i = 0; i < 2 * (sizeof types / sizeof *types); i++) {
        module->type = types[i / 2];
        module->is_theory = i % 2 == 1;
        if (level_is(level, term, module_form(module->type, module->is_theory))) {
            return true;
        }
    }
    return false;
}

bool lowering_is_module(const Level *level, Term term)
{
    ModuleSyntax module;
    return read_form(level, term, &module);
}

ModuleSyntax *lowering_module(Lowering *lowering, Term term)
{
    const Level *level = lowering->level;
    ModuleSyntax *module = ARENA_NEW(lowering->arena, ModuleSyntax);
    module->span = lowering->span;
    if (!read_form(level, term, module)) {
        lowering_refuse(lowering, term, "a module");
        return NULL;
    }
    lowering_header(lowering, term_argument(term, PART_HEADER), &module->name, &module->parameters);
    lower_each(lowering, items_of(lowering, term, PART_IMPORTS, META_IMPORTS), module,
               lower_import);
    lower_each(lowering, items_of(lowering, term, PART_SORTS, META_QID_SET), module, lower_sort);
    lower_each(lowering, items_of(lowering, term, PART_SUBSORTS, META_SUBSORTS), module,
               lower_subsort);
    lower_each(lowering, items_of(lowering, term, PART_OPERATORS, META_OPERATORS), module,
               lower_operator);
    lower_statements(lowering, term, module);
    if (module->type == MODULE_STRATEGY &&
        !(level_is(level, term_argument(term, PART_STRATEGIES), META_NO_STRATEGIES) &&
          level_is(level, term_argument(term, PART_STRATEGY_DEFINITIONS),
                   META_NO_STRATEGY_DEFINITIONS))) {
        VECTOR_PUSH(lowering->arena, &module->strategies, lowering->span);
    }
    return lowering->culprit == TERM_NONE ? module : NULL;
}
