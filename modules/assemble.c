/* Flattening a signature.
 *
 * The order is Maude's, because it shows in answers: the parameters' parts come first, then those
 * of each import, depth first, and last what the module declares itself. */
#include "modules/assemble.h"

#include "core/heap.h"
#include "modules/checks.h"

Module *assemble_begin(Database *database, const Name *name, ModuleType type, bool is_theory)
{
    Arena *arena = scratch_open(database->context);
    Module *module = ARENA_NEW(arena, Module);
    *module = (Module){.arena = arena,
                       .database = database,
                       .name = name,
                       .type = type,
                       .is_theory = is_theory,
                       .signature = signature_new(arena)};
    resource_begin(&module->resource, &database->pool, arena);
    return module;
}

Module *assemble_complete(Module *module)
{
    scratch_keep(module->arena);
    resource_complete(&module->resource);
    return module;
}

Module *assemble_abandon(Module *module)
{
    scratch_close(module->arena);
    return NULL;
}

void assemble_add_parameter(Module *module, Parameter parameter)
{
    resource_depend(&module->resource, &parameter.copy->resource);
    VECTOR_PUSH(module->arena, &module->parameters, parameter);
}

void assemble_add_import(Module *module, Import import)
{
    resource_depend(&module->resource, &import.module->resource);
    VECTOR_PUSH(module->arena, &module->imports, import);
}

static void add_parts(Module *module, Module *imported, uint64_t mark)
{
    module->has_errors |= imported->has_errors;
    for (size_t i = 0; imported->mark != mark && i <= imported->parts.count; i++) {
        Module *part = i < imported->parts.count ? imported->parts.items[i] : imported;
        if (part->mark != mark) {
            part->mark = mark;
            VECTOR_PUSH(module->arena, &module->parts, part);
        }
    }
}

static Sort *add_sort(Module *module, const Module *owner, const Name *name, Span span)
{
    Sort *sort = signature_add_sort(module->signature, name, span);
    if (sort->id == module->sort_owners.count) {
        VECTOR_PUSH(module->arena, &module->sort_owners, owner);
        if (owner == module) {
            VECTOR_PUSH(module->arena, &module->own_sorts, sort);
        }
    }
    return sort;
}

void assemble_import_sorts(Module *module)
{
    uint64_t mark = ++module->database->mark;
    for (size_t i = 0; i < module->parameters.count; i++) {
        add_parts(module, module->parameters.items[i].copy, mark);
    }
    for (size_t i = 0; i < module->imports.count; i++) {
        add_parts(module, module->imports.items[i].module, mark);
    }
    for (size_t i = 0; i < module->parts.count; i++) {
        const Module *part = module->parts.items[i];
        for (size_t j = 0; j < part->own_sorts.count; j++) {
            add_sort(module, part, part->own_sorts.items[j]->name, part->own_sorts.items[j]->span);
        }
        Translation translation = {part->signature, module->signature, NULL};
        for (size_t j = 0; j < part->own_subsorts.count; j++) {
            const Subsort *subsort = &part->own_subsorts.items[j];
            signature_add_subsort(module->signature, translate_sort(&translation, subsort->lower),
                                  translate_sort(&translation, subsort->upper));
        }
    }
}

Sort *assemble_add_sort(Module *module, const Name *name, Span span)
{
    return add_sort(module, module, name, span);
}

void assemble_add_subsort(Module *module, Sort *lower, Sort *upper, Span span)
{
    signature_add_subsort(module->signature, lower, upper);
    VECTOR_PUSH(module->arena, &module->own_subsorts, (Subsort){lower, upper, span});
}

/* An importer receives the subsorts grouped by their upper sort. That decides the order of the
 * maximal sorts, and so the names of kinds. */
static void order_subsorts(Module *module)
{
    size_t count = module->own_subsorts.count;
    if (count < 2) {
        return;
    }
    Arena *scratch = scratch_open(module->arena->context);
    Subsort *declared = arena_copy(scratch, module->own_subsorts.items, count * sizeof(Subsort));
    size_t *places = ARENA_ARRAY(scratch, size_t, module->sort_owners.count + 1);
    for (size_t i = 0; i < count; i++) {
        places[declared[i].upper->id + 1]++;
    }
    for (size_t i = 0; i < module->sort_owners.count; i++) {
        places[i + 1] += places[i];
    }
    for (size_t i = 0; i < count; i++) {
        module->own_subsorts.items[places[declared[i].upper->id]++] = declared[i];
    }
    scratch_close(scratch);
}

/* Takes over `declaration`, which lies in the module's arena. */
static void adopt(Module *module, const Declaration *declaration)
{
    Operator added = {declaration, signature_adopt_operator(module->signature, declaration)};
    VECTOR_PUSH(module->arena, &module->operators, added);
}

static Declaration *translate_declaration(Module *module, const Translation *translation,
                                          const Declaration *original)
{
    Declaration *copy = arena_copy(module->arena, original, sizeof *original);
    copy->domain = ARENA_ARRAY(module->arena, const Sort *, copy->arity);
    for (size_t i = 0; i <= copy->arity; i++) {
        const Sort *sort = i < copy->arity ? original->domain[i] : original->range;
        *(i < copy->arity ? &copy->domain[i] : &copy->range) =
            sort != NULL ? translate_sort(translation, sort) : NULL;
    }
    return copy;
}

/* A long chain of imports has many large signatures, and growth would leave dead copies in each. */
static void reserve_operators(Module *module)
{
    size_t count = module->syntax != NULL ? 2 * module->syntax->operators.count : 0;
    for (size_t i = 0; i < module->parts.count; i++) {
        const Module *part = module->parts.items[i];
        count += part->operators.count - part->first_own_operator;
    }
    VECTOR_RESERVE(module->arena, &module->operators, count);
    signature_reserve(module->signature, count);
}

bool assemble_import_operators(Module *module)
{
    if (!signature_close_sorts(module->signature)) {
        check_report_cycle(module);
        return false;
    }
    order_subsorts(module);
    reserve_operators(module);
    for (size_t i = 0; i < module->parts.count; i++) {
        const Module *part = module->parts.items[i];
        Translation translation = {part->signature, module->signature, NULL};
        for (size_t j = part->first_own_operator; j < part->operators.count; j++) {
            adopt(module, translate_declaration(module, &translation,
                                                part->operators.items[j].declaration));
        }
    }
    module->first_own_operator = module->operators.count;
    return true;
}

void assemble_add_operator(Module *module, const Declaration *declaration)
{
    Declaration *copy = arena_copy(module->arena, declaration, sizeof *declaration);
    copy->domain = arena_copy(module->arena, copy->domain, copy->arity * sizeof(Sort *));
    copy->origin = module;
    adopt(module, copy);
}

static void replace_syntax(OperatorAttributes *attributes, const OperatorAttributes *syntax)
{
    attributes->flags =
        (attributes->flags & ~(unsigned)OPERATOR_PREC) | (syntax->flags & OPERATOR_PREC);
    attributes->precedence = syntax->precedence;
    attributes->gather = syntax->gather;
    attributes->format = syntax->format;
    attributes->latex = syntax->latex;
}

void assemble_copy_operator(Module *module, const Operator *original)
{
    Translation translation = {module->base->signature, module->signature, module->renaming};
    Declaration *copy = translate_declaration(module, &translation, original->declaration);
    copy->origin = module;
    const OperatorMapping *mapping = copy->attributes.poly.count > 0
                                         ? renaming_find_polymorph(module->renaming, copy->name)
                                         : renaming_find(module->renaming, original->symbol);
    if (mapping != NULL) {
        copy->name = mapping->to;
        if (mapping->syntax != NULL) {
            replace_syntax(&copy->attributes, mapping->syntax);
            check_operator_syntax(module->arena->context, copy, module->span);
        }
    }
    adopt(module, copy);
}

static bool is_instance(const Symbol *symbol, const Declaration *polymorph)
{
    return symbol->arity == polymorph->arity && symbol->polymorph != NULL;
}

static bool has_hook(const Symbol *symbol, const Hook *hook)
{
    for (size_t i = 0; i < symbol->hooks.count; i++) {
        if (symbol->hooks.items[i].name == hook->name &&
            symbol->hooks.items[i].type == hook->type) {
            return true;
        }
    }
    return false;
}

static bool has_hooks(const Symbol *symbol, const HookVector *hooks)
{
    for (size_t i = 0; i < hooks->count; i++) {
        if (!has_hook(symbol, &hooks->items[i])) {
            return false;
        }
    }
    return true;
}

/* The instances of a polymorph share one vector, so it is never grown in place. */
static void merge_hooks(Arena *arena, Symbol *symbol, HookVector hooks)
{
    if (symbol->hooks.count == 0) {
        symbol->hooks = hooks;
        return;
    }
    for (size_t i = 0; i < hooks.count; i++) {
        if (!has_hook(symbol, &hooks.items[i])) {
            HookVector merged = {0};
            for (size_t j = 0; j <= symbol->hooks.count; j++) {
                VECTOR_PUSH(arena, &merged,
                            j < symbol->hooks.count ? symbol->hooks.items[j] : hooks.items[i]);
            }
            symbol->hooks = merged;
        }
    }
}

void assemble_add_hooks(Module *module, const Operator *declared, HookVector hooks)
{
    const Declaration *declaration = declared->declaration;
    const SymbolVector *named = signature_symbols_named(module->signature, declaration->name);
    for (size_t i = 0; i < named->count; i++) {
        Symbol *symbol = named->items[i];
        bool is_meant = declaration->attributes.poly.count > 0 ? is_instance(symbol, declaration)
                                                               : symbol == declared->symbol;
        if (is_meant) {
            merge_hooks(module->arena, symbol, hooks);
        }
    }
}

void assemble_set_identity(Module *module, const Operator *declared, Term identity)
{
    const Declaration *polymorph = declared->symbol->polymorph;
    declared->symbol->identity = identity;
    const SymbolVector *named = signature_symbols_named(module->signature, declared->symbol->name);
    for (size_t i = 0; polymorph != NULL && i < named->count; i++) {
        if (named->items[i]->polymorph == polymorph) {
            named->items[i]->identity = identity;
        }
    }
}

bool assemble_is_due(const Declaration *declaration, HookRound round)
{
    return declaration->special != NULL &&
           name_is(declaration->special, "SuccSymbol") == (round == ROUND_NUMBERS);
}

static HookVector translate_hooks(const Translation *translation, const HookVector *originals)
{
    Arena *arena = translation->to->arena;
    size_t count = originals->count;
    HookVector hooks = {arena_copy(arena, originals->items, count * sizeof(Hook)), count, count};
    for (Hook *hook = hooks.items; hook < hooks.items + count; hook++) {
        if (hook->type == HOOK_OP) {
            hook->symbol = translate_symbol(translation, hook->symbol);
        } else if (hook->type == HOOK_TERM) {
            hook->term = term_persist(arena, translate_term(translation, hook->term));
        }
    }
    return hooks;
}

/* The donor's own operators are the module's from `position` on. Returns the position after. */
static size_t import_hooks(Module *module, const Module *donor, const Renaming *renaming,
                           size_t position, HookRound round)
{
    Translation translation = {donor->signature, module->signature, renaming};
    for (size_t i = donor->first_own_operator; i < donor->operators.count; i++) {
        const Operator *copy = &module->operators.items[position++];
        Symbol *symbol = copy->symbol;
        if (symbol == NULL || (symbol->special == NULL && (symbol->flags & OPERATOR_ID) == 0)) {
            continue;
        }
        const Symbol *original = donor->operators.items[i].symbol;
        if (original == NULL) {
            continue;
        }
        if (assemble_is_due(copy->declaration, round) && !has_hooks(symbol, &original->hooks)) {
            assemble_add_hooks(module, copy, translate_hooks(&translation, &original->hooks));
        }
        if (round == ROUND_OTHERS && (symbol->flags & OPERATOR_ID) != 0 &&
            symbol->identity == TERM_NONE) {
            Term identity = translate_term(&translation, original->identity);
            assemble_set_identity(module, copy, term_persist(module->arena, identity));
        }
    }
    return position;
}

static void find_instances(Module *module)
{
    for (size_t i = 0; i < module->operators.count; i++) {
        Operator *declared = &module->operators.items[i];
        if (declared->symbol != NULL) {
            continue;
        }
        const SymbolVector *named =
            signature_symbols_named(module->signature, declared->declaration->name);
        for (size_t j = 0; declared->symbol == NULL && j < named->count; j++) {
            if (is_instance(named->items[j], declared->declaration)) {
                declared->symbol = named->items[j];
            }
        }
    }
}

static bool attach_hooks(Module *module, HookRound round, HookSupplier supply, void *data)
{
    size_t position = 0;
    for (size_t i = 0; i < module->parts.count; i++) {
        position = import_hooks(module, module->parts.items[i], NULL, position, round);
    }
    if (module->base != NULL) {
        import_hooks(module, module->base, module->renaming, position, round);
    }
    return supply == NULL || supply(module, round, data);
}

bool assemble_close_operators(Module *module, HookSupplier supply, void *data)
{
    signature_close_operators(module->signature);
    find_instances(module);
    if (!attach_hooks(module, ROUND_NUMBERS, supply, data)) {
        return false;
    }
    signature_bind_hooks(module->signature);
    return attach_hooks(module, ROUND_OTHERS, supply, data);
}

const Module *module_sort_owner(const Module *module, const Sort *sort)
{
    return module->sort_owners.items[sort->id];
}

const Module *symbol_owner(const Symbol *symbol)
{
    return symbol->declarations.count > 0 ? symbol->declarations.items[0]->origin : NULL;
}

bool module_includes(const Module *module, const Module *part)
{
    for (size_t i = 0; i < module->parts.count; i++) {
        if (module->parts.items[i] == part) {
            return true;
        }
    }
    return module == part;
}
