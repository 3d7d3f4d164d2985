/* A view: the images, in a module or a theory, of the sorts and operators of a theory. */
#ifndef MODULES_VIEW_H
#define MODULES_VIEW_H

#include "modules/module.h"

/* What one of the theory's operators becomes: `symbol`, or else `term`, in which the variables
 * stand for the arguments. `from` and `pattern` are in the signature of the view's `from`; the
 * others in that of its `target`. */
typedef struct OperatorImage {
    const Symbol *from;
    const Symbol *symbol;
    Term pattern; /* the left side of `op f(X) to term ...`, or TERM_NONE */
    Term term;
    TermVector variables; /* one for each argument */
} OperatorImage;

typedef struct SortImage {
    const Sort *from;
    const Sort *to;
} SortImage;

/* Only what theories declare has an image; what they import from modules stays as it is. */
typedef struct ViewMap {
    VECTOR(SortImage) sorts;
    VECTOR(OperatorImage) operators; /* those mapped to terms are in the order of the text */
} ViewMap;

struct View {
    Resource resource;
    const Name *name;
    const ViewSyntax *syntax; /* NULL in an instance of a parameterised view */
    Parameters parameters;    /* those that are still to be instantiated */
    Module *from;
    Module *to;
    Module *target; /* `to`, together with the view's parameters if it has any */
    ViewMap map;

    /* In an instance: `base{arguments}`. */
    View *base;
    Arguments arguments;
    NameVector bound_parameters;
};

#endif
