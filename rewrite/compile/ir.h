/* The intermediate code that statements compile to. The VM runs it as it is, and the native
 * tier translates it to C.
 *
 * A function's registers are slots of the root stack, with the arguments first. They are
 * handed out like a stack: on every path to an instruction, the registers below its `top` have
 * been set. So the collector can read a whole frame, and a callee's frame begins right above.
 * Counts and positions in collections are small integers, which the collector ignores.
 *
 * A test falls through when it holds and jumps when it fails. Backtracking is nothing more
 * than a failing test that jumps back to the head of a loop. */
#ifndef REWRITE_COMPILE_IR_H
#define REWRITE_COMPILE_IR_H

#include "rewrite/program.h"

typedef uint16_t Register;
#define NO_REGISTER ((Register)UINT16_MAX)

/* Below, r, a and b are the registers `result`, `left` and `right`, and n is `number`. */
typedef enum Opcode {
    OP_ENTER,         /* a safe point; n is the size of the frame */
    OP_CALL,          /* r = function(operands) */
    OP_TAIL_CALL,     /* count n rewrites, and return function(operands) */
    OP_EVALUATE,      /* r = the normal form of a */
    OP_TAIL_EVALUATE, /* count n rewrites, and return the normal form of a */
    OP_RETURN,        /* count n rewrites, and return a */
    OP_COUNT,         /* count n rewrites */
    OP_JUMP,

    OP_SWITCH,        /* go to the case for a's top symbol */
    OP_TEST_SORT,     /* a's sort is in a set */
    OP_TEST_SAME,     /* a is the very word `term` */
    OP_TEST_EQUAL,    /* a and b are equal terms */
    OP_TEST_SMALL,    /* a is a small integer */
    OP_TEST_AT_LEAST, /* a >= b + n; without b, a >= n */
    OP_TEST_FLAGS,    /* a has `symbol` on top, and one of the flags n */
    OP_PEEL,          /* a is symbol^n(r) */

    OP_CONSTANT,   /* r = term */
    OP_MOVE,       /* r = a */
    OP_UNPACK,     /* `count` registers from r on = a's arguments from the nth on */
    OP_CONSTRUCT,  /* r = a node of a free operator, with the operands as arguments */
    OP_EQUAL,      /* r = the operator's outcome for whether a and b are equal */
    OP_ARITHMETIC, /* r = a op b, at once if both are small integers, or else by evaluation */

    /* These see any term as a collection under `symbol`: an identity has no elements, and a
     * term with another top symbol has one. */
    OP_SIZE,    /* r = the number of a's elements */
    OP_ELEMENT, /* r = a's element at b + n; without b, at n */
    OP_OFFSET,  /* r = a + n */
    OP_NEXT,    /* advance r to a's next candidate element (see Scan); jump if there is none */

    OP_PRIMITIVE, /* r = a C function of the operands; jump if it may fail and does */

    /* Only in a function's stubs. */
    OP_COMPILE,
    OP_WRAPPER,
    OP_NATIVE,
    OP_EXIT
} Opcode;

enum { FEW_CASES = 4, QUICK_OPERANDS = 3 };

typedef struct Case {
    size_t symbol;
    const struct Instruction *target;
} Case;

/* Cases by symbol id from `first` on. Where a case's jump is 0, the switch's own applies. */
typedef struct Switch {
    const Kind *kind;
    uint16_t first;
    uint16_t count;
    int32_t refused_sort; /* the id of a sort that fails whatever the symbol, or -1 */
    Case few[FEW_CASES];  /* for the VM: the cases again, if they are few */
    int32_t jumps[];
} Switch;

typedef struct SortTest {
    const Kind *kind;
    const uint8_t *sorts; /* by sort id */
} SortTest;

typedef struct SortCheck {
    size_t argument;
    const Sort *sort;
} SortCheck;

/* A declaration, with the tests on its arguments that inference could not settle. */
typedef struct SortChoice {
    uint16_t sort;
    VECTOR(SortCheck) checks;
} SortChoice;

/* The first choice whose checks pass gives the sort. The last has none. */
typedef struct Construction {
    uint16_t symbol;
    uint8_t flags;
    VECTOR(SortChoice) choices;
} Construction;

typedef enum Operation {
    OPERATION_SUCCESSOR, /* adds its constant */
    OPERATION_NEGATE,
    OPERATION_ABS,
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_QUO,
    OPERATION_REM,
    OPERATION_MIN,
    OPERATION_MAX,
    OPERATION_DISTANCE,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_XOR,
    OPERATION_SHIFT_LEFT,
    OPERATION_SHIFT_RIGHT,
    OPERATION_LESS,
    OPERATION_LESS_EQUAL,
    OPERATION_GREATER,
    OPERATION_GREATER_EQUAL,
    OPERATION_DIVIDES,
    OPERATION_TABLE /* on truth values instead of integers */
} Operation;

typedef struct Arithmetic {
    Operation operation;
    const Symbol *symbol;
    Term constant; /* stands for b if the instruction has none */
    Term truth[2];
    bool collects; /* the slow way has equations to try */

    /* OPERATION_TABLE: by 2a + b, the result and the rewrites that it stands for. */
    bool table[4];
    uint8_t rewrites[4];
} Arithmetic;

/* A candidate is not at a position among the operands, which earlier patterns have taken, and
 * is not equal to a free element before it. */
typedef struct Scan {
    const Symbol *symbol;
    const Symbol *head; /* what a candidate must have on top, or NULL */
} Scan;

/* The operands are at the top of the root stack, where the function may overwrite them. */
typedef Term (*PrimitiveFunction)(Engine *engine, const void *data, Term *operands, size_t count);

typedef enum PrimitiveFlag {
    PRIMITIVE_COLLECTS = 1 << 0,
    PRIMITIVE_MAY_FAIL = 1 << 1, /* by returning TERM_NONE */
    PRIMITIVE_FOR_TREES = 1 << 2 /* gives -1 without a call unless the first operand is a tree */
} PrimitiveFlag;

typedef struct Primitive {
    PrimitiveFunction function;
    const void *data;
    unsigned flags;
} Primitive;

typedef struct Instruction {
    uint8_t opcode;
    uint8_t form; /* this, `counter`, `quick` and the targets are the VM's: see vm/forms.h */
    Register result;
    Register left;
    Register right;
    Register top;
    uint16_t count; /* of the operands */
    uint16_t counter;
    Register quick[QUICK_OPERANDS];
    int32_t number;
    int32_t jump; /* relative to this instruction */
    union {
        Term term;
        Function *function;
        const Symbol *symbol;
        const Operator *op;
        const Switch *cases;
        const SortTest *sort_test;
        const Construction *construction;
        const Arithmetic *arithmetic;
        const Scan *scan;
        const Primitive *primitive;
    };
    const Register *operands;
    const struct Instruction *target;
    const struct Instruction *case_targets[2];
} Instruction;

typedef enum Purpose {
    PURPOSE_REDUCE,        /* returns the normal form of the operator applied to the arguments */
    PURPOSE_ENUMERATE,     /* delivers every result of the operator's rules on the subject */
    PURPOSE_GENERATE,      /* returns them one at a time: see rewrite/generator.h */
    PURPOSE_INSTANTIATE,   /* returns the normal form of one right side, given its variables */
    PURPOSE_REWRITE,       /* returns the first result of one rule, reduced, or NO_RESULT */
    PURPOSE_REWRITE_LAZILY /* likewise, not reduced */
} Purpose;

/* Compiled code returns this where its C caller wants TERM_NONE. No term is this word. */
extern const Node no_result_node;
#define NO_RESULT ((Term)&no_result_node)

/* Returns TERM_NONE to have the VM carry out a tail call: see vm/calls.c. */
typedef Term (*NativeFunction)(Context *context, Term *frame);

struct Function {
    /* Where a call starts: a wrapper (memo, or the call cache), or else the body. */
    const Instruction *_Atomic entry;
    /* The compiling stub at first, then `code`, and the native stub once it is hot. */
    const Instruction *_Atomic body;

    Purpose purpose;
    Operator *op;
    const Statement *rule; /* for the last three purposes */
    size_t arity;
    size_t number; /* in the program's `functions` */

    const Instruction *code;
    size_t length;
    Instruction compile_stub, wrapper_stub, native_stub;

    bool is_wrapped;
    bool was_on_trial; /* in the call cache */
    bool native_requested;
    NativeFunction native;
    void *native_direct; /* the same code, with the first arguments as C parameters */
};

#endif
