/* The operators of a module's syntax tree: their declarations, identities and hooks. */
#include "core/construct.h"
#include "core/heap.h"
#include "core/text.h"
#include "modules/checks.h"
#include "modules/elaborate.h"
#include "modules/objects.h"
#include "modules/silence.h"

typedef struct Declarer {
    Module *module;
    Arena *scratch;
    VECTOR(const OperatorSyntax *) syntaxes; /* of the module's first own operators */
    Grammar *grammar;                        /* made if a term needs it */
} Declarer;

static const Symbol *find_earlier(Declarer *declarer, const Declaration *declaration)
{
    const Signature *signature = declarer->module->signature;
    if (declaration->attributes.poly.count > 0 ||
        signature_symbols_named(signature, declaration->name)->count == 0) {
        return NULL;
    }
    const Kind **domain = ARENA_ARRAY(declarer->scratch, const Kind *, declaration->arity);
    for (size_t i = 0; i < declaration->arity; i++) {
        domain[i] = declaration->domain[i]->kind;
    }
    const Symbol *symbol = signature_find_symbol(signature, declaration->name, declaration->arity,
                                                 domain, declaration->range->kind);
    if (symbol == NULL && declaration->arity > 0) {
        check_other_range(
            declarer->scratch, declaration,
            signature_find_symbol(signature, declaration->name, declaration->arity, domain, NULL));
    }
    return symbol;
}

/* Only `ctor` and `metadata` may differ between the declarations of one symbol. */
static void inherit(Declaration *declaration, const Symbol *symbol)
{
    OperatorAttributes own = declaration->attributes;
    declaration->attributes = *symbol->attributes;
    declaration->attributes.flags =
        (symbol->attributes->flags & ~(unsigned)OPERATOR_CTOR) | (own.flags & OPERATOR_CTOR);
    declaration->attributes.metadata = own.metadata;
    if (declaration->special == NULL) {
        declaration->special = symbol->special;
        declaration->special_words = symbol->special_words;
    }
}

/* With a misspelt sort, the attributes are bound not to fit. */
static void check_attributes(Declarer *declarer, Declaration *declaration, const Symbol *earlier)
{
    Context *context = declarer->scratch->context;
    bool is_excused = elaborate_is_excused(declarer->module, declaration->name);
    Silence silence;
    if (is_excused) {
        silence_begin(context, &silence);
    }
    check_operator_attributes(context, declaration);
    if (earlier != NULL) {
        check_same_attributes(declarer->scratch, declaration, earlier);
    }
    if (is_excused) {
        silence_end(&silence);
    }
}

static bool declare(Declarer *declarer, const OperatorSyntax *syntax, Declaration declaration)
{
    Arena *scratch = declarer->scratch;
    const Symbol *earlier = find_earlier(declarer, &declaration);
    if ((declaration.attributes.flags & OPERATOR_DITTO) == 0) {
        check_attributes(declarer, &declaration, earlier);
    } else if (earlier == NULL && elaborate_is_excused(declarer->module, declaration.name)) {
        declaration.attributes.flags &= OPERATOR_CTOR;
    } else if (earlier == NULL) {
        diagnostic_emit(
            scratch->context,
            &(Diagnostic){.span = declaration.span,
                          .message = arena_format(scratch,
                                                  "'ditto' needs an earlier declaration "
                                                  "of '%s' on the same kinds",
                                                  declaration.name->text),
                          .help = "write the attributes out, or add the subsort that "
                                  "connects the two declarations"});
        return false;
    }
    if (earlier != NULL) {
        inherit(&declaration, earlier);
    }
    VECTOR_PUSH(scratch, &declarer->syntaxes, syntax);
    assemble_add_operator(declarer->module, &declaration);
    return true;
}

static bool declare_all(Declarer *declarer, const OperatorSyntax *syntax)
{
    size_t arity = syntax->domain.count;
    Declaration declaration = {.arity = arity,
                               .domain = ARENA_ARRAY(declarer->scratch, const Sort *, arity),
                               .attributes = syntax->attributes};
    for (size_t i = 0; i <= arity; i++) {
        if (!check_is_listed(&syntax->attributes.poly, i < arity ? i + 1 : 0)) {
            const TypeSyntax *type = i < arity ? &syntax->domain.items[i] : &syntax->range;
            const Sort *sort = elaborate_type(declarer->module, type);
            if (sort == NULL) {
                return false;
            }
            *(i < arity ? &declaration.domain[i] : &declaration.range) = sort;
        }
    }
    for (size_t i = 0; declaration.special == NULL && i < syntax->hooks.count; i++) {
        if (syntax->hooks.items[i].type == HOOK_ID) {
            declaration.special = syntax->hooks.items[i].name.name;
            declaration.special_words = syntax->hooks.items[i].words;
        }
    }
    bool is_sound = true;
    for (size_t i = 0; i < syntax->names.count; i++) {
        declaration.name = syntax->names.items[i].name;
        declaration.span = syntax->names.items[i].span;
        is_sound &= declare(declarer, syntax, declaration);
    }
    return is_sound;
}

/* Nearly every identity and hook is a lone constant, which needs no grammar. */
static const Symbol *lone_constant(const Signature *signature, Bubble bubble, const Kind *kind)
{
    const Symbol *found = NULL;
    const SymbolVector *named = signature_symbols_named(signature, bubble.items[0].name);
    for (size_t i = 0; bubble.count == 1 && i < named->count; i++) {
        const Symbol *symbol = named->items[i];
        if (symbol->constant != TERM_NONE && (kind == NULL || symbol->range == kind)) {
            if (found != NULL) {
                return NULL;
            }
            found = symbol;
        }
    }
    return found;
}

static Term read_term(Declarer *declarer, const TermSyntax *syntax, const Kind *kind)
{
    Module *module = declarer->module;
    Context *context = module->arena->context;
    if (syntax->build != NULL) {
        return term_persist(module->arena,
                            syntax->build(context, module->signature, kind, syntax->data));
    }
    const Symbol *constant = lone_constant(module->signature, syntax->bubble, kind);
    if (constant != NULL) {
        return term_persist(module->arena, term_make0(context, constant));
    }
    if (declarer->grammar == NULL) {
        declarer->grammar = elaborate_grammar(module, declarer->scratch);
    }
    return term_persist(module->arena, mixfix_term(declarer->grammar, syntax->bubble, kind));
}

static const Symbol *find_hooked(Declarer *declarer, const HookSyntax *hook)
{
    Module *module = declarer->module;
    size_t arity = hook->domain.count;
    const Kind **kinds = ARENA_ARRAY(declarer->scratch, const Kind *, arity + 1);
    for (size_t i = 0; i <= arity; i++) {
        Token token = i < arity ? hook->domain.items[i] : hook->range;
        const Sort *sort = signature_find_sort(module->signature, token.name);
        if (sort == NULL) {
            elaborate_report_unknown_sort(module, token, NULL);
            return NULL;
        }
        kinds[i] = sort->kind;
    }
    const Symbol *symbol = signature_find_symbol(module->signature, hook->operator_name.name, arity,
                                                 kinds, kinds[arity]);
    if (symbol == NULL) {
        report_error(module->arena->context, hook->operator_name.span,
                     "the hook '%s' needs an operator '%s' on these kinds, and there is none",
                     hook->name.name->text, hook->operator_name.name->text);
    }
    return symbol;
}

static bool add_hooks(Declarer *declarer, const Operator *declared, const OperatorSyntax *syntax)
{
    Module *module = declarer->module;
    size_t count = syntax->hooks.count;
    HookVector hooks = {ARENA_ARRAY(module->arena, Hook, count), count, count};
    for (size_t i = 0; i < count; i++) {
        const HookSyntax *written = &syntax->hooks.items[i];
        Hook *hook = &hooks.items[i];
        *hook = (Hook){.type = written->type, .name = written->name.name, .words = written->words};
        if (hook->type == HOOK_OP) {
            hook->symbol = find_hooked(declarer, written);
        } else if (hook->type == HOOK_TERM) {
            hook->term = read_term(declarer, &written->term, NULL);
        }
        if (hook->type != HOOK_ID && hook->symbol == NULL && hook->term == TERM_NONE) {
            return false;
        }
    }
    assemble_add_hooks(module, declared, hooks);
    return true;
}

static bool add_identity(Declarer *declarer, const Operator *declared, const OperatorSyntax *syntax)
{
    const Symbol *symbol = declared->symbol;
    if (!term_syntax_is_given(&syntax->identity)) {
        return false;
    }
    const Kind *kind = symbol->domain[(symbol->flags & OPERATOR_LEFT_ID) != 0 ? 0 : 1];
    Term identity = read_term(declarer, &syntax->identity, kind);
    TermVector variables = {0};
    if (identity != TERM_NONE) {
        variables_collect(declarer->scratch, &variables, identity);
    }
    if (variables.count > 0) {
        report_error(declarer->scratch->context, declared->declaration->span,
                     "the identity of '%s' cannot have a variable", symbol->name->text);
        return false;
    }
    assemble_set_identity(declarer->module, declared, identity);
    return identity != TERM_NONE;
}

static bool supply_hooks(Module *module, HookRound round, void *data)
{
    Declarer *declarer = data;
    declarer->grammar = NULL; /* that of the first round knew no numbers */
    for (size_t i = 0; i < declarer->syntaxes.count; i++) {
        const Operator *declared = &module->operators.items[module->first_own_operator + i];
        const OperatorSyntax *syntax = declarer->syntaxes.items[i];
        const Symbol *symbol = declared->symbol;
        if (symbol == NULL) {
            continue;
        }
        if (syntax->hooks.count > 0 && assemble_is_due(declared->declaration, round) &&
            !add_hooks(declarer, declared, syntax)) {
            return false;
        }
        if (round == ROUND_OTHERS && (symbol->flags & OPERATOR_ID) != 0 &&
            symbol->identity == TERM_NONE && !add_identity(declarer, declared, syntax)) {
            return false;
        }
    }
    return true;
}

bool elaborate_operators(Module *module)
{
    Declarer declarer = {.module = module, .scratch = scratch_open(module->arena->context)};
    bool is_sound = true;
    for (size_t i = 0; i < module->syntax->operators.count; i++) {
        is_sound &= declare_all(&declarer, &module->syntax->operators.items[i]);
    }
    objects_add_class_operators(module);
    is_sound = is_sound && assemble_close_operators(module, supply_hooks, &declarer);
    scratch_close(declarer.scratch);
    return is_sound;
}
