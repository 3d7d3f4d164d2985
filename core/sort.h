/* Sorts, and the kinds into which the subsort relation connects them. */
#ifndef CORE_SORT_H
#define CORE_SORT_H

#include "core/arena.h"
#include "core/diagnostic.h"
#include "core/name.h"

typedef struct Kind Kind;
typedef struct Sort Sort;
typedef VECTOR(const Sort *) SortVector;

/* A kind also counts as a sort, the one above all its members: that of error terms. */
struct Sort {
    const Name *name; /* `List{Nat}`, `X$Elt`; for a kind `[A,B]`, after its maximal sorts */
    Span span;
    const Kind *kind;
    uint16_t id;            /* in the signature; this is what a node carries */
    uint16_t index;         /* in the kind: 0 for the kind itself, supersorts before subsorts */
    uint16_t variable_rank; /* from 1, in the order in which the kind's sorts got a variable */
    SortVector subsorts;    /* as declared, repetitions included */
    SortVector supersorts;  /* as declared */
    const uint8_t *covers;  /* by sort id: 1 for this sort and those below it */
};

struct Kind {
    uint16_t id;
    SortVector sorts;     /* by index; the first is the kind itself */
    size_t maximal_count; /* sorts 1 to `maximal_count` are the maximal ones */
    const struct Symbol *variable_symbol;
    uint16_t ranked_count;            /* the sorts that have a `variable_rank` */
    bool has_memberships;             /* set by `specification_seal` */
    _Atomic bool has_error_variables; /* a variable of the kind itself has been made */
};

static inline bool sort_leq(const Sort *lower, const Sort *upper)
{
    return upper->covers[lower->id] != 0;
}

static inline bool sort_is_kind(const Sort *sort)
{
    return sort->index == 0;
}

/* Gives the sort its `variable_rank`, unless it has one. */
static inline void sort_note_variable(const Sort *sort)
{
    if (sort->variable_rank == 0) {
        ((Sort *)sort)->variable_rank = ++((Kind *)sort->kind)->ranked_count;
    }
}

static inline const Sort *kind_sort(const Kind *kind)
{
    return kind->sorts.items[0];
}

#endif
