/* Reflection: the descent functions of META-LEVEL, and entering meta-level modules. */
#ifndef META_META_H
#define META_META_H

#include "parser/syntax.h"
#include "rewrite/engine.h"

struct Database;

/* Registers the hook MetaLevelOpSymbol. The descent functions find modules and views in
 * `database`, which must outlive the runtime's engines. */
void meta_register(Runtime *runtime, struct Database *database);

typedef VECTOR(Item) DefinitionVector;

/* For the `define` command. `term` is reduced, and stands for a module, a theory, a view or a
 * list of them. Appends each to `items`, in order and positioned at `span`, for the caller to
 * enter as if it had been typed. The items refer to nothing outside `arena`, so `term` and its
 * module may go away. Anything else is reported at `span`, and the result is false. */
bool meta_define(Arena *arena, struct Database *database, const Signature *signature, Term term,
                 Span span, DefinitionVector *items);

#endif
