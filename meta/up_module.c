/* Raising modules, their declarations and their statements. */
#include "meta/up_module.h"

#include "meta/attributes.h"
#include "parser/mixfix.h"

typedef struct Raiser {
    const Level *level;
    Arena *arena;
    Module *module;
    bool is_flat;
    Up up;
} Raiser;

/* Statements */

static Term up_fragment(Up *up, const Fragment *fragment)
{
    Term left = up_term(up, fragment->left);
    Term right = fragment->type == FRAGMENT_SORT ? up_type(up, fragment->sort)
                                                 : up_term(up, fragment->right);
    return LEVEL_MAKE(up->level, level_fragment_constructor(fragment->type), left, right);
}

static Term up_statement_attributes(Up *up, Arena *arena, const Statement *statement)
{
    const Level *level = up->level;
    TermVector attributes = {0};
    attributes_up_statement(level, arena, statement, &attributes);
    if ((statement->flags & STATEMENT_PRINT) != 0) {
        TermVector items = {0};
        for (size_t i = 0; i < statement->print.count; i++) {
            const PrintItem *item = &statement->print.items[i];
            VECTOR_PUSH(arena, &items,
                        item->string != NULL ? level_qid(level, item->string)
                                             : up_term(up, item->variable));
        }
        VECTOR_PUSH(arena, &attributes,
                    LEVEL_MAKE(level, META_PRINT, level_join(level, META_QID_LIST, &items)));
    }
    return level_join(level, META_ATTRIBUTES, &attributes);
}

Term up_statement(const Up *shared, const Statement *statement)
{
    Up up = *shared;
    up.is_syntax = true;
    Arena *scratch = scratch_open(up.level->context);
    /* Maude flattens patterns only, and meta-programs may count on that. */
    Statement shown = statement_as_shown(scratch, up.signature, statement);
    statement = &shown;
    Term left = up_term(&up, statement->left);
    Term right = statement->type == STATEMENT_MEMBERSHIP ? up_type(&up, statement->sort)
                                                         : up_term(&up, statement->right);
    TermVector fragments = {0};
    for (size_t i = 0; i < statement->condition.count; i++) {
        VECTOR_PUSH(scratch, &fragments, up_fragment(&up, &statement->condition.items[i]));
    }
    Term condition = level_join(up.level, META_CONJUNCTION, &fragments);
    Term attributes = up_statement_attributes(&up, scratch, statement);
    scratch_close(scratch);
    StatementForm form = module_form_statement(statement->type);
    return statement->condition.count == 0
               ? LEVEL_MAKE(up.level, form.plain, left, right, attributes)
               : LEVEL_MAKE(up.level, form.conditional, left, right, condition, attributes);
}

static Term up_statements(Raiser *raiser, StatementType type)
{
    const StatementVector *statements = module_own_statements(raiser->module);
    if (raiser->is_flat) {
        const Specification *all = module_specification(raiser->module);
        statements = type == STATEMENT_MEMBERSHIP ? &all->memberships
                     : type == STATEMENT_EQUATION ? &all->equations
                                                  : &all->rules;
    }
    TermVector items = {0};
    for (size_t i = 0; i < statements->count; i++) {
        if (statements->items[i]->type == type) {
            VECTOR_PUSH(raiser->arena, &items, up_statement(&raiser->up, statements->items[i]));
        }
    }
    return level_join(raiser->level, module_form_statement(type).set, &items);
}

/* Operators */

/* A hook names each kind by one of its sorts. */
static const Sort *hook_sort(const Sort *declared, const Kind *kind)
{
    return declared != NULL && !sort_is_kind(declared) ? declared : kind->sorts.items[1];
}

static Term up_hook(Raiser *raiser, const Hook *hook)
{
    const Level *level = raiser->level;
    Term name = level_qid(level, hook->name);
    if (hook->type == HOOK_ID) {
        return LEVEL_MAKE(level, META_ID_HOOK, name, level_qid_list(level, &hook->words));
    }
    if (hook->type == HOOK_TERM) {
        return LEVEL_MAKE(level, META_TERM_HOOK, name, up_term(&raiser->up, hook->term));
    }
    const Symbol *symbol = hook->symbol;
    const Declaration *first = symbol->declarations.items[0];
    const Sort **domain = ARENA_ARRAY(raiser->arena, const Sort *, symbol->arity);
    for (size_t i = 0; i < symbol->arity; i++) {
        domain[i] = hook_sort(first->domain[i], symbol->domain[i]);
    }
    return LEVEL_MAKE(level, META_OP_HOOK, name, level_qid(level, symbol->name),
                      up_types(&raiser->up, domain, symbol->arity),
                      up_type(&raiser->up, hook_sort(first->range, symbol->range)));
}

static void up_special(Raiser *raiser, const Operator *declared, TermVector *attributes)
{
    const Declaration *declaration = declared->declaration;
    const HookVector *all = &declared->symbol->hooks;
    TermVector hooks = {0};
    for (size_t i = 0; i < all->count; i++) {
        Hook hook = all->items[i];
        /* The declarations of <Qids> differ in these words. */
        if (hook.type == HOOK_ID && hook.name == declaration->special) {
            hook.words = declaration->special_words;
        }
        VECTOR_PUSH(raiser->arena, &hooks, up_hook(raiser, &hook));
    }
    if (hooks.count > 0) {
        Term list = level_join(raiser->level, META_HOOKS, &hooks);
        VECTOR_PUSH(raiser->arena, attributes, LEVEL_MAKE(raiser->level, META_SPECIAL, list));
    }
}

static Term up_operator_declaration(Raiser *raiser, const Operator *declared)
{
    const Level *level = raiser->level;
    const Declaration *declaration = declared->declaration;
    const Symbol *symbol = declared->symbol;
    TermVector attributes = {0};
    OperatorAttributes written = declaration->attributes;
    if ((written.flags & OPERATOR_MEMO) != 0 && written.strategy.count == 0) {
        /* Maude spells out the usual strategy of such an operator. */
        written.strategy = (IntVector){0};
        for (size_t i = 1; i <= symbol->arity + 1; i++) {
            VECTOR_PUSH(raiser->arena, &written.strategy, i <= symbol->arity ? (int)i : 0);
        }
    }
    attributes_up_operator(level, raiser->arena, &written, &attributes);
    if (symbol->identity != TERM_NONE) {
        unsigned sides = symbol->flags & OPERATOR_ID;
        Constructor constructor = sides == OPERATOR_ID        ? META_IDENTITY
                                  : sides == OPERATOR_LEFT_ID ? META_LEFT_IDENTITY
                                                              : META_RIGHT_IDENTITY;
        VECTOR_PUSH(raiser->arena, &attributes,
                    LEVEL_MAKE(level, constructor, up_term(&raiser->up, symbol->identity)));
    }
    up_special(raiser, declared, &attributes);
    return LEVEL_MAKE(level, META_OPERATOR, level_qid(level, declaration->name),
                      up_types(&raiser->up, declaration->domain, declaration->arity),
                      up_types(&raiser->up, &declaration->range, 1),
                      level_join(level, META_ATTRIBUTES, &attributes));
}

static Term up_operators(Raiser *raiser)
{
    const Module *module = raiser->module;
    TermVector items = {0};
    for (size_t i = raiser->is_flat ? 0 : module->first_own_operator; i < module->operators.count;
         i++) {
        VECTOR_PUSH(raiser->arena, &items,
                    up_operator_declaration(raiser, &module->operators.items[i]));
    }
    return level_join(raiser->level, META_OPERATORS, &items);
}

/* Imports and sorts */

static Term up_imports(Raiser *raiser)
{
    TermVector items = {0};
    for (size_t i = 0; !raiser->is_flat && i < raiser->module->imports.count; i++) {
        const Import *import = &raiser->module->imports.items[i];
        Term expression = up_expression(raiser->level, raiser->arena, import->expression);
        VECTOR_PUSH(raiser->arena, &items,
                    LEVEL_MAKE(raiser->level, module_form_import(import->mode), expression));
    }
    return level_join(raiser->level, META_IMPORTS, &items);
}

static Term up_sorts(Raiser *raiser)
{
    const Signature *signature = raiser->module->signature;
    const SortVector *own = &raiser->module->own_sorts;
    TermVector items = {0};
    for (size_t i = 0; i < (raiser->is_flat ? signature->declared_sort_count : own->count); i++) {
        const Sort *sort = raiser->is_flat ? signature->sorts.items[i] : own->items[i];
        VECTOR_PUSH(raiser->arena, &items, up_type(&raiser->up, sort));
    }
    return level_join(raiser->level, META_QID_SET, &items);
}

static Term up_subsort(Raiser *raiser, const Sort *lower, const Sort *upper)
{
    return LEVEL_MAKE(raiser->level, META_SUBSORT, up_type(&raiser->up, lower),
                      up_type(&raiser->up, upper));
}

static Term up_subsorts(Raiser *raiser)
{
    const Module *module = raiser->module;
    TermVector items = {0};
    for (size_t i = 0; !raiser->is_flat && i < module->own_subsorts.count; i++) {
        Subsort subsort = module->own_subsorts.items[i];
        VECTOR_PUSH(raiser->arena, &items, up_subsort(raiser, subsort.lower, subsort.upper));
    }
    for (size_t i = 0; raiser->is_flat && i < module->signature->declared_sort_count; i++) {
        const Sort *upper = module->signature->sorts.items[i];
        for (size_t j = 0; j < upper->subsorts.count; j++) {
            VECTOR_PUSH(raiser->arena, &items, up_subsort(raiser, upper->subsorts.items[j], upper));
        }
    }
    return level_join(raiser->level, META_SUBSORTS, &items);
}

/* Modules */

static Term up_part(Raiser *raiser, ModulePart part)
{
    const Module *module = raiser->module;
    switch (part) {
    case PART_HEADER:
        return up_header(raiser->level, raiser->arena, module->name, &module->parameters);
    case PART_IMPORTS:
        return up_imports(raiser);
    case PART_SORTS:
        return up_sorts(raiser);
    case PART_SUBSORTS:
        return up_subsorts(raiser);
    case PART_OPERATORS:
        return up_operators(raiser);
    case PART_MEMBERSHIPS:
        return up_statements(raiser, STATEMENT_MEMBERSHIP);
    case PART_EQUATIONS:
        return up_statements(raiser, STATEMENT_EQUATION);
    case PART_RULES:
        return up_statements(raiser, STATEMENT_RULE);
    default:
        break;
    }
    if (module->syntax != NULL && module->syntax->strategies.count > 0) {
        context_fail(raiser->level->context, FAILURE_ERROR,
                     "the strategy language is not supported, so the strategies of %s cannot be "
                     "moved to the meta-level",
                     module->name->text);
    }
    return level_constant(raiser->level, part == PART_STRATEGIES ? META_NO_STRATEGIES
                                                                 : META_NO_STRATEGY_DEFINITIONS);
}

static Term up_whole(Raiser *raiser)
{
    Constructor form = module_form(raiser->module->type, raiser->module->is_theory);
    size_t count = level_symbol(raiser->level, form)->arity;
    Term parts[PART_COUNT];
    for (ModulePart part = PART_HEADER; part < count; part++) {
        parts[part] = up_part(raiser, part);
    }
    return level_make(raiser->level, form, parts, count);
}

Term up_module(const Level *level, Module *module, ModulePart part, bool is_flat)
{
    Raiser raiser = {level, scratch_open(level->context), module, is_flat,
                     (Up){.level = level, .signature = module->signature, .is_syntax = true}};
    up_remember_spellings(&raiser.up, raiser.arena);
    Term result = part == PART_COUNT ? up_whole(&raiser) : up_part(&raiser, part);
    scratch_close(raiser.arena);
    return result;
}
