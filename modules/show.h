/* The text of the `show` commands for modules and views. Each function appends whole lines. */
#ifndef MODULES_SHOW_H
#define MODULES_SHOW_H

#include "core/text.h"
#include "modules/database.h"

struct PrintOptions;

typedef enum ShowPart {
    SHOW_MODULE,    /* as it was written */
    SHOW_DESUGARED, /* its own part, with classes and messages as sorts and operators */
    SHOW_ALL,       /* flattened */
    SHOW_SORTS,
    SHOW_OPERATORS,
    SHOW_VARIABLES,
    SHOW_MEMBERSHIPS,
    SHOW_EQUATIONS,
    SHOW_RULES,
    SHOW_KINDS,
    SHOW_SUMMARY
} ShowPart;

void show_module(Text *text, Module *module, ShowPart part, const struct PrintOptions *options);
void show_view(Text *text, const View *view, const struct PrintOptions *options);

/* `show modules` and `show views`. */
void show_module_list(Text *text, Database *database);
void show_view_list(Text *text, Database *database);

#endif
