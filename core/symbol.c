/* Questions about one symbol's attributes. */
#include "core/term.h"

bool symbol_is_frozen(const Symbol *symbol, size_t argument)
{
    const IntVector *frozen = &symbol->attributes->frozen;
    if ((symbol->flags & (OPERATOR_ASSOC | OPERATOR_COMM)) != 0) {
        return frozen->count > 0;
    }
    for (size_t i = 0; i < frozen->count; i++) {
        if ((size_t)frozen->items[i] == argument + 1) {
            return true;
        }
    }
    return false;
}

static const Hook *find_hook(const Symbol *symbol, HookType type, const char *name)
{
    for (size_t i = 0; i < symbol->hooks.count; i++) {
        const Hook *hook = &symbol->hooks.items[i];
        if (hook->type == type && name_is(hook->name, name)) {
            return hook;
        }
    }
    return NULL;
}

const Symbol *symbol_op_hook(const Symbol *symbol, const char *name)
{
    const Hook *hook = find_hook(symbol, HOOK_OP, name);
    return hook != NULL ? hook->symbol : NULL;
}

/* The hook for zero is parsed before the signature knows that it is a number. */
Term symbol_term_hook(const Symbol *symbol, const char *name)
{
    const Hook *hook = find_hook(symbol, HOOK_TERM, name);
    const Symbol *zero = symbol->signature->zero;
    if (hook == NULL) {
        return TERM_NONE;
    }
    return zero != NULL && hook->term == zero->constant ? term_small(0) : hook->term;
}
