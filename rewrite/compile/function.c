/* The outline of each function: follow the operator's strategy, try its built-in and its
 * equations, and if none applies, build the term and try its memberships. Or try its rules. */
#include "rewrite/compile/compiler.h"

#include "rewrite/call_cache.h"
#include "rewrite/vm/forms.h"

const Node no_result_node = {.flags = NODE_REDUCED, .space = SPACE_PERSISTENT};

/* A row with the goals that the statement's left side sets at the top. */
static Row *start_row(Compiler *compiler, const Statement *statement)
{
    const Operator *op = compiler->function->op;
    Row *row = row_new(compiler, statement);
    bool is_own =
        operator_of(compiler, statement->left) == op && !term_is_variable(statement->left);
    if (row->is_interpreted) {
        return row;
    }
    if (operator_has_extension(op) && statement->type != STATEMENT_MEMBERSHIP) {
        row->extends = true;
    } else if (statement->type == STATEMENT_RULE || (is_own && op->takes_subject)) {
        row_add_goal(compiler, row, statement->left, compiler->subject);
    } else if (is_own) {
        for (size_t i = 0; i < op->symbol->arity; i++) {
            row_add_goal(compiler, row, term_argument(statement->left, i), compiler->arguments[i]);
        }
    } else {
        row->needs_matcher = true;
    }
    return row;
}

/* Falls through if no statement applies. */
static void compile_statements(Compiler *compiler, const Statement *const *statements, size_t count,
                               bool with_owise)
{
    RowVector rows = {0};
    for (size_t i = 0; i < count; i++) {
        if (with_owise || (statements[i]->flags & STATEMENT_OWISE) == 0) {
            Row *row = start_row(compiler, statements[i]);
            VECTOR_PUSH(compiler->scratch, &rows, row);
        }
    }
    Label *none = label_new(compiler);
    compile_rows(compiler, rows, none);
    label_place(compiler, none);
}

static void compile_all(Compiler *compiler, const StatementVector *statements, bool with_owise)
{
    compile_statements(compiler, (const Statement *const *)statements->items, statements->count,
                       with_owise);
}

static void compile_control(Compiler *compiler, const Operator *op)
{
    Register *arguments = compiler->arguments;
    if (op->control == CONTROL_EQUALITY) {
        Label *unequal = label_new(compiler);
        emit_equal_test(compiler, arguments[0], arguments[1], unequal);
        emit_return(compiler, emit_constant(compiler, op->outcomes[true], (Facts){0}), 1);
        label_place(compiler, unequal);
        emit_return(compiler, emit_constant(compiler, op->outcomes[false], (Facts){0}), 1);
        return;
    }
    for (size_t i = 0; i < op->tests.count; i++) {
        Label *other = label_new(compiler);
        emit_literal_test(compiler, arguments[0], op->tests.items[i], other);
        emit_return(compiler, arguments[i + 1], 1);
        label_place(compiler, other);
    }
    for (size_t i = 1; i < op->symbol->arity; i++) {
        arguments[i] = emit_evaluate(compiler, arguments[i]);
    }
}

static void compile_top(Compiler *compiler, Operator *op, bool is_last)
{
    if (op->control != CONTROL_NONE) {
        compile_control(compiler, op);
    } else if (operator_is_direct(op) && !op->takes_subject) {
        Label *declined = label_new(compiler);
        Register result =
            emit_primitive(compiler, (Primitive){primitive_direct, op, 0}, compiler->arguments,
                           op->symbol->arity, (Facts){0}, declined);
        emit_return(compiler, emit_evaluate(compiler, result), 0);
        label_place(compiler, declined);
    } else if (op->builtin_class != NULL) {
        Label *declined = label_new(compiler);
        Register subject = emit_subject(compiler);
        Primitive builtin = {primitive_builtin, op, PRIMITIVE_COLLECTS};
        emit_return(compiler, emit_primitive(compiler, builtin, &subject, 1, (Facts){0}, declined),
                    0);
        label_place(compiler, declined);
    }
    compile_all(compiler, &op->equations, is_last);
}

/* A membership is worth trying only if it would lower the sort. One whose left side has the
 * operator on top does not depend on that sort, so it need not be tried again after another. */
static void compile_memberships(Compiler *compiler, const Operator *op)
{
    bool start_again = false;
    for (size_t i = 0; i < op->memberships.count; i++) {
        Term left = op->memberships.items[i]->left;
        start_again |= pattern_may_collapse(compiler->context, compiler->signature, left);
    }
    Label *first = label_new(compiler);
    label_place(compiler, first);
    for (size_t i = 0; i < op->memberships.count; i++) {
        const Statement *membership = op->memberships.items[i];
        const Kind *kind = membership->sort->kind;
        uint8_t *above = ARENA_ARRAY(compiler->arena, uint8_t, compiler->signature->sorts.count);
        for (size_t j = 0; j < kind->sorts.count; j++) {
            const Sort *sort = kind->sorts.items[j];
            above[sort->id] = sort != membership->sort && sort_leq(membership->sort, sort);
        }
        Label *next = label_new(compiler);
        Instruction test = instruction_on(OP_TEST_SORT, compiler->subject, NO_REGISTER, 0);
        test.sort_test = arena_copy(compiler->arena, &(SortTest){kind, above}, sizeof(SortTest));
        emit_test(compiler, test, next);
        compiler->done = start_again ? first : next;
        compile_statements(compiler, &membership, 1, true);
        label_place(compiler, next);
    }
}

static void compile_reducer(Compiler *compiler, Operator *op)
{
    if (op->strategy.count > 0 && (op->takes_subject || (compiler->program->has_memberships &&
                                                         op->control == CONTROL_NONE))) {
        Register subject = emit_subject(compiler);
        Primitive interpret = {primitive_interpret_top, NULL, PRIMITIVE_COLLECTS};
        emit_return(compiler, emit_primitive(compiler, interpret, &subject, 1, (Facts){0}, NULL),
                    0);
        return;
    }
    for (size_t i = 0; i + 1 < op->strategy.count; i++) {
        int step = op->strategy.items[i];
        if (step == 0) {
            compile_top(compiler, op, false);
        } else {
            compiler->arguments[step - 1] = emit_evaluate(compiler, compiler->arguments[step - 1]);
        }
    }
    compile_top(compiler, op, true);
    compiler->subject = op->takes_subject
                            ? emit_primitive(compiler, (Primitive){primitive_mark_reduced, NULL, 0},
                                             &compiler->subject, 1, (Facts){.reduced = true}, NULL)
                            : emit_construct(compiler, op->symbol, compiler->arguments, true);
    compile_memberships(compiler, op);
    emit_return(compiler, compiler->subject, 0);
}

static void compile_right_side(Compiler *compiler, const Statement *statement)
{
    Row *row = compiler->row = row_new(compiler, statement);
    for (size_t i = 0; i < statement->variables.count; i++) {
        row->bindings[i].value = compiler->arguments[i];
    }
    if (row->is_interpreted) {
        emit_return(compiler, compile_lazily(compiler, statement->right), 1);
    } else {
        compile_return(compiler, statement->right, 1);
    }
}

static void compile_body(Compiler *compiler)
{
    Function *function = compiler->function;
    Operator *op = function->op;
    compiler->subject = NO_REGISTER;
    bool reduces = function->purpose == PURPOSE_REDUCE;
    if (reduces ? op->takes_subject : function->purpose != PURPOSE_INSTANTIATE) {
        compiler->subject = register_new(compiler, (Facts){NULL, !reduces, true});
    } else {
        compiler->arguments = ARENA_ARRAY(compiler->scratch, Register, function->arity);
        for (size_t i = 0; i < function->arity; i++) {
            compiler->arguments[i] =
                register_new(compiler, (Facts){.reduced = reduces && operator_is_eager(op, i)});
        }
    }
    Instruction enter = instruction(OP_ENTER);
    enter.function = function;
    emit(compiler, enter);
    if (reduces) {
        compile_reducer(compiler, op);
        return;
    }
    if (function->purpose == PURPOSE_INSTANTIATE) {
        compile_right_side(compiler, function->rule);
        return;
    }
    if (function->purpose == PURPOSE_GENERATE) {
        Register held = emit_constant(compiler, NO_RESULT, (Facts){0}); /* GENERATOR_RESULT */
        compile_all(compiler, &op->rules, true);
        emit(compiler, instruction_on(OP_RETURN, held, NO_REGISTER, 0));
        return;
    }
    if (function->purpose == PURPOSE_ENUMERATE) {
        compile_all(compiler, &op->rules, true);
    } else {
        compile_statements(compiler, &function->rule, 1, true);
    }
    emit_return(compiler, emit_constant(compiler, NO_RESULT, (Facts){.reduced = true}), 0);
}

/* A jump to a jump goes straight to the end of the chain. */
static void shorten_jumps(Instruction *code, size_t length)
{
    for (Instruction *source = code; source < code + length; source++) {
        for (size_t hops = 0;
             source->jump != 0 && source[source->jump].opcode == OP_JUMP && hops < length; hops++) {
            source->jump += source[source->jump].jump;
        }
    }
}

void function_publish(Function *function, const Instruction *body)
{
    function->body = body;
    function->entry = function->is_wrapped ? &function->wrapper_stub : body;
}

void function_compile_locked(Engine *engine, Function *function)
{
    if (function->code != NULL) {
        return;
    }
    Compiler compiler = {.engine = engine,
                         .context = engine->context,
                         .program = engine->program,
                         .signature = engine->signature,
                         .function = function,
                         .scratch = scratch_open(engine->context),
                         .arena = engine->program->arena};
    compile_body(&compiler);
    compiler.code.items[0].number = (int32_t)compiler.frame_size;
    shorten_jumps(compiler.code.items, compiler.code.count);
    function->length = compiler.code.count;
    Instruction *code =
        arena_copy(compiler.arena, compiler.code.items, function->length * sizeof(Instruction));
    forms_choose(code, function->length, function->number % CALL_COUNTERS);
    function->code = code;
    scratch_close(compiler.scratch);
    function_publish(function, function->code);
    if (engine->exploring > 0) {
        call_cache_consider(function);
    }
}

Function *function_for_locked(Program *program, Operator *op, Purpose purpose,
                              const Statement *rule)
{
    Function *_Atomic *home = purpose == PURPOSE_REDUCE      ? &op->reducer
                              : purpose == PURPOSE_ENUMERATE ? &op->enumerator
                              : purpose == PURPOSE_GENERATE  ? &op->generator
                                                             : NULL;
    if (home != NULL && *home != NULL) {
        return *home;
    }
    Function *function = ARENA_NEW(program->arena, Function);
    function->purpose = purpose;
    function->op = op;
    function->rule = rule;
    function->arity = purpose == PURPOSE_INSTANTIATE                    ? rule->variables.count
                      : purpose == PURPOSE_REDUCE && !op->takes_subject ? op->symbol->arity
                                                                        : 1;
    function->number = program->functions.count;
    function->compile_stub =
        (Instruction){.opcode = OP_COMPILE, .form = OP_COMPILE, .function = function};
    function->wrapper_stub =
        (Instruction){.opcode = OP_WRAPPER, .form = OP_WRAPPER, .function = function};
    function->native_stub =
        (Instruction){.opcode = OP_NATIVE, .form = OP_NATIVE, .function = function};
    function->is_wrapped = purpose == PURPOSE_REDUCE && (op->symbol->flags & OPERATOR_MEMO) != 0;
    function_publish(function, &function->compile_stub);
    VECTOR_PUSH(program->arena, &program->functions, function);
    if (home != NULL) {
        *home = function;
    }
    return function;
}

typedef struct Request {
    Engine *engine;
    Operator *op;
    Purpose purpose;
    const Statement *rule;
    Function *function;
} Request;

static void create_now(Context *context, void *data)
{
    (void)context;
    Request *request = data;
    request->function =
        function_for_locked(request->engine->program, request->op, request->purpose, request->rule);
}

Function *function_for(Engine *engine, Operator *op, Purpose purpose, const Statement *rule)
{
    Request request = {engine, op, purpose, rule, NULL};
    program_with_lock(engine->program, engine->context, create_now, &request);
    return request.function;
}

static void compile_now(Context *context, void *data)
{
    (void)context;
    Request *request = data;
    function_compile_locked(request->engine, request->function);
}

void function_compile(Engine *engine, Function *function)
{
    program_with_lock(engine->program, engine->context, compile_now,
                      &(Request){.engine = engine, .function = function});
}
