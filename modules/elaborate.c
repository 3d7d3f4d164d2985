/* A module from its syntax tree: imports, sorts and variables. Operators are in operators.c and
 * statements in statements.c.
 *
 * As in Maude, a missing import, a cycle of subsorts or a faulty identity makes the module
 * unusable. After any other mistake it can be used without the faulty part. */
#include "modules/elaborate.h"

#include "core/heap.h"
#include "core/literal.h"
#include "core/text.h"
#include "modules/checks.h"
#include "modules/derive.h"
#include "modules/objects.h"
#include "parser/spelling.h"

static bool has_parameter(const Module *module, const Name *name)
{
    for (size_t i = 0; i < module->parameters.count; i++) {
        if (module->parameters.items[i].name == name) {
            return true;
        }
    }
    return false;
}

static bool add_parameter(Module *module, const ParameterSyntax *syntax)
{
    Context *context = module->arena->context;
    const Name *name = syntax->name.name;
    if (has_parameter(module, name)) {
        report_error(context, syntax->name.span, "there is already a parameter '%s'", name->text);
        module->has_errors = true;
        return true;
    }
    Module *theory = elaborate_closed_expression(module->database, syntax->theory, NULL);
    if (theory != NULL && !theory->is_theory) {
        diagnostic_emit(
            context, &(Diagnostic){.span = syntax->theory->span,
                                   .message = arena_format(module->arena,
                                                           "a parameter needs a theory, but '%s' "
                                                           "is a module",
                                                           theory->name->text),
                                   .help = "the theory TRIV asks for one sort and nothing else"});
        return false;
    }
    Module *copy = theory != NULL ? derive_parameter(name, theory, syntax->theory->span) : NULL;
    if (copy != NULL) {
        assemble_add_parameter(module, (Parameter){name, theory, copy, syntax->theory});
    }
    return copy != NULL;
}

bool elaborate_parameters(Module *module, const ParameterVector *parameters)
{
    for (size_t i = 0; i < parameters->count; i++) {
        if (!add_parameter(module, &parameters->items[i])) {
            return false;
        }
    }
    return true;
}

/* Whether the import is allowed. Full Maude lets a functional module import any other. */
static bool check_import(Module *module, const ImportSyntax *syntax, const Module *imported)
{
    Arena *arena = module->arena;
    Diagnostic diagnostic = {.span = syntax->span};
    if (imported->is_theory && !module->is_theory) {
        diagnostic.message =
            arena_format(arena, "a module cannot import the theory '%s'", imported->name->text);
        diagnostic.help = arena_format(arena, "make it a parameter: '%s{X :: %s}'",
                                       module->name->text, imported->name->text);
    } else if (imported->type != MODULE_FUNCTIONAL && module->type == MODULE_FUNCTIONAL &&
               !module->syntax->is_parenthesised) {
        diagnostic.message =
            arena_format(arena, "'%s' is not functional, so an '%s' cannot import it",
                         imported->name->text, module_keyword(module->type, module->is_theory));
        diagnostic.help = arena_format(
            arena, "write '%s %s is ... %s'", module_keyword(MODULE_SYSTEM, module->is_theory),
            module->name->text, module_end_keyword(MODULE_SYSTEM, module->is_theory));
    } else if (imported->is_theory && syntax->mode != IMPORT_INCLUDING) {
        diagnostic.severity = SEVERITY_WARNING;
        diagnostic.message = "a theory can only be included; this is read as 'including'";
    } else {
        return true;
    }
    diagnostic_emit(arena->context, &diagnostic);
    module->has_errors |= diagnostic.severity == SEVERITY_ERROR;
    return diagnostic.severity != SEVERITY_ERROR;
}

/* The module goes on without a forbidden import. What that would have brought is excused, so that
 * one mistake gives one message. */
static void excuse_import(Module *module, const Module *imported)
{
    for (size_t i = 0; i <= imported->parts.count; i++) {
        const Module *part = i < imported->parts.count ? imported->parts.items[i] : imported;
        if (part->type == MODULE_FUNCTIONAL && !part->is_theory) {
            continue;
        }
        for (size_t j = 0; j < part->own_sorts.count; j++) {
            VECTOR_PUSH(module->arena, &module->excused, part->own_sorts.items[j]->name);
        }
        for (size_t j = part->first_own_operator; j < part->operators.count; j++) {
            VECTOR_PUSH(module->arena, &module->excused,
                        part->operators.items[j].declaration->name);
        }
    }
}

static bool add_imports(Module *module, const Definition *definition)
{
    bool is_sound = true;
    for (size_t i = 0; i < definition->automatic.count; i++) {
        const AutomaticImport *automatic = &definition->automatic.items[i];
        ModuleExpression *expression = ARENA_NEW(module->arena, ModuleExpression);
        *expression = (ModuleExpression){.name = automatic->name, .span = module->span};
        Module *imported = elaborate_closed_expression(module->database, expression, NULL);
        if (imported == NULL) {
            return false;
        }
        assemble_add_import(module, (Import){automatic->mode, imported, expression, true});
    }
    for (size_t i = 0; i < module->syntax->imports.count; i++) {
        const ImportSyntax *syntax = &module->syntax->imports.items[i];
        Module *imported =
            elaborate_closed_expression(module->database, syntax->expression, &module->parameters);
        if (imported == NULL) {
            is_sound = false;
        } else if (check_import(module, syntax, imported)) {
            ImportMode mode = imported->is_theory ? IMPORT_INCLUDING : syntax->mode;
            assemble_add_import(module, (Import){mode, imported, syntax->expression, false});
        } else {
            excuse_import(module, imported);
        }
    }
    return is_sound;
}

void elaborate_report_unknown_sort(Module *module, Token sort, const char *message)
{
    Arena *scratch = scratch_open(module->arena->context);
    Spelling spelling = {.word = sort.name->text};
    const char *qualified = NULL;
    for (size_t i = 0; i < module->signature->declared_sort_count; i++) {
        const char *candidate = module->signature->sorts.items[i]->name->text;
        spelling_consider(&spelling, candidate);
        qualified =
            qualified == NULL && check_is_qualified(candidate, sort.name) ? candidate : qualified;
    }
    const char *help = qualified == NULL
                           ? database_import_advice(module->database, scratch, module, sort.name)
                           : NULL;
    if (help == NULL && (qualified != NULL || spelling.best != NULL)) {
        help = arena_format(scratch, "did you mean '%s'?",
                            qualified != NULL ? qualified : spelling.best);
    }
    if (help == NULL && message == NULL) {
        help = arena_format(scratch, "declare it with 'sort %s .'", sort.name->text);
    }
    if (message == NULL) {
        message = arena_format(scratch, "the sort '%s' is not declared", sort.name->text);
    }
    diagnostic_emit(scratch->context,
                    &(Diagnostic){.span = sort.span, .message = message, .help = help});
    scratch_close(scratch);
}

const Sort *elaborate_type(Module *module, const TypeSyntax *type)
{
    const Sort *first = NULL;
    for (size_t i = 0; i < type->sorts.count; i++) {
        const Sort *sort = signature_find_sort(module->signature, type->sorts.items[i].name);
        if (sort == NULL) {
            elaborate_report_unknown_sort(module, type->sorts.items[i], NULL);
            return NULL;
        }
        first = first != NULL ? first : sort;
        if (sort->kind != first->kind) {
            report_warning(module->arena->context, type->span,
                           "'%s' and '%s' are in different kinds; this is read as '[%s]'",
                           first->name->text, sort->name->text, first->name->text);
        }
    }
    return first != NULL && type->is_kind ? kind_sort(first->kind) : first;
}

bool elaborate_is_excused(const Module *module, const Name *name)
{
    for (size_t i = 0; i < module->excused.count; i++) {
        if (module->excused.items[i] == name) {
            return true;
        }
    }
    return false;
}

/* An unknown sort is reported once, and then declared. Returns whether it was a known one. */
static bool require_sort(Module *module, Token token)
{
    if (signature_find_sort(module->signature, token.name) == NULL) {
        if (!elaborate_is_excused(module, token.name)) {
            elaborate_report_unknown_sort(module, token, NULL);
            VECTOR_PUSH(module->arena, &module->excused, token.name);
        }
        assemble_add_sort(module, token.name, token.span);
        module->has_errors = true;
    }
    return !module->has_errors || !elaborate_is_excused(module, token.name);
}

/* What is declared with an unknown sort will not parse as was meant, so `names` are excused. */
static void require_type(Module *module, const TypeSyntax *type, const Token *names, size_t count)
{
    for (size_t i = 0; i < type->sorts.count; i++) {
        bool is_known = require_sort(module, type->sorts.items[i]);
        for (size_t j = 0; !is_known && j < count; j++) {
            VECTOR_PUSH(module->arena, &module->excused, names[j].name);
        }
    }
}

static void add_subsorts(Module *module, const SubsortSyntax *syntax)
{
    for (size_t i = 0; i < syntax->groups.count; i++) {
        const TokenVector *uppers = &syntax->groups.items[i];
        for (size_t j = 0; j < uppers->count; j++) {
            require_sort(module, uppers->items[j]);
            Sort *upper = signature_find_sort(module->signature, uppers->items[j].name);
            for (size_t k = 0; i > 0 && k < uppers[-1].count; k++) {
                Sort *lower = signature_find_sort(module->signature, uppers[-1].items[k].name);
                assemble_add_subsort(module, lower, upper, syntax->span);
            }
        }
    }
}

static void require_used_sorts(Module *module)
{
    const ModuleSyntax *syntax = module->syntax;
    for (size_t i = 0; i < syntax->operators.count; i++) {
        const OperatorSyntax *declared = &syntax->operators.items[i];
        for (size_t j = 0; j <= declared->domain.count; j++) {
            bool is_range = j == declared->domain.count;
            if (!check_is_listed(&declared->attributes.poly, is_range ? 0 : j + 1)) {
                require_type(module, is_range ? &declared->range : &declared->domain.items[j],
                             declared->names.items, declared->names.count);
            }
        }
    }
    for (size_t i = 0; i < syntax->classes.count; i++) {
        for (size_t j = 0; j < syntax->classes.items[i].attributes.count; j++) {
            const ClassAttributeSyntax *attribute = &syntax->classes.items[i].attributes.items[j];
            require_type(module, &attribute->type, &attribute->name, 1);
        }
    }
    for (size_t i = 0; i < syntax->variables.count; i++) {
        const VariableSyntax *variable = &syntax->variables.items[i];
        require_type(module, &variable->type, variable->names.items, variable->names.count);
    }
}

static bool add_sorts(Module *module)
{
    const ModuleSyntax *syntax = module->syntax;
    for (size_t i = 0; i < syntax->dropped.count; i++) {
        VECTOR_PUSH(module->arena, &module->excused, syntax->dropped.items[i].name);
    }
    for (size_t i = 0; i < syntax->sorts.count; i++) {
        assemble_add_sort(module, syntax->sorts.items[i].name, syntax->sorts.items[i].span);
    }
    if (!objects_add_class_sorts(module)) {
        return false;
    }
    for (size_t i = 0; i < syntax->subsorts.count; i++) {
        add_subsorts(module, &syntax->subsorts.items[i]);
    }
    for (size_t i = 0; i < syntax->subclasses.count; i++) {
        add_subsorts(module, &syntax->subclasses.items[i]);
    }
    require_used_sorts(module);
    return true;
}

static void add_variable(Module *module, Table *declared, Token name, const Sort *sort)
{
    Context *context = module->arena->context;
    const Sort *earlier = table_get(declared, (uintptr_t)name.name);
    if (earlier == NULL) {
        Term variable =
            term_persist(module->arena, term_declared_variable(context, name.name, sort));
        VECTOR_PUSH(module->arena, &module->variables, variable);
        table_put(module->arena, declared, (uintptr_t)name.name, sort);
    } else if (earlier != sort) {
        report_warning(context, name.span,
                       "the variable '%s' is already declared, and keeps the sort '%s' "
                       "throughout the module",
                       name.name->text, earlier->name->text);
    }
}

static void add_variables(Module *module)
{
    Table declared = {0};
    for (size_t i = 0; i < module->syntax->variables.count; i++) {
        const VariableSyntax *syntax = &module->syntax->variables.items[i];
        const Sort *sort = elaborate_type(module, &syntax->type);
        for (size_t j = 0; sort != NULL && j < syntax->names.count; j++) {
            add_variable(module, &declared, syntax->names.items[j], sort);
        }
    }
}

static bool add_signature(Module *module, const Definition *definition)
{
    const ModuleSyntax *syntax = module->syntax;
    if (syntax->is_theory && syntax->parameters.count > 0) {
        report_error(module->arena->context, syntax->parameters.items[0].name.span,
                     "a theory cannot have parameters");
        module->has_errors = true;
    } else if (!elaborate_parameters(module, &syntax->parameters)) {
        return false;
    }
    if (!add_imports(module, definition)) {
        return false;
    }
    assemble_import_sorts(module);
    return add_sorts(module) && assemble_import_operators(module) && elaborate_operators(module);
}

Module *elaborate_module(Database *database, Definition *definition)
{
    const ModuleSyntax *syntax = definition->module;
    Module *module = assemble_begin(database, syntax->name.name, syntax->type, syntax->is_theory);
    resource_depend(&module->resource, &definition->resource);
    module->syntax = syntax;
    module->span = syntax->name.span;
    module->has_errors = syntax->has_errors;
    size_t earlier_errors = database->context->error_count;
    if (!add_signature(module, definition)) {
        return assemble_abandon(module);
    }
    add_variables(module);
    if (definition->origin == DEFINITION_LIBRARY && !database->has_replaced_library) {
        return assemble_complete(module);
    }
    bool is_whole = elaborate_statements(module);
    module->has_own_statements = true;
    module->has_errors |= !is_whole;
    if (definition->origin == DEFINITION_ENTERED) {
        check_module(module);
    } else if (!is_whole || database->context->error_count > earlier_errors) {
        return assemble_abandon(module);
    }
    return assemble_complete(module);
}
