/* What compiled code leaves to C. */
#include "rewrite/vm/primitives.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/literal.h"
#include "rewrite/enumeration.h"

#pragma GCC diagnostic ignored "-Wunused-parameter" /* all primitives have one signature */

#define SUCCESS term_small(0)

enum { MOST_DROPPED_AT_ONCE = 256 };

static size_t as_size(Term position)
{
    return (size_t)term_small_value(position);
}

Term primitive_make(Engine *engine, const void *data, Term *operands, size_t count)
{
    if (symbol_is_plain_collection(data)) {
        return collection_make(engine->context, data, operands, count);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        operands[kept] = operands[i];
        kept += operands[i] != TERM_NONE;
    }
    if (kept == 2) {
        return term_make2(engine->context, data, operands[0], operands[1]);
    }
    return kept == 1 && count > 1 ? operands[0] : term_make(engine->context, data, operands, kept);
}

Term primitive_make_reduced(Engine *engine, const void *data, Term *operands, size_t count)
{
    Term term = primitive_make(engine, data, operands, count);
    return term_is_reduced(term) ? term : mark_reduced(engine->context, term);
}

Term primitive_iterate(Engine *engine, const void *data, Term *operands, size_t count)
{
    return term_remake(engine->context, engine->signature, (Term)data, operands, 1);
}

Term primitive_instantiate(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Template *template = data;
    return term_substitute(engine->context, engine->signature, template->term, &template->variables,
                           operands);
}

Term primitive_mark_reduced(Engine *engine, const void *data, Term *operands, size_t count)
{
    return mark_reduced(engine->context, operands[0]);
}

Term primitive_lower_sort(Engine *engine, const void *data, Term *operands, size_t count)
{
    term_node(operands[0])->sort = ((const Sort *)data)->id;
    engine->context->rewrites++;
    return SUCCESS;
}

Term primitive_builtin(Engine *engine, const void *data, Term *operands, size_t count)
{
    return evaluate_builtin(engine, (Operator *)data, operands[0]);
}

Term primitive_direct(Engine *engine, const void *data, Term *operands, size_t count)
{
    return evaluate_directly(engine, (Operator *)data, operands);
}

Term primitive_slice(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Slice *slice = data;
    size_t end = as_size(operands[1]) + (size_t)slice->end_offset;
    size_t start = (count > 2 ? as_size(operands[2]) : 0) + (size_t)slice->start_offset;
    if (start == end) {
        return slice->symbol->identity;
    }
    return term_has_symbol(operands[0], slice->symbol)
               ? collection_slice(engine->context, slice->symbol, operands[0], start, end)
               : operands[0];
}

Term primitive_without(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Symbol *symbol = data;
    if (!term_has_symbol(operands[0], symbol)) {
        return count > 1 ? symbol->identity : operands[0];
    }
    /* Sorted in place; nothing collects while the slots hold bare numbers. */
    size_t *positions = (size_t *)operands + 1;
    for (size_t i = 0; i + 1 < count; i++) {
        size_t position = as_size(operands[i + 1]);
        size_t place = i;
        for (; place > 0 && positions[place - 1] > position; place--) {
            positions[place] = positions[place - 1];
        }
        positions[place] = position;
    }
    return collection_without(engine->context, symbol, operands[0], positions, count - 1);
}

Term primitive_seek_repeat(Engine *engine, const void *data, Term *operands, size_t count)
{
    size_t found = bag_next_repeat(engine->context, operands[0], as_size(operands[1]) + 1);
    return term_small((intptr_t)found - 1);
}

Term primitive_drop_repeats(Engine *engine, const void *data, Term *operands, size_t count)
{
    Context *context = engine->context;
    Term bag = operands[0];
    size_t positions[MOST_DROPPED_AT_ONCE];
    size_t dropped = 0;
    for (size_t next = bag_next_repeat(context, bag, 0);
         next < term_arity(bag) && dropped < MOST_DROPPED_AT_ONCE &&
         term_has_sort(engine->signature, term_argument(bag, next), data);
         next = bag_next_repeat(context, bag, next + 1)) {
        positions[dropped++] = next;
    }
    context->rewrites += dropped;
    const Symbol *symbol = term_symbol(engine->signature, bag);
    return dropped > 0 ? collection_without(context, symbol, bag, positions, dropped) : TERM_NONE;
}

Term primitive_join(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Join *join = data;
    if (view_size(join->symbol, operands[0]) < INDEX_THRESHOLD) {
        return operands[1];
    }
    if (engine->bag_index == NULL) {
        engine->index_arena =
            engine->index_arena ? engine->index_arena : arena_new(engine->context);
        engine->bag_index = bag_index_new(engine->index_arena);
    }
    size_t start = as_size(operands[1]) + 1;
    return term_small(
        (intptr_t)bag_index_seek(engine->bag_index, join->key, operands[0], operands[2], start) -
        1);
}

Term primitive_exchange(Engine *engine, const void *data, Term *operands, size_t count)
{
    if (!term_has_symbol(operands[0], data)) {
        return operands[2];
    }
    return term_replace_argument(engine->context, engine->signature, operands[0],
                                 as_size(operands[1]), operands[2]);
}

Term primitive_exchange_reduced(Engine *engine, const void *data, Term *operands, size_t count)
{
    Term term = primitive_exchange(engine, data, operands, count);
    return term_is_reduced(term) ? term : mark_reduced(engine->context, term);
}

Term primitive_match_start(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Subproblem *problem = data;
    Term subject = operands[count - 1];
    operands[count - 1] = TERM_NONE;
    roots_push(engine->context, problem->statement.variables.count); /* the unbound ones */
    solver_start(engine_push_solver(engine, &problem->statement, 0, problem->pattern), subject,
                 operands);
    return term_small((intptr_t)engine->solvers.count - 1);
}

Term primitive_match_next(Engine *engine, const void *data, Term *operands, size_t count)
{
    if (solver_advance(engine->solvers.items[as_size(operands[0])])) {
        return SUCCESS;
    }
    engine_pop_solvers(engine, as_size(operands[0]));
    return TERM_NONE;
}

Term primitive_match_value(Engine *engine, const void *data, Term *operands, size_t count)
{
    return solver_bindings(engine->solvers.items[as_size(operands[0])])[(size_t)data];
}

Term primitive_match_replace(Engine *engine, const void *data, Term *operands, size_t count)
{
    Matcher *matcher = solver_matcher(engine->solvers.items[as_size(operands[0])]);
    return matcher_matched_whole(matcher) ? operands[1] : matcher_replace(matcher, operands[1]);
}

Term primitive_match_end(Engine *engine, const void *data, Term *operands, size_t count)
{
    engine_pop_solvers(engine, as_size(operands[0]));
    return SUCCESS;
}

Term primitive_interpret(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Statement *statement = data;
    if (statement->type == STATEMENT_MEMBERSHIP) {
        return interpret_membership(engine, statement, operands[0]) ? SUCCESS : TERM_NONE;
    }
    return interpret_statement(engine, statement, operands[0], true);
}

Term primitive_interpret_lazily(Engine *engine, const void *data, Term *operands, size_t count)
{
    return interpret_statement(engine, data, operands[0], false);
}

Term primitive_interpret_top(Engine *engine, const void *data, Term *operands, size_t count)
{
    return interpret_strategy(engine, operands[0]);
}

Term primitive_deliver(Engine *engine, const void *data, Term *operands, size_t count)
{
    engine->context->rewrites++;
    return enumeration_deliver(engine, data, operands[0]) ? SUCCESS : TERM_NONE;
}

Term primitive_solve_rule(Engine *engine, const void *data, Term *operands, size_t count)
{
    return enumeration_solve(engine, data, operands[0]) ? SUCCESS : TERM_NONE;
}

static void evaluate_in_place(Context *context, void *term)
{
    *(Term *)term = evaluate(context->engine, *(Term *)term);
}

/* Without equations there is little to do, so the caller need not have saved its registers. */
Term slow_arithmetic(Context *context, Term *top, const Arithmetic *arithmetic, Term left,
                     Term right)
{
    context->roots_top = top;
    const Symbol *symbol = arithmetic->symbol;
    Operator *op = &context->engine->program->operators[symbol->id];
    const Term arguments[] = {left, right};
    Term term = TERM_NONE;
    if (arithmetic->operation == OPERATION_SUCCESSOR) {
        term = term_iterate(context, symbol, right, left);
    } else if (arithmetic->operation != OPERATION_NEGATE && operator_is_direct(op)) {
        term = evaluate_directly(context->engine, op, arguments);
    }
    term = term != TERM_NONE ? term : term_make(context, symbol, arguments, symbol->arity);
    if (engine_is_reduced(context->engine, term)) {
        return term;
    }
    if (arithmetic->collects) {
        return evaluate(context->engine, term);
    }
    heap_without_collecting(context, evaluate_in_place, &term);
    return term;
}

Term slow_peel(Context *context, Term *top, const Instruction *peel, Term subject)
{
    if (!term_has_symbol(subject, peel->symbol)) {
        return TERM_NONE;
    }
    context->roots_top = top;
    IntegerView view;
    bool is_integer = term_is_integer(subject);
    Term count = is_integer ? subject : term_iterations(subject);
    mpz_srcptr times = term_integer_view(count, &view);
    if (mpz_cmp_si(times, peel->number) < 0) {
        return TERM_NONE;
    }
    if (term_is_small(count)) {
        count = term_small(term_small_value(count) - peel->number);
    } else {
        Arena *scratch = scratch_open(context);
        mpz_ptr fewer = integer_in_arena(scratch);
        mpz_sub_ui(fewer, times, (unsigned long)peel->number);
        count = term_big_integer(context, is_integer ? peel->symbol->signature : NULL, fewer);
        scratch_close(scratch);
    }
    if (is_integer) {
        return count;
    }
    Term rest = term_iterate(context, peel->symbol, count, term_argument(subject, 0));
    return term_is_reduced(subject) && !term_is_reduced(rest) ? mark_reduced(context, rest) : rest;
}

static bool is_taken(size_t position, const Term *taken, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (as_size(taken[i]) == position) {
            return true;
        }
    }
    return false;
}

Term slow_next(Context *context, const Instruction *next, Term bag, Term position,
               const Term *taken)
{
    const Scan *scan = next->scan;
    size_t size = view_size(scan->symbol, bag);
    bool is_whole = term_has_symbol(bag, scan->symbol);
    bool has_duplicates = is_whole && (term_node(bag)->flags & NODE_DUPLICATES) != 0;
    size_t start = as_size(position) + 1;
    if (scan->head != NULL && is_whole && term_shape(bag) == SHAPE_FLAT) {
        while (start < size && !term_has_symbol(term_node(bag)->words[start], scan->head)) {
            start++;
        }
    }
    for (size_t i = start; i < size; i++) {
        Term element =
            scan->head || has_duplicates ? view_element(context, scan->symbol, bag, i) : TERM_NONE;
        if (scan->head != NULL && !term_has_symbol(element, scan->head)) {
            /* In a large bag the search began at the first element with that head. */
            if (is_whole && term_shape(bag) == SHAPE_TREE) {
                break;
            }
        } else if (!is_taken(i, taken, next->count)) {
            if (!has_duplicates || i == 0 || is_taken(i - 1, taken, next->count) ||
                !term_equal(context, element, collection_element(context, bag, i - 1))) {
                return term_small((intptr_t)i);
            }
            i = bag_skip_copies(context, bag, i) - 1;
        }
    }
    return TERM_NONE;
}
