/* Writes a unit: its preamble, its functions and its table. */
#include "rewrite/native/writer.h"

#include "core/compare.h"
#include "core/heap.h"
#include "rewrite/vm/primitives.h"
#include "rewrite/vm/vm.h"

enum { LONGEST_NATIVE_FUNCTION = 4000 };

_Static_assert(4 * MOST_NATIVE_REGISTERS <= ROOTS_SLACK,
               "a frame and a quiet callee's need no check");
_Static_assert(offsetof(Context, heap_end) == 8 && offsetof(Context, roots_top) == 16 &&
                   offsetof(Context, roots_limit) == 24 && offsetof(Context, stack_limit) == 32 &&
                   offsetof(Context, rewrites) == 40 && offsetof(Context, checkpoint) == 48 &&
                   offsetof(Context, engine) == 56,
               "the preamble's C is the start of Context");

/* T is a term, N a node and C a context. */
static const char preamble[] =
    "typedef unsigned long T;\n"
    "typedef long I;\n"
    "typedef struct { union { T header; unsigned head; struct { unsigned short symbol, sort, "
    "size;\n"
    "  unsigned char flags, space; }; }; T w[]; } N;\n"
    "typedef struct { char *next, *end; T *top, *limit; char *stack;\n"
    "  unsigned long long rewrites, checkpoint; void *engine; } C;\n"
    "#define NODE(t) ((N *)(t))\n"
    "#define RARELY(x) __builtin_expect(!!(x), 0)\n"
    "#define HAS(t, s) (!((t) & 1) && NODE(t)->symbol == (s))\n"
    "#define EQUAL(a, b) ((a) == (b) || (!((a) & (b) & 1) && equal(c, a, b)))\n"
    "#define NEW(t, bytes) t = (T)c->next; if (RARELY(t + bytes > (T)c->end)) \\\n"
    "  t = ALLOCATE(c, bytes); else c->next += bytes\n";

static void write_preamble(Writer *writer)
{
    const struct {
        const char *name;
        const char *type;
        unsigned long address;
    } imports[] = {
        {"ALLOCATE", "T (*)(C *, T)", ADDRESS(heap_allocate_slowly)},
        {"EQUAL_SLOWLY", "_Bool (*)(C *, T, T)", ADDRESS(term_equal_slowly)},
        {"TREE_ELEMENT", "T (*)(C *, T, T)", ADDRESS(collection_element)},
        {"SAFE_POINT", "T (*)(C *, T *, T)", ADDRESS(vm_safe_point_out)},
        {"CALL_OUT", "T (*)(C *, T *, T)", ADDRESS(vm_call_out)},
        {"EVALUATE", "T (*)(C *, T *, T)", ADDRESS(vm_evaluate_out)},
        {"TAIL_CALL_OUT", "T (*)(C *, T *, T)", ADDRESS(vm_tail_call_out)},
        {"TAIL_EVALUATE", "T (*)(C *, T *, T)", ADDRESS(vm_tail_evaluate_out)},
        {"ARITHMETIC", "T (*)(C *, T *, T, T, T)", ADDRESS(slow_arithmetic)},
        {"PEEL", "T (*)(C *, T *, T, T)", ADDRESS(slow_peel)},
        {"NEXT", "T (*)(C *, T, T, T, T *)", ADDRESS(slow_next)},
    };
    text_append(writer->text, preamble);
    for (size_t i = 0; i < sizeof imports / sizeof *imports; i++) {
        write_line(writer, "#define %s ((%s)%#lxUL)", imports[i].name, imports[i].type,
                   imports[i].address);
    }
    write_line(writer,
               "static int equal(C *c, T a, T b) { if (!((a | b) & 1)) {\n"
               "if (NODE(a)->symbol != NODE(b)->symbol) return 0;\n"
               "if ((NODE(a)->flags & %d) == %d) return NODE(a)->w[0] == NODE(b)->w[0]; }\n"
               "return EQUAL_SLOWLY(c, a, b); }",
               NODE_SHAPE_MASK, SHAPE_QID);
}

void write_line(Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(writer->text, format, arguments);
    va_end(arguments);
    text_append_char(writer->text, '\n');
}

const char *expression(Writer *writer, const char *format, ...)
{
    Text text = {.arena = writer->text->arena};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    return text_string(&text);
}

bool unit_accepts(const Function *function)
{
    return function->code->number <= MOST_NATIVE_REGISTERS &&
           function->length <= LONGEST_NATIVE_FUNCTION;
}

const Member *direct_member(const Writer *writer, const Function *callee)
{
    return callee->is_wrapped ? NULL : table_get(&writer->members, (uintptr_t)callee);
}

static bool instruction_is_quiet(const Writer *writer, const Instruction *instruction)
{
    switch (instruction->opcode) {
    case OP_CALL:
    case OP_TAIL_CALL: {
        const Member *callee = direct_member(writer, instruction->function);
        return callee != NULL && callee->is_quiet;
    }
    case OP_EVALUATE:
    case OP_TAIL_EVALUATE:
        return false;
    case OP_ARITHMETIC:
        return !instruction->arithmetic->collects;
    case OP_PRIMITIVE:
        return (instruction->primitive->flags & PRIMITIVE_COLLECTS) == 0 ||
               settled_ground(instruction) != NULL;
    default:
        return true;
    }
}

/* Works up from the functions that call nothing, so a recursive one never becomes quiet. */
static void find_quiet_members(Writer *writer)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < writer->functions->count; i++) {
            const Function *function = writer->functions->items[i];
            Member *member = table_get(&writer->members, (uintptr_t)function);
            size_t quiet = 0;
            while (!member->is_quiet && quiet < function->length &&
                   instruction_is_quiet(writer, &function->code[quiet])) {
                quiet++;
            }
            if (quiet == function->length) {
                member->is_quiet = changed = true;
            }
        }
    }
}

static void write_heading(Writer *writer, const Function *function)
{
    text_format(writer->text, "static T f%zu(C *c, T *r", function->number);
    for (size_t i = 0; i < function->arity && i < C_ARGUMENTS; i++) {
        text_format(writer->text, ", T v%zu", i);
    }
    text_append(writer->text, ")");
}

static void write_function(Writer *writer, const Function *function)
{
    writer->function = function;
    writer->liveness = liveness_of(writer->text->arena, function);
    write_heading(writer, function);
    text_append(writer->text, " {\nT t; I i;");
    for (size_t i = function->arity < C_ARGUMENTS ? function->arity : C_ARGUMENTS;
         i < (size_t)function->code->number; i++) {
        text_format(writer->text, i < function->arity ? " T v%zu = r[%zu];" : " T v%zu;", i, i);
    }
    text_append_char(writer->text, '\n');
    frame_reset(writer);
    bool is_reached = true;
    for (size_t i = 0; i < function->length; i++) {
        const Instruction *instruction = &function->code[i];
        writer->position = i;
        if (writer->liveness.is_target[i]) {
            if (is_reached) {
                frame_load_live(writer, &writer->liveness.before[i]);
            }
            write_line(writer, "L%zu:;", i);
            frame_reset(writer);
        } else if (!is_reached) {
            continue;
        }
        if (!write_control(writer, instruction)) {
            write_operation(writer, instruction);
        }
        is_reached = instruction_falls_through(instruction);
    }
    write_line(writer, "}");
}

/* The VM passes all the arguments in the frame. */
static void write_entry(Writer *writer, const Function *function)
{
    text_format(writer->text, "static T e%zu(C *c, T *r) { return f%zu(c, r", function->number,
                function->number);
    for (size_t i = 0; i < function->arity && i < C_ARGUMENTS; i++) {
        text_format(writer->text, ", r[%zu]", i);
    }
    write_line(writer, "); }");
}

void unit_write(Text *text, const Program *program, const FunctionVector *functions)
{
    Writer *writer = ARENA_NEW(text->arena, Writer);
    *writer = (Writer){.text = text, .signature = program->signature, .functions = functions};
    write_preamble(writer);
    for (size_t i = 0; i < functions->count; i++) {
        table_put(text->arena, &writer->members, (uintptr_t)functions->items[i],
                  ARENA_NEW(text->arena, Member));
        write_heading(writer, functions->items[i]);
        write_line(writer, ";");
    }
    find_quiet_members(writer);
    for (size_t i = 0; i < functions->count; i++) {
        write_function(writer, functions->items[i]);
        write_entry(writer, functions->items[i]);
    }
    write_line(writer, "void *" UNIT_TABLE_NAME "[] = {");
    for (size_t i = 0; i < functions->count; i++) {
        write_line(writer, "(void *)e%zu, (void *)f%zu,", functions->items[i]->number,
                   functions->items[i]->number);
    }
    write_line(writer, "};");
}
