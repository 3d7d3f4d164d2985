/* What list and bag patterns have in common. Each argument of such a pattern must either take
 * exactly one element, or be a fresh variable that takes any number of them, or be a variable that
 * is bound to a part already. */
#include "rewrite/compile/compiler.h"

#include "core/compare.h"

bool sort_is_elementwise(const Symbol *symbol, const Sort *sort)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        if (sort_leq(declaration->range, sort) &&
            !(sort_leq(declaration->domain[0], sort) && sort_leq(declaration->domain[1], sort))) {
            return false;
        }
    }
    return sort->covers[symbol_result_sort2(symbol, sort->id, sort->id)];
}

static bool find_piece(Compiler *compiler, const Layout *layout, Term pattern, Piece *piece)
{
    Width width = plan_width(compiler->context, layout->symbol, pattern);
    *piece = (Piece){pattern, width.most > 1, (size_t)width.least};
    if (!piece->is_part) {
        return width.least == 1;
    }
    return term_is_variable(pattern) && !is_bound(compiler, pattern) &&
           occurrences_in(compiler, layout->pattern, pattern) == 1;
}

static bool has_plain_theory(const Compiler *compiler, const Operator *op)
{
    const Symbol *symbol = op->symbol;
    unsigned identity = symbol->flags & OPERATOR_ID;
    return (symbol->flags & (OPERATOR_ASSOC | OPERATOR_IDEM)) == OPERATOR_ASSOC &&
           (identity == 0 ||
            (identity == OPERATOR_ID && is_unique_word(compiler, symbol->identity))) &&
           op->strategy.count == 0 && op->memberships.count == 0;
}

/* Two variables that can both take any element of a subject which has the pattern's sort. */
static bool is_split(Compiler *compiler, const Layout *layout)
{
    const Sort *whole = term_sort(compiler->signature, layout->pattern);
    bool splits = layout->pieces.count == 2 && layout->part_count == 2 && !layout->extends &&
                  layout->known_front.count == 0 && !whole->kind->has_memberships &&
                  (sort_is_kind(whole) || pattern_has_sort(compiler, layout->pattern));
    for (size_t i = 0; splits && i < 2; i++) {
        splits = sort_leq(whole, term_sort(compiler->signature, layout->pieces.items[i].pattern));
    }
    return splits;
}

static bool is_known_part(Compiler *compiler, const Layout *layout, Term pattern)
{
    return !layout->extends && term_is_variable(pattern) && is_bound(compiler, pattern) &&
           plan_width(compiler->context, layout->symbol, pattern).most > 1;
}

/* Returns the other arguments. */
static TermVector find_known_parts(Compiler *compiler, Layout *layout)
{
    bool is_bag = (layout->symbol->flags & OPERATOR_COMM) != 0;
    TermVector others = {0};
    for (size_t i = 0; i < term_arity(layout->pattern); i++) {
        Term argument = term_argument(layout->pattern, i);
        bool is_taken = (is_bag || others.count == 0) && is_known_part(compiler, layout, argument);
        TermVector *home = is_taken ? &layout->known_front : &others;
        VECTOR_PUSH(compiler->scratch, home, argument);
    }
    while (others.count > 0 && is_known_part(compiler, layout, others.items[others.count - 1])) {
        others.count--;
        VECTOR_PUSH(compiler->scratch, &layout->known_back, others.items[others.count]);
    }
    return others;
}

bool layout_find(Compiler *compiler, Goal goal, bool extends, Layout *layout)
{
    const Operator *op = operator_of(compiler, goal.pattern);
    *layout = (Layout){
        .pattern = goal.pattern, .symbol = op->symbol, .subject = goal.subject, .extends = extends};
    if (!has_plain_theory(compiler, op) || (extends && op != compiler->function->op)) {
        return false;
    }
    bool has_neighbours = false;
    bool has_optional_part = false;
    TermVector arguments = find_known_parts(compiler, layout);
    if (arguments.count == 0) {
        return false;
    }
    for (size_t i = 0; i < arguments.count; i++) {
        Piece piece;
        if (!find_piece(compiler, layout, arguments.items[i], &piece)) {
            return false;
        }
        has_neighbours |= i > 0 && piece.is_part && layout->pieces.items[i - 1].is_part;
        has_optional_part |= piece.is_part && piece.minimum == 0;
        VECTOR_PUSH(compiler->scratch, &layout->pieces, piece);
        layout->part_count += piece.is_part;
        layout->minimum += piece.minimum;
    }
    bool is_bag = (op->symbol->flags & OPERATOR_COMM) != 0;
    if (is_bag && is_split(compiler, layout)) {
        return true;
    }
    /* Neighbouring parts share out a stretch in an order that is the matcher's business, unless
     * there are just two and neither may be empty. */
    if (has_neighbours && (layout->part_count > 2 || has_optional_part)) {
        return false;
    }
    return extends ? layout->part_count == 0 : !is_bag || layout->part_count <= 1;
}

bool layout_find_twins(Compiler *compiler, Goal goal, Layout *layout)
{
    const Operator *op = operator_of(compiler, goal.pattern);
    if (op != compiler->function->op || !has_plain_theory(compiler, op) ||
        (op->symbol->flags & OPERATOR_COMM) == 0 || term_arity(goal.pattern) != 2) {
        return false;
    }
    *layout = (Layout){.pattern = goal.pattern,
                       .symbol = op->symbol,
                       .subject = goal.subject,
                       .extends = true,
                       .minimum = 2};
    Term variable = term_argument(goal.pattern, 0);
    return term_is_variable(variable) &&
           term_equal(compiler->context, variable, term_argument(goal.pattern, 1)) &&
           plan_width(compiler->context, op->symbol, variable).least == 1;
}

static void take_off(Compiler *compiler, Layout *layout, const TermVector *parts,
                     PrimitiveFunction function)
{
    for (size_t i = 0; i < parts->count; i++) {
        label_open(compiler, compiler->fail);
        Facts whole = facts_of(compiler, layout->subject);
        Facts facts = {.reduced = whole.reduced && !layout->symbol->range->has_memberships};
        Register operands[] = {layout->subject, binding_value(compiler, parts->items[i])};
        layout->subject = emit_primitive(compiler, (Primitive){function, layout->symbol, 0},
                                         operands, 2, facts, compiler->fail);
    }
}

/* If the whole pattern is within a part's sort, then so is every instance, and one test of the
 * subject settles the sort of the part without building it. */
Register layout_begin(Compiler *compiler, Layout *layout)
{
    const Sort *whole = term_sort(compiler->signature, layout->pattern);
    layout->element_facts.reduced = facts_of(compiler, layout->subject).arguments_reduced;
    for (size_t i = 0; i < layout->pieces.count; i++) {
        const Sort *sort = term_sort(compiler->signature, layout->pieces.items[i].pattern);
        if (layout->pieces.items[i].is_part && !sort_is_kind(sort) && sort_leq(whole, sort) &&
            sort_is_elementwise(layout->symbol, sort) &&
            pattern_has_sort(compiler, layout->pattern)) {
            emit_sort_test(compiler, layout->subject, sort, compiler->fail);
            layout->element_facts.sorts = sort->covers;
        }
    }
    bool is_bag = (layout->symbol->flags & OPERATOR_COMM) != 0;
    take_off(compiler, layout, &layout->known_front,
             is_bag ? primitive_subtract : primitive_drop_prefix);
    take_off(compiler, layout, &layout->known_back, primitive_drop_suffix);
    const void *key = &layout->symbol->identity;
    Register size = known_find(compiler, key, &layout->subject, 1);
    if (size == NO_REGISTER) {
        Instruction measure = instruction_on(OP_SIZE, layout->subject, NO_REGISTER, 0);
        measure.symbol = layout->symbol;
        size = known_add(compiler, key, &layout->subject, 1,
                         emit_value(compiler, measure, (Facts){0}, NULL));
    }
    if (layout->part_count == 0 && !layout->extends) {
        Instruction test = instruction_on(OP_TEST_SAME, size, NO_REGISTER, 0);
        test.term = term_small((intptr_t)layout->minimum);
        emit_test(compiler, test, compiler->fail);
    } else if (layout->minimum > 0) {
        emit_test(compiler,
                  instruction_on(OP_TEST_AT_LEAST, size, NO_REGISTER, (int32_t)layout->minimum),
                  compiler->fail);
    }
    return size;
}

Part *part_new(Compiler *compiler, const Layout *layout, PrimitiveFunction function,
               const void *data)
{
    Part *part = ARENA_NEW(compiler->scratch, Part);
    part->primitive = (Primitive){function, data, 0};
    part->facts = (Facts){.reduced = facts_of(compiler, layout->subject).reduced &&
                                     !layout->symbol->range->has_memberships};
    VECTOR_PUSH(compiler->scratch, &part->operands, layout->subject);
    return part;
}

void part_bind(Compiler *compiler, const Layout *layout, Term variable, Part *part)
{
    const Sort *sort = term_sort(compiler->signature, variable);
    binding_of(compiler, variable)->part = part;
    if (sort_is_elementwise(layout->symbol, sort) &&
        known_to_have_sort(compiler, layout->subject, sort)) {
        part->facts.sorts = sort->covers;
    } else {
        emit_sort_test(compiler, part_value(compiler, part), sort, compiler->fail);
    }
}

Register emit_element(Compiler *compiler, const Layout *layout, Register position, int32_t offset)
{
    Instruction element = instruction_on(OP_ELEMENT, layout->subject, position, offset);
    element.symbol = layout->symbol;
    return emit_value(compiler, element, layout->element_facts, NULL);
}
