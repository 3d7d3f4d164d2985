/* One statement, from where the decision tree leaves off: the rest of its left side, its
 * condition, and then what it is for. */
#include "rewrite/compile/compiler.h"

#include "core/compare.h"

Register emit_subject(Compiler *compiler)
{
    if (compiler->subject != NO_REGISTER) {
        return compiler->subject;
    }
    /* The key is the operator, since the symbol is the key of the term's normal form. */
    const Operator *op = compiler->function->op;
    const Register *arguments = compiler->arguments;
    Register subject = known_find(compiler, op, arguments, op->symbol->arity);
    return subject != NO_REGISTER
               ? subject
               : known_add(compiler, op, arguments, op->symbol->arity,
                           emit_construct(compiler, op->symbol, arguments, false));
}

static void compile_fragment(Compiler *compiler, const Fragment *fragment)
{
    if (fragment->type == FRAGMENT_MATCH) {
        match_pattern(compiler, fragment->left, compile_value(compiler, fragment->right));
        return;
    }
    if (fragment->type == FRAGMENT_REWRITE) {
        compile_premise(compiler, fragment);
        return;
    }
    Register left = compile_value(compiler, fragment->left);
    if (fragment->type == FRAGMENT_SORT) {
        emit_sort_test(compiler, left, fragment->sort, compiler->fail);
    } else if (is_unique_word(compiler, fragment->right)) {
        emit_literal_test(compiler, left, fragment->right, compiler->fail);
    } else {
        emit_equal_test(compiler, left, compile_value(compiler, fragment->right), compiler->fail);
    }
}

/* No further solution will be asked for. */
static void stop_solvers(Compiler *compiler)
{
    if (compiler->row->first_solver != NO_REGISTER) {
        emit_primitive(compiler, (Primitive){primitive_match_end, NULL, 0},
                       &compiler->row->first_solver, 1, (Facts){0}, NULL);
    }
}

/* The right side inside what extension left unmatched, not reduced at the top. A right side
 * with the subject's own operator on top is merged first, and is not reduced by itself. */
static Register compile_in_context(Compiler *compiler, bool lazily)
{
    const Row *row = compiler->row;
    const Operator *op = compiler->function->op;
    Term right = row->statement->right;
    Register exchanged =
        lazily ? NO_REGISTER : compile_exchange(compiler, op->symbol, row->before, right);
    if (exchanged != NO_REGISTER) {
        return exchanged;
    }
    bool merges =
        !lazily && row->extends && term_has_symbol(right, op->symbol) && term_arity(right) > 0;
    const Register *arguments = merges ? compile_arguments(compiler, right) : NULL;
    if (row->before == NULL) {
        Register value = merges ? emit_remake(compiler, right, arguments)
                                : (lazily ? compile_lazily : compile_value)(compiler, right);
        Register operands[] = {row->extension_solver, value};
        return row->extension_solver == NO_REGISTER
                   ? value
                   : emit_primitive(compiler, (Primitive){primitive_match_replace, NULL, 0},
                                    operands, 2, (Facts){0}, NULL);
    }
    size_t count = merges ? term_arity(right) : 1;
    Register *operands = ARENA_ARRAY(compiler->scratch, Register, count + 2);
    for (size_t i = 0; i < count; i++) {
        operands[i + 1] =
            merges ? arguments[i] : (lazily ? compile_lazily : compile_value)(compiler, right);
    }
    operands[0] = part_value(compiler, row->before);
    if (row->after != NULL) {
        operands[++count] = part_value(compiler, row->after);
    }
    return emit_make(compiler, op->symbol, operands, count + 1);
}

static void deliver(Compiler *compiler, Primitive primitive, Register operand)
{
    Label *stop = label_new(compiler);
    emit_primitive(compiler, primitive, &operand, 1, (Facts){0}, stop);
    emit_jump(compiler, compiler->fail);
    label_place(compiler, stop);
    emit_return(compiler, emit_constant(compiler, NO_RESULT, (Facts){.reduced = true}), 0);
}

static void compile_action(Compiler *compiler)
{
    const Row *row = compiler->row;
    const Statement *statement = row->statement;
    Purpose purpose = compiler->function->purpose;
    if (statement->type == STATEMENT_MEMBERSHIP) {
        stop_solvers(compiler);
        emit_primitive(compiler, (Primitive){primitive_lower_sort, statement->sort, 0},
                       &compiler->subject, 1, (Facts){0}, NULL);
        emit_jump(compiler, compiler->done);
    } else if (purpose == PURPOSE_ENUMERATE) {
        label_open(compiler, compiler->fail);
        deliver(compiler, (Primitive){primitive_deliver, statement, PRIMITIVE_COLLECTS},
                compile_in_context(compiler, false));
    } else if (purpose == PURPOSE_GENERATE) {
        label_open(compiler, compiler->fail);
        emit_yield(compiler, compile_in_context(compiler, false), 1);
    } else if (purpose == PURPOSE_REWRITE_LAZILY) {
        emit(compiler,
             instruction_on(OP_RETURN, compile_in_context(compiler, true), NO_REGISTER, 1));
    } else if (row->extension_solver == NO_REGISTER && row->before == NULL) {
        stop_solvers(compiler);
        compile_return(compiler, statement->right, 1);
    } else {
        Register result = compile_in_context(compiler, false);
        stop_solvers(compiler);
        emit_return(compiler, result, 1);
    }
}

static void compile_interpreted(Compiler *compiler, const Statement *statement)
{
    Register subject = emit_subject(compiler);
    Purpose purpose = compiler->function->purpose;
    Primitive primitive = {primitive_interpret, statement, PRIMITIVE_COLLECTS};
    if (purpose == PURPOSE_GENERATE) {
        compile_interpreted_yields(compiler, statement);
        return;
    }
    if (purpose == PURPOSE_ENUMERATE) {
        primitive.function = primitive_solve_rule;
        label_open(compiler, compiler->fail);
        deliver(compiler, primitive, subject);
        return;
    }
    if (purpose == PURPOSE_REWRITE_LAZILY) {
        primitive.function = primitive_interpret_lazily;
    }
    Register result = emit_primitive(compiler, primitive, &subject, 1, (Facts){0}, compiler->fail);
    if (statement->type == STATEMENT_MEMBERSHIP) {
        emit_jump(compiler, compiler->done);
    } else if (purpose == PURPOSE_REWRITE_LAZILY) {
        emit(compiler, instruction_on(OP_RETURN, result, NO_REGISTER, 0));
    } else {
        emit_return(compiler, result, 0);
    }
}

/* An equation such as `s X + Y = s(X + Y)` needs no extension if Y can take all that the other
 * arguments leave, and its condition does not care. Returns Y's sort if that may be so. */
static const Sort *greedy_collector(Compiler *compiler, Goal goal)
{
    Layout layout;
    if (wants_every_result(compiler) ||
        operator_of(compiler, goal.pattern) != compiler->function->op ||
        !layout_find(compiler, goal, false, &layout) || layout.part_count != 1 ||
        (layout.symbol->flags & OPERATOR_COMM) == 0) {
        return NULL;
    }
    const Piece *collector = layout.pieces.items;
    while (!collector->is_part) {
        collector++;
    }
    const Sort *sort = term_sort(compiler->signature, collector->pattern);
    bool is_greedy =
        !is_in_condition(compiler, collector->pattern) && sort_is_elementwise(layout.symbol, sort);
    return is_greedy ? sort : NULL;
}

/* Whether `X X = X` is the first thing to try, so that it would be applied again and again. */
static bool drops_repeats(const Compiler *compiler, Term variable)
{
    const Operator *op = compiler->function->op;
    const Statement *statement = compiler->row->statement;
    return compiler->function->purpose == PURPOSE_REDUCE && op->equations.items[0] == statement &&
           op->builtin_class == NULL && (op->symbol->flags & OPERATOR_MEMO) == 0 &&
           !op->symbol->range->has_memberships &&
           term_equal(compiler->context, statement->right, variable);
}

/* The first solutions of `X X` are pairs of elements. Should none of those have X's sort, the
 * interpreter looks for larger ones. */
static void match_twins(Compiler *compiler, Layout *layout)
{
    Term variable = term_argument(layout->pattern, 0);
    require_duplicates(compiler, (Goal){layout->pattern, layout->subject});
    if (drops_repeats(compiler, variable)) {
        Label *misfit = label_new(compiler);
        Primitive drop = {primitive_drop_repeats, term_sort(compiler->signature, variable), 0};
        emit_return(compiler,
                    emit_primitive(compiler, drop, &layout->subject, 1, (Facts){0}, misfit), 0);
        label_place(compiler, misfit);
    }
    if (plan_width(compiler->context, layout->symbol, variable).most > 1) {
        Label *elements = label_new(compiler);
        Label *larger = label_new(compiler);
        emit_jump(compiler, elements);
        label_place(compiler, larger);
        compile_interpreted(compiler, compiler->row->statement);
        label_place(compiler, elements);
        compiler->fail = larger;
    }
    match_bag(compiler, layout);
}

static void match_with_extension(Compiler *compiler, Goal goal)
{
    Layout twins;
    if (!wants_every_result(compiler) && compiler->row->statement->condition.count == 0 &&
        layout_find_twins(compiler, goal, &twins)) {
        match_twins(compiler, &twins);
        return;
    }
    const Sort *sort = greedy_collector(compiler, goal);
    if (sort != NULL && !known_to_have_sort(compiler, goal.subject, sort)) {
        Label *misfit = label_new(compiler);
        Label *fits = label_new(compiler);
        label_open(compiler, compiler->fail);
        label_open(compiler, fits);
        emit_sort_test(compiler, goal.subject, sort, misfit);
        Facts facts = facts_of(compiler, goal.subject);
        emit_jump(compiler, fits);
        label_place(compiler, misfit);
        compile_interpreted(compiler, compiler->row->statement);
        label_place(compiler, fits);
        learn(compiler, goal.subject, facts);
    }
    match_with_axioms(compiler, goal, sort == NULL);
}

void compile_statement(Compiler *compiler, Row *row, Label *otherwise)
{
    const Statement *statement = row->statement;
    compiler->row = row;
    compiler->fail = otherwise;
    if (row->is_interpreted) {
        compile_interpreted(compiler, statement);
        return;
    }
    if (row->extends) {
        match_with_extension(compiler, (Goal){statement->left, emit_subject(compiler)});
    } else if (row->needs_matcher) {
        Goal goal = {statement->left, emit_subject(compiler)};
        label_open(compiler, otherwise);
        match_generally(compiler, goal, false);
    }
    match_goals(compiler, row->rest.items, row->rest.count);
    row->is_in_condition = true;
    emit_suspension(compiler);
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Label *retry = compiler->fail;
        compile_fragment(compiler, &statement->condition.items[i]);
        if (compiler->fail != retry) {
            emit_suspension(compiler);
        }
    }
    compile_action(compiler);
}
