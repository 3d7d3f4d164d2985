/* The virtual machine: one loop over the instructions of compile/ir.h.
 *
 * A call does not use the C stack. The slot before a frame holds the calling instruction, tagged
 * as a small integer, and that instruction's `top` tells where the caller's frame began. */
#include "rewrite/vm/vm.h"

#include "core/compare.h"
#include "rewrite/compile/compile.h"
#include "rewrite/evaluator.h"
#include "rewrite/native/tier.h"
#include "rewrite/vm/forms.h"
#include "rewrite/vm/primitives.h"
#include "rewrite/vm/small.h"

#define RARELY(condition) __builtin_expect((condition), false)

/* A return to this "call" lands on the instruction that leaves the loop. */
static const Instruction exit_code[] = {{.opcode = OP_CALL, .top = 0, .result = 0},
                                        {.opcode = OP_EXIT, .form = OP_EXIT}};

static inline void copy_operands(const Instruction *pc, const Term *frame, Term *target)
{
    for (size_t i = 0; i < pc->count; i++) {
        target[i] = frame[pc->operands[i]];
    }
}

static inline void copy_quick_operands(const Instruction *pc, const Term *frame, Term *target)
{
    _Static_assert(QUICK_OPERANDS == 3, "one line for each");
    target[0] = frame[pc->quick[0]];
    target[1] = frame[pc->quick[1]];
    target[2] = frame[pc->quick[2]];
}

/* The jump that the switch takes. */
static inline int32_t choose_case(const Instruction *pc, Term subject)
{
    const Switch *table = pc->cases;
    if (term_is_small(subject)) {
        return pc->jump;
    }
    size_t index = (size_t)term_node(subject)->symbol - table->first;
    bool handled = index < table->count && term_node(subject)->sort != table->refused_sort;
    return handled && table->jumps[index] != 0 ? table->jumps[index] : pc->jump;
}

static inline bool passes(const Signature *signature, const SortChoice *choice,
                          const Term *arguments)
{
    for (size_t i = 0; i < choice->checks.count; i++) {
        if (!term_has_sort(signature, arguments[choice->checks.items[i].argument],
                           choice->checks.items[i].sort)) {
            return false;
        }
    }
    return true;
}

/* The first two arguments go to the first free registers, whether or not the case reads them. */
static inline void unpack_ahead(const Instruction *pc, Term *frame, const Node *subject)
{
    Term *registers = frame + pc->top;
    registers[0] = subject->words[0];
    registers[1] = subject->words[subject->size > 1];
}

static inline bool has_sort(const Engine *engine, const Instruction *test, const Term *frame)
{
    return test->sort_test->sorts[term_sort_id(engine->signature, frame[test->left])];
}

/* A node with the sort of the first choice. `count` and `operands` are the instruction's; a
 * constant count unrolls the loop. */
static inline __attribute__((always_inline)) Node *build(Context *context, const Instruction *pc,
                                                         const Term *frame,
                                                         const Register *operands, size_t count)
{
    const Construction *construction = pc->construction;
    Node *node = node_new(context, construction->symbol, construction->choices.items->sort, count,
                          construction->flags);
    for (size_t i = 0; i < count; i++) {
        node->words[i] = frame[operands[i]];
    }
    return node;
}

static inline __attribute__((always_inline)) Term construct(Engine *engine, const Instruction *pc,
                                                            const Term *frame,
                                                            const Register *operands, size_t count)
{
    Node *node = build(engine->context, pc, frame, operands, count);
    const SortChoice *choice = pc->construction->choices.items;
    while (!passes(engine->signature, choice, node->words)) {
        choice++;
    }
    node->sort = choice->sort;
    return (Term)node;
}

static inline Term peel(Context *context, const Instruction *pc, Term *frame)
{
    Term subject = frame[pc->left];
    if (!term_is_small(subject)) {
        return slow_peel(context, frame + pc->top, pc, subject);
    }
    bool matches =
        term_small_value(subject) >= pc->number && pc->symbol == pc->symbol->signature->successor;
    return matches ? term_small(term_small_value(subject) - pc->number) : TERM_NONE;
}

static inline Term arithmetic(Context *context, const Instruction *pc, Term *frame)
{
    Term left = frame[pc->left];
    Term right = pc->right != NO_REGISTER ? frame[pc->right] : pc->arithmetic->constant;
    Term result = small_arithmetic(context, pc->arithmetic, left, right);
    return result != TERM_NONE
               ? result
               : slow_arithmetic(context, frame + pc->top, pc->arithmetic, left, right);
}

/* The value of b + n. */
static inline intptr_t position(const Instruction *pc, const Term *frame)
{
    return (pc->right != NO_REGISTER ? term_small_value(frame[pc->right]) : 0) + pc->number;
}

static inline Term next(Context *context, const Instruction *pc, Term *frame)
{
    Term bag = frame[pc->left];
    const Scan *scan = pc->scan;
    if (pc->count > 0 || !term_has_symbol(bag, scan->symbol) ||
        (term_node(bag)->flags & (NODE_SHAPE_MASK | NODE_DUPLICATES)) != SHAPE_FLAT) {
        copy_operands(pc, frame, frame + pc->top);
        return slow_next(context, pc, bag, frame[pc->result], frame + pc->top);
    }
    for (intptr_t i = term_small_value(frame[pc->result]) + 1; i < term_node(bag)->size; i++) {
        if (scan->head == NULL || term_has_symbol(term_node(bag)->words[i], scan->head)) {
            return term_small(i);
        }
    }
    return TERM_NONE;
}

static inline Term primitive(Engine *engine, const Instruction *pc, Term *frame)
{
    const Primitive *call = pc->primitive;
    if ((call->flags & PRIMITIVE_FOR_TREES) != 0 &&
        term_shape(frame[pc->operands[0]]) != SHAPE_TREE) {
        return term_small(-1);
    }
    Term *operands = frame + pc->top;
    copy_operands(pc, frame, operands);
    engine->context->roots_top = operands + pc->count;
    return call->function(engine, call->data, operands, pc->count);
}

static inline bool needs_safe_point(const Context *context, const Instruction *enter,
                                    const Term *frame)
{
    return context->rewrites >= context->checkpoint || frame + enter->number > context->roots_limit;
}

/* Each instruction ends in a jump of its own to the next one's label (a GNU extension), which a
 * processor predicts much better than the one shared jump of a `switch`. */
#define GO(target)                                                                                 \
    do {                                                                                           \
        pc = (target);                                                                             \
        goto *labels[pc->form];                                                                    \
    } while (false)
#define GO_UNLESS_FAILED(holds)                                                                    \
    do {                                                                                           \
        if (holds) {                                                                               \
            GO(pc + 1);                                                                            \
        }                                                                                          \
        GO(pc->target);                                                                            \
    } while (false)

/* A call does the callee's OP_ENTER itself, unless there is more to do. */
#define GO_INTO(function)                                                                          \
    do {                                                                                           \
        pc = (function)->entry;                                                                    \
        if (!RARELY(pc->form != OP_ENTER || needs_safe_point(context, pc, frame))) {               \
            engine->calls[pc->counter]++;                                                          \
            GO(pc + 1);                                                                            \
        }                                                                                          \
        GO(pc);                                                                                    \
    } while (false)

/* The frame is known to fit, and the entry is nearly always the code that is running. */
#define GO_ROUND()                                                                                 \
    do {                                                                                           \
        context->rewrites += (uint64_t)pc->number;                                                 \
        if (RARELY(pc->function->entry != pc->target ||                                            \
                   context->rewrites >= context->checkpoint)) {                                    \
            GO(pc->function->entry);                                                               \
        }                                                                                          \
        engine->calls[pc->counter]++;                                                              \
        GO(pc->target + 1);                                                                        \
    } while (false)

#define GO_IF_ONE_OF_TWO(symbol)                                                                   \
    do {                                                                                           \
        if ((symbol) == pc->quick[1]) {                                                            \
            GO(pc->case_targets[1]);                                                               \
        }                                                                                          \
        if ((symbol) == pc->quick[0]) {                                                            \
            GO(pc->case_targets[0]);                                                               \
        }                                                                                          \
    } while (false)

// NOLINTNEXTLINE(readability-function-size): a label can be reached only within its function
Term vm_run(Engine *engine, const Instruction *start, Term *frame)
{
    // clang-format off
    static const void *const labels[] = {
        [OP_ENTER] = &&op_enter, [OP_CALL] = &&op_call, [OP_TAIL_CALL] = &&op_tail_call,
        [OP_EVALUATE] = &&op_evaluate, [OP_TAIL_EVALUATE] = &&op_tail_evaluate,
        [OP_RETURN] = &&op_return, [OP_COUNT] = &&op_count, [OP_JUMP] = &&op_jump,
        [OP_SWITCH] = &&op_switch, [OP_TEST_SORT] = &&op_test_sort, [OP_TEST_SAME] = &&op_test_same,
        [OP_TEST_EQUAL] = &&op_test_equal, [OP_TEST_SMALL] = &&op_test_small,
        [OP_TEST_AT_LEAST] = &&op_test_at_least, [OP_TEST_FLAGS] = &&op_test_flags,
        [OP_PEEL] = &&op_peel, [OP_CONSTANT] = &&op_constant, [OP_MOVE] = &&op_move,
        [OP_UNPACK] = &&op_unpack, [OP_CONSTRUCT] = &&op_construct, [OP_EQUAL] = &&op_equal,
        [OP_ARITHMETIC] = &&op_arithmetic, [OP_SIZE] = &&op_size, [OP_ELEMENT] = &&op_element,
        [OP_OFFSET] = &&op_offset, [OP_NEXT] = &&op_next, [OP_PRIMITIVE] = &&op_primitive,
        [OP_COMPILE] = &&op_compile, [OP_WRAPPER] = &&op_wrapper, [OP_NATIVE] = &&op_native,
        [OP_EXIT] = &&op_exit, [FORM_SWITCH_FEW] = &&switch_few, [FORM_UNPACK_1] = &&unpack_1,
        [FORM_UNPACK_2] = &&unpack_2, [FORM_CALL_FEW] = &&call_few,
        [FORM_TAIL_CALL_FEW] = &&tail_call_few, [FORM_CONSTRUCT_1] = &&construct_1,
        [FORM_CONSTRUCT_2] = &&construct_2, [FORM_SWITCH_2] = &&switch_2, [FORM_LOOP] = &&loop,
        [FORM_SWITCH_2_UNARY] = &&switch_2_unary, [FORM_LOOP_2] = &&loop_2,
        [FORM_BUILD_1] = &&build_1, [FORM_BUILD_2] = &&build_2,
        [FORM_RETURN_CONSTANT] = &&return_constant, [FORM_TEST_TWO_SORTS] = &&test_two_sorts};
    // clang-format on
    Context *context = engine->context;
    const Instruction *pc = NULL;
    Function *callee = NULL;
    Term value = TERM_NONE;
    context_check_stack(context);
    frame[-1] = (Term)exit_code | 1;
    GO(start);

op_enter:
    if (needs_safe_point(context, pc, frame)) {
        vm_safe_point(context, frame, pc->function);
    }
    engine->calls[pc->counter]++;
    GO(pc + 1);
op_call:
    copy_operands(pc, frame, frame + pc->top + 1);
    frame += pc->top + 1;
    frame[-1] = (Term)pc | 1;
    GO_INTO(pc->function);
op_tail_call:
    context->rewrites += (uint64_t)pc->number;
    copy_operands(pc, frame, frame);
    GO_INTO(pc->function);
op_evaluate:
    value = frame[pc->left];
    if (engine_is_reduced(engine, value)) {
        frame[pc->result] = value;
        GO(pc + 1);
    }
    frame += pc->top + 1;
    frame[-1] = (Term)pc | 1;
    goto evaluate_value;
op_tail_evaluate:
    context->rewrites += (uint64_t)pc->number;
    value = frame[pc->left];
evaluate_value:
    frame[0] = value;
    if ((callee = vm_prepare(engine, frame)) != NULL) {
        GO(callee->entry);
    }
    value = frame[0];
    goto return_value;
op_return:
    context->rewrites += (uint64_t)pc->number;
    value = frame[pc->left];
return_value:
    pc = (const Instruction *)(frame[-1] - 1);
    frame[-1] = value; /* a call's result is its `top` */
    frame -= pc->top + 1;
    GO(pc + 1);
op_exit:
    return value;
op_count:
    context->rewrites += (uint64_t)pc->number;
    GO(pc + 1);
op_jump:
    GO(pc->target);

op_switch:
    GO(pc + choose_case(pc, frame[pc->left]));
op_test_sort:
    GO_UNLESS_FAILED(has_sort(engine, pc, frame));
op_test_same:
    GO_UNLESS_FAILED(frame[pc->left] == pc->term);
op_test_equal:
    GO_UNLESS_FAILED(term_equal(context, frame[pc->left], frame[pc->right]));
op_test_small:
    GO_UNLESS_FAILED(term_is_small(frame[pc->left]));
op_test_at_least:
    GO_UNLESS_FAILED(term_small_value(frame[pc->left]) >= position(pc, frame));
op_test_flags:
    value = frame[pc->left];
    GO_UNLESS_FAILED(term_has_symbol(value, pc->symbol) && (term_node(value)->flags & pc->number));
op_peel:
    GO_UNLESS_FAILED((frame[pc->result] = peel(context, pc, frame)) != TERM_NONE);

op_constant:
    frame[pc->result] = pc->term;
    GO(pc + 1);
op_move:
    frame[pc->result] = frame[pc->left];
    GO(pc + 1);
op_unpack:
    for (size_t i = 0; i < pc->count; i++) {
        frame[pc->result + i] = term_node(frame[pc->left])->words[pc->number + i];
    }
    GO(pc + 1);
op_construct:
    frame[pc->result] = construct(engine, pc, frame, pc->operands, pc->count);
    GO(pc + 1);
op_equal:
    context->rewrites++;
    frame[pc->result] = pc->op->outcomes[term_equal(context, frame[pc->left], frame[pc->right])];
    GO(pc + 1);
op_arithmetic:
    frame[pc->result] = arithmetic(context, pc, frame);
    GO(pc + 1);

op_size:
    frame[pc->result] = term_small((intptr_t)view_size(pc->symbol, frame[pc->left]));
    GO(pc + 1);
op_element:
    frame[pc->result] =
        view_element(context, pc->symbol, frame[pc->left], (size_t)position(pc, frame));
    GO(pc + 1);
op_offset:
    engine->calls[pc->counter]++;
    frame[pc->result] = term_small(term_small_value(frame[pc->left]) + pc->number);
    GO(pc + 1);
op_next:
    engine->calls[pc->counter]++;
    GO_UNLESS_FAILED((frame[pc->result] = next(context, pc, frame)) != TERM_NONE);
op_primitive:
    value = frame[pc->result] = primitive(engine, pc, frame);
    GO_UNLESS_FAILED(value != TERM_NONE || pc->jump == 0);

switch_few:
    value = frame[pc->left];
    if (!RARELY(term_is_small(value) || term_node(value)->sort == pc->cases->refused_sort)) {
        const Case *few = pc->cases->few;
        size_t symbol = term_node(value)->symbol;
        unpack_ahead(pc, frame, term_node(value));
        if (symbol == few[0].symbol) {
            GO(few[0].target);
        }
        if (symbol == few[1].symbol) {
            GO(few[1].target);
        }
        if (symbol == few[2].symbol) {
            GO(few[2].target);
        }
        if (symbol == few[3].symbol) {
            GO(few[3].target);
        }
    }
    GO(pc->target);
switch_2:
    value = frame[pc->left];
    if (!RARELY(term_is_small(value) || term_node(value)->sort == pc->quick[2])) {
        unpack_ahead(pc, frame, term_node(value));
        GO_IF_ONE_OF_TWO(term_node(value)->symbol);
    }
    GO(pc->target);
switch_2_unary:
    value = frame[pc->left];
    if (!RARELY(term_is_small(value) || term_node(value)->sort == pc->quick[2])) {
        frame[pc->top] = term_node(value)->words[0];
        GO_IF_ONE_OF_TWO(term_node(value)->symbol);
    }
    GO(pc->target);
unpack_2:
    frame[pc->result + 1] = term_node(frame[pc->left])->words[pc->number + 1];
    frame[pc->result] = term_node(frame[pc->left])->words[pc->number];
    GO(pc + 1);
unpack_1:
    frame[pc->result] = term_node(frame[pc->left])->words[pc->number];
    GO(pc + 1);
call_few:
    copy_quick_operands(pc, frame, frame + pc->top + 1);
    frame += pc->top + 1;
    frame[-1] = (Term)pc | 1;
    GO_INTO(pc->function);
tail_call_few:
    context->rewrites += (uint64_t)pc->number;
    copy_quick_operands(pc, frame, frame);
    GO_INTO(pc->function);
loop:
    copy_quick_operands(pc, frame, frame);
    GO_ROUND();
loop_2:
    frame[0] = frame[pc->quick[0]];
    frame[1] = frame[pc->quick[1]];
    GO_ROUND();
build_1:
    frame[pc->result] = (Term)build(context, pc, frame, pc->quick, 1);
    GO(pc + 1);
build_2:
    frame[pc->result] = (Term)build(context, pc, frame, pc->quick, 2);
    GO(pc + 1);
return_constant:
    context->rewrites += (uint64_t)pc[1].number;
    value = pc->term;
    goto return_value;
test_two_sorts:
    if (!has_sort(engine, pc, frame)) {
        GO(pc->target);
    }
    pc++;
    GO_UNLESS_FAILED(has_sort(engine, pc, frame));
construct_1:
    frame[pc->result] = construct(engine, pc, frame, pc->quick, 1);
    GO(pc + 1);
construct_2:
    frame[pc->result] = construct(engine, pc, frame, pc->quick, 2);
    GO(pc + 1);

op_compile:
    context->roots_top = frame + pc->function->arity;
    function_compile(engine, pc->function);
    tier_notice(engine, pc->function);
    GO(pc->function->body);
op_wrapper:
    if ((value = vm_call_wrapper(engine, pc->function, frame)) == TERM_NONE) {
        GO(pc->function->body);
    }
    goto return_value;
op_native:
    if ((value = vm_call_native(engine, pc->function, frame)) == TERM_NONE) {
        GO(engine->pending);
    }
    goto return_value;
}
