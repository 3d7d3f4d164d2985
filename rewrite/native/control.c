/* C for the instructions that enter, call, return and jump. */
#include "rewrite/native/writer.h"

static void use_operands(Writer *writer, const Instruction *instruction)
{
    for (size_t i = 0; i < instruction->count; i++) {
        frame_use(writer, instruction->operands[i]);
    }
}

static bool nests_calls(const Function *function)
{
    for (size_t i = 0; i < function->length; i++) {
        if (function->code[i].opcode == OP_CALL || function->code[i].opcode == OP_EVALUATE) {
            return true;
        }
    }
    return false;
}

/* A call of the function itself comes back to `again`, where the stacks need no check. The safe
 * point is a tail call that starts the function anew, so no variable has to survive it. */
static void write_enter(Writer *writer)
{
    const Function *function = writer->function;
    if (((const Member *)table_get(&writer->members, (uintptr_t)function))->is_quiet) {
        return;
    }
    write_line(writer, "if (RARELY(r > c->limit%s)) goto safe;",
               nests_calls(function) ? " || (char *)__builtin_frame_address(0) < c->stack" : "");
    write_line(writer, "again: if (RARELY(c->rewrites >= c->checkpoint)) { safe:");
    for (size_t i = 0; i < function->arity; i++) {
        write_line(writer, "r[%zu] = v%zu;", i, i);
    }
    write_line(writer, "return SAFE_POINT(c, r, %#lxUL); }", ADDRESS(function));
}

void write_jump_if(Writer *writer, const Instruction *instruction, const char *condition)
{
    size_t target = writer->position + instruction->jump;
    frame_load_live(writer, &writer->liveness.before[target]);
    write_line(writer, "if (%s) goto L%zu;", condition, target);
}

static void write_count(Writer *writer, const Instruction *instruction)
{
    if (instruction->number > 0) {
        write_line(writer, "c->rewrites += %d;", instruction->number);
    }
}

static bool is_direct(const Writer *writer, const Function *callee)
{
    return direct_member(writer, callee) != NULL ||
           (callee->native_direct != NULL && !callee->is_wrapped);
}

/* A call whose frame begins at r[base], of native code in this unit or in an earlier one. */
static const char *direct_call(Writer *writer, const Instruction *call, size_t base)
{
    Text text = {.arena = writer->text->arena};
    size_t count = call->count < C_ARGUMENTS ? call->count : C_ARGUMENTS;
    frame_store_operands(writer, call, base, C_ARGUMENTS);
    if (direct_member(writer, call->function) != NULL) {
        text_format(&text, "f%zu", call->function->number);
    } else {
        text_format(&text, "((T (*)(C *, T *%.*s))%#lxUL)", 3 * (int)count, ", T, T, T, T",
                    ADDRESS(call->function->native_direct));
    }
    text_format(&text, "(c, r + %zu", base);
    for (size_t i = 0; i < count; i++) {
        text_format(&text, ", v%u", call->operands[i]);
    }
    text_append(&text, ")");
    return text_string(&text);
}

static void write_call(Writer *writer, const Instruction *call)
{
    use_operands(writer, call);
    const Member *member = direct_member(writer, call->function);
    bool is_quiet = member != NULL && member->is_quiet;
    size_t base = is_quiet ? writer->frame.slot_count : frame_save(writer);
    const char *value = NULL;
    if (!is_direct(writer, call->function)) {
        frame_store_operands(writer, call, base + 1, 0);
        value =
            expression(writer, "CALL_OUT(c, r + %zu, %#lxUL)", base + 1, ADDRESS(call->function));
    } else if (base == 0 && !is_quiet) {
        /* In this very frame the callee would take the call for a tail call. */
        write_line(writer, "r[0] = 1;");
        value = direct_call(writer, call, 1);
    } else {
        value = direct_call(writer, call, base);
    }
    if (!is_quiet) {
        frame_forget_variables(writer);
    }
    write_line(writer, "v%u = %s;", frame_define(writer, call->result), value);
}

/* The operands are in an order that lets them be assigned one by one: see expression.c. */
static void write_tail_call(Writer *writer, const Instruction *call)
{
    use_operands(writer, call);
    write_count(writer, call);
    if (call->function == writer->function &&
        (call->function->op->symbol->flags & OPERATOR_MEMO) == 0) {
        for (size_t i = 0; i < call->count; i++) {
            write_line(writer, "v%zu = v%u;", i, call->operands[i]);
        }
        write_line(writer, "goto again;");
    } else if (is_direct(writer, call->function)) {
        write_line(writer, "return %s;", direct_call(writer, call, 0));
    } else {
        frame_store_operands(writer, call, 0, 0);
        write_line(writer, "return TAIL_CALL_OUT(c, r, %#lxUL);", ADDRESS(call->function));
    }
}

static const char *is_unreduced(Writer *writer, unsigned source)
{
    return expression(writer,
                      writer->signature->boxed_integers ? "(v%u & 1) || !(NODE(v%u)->flags & %d)"
                                                        : "!(v%u & 1) && !(NODE(v%u)->flags & %d)",
                      source, source, NODE_REDUCED);
}

static void write_evaluate(Writer *writer, const Instruction *instruction)
{
    unsigned source = frame_use(writer, instruction->left);
    write_line(writer, "t = v%u; if (%s) {", source, is_unreduced(writer, source));
    Frame before;
    write_line(writer, "t = EVALUATE(c, r + %zu, t);", frame_enter_detour(writer, &before) + 1);
    frame_leave_detour(writer, &before);
    write_line(writer, "} v%u = t;", frame_define(writer, instruction->result));
}

/* A symbol with one range and a sort is one value of the first half of the header. */
static bool find_head(const Writer *writer, uint16_t id, uint32_t *head)
{
    const Symbol *symbol = writer->signature->symbols.items[id];
    const Sort *range = symbol->declarations.items[0]->range;
    union {
        uint16_t halves[2];
        uint32_t whole;
    } header = {{id, range->id}};
    *head = header.whole;
    return symbol->declarations.count == 1 && !sort_is_kind(range);
}

static void write_switch(Writer *writer, const Instruction *instruction)
{
    const Switch *table = instruction->cases;
    frame_load_live(writer, &writer->liveness.before[writer->position]);
    unsigned subject = instruction->left;
    size_t otherwise = writer->position + instruction->jump;
    const Symbol *zero = writer->signature->zero;
    if (zero != NULL && zero->range == table->kind) {
        write_line(writer, "if (v%u & 1) goto L%zu;", subject, otherwise);
    }
    uint32_t head = 0;
    size_t case_count = 0;
    bool by_head = table->refused_sort >= 0;
    for (size_t i = 0; i < table->count; i++) {
        if (table->jumps[i] != 0) {
            by_head =
                by_head && ++case_count <= FEW_CASES && find_head(writer, table->first + i, &head);
        }
    }
    if (table->refused_sort >= 0 && !by_head) {
        write_line(writer, "if (RARELY(NODE(v%u)->sort == %d)) goto L%zu;", subject,
                   table->refused_sort, otherwise);
    }
    write_line(writer, "switch (NODE(v%u)->%s) {", subject, by_head ? "head" : "symbol");
    for (size_t i = 0; i < table->count; i++) {
        if (table->jumps[i] != 0) {
            find_head(writer, table->first + i, &head);
            write_line(writer, "case %uU: goto L%zu;",
                       by_head ? head : (unsigned)(table->first + i),
                       writer->position + table->jumps[i]);
        }
    }
    write_line(writer, "default: goto L%zu; }", otherwise);
}

const Ground *settled_ground(const Instruction *instruction)
{
    const Ground *ground = instruction->primitive->data;
    return instruction->primitive->function == primitive_ground && ground->value != TERM_NONE
               ? ground
               : NULL;
}

static void write_primitive(Writer *writer, const Instruction *instruction)
{
    const Primitive *primitive = instruction->primitive;
    const Ground *ground = settled_ground(instruction);
    if (ground != NULL) {
        write_line(writer, "c->rewrites += %luUL; v%u = %#lxUL;", (unsigned long)ground->rewrites,
                   frame_define(writer, instruction->result), ADDRESS(ground->value));
        return;
    }
    bool collects = (primitive->flags & PRIMITIVE_COLLECTS) != 0;
    use_operands(writer, instruction);
    size_t base = collects ? frame_save(writer) : writer->frame.slot_count;
    if ((primitive->flags & PRIMITIVE_FOR_TREES) != 0) {
        unsigned bag = instruction->operands[0];
        write_line(writer, "t = -1; if (RARELY(!(v%u & 1) && (NODE(v%u)->flags & %d) == %d))", bag,
                   bag, NODE_SHAPE_MASK, SHAPE_TREE);
    }
    write_line(writer, "{");
    frame_store_operands(writer, instruction, base, 0);
    write_line(writer, "c->top = r + %zu;", base + instruction->count);
    write_line(writer, "t = ((T (*)(void *, T, T *, T))%#lxUL)(c->engine, %#lxUL, r + %zu, %u); }",
               ADDRESS(primitive->function), ADDRESS(primitive->data), base, instruction->count);
    if (collects) {
        frame_forget_variables(writer);
    }
    write_line(writer, "v%u = t;", frame_define(writer, instruction->result));
    if (instruction->jump != 0) {
        write_jump_if(writer, instruction, "!t");
    }
}

bool write_control(Writer *writer, const Instruction *instruction)
{
    switch (instruction->opcode) {
    case OP_ENTER:
        write_enter(writer);
        return true;
    case OP_CALL:
        write_call(writer, instruction);
        return true;
    case OP_TAIL_CALL:
        write_tail_call(writer, instruction);
        return true;
    case OP_EVALUATE:
        write_evaluate(writer, instruction);
        return true;
    case OP_TAIL_EVALUATE:
        write_count(writer, instruction);
        write_line(writer, "return TAIL_EVALUATE(c, r, v%u);",
                   frame_use(writer, instruction->left));
        return true;
    case OP_RETURN:
        write_count(writer, instruction);
        write_line(writer, "return v%u;", frame_use(writer, instruction->left));
        return true;
    case OP_COUNT:
        write_count(writer, instruction);
        return true;
    case OP_JUMP:
        write_jump_if(writer, instruction, "1");
        return true;
    case OP_SWITCH:
        write_switch(writer, instruction);
        return true;
    case OP_PRIMITIVE:
        write_primitive(writer, instruction);
        return true;
    default:
        return false;
    }
}
