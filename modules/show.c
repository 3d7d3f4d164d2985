/* What a module has become: its flattened sorts, operators and statements. The listings of what
 * was written are in show_source.c. */
#include "modules/show.h"

#include "modules/assemble.h"
#include "modules/show_source.h"
#include "parser/printer.h"

#include <string.h>

typedef struct Shower {
    Text *text;
    Module *module;
    const Signature *signature;
    PrintOptions options;
    const char *indent;
} Shower;

static void show_sort_names(const Shower *shower, const Sort *const *sorts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text_format(shower->text, " %s", sorts[i]->name->text);
    }
}

static void show_sort_declaration(const Shower *shower, const Sort *const *sorts, size_t count)
{
    if (count > 0) {
        text_append(shower->text, count > 1 ? "  sorts" : "  sort");
        show_sort_names(shower, sorts, count);
        text_append(shower->text, " .\n");
    }
}

static void show_subsorts(const Shower *shower)
{
    for (size_t i = 0; i < shower->signature->declared_sort_count; i++) {
        const Sort *sort = shower->signature->sorts.items[i];
        if (sort->subsorts.count > 0) {
            text_append(shower->text, sort->subsorts.count > 1 ? "  subsorts" : "  subsort");
            show_sort_names(shower, sort->subsorts.items, sort->subsorts.count);
            text_format(shower->text, " < %s .\n", sort->name->text);
        }
    }
}

/* Each sort with all those below and above it, the lowest first. */
static void show_sort_relations(const Shower *shower, const Sort *sort)
{
    Arena *scratch = scratch_open(shower->text->arena->context);
    SortVector below = {0};
    SortVector above = {0};
    for (size_t i = sort->kind->sorts.count; i-- > 1;) {
        const Sort *other = sort->kind->sorts.items[i];
        if (other != sort && (sort_leq(other, sort) || sort_leq(sort, other))) {
            SortVector *side = sort_leq(other, sort) ? &below : &above;
            VECTOR_PUSH(scratch, side, other);
        }
    }
    text_format(shower->text, "sort %s .", sort->name->text);
    if (below.count + above.count > 0) {
        text_append(shower->text, below.count + above.count > 1 ? "\tsubsorts" : "\tsubsort");
        show_sort_names(shower, below.items, below.count);
        text_format(shower->text, "%s %s%s", below.count > 0 ? " <" : "", sort->name->text,
                    above.count > 0 ? " <" : "");
        show_sort_names(shower, above.items, above.count);
        text_append(shower->text, " .");
    }
    text_append_char(shower->text, '\n');
    scratch_close(scratch);
}

static void show_declaration(const Shower *shower, const Symbol *symbol,
                             const Declaration *declaration)
{
    Text *text = shower->text;
    text_format(text, "%sop ", shower->indent);
    if (strncmp(declaration->name->text, "`(", 2) == 0) {
        text_append(text, declaration->name->text); /* bare parentheses would only group it */
    } else {
        print_operator_name(text, declaration->name);
    }
    text_append(text, " :");
    for (size_t i = 0; i <= declaration->arity; i++) {
        const Sort *sort = i < declaration->arity ? declaration->domain[i] : declaration->range;
        text_format(text, "%s %s", i < declaration->arity ? "" : " ->",
                    sort != NULL ? sort->name->text : "Universal");
    }
    print_attributes(text, symbol, declaration, &shower->options);
    text_append(text, " .\n");
}

static void show_operators(const Shower *shower)
{
    for (size_t i = 0; i < shower->module->operators.count; i++) {
        const Operator *declared = &shower->module->operators.items[i];
        if (declared->declaration->attributes.poly.count > 0 && declared->symbol != NULL) {
            show_declaration(shower, declared->symbol, declared->declaration);
        }
    }
    for (size_t i = 0; i < shower->signature->symbols.count; i++) {
        const Symbol *symbol = shower->signature->symbols.items[i];
        for (size_t j = 0; j < symbol->declarations.count; j++) {
            const Declaration *declaration = symbol->declarations.items[j];
            if (declaration->attributes.poly.count == 0 && declaration->origin != NULL) {
                show_declaration(shower, symbol, declaration);
            }
        }
    }
}

static void show_variables(const Shower *shower)
{
    for (size_t i = 0; i < shower->module->variables.count; i++) {
        Term variable = shower->module->variables.items[i];
        text_format(shower->text, "%svar %s : %s .\n", shower->indent, term_name(variable)->text,
                    term_sort(shower->signature, variable)->name->text);
    }
}

static void show_statements(const Shower *shower, const StatementVector *statements)
{
    for (size_t i = 0; i < statements->count; i++) {
        text_append(shower->text, shower->indent);
        print_statement(shower->text, shower->signature, statements->items[i], &shower->options);
        text_append_char(shower->text, '\n');
    }
}

static ModuleType plain_type(const Module *module)
{
    return module->type == MODULE_FUNCTIONAL ? MODULE_FUNCTIONAL : MODULE_SYSTEM;
}

static void show_all(const Shower *shower)
{
    Module *module = shower->module;
    const Specification *specification = module_specification(module);
    show_header(shower->text, module, plain_type(module));
    show_sort_declaration(shower, (const Sort *const *)shower->signature->sorts.items,
                          shower->signature->declared_sort_count);
    show_subsorts(shower);
    show_operators(shower);
    show_variables(shower);
    show_statements(shower, &specification->memberships);
    show_statements(shower, &specification->equations);
    show_statements(shower, &specification->rules);
    text_format(shower->text, "%s\n", module_end_keyword(plain_type(module), module->is_theory));
}

static void show_desugared(const Shower *shower)
{
    Module *module = shower->module;
    show_header(shower->text, module, plain_type(module));
    show_imports(shower->text, module, true);
    show_sort_declaration(shower, module->own_sorts.items, module->own_sorts.count);
    for (size_t i = 0; i < module->own_subsorts.count; i++) {
        const Subsort *subsort = &module->own_subsorts.items[i];
        text_format(shower->text, "  subsort %s < %s .\n", subsort->lower->name->text,
                    subsort->upper->name->text);
    }
    for (size_t i = module->first_own_operator; i < module->operators.count; i++) {
        const Operator *declared = &module->operators.items[i];
        if (declared->symbol != NULL) {
            show_declaration(shower, declared->symbol, declared->declaration);
        }
    }
    show_variables(shower);
    show_statements(shower, module_own_statements(module));
    text_format(shower->text, "%s\n", module_end_keyword(plain_type(module), module->is_theory));
}

/* Whether some declaration takes every term of the argument kinds to a proper sort. */
static bool is_total(const Symbol *symbol, const bool *has_errors)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        bool covers = !sort_is_kind(declaration->range);
        for (size_t j = 0; covers && j < symbol->arity; j++) {
            covers = declaration->domain[j]->index <= (has_errors[symbol->domain[j]->id] ? 0 : 1);
        }
        if (covers) {
            return true;
        }
    }
    return false;
}

/* By kind: whether it may have a term without a sort. */
static const bool *find_error_kinds(Arena *arena, const Signature *signature)
{
    bool *has_errors = ARENA_ARRAY(arena, bool, signature->kinds.count);
    for (size_t i = 0; i < signature->kinds.count; i++) {
        has_errors[i] = signature->kinds.items[i]->maximal_count > 1;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < signature->symbols.count; i++) {
            const Symbol *symbol = signature->symbols.items[i];
            if (!has_errors[symbol->range->id] && symbol->leaf != LEAF_VARIABLE &&
                symbol->polymorph == NULL && !is_total(symbol, has_errors)) {
                has_errors[symbol->range->id] = true;
                changed = true;
            }
        }
    }
    return has_errors;
}

static void show_kinds(const Shower *shower)
{
    Arena *scratch = scratch_open(shower->text->arena->context);
    const bool *has_errors = find_error_kinds(scratch, shower->signature);
    for (size_t i = 0; i < shower->signature->kinds.count; i++) {
        const Kind *kind = shower->signature->kinds.items[i];
        text_format(shower->text, "%s%s%s:\n", i > 0 ? "\n" : "", kind_sort(kind)->name->text,
                    has_errors[i] ? "" : " (error free)");
        for (size_t j = 1; j < kind->sorts.count; j++) {
            text_format(shower->text, "\t%zu\t%s\n", j, kind->sorts.items[j]->name->text);
        }
    }
    scratch_close(scratch);
}

static void show_summary(const Shower *shower)
{
    const Signature *signature = shower->signature;
    const Specification *specification = module_specification(shower->module);
    size_t declared = 0;
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        declared += symbol_owner(symbol) != NULL && symbol->polymorph == NULL;
    }
    text_format(shower->text,
                "Term rewriting system:\n\tkinds: %zu\n\tsorts: %zu\n\tuser symbols: %zu\n"
                "\ttotal symbols: %zu\n\tpolymorphic operators: %zu\n\tmembership axioms: %zu\n"
                "\tequations: %zu\n\trules: %zu\n",
                signature->kinds.count, signature->declared_sort_count, declared,
                signature->symbols.count, signature->polymorphs.count,
                specification->memberships.count, specification->equations.count,
                specification->rules.count);
}

void show_module(Text *text, Module *module, ShowPart part, const PrintOptions *options)
{
    Shower shower = {text, module, module->signature,
                     options != NULL ? *options : (PrintOptions){.flags = PRINT_DEFAULT},
                     part <= SHOW_ALL ? "  " : ""};
    shower.options.variables = &module->variables;
    switch (part) {
    case SHOW_MODULE:
    case SHOW_DESUGARED:
        if (part == SHOW_MODULE && module->syntax != NULL) {
            show_source(text, module, &shower.options);
        } else {
            show_desugared(&shower);
        }
        break;
    case SHOW_ALL:
        show_all(&shower);
        break;
    case SHOW_SORTS:
        for (size_t i = 0; i < module->signature->declared_sort_count; i++) {
            show_sort_relations(&shower, module->signature->sorts.items[i]);
        }
        break;
    case SHOW_OPERATORS:
        show_operators(&shower);
        break;
    case SHOW_VARIABLES:
        show_variables(&shower);
        break;
    case SHOW_MEMBERSHIPS:
        show_statements(&shower, &module_specification(module)->memberships);
        break;
    case SHOW_EQUATIONS:
        show_statements(&shower, &module_specification(module)->equations);
        break;
    case SHOW_RULES:
        show_statements(&shower, &module_specification(module)->rules);
        break;
    case SHOW_KINDS:
        show_kinds(&shower);
        break;
    case SHOW_SUMMARY:
        show_summary(&shower);
        break;
    }
}
