/* Classes, as sorts and operators. */
#include "modules/objects.h"

#include "core/text.h"
#include "modules/elaborate.h"

const Name *objects_attribute_sort(const Operator *constructor)
{
    return constructor->declaration->domain[2]->subsorts.items[0]->name;
}

const Operator *objects_constructor(const Module *module)
{
    for (size_t i = 0; i < module->parts.count; i++) {
        const Module *part = module->parts.items[i];
        for (size_t j = part->first_own_operator; j < part->operators.count; j++) {
            const Declaration *declaration = part->operators.items[j].declaration;
            if (declaration->arity == 3 && declaration->attributes.poly.count == 0 &&
                name_is(declaration->special, "ObjectConstructorSymbol") &&
                !sort_is_kind(declaration->domain[1]) &&
                declaration->domain[2]->subsorts.count > 0) {
                return &part->operators.items[j];
            }
        }
    }
    return NULL;
}

bool objects_add_class_sorts(Module *module)
{
    const ModuleSyntax *syntax = module->syntax;
    const Operator *constructor = syntax->classes.count > 0 ? objects_constructor(module) : NULL;
    for (size_t i = 0; i < syntax->classes.count; i++) {
        const ClassSyntax *declared = &syntax->classes.items[i];
        if (constructor == NULL) {
            report_error(module->arena->context, declared->span,
                         "a class needs the module CONFIGURATION, which is not imported");
            return false;
        }
        Sort *sort = assemble_add_sort(module, declared->name.name, declared->name.span);
        Sort *classes =
            signature_find_sort(module->signature, constructor->declaration->domain[1]->name);
        assemble_add_subsort(module, sort, classes, declared->span);
    }
    return true;
}

static bool is_declared(const Module *module, const Declaration *attribute)
{
    const Symbol *symbol = signature_find_symbol(
        module->signature, attribute->name, 1, &attribute->domain[0]->kind, attribute->range->kind);
    for (size_t i = 0; symbol != NULL && i < symbol->declarations.count; i++) {
        const Declaration *earlier = symbol->declarations.items[i];
        if (earlier->origin == module && earlier->domain[0] == attribute->domain[0]) {
            return true;
        }
    }
    return false;
}

static void add_attributes(Module *module, const ClassSyntax *declared, const Sort *range)
{
    for (size_t i = 0; i < declared->attributes.count; i++) {
        const ClassAttributeSyntax *syntax = &declared->attributes.items[i];
        const Sort *value = elaborate_type(module, &syntax->type);
        Declaration attribute = {.name =
                                     name_of_attribute(module->arena->context, syntax->name.name),
                                 .span = syntax->name.span,
                                 .arity = 1,
                                 .domain = &value,
                                 .range = range,
                                 .attributes = {.flags = OPERATOR_CTOR, .gather = "&"}};
        if (value != NULL && !is_declared(module, &attribute)) {
            assemble_add_operator(module, &attribute);
        }
    }
}

/* In a theory the constant is a `pconst`, so that it gets `X$` as its sort does. */
void objects_add_class_operators(Module *module)
{
    const ModuleSyntax *syntax = module->syntax;
    if (syntax->classes.count == 0) {
        return;
    }
    for (size_t i = 0; i < syntax->classes.count; i++) {
        Token name = syntax->classes.items[i].name;
        assemble_add_operator(
            module,
            &(Declaration){.name = name_of_sort_as_operator(module->arena->context, name.name),
                           .span = name.span,
                           .range = signature_find_sort(module->signature, name.name),
                           .attributes.flags =
                               OPERATOR_CTOR | (module->is_theory ? OPERATOR_PCONST : 0)});
    }
    const Sort *attribute =
        signature_find_sort(module->signature, objects_attribute_sort(objects_constructor(module)));
    for (size_t i = 0; i < syntax->classes.count; i++) {
        add_attributes(module, &syntax->classes.items[i], attribute);
    }
}
