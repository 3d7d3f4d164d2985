/* Recognising the subsorts that are wires, and checking their sorts. */
#include "modules/wire.h"

#include "modules/derive.h"

#include <string.h>

static const char digits[] = "0123456789";

/* What follows `prefix` and a number at the start of `text`, or NULL if they are not there. */
static const char *skip_numbered(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    if (text == NULL || strncmp(text, prefix, length) != 0 || strspn(text + length, digits) == 0) {
        return NULL;
    }
    return text + length + strspn(text + length, digits);
}

static bool is_at_end(const char *rest)
{
    return rest != NULL && *rest == '\0';
}

/* Whether the name is `prefix`, a number, a hyphen and a number. */
static bool is_theory_name(const Name *name, const char *prefix)
{
    return is_at_end(skip_numbered(skip_numbered(name->text, prefix), "-"));
}

const char *wire_theory_advice(Arena *arena, const Name *name)
{
    bool is_machine = is_theory_name(name, "SM-");
    if (!is_machine && !is_theory_name(name, "E-")) {
        return NULL;
    }
    const char *inputs = strchr(name->text, '-') + 1;
    const char *outputs = strchr(inputs, '-') + 1;
    return arena_format(arena, "after 'load pals', 'define in PALS : %s(%.*s # %s) .' generates it",
                        is_machine ? "smTheory" : "envTheory", (int)strspn(inputs, digits), inputs,
                        outputs);
}

/* `(3,2)` for the sort M3$Di-2, if `infix` is "$Di-". NULL for a sort that is no such port. */
static const char *port_of(Arena *arena, const Module *composition, const Sort *sort,
                           const char *infix)
{
    for (size_t i = 0; i < composition->parameters.count; i++) {
        const Parameter *parameter = &composition->parameters.items[i];
        const Name *owner = parameter->name;
        bool is_environment = strcmp(owner->text, "E") == 0;
        if ((is_environment || is_at_end(skip_numbered(owner->text, "M"))) &&
            is_theory_name(parameter->theory->name, is_environment ? "E-" : "SM-") &&
            strncmp(sort->name->text, owner->text, owner->length) == 0 &&
            is_at_end(skip_numbered(sort->name->text + owner->length, infix))) {
            return arena_format(arena, "(%s,%s)", is_environment ? "e" : owner->text + 1,
                                sort->name->text + owner->length + strlen(infix));
        }
    }
    return NULL;
}

/* The signature is not closed yet, so this follows the declarations. */
static bool is_at_or_below(Arena *arena, const Signature *signature, const Sort *lower,
                           const Sort *upper)
{
    bool *seen = ARENA_ARRAY(arena, bool, signature->sorts.count);
    SortVector pending = {0};
    VECTOR_PUSH(arena, &pending, lower);
    for (size_t i = 0; i < pending.count; i++) {
        const Sort *sort = pending.items[i];
        if (sort == upper) {
            return true;
        }
        for (size_t j = 0; j < sort->supersorts.count; j++) {
            const Sort *above = sort->supersorts.items[j];
            if (!seen[above->id]) {
                seen[above->id] = true;
                VECTOR_PUSH(arena, &pending, above);
            }
        }
    }
    return false;
}

static bool check_wire(Arena *arena, const Module *instance, const Subsort *subsort)
{
    const Module *base = instance->base;
    const char *output = port_of(arena, base, subsort->lower, "$Do-");
    const char *input = output != NULL ? port_of(arena, base, subsort->upper, "$Di-") : NULL;
    if (input == NULL) {
        return true;
    }
    Translation translation = {base->signature, instance->signature, instance->renaming};
    const Sort *carried = translate_sort(&translation, subsort->lower);
    const Sort *taken = translate_sort(&translation, subsort->upper);
    bool is_undecided = module_sort_owner(instance, carried)->is_theory ||
                        module_sort_owner(instance, taken)->is_theory;
    if (is_undecided || is_at_or_below(arena, instance->signature, carried, taken)) {
        return true;
    }
    const char *message = arena_format(
        arena, "the wire from output %s to input %s carries %s, but the input takes %s", output,
        input, carried->name->text, taken->name->text);
    const char *help =
        arena_format(arena, "the views must map %s to the same sort as %s, or to a subsort of it",
                     subsort->lower->name->text, subsort->upper->name->text);
    diagnostic_emit(arena->context,
                    &(Diagnostic){.span = instance->span, .message = message, .help = help});
    return false;
}

bool wire_check_all(const Module *instance)
{
    Arena *scratch = scratch_open(instance->arena->context);
    bool is_sound = true;
    for (size_t i = 0; i < instance->base->own_subsorts.count; i++) {
        is_sound &= check_wire(scratch, instance, &instance->base->own_subsorts.items[i]);
    }
    scratch_close(scratch);
    return is_sound;
}
