/* Sort inference: for each register, the set of sorts that its term may have.
 *
 * Nothing is assumed of what a call returns, since it may be an error term. Knowledge comes
 * from tests that have passed, and flows down from a node to its arguments and up from
 * arguments to a new node. In an error-free kind (error_free.c) there is little to ask. */
#include "rewrite/compile/compiler.h"

#include "core/sort_table.h"

static uint8_t *sorts_new(Compiler *compiler)
{
    return ARENA_ARRAY(compiler->scratch, uint8_t, compiler->signature->sorts.count);
}

static bool sorts_have(SortSet sorts, const Sort *sort)
{
    return sorts == NULL || sorts[sort->id] != 0;
}

SortSet sorts_exactly(Compiler *compiler, const Sort *sort)
{
    if (sort->subsorts.count == 0 && !sort_is_kind(sort)) {
        return sort->covers;
    }
    uint8_t *sorts = sorts_new(compiler);
    sorts[sort->id] = 1;
    return sorts;
}

bool sorts_within(const Kind *kind, SortSet sorts, SortSet bound)
{
    for (size_t i = 0; sorts != bound && i < kind->sorts.count; i++) {
        if (sorts_have(sorts, kind->sorts.items[i]) && !sorts_have(bound, kind->sorts.items[i])) {
            return false;
        }
    }
    return true;
}

static bool sorts_meet(const Kind *kind, SortSet first, SortSet second)
{
    for (size_t i = 0; i < kind->sorts.count; i++) {
        if (sorts_have(first, kind->sorts.items[i]) && sorts_have(second, kind->sorts.items[i])) {
            return true;
        }
    }
    return false;
}

static SortSet combine(Compiler *compiler, const Kind *kind, SortSet first, SortSet second,
                       bool both)
{
    if (sorts_within(kind, first, second)) {
        return both ? first : second;
    }
    if (sorts_within(kind, second, first)) {
        return both ? second : first;
    }
    uint8_t *sorts = sorts_new(compiler);
    for (size_t i = 0; i < kind->sorts.count; i++) {
        uint16_t id = kind->sorts.items[i]->id;
        sorts[id] = both ? first[id] & second[id] : first[id] | second[id];
    }
    return sorts;
}

SortSet sorts_union(Compiler *compiler, const Kind *kind, SortSet first, SortSet second)
{
    return combine(compiler, kind, first, second, false);
}

SortSet sorts_possible(const Compiler *compiler, const Kind *kind, Facts facts)
{
    const Sort *top = compiler->program->top_sorts[kind->id];
    return top != NULL && sorts_have(facts.sorts, kind_sort(kind)) ? top->covers : facts.sorts;
}

static void narrow(Compiler *compiler, Register subject, const Kind *kind, SortSet sorts)
{
    Facts facts = facts_of(compiler, subject);
    facts.sorts = combine(compiler, kind, sorts_possible(compiler, kind, facts), sorts, true);
    learn(compiler, subject, facts);
}

bool known_to_have_sort(const Compiler *compiler, Register subject, const Sort *sort)
{
    return sorts_within(sort->kind,
                        sorts_possible(compiler, sort->kind, facts_of(compiler, subject)),
                        sort->covers);
}

void emit_sort_test(Compiler *compiler, Register subject, const Sort *sort, Label *otherwise)
{
    if (!known_to_have_sort(compiler, subject, sort)) {
        Instruction test = instruction_on(OP_TEST_SORT, subject, NO_REGISTER, 0);
        test.sort_test =
            arena_copy(compiler->arena, &(SortTest){sort->kind, sort->covers}, sizeof(SortTest));
        emit_test(compiler, test, otherwise);
        narrow(compiler, subject, sort->kind, sort->covers);
    }
}

void learn_symbol(Compiler *compiler, Register subject, const Symbol *symbol, bool well_sorted)
{
    if (symbol->range->has_memberships || symbol->leaf != LEAF_NONE) {
        return;
    }
    uint8_t *sorts = sorts_new(compiler);
    sorts[kind_sort(symbol->range)->id] = !well_sorted && symbol->arity > 0;
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Sort *range = symbol->declarations.items[i]->range;
        sorts[range->id] |= !well_sorted || !sort_is_kind(range);
    }
    narrow(compiler, subject, symbol->range, sorts);
}

Facts argument_facts(Compiler *compiler, Register parent, const Symbol *symbol, size_t index)
{
    Facts known = facts_of(compiler, parent);
    const Operator *op = &compiler->program->operators[symbol->id];
    Facts facts = {.reduced = known.arguments_reduced && operator_is_eager(op, index)};
    if (symbol->range->has_memberships || sorts_have(known.sorts, kind_sort(symbol->range))) {
        return facts;
    }
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        if (sorts_have(known.sorts, declaration->range)) {
            SortSet sorts = declaration->domain[index]->covers;
            facts.sorts = facts.sorts == NULL
                              ? sorts
                              : sorts_union(compiler, symbol->domain[index], facts.sorts, sorts);
        }
    }
    return facts;
}

/* Whether a term that the symbol's axioms collapse to is never above the term as written. */
static bool collapses_downward(const Signature *signature, const Symbol *symbol)
{
    if ((symbol->flags & (OPERATOR_ID | OPERATOR_IDEM)) == 0) {
        return true;
    }
    uint16_t identity = symbol->identity ? term_sort_id(signature, symbol->identity) : 0;
    for (size_t i = 0; i < symbol->range->sorts.count; i++) {
        uint16_t id = symbol->range->sorts.items[i]->id;
        const struct {
            unsigned flag;
            uint16_t left, right;
        } ways[] = {{OPERATOR_LEFT_ID, identity, id},
                    {OPERATOR_RIGHT_ID, id, identity},
                    {OPERATOR_IDEM, id, id}};
        for (size_t j = 0; j < 3; j++) {
            if ((symbol->flags & ways[j].flag) != 0 &&
                !signature->sorts.items[symbol_result_sort2(symbol, ways[j].left, ways[j].right)]
                     ->covers[id]) {
                return false;
            }
        }
    }
    return true;
}

/* With overloading that is not preregular, a smaller argument need not give a smaller sort, but
 * it still gives a sort. */
static bool bounds_its_instances(Compiler *compiler, Term pattern)
{
    context_check_stack(compiler->context);
    for (size_t i = 0; i < term_arity(pattern); i++) {
        if (!bounds_its_instances(compiler, term_argument(pattern, i))) {
            return false;
        }
    }
    return collapses_downward(compiler->signature, term_symbol(compiler->signature, pattern));
}

bool pattern_has_sort(Compiler *compiler, Term pattern)
{
    return !sort_is_kind(term_sort(compiler->signature, pattern)) &&
           bounds_its_instances(compiler, pattern);
}

/* False if the declaration cannot fit. */
static bool choose_row(Compiler *compiler, const SortRow *row, const Register *arguments,
                       size_t arity, SortChoice *choice)
{
    *choice = (SortChoice){.sort = row->range->id};
    for (size_t i = 0; i < arity; i++) {
        const Sort *wanted = row->domain[i];
        if (!sorts_meet(wanted->kind, facts_of(compiler, arguments[i]).sorts, wanted->covers)) {
            return false;
        }
        if (!known_to_have_sort(compiler, arguments[i], wanted)) {
            VECTOR_PUSH(compiler->arena, &choice->checks, (SortCheck){i, wanted});
        }
    }
    return true;
}

Register emit_construct(Compiler *compiler, const Symbol *symbol, const Register *arguments,
                        bool reduced)
{
    Construction *construction = ARENA_NEW(compiler->arena, Construction);
    uint8_t *sorts = sorts_new(compiler);
    const SortTable *table = symbol->sort_table;
    bool is_certain = false;
    for (size_t i = 0; !is_certain; i++) {
        SortChoice choice = {.sort = kind_sort(symbol->range)->id};
        if (i == table->rows.count ||
            choose_row(compiler, &table->rows.items[i], arguments, symbol->arity, &choice)) {
            VECTOR_PUSH(compiler->arena, &construction->choices, choice);
            sorts[choice.sort] = 1;
            is_certain = choice.checks.count == 0;
        }
    }
    bool arguments_reduced = true;
    for (size_t i = 0; i < symbol->arity; i++) {
        arguments_reduced &= facts_of(compiler, arguments[i]).reduced;
    }
    construction->symbol = symbol->id;
    construction->flags =
        (reduced ? NODE_REDUCED : 0) | (arguments_reduced ? NODE_ARGUMENTS_REDUCED : 0);

    Instruction construct = instruction(OP_CONSTRUCT);
    construct.construction = construction;
    set_operands(compiler, &construct, arguments, symbol->arity);
    /* A membership may yet lower the sort. */
    bool is_final = compiler->program->operators[symbol->id].memberships.count == 0;
    return emit_value(compiler, construct,
                      (Facts){is_final ? sorts : NULL, reduced, arguments_reduced}, NULL);
}
