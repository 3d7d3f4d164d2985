/* Substitution for parameters.
 *
 * A module whose expression mentions a parameter is derived again from its operands, after the
 * substitution has been applied to those. So `LIST{X}` in an instance with Nat for X is the very
 * module that `LIST{Nat}` names. */
#include "modules/substitution.h"

#include "parser/literal_text.h"

#include <string.h>

static int find_parameter(const Substitution *substitution, const char *text, size_t length)
{
    for (size_t i = 0; i < substitution->parameters->count; i++) {
        const Name *name = substitution->parameters->items[i].name;
        if (name->length == length && memcmp(name->text, text, length) == 0) {
            return (int)i;
        }
    }
    return -1;
}

/* A view may be named like a structured sort, as in view Pair`{A`,B`}; sorts have no backquotes. */
static void append_unquoted(Text *text, const Name *name)
{
    for (const char *next = name->text; *next != '\0'; next++) {
        if (next[0] != '`' || !character_is_special(next[1])) {
            text_append_char(text, *next);
        }
    }
}

static const char *append_groups(Text *text, const Substitution *substitution, const char *next);

/* item: word | word groups. Parameters that stay open are added to `open`. */
static const char *append_item(Text *text, const Substitution *substitution, const char *next,
                               Text *open)
{
    size_t length = strcspn(next, "{,}");
    int index = next[length] != '{' ? find_parameter(substitution, next, length) : -1;
    if (index < 0) {
        text_append_bytes(text, next, length);
        return append_groups(text, substitution, next + length);
    }
    const Argument *argument = &substitution->arguments->items[index];
    append_unquoted(text, argument->view != NULL ? argument->view->name : argument->parameter);
    if (argument_is_theory_view(argument)) {
        text_append_char(open, open->length == 0 ? '{' : ',');
        text_append_bytes(open, next, length);
    }
    return next + length;
}

/* groups: ("{" item ("," item)* "}")* */
static const char *append_groups(Text *text, const Substitution *substitution, const char *next)
{
    context_check_stack(text->arena->context);
    while (*next == '{') {
        Text open = {.arena = text->arena};
        do {
            text_append_char(text, *next);
            next = append_item(text, substitution, next + 1, &open);
        } while (*next == ',');
        if (*next == '}') {
            text_append_char(text, *next++);
        }
        if (open.length > 0) {
            text_format(text, "%s}", text_string(&open));
        }
    }
    return next;
}

const Name *substitute_sort(Context *context, const Substitution *substitution, const Name *name)
{
    const Name *image = renaming_sort(substitution->images, name);
    const char *brace = strchr(name->text, '{');
    if (image != name || brace == NULL || brace == name->text) {
        return image;
    }
    Arena *scratch = scratch_open(context);
    Text text = {.arena = scratch};
    text_append_bytes(&text, name->text, (size_t)(brace - name->text));
    text_append(&text, append_groups(&text, substitution, brace));
    image = name_intern(context, text.bytes, text.length);
    scratch_close(scratch);
    return image;
}

const Name *substitute_constant(Context *context, const Substitution *substitution,
                                const Name *name)
{
    const Name *plain = name_of_operator_as_sort(context, name);
    const Name *image = plain != name ? substitute_sort(context, substitution, plain) : plain;
    return image != plain ? name_of_sort_as_operator(context, image) : name;
}

static bool is_affected(const Substitution *substitution, const NameVector *bound)
{
    for (size_t i = 0; i < bound->count; i++) {
        if (find_parameter(substitution, bound->items[i]->text, bound->items[i]->length) >= 0) {
            return true;
        }
    }
    return false;
}

/* Where a view to a theory replaces X, `M{X}` becomes `M{V}{X}`: hence a second round. */
typedef struct Rounds {
    Arguments first;
    Arguments second;
} Rounds;

static View *substitute_view(Arena *arena, const Substitution *substitution, View *view);

static bool substitute_arguments(Arena *arena, const Substitution *substitution,
                                 const Arguments *arguments, Rounds *rounds)
{
    for (size_t i = 0; i < arguments->count; i++) {
        Argument argument = arguments->items[i];
        if (argument.view != NULL) {
            argument.view = substitute_view(arena, substitution, argument.view);
            if (argument.view == NULL) {
                return false;
            }
        } else {
            const Name *parameter = argument.parameter;
            int index = find_parameter(substitution, parameter->text, parameter->length);
            argument = index >= 0 ? substitution->arguments->items[index] : argument;
            if (argument_is_theory_view(&argument)) {
                VECTOR_PUSH(arena, &rounds->second,
                            (Argument){.parameter = parameter, .theory = argument.view->to});
            }
        }
        VECTOR_PUSH(arena, &rounds->first, argument);
    }
    return true;
}

static bool fits_second_round(Context *context, const Substitution *substitution,
                              const Rounds *rounds, const Parameters *open, const Name *name)
{
    if (rounds->second.count != open->count) {
        report_error(context, substitution->span,
                     "'%s' mixes views to theories with parameters, which is not supported",
                     name->text);
    }
    return rounds->second.count == open->count;
}

static View *substitute_view(Arena *arena, const Substitution *substitution, View *view)
{
    if (!is_affected(substitution, &view->bound_parameters)) {
        return view;
    }
    context_check_stack(arena->context);
    Rounds rounds = {0};
    View *base = substitute_view(arena, substitution, view->base);
    if (base == NULL || !substitute_arguments(arena, substitution, &view->arguments, &rounds)) {
        return NULL;
    }
    View *instance = derive_view_instance(base, &rounds.first, substitution->span);
    if (instance == NULL || rounds.second.count == 0) {
        return instance;
    }
    return fits_second_round(arena->context, substitution, &rounds, &instance->parameters,
                             view->name)
               ? derive_view_instance(instance, &rounds.second, substitution->span)
               : NULL;
}

static Module *substitute_instance(Arena *arena, const Substitution *substitution, Module *module)
{
    Rounds rounds = {0};
    Module *base = substitute_module(substitution, module->base);
    if (base == NULL || !substitute_arguments(arena, substitution, &module->arguments, &rounds)) {
        return NULL;
    }
    Module *instance = derive_instance(base, &rounds.first, substitution->span);
    if (instance == NULL || rounds.second.count == 0) {
        return instance;
    }
    return fits_second_round(arena->context, substitution, &rounds, &instance->parameters,
                             module->name)
               ? derive_instance(instance, &rounds.second, substitution->span)
               : NULL;
}

static OperatorMapping substitute_mapping(Arena *arena, const Substitution *substitution,
                                          OperatorMapping mapping)
{
    if (mapping.arity == 0) {
        mapping.from = substitute_constant(arena->context, substitution, mapping.from);
        mapping.to = substitute_constant(arena->context, substitution, mapping.to);
    }
    if (mapping.kinds != NULL) {
        NameVector *kinds = ARENA_ARRAY(arena, NameVector, mapping.arity + 1);
        for (size_t i = 0; i <= mapping.arity; i++) {
            for (size_t j = 0; j < mapping.kinds[i].count; j++) {
                const Name *sort = mapping.kinds[i].items[j];
                VECTOR_PUSH(arena, &kinds[i], substitute_sort(arena->context, substitution, sort));
            }
        }
        mapping.kinds = kinds;
    }
    return mapping;
}

static Module *substitute_renamed(Arena *arena, const Substitution *substitution, Module *module)
{
    const Renaming *written = module->renaming;
    Renaming renaming = {.labels = written->labels};
    for (size_t i = 0; i < written->sorts.pairs.count; i++) {
        const NamePair *pair = &written->sorts.pairs.items[i];
        name_map_add(arena, &renaming.sorts,
                     substitute_sort(arena->context, substitution, pair->from),
                     substitute_sort(arena->context, substitution, pair->to));
    }
    for (size_t i = 0; i < written->operators.count; i++) {
        OperatorMapping mapping =
            substitute_mapping(arena, substitution, *written->operators.items[i]);
        renaming_add_operator(arena, &renaming, &mapping);
    }
    Module *base = substitute_module(substitution, module->base);
    return base != NULL ? derive_renamed(base, &renaming, substitution->span) : NULL;
}

static Module *substitute_sum(Arena *arena, const Substitution *substitution, Module *sum)
{
    ModuleVector operands = {0};
    for (size_t i = 0; i < sum->imports.count; i++) {
        Module *operand = substitute_module(substitution, sum->imports.items[i].module);
        if (operand == NULL) {
            return NULL;
        }
        VECTOR_PUSH(arena, &operands, operand);
    }
    return derive_sum(sum->database, &operands, substitution->span);
}

Module *substitute_module(const Substitution *substitution, Module *module)
{
    if (!is_affected(substitution, &module->bound_parameters)) {
        return module;
    }
    context_check_stack(module->arena->context);
    Arena *scratch = scratch_open(module->arena->context);
    Module *result = NULL;
    if (module->origin == ORIGIN_INSTANCE) {
        result = substitute_instance(scratch, substitution, module);
    } else if (module->origin == ORIGIN_RENAMING) {
        result = substitute_renamed(scratch, substitution, module);
    } else {
        result = substitute_sum(scratch, substitution, module);
    }
    scratch_close(scratch);
    return result;
}
