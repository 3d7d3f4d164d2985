/* The virtual machine: one loop over the instructions of compile/ir.h.
 *
 * A call does not use the C stack. The slot before a frame holds the calling instruction, tagged
 * as a small integer, and that instruction's `top` tells where the caller's frame began. */
#include "rewrite/vm/vm.h"

#include "core/compare.h"
#include "rewrite/compile/compile.h"
#include "rewrite/evaluator.h"
#include "rewrite/native/tier.h"
#include "rewrite/vm/primitives.h"
#include "rewrite/vm/small.h"

/* A return to this "call" lands on the instruction that leaves the loop. */
static const Instruction exit_code[] = {{.opcode = OP_CALL, .top = 0, .result = 0},
                                        {.opcode = OP_EXIT}};

static inline void copy_operands(const Instruction *pc, const Term *frame, Term *target)
{
    for (size_t i = 0; i < pc->count; i++) {
        target[i] = frame[pc->operands[i]];
    }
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

static inline Term construct(Engine *engine, const Instruction *pc, const Term *frame)
{
    const Construction *construction = pc->construction;
    Node *node = node_new(engine->context, construction->symbol, 0, pc->count, construction->flags);
    copy_operands(pc, frame, node->words);
    const SortChoice *choice = construction->choices.items;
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

static inline void enter(Engine *engine, const Instruction *pc, Term *frame)
{
    Context *context = engine->context;
    size_t number = pc->function->number;
    if (context->rewrites >= context->checkpoint || frame + pc->number > context->roots_limit ||
        number >= engine->calls.count) {
        vm_safe_point(context, frame, pc->function);
    }
    engine->calls.items[number]++;
}

/* Each instruction ends in a jump of its own to the next one's label (a GNU extension), which a
 * processor predicts much better than the one shared jump of a `switch`. */
#define GO(target)                                                                                 \
    do {                                                                                           \
        pc = (target);                                                                             \
        goto *labels[pc->opcode];                                                                  \
    } while (false)
#define GO_UNLESS_FAILED(holds)                                                                    \
    do {                                                                                           \
        if (holds) {                                                                               \
            GO(pc + 1);                                                                            \
        }                                                                                          \
        GO(pc + pc->jump);                                                                         \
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
        [OP_EXIT] = &&op_exit};
    // clang-format on
    Context *context = engine->context;
    const Instruction *pc = NULL;
    Function *callee = NULL;
    Term value = TERM_NONE;
    context_check_stack(context);
    frame[-1] = (Term)exit_code | 1;
    GO(start);

op_enter:
    enter(engine, pc, frame);
    GO(pc + 1);
op_call:
    copy_operands(pc, frame, frame + pc->top + 1);
    frame += pc->top + 1;
    frame[-1] = (Term)pc | 1;
    GO(pc->function->entry);
op_tail_call:
    context->rewrites += (uint64_t)pc->number;
    copy_operands(pc, frame, frame);
    GO(pc->function->entry);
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
    GO(pc + pc->jump);

op_switch:
    GO(pc + choose_case(pc, frame[pc->left]));
op_test_sort:
    GO_UNLESS_FAILED(pc->sort_test->sorts[term_sort_id(engine->signature, frame[pc->left])]);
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
    frame[pc->result] = construct(engine, pc, frame);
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
    frame[pc->result] = view_element(pc->symbol, frame[pc->left], (size_t)position(pc, frame));
    GO(pc + 1);
op_offset:
    frame[pc->result] = term_small(term_small_value(frame[pc->left]) + pc->number);
    GO(pc + 1);
op_next:
    GO_UNLESS_FAILED((frame[pc->result] = next(context, pc, frame)) != TERM_NONE);
op_primitive:
    value = frame[pc->result] = primitive(engine, pc, frame);
    GO_UNLESS_FAILED(value != TERM_NONE || pc->jump == 0);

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
