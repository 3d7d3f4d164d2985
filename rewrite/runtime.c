/* The registry of built-in operators. */
#include "rewrite/runtime.h"

Runtime *runtime_new(Arena *arena)
{
    Runtime *runtime = ARENA_NEW(arena, Runtime);
    runtime->arena = arena;
    return runtime;
}

void runtime_register(Runtime *runtime, BuiltinClass builtin_class)
{
    const Name *hook = name_of(runtime->arena->context, builtin_class.hook);
    table_put(runtime->arena, &runtime->builtins, (uintptr_t)hook,
              arena_copy(runtime->arena, &builtin_class, sizeof builtin_class));
}

const BuiltinClass *runtime_builtin_class(const Runtime *runtime, const Symbol *symbol)
{
    return symbol->special != NULL ? table_get(&runtime->builtins, (uintptr_t)symbol->special)
                                   : NULL;
}
