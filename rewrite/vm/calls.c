/* The ways into and out of the VM.
 *
 * A loop written as tail calls must run in constant space even when some of its functions are
 * native and others are not. So while the VM waits for native code it marks the slot before the
 * frame. Native code that finds the mark there has made only tail calls since, and makes one to
 * the VM by returning to it. */
#include "rewrite/vm/vm.h"

#include "core/construct.h"
#include "rewrite/call_cache.h"
#include "rewrite/compile/compile.h"
#include "rewrite/evaluator.h"
#include "rewrite/memo.h"

#include <string.h>

static const Node waiting_node = {.space = SPACE_PERSISTENT};
#define VM_IS_WAITING ((Term)&waiting_node)

Function *vm_prepare(Engine *engine, Term *frame)
{
    Context *context = engine->context;
    Term term = frame[0];
    if (term_is_small(term) || (term_node(term)->flags & NODE_ARGUMENTS_REDUCED) == 0 ||
        engine->signature->boxed_integers) {
        context->roots_top = frame;
        term = frame[0] = evaluate_arguments(engine, term);
    }
    if (term_is_reduced(term)) {
        return NULL;
    }
    const Node *node = term_node(term);
    Operator *op = &engine->program->operators[node->symbol];
    if (op->inert) {
        frame[0] = mark_reduced(context, term);
        return NULL;
    }
    if (!op->takes_subject) {
        if (frame + node->size > context->roots_limit) {
            roots_grow(context, frame + node->size);
        }
        for (size_t i = 0; i < node->size; i++) {
            frame[i] = node->words[i];
        }
    }
    Function *function = op->reducer;
    return function != NULL ? function : function_for(engine, op, PURPOSE_REDUCE, NULL);
}

/* Native code is entered without starting the VM. */
static inline Term run(Engine *engine, Function *function, Term *frame)
{
    const Instruction *start = function->entry;
    if (start != &function->native_stub) {
        return vm_run(engine, start, frame);
    }
    context_check_stack(engine->context);
    frame[-1] = VM_IS_WAITING;
    Term result = function->native(engine->context, frame);
    return result != TERM_NONE ? result : vm_run(engine, engine->pending, frame);
}

Term vm_evaluate(Engine *engine, Term term)
{
    Term *frame = roots_push(engine->context, 2) + 1;
    frame[0] = term;
    Function *function = vm_prepare(engine, frame);
    Term result = function != NULL ? run(engine, function, frame) : frame[0];
    roots_pop(engine->context, frame - 1);
    return result;
}

static Term call(Engine *engine, const Instruction *start, const Term *arguments, size_t count)
{
    Term *frame = roots_push(engine->context, count + 1) + 1;
    for (size_t i = 0; i < count; i++) {
        frame[i] = arguments[i];
    }
    Term result = vm_run(engine, start, frame);
    roots_pop(engine->context, frame - 1);
    return result;
}

Term vm_call_body(Engine *engine, Function *function, const Term *arguments)
{
    return call(engine, function->body, arguments, function->arity);
}

void vm_enumerate(Engine *engine, Operator *op, Term subject)
{
    Function *function = op->enumerator;
    function = function != NULL ? function : function_for(engine, op, PURPOSE_ENUMERATE, NULL);
    call(engine, function->entry, &subject, 1);
}

static inline Function *rewriter_for(Engine *engine, Operator *op, const Statement *rule,
                                     bool reduce)
{
    uintptr_t key = (uintptr_t)rule << 16 | op->symbol->id;
    Function *function = table_get(&engine->rewriters[reduce], key);
    if (function == NULL) {
        function =
            function_for(engine, op, reduce ? PURPOSE_REWRITE : PURPOSE_REWRITE_LAZILY, rule);
        table_put(engine->arena, &engine->rewriters[reduce], key, function);
    }
    return function;
}

Term vm_apply_rules(Engine *engine, const StatementVector *rules, size_t *turn, Term subject,
                    bool reduce)
{
    Operator *op = program_operator_of(engine->program, subject);
    Term *root = roots_push(engine->context, 3);
    Term *frame = root + 2;
    Term result = NO_RESULT;
    *root = subject;
    for (size_t tried = 0; tried < rules->count && result == NO_RESULT; tried++) {
        Function *function = rewriter_for(engine, op, rules->items[*turn], reduce);
        *turn = *turn + 1 < rules->count ? *turn + 1 : 0;
        frame[0] = *root;
        result = run(engine, function, frame);
        roots_pop(engine->context, frame + 1);
    }
    roots_pop(engine->context, root);
    return result == NO_RESULT ? TERM_NONE : result;
}

Term vm_instantiate(Engine *engine, const Statement *rule, const Term *bindings)
{
    Function *function = table_get(&engine->instantiators, (uintptr_t)rule);
    if (function == NULL) {
        function = function_for(engine, program_operator_of(engine->program, rule->left),
                                PURPOSE_INSTANTIATE, rule);
        table_put(engine->arena, &engine->instantiators, (uintptr_t)rule, function);
    }
    return call(engine, function->entry, bindings, function->arity);
}

void vm_safe_point(Context *context, Term *frame, Function *function)
{
    Engine *engine = context->engine;
    const Operator *op = function->op;
    if (op->equations.count + op->memberships.count > 0 && op->control == CONTROL_NONE) {
        engine->current = op->symbol;
    }
    context->roots_top = frame + function->arity;
    context_check_stack(context);
    Term *end = frame + function->code->number;
    if (end > context->roots_limit) {
        roots_grow(context, end);
    }
    engine_poll(engine);
}

static Term call_with_memo(Engine *engine, Function *function, const Term *arguments)
{
    Context *context = engine->context;
    Term *subject = roots_push(context, 1);
    const Operator *op = function->op;
    *subject = op->takes_subject ? arguments[0]
                                 : term_make(context, op->symbol, arguments, function->arity);
    Term result = memo_find(engine, *subject);
    if (result == TERM_NONE) {
        /* The body marks a subject that it cannot rewrite, and may change its sort. */
        *subject = op->takes_subject ? (Term)node_copy(context, term_node(*subject)) : *subject;
        result = vm_call_body(engine, function, arguments);
        memo_add(engine, *subject, result);
    }
    return result;
}

Term vm_call_wrapper(Engine *engine, Function *function, Term *frame)
{
    engine->context->roots_top = frame + function->arity;
    if ((function->op->symbol->flags & OPERATOR_MEMO) != 0) {
        return call_with_memo(engine, function, frame);
    }
    return call_cache_call(engine, function, frame);
}

Term vm_call_native(Engine *engine, Function *function, Term *frame)
{
    Term return_address = frame[-1];
    frame[-1] = VM_IS_WAITING;
    Term result = function->native(engine->context, frame);
    frame[-1] = return_address;
    return result;
}

Term vm_call_out(Context *context, Term *frame, Function *function)
{
    return run(context->engine, function, frame);
}

Term vm_evaluate_out(Context *context, Term *frame, Term term)
{
    context->roots_top = frame - 1;
    return vm_evaluate(context->engine, term);
}

static Term continue_at(Context *context, Term *frame, size_t arity, const Instruction *start)
{
    if (frame[-1] == VM_IS_WAITING) {
        context->engine->pending = start;
        return TERM_NONE;
    }
    memmove(frame + 1, frame, arity * sizeof(Term));
    return vm_run(context->engine, start, frame + 1);
}

Term vm_tail_call_out(Context *context, Term *frame, Function *function)
{
    return continue_at(context, frame, function->arity, function->entry);
}

/* The next checkpoint is put off by one rewrite at least, or the function would never begin. */
Term vm_safe_point_out(Context *context, Term *frame, Function *function)
{
    vm_safe_point(context, frame, function);
    if (context->checkpoint <= context->rewrites) {
        context->checkpoint = context->rewrites + 1;
    }
    return continue_at(context, frame, function->arity, function->body);
}

Term vm_tail_evaluate_out(Context *context, Term *frame, Term term)
{
    frame[0] = term;
    Function *function = vm_prepare(context->engine, frame);
    return function != NULL ? vm_tail_call_out(context, frame, function) : frame[0];
}
