/* Checks of a flattened module: cycles of subsorts, preregularity, the sorts of associative
 * operators, and imports that clash. */
#include "modules/checks.h"

#include "core/sort_table.h"
#include "core/text.h"
#include "modules/assemble.h"

#include <string.h>

/* How many tuples of argument sorts are tried for one pair of declarations. */
enum { MOST_WITNESSES = 256 };

bool check_is_qualified(const char *candidate, const Name *name)
{
    const char *dollar = strrchr(candidate, '$');
    return (dollar != NULL && strcmp(dollar + 1, name->text) == 0) ||
           (strncmp(candidate, name->text, name->length) == 0 && candidate[name->length] == '{');
}

/* The cycle is shown from the last of the module's own subsorts that lies on it. */
void check_report_cycle(const Module *module)
{
    Arena *scratch = scratch_open(module->arena->context);
    SortVector cycle = signature_cycle(module->signature, scratch);
    Diagnostic diagnostic = {.span = module->span,
                             .help = "a sort cannot be below itself; remove one of these subsorts"};
    size_t start = 0;
    for (size_t i = 0; i < module->own_subsorts.count; i++) {
        const Subsort *subsort = &module->own_subsorts.items[i];
        for (size_t j = 0; j < cycle.count; j++) {
            if (subsort->lower == cycle.items[j] &&
                subsort->upper == cycle.items[(j + 1) % cycle.count]) {
                diagnostic.span = subsort->span;
                start = j;
            }
        }
    }
    Text message = {.arena = scratch};
    text_format(&message, "the subsorts of %s form a cycle: %s", module->name->text,
                cycle.items[start]->name->text);
    for (size_t i = 1; i <= cycle.count; i++) {
        text_format(&message, " < %s", cycle.items[(start + i) % cycle.count]->name->text);
    }
    diagnostic.message = text_string(&message);
    diagnostic_emit(scratch->context, &diagnostic);
    scratch_close(scratch);
}

/* Preregularity. A term lacks a least sort exactly if two declarations with unrelated results fit
 * it, and none that fits has a result below both. Smaller arguments only let more declarations
 * fit, so it is enough to try the largest that fit those two. */

typedef struct Clash {
    const Symbol *symbol;
    const SortRow *first;
    const SortRow *second;
    const Sort **arguments;
    size_t tries;
} Clash;

static bool is_resolved(const Clash *clash)
{
    const SortTable *table = clash->symbol->sort_table;
    for (size_t i = 0; i < table->rows.count; i++) {
        const SortRow *row = &table->rows.items[i];
        bool resolves =
            sort_leq(row->range, clash->first->range) && sort_leq(row->range, clash->second->range);
        for (size_t j = 0; resolves && j < clash->symbol->arity; j++) {
            resolves = sort_leq(clash->arguments[j], row->domain[j]);
        }
        if (resolves) {
            return true;
        }
    }
    return false;
}

static bool is_largest_below(const Sort *sort, const Sort *first, const Sort *second)
{
    bool is_largest = sort_leq(sort, first) && sort_leq(sort, second);
    for (size_t i = 0; is_largest && i < sort->supersorts.count; i++) {
        const Sort *above = sort->supersorts.items[i];
        is_largest = !sort_leq(above, first) || !sort_leq(above, second);
    }
    return is_largest;
}

static bool find_arguments(Clash *clash, size_t position)
{
    if (position == clash->symbol->arity) {
        clash->tries++;
        return !is_resolved(clash);
    }
    context_check_stack(clash->symbol->signature->arena->context);
    const Sort *first = clash->first->domain[position];
    const Sort *second = clash->second->domain[position];
    if (sort_leq(first, second) || sort_leq(second, first)) {
        clash->arguments[position] = sort_leq(first, second) ? first : second;
        return find_arguments(clash, position + 1);
    }
    const SortVector *sorts = &first->kind->sorts;
    for (size_t i = first->index; i < sorts->count && clash->tries < MOST_WITNESSES; i++) {
        clash->arguments[position] = sorts->items[i];
        if (is_largest_below(sorts->items[i], first, second)) {
            size_t tries = clash->tries;
            if (find_arguments(clash, position + 1)) {
                return true;
            }
            if (clash->tries == tries) {
                return false; /* a later argument fits only one of the two */
            }
        }
    }
    return false;
}

static bool find_clash(Arena *scratch, Clash *clash)
{
    const SortTable *table = clash->symbol->sort_table;
    for (size_t i = 1; i < table->rows.count; i++) {
        for (size_t j = 0; j < i; j++) {
            clash->first = &table->rows.items[j];
            clash->second = &table->rows.items[i];
            if (sort_leq(clash->first->range, clash->second->range) ||
                sort_leq(clash->second->range, clash->first->range)) {
                continue;
            }
            if (clash->arguments == NULL) {
                clash->arguments = ARENA_ARRAY(scratch, const Sort *, clash->symbol->arity + 1);
            }
            clash->tries = 0;
            if (find_arguments(clash, 0)) {
                return true;
            }
        }
    }
    return false;
}

/* Records that the module has been warned about this name; false if a part was already. */
static bool is_news(Module *module, const Name *name)
{
    for (size_t i = 0; i < module->parts.count; i++) {
        if (table_get(&module->parts.items[i]->irregular, (uintptr_t)name) != NULL) {
            return false;
        }
    }
    table_put(module->arena, &module->irregular, (uintptr_t)name, name);
    return true;
}

static void check_preregular(Module *module, Arena *scratch, const Symbol *symbol)
{
    Clash clash = {.symbol = symbol};
    if (!find_clash(scratch, &clash) || !is_news(module, symbol->name)) {
        return;
    }
    Text arguments = {.arena = scratch};
    for (size_t i = 0; i < symbol->arity; i++) {
        text_format(&arguments, "%s ", clash.arguments[i]->name->text);
    }
    const Declaration *last = symbol->declarations.items[symbol->declarations.count - 1];
    const char *name = symbol->name->text;
    const char *first = clash.first->range->name->text;
    const char *second = clash.second->range->name->text;
    diagnostic_emit(
        scratch->context,
        &(Diagnostic){
            .severity = SEVERITY_WARNING,
            .span = last->origin == module ? last->span : module->span,
            .message = arena_format(scratch,
                                    "'%s' is not preregular: %s%sit has the sorts '%s' and '%s', "
                                    "but no least sort",
                                    name, symbol->arity > 0 ? "on " : "", text_string(&arguments),
                                    first, second),
            .help = arena_format(scratch, "declare 'op %s : %s-> S' for a sort S below both", name,
                                 text_string(&arguments))});
}

/* Associativity. With `op __ : Item List -> List [assoc]`, the sort of three elements depends on
 * their grouping, which `assoc` forgets. Only the argument sorts of the declaration are tried. */

static bool depends_on_grouping(const Symbol *symbol, const Declaration *declaration)
{
    for (unsigned choice = 0; choice < 8; choice++) {
        uint16_t first = declaration->domain[choice & 1]->id;
        uint16_t second = declaration->domain[(choice >> 1) & 1]->id;
        uint16_t third = declaration->domain[choice >> 2]->id;
        if (symbol_result_sort2(symbol, symbol_result_sort2(symbol, first, second), third) !=
            symbol_result_sort2(symbol, first, symbol_result_sort2(symbol, second, third))) {
            return true;
        }
    }
    return false;
}

static void check_associative(Module *module, Arena *scratch, const Symbol *symbol)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        if (declaration->origin != module || module->syntax == NULL ||
            !depends_on_grouping(symbol, declaration)) {
            continue;
        }
        const char *name = symbol->name->text;
        const char *range = declaration->range->name->text;
        diagnostic_emit(
            scratch->context,
            &(Diagnostic){
                .severity = SEVERITY_WARNING,
                .span = declaration->span,
                .message = arena_format(
                    scratch, "'%s' is associative, but its sort depends on the grouping", name),
                .note = "a term of three or more elements may get the wrong sort or none, and "
                        "then equations do not apply to it",
                .help = arena_format(scratch, "declare 'op %s : %s %s -> %s', or drop 'assoc'",
                                     name, range, range, range)});
        return;
    }
}

/* Clashes between imports: two modules that know nothing of each other declare one operator. */

static bool meet_first_here(const Module *module, const Module *first, const Module *second)
{
    if (first == module || second == module || first->is_theory || second->is_theory ||
        module_includes(first, second) || module_includes(second, first)) {
        return false;
    }
    for (size_t i = 0; i < module->parts.count; i++) {
        const Module *part = module->parts.items[i];
        if (part->syntax != NULL && module_includes(part, first) && module_includes(part, second)) {
            return false;
        }
    }
    return true;
}

static bool defines(Module *module, const Module *part, const Symbol *symbol)
{
    Translation translation = {part->signature, module->signature, NULL};
    const StatementVector *statements = module_own_statements((Module *)part);
    for (size_t i = 0; i < statements->count; i++) {
        const Statement *statement = statements->items[i];
        const Symbol *top = term_symbol(part->signature, statement->left);
        if (statement->type == STATEMENT_EQUATION && top->name == symbol->name &&
            top->leaf == LEAF_NONE && translate_symbol(&translation, top) == symbol) {
            return true;
        }
    }
    return false;
}

/* Copies of one module have the same equations. */
static const Module *original_of(const Module *module)
{
    while (module->base != NULL) {
        module = module->base;
    }
    return module;
}

static bool check_pair(Module *module, Arena *scratch, const Symbol *symbol,
                       const Declaration *earlier, const Declaration *later)
{
    const Module *first = earlier->origin;
    const Module *second = later->origin;
    bool same_axioms =
        ((earlier->attributes.flags ^ later->attributes.flags) & OPERATOR_AXIOMS) == 0;
    bool same_domain = symbol->arity == 0 ||
                       memcmp(earlier->domain, later->domain, symbol->arity * sizeof(Sort *)) == 0;
    if (first == second || (same_axioms && !same_domain) ||
        original_of(first) == original_of(second) || !meet_first_here(module, first, second)) {
        return false;
    }
    Diagnostic diagnostic = {.severity = SEVERITY_WARNING, .span = module->span};
    if (!same_axioms) {
        diagnostic.message = arena_format(
            scratch,
            "%s and %s declare '%s' on the same kinds with different axioms; those of %s "
            "are used",
            first->name->text, second->name->text, symbol->name->text, first->name->text);
    } else if (defines(module, first, symbol) && defines(module, second, symbol)) {
        diagnostic.message =
            arena_format(scratch, "%s and %s both define %s, so their equations merge",
                         first->name->text, second->name->text, check_describe(scratch, later));
        diagnostic.note =
            arena_format(scratch, "where both apply, those of %s are used", first->name->text);
    } else {
        return false;
    }
    diagnostic.help = arena_format(
        scratch, "give one of them another name, in its module or by '%s * (op %s to ...)'",
        second->name->text, symbol->name->text);
    diagnostic_emit(scratch->context, &diagnostic);
    return true;
}

static void check_imported_twice(Module *module, Arena *scratch, const Symbol *symbol)
{
    const DeclarationVector *declarations = &symbol->declarations;
    for (size_t i = 1; i < declarations->count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (check_pair(module, scratch, symbol, declarations->items[j],
                           declarations->items[i])) {
                return;
            }
        }
    }
}

void check_module(Module *module)
{
    Arena *scratch = scratch_open(module->arena->context);
    const SymbolVector *symbols = &module->signature->symbols;
    for (size_t i = 0; i < symbols->count; i++) {
        const Symbol *symbol = symbols->items[i];
        if ((symbol->flags & OPERATOR_ASSOC) != 0 && symbol->polymorph == NULL) {
            check_associative(module, scratch, symbol);
        }
        if (symbol->declarations.count > 1 && symbol->leaf == LEAF_NONE &&
            !name_is(symbol->special, "BranchSymbol")) {
            context_poll(scratch->context);
            check_preregular(module, scratch, symbol);
            check_imported_twice(module, scratch, symbol);
        }
    }
    scratch_close(scratch);
}
