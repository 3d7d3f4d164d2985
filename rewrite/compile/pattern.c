/* Matching code for one pattern: free operators, variables, literals and iterated operators
 * here, simple collections in list.c and bag.c, and the general matcher for all else. */
#include "rewrite/compile/compiler.h"

#include "core/compare.h"
#include "core/literal.h"

bool is_ground(Compiler *compiler, Term term)
{
    context_check_stack(compiler->context);
    for (size_t i = 0; i < term_arity(term); i++) {
        if (!is_ground(compiler, term_argument(term, i))) {
            return false;
        }
    }
    return !term_is_variable(term);
}

bool pattern_is_free(const Compiler *compiler, Term pattern)
{
    return !operator_of(compiler, pattern)->takes_subject;
}

bool is_unique_word(const Compiler *compiler, Term term)
{
    return engine_is_reduced(compiler->engine, term) &&
           (term_is_small(term) || (term_node(term)->flags & NODE_SHARED) != 0);
}

Binding *binding_of(const Compiler *compiler, Term variable)
{
    return &compiler->row->bindings[variables_find(&compiler->row->statement->variables, variable)];
}

bool is_bound(const Compiler *compiler, Term variable)
{
    const Binding *binding = binding_of(compiler, variable);
    return binding->value != NO_REGISTER || binding->part != NULL;
}

Register part_value(Compiler *compiler, const Part *part)
{
    Register value = known_find(compiler, part, NULL, 0);
    if (value == NO_REGISTER) {
        value = emit_primitive(compiler, part->primitive, part->operands.items,
                               part->operands.count, part->facts, NULL);
        known_add(compiler, part, NULL, 0, value);
    }
    return value;
}

Register binding_value(Compiler *compiler, Term variable)
{
    const Binding *binding = binding_of(compiler, variable);
    return binding->part != NULL ? part_value(compiler, binding->part) : binding->value;
}

const Template *template_new(Compiler *compiler, Term term, Register **operands)
{
    Template *template = ARENA_NEW(compiler->arena, Template);
    template->term = term;
    TermVector all = {0};
    variables_collect(compiler->scratch, &all, term);
    *operands = ARENA_ARRAY(compiler->scratch, Register, all.count + 2) + 1;
    for (size_t i = 0; i < all.count; i++) {
        if (is_bound(compiler, all.items[i])) {
            (*operands)[template->variables.count] = binding_value(compiler, all.items[i]);
            VECTOR_PUSH(compiler->arena, &template->variables, all.items[i]);
        }
    }
    return template;
}

Switch *emit_switch(Compiler *compiler, Register subject, uint16_t first, size_t count,
                    bool well_sorted, Label *otherwise)
{
    const Kind *kind = compiler->signature->symbols.items[first]->range;
    SortSet sorts = sorts_possible(compiler, kind, facts_of(compiler, subject));
    uint16_t error = kind_sort(kind)->id;
    bool refuses = well_sorted && !kind->has_memberships && (sorts == NULL || sorts[error]);
    Switch *table = arena_allocate(compiler->arena, sizeof(Switch) + count * sizeof(int32_t));
    *table = (Switch){.kind = kind,
                      .first = first,
                      .count = (uint16_t)count,
                      .refused_sort = refuses ? error : -1};
    Instruction dispatch = instruction_on(OP_SWITCH, subject, NO_REGISTER, 0);
    dispatch.cases = table;
    emit_test(compiler, dispatch, otherwise);
    return table;
}

static bool is_needed(const Row *row, Term pattern, Facts facts, const Compiler *compiler)
{
    const Sort *sort = term_sort(compiler->signature, pattern);
    return !term_is_variable(pattern) ||
           row->occurrences[variables_find(&row->statement->variables, pattern)] > 1 ||
           !sorts_within(sort->kind, sorts_possible(compiler, sort->kind, facts), sort->covers);
}

Register *unpack_arguments(Compiler *compiler, Register subject, Row *const *rows,
                           const Term *patterns, size_t count)
{
    const Symbol *symbol = term_symbol(compiler->signature, patterns[0]);
    Register *arguments = ARENA_ARRAY(compiler->scratch, Register, symbol->arity);
    size_t first = symbol->arity;
    size_t end = 0;
    for (size_t i = 0; i < symbol->arity; i++) {
        arguments[i] = NO_REGISTER;
        Facts facts = argument_facts(compiler, subject, symbol, i);
        for (size_t j = 0; j < count && end <= i; j++) {
            if (is_needed(rows[j], term_argument(patterns[j], i), facts, compiler)) {
                first = i < first ? i : first;
                end = i + 1;
            }
        }
    }
    if (first < end) {
        Instruction unpack = instruction_on(OP_UNPACK, subject, NO_REGISTER, (int32_t)first);
        unpack.result = (Register)compiler->facts.count;
        unpack.count = (uint16_t)(end - first);
        emit(compiler, unpack);
    }
    for (size_t i = first; i < end; i++) {
        arguments[i] = register_new(compiler, argument_facts(compiler, subject, symbol, i));
    }
    return arguments;
}

static void match_variable(Compiler *compiler, Goal goal)
{
    if (is_bound(compiler, goal.pattern)) {
        emit_equal_test(compiler, binding_value(compiler, goal.pattern), goal.subject,
                        compiler->fail);
        return;
    }
    emit_sort_test(compiler, goal.subject, term_sort(compiler->signature, goal.pattern),
                   compiler->fail);
    binding_of(compiler, goal.pattern)->value = goal.subject;
}

Goal *match_head(Compiler *compiler, Goal goal)
{
    const Symbol *symbol = term_symbol(compiler->signature, goal.pattern);
    bool well_sorted = pattern_has_sort(compiler, goal.pattern);
    emit_switch(compiler, goal.subject, symbol->id, 1, well_sorted, compiler->fail)->jumps[0] = 1;
    learn_symbol(compiler, goal.subject, symbol, well_sorted);
    VECTOR_PUSH(compiler->scratch, &compiler->row->matched, goal);
    Register *arguments =
        unpack_arguments(compiler, goal.subject, &compiler->row, &goal.pattern, 1);
    Goal *goals = ARENA_ARRAY(compiler->scratch, Goal, symbol->arity);
    for (size_t i = 0; i < symbol->arity; i++) {
        goals[i] = (Goal){term_argument(goal.pattern, i), arguments[i]};
    }
    return goals;
}

static bool can_peel(const Compiler *compiler, Term pattern)
{
    const Operator *op = operator_of(compiler, pattern);
    intptr_t count = 0;
    return term_shape(pattern) == SHAPE_ITERATED && op->strategy.count == 0 &&
           op->memberships.count == 0 && !compiler->signature->boxed_integers &&
           term_to_intptr(term_iterations(pattern), &count) && count <= INT32_MAX;
}

/* Does at once what has one solution and costs little, and puts the other goals in `later`. */
static void match_simply(Compiler *compiler, Goal goal, GoalVector *later)
{
    context_check_stack(compiler->context);
    if (goal.subject == NO_REGISTER) {
        return;
    }
    if (term_is_variable(goal.pattern)) {
        match_variable(compiler, goal);
    } else if (is_unique_word(compiler, goal.pattern) ||
               (!pattern_is_free(compiler, goal.pattern) && is_ground(compiler, goal.pattern))) {
        emit_literal_test(compiler, goal.subject, goal.pattern, compiler->fail);
    } else if (pattern_is_free(compiler, goal.pattern)) {
        Goal *goals = match_head(compiler, goal);
        for (size_t i = 0; i < term_arity(goal.pattern); i++) {
            match_simply(compiler, goals[i], later);
        }
    } else if (can_peel(compiler, goal.pattern)) {
        int32_t count = (int32_t)term_small_value(term_iterations(goal.pattern));
        Instruction peel = instruction_on(OP_PEEL, goal.subject, NO_REGISTER, count);
        peel.symbol = term_symbol(compiler->signature, goal.pattern);
        Facts facts = {.reduced = facts_of(compiler, goal.subject).reduced};
        VECTOR_PUSH(compiler->scratch, &compiler->row->matched, goal);
        Register inner = emit_value(compiler, peel, facts, compiler->fail);
        match_simply(compiler, (Goal){term_argument(goal.pattern, 0), inner}, later);
    } else {
        VECTOR_PUSH(compiler->scratch, later, goal);
    }
}

/* Not if that argument can be the identity. The test spares `eq X, X = X` a search whenever an
 * element is added to a set. */
void require_duplicates(Compiler *compiler, Goal goal)
{
    const Symbol *symbol = term_symbol(compiler->signature, goal.pattern);
    unsigned axioms = symbol->flags & (OPERATOR_ASSOC | OPERATOR_COMM | OPERATOR_IDEM);
    for (size_t i = 1; axioms == (OPERATOR_ASSOC | OPERATOR_COMM) && i < term_arity(goal.pattern);
         i++) {
        Term argument = term_argument(goal.pattern, i);
        if (term_equal(compiler->context, term_argument(goal.pattern, i - 1), argument) &&
            plan_width(compiler->context, symbol, argument).least > 0) {
            Instruction test =
                instruction_on(OP_TEST_FLAGS, goal.subject, NO_REGISTER, NODE_DUPLICATES);
            test.symbol = symbol;
            emit_test(compiler, test, compiler->fail);
            return;
        }
    }
}

const Symbol *stable_top(const Compiler *compiler, Term pattern)
{
    const Signature *signature = compiler->signature;
    const Symbol *symbol = term_symbol(signature, pattern);
    bool is_stable = symbol != signature->successor && symbol != signature->minus &&
                     !term_is_integer(pattern) &&
                     !pattern_may_collapse(compiler->context, signature, pattern);
    return is_stable ? symbol : NULL;
}

/* Starting a solver costs more than looking at the top symbol. */
static void require_top(Compiler *compiler, Goal goal)
{
    const Symbol *symbol = stable_top(compiler, goal.pattern);
    if (symbol != NULL) {
        emit_switch(compiler, goal.subject, symbol->id, 1, false, compiler->fail)->jumps[0] = 1;
    }
}

size_t occurrences_in(Compiler *compiler, Term term, Term variable)
{
    size_t count = term_is_variable(term) && term_equal(compiler->context, term, variable);
    for (size_t i = 0; i < term_arity(term); i++) {
        count += occurrences_in(compiler, term_argument(term, i), variable);
    }
    return count;
}

bool is_in_condition(Compiler *compiler, Term variable)
{
    const Condition *condition = &compiler->row->statement->condition;
    for (size_t i = 0; i < condition->count; i++) {
        const Fragment *fragment = &condition->items[i];
        if (occurrences_in(compiler, fragment->left, variable) > 0 ||
            (fragment->right != TERM_NONE &&
             occurrences_in(compiler, fragment->right, variable) > 0)) {
            return true;
        }
    }
    return false;
}

/* Unless every result is wanted, a left side needs only the solutions that the rest of the
 * statement can tell apart. */
static const Pattern *compile_subproblem(Compiler *compiler, const Statement *problem,
                                         size_t given_count, bool extends)
{
    const Statement *statement = compiler->row->statement;
    const TermVector *variables = &problem->variables;
    bool *bound = ARENA_ARRAY(compiler->scratch, bool, variables->count);
    bool *tested = ARENA_ARRAY(compiler->scratch, bool, variables->count);
    for (size_t i = 0; i < variables->count; i++) {
        Term variable = variables->items[i];
        bound[i] = i < given_count;
        tested[i] = is_in_condition(compiler, variable) ||
                    occurrences_in(compiler, statement->left, variable) >
                        occurrences_in(compiler, problem->left, variable);
    }
    if (wants_every_result(compiler) || compiler->row->is_in_condition ||
        !statement_may_be_greedy(compiler->signature, statement)) {
        return pattern_compile(compiler->arena, compiler->signature, problem->left, variables,
                               bound, extends);
    }
    return pattern_compile_greedy(compiler->arena, compiler->signature, problem->left, variables,
                                  bound, tested, extends);
}

size_t subproblem_fill(Compiler *compiler, Subproblem *problem, Term pattern, bool extends,
                       Register **operands)
{
    problem->statement = (Statement){.type = STATEMENT_EQUATION, .left = pattern};
    TermVector *variables = &problem->statement.variables;
    *variables = template_new(compiler, pattern, operands)->variables;
    size_t given_count = variables->count;
    variables_collect(compiler->arena, variables, pattern);
    problem->pattern = compile_subproblem(compiler, &problem->statement, given_count, extends);
    return given_count;
}

/* A solver for the pattern alone. Its values are not known to be reduced, since it may make
 * new terms out of the subject's parts. */
void match_generally(Compiler *compiler, Goal goal, bool extends)
{
    Row *row = compiler->row;
    Register *operands = NULL;
    Subproblem *problem = ARENA_NEW(compiler->arena, Subproblem);
    size_t given_count = subproblem_fill(compiler, problem, goal.pattern, extends, &operands);
    const TermVector *variables = &problem->statement.variables;
    operands[given_count] = goal.subject;
    Register solver = emit_primitive(compiler, (Primitive){primitive_match_start, problem, 0},
                                     operands, given_count + 1, (Facts){0}, NULL);
    row->first_solver = row->first_solver == NO_REGISTER ? solver : row->first_solver;
    row->extension_solver = extends ? solver : row->extension_solver;

    Label *again = label_new(compiler);
    label_place(compiler, again);
    emit_primitive(compiler, (Primitive){primitive_match_next, NULL, PRIMITIVE_COLLECTS}, &solver,
                   1, (Facts){0}, compiler->fail);
    compiler->fail = again;
    for (size_t i = given_count; i < variables->count; i++) {
        binding_of(compiler, variables->items[i])->value =
            emit_primitive(compiler, (Primitive){primitive_match_value, (void *)i, 0}, &solver, 1,
                           (Facts){0}, NULL);
    }
}

void match_with_axioms(Compiler *compiler, Goal goal, bool extends)
{
    Layout layout;
    require_duplicates(compiler, goal);
    const Operator *op = operator_of(compiler, goal.pattern);
    if ((op->symbol->flags & OPERATOR_AXIOMS) == OPERATOR_COMM && op->strategy.count == 0 &&
        !extends) {
        match_pair(compiler, goal);
    } else if (!layout_find(compiler, goal, extends, &layout)) {
        require_top(compiler, goal);
        match_generally(compiler, goal, extends);
    } else if ((layout.symbol->flags & OPERATOR_COMM) != 0 && layout.part_count == 2) {
        require_top(compiler, goal);
        match_split(compiler, &layout);
    } else if ((layout.symbol->flags & OPERATOR_COMM) != 0) {
        match_bag(compiler, &layout);
    } else {
        match_list(compiler, &layout);
    }
    if (!extends) {
        VECTOR_PUSH(compiler->scratch, &compiler->row->matched, goal);
    }
}

static bool has_one_solution(Compiler *compiler, Goal goal)
{
    Layout layout;
    return layout_find(compiler, goal, false, &layout) && layout.part_count <= 1 &&
           (layout.symbol->flags & OPERATOR_COMM) == 0;
}

/* Literals come first, as they refuse the most. What may have several solutions comes last,
 * when the most variables are bound. */
void match_goals(Compiler *compiler, const Goal *goals, size_t count)
{
    GoalVector later = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < count; i++) {
            if (term_is_variable(goals[i].pattern) == (pass == 1)) {
                match_simply(compiler, goals[i], &later);
            }
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < later.count; i++) {
        if (has_one_solution(compiler, later.items[i])) {
            match_with_axioms(compiler, later.items[i], false);
        } else {
            later.items[kept++] = later.items[i];
        }
    }
    for (size_t i = 0; i < kept; i++) {
        match_with_axioms(compiler, later.items[i], false);
    }
}

void match_pattern(Compiler *compiler, Term pattern, Register subject)
{
    match_goals(compiler, &(Goal){pattern, subject}, 1);
}
