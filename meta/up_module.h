/* From modules and views up to the meta-terms that stand for them. Nothing here collects, and the
 * results are not reduced. */
#ifndef META_UP_MODULE_H
#define META_UP_MODULE_H

#include "meta/module_form.h"
#include "meta/up_term.h"
#include "modules/view.h"

/* With `is_flat`, what the module imports is included instead of the imports. PART_COUNT gives
 * the whole module. */
Term up_module(const Level *level, Module *module, ModulePart part, bool is_flat);

Term up_statement(const Up *shared, const Statement *statement);

/* These are in up_view.c. `arena` is for temporary use. */
Term up_view(const Level *level, const View *view);
Term up_expression(const Level *level, Arena *arena, const ModuleExpression *expression);
Term up_header(const Level *level, Arena *arena, const Name *name, const Parameters *parameters);

#endif
