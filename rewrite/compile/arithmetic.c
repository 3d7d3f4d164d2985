/* Quick forms of the operators on integers and on truth values. Each is one instruction that
 * handles small integers, or `true` and `false`, itself and leaves the rest to evaluation. */
#include "rewrite/compile/compiler.h"

#include "core/construct.h"

static const struct {
    const char *word;
    size_t arity;
    Operation operation;
} number_operations[] = {{"+", 2, OPERATION_ADD},
                         {"-", 2, OPERATION_SUBTRACT},
                         {"*", 2, OPERATION_MULTIPLY},
                         {"quo", 2, OPERATION_QUO},
                         {"rem", 2, OPERATION_REM},
                         {"min", 2, OPERATION_MIN},
                         {"max", 2, OPERATION_MAX},
                         {"sd", 2, OPERATION_DISTANCE},
                         {"&", 2, OPERATION_AND},
                         {"|", 2, OPERATION_OR},
                         {"xor", 2, OPERATION_XOR},
                         {"<<", 2, OPERATION_SHIFT_LEFT},
                         {">>", 2, OPERATION_SHIFT_RIGHT},
                         {"<", 2, OPERATION_LESS},
                         {"<=", 2, OPERATION_LESS_EQUAL},
                         {">", 2, OPERATION_GREATER},
                         {">=", 2, OPERATION_GREATER_EQUAL},
                         {"divides", 2, OPERATION_DIVIDES},
                         {"abs", 1, OPERATION_ABS}};

/* The operator must know the signature's own numbers, negative ones too if there are any. */
static bool find_number_operation(const Compiler *compiler, const Symbol *symbol,
                                  Arithmetic *arithmetic)
{
    const Signature *signature = compiler->signature;
    bool is_number_operator = name_is(symbol->special, "NumberOpSymbol") ||
                              name_is(symbol->special, "ACU_NumberOpSymbol") ||
                              name_is(symbol->special, "CUI_NumberOpSymbol");
    if (!is_number_operator || symbol->special_words.count != 1 ||
        symbol_op_hook(symbol, "succSymbol") != signature->successor) {
        return false;
    }
    bool knows_negatives = symbol_op_hook(symbol, "minusSymbol") == signature->minus;
    arithmetic->truth[false] = symbol_term_hook(symbol, "falseTerm");
    arithmetic->truth[true] = symbol_term_hook(symbol, "trueTerm");
    for (size_t i = 0; i < sizeof number_operations / sizeof *number_operations; i++) {
        Operation operation = arithmetic->operation = number_operations[i].operation;
        if (!name_is(symbol->special_words.items[0], number_operations[i].word) ||
            symbol->arity != number_operations[i].arity) {
            continue;
        }
        if (operation >= OPERATION_LESS) {
            return knows_negatives && arithmetic->truth[false] && arithmetic->truth[true] &&
                   is_unique_word(compiler, arithmetic->truth[false]) &&
                   is_unique_word(compiler, arithmetic->truth[true]);
        }
        return operation == OPERATION_DISTANCE ||
               (knows_negatives && (operation != OPERATION_SUBTRACT || signature->minus != NULL));
    }
    return false;
}

/* Evaluates a small ground term with unconditional equations alone. TERM_NONE if that is not
 * enough, or takes long. */
static Term fold(Compiler *compiler, Matcher *matcher, Term term, uint8_t *rewrites)
{
    enum { MOST_REWRITES = 16 };
    const Operator *op = operator_of(compiler, term);
    Term *arguments = ARENA_ARRAY(compiler->scratch, Term, term_arity(term));
    if (op->strategy.count > 0 || op->control != CONTROL_NONE || op->builtin_class != NULL) {
        return TERM_NONE;
    }
    for (size_t i = 0; i < term_arity(term); i++) {
        if ((arguments[i] = fold(compiler, matcher, term_argument(term, i), rewrites)) ==
            TERM_NONE) {
            return TERM_NONE;
        }
    }
    if (term_arity(term) > 0) {
        term =
            term_remake(compiler->context, compiler->signature, term, arguments, term_arity(term));
    }
    for (size_t i = 0; term_has_symbol(term, op->symbol) && i < op->equations.count; i++) {
        const Statement *equation = op->equations.items[i];
        Term *bindings = ARENA_ARRAY(compiler->scratch, Term, equation->variables.count);
        const Pattern *pattern =
            pattern_compile(compiler->scratch, compiler->signature, equation->left,
                            &equation->variables, NULL, operator_has_extension(op));
        matcher_start(matcher, pattern, term, bindings);
        if (!matcher_next(matcher)) {
            continue;
        }
        if (equation->condition.count > 0 || ++*rewrites > MOST_REWRITES) {
            return TERM_NONE;
        }
        term = term_substitute(compiler->context, compiler->signature, equation->right,
                               &equation->variables, bindings);
        return fold(compiler, matcher, matcher_replace(matcher, term), rewrites);
    }
    return is_unique_word(compiler, term) ? term : TERM_NONE;
}

/* Works out the truth table of an operator such as `_and_` from its equations. */
static bool find_truth_table(Compiler *compiler, const Symbol *symbol, Arithmetic *arithmetic)
{
    const Signature *signature = compiler->signature;
    if (!compiler->program->plain_booleans || symbol->arity > 2) {
        return false;
    }
    const Kind *kind = term_sort(signature, signature->true_term)->kind;
    if (symbol->range != kind || symbol->domain[0] != kind ||
        symbol->domain[symbol->arity - 1] != kind || kind->has_memberships ||
        (symbol->flags & OPERATOR_ITER) != 0) {
        return false;
    }
    arithmetic->operation = OPERATION_TABLE;
    arithmetic->constant = arithmetic->truth[false] = signature->false_term;
    arithmetic->truth[true] = signature->true_term;
    Matcher *matcher = matcher_new(compiler->scratch, NULL, NULL);
    for (size_t i = 0; i < 4; i++) {
        Term arguments[] = {arithmetic->truth[i / 2], arithmetic->truth[i % 2]};
        Term term = term_make(compiler->context, symbol, arguments, symbol->arity);
        term = fold(compiler, matcher, term, &arithmetic->rewrites[i]);
        arithmetic->table[i] = term == signature->true_term;
        if (term != signature->true_term && term != signature->false_term) {
            return false;
        }
    }
    return true;
}

static bool find_operation(Compiler *compiler, Term term, Arithmetic *arithmetic)
{
    const Signature *signature = compiler->signature;
    const Operator *op = operator_of(compiler, term);
    const Symbol *symbol = op->symbol;
    *arithmetic = (Arithmetic){.symbol = symbol,
                               .constant = term_small(0),
                               .collects = op->equations.count > 0 || op->memberships.count > 0};
    if (op->strategy.count > 0 || (symbol->flags & OPERATOR_MEMO) != 0) {
        return false;
    }
    if (symbol->special == NULL) {
        return op->equations.count > 0 && find_truth_table(compiler, symbol, arithmetic);
    }
    if (signature->successor == NULL || signature->boxed_integers) {
        return false;
    }
    if (symbol == signature->successor) {
        arithmetic->operation = OPERATION_SUCCESSOR;
        arithmetic->constant = term_iterations(term);
        return term_is_small(arithmetic->constant);
    }
    arithmetic->operation = OPERATION_NEGATE;
    return symbol == signature->minus || find_number_operation(compiler, symbol, arithmetic);
}

/* An operand is a register, or else a small integer on the right. */
static Register emit_operation(Compiler *compiler, Arithmetic arithmetic, Register left,
                               Register right)
{
    Register key[2 + sizeof(Term) / sizeof(Register)] = {left, right};
    for (size_t i = 2; i < sizeof key / sizeof *key; i++) {
        key[i] = (Register)(arithmetic.constant >> (16 * (i - 2)));
    }
    const void *name = &arithmetic.symbol->special;
    Register value = known_find(compiler, name, key, sizeof key / sizeof *key);
    if (value != NO_REGISTER) {
        return value;
    }
    Instruction operate = instruction_on(OP_ARITHMETIC, left, right, 0);
    operate.arithmetic = arena_copy(compiler->arena, &arithmetic, sizeof arithmetic);
    value = emit_value(compiler, operate, (Facts){.reduced = true}, NULL);
    return known_add(compiler, name, key, sizeof key / sizeof *key, value);
}

static Register combine_in_turn(Compiler *compiler, Arithmetic arithmetic,
                                const Register *arguments, size_t count)
{
    Register value = arguments[0];
    for (size_t i = 1; i < count; i++) {
        value = emit_operation(compiler, arithmetic, value, arguments[i]);
    }
    return value;
}

/* Equations on `_+_` must see a sum of three at once, unless all three are numbers. */
static Register combine_guarded(Compiler *compiler, Term term, Arithmetic arithmetic,
                                const Register *arguments)
{
    Label *slow = label_new(compiler);
    Label *join = label_new(compiler);
    label_open(compiler, join);
    Instruction move = instruction(OP_MOVE);
    move.result = (Register)compiler->facts.count;
    for (size_t i = 0; i < term_arity(term); i++) {
        emit_test(compiler, instruction_on(OP_TEST_SMALL, arguments[i], NO_REGISTER, 0), slow);
    }
    move.left = combine_in_turn(compiler, arithmetic, arguments, term_arity(term));
    emit(compiler, move);
    emit_jump(compiler, join);
    label_place(compiler, slow);
    move.left = emit_evaluate(compiler, emit_remake(compiler, term, arguments));
    emit(compiler, move);
    label_place(compiler, join);
    return register_new(compiler, (Facts){.reduced = true});
}

Register compile_arithmetic(Compiler *compiler, Term term)
{
    Arithmetic arithmetic;
    if (!find_operation(compiler, term, &arithmetic)) {
        return NO_REGISTER;
    }
    size_t count = term_arity(term);
    bool commutes = (arithmetic.symbol->flags & OPERATOR_COMM) != 0;
    for (size_t i = commutes ? 0 : 1; count == 2 && i < 2; i++) {
        if (term_is_small(term_argument(term, i))) {
            arithmetic.constant = term_argument(term, i);
            return emit_operation(compiler, arithmetic,
                                  compile_value(compiler, term_argument(term, 1 - i)), NO_REGISTER);
        }
    }
    Register *arguments = compile_arguments(compiler, term);
    if (count == 1) {
        return emit_operation(compiler, arithmetic, arguments[0], NO_REGISTER);
    }
    bool needs_guard = count > 2 && arithmetic.collects && arithmetic.operation != OPERATION_TABLE;
    return needs_guard ? combine_guarded(compiler, term, arithmetic, arguments)
                       : combine_in_turn(compiler, arithmetic, arguments, count);
}
