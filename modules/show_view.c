/* Listings of views, of module expressions, and of the names in the database. */
#include "modules/catalog.h"
#include "modules/show_source.h"
#include "parser/printer.h"

#include <string.h>

static void show_mapping(Text *text, const MappingSyntax *mapping)
{
    static const char *const keywords[] = {"sort", "op", "op", "label", "class", "attr", "msg"};
    text_format(text, "%s %s", keywords[mapping->type], mapping->from.name->text);
    if (mapping->has_types && mapping->type == MAPPING_ATTRIBUTE) {
        text_append(text, " :");
        show_type(text, &mapping->range);
    } else if (mapping->has_types) {
        show_arity(text, &mapping->domain, &mapping->range);
    }
    text_format(text, " to %s", mapping->to.name->text);
    size_t start = text->length;
    show_syntax_attributes(text, &mapping->attributes);
    show_bracket(text, start);
}

static void show_operand(Text *text, const ModuleExpression *operand, bool for_braces)
{
    bool is_compound =
        operand->type == EXPRESSION_SUM || (for_braces && operand->type == EXPRESSION_RENAMING);
    text_append(text, is_compound ? "(" : "");
    show_expression(text, operand);
    text_append(text, is_compound ? ")" : "");
}

static void show_renaming(Text *text, const MappingVector *mappings)
{
    size_t shown = 0;
    for (size_t i = 0; i < mappings->count; i++) {
        if (mappings->items[i].type != MAPPING_STRATEGY) {
            text_append(text, shown++ == 0 ? " * (" : ", ");
            show_mapping(text, &mappings->items[i]);
        }
    }
    text_append(text, shown > 0 ? ")" : "");
}

void show_expression(Text *text, const ModuleExpression *expression)
{
    context_check_stack(text->arena->context);
    bool is_sum = expression->type == EXPRESSION_SUM;
    if (expression->type == EXPRESSION_NAME) {
        text_append(text, expression->name->text);
    } else if (expression->type == EXPRESSION_TUPLE) {
        text_format(text, "TUPLE[%zu]", expression->size);
    } else if (expression->type == EXPRESSION_RENAMING) {
        show_operand(text, expression->base, false);
        show_renaming(text, &expression->mappings);
    } else {
        if (!is_sum) {
            show_operand(text, expression->base, true);
        }
        for (size_t i = 0; i < expression->operands.count; i++) {
            text_append(text, is_sum ? (i > 0 ? " + " : "") : (i > 0 ? ", " : "{"));
            show_operand(text, expression->operands.items[i], false);
        }
        text_append(text, is_sum ? "" : "}");
    }
}

/* `*next` is the number of such mappings that have been shown. */
static void show_term_mapping(Text *text, const View *view, const MappingSyntax *mapping,
                              size_t *next, const PrintOptions *options)
{
    if (mapping->from_term.build == NULL) {
        text_append(text, "  op");
        show_tokens(text, mapping->from_term.bubble.items, mapping->from_term.bubble.count);
        text_append(text, " to term");
        show_tokens(text, mapping->to_term.bubble.items, mapping->to_term.bubble.count);
        text_append(text, " .\n");
    } else if (*next < view->map.operators.count &&
               view->map.operators.items[*next].symbol == NULL) {
        const OperatorImage *image = &view->map.operators.items[(*next)++];
        text_append(text, "  op ");
        print_term(text, view->from->signature, image->pattern, options);
        text_append(text, " to term ");
        print_term(text, view->target->signature, image->term, options);
        text_append(text, " .\n");
    }
}

void show_view(Text *text, const View *view, const PrintOptions *options)
{
    const ViewSyntax *syntax = view->syntax;
    PrintOptions plain = {.flags = options != NULL ? options->flags : PRINT_DEFAULT};
    text_format(text, "view %s", view->name->text);
    show_parameters(text, &view->parameters);
    text_append(text, " from ");
    show_expression(text, syntax->from);
    text_append(text, " to ");
    show_expression(text, syntax->to);
    text_append(text, " is\n");
    for (size_t i = 0; i < syntax->mappings.count; i++) {
        const MappingSyntax *mapping = &syntax->mappings.items[i];
        if (mapping->type != MAPPING_TERM && mapping->type != MAPPING_STRATEGY) {
            text_append(text, "  ");
            show_mapping(text, mapping);
            text_append(text, " .\n");
        }
    }
    show_variable_declarations(text, &syntax->variables);
    size_t next = 0;
    for (size_t i = 0; i < syntax->mappings.count; i++) {
        if (syntax->mappings.items[i].type == MAPPING_TERM) {
            show_term_mapping(text, view, &syntax->mappings.items[i], &next, &plain);
        }
    }
    text_append(text, "endv\n");
}

/* The names come first, and then the modules that expressions have made so far. */
void show_module_list(Text *text, Database *database)
{
    Arena *scratch = scratch_open(database->context);
    for (size_t i = 0; i < database->modules.listed.count; i++) {
        const Entry *entry = database->modules.listed.items[i];
        const ModuleSyntax *syntax = catalog_module_syntax(scratch, entry);
        if (syntax != NULL) {
            text_format(text, "%s %s\n", module_keyword(syntax->type, syntax->is_theory),
                        entry->name->text);
        }
    }
    ModuleVector modules = database_live_modules(database, scratch);
    for (size_t i = 0; i < modules.count; i++) {
        const Module *module = modules.items[i];
        if (module->syntax == NULL && module->resource.references > 1 &&
            strncmp(module->name->text, "view ", strlen("view ")) != 0) {
            text_format(text, "%s %s\n", module_keyword(module->type, module->is_theory),
                        module->name->text);
        }
    }
    scratch_close(scratch);
}

void show_view_list(Text *text, Database *database)
{
    for (size_t i = 0; i < database->views.listed.count; i++) {
        text_format(text, "view %s\n", database->views.listed.items[i]->name->text);
    }
}
