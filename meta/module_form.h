/* The six constructors of modules and theories, and where their parts are. */
#ifndef META_MODULE_FORM_H
#define META_MODULE_FORM_H

#include "meta/level.h"
#include "parser/syntax.h"

/* The arguments of each, in order; a form that has no use for the last ones leaves them out. */
typedef enum ModulePart {
    PART_HEADER,
    PART_IMPORTS,
    PART_SORTS,
    PART_SUBSORTS,
    PART_OPERATORS,
    PART_MEMBERSHIPS,
    PART_EQUATIONS,
    PART_RULES,
    PART_STRATEGIES,
    PART_STRATEGY_DEFINITIONS,
    PART_COUNT
} ModulePart;

/* An object module goes up as a system module. */
static inline Constructor module_form(ModuleType type, bool is_theory)
{
    if (type == MODULE_FUNCTIONAL) {
        return is_theory ? META_FTH : META_FMOD;
    }
    if (type == MODULE_STRATEGY) {
        return is_theory ? META_STH : META_SMOD;
    }
    return is_theory ? META_TH : META_MOD;
}

static inline Constructor module_form_import(ImportMode mode)
{
    static const Constructor constructors[] = {[IMPORT_PROTECTING] = META_PROTECTING,
                                               [IMPORT_EXTENDING] = META_EXTENDING,
                                               [IMPORT_INCLUDING] = META_INCLUDING,
                                               [IMPORT_GENERATED_BY] = META_GENERATED_BY};
    return constructors[mode];
}

typedef struct StatementForm {
    ModulePart part;
    Constructor set;
    Constructor plain;
    Constructor conditional;
    const char *description;
} StatementForm;

static inline StatementForm module_form_statement(StatementType type)
{
    static const StatementForm forms[] = {
        [STATEMENT_MEMBERSHIP] = {PART_MEMBERSHIPS, META_MEMBERSHIPS, META_MB, META_CMB,
                                  "a membership"},
        [STATEMENT_EQUATION] = {PART_EQUATIONS, META_EQUATIONS, META_EQ, META_CEQ, "an equation"},
        [STATEMENT_RULE] = {PART_RULES, META_RULES, META_RL, META_CRL, "a rule"}};
    return forms[type];
}

#endif
