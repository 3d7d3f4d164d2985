/* Code for the terms of right sides and conditions.
 *
 * Arguments are evaluated first and the operator's function is then called on them, so no redex
 * is built. A value that is already in a register, because the left side matched it or because
 * it was computed before, is not computed again. */
#include "rewrite/compile/compiler.h"

#include "core/compare.h"
#include "core/literal.h"

static const Facts just_reduced = {.reduced = true};

void emit_equal_test(Compiler *compiler, Register left, Register right, Label *otherwise)
{
    emit_test(compiler, instruction_on(OP_TEST_EQUAL, left, right, 0), otherwise);
}

void emit_literal_test(Compiler *compiler, Register subject, Term literal, Label *otherwise)
{
    if (is_unique_word(compiler, literal)) {
        Instruction test = instruction_on(OP_TEST_SAME, subject, NO_REGISTER, 0);
        test.term = literal;
        emit_test(compiler, test, otherwise);
    } else {
        label_open(compiler, otherwise);
        emit_equal_test(compiler, subject, emit_constant(compiler, literal, (Facts){0}), otherwise);
    }
}

Register emit_evaluate(Compiler *compiler, Register source)
{
    if (facts_of(compiler, source).reduced) {
        return source;
    }
    Register value = known_find(compiler, compiler, &source, 1);
    if (value == NO_REGISTER) {
        value = emit_value(compiler, instruction_on(OP_EVALUATE, source, NO_REGISTER, 0),
                           just_reduced, NULL);
        known_add(compiler, compiler, &source, 1, value);
    }
    return value;
}

void emit_return(Compiler *compiler, Register source, int32_t rewrites)
{
    Register value = known_find(compiler, compiler, &source, 1);
    value = value != NO_REGISTER ? value : source;
    Opcode opcode = facts_of(compiler, value).reduced ? OP_RETURN : OP_TAIL_EVALUATE;
    emit(compiler, instruction_on(opcode, value, NO_REGISTER, rewrites));
}

/* Whether a term that is made from reduced ones is reduced too. */
static bool makes_reduced(const Compiler *compiler, const Symbol *symbol)
{
    return compiler->program->operators[symbol->id].inert;
}

Register emit_make(Compiler *compiler, const Symbol *symbol, const Register *operands, size_t count)
{
    bool is_final = makes_reduced(compiler, symbol);
    for (size_t i = 0; i < count; i++) {
        is_final &= facts_of(compiler, operands[i]).reduced;
    }
    Primitive make = {is_final ? primitive_make_reduced : primitive_make, symbol, 0};
    return emit_primitive(compiler, make, operands, count, (Facts){.reduced = is_final}, NULL);
}

/* An element that takes the place of one like it, as in a map, mostly keeps its position. */
Register compile_exchange(Compiler *compiler, const Symbol *symbol, const Part *rest, Term element)
{
    if (rest == NULL || rest->primitive.function != primitive_without ||
        rest->primitive.data != symbol || rest->operands.count != 2 ||
        !pattern_is_free(compiler, element) ||
        !facts_of(compiler, rest->operands.items[0]).reduced) {
        return NO_REGISTER;
    }
    Register operands[] = {rest->operands.items[0], rest->operands.items[1],
                           compile_value(compiler, element)};
    bool is_final = makes_reduced(compiler, symbol);
    Primitive exchange = {is_final ? primitive_exchange_reduced : primitive_exchange, symbol, 0};
    return emit_primitive(compiler, exchange, operands, 3, (Facts){.reduced = is_final}, NULL);
}

static Register compile_update(Compiler *compiler, Term term)
{
    Register updated = NO_REGISTER;
    for (size_t i = 0; term_arity(term) == 2 && updated == NO_REGISTER && i < 2; i++) {
        Term rest = term_argument(term, i);
        if (term_is_variable(rest)) {
            updated =
                compile_exchange(compiler, term_symbol(compiler->signature, term),
                                 binding_of(compiler, rest)->part, term_argument(term, 1 - i));
        }
    }
    return updated;
}

Register emit_remake(Compiler *compiler, Term term, const Register *arguments)
{
    if (term_shape(term) != SHAPE_ITERATED) {
        return emit_make(compiler, term_symbol(compiler->signature, term), arguments,
                         term_arity(term));
    }
    return emit_primitive(compiler, (Primitive){primitive_iterate, (const void *)term, 0},
                          arguments, 1, (Facts){0}, NULL);
}

Register compile_lazily(Compiler *compiler, Term term)
{
    if (term_is_variable(term)) {
        return binding_value(compiler, term);
    }
    if (is_ground(compiler, term)) {
        return emit_constant(compiler, term, (Facts){.reduced = is_unique_word(compiler, term)});
    }
    Register *operands = NULL;
    const Template *template = template_new(compiler, term, &operands);
    return emit_primitive(compiler, (Primitive){primitive_instantiate, template, 0}, operands,
                          template->variables.count, (Facts){0}, NULL);
}

static bool is_inert(Compiler *compiler, Term term)
{
    context_check_stack(compiler->context);
    for (size_t i = 0; i < term_arity(term); i++) {
        if (!is_inert(compiler, term_argument(term, i))) {
            return false;
        }
    }
    return term_is_integer(term) ? !compiler->signature->boxed_integers
                                 : operator_of(compiler, term)->inert;
}

static void mark_all_reduced(Context *context, Term term)
{
    if (term != TERM_NONE && !term_is_reduced(term)) {
        context_check_stack(context);
        Node *node = term_node(term);
        node->flags |= NODE_REDUCED | NODE_ARGUMENTS_REDUCED;
        for (size_t i = 0; term_shape(term) < SHAPE_VARIABLE && i < node->size; i++) {
            mark_all_reduced(context, node->words[i]);
        }
    }
}

/* A ground term is built at compile time if nothing can rewrite it, and is otherwise evaluated
 * when it is first needed. */
static Register compile_ground(Compiler *compiler, Term term)
{
    if (is_inert(compiler, term)) {
        Term copy = term_persist(compiler->arena, term);
        mark_all_reduced(compiler->context, copy);
        Register value = known_find(compiler, (const void *)copy, NULL, 0);
        Facts facts = {sorts_exactly(compiler, term_sort(compiler->signature, term)), true, true};
        return value != NO_REGISTER ? value
                                    : known_add(compiler, (const void *)copy, NULL, 0,
                                                emit_constant(compiler, copy, facts));
    }
    Ground *ground = ARENA_NEW(compiler->arena, Ground);
    ground->term = term;
    ground->number = compiler->program->ground_count++;
    return emit_primitive(compiler, (Primitive){primitive_ground, ground, PRIMITIVE_COLLECTS}, NULL,
                          0, just_reduced, NULL);
}

/* A register that holds the term's normal form without a call of its top operator, if any. */
static Register compile_leaf(Compiler *compiler, Term term)
{
    if (term_is_variable(term)) {
        return emit_evaluate(compiler, binding_value(compiler, term));
    }
    const GoalVector *matched = &compiler->row->matched;
    for (size_t i = 0; i < matched->count; i++) {
        Goal goal = matched->items[i];
        if (facts_of(compiler, goal.subject).reduced &&
            term_equal(compiler->context, goal.pattern, term)) {
            return goal.subject;
        }
    }
    Register value = known_find_term(compiler, term);
    if (value == NO_REGISTER && is_ground(compiler, term)) {
        value = known_add_term(compiler, term, compile_ground(compiler, term));
    }
    return value;
}

Register *compile_arguments(Compiler *compiler, Term term)
{
    const Operator *op = operator_of(compiler, term);
    Register *arguments = ARENA_ARRAY(compiler->scratch, Register, term_arity(term));
    for (size_t i = 0; i < term_arity(term); i++) {
        Term argument = term_argument(term, i);
        arguments[i] =
            (operator_is_eager(op, i) ? compile_value : compile_lazily)(compiler, argument);
    }
    return arguments;
}

static Instruction call_of(Compiler *compiler, Opcode opcode, Operator *op,
                           const Register *arguments)
{
    Instruction call = instruction(opcode);
    call.function = function_for_locked(compiler->program, op, PURPOSE_REDUCE, NULL);
    set_operands(compiler, &call, arguments, op->symbol->arity);
    return call;
}

/* Falls through if the condition selects the branch, and otherwise goes to the label returned. */
static Label *test_branch(Compiler *compiler, Term term, Register condition, size_t branch)
{
    Label *other = label_new(compiler);
    emit_literal_test(compiler, condition, operator_of(compiler, term)->tests.items[branch], other);
    return other;
}

/* When the condition is stuck, the operator's own function takes the whole conditional. */
static Register call_stuck_branch(Compiler *compiler, Term term, Register condition)
{
    Register *arguments = ARENA_ARRAY(compiler->scratch, Register, term_arity(term));
    arguments[0] = condition;
    for (size_t i = 1; i < term_arity(term); i++) {
        arguments[i] = compile_lazily(compiler, term_argument(term, i));
    }
    return emit_value(compiler, call_of(compiler, OP_CALL, operator_of(compiler, term), arguments),
                      just_reduced, NULL);
}

static Register compile_branch(Compiler *compiler, Term term)
{
    Register condition = compile_value(compiler, term_argument(term, 0));
    Label *join = label_new(compiler);
    label_open(compiler, join);
    Instruction move = instruction(OP_MOVE);
    move.result = (Register)compiler->facts.count;
    for (size_t i = 1; i < term_arity(term); i++) {
        Label *other = test_branch(compiler, term, condition, i - 1);
        move.left = compile_value(compiler, term_argument(term, i));
        emit(compiler, move);
        emit(compiler, instruction_on(OP_COUNT, NO_REGISTER, NO_REGISTER, 1));
        emit_jump(compiler, join);
        label_place(compiler, other);
    }
    move.left = call_stuck_branch(compiler, term, condition);
    emit(compiler, move);
    label_place(compiler, join);
    return register_new(compiler, just_reduced);
}

static bool has_plain_outcomes(const Compiler *compiler, const Operator *op)
{
    return op->control == CONTROL_EQUALITY && op->strategy.count == 0 &&
           is_unique_word(compiler, op->outcomes[false]) &&
           is_unique_word(compiler, op->outcomes[true]);
}

static Register emit_equality(Compiler *compiler, const Operator *op, const Register *arguments)
{
    Instruction equal = instruction_on(OP_EQUAL, arguments[0], arguments[1], 0);
    equal.op = op;
    SortSet sorts = sorts_union(compiler, op->symbol->range,
                                term_sort(compiler->signature, op->outcomes[false])->covers,
                                term_sort(compiler->signature, op->outcomes[true])->covers);
    return emit_value(compiler, equal, (Facts){sorts, true, true}, NULL);
}

static Register apply(Compiler *compiler, Term term, const Register *arguments)
{
    Operator *op = operator_of(compiler, term);
    if (op->takes_subject) {
        return emit_evaluate(compiler, emit_remake(compiler, term, arguments));
    }
    if (op->inert) {
        return emit_construct(compiler, op->symbol, arguments, true);
    }
    if (has_plain_outcomes(compiler, op)) {
        return emit_equality(compiler, op, arguments);
    }
    return emit_value(compiler, call_of(compiler, OP_CALL, op, arguments), just_reduced, NULL);
}

/* f^2(X) and f^3(X) have one symbol and one argument, so each such term is its own key. */
static const void *key_of(const Compiler *compiler, Term term)
{
    return term_shape(term) == SHAPE_ITERATED ? (const void *)term
                                              : term_symbol(compiler->signature, term);
}

Register compile_value(Compiler *compiler, Term term)
{
    context_check_stack(compiler->context);
    Register value = compile_leaf(compiler, term);
    if (value != NO_REGISTER) {
        return value;
    }
    if (operator_of(compiler, term)->control == CONTROL_BRANCH) {
        value = compile_branch(compiler, term);
    } else if ((value = compile_update(compiler, term)) != NO_REGISTER) {
        value = emit_evaluate(compiler, value);
    } else if ((value = compile_arithmetic(compiler, term)) == NO_REGISTER) {
        Register *arguments = compile_arguments(compiler, term);
        const void *key = key_of(compiler, term);
        value = known_find(compiler, key, arguments, term_arity(term));
        if (value == NO_REGISTER) {
            value = known_add(compiler, key, arguments, term_arity(term),
                              apply(compiler, term, arguments));
        }
    }
    return known_add_term(compiler, term, value);
}

/* The arguments move down to the bottom of the frame one by one, so one that would be
 * overwritten before its turn is first copied to the top. */
static void emit_tail_call(Compiler *compiler, Operator *op, Register *arguments, int32_t rewrites)
{
    for (size_t i = 0; i < op->symbol->arity; i++) {
        while (arguments[i] < i && arguments[arguments[i]] != arguments[i]) {
            arguments[i] = emit_value(
                compiler, instruction_on(OP_MOVE, arguments[i], NO_REGISTER, 0), (Facts){0}, NULL);
        }
    }
    Instruction call = call_of(compiler, OP_TAIL_CALL, op, arguments);
    call.number = rewrites;
    emit(compiler, call);
}

static void return_branch(Compiler *compiler, Term term, int32_t rewrites)
{
    Register condition = compile_value(compiler, term_argument(term, 0));
    for (size_t i = 1; i < term_arity(term); i++) {
        Label *other = test_branch(compiler, term, condition, i - 1);
        compile_return(compiler, term_argument(term, i), rewrites + 1);
        label_place(compiler, other);
    }
    emit_return(compiler, call_stuck_branch(compiler, term, condition), rewrites);
}

void compile_return(Compiler *compiler, Term term, int32_t rewrites)
{
    context_check_stack(compiler->context);
    Operator *op = operator_of(compiler, term);
    Register value =
        term_is_variable(term) ? binding_value(compiler, term) : compile_leaf(compiler, term);
    if (value == NO_REGISTER && op->control == CONTROL_BRANCH) {
        return_branch(compiler, term, rewrites);
        return;
    }
    if (value == NO_REGISTER && (op->inert || has_plain_outcomes(compiler, op))) {
        value = compile_value(compiler, term);
    }
    value = value != NO_REGISTER ? value : compile_update(compiler, term);
    if (value == NO_REGISTER && (value = compile_arithmetic(compiler, term)) == NO_REGISTER) {
        Register *arguments = compile_arguments(compiler, term);
        value = known_find(compiler, key_of(compiler, term), arguments, term_arity(term));
        if (value == NO_REGISTER && !op->takes_subject) {
            emit_tail_call(compiler, op, arguments, rewrites);
            return;
        }
        value = value != NO_REGISTER ? value : emit_remake(compiler, term, arguments);
    }
    emit_return(compiler, value, rewrites);
}
