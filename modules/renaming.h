/* A renaming: new names for sorts, operators and labels. Private to this folder.
 *
 * It goes by names alone, so one renaming applies to a module and to each of its imports. Every
 * derived module is its base under a renaming: a parameter's copy puts `X$` before sorts, and an
 * instance replaces what its parameters declare. All zeros is the renaming that changes nothing. */
#ifndef MODULES_RENAMING_H
#define MODULES_RENAMING_H

#include "modules/view.h"

typedef struct Renaming Renaming;

typedef struct NamePair {
    const Name *from;
    const Name *to;
} NamePair;

/* The first pair for a name is the one that counts. */
typedef struct NameMap {
    VECTOR(NamePair) pairs;
    Table index;
} NameMap;

void name_map_add(Arena *arena, NameMap *map, const Name *from, const Name *to);

/* The name itself if it has no image. */
const Name *name_map_apply(const NameMap *map, const Name *name);

typedef struct OperatorMapping {
    const Name *from;
    size_t arity;
    /* The kinds of the arguments and of the result, each given by some of its sorts. With NULL,
     * the mapping is for the polymorph of that name. */
    const NameVector *kinds;

    const Name *to;
    const OperatorAttributes *syntax; /* the new prec, gather and format; NULL keeps the old */

    /* For an operator that a view maps to a term. Its names are still to go through `then`. */
    const OperatorImage *image;
    const Signature *image_signature;
    const Renaming *then;
} OperatorMapping;

typedef VECTOR(const OperatorMapping *) OperatorMappings;

struct Renaming {
    NameMap sorts;
    NameMap labels;
    const Name *label_prefix; /* a parameter, or NULL */
    OperatorMappings operators;
    Table operators_by_name;
};

/* Copies the mapping, but not what it points to. */
void renaming_add_operator(Arena *arena, Renaming *renaming, const OperatorMapping *mapping);

/* A mapping of just this symbol, to the name that it has. `sorts`, unless NULL, is applied to the
 * names of its kinds. */
OperatorMapping renaming_select(Arena *arena, const Symbol *symbol, const NameMap *sorts);

/* The mapping that applies, or NULL. Here and below, `renaming` may be NULL. */
const OperatorMapping *renaming_find(const Renaming *renaming, const Symbol *symbol);
const OperatorMapping *renaming_find_polymorph(const Renaming *renaming, const Name *name);

const Name *renaming_sort(const Renaming *renaming, const Name *name);
const Name *renaming_label(Context *context, const Renaming *renaming, const Name *label);

/* Whether `kind`, of `signature`, has a sort with one of these names. */
bool kind_has_any(const Signature *signature, const Kind *kind, const NameVector *names);

/* `List{X}` as the name of an operator, with backquotes, and back again. */
const Name *name_of_sort_as_operator(Context *context, const Name *sort);
const Name *name_of_operator_as_sort(Context *context, const Name *name);

/* "size`:_" for a class's attribute `size`. */
const Name *name_of_attribute(Context *context, const Name *attribute);

#endif
