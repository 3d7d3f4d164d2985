/* The operators of a signature. Its sorts are in sort.c. */
#include "core/signature.h"

#include "core/collection.h"
#include "core/sort_table.h"
#include "core/text.h"

enum { FEW_ARGUMENTS = 8 };

Signature *signature_new(Arena *arena)
{
    Signature *signature = ARENA_NEW(arena, Signature);
    signature->arena = arena;
    return signature;
}

const SymbolVector *signature_symbols_named(const Signature *signature, const Name *name)
{
    static const SymbolVector none = {0};
    const SymbolVector *symbols = table_get(&signature->symbols_by_name, (uintptr_t)name);
    return symbols != NULL ? symbols : &none;
}

Symbol *signature_find_symbol(const Signature *signature, const Name *name, size_t arity,
                              const Kind *const *domain, const Kind *range)
{
    const SymbolVector *named = signature_symbols_named(signature, name);
    for (size_t i = 0; i < named->count; i++) {
        Symbol *symbol = named->items[i];
        bool same = symbol->arity == arity && (range == NULL || symbol->range == range);
        for (size_t j = 0; same && j < arity; j++) {
            same = symbol->domain[j] == domain[j];
        }
        if (same) {
            return symbol;
        }
    }
    return NULL;
}

static Symbol *new_symbol(Signature *signature, const Name *name, size_t arity, const Kind *range)
{
    if (signature->symbols.count >= SIGNATURE_LIMIT || arity >= SIGNATURE_LIMIT) {
        context_fail(signature->arena->context, FAILURE_ERROR,
                     "a module may have at most %d operators, and an operator that many arguments",
                     SIGNATURE_LIMIT);
    }
    static const OperatorAttributes none = {0};
    Symbol *symbol = ARENA_NEW(signature->arena, Symbol);
    uint16_t id = (uint16_t)signature->symbols.count;
    *symbol = (Symbol){.signature = signature,
                       .name = name,
                       .id = id,
                       .order = (uint32_t)arity << 16 | id,
                       .arity = arity,
                       .range = range,
                       .attributes = &none};
    VECTOR_PUSH(signature->arena, &signature->symbols, symbol);
    return symbol;
}

/* Most names have one symbol and most symbols one declaration, so their vectors start that small.
 */
static void index_symbol(Signature *signature, Symbol *symbol)
{
    SymbolVector *named = table_get(&signature->symbols_by_name, (uintptr_t)symbol->name);
    if (named == NULL) {
        named = ARENA_NEW(signature->arena, SymbolVector);
        *named = (SymbolVector){ARENA_NEW(signature->arena, Symbol *), 0, 1};
        table_put(signature->arena, &signature->symbols_by_name, (uintptr_t)symbol->name, named);
    }
    VECTOR_PUSH(signature->arena, named, symbol);
}

static Declaration *copy_declaration(Signature *signature, const Declaration *declaration)
{
    Declaration *copy = arena_copy(signature->arena, declaration, sizeof(Declaration));
    copy->domain = arena_copy(signature->arena, copy->domain, copy->arity * sizeof(Sort *));
    return copy;
}

static Symbol *add_declaration(Signature *signature, const Declaration *declaration)
{
    const Kind *few[FEW_ARGUMENTS];
    const Kind **domain = declaration->arity <= FEW_ARGUMENTS
                              ? few
                              : ARENA_ARRAY(signature->arena, const Kind *, declaration->arity);
    for (size_t i = 0; i < declaration->arity; i++) {
        domain[i] = declaration->domain[i]->kind;
    }
    const Kind *range = declaration->range->kind;
    Symbol *symbol =
        signature_find_symbol(signature, declaration->name, declaration->arity, domain, range);
    if (symbol == NULL) {
        symbol = new_symbol(signature, declaration->name, declaration->arity, range);
        symbol->domain = arena_copy(signature->arena, domain, declaration->arity * sizeof(Kind *));
        symbol->declarations =
            (DeclarationVector){ARENA_NEW(signature->arena, const Declaration *), 0, 1};
        symbol->attributes = &declaration->attributes;
        symbol->flags = declaration->attributes.flags;
        index_symbol(signature, symbol);
    }
    if (symbol->special == NULL) {
        symbol->special = declaration->special;
        symbol->special_words = declaration->special_words;
    }
    symbol->flags |= declaration->attributes.flags & ~(unsigned)(OPERATOR_AXIOMS | OPERATOR_PREC);
    VECTOR_PUSH(signature->arena, &symbol->declarations, declaration);
    return symbol;
}

void signature_reserve(Signature *signature, size_t declarations)
{
    size_t count = declarations + signature->sorts.count;
    VECTOR_RESERVE(signature->arena, &signature->symbols, count + 3 * signature->kinds.count);
    Table *table = &signature->symbols_by_name;
    if (table->capacity == 0) {
        size_t capacity = 16;
        while (capacity < 2 * count) {
            capacity *= 2;
        }
        *table = (Table){ARENA_ARRAY(signature->arena, TableEntry, capacity), 0, capacity};
    }
}

Symbol *signature_add_operator(Signature *signature, const Declaration *declaration)
{
    return signature_adopt_operator(signature, copy_declaration(signature, declaration));
}

Symbol *signature_adopt_operator(Signature *signature, const Declaration *declaration)
{
    if (declaration->attributes.poly.count == 0) {
        return add_declaration(signature, declaration);
    }
    VECTOR_PUSH(signature->arena, &signature->polymorphs, declaration);
    return NULL;
}

/* An operator that is declared with the name and kinds of an instance takes its place. */
static bool is_overridden(const Signature *signature, const Declaration *instance)
{
    const SymbolVector *named = signature_symbols_named(signature, instance->name);
    for (size_t i = 0; i < named->count && named->items[i]->polymorph == NULL; i++) {
        const Symbol *symbol = named->items[i];
        bool same = symbol->arity == instance->arity && symbol->range == instance->range->kind;
        for (size_t j = 0; same && j < symbol->arity; j++) {
            same = symbol->domain[j] == instance->domain[j]->kind;
        }
        if (same) {
            return true;
        }
    }
    return false;
}

/* A conditional is declared at every sort, so that it has the sort of its branches. */
static void instantiate(Signature *signature, const Declaration *polymorph, const Kind *kind)
{
    size_t count = name_is(polymorph->special, "BranchSymbol") ? kind->sorts.count : 1;
    for (size_t i = 0; i < count; i++) {
        const Sort *sort = kind->sorts.items[i];
        Declaration *instance = copy_declaration(signature, polymorph);
        for (size_t j = 0; j < instance->arity; j++) {
            instance->domain[j] = instance->domain[j] != NULL ? instance->domain[j] : sort;
        }
        instance->range = instance->range != NULL ? instance->range : sort;
        if (!is_overridden(signature, instance)) {
            Symbol *symbol = add_declaration(signature, instance);
            symbol->polymorph = symbol->polymorph != NULL ? symbol->polymorph : polymorph;
        }
    }
}

static uint16_t family_sort(const Symbol *symbol, bool lower)
{
    const Sort *best = symbol->declarations.items[0]->range;
    for (size_t i = 1; i < symbol->declarations.count; i++) {
        const Sort *sort = symbol->declarations.items[i]->range;
        if (lower ? sort_leq(sort, best) : sort_leq(best, sort)) {
            best = sort;
        }
    }
    return best->id;
}

static void finish_symbol(Signature *signature, Symbol *symbol)
{
    symbol->sort_table = sort_table_new(signature->arena, symbol);
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        symbol->absorbing_sort = collection_absorbing_sort(symbol);
    }
    if (symbol->arity > 0) {
        return;
    }
    const Symbol **first = NULL;
    if (name_is(symbol->special, "StringSymbol")) {
        symbol->leaf = LEAF_STRING;
        first = &signature->string_symbol;
    } else if (name_is(symbol->special, "FloatSymbol")) {
        symbol->leaf = LEAF_FLOAT;
        first = &signature->float_symbol;
    } else if (name_is(symbol->special, "QuotedIdentifierSymbol")) {
        symbol->leaf = LEAF_QID;
        first = &signature->qid_symbol;
    } else if (symbol->leaf == LEAF_NONE) {
        Node *node = arena_allocate(signature->arena, sizeof(Node) + sizeof(Term));
        *node = (Node){symbol->id, symbol_result_sort(symbol, NULL), 0,
                       SHAPE_FLAT | NODE_ARGUMENTS_REDUCED | NODE_SHARED, SPACE_PERSISTENT};
        symbol->constant = (Term)node;
    }
    if (first != NULL) {
        *first = *first != NULL ? *first : symbol;
        symbol->family_sorts[false] = family_sort(symbol, false);
        symbol->family_sorts[true] = family_sort(symbol, true);
    }
}

const Name *signature_sort_test_name(Context *context, const Sort *sort)
{
    Arena *scratch = scratch_open(context);
    Text text = {.arena = scratch};
    text_append(&text, "_::`");
    for (const char *next = sort->name->text; *next != '\0'; next++) {
        if (*next == '{' || *next == ',' || *next == '}') {
            text_append_char(&text, '`');
        }
        text_append_char(&text, *next);
    }
    const Name *name = name_intern(context, text.bytes, text.length);
    scratch_close(scratch);
    return name;
}

static const Declaration *find_special_constant(const Signature *signature, const char *special)
{
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (symbol->arity == 0 && name_is(symbol->special, special)) {
            return symbol->declarations.items[0];
        }
    }
    return NULL;
}

/* With the truth values comes the test `t :: S` for each sort S. */
static void add_sort_tests(Signature *signature)
{
    const Declaration *truth = find_special_constant(signature, "SystemTrue");
    if (truth == NULL || find_special_constant(signature, "SystemFalse") == NULL) {
        return;
    }
    Context *context = signature->arena->context;
    const Name *special = name_of(context, "SortTestSymbol");
    for (size_t i = 0; i < signature->declared_sort_count; i++) {
        Sort *sort = signature->sorts.items[i];
        Declaration *test = ARENA_NEW(signature->arena, Declaration);
        *test = (Declaration){.name = signature_sort_test_name(context, sort),
                              .arity = 1,
                              .domain = sort->kind->sorts.items,
                              .range = truth->range,
                              .special = special,
                              .special_words = {&sort->name, 1, 1}};
        add_declaration(signature, test);
    }
}

/* The symbol changes places with one that no term has yet. */
void signature_note_use(const Symbol *symbol)
{
    Signature *signature = (Signature *)symbol->signature;
    uint16_t place = (uint16_t)symbol->order;
    if (place < signature->first_unused || symbol->leaf == LEAF_VARIABLE) {
        return;
    }
    size_t holder = signature->symbols.count - 1;
    while ((uint16_t)signature->symbols.items[holder]->order != signature->first_unused) {
        holder--;
    }
    Symbol *other = signature->symbols.items[holder];
    other->order = (uint32_t)other->arity << 16 | place;
    signature->symbols.items[symbol->id]->order =
        (uint32_t)symbol->arity << 16 | (uint32_t)signature->first_unused++;
}

void signature_close_operators(Signature *signature)
{
    signature->first_unused = signature->symbols.count;
    for (size_t i = 0; i < signature->polymorphs.count; i++) {
        for (size_t j = 0; j < signature->kinds.count; j++) {
            instantiate(signature, signature->polymorphs.items[i], signature->kinds.items[j]);
        }
    }
    add_sort_tests(signature);
    for (size_t i = 0; i < signature->kinds.count; i++) {
        Kind *kind = signature->kinds.items[i];
        Symbol *symbol = new_symbol(signature, kind_sort(kind)->name, 0, kind);
        symbol->leaf = LEAF_VARIABLE;
        kind->variable_symbol = symbol;
    }
    for (size_t i = 0; i < signature->symbols.count; i++) {
        finish_symbol(signature, signature->symbols.items[i]);
    }
}

static void bind_naturals(Signature *signature, const Symbol *successor)
{
    Term zero = symbol_term_hook(successor, "zeroTerm");
    if (zero == TERM_NONE || successor->arity != 1 || (successor->flags & OPERATOR_ITER) == 0 ||
        term_symbol(signature, zero)->constant != zero) {
        return;
    }
    signature->zero = term_symbol(signature, zero);
    signature->successor = successor;
    signature->zero_sort = term_node(zero)->sort;
    signature->positive_sort = symbol_result_sort(successor, &signature->zero_sort);
    signature->boxed_integers =
        symbol_result_sort(successor, &signature->positive_sort) != signature->positive_sort;
}

static void bind_symbol(Signature *signature, const Symbol *symbol)
{
    const Name *special = symbol->special;
    bool on_integers = signature->successor != NULL && symbol->range == signature->successor->range;
    if (signature->successor == NULL && name_is(special, "SuccSymbol")) {
        bind_naturals(signature, symbol);
    } else if (signature->minus == NULL && on_integers && symbol->arity == 1 &&
               name_is(special, "MinusSymbol")) {
        signature->minus = symbol;
        signature->negative_sort = symbol_result_sort(symbol, &signature->positive_sort);
    } else if (signature->division == NULL && on_integers && symbol->arity == 2 &&
               name_is(special, "DivisionSymbol")) {
        signature->division = symbol;
    } else if (signature->true_term == TERM_NONE && name_is(special, "SystemTrue")) {
        signature->true_term = symbol->constant;
    } else if (signature->false_term == TERM_NONE && name_is(special, "SystemFalse")) {
        signature->false_term = symbol->constant;
    }
}

/* Twice, because `minus` is recognised by its kind only once `successor` is known. */
void signature_bind_hooks(Signature *signature)
{
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < signature->symbols.count; i++) {
            if (signature->symbols.items[i]->special != NULL) {
                bind_symbol(signature, signature->symbols.items[i]);
            }
        }
    }
}
