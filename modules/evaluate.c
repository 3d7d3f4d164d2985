/* Module expressions: names, sums, renamings and instantiations. */
#include "modules/derive.h"
#include "modules/elaborate.h"
#include "modules/mapping.h"

typedef struct Evaluator {
    Database *database;
    Arena *scratch;
    const Parameters *scope; /* or NULL */
} Evaluator;

static Module *evaluate(const Evaluator *evaluator, const ModuleExpression *expression);
static bool evaluate_arguments(const Evaluator *evaluator, const ModuleExpression *expression,
                               const Name *name, const Parameters *parameters,
                               Arguments *arguments);

static void report_open(const Evaluator *evaluator, Span span, const Name *name,
                        const Parameters *parameters)
{
    Text help = {.arena = evaluator->scratch};
    text_format(&help, "give a view for each: '%s", name->text);
    for (size_t i = 0; i < parameters->count; i++) {
        text_format(&help, "%s%s", i == 0 ? "{" : ", ",
                    name_is(parameters->items[i].theory->name, "TRIV") ? "Nat" : "...");
    }
    text_append(&help, "}'");
    diagnostic_emit(evaluator->scratch->context,
                    &(Diagnostic){.span = span,
                                  .message = arena_format(evaluator->scratch,
                                                          "'%s' has parameters that are not "
                                                          "instantiated",
                                                          name->text),
                                  .help = text_string(&help)});
}

static Module *evaluate_closed(const Evaluator *evaluator, const ModuleExpression *expression)
{
    Module *module = evaluate(evaluator, expression);
    if (module != NULL && module->parameters.count > 0) {
        report_open(evaluator, expression->span, module->name, &module->parameters);
        return NULL;
    }
    return module;
}

static Module *evaluate_sum(const Evaluator *evaluator, const ModuleExpression *expression)
{
    ModuleVector operands = {0};
    for (size_t i = 0; i < expression->operands.count; i++) {
        Module *operand = evaluate_closed(evaluator, expression->operands.items[i]);
        if (operand == NULL) {
            return NULL;
        }
        VECTOR_PUSH(evaluator->scratch, &operands, operand);
    }
    return derive_sum(evaluator->database, &operands, expression->span);
}

static View *evaluate_view(const Evaluator *evaluator, const ModuleExpression *expression)
{
    context_check_stack(evaluator->scratch->context);
    if (expression->type == EXPRESSION_NAME) {
        return database_require_view(evaluator->database, expression->name, expression->span);
    }
    View *base = evaluate_view(evaluator, expression->base);
    Arguments arguments = {0};
    if (base == NULL ||
        !evaluate_arguments(evaluator, expression, base->name, &base->parameters, &arguments)) {
        return NULL;
    }
    return derive_view_instance(base, &arguments, expression->span);
}

/* A parameter of the enclosing module hides a view of the same name. */
static bool evaluate_argument(const Evaluator *evaluator, const ModuleExpression *expression,
                              Argument *argument)
{
    for (size_t i = 0; evaluator->scope != NULL && i < evaluator->scope->count; i++) {
        const Parameter *parameter = &evaluator->scope->items[i];
        if (expression->type == EXPRESSION_NAME && expression->name == parameter->name) {
            *argument = (Argument){.parameter = parameter->name, .theory = parameter->theory};
            return true;
        }
    }
    View *view = evaluate_view(evaluator, expression);
    if (view != NULL && view->parameters.count > 0) {
        report_open(evaluator, expression->span, view->name, &view->parameters);
        return false;
    }
    *argument = (Argument){.view = view};
    return view != NULL;
}

static bool check_argument(const Evaluator *evaluator, Span span, const Name *name,
                           const Parameter *parameter, const Argument *argument)
{
    const Module *theory = argument->view != NULL ? argument->view->from : argument->theory;
    if (theory == parameter->theory) {
        return true;
    }
    Arena *scratch = evaluator->scratch;
    const char *wanted = parameter->theory->name->text;
    Diagnostic diagnostic = {.span = span};
    if (argument->view != NULL) {
        diagnostic.message = arena_format(
            scratch, "'%s' is a view from %s, but the parameter %s of %s needs one from %s",
            argument->view->name->text, theory->name->text, parameter->name->text, name->text,
            wanted);
    } else {
        diagnostic.message =
            arena_format(scratch, "'%s' has the theory %s, but the parameter %s of %s needs %s",
                         argument->parameter->text, theory->name->text, parameter->name->text,
                         name->text, wanted);
        diagnostic.help =
            arena_format(scratch, "with a view V from %s to %s, write '%s{V}{%s}'", wanted,
                         theory->name->text, name->text, argument->parameter->text);
    }
    diagnostic_emit(scratch->context, &diagnostic);
    return false;
}

static bool evaluate_arguments(const Evaluator *evaluator, const ModuleExpression *expression,
                               const Name *name, const Parameters *parameters, Arguments *arguments)
{
    size_t count = expression->operands.count;
    if (count != parameters->count) {
        report_error(evaluator->scratch->context, expression->span,
                     "'%s' has %zu parameter%s, but is given %zu argument%s", name->text,
                     parameters->count, parameters->count == 1 ? "" : "s", count,
                     count == 1 ? "" : "s");
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const ModuleExpression *operand = expression->operands.items[i];
        Argument argument;
        if (!evaluate_argument(evaluator, operand, &argument) ||
            !check_argument(evaluator, operand->span, name, &parameters->items[i], &argument)) {
            return false;
        }
        VECTOR_PUSH(evaluator->scratch, arguments, argument);
    }
    return true;
}

static Module *evaluate(const Evaluator *evaluator, const ModuleExpression *expression)
{
    context_check_stack(evaluator->scratch->context);
    if (expression->type == EXPRESSION_NAME) {
        return database_require_module(evaluator->database, expression->name, expression->span);
    }
    if (expression->type == EXPRESSION_TUPLE) {
        return derive_tuple(evaluator->database, expression->size, expression->span);
    }
    if (expression->type == EXPRESSION_SUM) {
        return evaluate_sum(evaluator, expression);
    }
    Module *base = evaluate(evaluator, expression->base);
    if (base == NULL) {
        return NULL;
    }
    if (expression->type == EXPRESSION_RENAMING) {
        Renaming renaming = mapping_renaming(evaluator->scratch, &expression->mappings, base);
        return derive_renamed(base, &renaming, expression->span);
    }
    Arguments arguments = {0};
    return evaluate_arguments(evaluator, expression, base->name, &base->parameters, &arguments)
               ? derive_instance(base, &arguments, expression->span)
               : NULL;
}

Module *elaborate_closed_expression(Database *database, const ModuleExpression *expression,
                                    const Parameters *scope)
{
    Evaluator evaluator = {database, scratch_open(database->context), scope};
    Module *module = evaluate_closed(&evaluator, expression);
    scratch_close(evaluator.scratch);
    return module;
}

Module *database_evaluate(Database *database, const ModuleExpression *expression)
{
    Evaluator evaluator = {database, scratch_open(database->context), NULL};
    Module *module = evaluate(&evaluator, expression);
    scratch_close(evaluator.scratch);
    return module;
}
