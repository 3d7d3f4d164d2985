/* C for the instructions that test, take apart and build terms. */
#include "rewrite/native/writer.h"

#include <string.h>

/* By whether a negative number, zero and a positive one pass. Zero is the word 1. */
static const char *small_condition(Writer *writer, unsigned subject, const uint8_t *sorts)
{
    static const char *const comparisons[] = {"== 0", "> 1",  "== 1", "> 0",
                                              "< 0",  "!= 1", "<= 1", "!= 0"};
    const Signature *signature = writer->signature;
    bool negative =
        signature->minus != NULL ? sorts[signature->negative_sort] : sorts[signature->zero_sort];
    size_t row = 4 * negative + 2 * sorts[signature->zero_sort] + sorts[signature->positive_sort];
    return expression(writer, "(I)v%u %s", subject, comparisons[row]);
}

static const char *node_condition(Writer *writer, unsigned subject, const Kind *kind,
                                  const uint8_t *sorts)
{
    size_t counts[2] = {0, 0};
    uint16_t examples[2] = {0, 0};
    for (size_t i = 0; i < kind->sorts.count; i++) {
        uint16_t id = kind->sorts.items[i]->id;
        counts[sorts[id]]++;
        examples[sorts[id]] = id;
    }
    if (counts[true] == 1 || counts[false] == 1) {
        bool by_member = counts[true] == 1;
        return expression(writer, "NODE(v%u)->sort %s %u", subject,
                          by_member ? "==" : "!=", examples[by_member]);
    }
    return expression(writer, "((unsigned char *)%#lxUL)[NODE(v%u)->sort]", ADDRESS(sorts),
                      subject);
}

static const char *sort_condition(Writer *writer, unsigned subject, const Kind *kind,
                                  const uint8_t *sorts)
{
    const Symbol *zero = writer->signature->zero;
    const char *for_node = node_condition(writer, subject, kind, sorts);
    if (zero == NULL || zero->range != kind) {
        return for_node;
    }
    return expression(writer, "(RARELY(!(v%u & 1)) ? %s : %s)", subject, for_node,
                      small_condition(writer, subject, sorts));
}

static void write_construct(Writer *writer, const Instruction *instruction)
{
    const Construction *construction = instruction->construction;
    write_line(writer, "NEW(t, %zu);",
               sizeof(Node) + sizeof(Term) * (instruction->count > 0 ? instruction->count : 1));
    for (size_t i = 0; i < instruction->count; i++) {
        write_line(writer, "NODE(t)->w[%zu] = v%u;", i,
                   frame_use(writer, instruction->operands[i]));
    }
    text_append(writer->text, "NODE(t)->header = ");
    for (size_t i = 0; i < construction->choices.count; i++) {
        const SortChoice *choice = &construction->choices.items[i];
        for (size_t j = 0; j < choice->checks.count; j++) {
            SortCheck check = choice->checks.items[j];
            const char *holds = sort_condition(writer, instruction->operands[check.argument],
                                               check.sort->kind, check.sort->covers);
            text_format(writer->text, "%s %s ", holds, j + 1 < choice->checks.count ? "&&" : "?");
        }
        Node node = {construction->symbol, choice->sort, instruction->count, construction->flags,
                     SPACE_YOUNG};
        unsigned long header = 0;
        memcpy(&header, &node, sizeof header);
        text_format(writer->text, "%#lxUL%s", header, choice->checks.count > 0 ? " : " : ";\n");
    }
    write_line(writer, "v%u = t;", frame_define(writer, instruction->result));
}

/* The small integer b + n. */
static const char *position(Writer *writer, const Instruction *instruction)
{
    if (instruction->right == NO_REGISTER) {
        return expression(writer, "(I)%d", 2 * instruction->number + 1);
    }
    return expression(writer, "((I)v%u + %d)", instruction->right, 2 * instruction->number);
}

static void write_peel(Writer *writer, const Instruction *instruction)
{
    unsigned subject = instruction->left;
    long step = 2 * (long)instruction->number;
    const char *for_small =
        instruction->symbol == writer->signature->successor
            ? expression(writer, "(I)v%u > %ld ? v%u - %ld : 0", subject, step, subject, step)
            : "0";
    write_line(writer, "if (RARELY(!(v%u & 1))) t = PEEL(c, r + %zu, %#lxUL, v%u); else t = %s;",
               subject, writer->frame.slot_count, ADDRESS(instruction), subject, for_small);
    write_line(writer, "v%u = t;", frame_define(writer, instruction->result));
    write_jump_if(writer, instruction, "!t");
}

/* A small bag with no equal elements is scanned here. */
static void write_next(Writer *writer, const Instruction *instruction)
{
    const Scan *scan = instruction->scan;
    unsigned bag = instruction->left;
    frame_load_live(writer, &writer->liveness.before[writer->position]);
    unsigned place = frame_define(writer, instruction->result);
    size_t base = writer->frame.slot_count;
    write_line(writer, "if (HAS(v%u, %u) && !(NODE(v%u)->flags & %d)) for (;;) {", bag,
               scan->symbol->id, bag, NODE_SHAPE_MASK | NODE_DUPLICATES);
    write_line(writer, "v%u += 2;", place);
    write_jump_if(writer, instruction,
                  expression(writer, "v%u >> 1 >= NODE(v%u)->size", place, bag));
    text_append(writer->text, "if (1");
    if (scan->head != NULL) {
        text_format(writer->text, " && HAS(NODE(v%u)->w[v%u >> 1], %u)", bag, place,
                    scan->head->id);
    }
    for (size_t i = 0; i < instruction->count; i++) {
        text_format(writer->text, " && v%u != v%u", place, instruction->operands[i]);
    }
    write_line(writer, ") break; } else {");
    frame_store_operands(writer, instruction, base, 0);
    write_line(writer, "v%u = NEXT(c, %#lxUL, v%u, v%u, r + %zu);", place, ADDRESS(instruction),
               bag, place, base);
    write_jump_if(writer, instruction, expression(writer, "!v%u", place));
    write_line(writer, "}");
}

/* The condition on which a test fails, or NULL for another instruction. */
static const char *failure_of(Writer *writer, const Instruction *test)
{
    unsigned a = test->left;
    switch (test->opcode) {
    case OP_TEST_SORT:
        return expression(writer, "!(%s)",
                          sort_condition(writer, a, test->sort_test->kind, test->sort_test->sorts));
    case OP_TEST_SAME:
        return expression(writer, "v%u != %#lxUL", a, ADDRESS(test->term));
    case OP_TEST_EQUAL:
        return expression(writer, "!EQUAL(v%u, v%u)", a, test->right);
    case OP_TEST_SMALL:
        return expression(writer, "!(v%u & 1)", a);
    case OP_TEST_AT_LEAST:
        return expression(writer, "(I)v%u < %s", a, position(writer, test));
    case OP_TEST_FLAGS:
        return expression(writer, "!(HAS(v%u, %u) && (NODE(v%u)->flags & %d))", a, test->symbol->id,
                          a, test->number);
    default:
        return NULL;
    }
}

/* The value of an instruction that is one expression, or NULL. */
static const char *value_of(Writer *writer, const Instruction *instruction)
{
    unsigned a = instruction->left;
    switch (instruction->opcode) {
    case OP_CONSTANT:
        return expression(writer, "%#lxUL", ADDRESS(instruction->term));
    case OP_MOVE:
        return expression(writer, "v%u", a);
    case OP_OFFSET:
        return expression(writer, "v%u + %d", a, 2 * instruction->number);
    case OP_EQUAL:
        write_line(writer, "c->rewrites++;");
        return expression(writer, "EQUAL(v%u, v%u) ? %#lxUL : %#lxUL", a, instruction->right,
                          ADDRESS(instruction->op->outcomes[true]),
                          ADDRESS(instruction->op->outcomes[false]));
    case OP_SIZE:
        return expression(writer,
                          "!HAS(v%u, %u) ? (v%u == %#lxUL ? 1 : 3) : NODE(v%u)->flags & %d ? "
                          "NODE(v%u)->w[0] : 2 * (T)NODE(v%u)->size + 1",
                          a, instruction->symbol->id, a, ADDRESS(instruction->symbol->identity), a,
                          NODE_SHAPE_MASK, a, a);
    case OP_ELEMENT:
        write_line(writer, "i = %s >> 1;", position(writer, instruction));
        return expression(writer,
                          "!HAS(v%u, %u) ? v%u : NODE(v%u)->flags & %d ? TREE_ELEMENT(c, v%u, i) : "
                          "NODE(v%u)->w[i]",
                          a, instruction->symbol->id, a, a, NODE_SHAPE_MASK, a, a);
    default:
        return NULL;
    }
}

void write_operation(Writer *writer, const Instruction *instruction)
{
    if (instruction->left != NO_REGISTER) {
        frame_use(writer, instruction->left);
    }
    if (instruction->right != NO_REGISTER) {
        frame_use(writer, instruction->right);
    }
    const char *code = NULL;
    if ((code = failure_of(writer, instruction)) != NULL) {
        write_jump_if(writer, instruction, code);
    } else if ((code = value_of(writer, instruction)) != NULL) {
        write_line(writer, "v%u = %s;", frame_define(writer, instruction->result), code);
    } else if (instruction->opcode == OP_UNPACK) {
        for (size_t i = 0; i < instruction->count; i++) {
            write_line(writer, "v%u = NODE(v%u)->w[%zu];",
                       frame_define(writer, (Register)(instruction->result + i)), instruction->left,
                       instruction->number + i);
        }
    } else if (instruction->opcode == OP_CONSTRUCT) {
        write_construct(writer, instruction);
    } else if (instruction->opcode == OP_PEEL) {
        write_peel(writer, instruction);
    } else if (instruction->opcode == OP_NEXT) {
        write_next(writer, instruction);
    } else {
        write_arithmetic(writer, instruction);
    }
}
