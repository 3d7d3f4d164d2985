/* A module's lifetime, its grammar, and its statements.
 *
 * Statements are made in three ways, each when first needed: a module parses its own; a derived
 * module translates its base's; and a specification translates those of every part. */
#include "core/text.h"
#include "modules/elaborate.h"

Module *module_retain(Module *module)
{
    module->resource.references++;
    return module;
}

void module_release(Module *module)
{
    resource_release((Resource *)module);
}

static void release_held(void *module)
{
    module_release(module);
}

Module *module_hold(Arena *arena, Module *module)
{
    arena_on_free(arena, release_held, module);
    return module_retain(module);
}

const char *module_keyword(ModuleType type, bool is_theory)
{
    static const char *const keywords[][2] = {
        {"fmod", "fth"}, {"mod", "th"}, {"omod", "oth"}, {"smod", "sth"}};
    return keywords[type][is_theory];
}

const char *module_end_keyword(ModuleType type, bool is_theory)
{
    static const char *const keywords[][2] = {
        {"endfm", "endfth"}, {"endm", "endth"}, {"endom", "endoth"}, {"endsm", "endsth"}};
    return keywords[type][is_theory];
}

static bool advise(void *data, const Name *word, bool is_sort, Text *help)
{
    (void)is_sort;
    Module *module = data;
    const char *advice = database_import_advice(module->database, help->arena, module, word);
    if (advice != NULL) {
        text_append(help, advice);
    }
    return advice != NULL;
}

Grammar *module_new_grammar(Module *module, Arena *arena)
{
    Grammar *grammar = grammar_new(arena, module->signature);
    grammar_declare_variables(grammar, &module->variables);
    grammar_set_adviser(grammar, advise, module);
    return grammar;
}

Grammar *module_grammar(Module *module)
{
    if (module->grammar == NULL) {
        /* The statements' variables are ranked before those of any command. */
        module_specification(module);
        module->grammar = module_new_grammar(module, module->arena);
    }
    return module->grammar;
}

static void copy_statements(Module *module)
{
    const StatementVector *originals = module_own_statements(module->base);
    Translation translation = {module->base->signature, module->signature, module->renaming};
    for (size_t i = 0; i < originals->count; i++) {
        Statement *copy = translate_statement(&translation, module->arena, originals->items[i]);
        copy->origin = module;
        VECTOR_PUSH(module->arena, &module->own_statements, copy);
    }
}

const StatementVector *module_own_statements(Module *module)
{
    if (!module->has_own_statements) {
        context_check_stack(module->arena->context);
        module->own_statements.count = 0;
        if (module->base != NULL) {
            copy_statements(module);
        } else if (module->syntax != NULL) {
            elaborate_statements(module);
        }
        module->has_own_statements = true;
    }
    return &module->own_statements;
}

static void add_statement(Arena *arena, Specification *specification, Statement *statement)
{
    StatementVector *statements = statement->type == STATEMENT_EQUATION ? &specification->equations
                                  : statement->type == STATEMENT_RULE   ? &specification->rules
                                                                      : &specification->memberships;
    VECTOR_PUSH(arena, statements, statement);
}

/* Memberships, equations and rules are taken in turn, since that shows in the order of variables.
 */
static void import_statements(Module *module, Module *part, Specification *specification)
{
    const StatementVector *imported = module_own_statements(part);
    Translation translation = {part->signature, module->signature, NULL};
    for (StatementType type = STATEMENT_MEMBERSHIP; type <= STATEMENT_RULE; type++) {
        for (size_t i = 0; i < imported->count; i++) {
            if (imported->items[i]->type == type) {
                add_statement(module->arena, specification,
                              translate_statement(&translation, module->arena, imported->items[i]));
            }
        }
    }
}

/* As in Maude, the module's own statements are tried before the imported ones. */
Specification *module_specification(Module *module)
{
    if (module->specification != NULL) {
        return module->specification;
    }
    Arena *arena = module->arena;
    Specification *specification = ARENA_NEW(arena, Specification);
    specification->signature = module->signature;
    const StatementVector *own = module_own_statements(module);
    for (size_t i = 0; i < own->count; i++) {
        add_statement(arena, specification, own->items[i]);
    }
    for (size_t i = 0; i < module->parts.count; i++) {
        import_statements(module, module->parts.items[i], specification);
    }
    specification_seal(specification);
    module->specification = specification;
    return specification;
}
