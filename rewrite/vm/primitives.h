/* The C functions that compiled code calls, from the VM and from native code alike.
 * Each comment gives the `data`, then the operands, then the result. */
#ifndef REWRITE_VM_PRIMITIVES_H
#define REWRITE_VM_PRIMITIVES_H

#include "core/collection.h"
#include "rewrite/compile/ir.h"
#include "rewrite/match/index.h"
#include "rewrite/match/match.h"

typedef Term PrimitiveBody(Engine *engine, const void *data, Term *operands, size_t count);

/* A persistent term, and those of its variables whose values come as operands. */
typedef struct Template {
    Term term;
    TermVector variables;
} Template;

typedef struct Ground {
    Term term;
    size_t number;
    /* A small normal form that no command can change is kept for good, off the heap. */
    _Atomic Term value;
    uint64_t rewrites;
} Ground;

typedef struct Slice {
    const Symbol *symbol;
    int32_t start_offset;
    int32_t end_offset;
} Slice;

/* Where in a bag to look for a pattern: by its top symbol and its first `key_length` arguments,
 * or else by all of it. */
typedef struct Seek {
    const Symbol *symbol;
    const Template *pattern;
    const Symbol *head; /* what it matches has this on top; NULL to look for all of it */
    size_t key_length;
} Seek;

/* A key that the order of the bag does not help to find. */
typedef struct Join {
    const Symbol *symbol;
    const JoinKey *key;
} Join;

/* A pattern for the general matcher. Its variables that are bound already come first. */
typedef struct Subproblem {
    Statement statement;
    const Pattern *pattern;
} Subproblem;

/* Symbol; arguments, where TERM_NONE is skipped; the term. */
PrimitiveBody primitive_make;
PrimitiveBody primitive_make_reduced;
/* A term f^n(t); u; f^n(u). */
PrimitiveBody primitive_iterate;
/* Template; values; the instance. */
PrimitiveBody primitive_instantiate;
/* Ground; none; its normal form. */
PrimitiveBody primitive_ground;
/* Nothing; a term; the same, marked as reduced. */
PrimitiveBody primitive_mark_reduced;
/* Sort; a node that has not been returned yet; nothing. Counts a rewrite. */
PrimitiveBody primitive_lower_sort;
/* Operator; subject; the built-in's result, or TERM_NONE. */
PrimitiveBody primitive_builtin;
/* Operator; its arguments; likewise. */
PrimitiveBody primitive_direct;

/* Slice; list, end, and start unless that is 0; the part. */
PrimitiveBody primitive_slice;
/* Symbol; bag, positions; the other elements. */
PrimitiveBody primitive_without;
/* Symbol; collection, part; what is left, or TERM_NONE if the part is not there or nothing can
 * stand for what is left. */
PrimitiveBody primitive_subtract;
PrimitiveBody primitive_drop_prefix;
PrimitiveBody primitive_drop_suffix;
/* Seek; large bag, values; the position before the first candidate. */
PrimitiveBody primitive_seek;
/* Likewise in any bag, where the pattern or its first argument is the first of the variables. */
PrimitiveBody primitive_seek_variable;
/* Nothing; bag, position; the position before the next element that has a copy after it. */
PrimitiveBody primitive_seek_repeat;
/* Sort; bag; the bag with fewer copies of elements of that sort, or TERM_NONE if there are none.
 * Counts a rewrite for each that it drops. */
PrimitiveBody primitive_drop_repeats;
/* Join; bag, position, value; the position before the next element that may have the value. */
PrimitiveBody primitive_join;
/* Symbol; bag, position, element; the bag with that element instead. */
PrimitiveBody primitive_exchange;
PrimitiveBody primitive_exchange_reduced;

/* Subproblem; values, subject; the number of a new solver, the operand of the next four. */
PrimitiveBody primitive_match_start;
/* TERM_NONE, with the solver ended, if it has no further solution. */
PrimitiveBody primitive_match_next;
/* The value of the variable whose index is the data. */
PrimitiveBody primitive_match_value;
/* The subject with a second operand in place of the part that was matched. */
PrimitiveBody primitive_match_replace;
/* Ends the solver and all later ones. */
PrimitiveBody primitive_match_end;

/* Statement; subject; the result of applying it, or TERM_NONE. */
PrimitiveBody primitive_interpret;
PrimitiveBody primitive_interpret_lazily;
/* Nothing; subject; what the interpreter makes of it. */
PrimitiveBody primitive_interpret_top;

/* Rule; its result; TERM_NONE to stop. Counts a rewrite. */
PrimitiveBody primitive_deliver;
/* Rule; subject; TERM_NONE to stop. */
PrimitiveBody primitive_solve_rule;

/* The rarer cases of instructions, which take no more than their values. */

/* OP_ARITHMETIC. The root stack is free from `top` on. Collects only if `collects` is set. */
Term slow_arithmetic(Context *context, Term *top, const Arithmetic *arithmetic, Term left,
                     Term right);

/* OP_PEEL, for a node; TERM_NONE if it does not match. */
Term slow_peel(Context *context, Term *top, const Instruction *peel, Term subject);

/* OP_NEXT: the next position, or TERM_NONE. `taken` has the values of its operands. */
Term slow_next(Context *context, const Instruction *next, Term bag, Term position,
               const Term *taken);

/* OP_SIZE and OP_ELEMENT. */
static inline size_t view_size(const Symbol *symbol, Term term)
{
    return term_has_symbol(term, symbol) ? term_arity(term) : term != symbol->identity;
}

static inline Term view_element(Context *context, const Symbol *symbol, Term term, size_t position)
{
    return term_has_symbol(term, symbol) ? collection_element(context, term, position) : term;
}

#endif
