/* Instances of parameterised modules and views.
 *
 * An instance imports, in place of each parameter's theory, what the argument leads to: the
 * view's target, or the theory of another parameter. Its own declarations are the base's, under a
 * renaming that sends `X$Elt` to its image and `List{X}` to `List{Nat}`. */
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "modules/substitution.h"
#include "modules/wire.h"

static void append_arguments(Text *text, const Arguments *arguments, bool is_key);

/* In a key, a parameter is in brackets, since a view may have the same name. */
static void append_view(Text *text, const View *view, bool is_key)
{
    if (view->base == NULL || !is_key) {
        text_append(text, view->name->text);
        return;
    }
    context_check_stack(text->arena->context);
    append_view(text, view->base, is_key);
    append_arguments(text, &view->arguments, is_key);
}

static void append_arguments(Text *text, const Arguments *arguments, bool is_key)
{
    for (size_t i = 0; i < arguments->count; i++) {
        const Argument *argument = &arguments->items[i];
        text_append(text, i == 0 ? "{" : is_key ? ", " : ",");
        if (argument->view != NULL) {
            append_view(text, argument->view, is_key);
        } else {
            text_format(text, is_key ? "[%s]" : "%s", argument->parameter->text);
        }
    }
    text_append_char(text, '}');
}

static const Name *name_instance(const Module *base, const Arguments *arguments)
{
    Arena *scratch = scratch_open(base->arena->context);
    Text text = {.arena = scratch};
    derive_append_operand(&text, base, true);
    append_arguments(&text, arguments, true);
    const Name *name = name_intern(scratch->context, text.bytes, text.length);
    scratch_close(scratch);
    return name;
}

static const Name *name_view_instance(const View *base, const Arguments *arguments, bool is_key)
{
    Arena *scratch = scratch_open(base->resource.arena->context);
    Text text = {.arena = scratch};
    append_view(&text, base, is_key);
    append_arguments(&text, arguments, is_key);
    const Name *name = name_intern(scratch->context, text.bytes, text.length);
    scratch_close(scratch);
    return name;
}

/* One parameter of the base, and where its argument leads. */
typedef struct Binding {
    const Parameter *parameter;
    const View *view; /* or NULL */
    Module *next;     /* the copy of a theory that takes the parameter's place, or NULL */
} Binding;

static void add_operator_image(Arena *arena, Renaming *renaming, const Binding *binding,
                               const OperatorImage *image)
{
    static const OperatorAttributes default_syntax = {0};
    const Renaming *qualified = binding->parameter->copy->renaming;
    const Renaming *then = binding->next != NULL ? binding->next->renaming : NULL;
    OperatorMapping mapping = renaming_select(arena, image->from, &qualified->sorts);
    const OperatorMapping *constant = renaming_find(qualified, image->from);
    mapping.from = constant != NULL ? constant->to : mapping.from;
    mapping.to = mapping.from;
    if (image->symbol != NULL) {
        constant = renaming_find(then, image->symbol);
        mapping.to = constant != NULL ? constant->to : image->symbol->name;
        mapping.syntax = mapping.to != mapping.from ? &default_syntax : NULL;
    } else {
        mapping.image = image;
        mapping.image_signature = binding->view->target->signature;
        mapping.then = then;
    }
    renaming_add_operator(arena, renaming, &mapping);
}

/* With a parameter for its argument, everything in the theory is its own image. */
static void add_images(Arena *arena, Renaming *renaming, const Binding *binding)
{
    const Renaming *qualified = binding->parameter->copy->renaming;
    const Renaming *then = binding->next != NULL ? binding->next->renaming : NULL;
    if (binding->view == NULL) {
        for (size_t i = 0; i < qualified->sorts.pairs.count; i++) {
            const NamePair *pair = &qualified->sorts.pairs.items[i];
            name_map_add(arena, &renaming->sorts, pair->to, renaming_sort(then, pair->from));
        }
        const SymbolVector *symbols = &binding->parameter->theory->signature->symbols;
        for (size_t i = 0; i < symbols->count; i++) {
            const Symbol *symbol = symbols->items[i];
            if ((symbol->flags & OPERATOR_PCONST) != 0) {
                add_operator_image(arena, renaming, binding,
                                   &(OperatorImage){.from = symbol, .symbol = symbol});
            }
        }
        return;
    }
    const ViewMap *map = &binding->view->map;
    for (size_t i = 0; i < map->sorts.count; i++) {
        const SortImage *image = &map->sorts.items[i];
        name_map_add(arena, &renaming->sorts, renaming_sort(qualified, image->from->name),
                     renaming_sort(then, image->to->name));
    }
    for (size_t i = 0; i < map->operators.count; i++) {
        add_operator_image(arena, renaming, binding, &map->operators.items[i]);
    }
}

static void import(Module *instance, Module *module)
{
    assemble_add_import(instance, (Import){.mode = IMPORT_INCLUDING, .module = module});
}

static bool bind(Module *instance, Renaming *renaming, const Parameter *parameter,
                 const Argument *argument)
{
    Binding binding = {.parameter = parameter, .view = argument->view};
    if (argument->view == NULL) {
        binding.next = derive_parameter(argument->parameter, argument->theory, instance->span);
        if (binding.next == NULL) {
            return false;
        }
        import(instance, binding.next);
        const Name *name = argument->parameter;
        derive_add_bound(instance->arena, &instance->bound_parameters, &(NameVector){&name, 1, 1});
    } else {
        resource_depend(&instance->resource, &argument->view->resource);
        derive_add_bound(instance->arena, &instance->bound_parameters,
                         &argument->view->bound_parameters);
    }
    if (argument_is_theory_view(argument)) {
        binding.next = derive_parameter(parameter->name, argument->view->to, instance->span);
        if (binding.next == NULL) {
            return false;
        }
        assemble_add_parameter(
            instance, (Parameter){parameter->name, argument->view->to, binding.next, NULL});
    }
    VECTOR_PUSH(instance->arena, &instance->arguments, *argument);
    add_images(instance->arena, renaming, &binding);
    return true;
}

static bool add_imports(Module *instance, const Substitution *substitution)
{
    for (size_t i = 0; i < instance->arguments.count; i++) {
        const Argument *argument = &instance->arguments.items[i];
        if (argument->view != NULL && !argument_is_theory_view(argument)) {
            import(instance, argument->view->to);
            if (argument->view->target != argument->view->to) {
                import(instance, argument->view->target);
            }
        }
    }
    const Module *base = instance->base;
    for (size_t i = 0; i < base->imports.count; i++) {
        Module *module = substitute_module(substitution, base->imports.items[i].module);
        if (module == NULL) {
            return false;
        }
        assemble_add_import(instance,
                            (Import){.mode = base->imports.items[i].mode, .module = module});
    }
    return true;
}

/* In a part that the instance still includes, a name like `Foo{X}` only looks parameterised. */
static void add_structured_names(Module *instance, Renaming *renaming,
                                 const Substitution *substitution)
{
    Arena *arena = instance->arena;
    const Signature *signature = instance->base->signature;
    for (size_t i = 0; i < signature->declared_sort_count; i++) {
        const Sort *sort = signature->sorts.items[i];
        const Name *image = substitute_sort(arena->context, substitution, sort->name);
        if (image != sort->name &&
            !module_includes(instance, module_sort_owner(instance->base, sort))) {
            name_map_add(arena, &renaming->sorts, sort->name, image);
        }
    }
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (symbol->constant == TERM_NONE) {
            continue;
        }
        const Name *image = substitute_constant(arena->context, substitution, symbol->name);
        if (image != symbol->name && !module_includes(instance, symbol_owner(symbol))) {
            OperatorMapping mapping = renaming_select(arena, symbol, NULL);
            mapping.to = image;
            renaming_add_operator(arena, renaming, &mapping);
        }
    }
}

Module *derive_instance(Module *base, const Arguments *arguments, Span span)
{
    const Name *name = name_instance(base, arguments);
    Module *instance = derive_find(base->database, name);
    if (instance != NULL) {
        return instance;
    }
    instance = derive_begin_copy(base, name, ORIGIN_INSTANCE, span);
    Renaming *renaming = ARENA_NEW(instance->arena, Renaming);
    instance->renaming = renaming;
    for (size_t i = 0; i < arguments->count; i++) {
        if (!bind(instance, renaming, &base->parameters.items[i], &arguments->items[i])) {
            return assemble_abandon(instance);
        }
    }
    Substitution substitution = {&base->parameters, arguments, renaming, span};
    if (!add_imports(instance, &substitution)) {
        return assemble_abandon(instance);
    }
    assemble_import_sorts(instance);
    add_structured_names(instance, renaming, &substitution);
    return wire_check_all(instance) ? derive_finish_copy(instance) : assemble_abandon(instance);
}

/* The image f becomes the term f(x1, ..., xn), for when f is itself about to be replaced by one. */
static OperatorImage as_term(Arena *arena, OperatorImage image)
{
    const Symbol *symbol = image.symbol;
    for (size_t i = 0; i < symbol->arity; i++) {
        const Name *name = name_format(arena->context, "#%zu", i + 1);
        VECTOR_PUSH(arena, &image.variables,
                    term_variable(arena->context, name, kind_sort(symbol->domain[i])));
    }
    image.term = term_make(arena->context, symbol, image.variables.items, symbol->arity);
    image.symbol = NULL;
    return image;
}

static OperatorImage translate_image(Arena *arena, const Translation *translation,
                                     OperatorImage image)
{
    if (image.symbol != NULL) {
        const OperatorMapping *mapping = renaming_find(translation->renaming, image.symbol);
        if (mapping == NULL || mapping->image == NULL) {
            image.symbol = translate_symbol(translation, image.symbol);
            return image;
        }
        image = as_term(arena, image);
    }
    TermVector variables = {0};
    for (size_t i = 0; i < image.variables.count; i++) {
        Term variable = term_persist(arena, translate_term(translation, image.variables.items[i]));
        VECTOR_PUSH(arena, &variables, variable);
    }
    image.variables = variables;
    image.term = term_persist(arena, translate_term(translation, image.term));
    return image;
}

/* A parameterised view's target is a parameterised module whose last import is `to`. So the
 * view's instance is its map, followed by the renaming of that module's instance. */
View *derive_view_instance(View *base, const Arguments *arguments, Span span)
{
    Database *database = base->target->database;
    Resource **slot =
        catalog_derived_slot(database, &database->views, name_view_instance(base, arguments, true));
    if (*slot != NULL) {
        return (View *)*slot;
    }
    Module *target = derive_instance(base->target, arguments, span);
    if (target == NULL) {
        return NULL;
    }
    Arena *arena = scratch_open(database->context);
    View *view = ARENA_NEW(arena, View);
    *view = (View){.name = name_view_instance(base, arguments, false),
                   .parameters = target->parameters,
                   .from = base->from,
                   .to = target->imports.items[target->imports.count - 1].module,
                   .target = target,
                   .base = base,
                   .arguments = target->arguments,
                   .bound_parameters = target->bound_parameters};
    resource_begin(&view->resource, &database->pool, arena);
    resource_depend(&view->resource, &base->resource);
    resource_depend(&view->resource, &target->resource);
    Translation translation = {base->target->signature, target->signature, target->renaming};
    for (size_t i = 0; i < base->map.sorts.count; i++) {
        const SortImage *image = &base->map.sorts.items[i];
        VECTOR_PUSH(arena, &view->map.sorts,
                    (SortImage){image->from, translate_sort(&translation, image->to)});
    }
    for (size_t i = 0; i < base->map.operators.count; i++) {
        OperatorImage image = translate_image(arena, &translation, base->map.operators.items[i]);
        VECTOR_PUSH(arena, &view->map.operators, image);
    }
    scratch_keep(arena);
    resource_complete(&view->resource);
    resource_give(&view->resource, slot);
    return view;
}
