/* upModule, upView and the functions that give one part of a module. */
#include "meta/call.h"
#include "meta/reflection.h"
#include "meta/up_module.h"

static Term advise_missing(const Call *call, const char *what, const Name *name)
{
    report_advice(call->context, (Span){0}, "%s does not reduce: there is no usable %s %s",
                  call->symbol->name->text, what, name->text);
    return TERM_NONE;
}

Term descent_up_module(Call *call)
{
    Raising raising = {.module = level_name(call->arguments[0]), .part = call->variant};
    if (raising.module == NULL ||
        (call->symbol->arity == 2 && !value_to_bool(call->context, &call->level->values,
                                                    call->arguments[1], &raising.is_flat))) {
        return TERM_NONE;
    }
    Term result = reflection_recall(call->reflection, raising);
    if (result != TERM_NONE) {
        return result;
    }
    Module *module = database_find_module(call->reflection->all->database, raising.module);
    if (module == NULL) {
        return advise_missing(call, "module", raising.module);
    }
    /* Reduced first, so that the engine passes on this very term each time. */
    result = engine_reduce(
        call->caller, up_module(call->level, module, (ModulePart)raising.part, raising.is_flat));
    reflection_remember(call->reflection, raising, result);
    return result;
}

Term descent_up_view(Call *call)
{
    const Name *name = level_name(call->arguments[0]);
    if (name == NULL) {
        return TERM_NONE;
    }
    const View *view = database_find_view(call->reflection->all->database, name);
    return view != NULL ? up_view(call->level, view) : advise_missing(call, "view", name);
}
