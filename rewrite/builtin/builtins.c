/* Connects the hook names of the library to the code that implements them. */
#include "core/collection.h"
#include "core/heap.h"
#include "rewrite/builtin/primitive.h"
#include "rewrite/engine.h"

#include <string.h>

static const Primitive *const tables[] = {
    integer_primitives,    rational_primitives, float_primitives,    string_primitives,
    conversion_primitives, lexical_primitives,  predicate_primitives};

typedef struct BoundPrimitive {
    const Primitive *primitive;
    ValueHooks hooks;
} BoundPrimitive;

Term builtins_call_directly(Engine *engine, const Symbol *symbol, const Term *arguments,
                            size_t count, void *data)
{
    const BoundPrimitive *bound = data;
    Call call = {.engine = engine,
                 .context = engine_context(engine),
                 .symbol = symbol,
                 .hooks = &bound->hooks,
                 .variant = bound->primitive->variant,
                 .arguments = arguments,
                 .count = count};
    Term result = bound->primitive->compute(&call);
    /* A hook on an operator with the wrong range must not put a term in a foreign kind. */
    bool fits = result != TERM_NONE && term_sort(symbol->signature, result)->kind == symbol->range;
    return fits ? result : TERM_NONE;
}

static Term call_primitive(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    size_t count = term_arity(subject);
    if (count < symbol->arity) {
        return TERM_NONE; /* a negative integer, which has `-_` on top but is a value */
    }
    if (term_shape(subject) != SHAPE_TREE) {
        return builtins_call_directly(engine, symbol, term_node(subject)->words, count, data);
    }
    Term *arguments = roots_push(engine_context(engine), count);
    collection_copy(subject, 0, count, arguments);
    Term result = builtins_call_directly(engine, symbol, arguments, count, data);
    roots_pop(engine_context(engine), arguments);
    return result;
}

static bool describes(const Primitive *primitive, const Symbol *symbol)
{
    const NameVector *words = &symbol->special_words;
    bool needs_assoc = strcmp(primitive->hook, "ACU_NumberOpSymbol") == 0;
    return primitive->arity == symbol->arity && name_is(symbol->special, primitive->hook) &&
           needs_assoc == ((symbol->flags & OPERATOR_ASSOC) != 0) &&
           (symbol->flags & OPERATOR_ITER) == 0 &&
           (primitive->word == NULL ||
            (words->count == 1 && name_is(words->items[0], primitive->word)));
}

static Builtin bind_primitive(Arena *arena, const Symbol *symbol, void *class_data)
{
    (void)class_data;
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        for (const Primitive *primitive = tables[i]; primitive->hook != NULL; primitive++) {
            if (describes(primitive, symbol)) {
                BoundPrimitive bound = {primitive, value_hooks_of(symbol)};
                return (Builtin){call_primitive, arena_copy(arena, &bound, sizeof bound)};
            }
        }
    }
    return (Builtin){0};
}

static Term refuse(Engine *engine, const Symbol *symbol, Term subject, void *feature)
{
    (void)subject;
    context_fail(engine_context(engine), FAILURE_ERROR, "'%s' needs %s, which is not supported",
                 symbol->name->text, (const char *)feature);
}

static Builtin bind_unsupported(Arena *arena, const Symbol *symbol, void *feature)
{
    (void)arena;
    (void)symbol;
    return (Builtin){refuse, feature};
}

void builtins_register_unsupported(Runtime *runtime, const char *hook, const char *feature)
{
    runtime_register(runtime, (BuiltinClass){hook, bind_unsupported, (void *)feature, 0});
}

void builtins_set_random_seed(Runtime *runtime, uint64_t seed)
{
    void *data = (void *)(uintptr_t)seed;
    runtime_register(runtime, (BuiltinClass){"RandomOpSymbol", random_bind, data, 0});
}

void builtins_register(Runtime *runtime)
{
    static const char *const primitive_hooks[] = {
        "NumberOpSymbol", "ACU_NumberOpSymbol",       "CUI_NumberOpSymbol",
        "MinusSymbol",    "DivisionSymbol",           "FloatOpSymbol",
        "StringOpSymbol", "QuotedIdentifierOpSymbol", "CommutativeDecomposeEqualitySymbol",
        "SortTestSymbol"};
    for (size_t i = 0; i < sizeof primitive_hooks / sizeof *primitive_hooks; i++) {
        runtime_register(runtime,
                         (BuiltinClass){primitive_hooks[i], bind_primitive, NULL, BUILTIN_DIRECT});
    }
    builtins_set_random_seed(runtime, 0);

    static const char *const unsupported[][2] = {
        {"SMT_Symbol", "SMT solving"},
        {"MatrixOpSymbol", "the solver for linear Diophantine equations"},
        {"InterpreterManagerSymbol", "the meta-interpreter"},
        {"SocketManagerSymbol", "input and output through external objects"},
        {"FileManagerSymbol", "input and output through external objects"},
        {"DirectoryManagerSymbol", "input and output through external objects"},
        {"StreamManagerSymbol", "input and output through external objects"},
        {"ProcessManagerSymbol", "input and output through external objects"},
        {"TimeManagerSymbol", "input and output through external objects"},
        {"PrngManagerSymbol", "input and output through external objects"}};
    for (size_t i = 0; i < sizeof unsupported / sizeof *unsupported; i++) {
        builtins_register_unsupported(runtime, unsupported[i][0], unsupported[i][1]);
    }
}
