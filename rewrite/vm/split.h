/* Sharing a bag between two variables, in the order of the general matcher but without its
 * machinery. One word, the state, says what the first variable takes; the second has the rest. */
#ifndef REWRITE_VM_SPLIT_H
#define REWRITE_VM_SPLIT_H

#include "rewrite/vm/primitives.h"

typedef struct Split {
    const Symbol *symbol;
    SplitOrder order;
} Split;

/* A state is one of these, or the position of an element, or else a bag. */
enum { SPLIT_START = -3, SPLIT_NOTHING, SPLIT_EVERYTHING };

/* Split; bag, state; the next state, or TERM_NONE. */
PrimitiveBody primitive_split_next;
/* Symbol; bag, state; what the first variable takes, and what it leaves. */
PrimitiveBody primitive_split_share;
PrimitiveBody primitive_split_rest;

#endif
