/* The `define` command: from a reduced term to the items that typing it would have given. */
#include "core/text.h"
#include "meta/lowering.h"
#include "meta/meta.h"
#include "modules/database.h"
#include "parser/printer.h"

enum { QUOTED_BYTES = 160 };

static const Symbol *find_holder(const Signature *signature)
{
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (name_is(symbol->special, "MetaLevelOpSymbol") &&
            symbol_op_hook(symbol, constructor_hook(META_APPLICATION)) != NULL) {
            return symbol;
        }
    }
    return NULL;
}

static const Kind *namesake_kind(const Signature *signature, const Sort *declared)
{
    const Sort *named = sort_is_kind(declared) ? declared->kind->sorts.items[1] : declared;
    const Sort *sort = signature_find_sort(signature, named->name);
    return sort != NULL ? sort->kind : NULL;
}

/* The operator of `signature` that is declared with the same names, or NULL. */
static const Symbol *namesake(Arena *arena, const Signature *signature, const Symbol *symbol)
{
    if (symbol == NULL) {
        return NULL;
    }
    const Declaration *first = symbol->declarations.items[0];
    const Kind **domain = ARENA_ARRAY(arena, const Kind *, symbol->arity);
    for (size_t i = 0; i < symbol->arity; i++) {
        domain[i] = namesake_kind(signature, first->domain[i]);
    }
    const Kind *range = namesake_kind(signature, first->range);
    return range != NULL
               ? signature_find_symbol(signature, symbol->name, symbol->arity, domain, range)
               : NULL;
}

/* A module that imports only META-MODULE or META-VIEW has the constructors but not the hooks that
 * name them. Then they are found by name, and the level has those that reading needs. */
static bool find_level(Arena *arena, Database *database, const Signature *signature, Level *level)
{
    Context *context = arena->context;
    const Symbol *holder = find_holder(signature);
    if (holder != NULL) {
        return level_bind(level, context, holder);
    }
    if (signature_find_sort(signature, name_of(context, "Module")) == NULL) {
        return false;
    }
    const Module *library = database_find_module(database, name_of(context, "META-LEVEL"));
    holder = library != NULL ? find_holder(library->signature) : NULL;
    if (holder == NULL || !level_bind(level, context, holder) || signature->successor == NULL) {
        return false;
    }
    level->signature = signature;
    level->values = (ValueHooks){.signature = signature,
                                 .successor = signature->successor,
                                 .zero = term_integer(context, signature, 0)};
    for (Constructor each = 0; each < META_CONSTRUCTOR_COUNT; each++) {
        level->constructors[each] = namesake(arena, signature, level->constructors[each]);
    }
    return level->constructors[META_APPLICATION] != NULL &&
           level->constructors[META_ARGUMENTS] != NULL;
}

static void complain(Arena *arena, Span span, const char *message, const char *help)
{
    diagnostic_emit(arena->context,
                    &(Diagnostic){SEVERITY_ERROR, span, message, "nothing was defined", help});
}

static bool has_name(const Signature *signature, Term term, const char *name)
{
    return name_is(term_symbol(signature, term)->name, name);
}

/* The elements of a list, in META-DEFINITION's sense or of any other associative operator. */
static TermVector list_elements(Arena *arena, const Signature *signature, Term term)
{
    TermVector elements = {0};
    const Symbol *symbol = term_symbol(signature, term);
    const Sort *modules = signature_find_sort(signature, name_of(arena->context, "Module"));
    bool is_of_modules = modules != NULL && modules->kind == symbol->range;
    if (is_of_modules && (symbol->flags & OPERATOR_ASSOC) != 0) {
        for (size_t i = 0; i < term_arity(term); i++) {
            VECTOR_PUSH(arena, &elements, term_argument(term, i));
        }
    } else if (!is_of_modules || !has_name(signature, term, "nil")) {
        VECTOR_PUSH(arena, &elements, term);
    }
    return elements;
}

static bool define_one(Arena *arena, const Level *level, Term term, Span span, Item *item)
{
    const Signature *signature = level->signature;
    Lowering lowering = {.level = level, .arena = arena, .span = span};
    *item = (Item){.span = span};
    if (has_name(signature, term, "defineError") && term_arity(term) == 1 &&
        term_shape(term_argument(term, 0)) == SHAPE_STRING) {
        Term message = term_argument(term, 0);
        report_error(arena->context, span, "%.*s", (int)term_string_length(message),
                     term_string_bytes(message));
        return false;
    }
    if (lowering_is_module(level, term)) {
        item->type = ITEM_MODULE;
        item->module = lowering_module(&lowering, term);
    } else if (level_is(level, term, META_VIEW)) {
        item->type = ITEM_VIEW;
        item->view = lowering_view(&lowering, term);
    } else {
        lowering_refuse(&lowering, term, "a module, a theory or a view");
    }
    if (lowering.culprit != TERM_NONE) {
        complain(arena, span,
                 arena_format(arena, "expected %s, but found %s", lowering.expected,
                              print_term_briefly(arena, signature, lowering.culprit, QUOTED_BYTES)),
                 "'define' needs a term that reduces to the constructors of META-MODULE and "
                 "META-VIEW; see what 'reduce' makes of this one");
    }
    return lowering.culprit == TERM_NONE;
}

bool meta_define(Arena *arena, Database *database, const Signature *signature, Term term, Span span,
                 DefinitionVector *items)
{
    Level level;
    if (!find_level(arena, database, signature, &level)) {
        complain(arena, span,
                 arena_format(arena, "expected a module, a theory or a view, but found %s",
                              print_term_briefly(arena, signature, term, QUOTED_BYTES)),
                 "'define' works in a module that imports META-LEVEL");
        return false;
    }
    TermVector elements = list_elements(arena, signature, term);
    size_t first = items->count;
    bool is_good = true;
    for (size_t i = 0; i < elements.count; i++) {
        Item item;
        is_good = define_one(arena, &level, elements.items[i], span, &item) && is_good;
        VECTOR_PUSH(arena, items, item);
    }
    items->count = is_good ? items->count : first;
    return is_good;
}
