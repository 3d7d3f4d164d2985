/* Matching code for a bag pattern: a loop over the elements for each argument that takes one.
 * What they leave goes to the collector variable, or is the extension.
 *
 * Elements are sorted by symbol and then by arguments. So the loop for a pattern such as `K |-> V`,
 * with K bound, starts where that key would be and ends at the next key. */
#include "rewrite/compile/compiler.h"

#include "rewrite/vm/split.h"

/* Whether just one term matches the pattern, given the variables that are bound so far. */
static bool is_determined(Compiler *compiler, Term pattern)
{
    if (term_is_variable(pattern)) {
        return is_bound(compiler, pattern);
    }
    if (!pattern_is_free(compiler, pattern)) {
        return is_ground(compiler, pattern);
    }
    for (size_t i = 0; i < term_arity(pattern); i++) {
        if (!is_determined(compiler, term_argument(pattern, i))) {
            return false;
        }
    }
    return true;
}

static size_t determined_arguments(Compiler *compiler, Term pattern)
{
    size_t count = 0;
    while (count < term_arity(pattern) && is_determined(compiler, term_argument(pattern, count))) {
        count++;
    }
    return count;
}

/* Whether the pattern, or its first argument, is a bound variable. Then even a small bag is
 * worth searching. */
static bool starts_with_value(Compiler *compiler, Term pattern)
{
    Term first = pattern_is_free(compiler, pattern) && term_arity(pattern) > 0
                     ? term_argument(pattern, 0)
                     : pattern;
    return term_is_variable(first) && is_bound(compiler, first);
}

/* What a candidate for the pattern has on top, or NULL if that does not narrow the search. */
static const Symbol *head_of(Compiler *compiler, Term pattern)
{
    if (pattern_is_free(compiler, pattern)) {
        return term_symbol(compiler->signature, pattern);
    }
    return is_determined(compiler, pattern) ? NULL : stable_top(compiler, pattern);
}

/* The position just before the first that is worth looking at. */
static Register emit_start(Compiler *compiler, const Layout *layout, Term pattern,
                           size_t key_length)
{
    const Symbol *head = head_of(compiler, pattern);
    if (head == NULL && !is_determined(compiler, pattern)) {
        return emit_index(compiler, -1);
    }
    Register *values = NULL;
    Seek *seek = ARENA_NEW(compiler->arena, Seek);
    *seek = (Seek){layout->symbol, template_new(compiler, pattern, &values), head, key_length};
    values[-1] = layout->subject;
    Primitive search = starts_with_value(compiler, pattern)
                           ? (Primitive){primitive_seek_variable, seek, 0}
                           : (Primitive){primitive_seek, seek, PRIMITIVE_FOR_TREES};
    size_t count = seek->pattern->variables.count + 1;
    if (search.function != primitive_seek_variable || key_length != 1) {
        return emit_primitive(compiler, search, values - 1, count, (Facts){0}, NULL);
    }
    /* A second entry with the key is looked for from the same place. The loop gets a copy. */
    const void *key = &layout->symbol->order;
    Register sought[] = {layout->subject, values[0], seek->head->id};
    Register start = known_find(compiler, key, sought, 3);
    if (start == NO_REGISTER) {
        start = known_add(compiler, key, sought, 3,
                          emit_primitive(compiler, search, values - 1, count, (Facts){0}, NULL));
    }
    return emit_value(compiler, instruction_on(OP_MOVE, start, NO_REGISTER, 0), (Facts){0}, NULL);
}

/* With the wrong key, a small bag is searched further and a large one is done with. */
static Label *emit_wrong_key(Compiler *compiler, const Layout *layout, Label *again)
{
    Label *wrong_key = label_new(compiler);
    emit_jump(compiler, again);
    label_place(compiler, wrong_key);
    Instruction is_tree = instruction_on(OP_TEST_FLAGS, layout->subject, NO_REGISTER, SHAPE_TREE);
    is_tree.symbol = layout->symbol;
    emit_test(compiler, is_tree, again);
    emit_jump(compiler, compiler->fail);
    return wrong_key;
}

static const bool *bound_variables(Compiler *compiler)
{
    const TermVector *variables = &compiler->row->statement->variables;
    bool *bound = ARENA_ARRAY(compiler->scratch, bool, variables->count);
    for (size_t i = 0; i < variables->count; i++) {
        bound[i] = is_bound(compiler, variables->items[i]);
    }
    return bound;
}

/* An inner loop skips, through an index, the elements that differ in a bound variable. */
static void emit_join(Compiler *compiler, const Layout *layout, Term pattern, Register position)
{
    Join join = {layout->symbol,
                 join_key_find(compiler->arena, compiler->signature, pattern,
                               &compiler->row->statement->variables, bound_variables(compiler))};
    if (join.key != NULL) {
        Register operands[] = {layout->subject, position,
                               binding_value(compiler, join.key->variable)};
        Primitive skip = {primitive_join, arena_copy(compiler->arena, &join, sizeof join), 0};
        emit_move(compiler, position,
                  emit_primitive(compiler, skip, operands, 3, (Facts){0}, NULL));
    }
}

static void emit_skip_to_repeat(Compiler *compiler, const Layout *layout, Register position)
{
    Register operands[] = {layout->subject, position};
    Primitive skip = {primitive_seek_repeat, NULL, 0};
    emit_move(compiler, position, emit_primitive(compiler, skip, operands, 2, (Facts){0}, NULL));
}

/* Returns the register of the element's position. It `repeats` if a copy is needed too. */
static Register match_element(Compiler *compiler, const Layout *layout, Term pattern, bool repeats,
                              const Register *taken, size_t taken_count)
{
    bool is_free = pattern_is_free(compiler, pattern);
    size_t key_length = is_free ? determined_arguments(compiler, pattern) : 0;
    bool has_key = is_free ? key_length > 0 : is_determined(compiler, pattern);
    size_t sought = starts_with_value(compiler, pattern) ? 1 : 0;
    Label *exhausted = compiler->fail;
    label_open(compiler, exhausted);
    Register position = emit_start(compiler, layout, pattern, key_length);
    Label *again = label_new(compiler);
    Label *wrong_key = !has_key                        ? again
                       : sought > 0 && key_length <= 1 ? exhausted
                                                       : emit_wrong_key(compiler, layout, again);

    label_place(compiler, again);
    if (repeats && !has_key) {
        emit_skip_to_repeat(compiler, layout, position);
    } else if (is_free && !has_key && taken_count > 0) {
        emit_join(compiler, layout, pattern, position);
    }
    Instruction next = instruction_on(OP_NEXT, layout->subject, NO_REGISTER, 0);
    Scan scan = {layout->symbol, head_of(compiler, pattern)};
    next.result = position;
    next.scan = arena_copy(compiler->arena, &scan, sizeof scan);
    set_operands(compiler, &next, taken, taken_count);
    emit_test(compiler, next, compiler->fail);
    Register element = emit_element(compiler, layout, position, 0);

    if (!is_free) {
        compiler->fail = wrong_key;
        match_pattern(compiler, pattern, element);
        compiler->fail = has_key ? again : compiler->fail;
        return position;
    }
    compiler->fail = again;
    Goal *goals = match_head(compiler, (Goal){pattern, element});
    compiler->fail = exhausted;
    match_goals(compiler, goals, sought);
    compiler->fail = wrong_key;
    match_goals(compiler, goals + sought, key_length - sought);
    compiler->fail = again;
    match_goals(compiler, goals + key_length, term_arity(pattern) - key_length);
    return position;
}

void match_bag(Compiler *compiler, Layout *layout)
{
    layout_begin(compiler, layout);
    Part *rest = part_new(compiler, layout, primitive_without, layout->symbol);
    Term collector = TERM_NONE;
    Plan plan = plan_bag(compiler->scratch, compiler->signature, layout->pattern,
                         &compiler->row->statement->variables, bound_variables(compiler));
    for (const PlanStep *step = plan.items; step < plan.items + plan.count; step++) {
        if (term_is_variable(step->pattern) &&
            variables_find(&layout->known_front, step->pattern) >= 0) {
            continue;
        }
        bool collects = step->width.most > 1 && step->multiplicity == 1;
        collector = collects ? step->pattern : collector;
        for (size_t i = 0; !collects && i < step->multiplicity; i++) {
            Register position =
                match_element(compiler, layout, step->pattern, i + 1 < step->multiplicity,
                              rest->operands.items + 1, rest->operands.count - 1);
            VECTOR_PUSH(compiler->scratch, &rest->operands, position);
        }
    }
    if (collector != TERM_NONE) {
        part_bind(compiler, layout, collector, rest);
    } else if (layout->extends) {
        compiler->row->before = rest;
    }
}

void match_split(Compiler *compiler, Layout *layout)
{
    Subproblem problem;
    Register *unused = NULL;
    subproblem_fill(compiler, &problem, layout->pattern, false, &unused);
    Split *split = ARENA_NEW(compiler->arena, Split);
    *split = (Split){layout->symbol, pattern_split_order(problem.pattern)};

    Label *exhausted = compiler->fail;
    label_open(compiler, exhausted);
    emit_sort_test(compiler, layout->subject, term_sort(compiler->signature, layout->pattern),
                   exhausted);
    Register operands[] = {layout->subject, emit_index(compiler, SPLIT_START)};
    Label *again = label_new(compiler);
    label_place(compiler, again);
    Primitive next = {primitive_split_next, split, PRIMITIVE_COLLECTS};
    emit_move(compiler, operands[1],
              emit_primitive(compiler, next, operands, 2, (Facts){0}, exhausted));
    compiler->fail = again;
    for (size_t i = 0; i < 2; i++) {
        Part *part =
            part_new(compiler, layout, i == 0 ? primitive_split_share : primitive_split_rest,
                     layout->symbol);
        VECTOR_PUSH(compiler->scratch, &part->operands, operands[1]);
        part_bind(compiler, layout, i == 0 ? split->order.first : split->order.second, part);
    }
    compiler->fail = split->order.is_final ? exhausted : again;
}
