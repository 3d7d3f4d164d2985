/* Compiling a pattern: first its tree of nodes, then the order in which they are matched. */
#include "rewrite/match/pattern.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/literal.h"
#include "core/statement.h"

typedef struct Compiler {
    Arena *arena;
    Context *context;
    Pattern *pattern;
    bool *bound;  /* for each variable, at the point that has been reached */
    size_t *uses; /* for each variable, if the pattern is greedy; otherwise NULL */
} Compiler;

static PatternNode *node_of_type(Compiler *compiler, PatternType type, Term term)
{
    PatternNode *node = ARENA_NEW(compiler->arena, PatternNode);
    *node = (PatternNode){type, compiler->pattern->node_count++, term, .multiplicity = 1};
    if (term != TERM_NONE) {
        node->symbol = term_symbol(compiler->pattern->signature, term);
        node->stable = !pattern_may_collapse(compiler->context, compiler->pattern->signature, term);
    }
    return node;
}

static PatternType type_of(const Signature *signature, Term term)
{
    const Symbol *symbol = term_symbol(signature, term);
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        return (symbol->flags & OPERATOR_COMM) != 0 ? PATTERN_BAG : PATTERN_LIST;
    }
    if (term_shape(term) == SHAPE_ITERATED || symbol == signature->successor) {
        return PATTERN_ITERATED;
    }
    return (symbol->flags & OPERATOR_AXIOMS) != 0 ? PATTERN_BINARY : PATTERN_FREE;
}

/* `built` has a node for each argument that has variables, or is NULL if none has. */
static void add_arguments(Compiler *compiler, PatternNode *node, PatternNode **built)
{
    Cursor cursor = cursor_at(node->term, 0);
    PatternNode *last = NULL;
    for (size_t i = 0; i < term_arity(node->term); i++) {
        Term term = cursor_next(&cursor);
        if (node->type == PATTERN_BAG && last != NULL &&
            term_equal(compiler->context, last->term, term)) {
            last->multiplicity++;
            continue;
        }
        last = built != NULL && built[i] != NULL ? built[i]
                                                 : node_of_type(compiler, PATTERN_GROUND, term);
        if (node->type == PATTERN_BAG || node->type == PATTERN_LIST) {
            last->width = plan_width(compiler->context, node->symbol, term);
        }
        VECTOR_PUSH(compiler->arena, &node->arguments, last);
    }
}

static PatternNode *leftover_new(Compiler *compiler)
{
    PatternNode *node = node_of_type(compiler, PATTERN_LEFTOVER, TERM_NONE);
    node->width = (Width){0, WIDTH_UNBOUNDED};
    node->greedy = compiler->uses != NULL;
    return node;
}

/* The steps in a first order, with the leftovers that extension needs. */
static void add_steps(Compiler *compiler, PatternNode *node, bool extensible)
{
    if (extensible && (node->type == PATTERN_LIST || node->type == PATTERN_BAG)) {
        VECTOR_PUSH(compiler->arena, &node->steps, leftover_new(compiler));
    }
    for (size_t i = 0; i < node->arguments.count; i++) {
        VECTOR_PUSH(compiler->arena, &node->steps, node->arguments.items[i]);
    }
    if (extensible && node->type == PATTERN_LIST) {
        VECTOR_PUSH(compiler->arena, &node->steps, leftover_new(compiler));
    }
}

/* Returns NULL for a ground term that only has to be compared. `extensible` says that the term
 * may be matched against the whole subject, with extension. */
static PatternNode *build(Compiler *compiler, Term term, bool extensible)
{
    const Signature *signature = compiler->pattern->signature;
    if (term_is_variable(term)) {
        PatternNode *node = node_of_type(compiler, PATTERN_VARIABLE, term);
        node->variable = (size_t)variables_find(&compiler->pattern->variables, term);
        node->sort = term_sort(signature, term);
        if (compiler->uses != NULL) {
            compiler->uses[node->variable]++;
        }
        return node;
    }
    context_check_stack(compiler->context);
    PatternType type = type_of(signature, term);
    bool passes_on = extensible && pattern_may_collapse(compiler->context, signature, term);
    PatternNode **built = NULL;
    Cursor cursor = cursor_at(term, 0);
    for (size_t i = 0; i < term_arity(term); i++) {
        PatternNode *argument = build(compiler, cursor_next(&cursor), passes_on);
        if (argument != NULL) {
            built = built ? built : ARENA_ARRAY(compiler->arena, PatternNode *, term_arity(term));
            built[i] = argument;
        }
    }
    if (built == NULL && (!extensible || type == PATTERN_FREE || type == PATTERN_BINARY)) {
        return NULL;
    }
    PatternNode *node = node_of_type(compiler, type, term);
    add_arguments(compiler, node, built);
    if (term_is_integer(term)) {
        node->iterations = term;
        VECTOR_PUSH(compiler->arena, &node->arguments,
                    node_of_type(compiler, PATTERN_GROUND, term_small(0)));
    } else if (type == PATTERN_ITERATED) {
        node->iterations = term_iterations(term);
    }
    if (type != PATTERN_FREE) {
        add_steps(compiler, node, extensible);
    }
    return node;
}

static bool will_be_known(const Compiler *compiler, const PatternNode *node)
{
    context_check_stack(compiler->context);
    for (size_t i = 0; i < node->arguments.count; i++) {
        if (!will_be_known(compiler, node->arguments.items[i])) {
            return false;
        }
    }
    return node->type != PATTERN_VARIABLE || compiler->bound[node->variable];
}

/* Whether the node has at most one solution. Such nodes go first, since what they bind narrows
 * the search of the others and the order of solutions stays the same. */
static bool is_determined(const Compiler *compiler, const PatternNode *node)
{
    context_check_stack(compiler->context);
    size_t open_count = 0;
    for (size_t i = 0; i < node->arguments.count; i++) {
        const PatternNode *argument = node->arguments.items[i];
        if (!is_determined(compiler, argument)) {
            return false;
        }
        bool placed = node->type == PATTERN_FREE ||
                      (node->type == PATTERN_LIST && argument->width.least == argument->width.most);
        open_count += !placed && !will_be_known(compiler, argument);
    }
    return open_count <= 1;
}

static void arrange(Compiler *compiler, PatternNode *node);

static void move_step(PatternNodes *steps, size_t from, size_t to)
{
    PatternNode *moved = steps->items[from];
    for (size_t i = from; i > to; i--) {
        steps->items[i] = steps->items[i - 1];
    }
    steps->items[to] = moved;
}

static void arrange_independent_steps(Compiler *compiler, PatternNodes *steps)
{
    for (size_t i = 0; i < steps->count; i++) {
        for (size_t j = i; j < steps->count && i + 1 < steps->count; j++) {
            if (is_determined(compiler, steps->items[j])) {
                move_step(steps, j, i);
                break;
            }
        }
        arrange(compiler, steps->items[i]);
    }
}

/* Binds the variables that hang on free operators alone, and makes steps of the rest. */
static void arrange_skeleton(Compiler *compiler, PatternNode *top, PatternNode *node)
{
    context_check_stack(compiler->context);
    for (size_t i = 0; i < node->arguments.count; i++) {
        PatternNode *argument = node->arguments.items[i];
        if (argument->type == PATTERN_FREE) {
            arrange_skeleton(compiler, top, argument);
        } else if (argument->type == PATTERN_VARIABLE) {
            compiler->bound[argument->variable] = true;
        } else if (argument->type != PATTERN_GROUND) {
            VECTOR_PUSH(compiler->arena, &top->steps, argument);
        }
    }
}

static void add_element_sort(Arena *arena, SortVector *sorts, const Sort *sort)
{
    for (size_t i = 0; i < sorts->count; i++) {
        if (sort_leq(sort, sorts->items[i])) {
            return;
        }
    }
    VECTOR_PUSH(arena, sorts, sort);
}

/* The variable's own sort, and the domains of all declarations that lead there. */
static void find_element_sorts(Arena *arena, PatternNode *variable, const Symbol *symbol)
{
    SortVector *sorts = &variable->element_sorts;
    add_element_sort(arena, sorts, variable->sort);
    for (size_t i = 0; i < sorts->count; i++) {
        for (size_t j = 0; j < symbol->declarations.count; j++) {
            const Declaration *declaration = symbol->declarations.items[j];
            if (sort_leq(declaration->range, sorts->items[i])) {
                add_element_sort(arena, sorts, declaration->domain[0]);
                add_element_sort(arena, sorts, declaration->domain[1]);
            }
        }
    }
}

static bool is_greedy_collector(const Compiler *compiler, const PlanStep *step)
{
    return compiler->uses != NULL && term_is_variable(step->pattern) && !step->known &&
           step->width.least == 1 && step->width.most > 1 &&
           compiler->uses[variables_find(&compiler->pattern->variables, step->pattern)] == 1;
}

static void arrange_bag(Compiler *compiler, PatternNode *node)
{
    const Pattern *pattern = compiler->pattern;
    Plan plan = plan_bag(compiler->arena, pattern->signature, node->term, &pattern->variables,
                         compiler->bound);
    /* Where an equation just splits a bag, Maude gives the first element to the second variable. */
    if (plan.count == 2 && plan.items[0].pattern == term_argument(node->term, 0) &&
        is_greedy_collector(compiler, &plan.items[0]) &&
        is_greedy_collector(compiler, &plan.items[1])) {
        PlanStep first = plan.items[0];
        plan.items[0] = plan.items[1];
        plan.items[1] = first;
    }
    size_t placed = 0;
    size_t taken = 0;
    for (size_t i = 0; i < plan.count; i++) {
        const PlanStep *step = &plan.items[i];
        /* The leftover is pushed along until a collector comes, as plan.h says. */
        placed += node->steps.items[placed]->type == PATTERN_LEFTOVER && !step->known &&
                  step->width.most > 1 && step->multiplicity == 1 &&
                  (taken < 2 || compiler->uses != NULL);
        taken += step->known || step->width.most == 1 ? step->multiplicity : 0;
        size_t from = placed;
        while (node->steps.items[from]->term != step->pattern) {
            from++;
        }
        PatternNode *argument = node->steps.items[from];
        move_step(&node->steps, from, placed++);
        if (argument->type == PATTERN_VARIABLE && !node->symbol->range->has_memberships) {
            find_element_sorts(compiler->arena, argument, node->symbol);
        }
        argument->key = join_key_find(compiler->arena, pattern->signature, argument->term,
                                      &pattern->variables, compiler->bound);
        if (argument->key != NULL) {
            argument->key_variable =
                (size_t)variables_find(&pattern->variables, argument->key->variable);
        }
        arrange(compiler, argument);
    }
}

/* Those of one element go first, as in match_list.c. */
static void arrange_list(Compiler *compiler, PatternNode *node)
{
    for (size_t i = 0; i < 2 * node->arguments.count; i++) {
        PatternNode *argument = node->arguments.items[i % node->arguments.count];
        if ((argument->width.least == argument->width.most) == (i < node->arguments.count)) {
            arrange(compiler, argument);
        }
    }
}

static void arrange(Compiler *compiler, PatternNode *node)
{
    context_check_stack(compiler->context);
    switch (node->type) {
    case PATTERN_VARIABLE:
        compiler->bound[node->variable] = true;
        break;
    case PATTERN_BAG:
        arrange_bag(compiler, node);
        break;
    case PATTERN_LIST:
        arrange_list(compiler, node);
        break;
    case PATTERN_FREE:
        arrange_skeleton(compiler, node, node);
        arrange_independent_steps(compiler, &node->steps);
        break;
    default:
        arrange_independent_steps(compiler, &node->steps);
        break;
    }
}

/* Under idempotence with extension, one argument chooses the subject of the other. */
static void mark_greedy(Compiler *compiler, PatternNode *node)
{
    context_check_stack(compiler->context);
    if ((node->symbol->flags & OPERATOR_IDEM) != 0) {
        return;
    }
    node->greedy = node->type != PATTERN_VARIABLE || compiler->uses[node->variable] == 1;
    for (size_t i = 0; i < node->arguments.count; i++) {
        mark_greedy(compiler, node->arguments.items[i]);
        node->greedy = node->greedy && node->arguments.items[i]->greedy;
    }
}

static const PatternNode *parts_new(Compiler *compiler, PatternType type)
{
    PatternNode *node = node_of_type(compiler, type, TERM_NONE);
    PatternNode *any = node_of_type(compiler, PATTERN_ANY, TERM_NONE);
    any->width = (Width){2, WIDTH_UNBOUNDED};
    node->iterations = term_small(0);
    VECTOR_PUSH(compiler->arena, &node->arguments, any);
    add_steps(compiler, node, true);
    return node;
}

static const Pattern *compile(Arena *arena, const Signature *signature, Term term,
                              const TermVector *variables, const bool *bound, size_t *uses,
                              bool extension)
{
    Pattern *pattern = ARENA_NEW(arena, Pattern);
    *pattern = (Pattern){.signature = signature, .extension = extension};
    Compiler compiler = {arena, arena->context, pattern, ARENA_ARRAY(arena, bool, variables->count),
                         uses};
    for (size_t i = 0; i < variables->count; i++) {
        VECTOR_PUSH(arena, &pattern->variables, variables->items[i]);
        compiler.bound[i] = bound != NULL && bound[i];
    }
    PatternNode *root = build(&compiler, term, extension);
    root = root != NULL ? root : node_of_type(&compiler, PATTERN_GROUND, term);
    arrange(&compiler, root);
    if (uses != NULL) {
        mark_greedy(&compiler, root);
    }
    pattern->root = root;
    if (extension && !root->stable) {
        pattern->bag_parts = parts_new(&compiler, PATTERN_BAG);
        pattern->list_parts = parts_new(&compiler, PATTERN_LIST);
        pattern->iterated_parts = parts_new(&compiler, PATTERN_ITERATED);
    }
    return pattern;
}

const Pattern *pattern_compile(Arena *arena, const Signature *signature, Term term,
                               const TermVector *variables, const bool *bound, bool extension)
{
    return compile(arena, signature, term, variables, bound, NULL, extension);
}

const Pattern *pattern_compile_greedy(Arena *arena, const Signature *signature, Term term,
                                      const TermVector *variables, const bool *bound,
                                      const bool *tested, bool extension)
{
    size_t *uses = ARENA_ARRAY(arena, size_t, variables->count);
    for (size_t i = 0; i < variables->count; i++) {
        uses[i] = tested[i];
    }
    return compile(arena, signature, term, variables, bound, uses, extension);
}

const Pattern *pattern_compile_left(Arena *arena, const Signature *signature,
                                    const Statement *statement, bool extension)
{
    const TermVector *variables = &statement->variables;
    bool is_goal = statement->type == STATEMENT_EQUATION && statement->right == TERM_NONE;
    if (statement->type == STATEMENT_RULE || is_goal) {
        return compile(arena, signature, statement->left, variables, NULL, NULL, extension);
    }
    TermVector tested = {0};
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        variables_collect(arena, &tested, fragment->left);
        if (fragment->type != FRAGMENT_SORT) {
            variables_collect(arena, &tested, fragment->right);
        }
    }
    bool *is_tested = ARENA_ARRAY(arena, bool, variables->count);
    for (size_t i = 0; i < variables->count; i++) {
        is_tested[i] = variables_find(&tested, variables->items[i]) >= 0;
    }
    return pattern_compile_greedy(arena, signature, statement->left, variables, NULL, is_tested,
                                  extension);
}

SplitOrder pattern_split_order(const Pattern *pattern)
{
    const PatternNode *first = pattern->root->steps.items[0];
    const PatternNode *second = pattern->root->steps.items[1];
    return (SplitOrder){.first = first->term,
                        .second = second->term,
                        .first_may_vanish = first->width.least == 0,
                        .second_may_vanish = second->width.least == 0,
                        .first_is_greedy = first->greedy,
                        .first_survives_first = first == pattern->root->arguments.items[0],
                        .is_final = first->greedy && second->greedy};
}
