/* The decision tree: finds the statements whose left sides have the right operators.
 *
 * It is a backtracking automaton (Le Fessant and Maranget, "Optimizing pattern matching", 2001).
 * Each statement appears in it once, so the code is linear in the size of the statements. A
 * statement moves ahead of an earlier one only if no term matches both, so the first that
 * applies is still the first that was declared. */
#include "rewrite/compile/compiler.h"

/* False if the term has more subterms than the budget. */
static bool count_occurrences(Compiler *compiler, Row *row, Term term, size_t *budget)
{
    if (term == TERM_NONE) {
        return true;
    }
    if (term_is_variable(term)) {
        row->occurrences[variables_find(&row->statement->variables, term)]++;
    }
    context_check_stack(compiler->context);
    for (size_t i = 0; i < term_arity(term); i++) {
        if ((*budget)-- == 0 || !count_occurrences(compiler, row, term_argument(term, i), budget)) {
            return false;
        }
    }
    return true;
}

/* The sort of a lazy argument does not show its memberships until a matcher asks for them. */
static bool hides_memberships(Compiler *compiler, Term pattern)
{
    bool hides = operator_of(compiler, pattern)->strategy.count > 0;
    for (size_t i = 0; !hides && i < term_arity(pattern); i++) {
        hides = hides_memberships(compiler, term_argument(pattern, i));
    }
    return hides;
}

static bool needs_interpreter(Compiler *compiler, Row *row)
{
    const Statement *statement = row->statement;
    bool memberships = compiler->program->has_memberships;
    size_t budget = LARGEST_COMPILED_STATEMENT;
    bool simple = count_occurrences(compiler, row, statement->left, &budget) &&
                  !(memberships && hides_memberships(compiler, statement->left));
    for (size_t i = 0; simple && i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        Term pattern = fragment->type == FRAGMENT_MATCH     ? fragment->left
                       : fragment->type == FRAGMENT_REWRITE ? fragment->right
                                                            : TERM_NONE;
        simple = count_occurrences(compiler, row, fragment->left, &budget) &&
                 count_occurrences(compiler, row, fragment->right, &budget) &&
                 !(memberships && pattern != TERM_NONE && hides_memberships(compiler, pattern));
    }
    return !simple || (statement->right != TERM_NONE && !is_ground(compiler, statement->right) &&
                       !count_occurrences(compiler, row, statement->right, &budget));
}

Row *row_new(Compiler *compiler, const Statement *statement)
{
    size_t count = statement->variables.count;
    Row *row = ARENA_NEW(compiler->scratch, Row);
    row->statement = statement;
    row->extension_solver = row->first_solver = NO_REGISTER;
    row->occurrences = ARENA_ARRAY(compiler->scratch, size_t, count);
    row->bindings = ARENA_ARRAY(compiler->scratch, Binding, count);
    for (size_t i = 0; i < count; i++) {
        row->bindings[i].value = NO_REGISTER;
    }
    row->is_interpreted = needs_interpreter(compiler, row);
    return row;
}

void row_add_goal(Compiler *compiler, Row *row, Term pattern, Register subject)
{
    if (subject != NO_REGISTER) {
        GoalVector *goals = pattern_is_free(compiler, pattern) ? &row->heads : &row->rest;
        VECTOR_PUSH(compiler->scratch, goals, (Goal){pattern, subject});
    }
}

/* The row's pattern for a register that is still to be switched on, or TERM_NONE. */
static Term head_at(const Row *row, Register subject)
{
    for (size_t i = 0; i < row->heads.count; i++) {
        if (row->heads.items[i].subject == subject) {
            return row->heads.items[i].pattern;
        }
    }
    return TERM_NONE;
}

static bool rows_exclude(const Row *first, const Row *second)
{
    for (size_t i = 0; i < first->heads.count; i++) {
        Term other = head_at(second, first->heads.items[i].subject);
        if (other != TERM_NONE &&
            term_node(other)->symbol != term_node(first->heads.items[i].pattern)->symbol) {
            return true;
        }
    }
    return false;
}

/* Takes out of `rows` those that a switch on `subject` can serve now. */
static RowVector take_group(Compiler *compiler, RowVector *rows, Register subject)
{
    RowVector group = {0};
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        Row *row = rows->items[i];
        bool joins = head_at(row, subject) != TERM_NONE;
        for (size_t j = 0; joins && j < kept; j++) {
            joins = rows_exclude(row, rows->items[j]);
        }
        if (joins) {
            VECTOR_PUSH(compiler->scratch, &group, row);
        } else {
            rows->items[kept++] = row;
        }
    }
    rows->count = kept;
    return group;
}

/* Replaces each row's goal for `subject` by goals for its arguments. */
static void descend(Compiler *compiler, RowVector rows, Register subject)
{
    Term *patterns = ARENA_ARRAY(compiler->scratch, Term, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        patterns[i] = head_at(rows.items[i], subject);
    }
    Register *arguments = unpack_arguments(compiler, subject, rows.items, patterns, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        Row *row = rows.items[i];
        size_t kept = 0;
        for (size_t j = 0; j < row->heads.count; j++) {
            if (row->heads.items[j].subject != subject) {
                row->heads.items[kept++] = row->heads.items[j];
            }
        }
        row->heads.count = kept;
        VECTOR_PUSH(compiler->scratch, &row->matched, (Goal){patterns[i], subject});
        for (size_t j = 0; j < term_arity(patterns[i]); j++) {
            row_add_goal(compiler, row, term_argument(patterns[i], j), arguments[j]);
        }
    }
}

/* The switch refuses error terms if no row could match one: that one test then vouches for the
 * sorts of everything below. */
static void compile_switch(Compiler *compiler, RowVector group, Register subject, Label *otherwise)
{
    uint16_t first = UINT16_MAX;
    uint16_t last = 0;
    bool well_sorted = true;
    for (size_t i = 0; i < group.count; i++) {
        Term pattern = head_at(group.items[i], subject);
        uint16_t id = term_node(pattern)->symbol;
        first = id < first ? id : first;
        last = id > last ? id : last;
        well_sorted = well_sorted && pattern_has_sort(compiler, pattern);
    }
    size_t count = (size_t)last - first + 1;
    RowVector *cases = ARENA_ARRAY(compiler->scratch, RowVector, count);
    for (size_t i = 0; i < group.count; i++) {
        size_t index = term_node(head_at(group.items[i], subject))->symbol - first;
        VECTOR_PUSH(compiler->scratch, &cases[index], group.items[i]);
    }
    size_t position = compiler->code.count;
    Switch *table = emit_switch(compiler, subject, first, count, well_sorted, otherwise);
    Scope scope = scope_save(compiler);
    for (size_t i = 0; i < count; i++) {
        if (cases[i].count > 0) {
            scope_restore(compiler, scope);
            table->jumps[i] = (int32_t)(compiler->code.count - position);
            learn_symbol(compiler, subject, compiler->signature->symbols.items[first + i],
                         well_sorted);
            descend(compiler, cases[i], subject);
            compile_rows(compiler, cases[i], otherwise);
        }
    }
}

static bool needs_sort(const Row *row, Register subject, const Sort *sort)
{
    for (size_t i = 0; i < row->rest.count; i++) {
        Goal goal = row->rest.items[i];
        if (goal.subject == subject && term_is_variable(goal.pattern) &&
            term_node(goal.pattern)->sort == sort->id) {
            return true;
        }
    }
    return false;
}

/* Makes a sort test that the first rows have in common once for all of them. Nothing then
 * stands between their conditions, so they share what they compute. Returns how many rows. */
static size_t share_sort_test(Compiler *compiler, RowVector rows, Label *otherwise)
{
    const GoalVector *goals = &rows.items[0]->rest;
    for (size_t i = 0; i < goals->count; i++) {
        Goal goal = goals->items[i];
        const Sort *sort = term_sort(compiler->signature, goal.pattern);
        if (!term_is_variable(goal.pattern) || known_to_have_sort(compiler, goal.subject, sort)) {
            continue;
        }
        size_t count = 1;
        while (count < rows.count && needs_sort(rows.items[count], goal.subject, sort)) {
            count++;
        }
        if (count > 1) {
            emit_sort_test(compiler, goal.subject, sort, otherwise);
            return count;
        }
    }
    return 0;
}

/* The first of the top row's registers on which the longest run of rows has a pattern. */
static Register choose_subject(RowVector rows)
{
    Register best = NO_REGISTER;
    size_t longest = 0;
    for (size_t i = 0; i < rows.items[0]->heads.count; i++) {
        Register subject = rows.items[0]->heads.items[i].subject;
        size_t run = 1;
        while (run < rows.count && head_at(rows.items[run], subject) != TERM_NONE) {
            run++;
        }
        best = run > longest ? subject : best;
        longest = run > longest ? run : longest;
    }
    return best;
}

void compile_rows(Compiler *compiler, RowVector rows, Label *otherwise)
{
    context_check_stack(compiler->context);
    label_open(compiler, otherwise);
    while (rows.count > 0) {
        Label *next = label_new(compiler);
        size_t taken = 0;
        if (rows.items[0]->heads.count > 0) {
            Register subject = choose_subject(rows);
            compile_switch(compiler, take_group(compiler, &rows, subject), subject, next);
        } else if ((taken = share_sort_test(compiler, rows, next)) > 0) {
            compile_rows(compiler, (RowVector){rows.items, taken, taken}, next);
        } else {
            taken = 1;
            compile_statement(compiler, rows.items[0], next);
        }
        rows.items += taken;
        rows.count -= taken;
        if (next->jumps.count == 0) {
            return; /* a statement always applies, and the rest never will */
        }
        label_place(compiler, next);
    }
    emit_jump(compiler, otherwise);
}
