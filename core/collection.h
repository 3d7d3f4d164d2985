/* Collections: the flattened arguments of an associative operator.
 *
 * A list keeps its elements in order; a bag (`assoc comm`) keeps them sorted by
 * `term_compare`, with equal elements repeated. A collection has at least two elements. A
 * small one is a SHAPE_FLAT node. A large one is a persistent balanced tree of SHAPE_TREE
 * nodes, whose first word is the element count as a small integer; only the collection's own
 * files know the rest. Build collections with construct.h.
 *
 * A part of a reduced collection is marked as reduced, since equations match with extension,
 * unless its kind has memberships. A part with one element is that element, and a part with
 * none is the symbol's identity, or TERM_NONE if there is none. */
#ifndef CORE_COLLECTION_H
#define CORE_COLLECTION_H

#include "core/term.h"

/* A collection is flat exactly if it has at most this many elements. */
enum { FLAT_LIMIT = 32 };

Term collection_element_slowly(Context *context, Term collection, size_t index);

/* As `term_argument`, but in constant time near the place of the last call or search. */
static inline Term collection_element(Context *context, Term collection, size_t index)
{
    const Finger *finger = &context->finger;
    if (term_shape(collection) != SHAPE_TREE) {
        return term_node(collection)->words[index];
    }
    return collection == finger->collection && index - finger->start < finger->length
               ? finger->elements[index - finger->start]
               : collection_element_slowly(context, collection, index);
}

/* Copies `count` elements, from `start` on, to `target`. */
void collection_copy(Term collection, size_t start, size_t count, Term *target);

/* The elements from `start` up to, but without, `end`. */
Term collection_slice(Context *context, const Symbol *symbol, Term collection, size_t start,
                      size_t end);

/* All elements but those at the `count` positions, which are distinct and ascending. */
Term collection_without(Context *context, const Symbol *symbol, Term collection,
                        const size_t *positions, size_t count);

/* The list with `replacement` in place of the elements from `start` up to `end`. Not reduced. */
Term collection_splice(Context *context, const Symbol *symbol, Term list, size_t start, size_t end,
                       Term replacement);

/* Whether the symbol is associative, with an identity on both sides or on neither. */
static inline bool symbol_is_plain_collection(const Symbol *symbol)
{
    unsigned axioms = symbol->flags & (OPERATOR_ASSOC | OPERATOR_ID);
    return axioms == OPERATOR_ASSOC || axioms == (OPERATOR_ASSOC | OPERATOR_ID);
}

/* `term_make` for such a symbol. It skips an operand that is TERM_NONE, and spoils the array. */
Term collection_make(Context *context, const Symbol *symbol, Term *operands, size_t count);

/* The position of the first element of the bag that is not less than `element`. */
size_t bag_lower_bound(Context *context, const Signature *signature, Term bag, Term element);

/* The position of the first element that is not less than every term which has the free
 * symbol `head` on top and begins with these `count` arguments (possibly none). */
size_t bag_lower_bound_prefix(Context *context, Term bag, const Symbol *head, const Term *arguments,
                              size_t count);

/* The first position, from `start` on, whose element equals the one after it; the number of
 * elements if there is none. It takes O(log n). */
size_t bag_next_repeat(Context *context, Term bag, size_t start);

/* The position after the last copy of the element at `position`. The time is logarithmic in the
 * number of copies, of which a Petri net's marking may hold thousands. */
size_t bag_skip_copies(Context *context, Term bag, size_t position);

/* The least sort S that a collection of this symbol can have, if every well-sorted collection
 * with an element of sort S has that sort too: NeList for lists, Map for maps. Otherwise NULL.
 * The symbol's sort table must be complete. */
const Sort *collection_absorbing_sort(const Symbol *symbol);

/* Walks the arguments of any term. It is not valid across a collection of garbage. */
typedef struct Cursor {
    Term term;
    const Term *next;
    const Term *end;
    size_t position; /* of the argument that `end` stands for */
} Cursor;

/* A cursor before the argument at `position`. */
Cursor cursor_at(Term term, size_t position);
bool cursor_refill(Cursor *cursor);

/* The next argument, or TERM_NONE after the last. */
static inline Term cursor_next(Cursor *cursor)
{
    return cursor->next < cursor->end || cursor_refill(cursor) ? *cursor->next++ : TERM_NONE;
}

/* Passes one or more equal arguments and returns how many, or 0 after the last. Where copies are
 * merely counted it passes them all, and otherwise just one. */
size_t cursor_next_run(Cursor *cursor, Term *element);

#endif
