/* Putting arguments in the place of parameters: in names such as `List{X}`, and in the module
 * expressions that a parameterised module imports. Private to this folder. */
#ifndef MODULES_SUBSTITUTION_H
#define MODULES_SUBSTITUTION_H

#include "modules/derive.h"

typedef struct Substitution {
    const Parameters *parameters;
    const Arguments *arguments; /* one for each parameter */
    const Renaming *images;     /* of what the parameters declare: `X$Elt` to `Nat` */
    Span span;
} Substitution;

/* A view to a theory leaves its parameter open, with that theory. */
static inline bool argument_is_theory_view(const Argument *argument)
{
    return argument->view != NULL && argument->view->to->is_theory;
}

/* `List{X}` becomes `List{Nat}`, or `List{V}{X}` if V is a view to a theory. */
const Name *substitute_sort(Context *context, const Substitution *substitution, const Name *name);

/* The same for the name of a constant, such as `nil{X}`. */
const Name *substitute_constant(Context *context, const Substitution *substitution,
                                const Name *name);

/* `LIST{X}` becomes `LIST{Nat}`, also inside sums, renamings and views. Reports a mistake and
 * returns NULL. */
Module *substitute_module(const Substitution *substitution, Module *module);

#endif
