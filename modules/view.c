/* A view from its syntax tree.
 *
 * Whatever the view does not mention is mapped to its own name. Every image is looked up here, so
 * that an incomplete view is reported where it is written and not where it is used. */
#include "core/heap.h"
#include "core/literal.h"
#include "core/text.h"
#include "modules/checks.h"
#include "modules/elaborate.h"
#include "modules/mapping.h"

typedef struct Viewer {
    View *view;
    Arena *arena;
    Arena *scratch;
    Renaming sorts;               /* nothing but sorts */
    Translation translation;      /* under `sorts` */
    const MappingSyntax **mapped; /* by the id of the theory's symbol */
    Grammar *from_grammar;
    Grammar *to_grammar;
    bool maps_unknown_sort; /* probably a misspelling of one that then lacks an image */
} Viewer;

static bool read_sort_mapping(Viewer *viewer, const MappingSyntax *mapping)
{
    View *view = viewer->view;
    const char *name = mapping->from.name->text;
    const Sort *sort = signature_find_sort(view->from->signature, mapping->from.name);
    if (sort == NULL) {
        elaborate_report_unknown_sort(view->from, mapping->from,
                                      arena_format(viewer->scratch,
                                                   "the theory %s has no sort '%s'",
                                                   view->from->name->text, name));
        viewer->maps_unknown_sort = true;
        return true;
    }
    if (signature_find_sort(view->target->signature, mapping->to.name) == NULL) {
        elaborate_report_unknown_sort(view->target, mapping->to,
                                      arena_format(viewer->scratch, "%s has no sort '%s'",
                                                   view->to->name->text, mapping->to.name->text));
        return false;
    }
    const Module *owner = module_sort_owner(view->from, sort);
    if (!owner->is_theory) {
        report_warning(viewer->arena->context, mapping->span,
                       "this is ignored, because '%s' belongs to the module %s", name,
                       owner->name->text);
    } else if (table_get(&viewer->sorts.sorts.index, (uintptr_t)sort->name) != NULL) {
        report_warning(viewer->arena->context, mapping->span,
                       "this is ignored, because '%s' has been mapped already", name);
    } else {
        name_map_add(viewer->scratch, &viewer->sorts.sorts, sort->name, mapping->to.name);
    }
    return true;
}

static void report_unmapped_sort(const Viewer *viewer, const Sort *sort)
{
    const View *view = viewer->view;
    const Module *owner = module_sort_owner(view->from, sort);
    Arena *scratch = viewer->scratch;
    diagnostic_emit(
        scratch->context,
        &(Diagnostic){
            .span = view->syntax->name.span,
            .message = arena_format(scratch,
                                    "the view is incomplete: it does not map the sort '%s' of %s, "
                                    "and %s has no sort of that name",
                                    sort->name->text, view->from->name->text, view->to->name->text),
            .help = owner->is_theory
                        ? arena_format(scratch, "add 'sort %s to ... .'", sort->name->text)
                        : arena_format(scratch, "%s must import %s, as the theory does",
                                       view->to->name->text, owner->name->text)});
}

static bool check_subsorts(const Viewer *viewer, const Sort *upper)
{
    const Sort *upper_image = translate_sort(&viewer->translation, upper);
    for (size_t i = 0; i < upper->subsorts.count; i++) {
        const Sort *lower = upper->subsorts.items[i];
        const Sort *lower_image = translate_sort(&viewer->translation, lower);
        if (!sort_leq(lower_image, upper_image)) {
            bool is_error = lower_image->kind != upper_image->kind;
            (is_error ? report_error : report_warning)(
                viewer->arena->context, viewer->view->syntax->name.span,
                "the theory has %s < %s, but their images do not have %s < %s", lower->name->text,
                upper->name->text, lower_image->name->text, upper_image->name->text);
            if (is_error) {
                return false;
            }
        }
    }
    return true;
}

static bool map_sorts(Viewer *viewer)
{
    View *view = viewer->view;
    bool is_sound = true;
    for (size_t i = 0; i < view->syntax->mappings.count; i++) {
        const MappingSyntax *mapping = &view->syntax->mappings.items[i];
        is_sound &= !mapping_is_of_sort(mapping) || read_sort_mapping(viewer, mapping);
    }
    const Signature *theory = view->from->signature;
    for (size_t i = 0; is_sound && i < theory->declared_sort_count; i++) {
        const Sort *sort = theory->sorts.items[i];
        const Sort *image =
            signature_find_sort(view->target->signature, renaming_sort(&viewer->sorts, sort->name));
        if (image == NULL) {
            if (!viewer->maps_unknown_sort) {
                report_unmapped_sort(viewer, sort);
            }
            return false;
        }
        if (module_sort_owner(view->from, sort)->is_theory) {
            VECTOR_PUSH(viewer->arena, &view->map.sorts, (SortImage){sort, image});
        }
    }
    for (size_t i = 0; is_sound && i < theory->declared_sort_count; i++) {
        is_sound = check_subsorts(viewer, theory->sorts.items[i]);
    }
    return is_sound;
}

/* A view's variable has a sort of the theory on the left, and that sort's image on the right. */
static bool declare_variables(Viewer *viewer)
{
    View *view = viewer->view;
    viewer->from_grammar = module_new_grammar(view->from, viewer->scratch);
    viewer->from_grammar = grammar_share(viewer->scratch, viewer->from_grammar);
    viewer->to_grammar = module_new_grammar(view->target, viewer->scratch);
    viewer->to_grammar = grammar_share(viewer->scratch, viewer->to_grammar);
    for (size_t i = 0; i < view->syntax->variables.count; i++) {
        const VariableSyntax *syntax = &view->syntax->variables.items[i];
        const Sort *sort = elaborate_type(view->from, &syntax->type);
        if (sort == NULL) {
            return false;
        }
        for (size_t j = 0; j < syntax->names.count; j++) {
            const Name *name = syntax->names.items[j].name;
            grammar_declare_variable(viewer->from_grammar, name, sort);
            grammar_declare_variable(viewer->to_grammar, name,
                                     translate_sort(&viewer->translation, sort));
        }
    }
    return true;
}

static bool is_mappable(const Symbol *symbol)
{
    return symbol->leaf == LEAF_NONE && symbol_owner(symbol) != NULL &&
           symbol_owner(symbol)->is_theory;
}

/* The left side is kept as written, so that a commutative operator's arguments stay in place. */
static bool read_pattern(Viewer *viewer, const MappingSyntax *mapping, OperatorImage *image)
{
    Context *context = viewer->arena->context;
    const Signature *theory = viewer->translation.from;
    const TermSyntax *syntax = &mapping->from_term;
    Term pattern = syntax->build != NULL
                       ? syntax->build(context, theory, NULL, syntax->data)
                       : mixfix_written_term(viewer->from_grammar, syntax->bubble, NULL);
    if (pattern == TERM_NONE) {
        return false;
    }
    image->from = term_symbol(theory, pattern);
    image->pattern = term_persist(viewer->arena, pattern);
    bool is_plain = is_mappable(image->from) && image->from->polymorph == NULL &&
                    term_arity(pattern) == image->from->arity;
    for (size_t i = 0; is_plain && i < image->from->arity; i++) {
        Term argument = term_argument(pattern, i);
        is_plain = term_is_variable(argument);
        if (is_plain) {
            Term variable = translate_term(&viewer->translation, argument);
            is_plain = variables_find(&image->variables, variable) < 0;
            variable = term_persist(viewer->arena, variable);
            VECTOR_PUSH(viewer->arena, &image->variables, variable);
        }
    }
    if (!is_plain) {
        report_error(context, mapping->span,
                     "the left side must be an operator of the theory, with a different variable "
                     "for each argument");
    }
    return is_plain;
}

static bool map_to_term(Viewer *viewer, const MappingSyntax *mapping)
{
    Context *context = viewer->arena->context;
    OperatorImage image = {0};
    if (!read_pattern(viewer, mapping, &image)) {
        return false;
    }
    const Kind *kind = translate_sort(&viewer->translation, kind_sort(image.from->range))->kind;
    const TermSyntax *syntax = &mapping->to_term;
    Term term = syntax->build != NULL
                    ? syntax->build(context, viewer->translation.to, kind, syntax->data)
                    : mixfix_term(viewer->to_grammar, syntax->bubble, kind);
    if (term == TERM_NONE) {
        return false;
    }
    TermVector used = {0};
    variables_collect(viewer->scratch, &used, term);
    for (size_t i = 0; i < used.count; i++) {
        if (variables_find(&image.variables, used.items[i]) < 0) {
            report_error(context, mapping->span,
                         "the variable '%s' is on the right side but not on the left",
                         term_name(used.items[i])->text);
            return false;
        }
    }
    image.term = term_persist(viewer->arena, term);
    if (viewer->mapped[image.from->id] == NULL) {
        viewer->mapped[image.from->id] = mapping;
        VECTOR_PUSH(viewer->arena, &viewer->view->map.operators, image);
    }
    return true;
}

static void select_symbols(Viewer *viewer, const MappingSyntax *mapping)
{
    Context *context = viewer->arena->context;
    SymbolVector symbols = mapping_symbols(viewer->scratch, mapping, viewer->translation.from);
    bool is_used = mapping_operator_name(context, mapping, mapping->from) == NULL;
    for (size_t i = 0; i < symbols.count; i++) {
        const Symbol *symbol = symbols.items[i];
        is_used |= is_mappable(symbol);
        if (viewer->mapped[symbol->id] == NULL) {
            viewer->mapped[symbol->id] = mapping;
        }
    }
    if (!is_used) {
        report_warning(context, mapping->from.span,
                       "this is ignored, because the theory %s declares no operator '%s'%s",
                       viewer->view->from->name->text, mapping->from.name->text,
                       mapping->has_types ? " on these sorts" : "");
    }
}

static void report_no_image(const Viewer *viewer, const Symbol *symbol, const Name *name)
{
    const View *view = viewer->view;
    const MappingSyntax *mapping = viewer->mapped[symbol->id];
    Arena *scratch = viewer->scratch;
    const Declaration *declared = symbol->declarations.items[0];
    Declaration wanted = {.name = name,
                          .arity = symbol->arity,
                          .domain = ARENA_ARRAY(scratch, const Sort *, symbol->arity),
                          .range = translate_sort(&viewer->translation, declared->range)};
    for (size_t i = 0; i < symbol->arity; i++) {
        wanted.domain[i] = translate_sort(&viewer->translation, declared->domain[i]);
    }
    Diagnostic diagnostic = {.span = view->syntax->name.span};
    if (mapping != NULL) {
        diagnostic.span = mapping->to.span;
        diagnostic.message = arena_format(scratch, "%s has no operator %s", view->to->name->text,
                                          check_describe(scratch, &wanted));
    } else {
        diagnostic.message = arena_format(
            scratch, "the view is incomplete: it does not map %s of %s, and %s has no %s",
            check_describe(scratch, declared), view->from->name->text, view->to->name->text,
            check_describe(scratch, &wanted));
        diagnostic.help = arena_format(scratch, "add 'op %s to ... .'", symbol->name->text);
    }
    diagnostic_emit(scratch->context, &diagnostic);
}

static bool map_to_symbol(Viewer *viewer, const Symbol *symbol)
{
    const MappingSyntax *mapping = viewer->mapped[symbol->id];
    if (mapping != NULL && mapping->type == MAPPING_TERM) {
        return true;
    }
    const Name *name = mapping != NULL
                           ? mapping_operator_name(viewer->arena->context, mapping, mapping->to)
                           : symbol->name;
    const Kind **kinds = ARENA_ARRAY(viewer->scratch, const Kind *, symbol->arity + 1);
    for (size_t i = 0; i <= symbol->arity; i++) {
        const Kind *kind = i < symbol->arity ? symbol->domain[i] : symbol->range;
        kinds[i] = translate_sort(&viewer->translation, kind_sort(kind))->kind;
    }
    const Symbol *image = signature_find_symbol(viewer->translation.to, name, symbol->arity, kinds,
                                                kinds[symbol->arity]);
    if (image == NULL || image->leaf != LEAF_NONE ||
        (symbol->polymorph != NULL && image->polymorph == NULL)) {
        report_no_image(viewer, symbol, name);
        return false;
    }
    VECTOR_PUSH(viewer->arena, &viewer->view->map.operators,
                (OperatorImage){.from = symbol, .symbol = image});
    return true;
}

/* A mapping to a term wins over the others; among those, the first that fits wins. */
static bool map_operators(Viewer *viewer)
{
    const MappingVector *mappings = &viewer->view->syntax->mappings;
    const SymbolVector *symbols = &viewer->translation.from->symbols;
    viewer->mapped = ARENA_ARRAY(viewer->scratch, const MappingSyntax *, symbols->count);
    bool is_sound = true;
    for (size_t i = 0; i < mappings->count; i++) {
        is_sound &=
            mappings->items[i].type != MAPPING_TERM || map_to_term(viewer, &mappings->items[i]);
    }
    if (!is_sound) {
        return false;
    }
    for (size_t i = 0; i < mappings->count; i++) {
        select_symbols(viewer, &mappings->items[i]);
    }
    for (size_t i = 0; i < symbols->count; i++) {
        const Symbol *symbol = symbols->items[i];
        /* A polymorph has many instances, and one message is enough. */
        if (is_mappable(symbol) && (is_sound || symbol->polymorph == NULL)) {
            is_sound &= map_to_symbol(viewer, symbol);
        }
    }
    return is_sound;
}

/* A parameterised module that has the view's parameters and imports `to`. */
static Module *new_scope(Database *database, View *view)
{
    const Name *name = name_format(database->context, "view %s", view->name->text);
    Module *scope = assemble_begin(database, name, MODULE_FUNCTIONAL, false);
    scope->span = view->syntax->name.span;
    if (elaborate_parameters(scope, &view->syntax->parameters)) {
        view->to = elaborate_closed_expression(database, view->syntax->to, &scope->parameters);
    }
    if (view->to == NULL) {
        return assemble_abandon(scope);
    }
    if (view->to->is_theory) {
        report_error(database->context, view->syntax->to->span,
                     "a view with parameters must lead to a module, not to a theory");
        return assemble_abandon(scope);
    }
    assemble_add_import(scope, (Import){.mode = IMPORT_INCLUDING, .module = view->to});
    assemble_import_sorts(scope);
    if (!assemble_import_operators(scope)) {
        return assemble_abandon(scope);
    }
    assemble_close_operators(scope, NULL, NULL);
    /* Its instances are kept under the view's name, so they must go stale when the view does. */
    for (size_t i = 0; i < view->resource.dependencies.count; i++) {
        resource_depend(&scope->resource, view->resource.dependencies.items[i]);
    }
    /* So that handing the scope to the view cannot fail. */
    VECTOR_RESERVE(view->resource.arena, &view->resource.dependencies,
                   view->resource.dependencies.count + 1);
    return assemble_complete(scope);
}

static bool find_ends(Database *database, View *view)
{
    const ViewSyntax *syntax = view->syntax;
    view->from = elaborate_closed_expression(database, syntax->from, NULL);
    if (view->from == NULL) {
        return false;
    }
    if (!view->from->is_theory) {
        report_error(database->context, syntax->from->span,
                     "a view must start from a theory, but '%s' is a module",
                     view->from->name->text);
        return false;
    }
    resource_depend(&view->resource, &view->from->resource);
    if (syntax->parameters.count == 0) {
        view->to = elaborate_closed_expression(database, syntax->to, NULL);
        view->target = view->to;
    } else {
        view->target = new_scope(database, view);
    }
    if (view->target == NULL) {
        return false;
    }
    resource_depend(&view->resource, &view->target->resource);
    if (view->target != view->to) {
        module_release(view->target);
        view->parameters = view->target->parameters;
    }
    return true;
}

View *elaborate_view(Database *database, Definition *definition)
{
    Arena *arena = scratch_open(database->context);
    View *view = ARENA_NEW(arena, View);
    *view = (View){.name = definition->view->name.name, .syntax = definition->view};
    resource_begin(&view->resource, &database->pool, arena);
    resource_depend(&view->resource, &definition->resource);
    bool is_sound = !view->syntax->has_errors && find_ends(database, view);
    if (is_sound) {
        Viewer viewer = {.view = view, .arena = arena, .scratch = scratch_open(database->context)};
        viewer.translation =
            (Translation){view->from->signature, view->target->signature, &viewer.sorts};
        is_sound = map_sorts(&viewer) && declare_variables(&viewer) && map_operators(&viewer);
        scratch_close(viewer.scratch);
    }
    if (!is_sound) {
        scratch_close(arena);
        return NULL;
    }
    scratch_keep(arena);
    resource_complete(&view->resource);
    return view;
}
