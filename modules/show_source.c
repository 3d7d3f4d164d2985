/* A module as it was written, or as it would be if it came from the meta-level. */
#include "modules/show_source.h"

#include "parser/printer.h"

#include <string.h>

static bool is_one_of(const Name *name, const char *characters)
{
    return name->length == 1 && strchr(characters, name->text[0]) != NULL;
}

void show_tokens(Text *text, const Token *tokens, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bool is_glued =
            i > 0 && (is_one_of(tokens[i - 1].name, "([{") || is_one_of(tokens[i].name, ")]},"));
        text_format(text, "%s%s", is_glued ? "" : " ", tokens[i].name->text);
    }
}

void show_type(Text *text, const TypeSyntax *type)
{
    for (size_t i = 0; i < type->sorts.count; i++) {
        text_append(text, i > 0 ? "," : type->is_kind ? " [" : " ");
        text_append(text, type->sorts.items[i].name->text);
    }
    text_append(text, type->is_kind ? "]" : "");
}

void show_arity(Text *text, const TypeVector *domain, const TypeSyntax *range)
{
    text_append(text, " :");
    for (size_t i = 0; i < domain->count; i++) {
        show_type(text, &domain->items[i]);
    }
    text_append(text, " ->");
    show_type(text, range);
}

void show_bracket(Text *text, size_t start)
{
    if (text->length > start) {
        text_append(text, " ]");
        memmove(text->bytes + start + 2, text->bytes + start + 1, text->length - start - 3);
        text->bytes[start + 1] = '[';
    }
}

void show_syntax_attributes(Text *text, const OperatorAttributes *attributes)
{
    if ((attributes->flags & OPERATOR_PREC) != 0) {
        text_format(text, " prec %d", attributes->precedence);
    }
    for (const char *letter = attributes->gather; letter != NULL && *letter != '\0'; letter++) {
        text_format(text, "%s%c%s", letter == attributes->gather ? " gather (" : " ", *letter,
                    letter[1] == '\0' ? ")" : "");
    }
    for (size_t i = 0; i < attributes->format.count; i++) {
        text_format(text, "%s%s%s", i == 0 ? " format (" : " ", attributes->format.items[i]->text,
                    i + 1 == attributes->format.count ? ")" : "");
    }
    if (attributes->latex != NULL) {
        text_format(text, " latex (%s)", attributes->latex->text);
    }
}

void show_parameters(Text *text, const Parameters *parameters)
{
    for (size_t i = 0; i < parameters->count; i++) {
        const Parameter *parameter = &parameters->items[i];
        text_format(text, "%s%s :: ", i == 0 ? "{" : ", ", parameter->name->text);
        if (parameter->expression != NULL) {
            show_expression(text, parameter->expression);
        } else {
            text_append(text, parameter->theory->name->text);
        }
    }
    text_append(text, parameters->count > 0 ? "}" : "");
}

void show_header(Text *text, const Module *module, ModuleType type)
{
    text_format(text, "%s %s", module_keyword(type, module->is_theory), module->name->text);
    show_parameters(text, &module->parameters);
    text_append(text, " is\n");
}

void show_imports(Text *text, const Module *module, bool with_automatic)
{
    static const char *const modes[] = {"protecting", "extending", "including", "generated-by"};
    for (size_t i = 0; i < module->imports.count; i++) {
        const Import *import = &module->imports.items[i];
        if (with_automatic || !import->is_automatic) {
            text_format(text, "  %s ", modes[import->mode]);
            if (import->expression != NULL) {
                show_expression(text, import->expression);
            } else {
                text_append(text, import->module->name->text);
            }
            text_append(text, " .\n");
        }
    }
}

void show_variable_declarations(Text *text, const VariableVector *variables)
{
    for (size_t i = 0; i < variables->count; i++) {
        const VariableSyntax *syntax = &variables->items[i];
        text_append(text, syntax->names.count > 1 ? "  vars" : "  var");
        show_tokens(text, syntax->names.items, syntax->names.count);
        text_append(text, " :");
        show_type(text, &syntax->type);
        text_append(text, " .\n");
    }
}

static void show_chain(Text *text, const SubsortSyntax *chain, const char *one, const char *many)
{
    const TokenVector *groups = chain->groups.items;
    bool is_pair = chain->groups.count == 2 && groups[0].count + groups[1].count == 2;
    text_format(text, "  %s", is_pair ? one : many);
    for (size_t i = 0; i < chain->groups.count; i++) {
        text_append(text, i > 0 ? " <" : "");
        show_tokens(text, groups[i].items, groups[i].count);
    }
    text_append(text, " .\n");
}

static void show_class(Text *text, const ClassSyntax *syntax)
{
    text_format(text, "  class %s", syntax->name.name->text);
    for (size_t i = 0; i < syntax->attributes.count; i++) {
        text_format(text, "%s %s :", i == 0 ? " |" : ",",
                    syntax->attributes.items[i].name.name->text);
        show_type(text, &syntax->attributes.items[i].type);
    }
    text_append(text, " .\n");
}

static void show_numbers(Text *text, const char *keyword, const IntVector *numbers)
{
    for (size_t i = 0; i < numbers->count; i++) {
        text_format(text, "%s%d%s", i == 0 ? keyword : " ", numbers->items[i],
                    i + 1 == numbers->count ? ")" : "");
    }
}

static void show_identity(Text *text, const OperatorSyntax *syntax, const Symbol *symbol,
                          const PrintOptions *options)
{
    unsigned sides = syntax->attributes.flags & OPERATOR_ID;
    if (sides == 0 || symbol == NULL || symbol->identity == TERM_NONE) {
        return;
    }
    text_append(text, sides == OPERATOR_ID        ? " id:"
                      : sides == OPERATOR_LEFT_ID ? " left id:"
                                                  : " right id:");
    if (syntax->identity.build == NULL) {
        show_tokens(text, syntax->identity.bubble.items, syntax->identity.bubble.count);
    } else {
        text_append_char(text, ' ');
        print_term(text, symbol->signature, symbol->identity, options);
    }
}

static void show_written_attributes(Text *text, const OperatorSyntax *syntax, const Symbol *symbol,
                                    const PrintOptions *options)
{
    static const struct {
        unsigned flag;
        const char *word;
    } words[] = {
        {OPERATOR_CTOR, " ctor"},     {OPERATOR_ASSOC, " assoc"},   {OPERATOR_COMM, " comm"},
        {OPERATOR_IDEM, " idem"},     {OPERATOR_ITER, " iter"},     {OPERATOR_MEMO, " memo"},
        {OPERATOR_CONFIG, " config"}, {OPERATOR_OBJECT, " object"}, {OPERATOR_MESSAGE, " msg"},
        {OPERATOR_PORTAL, " portal"}, {OPERATOR_PCONST, " pconst"}, {OPERATOR_DITTO, " ditto"}};
    const OperatorAttributes *attributes = &syntax->attributes;
    unsigned implied = syntax->is_message ? OPERATOR_MESSAGE | OPERATOR_CTOR : 0;
    size_t start = text->length;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        text_append(text, (attributes->flags & ~implied & words[i].flag) != 0 ? words[i].word : "");
    }
    show_identity(text, syntax, symbol, options);
    show_numbers(text, " poly (", &attributes->poly);
    show_numbers(text, " strat (", &attributes->strategy);
    show_numbers(text, " frozen (", &attributes->frozen);
    show_syntax_attributes(text, attributes);
    if (attributes->metadata != NULL) {
        text_format(text, " metadata %s", attributes->metadata->text);
    }
    show_bracket(text, start);
}

static void show_operator(Text *text, const OperatorSyntax *syntax, const Operator *declared,
                          const PrintOptions *options)
{
    text_format(text, "  %s%s", syntax->is_message ? "msg" : "op",
                syntax->names.count > 1 ? "s" : "");
    show_tokens(text, syntax->names.items, syntax->names.count);
    show_arity(text, &syntax->domain, &syntax->range);
    if (syntax->hooks.count > 0 && declared->symbol != NULL) {
        print_attributes(text, declared->symbol, declared->declaration, options);
    } else {
        show_written_attributes(text, syntax, declared->symbol, options);
    }
    text_append(text, " .\n");
}

static void show_statements(Text *text, Module *module, const PrintOptions *options)
{
    const ModuleSyntax *syntax = module->syntax;
    if (syntax->statements.count > 0 && syntax->statements.items[0].build != NULL) {
        const StatementVector *statements = module_own_statements(module);
        for (size_t i = 0; i < statements->count; i++) {
            text_append(text, "  ");
            print_statement(text, module->signature, statements->items[i], options);
            text_append_char(text, '\n');
        }
        return;
    }
    for (size_t i = 0; i < syntax->statements.count; i++) {
        const StatementSyntax *statement = &syntax->statements.items[i];
        text_format(text, "  %s", statement->keyword.name->text);
        show_tokens(text, statement->bubble.items, statement->bubble.count);
        text_append(text, " .\n");
    }
}

void show_source(Text *text, Module *module, const PrintOptions *options)
{
    const ModuleSyntax *syntax = module->syntax;
    show_header(text, module, module->type);
    show_imports(text, module, false);
    if (syntax->sorts.count > 0) {
        text_append(text, syntax->sorts.count > 1 ? "  sorts" : "  sort");
        show_tokens(text, syntax->sorts.items, syntax->sorts.count);
        text_append(text, " .\n");
    }
    for (size_t i = 0; i < syntax->subsorts.count; i++) {
        show_chain(text, &syntax->subsorts.items[i], "subsort", "subsorts");
    }
    for (size_t i = 0; i < syntax->classes.count; i++) {
        show_class(text, &syntax->classes.items[i]);
    }
    for (size_t i = 0; i < syntax->subclasses.count; i++) {
        show_chain(text, &syntax->subclasses.items[i], "subclass", "subclasses");
    }
    show_variable_declarations(text, &syntax->variables);
    size_t position = module->first_own_operator;
    for (size_t i = 0; i < syntax->operators.count; i++) {
        if (syntax->operators.items[i].names.count > 0) {
            show_operator(text, &syntax->operators.items[i], &module->operators.items[position],
                          options);
        }
        position += syntax->operators.items[i].names.count;
    }
    show_statements(text, module, options);
    for (size_t i = 0; i < syntax->strategies.count; i++) {
        const Span *span = &syntax->strategies.items[i];
        if (span->source != NULL) {
            text_format(text, "  %.*s\n", (int)span->length, span->source->text + span->offset);
        }
    }
    text_format(text, "%s\n", module_end_keyword(module->type, module->is_theory));
}
