/* The statements of a module's syntax tree. */
#include "core/text.h"
#include "modules/elaborate.h"
#include "modules/objects.h"

#include <string.h>

Grammar *elaborate_grammar(Module *module, Arena *scratch)
{
    Grammar *grammar = module_new_grammar(module, scratch);
    for (size_t i = 0; module->has_errors && i <= module->parts.count; i++) {
        const Module *part = i < module->parts.count ? module->parts.items[i] : module;
        for (size_t j = 0; j < part->excused.count; j++) {
            grammar_excuse(grammar, part->excused.items[j]);
        }
    }
    return grammar;
}

/* The first token that is the variable, with or without its sort. */
static Span find_variable(const StatementSyntax *syntax, Term variable)
{
    const Name *name = term_name(variable);
    for (size_t i = 0; i < syntax->bubble.count; i++) {
        const Token *token = &syntax->bubble.items[i];
        if (token->name == name ||
            (token->name->length > name->length && token->name->text[name->length] == ':' &&
             memcmp(token->name->text, name->text, name->length) == 0)) {
            return token->span;
        }
    }
    return syntax->span;
}

static void report_unbound(Arena *scratch, const StatementSyntax *syntax, Term variable)
{
    static const char *const nouns[] = {"membership", "equation", "rule"};
    const char *name = term_name(variable)->text;
    diagnostic_emit(
        scratch->context,
        &(Diagnostic){.severity = SEVERITY_WARNING,
                      .span = find_variable(syntax, variable),
                      .message = arena_format(scratch,
                                              "the variable '%s' is used before it is bound, so "
                                              "this %s is never applied",
                                              name, nouns[syntax->type]),
                      .help = arena_format(scratch,
                                           "use it on the left side, bind it with a condition "
                                           "'%s := ...', or add [nonexec]",
                                           name)});
}

static Statement *read_statement(Module *module, Grammar *grammar, const StatementSyntax *syntax)
{
    Statement *statement = ARENA_NEW(module->arena, Statement);
    *statement = (Statement){.type = syntax->type, .span = syntax->span};
    bool is_read = syntax->build != NULL
                       ? syntax->build(module->arena, module->signature, statement, syntax->data)
                       : mixfix_statement(grammar, module->arena, syntax->bubble,
                                          syntax->is_conditional, statement);
    statement->origin = module;
    return is_read ? statement : NULL;
}

/* The grammar's tables are large, and most modules are only ever imported, so they are not kept. */
bool elaborate_statements(Module *module)
{
    Arena *scratch = scratch_open(module->arena->context);
    Grammar *grammar = NULL;
    bool is_whole = true;
    for (size_t i = 0; i < module->syntax->statements.count; i++) {
        const StatementSyntax *syntax = &module->syntax->statements.items[i];
        context_poll(scratch->context);
        if (grammar == NULL && syntax->build == NULL) {
            grammar = elaborate_grammar(module, scratch);
        }
        Statement *statement = read_statement(module, grammar, syntax);
        if (statement == NULL) {
            is_whole = false;
            continue;
        }
        if (module->type == MODULE_OBJECT) {
            objects_complete(module, statement);
        }
        Term unbound = statement_seal(module->arena, statement);
        if (unbound != TERM_NONE && (statement->flags & STATEMENT_NONEXEC) == 0) {
            report_unbound(scratch, syntax, unbound);
        }
        VECTOR_PUSH(module->arena, &module->own_statements, statement);
    }
    scratch_close(scratch);
    return is_whole;
}
