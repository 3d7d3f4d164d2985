/* Choosing what to make native, and when. A program has one build at a time. */
#include "rewrite/native/tier.h"

#include "rewrite/compile/compile.h"
#include "rewrite/evaluator.h"
#include "rewrite/native/toolchain.h"
#include "rewrite/native/unit.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum {
    HOT_CALLS = 300000, /* in the VM since the last build: ten milliseconds or more */
    HOT_SHARE = 1000,   /* a function must have at least one in this many of them */
    UNIT_LENGTH = 800   /* in instructions; a small unit is ready sooner */
};

typedef struct Tier {
    Build build;
    FunctionVector functions; /* of the build */
    VECTOR(void *) libraries;
} Tier;

typedef struct Candidate {
    Function *function;
    uint32_t calls;
} Candidate;

static void free_tier(void *data)
{
    Tier *tier = data;
    build_cancel(&tier->build);
    for (size_t i = 0; i < tier->libraries.count; i++) {
        dlclose(tier->libraries.items[i]);
    }
}

static Tier *tier_of(Program *program)
{
    if (program->tier == NULL) {
        Tier *tier = ARENA_NEW(program->arena, Tier);
        arena_on_free(program->arena, free_tier, tier);
        program->tier = tier;
    }
    return program->tier;
}

static void start_build(Program *program, Arena *scratch)
{
    Tier *tier = program->tier;
    if (tier->functions.count == 0) {
        return;
    }
    Text source = {.arena = scratch};
    unit_write(&source, program, &tier->functions);
    VECTOR_RESERVE(program->arena, &tier->libraries, tier->libraries.count + 1);
    program->is_building = build_start(&tier->build, source.bytes, source.length);
    if (!program->is_building) {
        program->runtime->compiler_failed = true;
    }
}

static void finish_build(Program *program, bool wait)
{
    Tier *tier = program->tier;
    void *library = NULL;
    if (!program->is_building || !build_poll(&tier->build, wait, &library)) {
        return;
    }
    program->is_building = false;
    void **table = library != NULL ? dlsym(library, UNIT_TABLE_NAME) : NULL;
    if (library != NULL) {
        tier->libraries.items[tier->libraries.count++] = library;
    }
    if (table == NULL) {
        program->runtime->compiler_failed = true;
        return;
    }
    for (size_t i = 0; i < tier->functions.count; i++) {
        Function *function = tier->functions.items[i];
        function->native = (NativeFunction)table[2 * i];
        function->native_direct = table[2 * i + 1];
        function_publish(function, &function->native_stub);
    }
    program->runtime->native_functions += tier->functions.count;
}

static void request(Program *program, Function *function)
{
    if (!function->native_requested && unit_accepts(function)) {
        VECTOR_PUSH(program->arena, &program->tier->functions, function);
    }
    function->native_requested = true;
}

static int hottest_first(const void *left, const void *right)
{
    uint32_t a = ((const Candidate *)left)->calls;
    uint32_t b = ((const Candidate *)right)->calls;
    return (a < b) - (a > b);
}

static uint64_t total_calls(const Engine *engine)
{
    uint64_t total = 0;
    for (size_t i = 0; i < CALL_COUNTERS; i++) {
        total += engine->calls[i];
    }
    return total;
}

static void request_hot_functions(Engine *engine, Arena *scratch)
{
    Program *program = engine->program;
    uint64_t total = total_calls(engine);
    VECTOR(Candidate) candidates = {0};
    for (size_t i = 0; i < program->functions.count; i++) {
        Function *function = program->functions.items[i];
        uint32_t calls = engine->calls[i % CALL_COUNTERS];
        if (calls > total / HOT_SHARE && function->code != NULL && !function->native_requested) {
            VECTOR_PUSH(scratch, &candidates, (Candidate){function, calls});
        }
    }
    memset(engine->calls, 0, sizeof engine->calls);
    if (candidates.count > 0) {
        qsort(candidates.items, candidates.count, sizeof(Candidate), hottest_first);
    }
    size_t length = 0;
    for (size_t i = 0; i < candidates.count && length < UNIT_LENGTH; i++) {
        request(program, candidates.items[i].function);
        length += candidates.items[i].function->length;
    }
}

static void poll_now(Context *context, void *data)
{
    Engine *engine = data;
    Program *program = engine->program;
    if (program->is_building) {
        finish_build(program, false);
        return;
    }
    Arena *scratch = scratch_open(context);
    tier_of(program)->functions.count = 0;
    request_hot_functions(engine, scratch);
    start_build(program, scratch);
    scratch_close(scratch);
}

void tier_poll(Engine *engine)
{
    Program *program = engine->program;
    if (program->runtime->native == NATIVE_AUTO && !program->runtime->compiler_failed &&
        (program->is_building || total_calls(engine) >= HOT_CALLS)) {
        program_with_lock(program, engine->context, poll_now, engine);
    }
}

typedef struct Notice {
    Engine *engine;
    Function *function;
} Notice;

static void build_with_callees(Context *context, void *data)
{
    Notice *notice = data;
    Program *program = notice->engine->program;
    FunctionVector *functions = &tier_of(program)->functions;
    while (program->is_building) {
        finish_build(program, true);
    }
    functions->count = 0;
    request(program, notice->function);
    for (size_t i = 0; i < functions->count; i++) {
        const Function *caller = functions->items[i];
        for (const Instruction *call = caller->code; call < caller->code + caller->length; call++) {
            if (call->opcode == OP_CALL || call->opcode == OP_TAIL_CALL) {
                function_compile_locked(notice->engine, call->function);
                request(program, call->function);
            }
        }
    }
    Arena *scratch = scratch_open(context);
    start_build(program, scratch);
    scratch_close(scratch);
    while (program->is_building) {
        finish_build(program, true);
    }
}

/* A function with no statements only passes its subject to a built-in, and gains nothing. */
void tier_notice(Engine *engine, Function *function)
{
    const Operator *op = function->op;
    bool has_statements =
        function->purpose != PURPOSE_REDUCE || op->equations.count + op->memberships.count > 0;
    if (engine->runtime->native == NATIVE_ALWAYS && !engine->runtime->compiler_failed &&
        has_statements) {
        program_with_lock(engine->program, engine->context, build_with_callees,
                          &(Notice){engine, function});
    }
}
