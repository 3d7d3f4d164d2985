/* Reducing a term that exists as data: a command's input, a lazy argument, a built-in's result.
 * Its arguments are reduced first, and then its top operator takes over. */
#include "rewrite/evaluator.h"

#include "core/collection.h"
#include "core/construct.h"
#include "core/literal.h"
#include "rewrite/builtin/builtins.h"
#include "rewrite/vm/vm.h"

Term evaluate(Engine *engine, Term term)
{
    if (!engine_interprets(engine)) {
        return engine_is_reduced(engine, term) ? term : vm_evaluate(engine, term);
    }
    while (!engine_is_reduced(engine, term)) {
        term = evaluate_arguments(engine, term);
        if (!engine_is_reduced(engine, term)) {
            term = interpret_top(engine, term);
        }
    }
    return term;
}

Term evaluate_enclosed(Engine *engine, const Term *parent, const Term *arguments, size_t index,
                       Term (*map)(Engine *, Term))
{
    Runtime *runtime = engine->runtime;
    if (runtime->observer == NULL) {
        return map(engine, arguments[index]);
    }
    Enclosure enclosure = {runtime->enclosure, engine->signature, parent, arguments, index};
    runtime->enclosure = &enclosure;
    Term result = map(engine, arguments[index]);
    runtime->enclosure = enclosure.outer;
    return result;
}

/* The flag takes a small integer to be reduced, which it is not where integers are boxed. */
static bool has_reduced_arguments(const Engine *engine, Term term)
{
    return (term_node(term)->flags & NODE_ARGUMENTS_REDUCED) != 0 &&
           (!engine->signature->boxed_integers || term_arity(term) == 0);
}

/* Returns TERM_NONE if there was nothing to reduce. `term` is a root. */
static Term reduce_eager_arguments(Engine *engine, const Operator *op, const Term *term)
{
    Context *context = engine->context;
    size_t count = term_arity(*term);
    Term *arguments = roots_push(context, count);
    Cursor cursor = cursor_at(*term, 0);
    for (size_t i = 0; i < count; i++) {
        arguments[i] = cursor_next(&cursor);
    }
    bool changed = false;
    for (size_t i = 0; i < count; i++) {
        if (!engine_is_reduced(engine, arguments[i]) && operator_is_eager(op, i)) {
            arguments[i] = evaluate_enclosed(engine, term, arguments, i, evaluate);
            changed = true;
        }
    }
    Term result =
        changed ? term_remake(context, engine->signature, *term, arguments, count) : TERM_NONE;
    if (!changed && op->strategy.count == 0 && term_node(*term)->space <= SPACE_OLD) {
        term_node(*term)->flags |= NODE_ARGUMENTS_REDUCED;
    }
    roots_pop(context, arguments);
    return result;
}

Term evaluate_arguments(Engine *engine, Term term)
{
    Context *context = engine->context;
    context_check_stack(context);
    Term *root = roots_push(context, 1);
    const Operator *op = NULL;
    while (!engine_is_reduced(engine, term)) {
        if (term_is_small(term)) {
            term = term_integer(context, engine->signature, term_small_value(term));
        }
        op = program_operator_of(engine->program, term);
        *root = term;
        Term remade = has_reduced_arguments(engine, term)
                          ? TERM_NONE
                          : reduce_eager_arguments(engine, op, root);
        term = remade != TERM_NONE ? remade : *root;
        /* Under an identity the term may have collapsed to a lazy argument. */
        if (remade == TERM_NONE || term_has_symbol(term, op->symbol)) {
            break;
        }
    }
    roots_pop(context, root);
    return op != NULL && op->inert && !engine_is_reduced(engine, term) ? mark_reduced(context, term)
                                                                       : term;
}

Term evaluate_builtin(Engine *engine, Operator *op, Term subject)
{
    Context *context = engine->context;
    unsigned flags = op->builtin_class->flags;
    if (engine->is_fork && (flags & BUILTIN_MAIN_THREAD) != 0) {
        context_fail(context, FAILURE_ERROR, "'%s' cannot run on several threads; use --threads 1",
                     op->symbol->name->text);
    }
    engine->depends_on_command |= (flags & BUILTIN_MAIN_THREAD) != 0;
    engine->impure_calls += (flags & BUILTIN_IMPURE) != 0;
    const Builtin *builtin = program_builtin(engine->program, context, op);
    Term result = builtin->function != NULL
                      ? builtin->function(engine, op->symbol, subject, builtin->data)
                      : TERM_NONE;
    context->rewrites += result != TERM_NONE;
    return result;
}

Term evaluate_directly(Engine *engine, Operator *op, const Term *arguments)
{
    Context *context = engine->context;
    const Builtin *builtin = op->builtin;
    builtin = builtin != NULL ? builtin : program_builtin(engine->program, context, op);
    Term result = builtin->function != NULL
                      ? builtins_call_directly(engine, op->symbol, arguments, op->symbol->arity,
                                               builtin->data)
                      : TERM_NONE;
    if (result == TERM_NONE) {
        return TERM_NONE;
    }
    context->rewrites++;
    bool is_final = !term_is_reduced(result) &&
                    term_symbol(engine->signature, result)->leaf != LEAF_NONE &&
                    program_operator_of(engine->program, result)->inert;
    return is_final ? mark_reduced(context, result) : result;
}
