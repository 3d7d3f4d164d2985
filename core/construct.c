/* Making terms: one function for each combination of axioms that has a normal form of its own. */
#include "core/construct.h"

#include "core/collection_tree.h"
#include "core/compare.h"
#include "core/literal.h"

static Term make_free(Context *context, const Symbol *symbol, const Term *arguments, size_t count)
{
    Node *node =
        node_new(context, symbol->id, symbol_sort_of_arguments(symbol, arguments), count, 0);
    bool reduced = true;
    for (size_t i = 0; i < count; i++) {
        node->words[i] = arguments[i];
        reduced = reduced && term_is_reduced(arguments[i]);
    }
    node->flags = SHAPE_FLAT | (reduced ? NODE_ARGUMENTS_REDUCED : 0);
    return (Term)node;
}

Term term_integer_sum(Context *context, const Signature *signature, Term left, Term right,
                      bool subtract)
{
    if (term_is_small(left & right)) {
        intptr_t addend = subtract ? -term_small_value(right) : term_small_value(right);
        return term_integer(context, signature, term_small_value(left) + addend);
    }
    IntegerView views[2];
    Arena *scratch = scratch_open(context);
    mpz_ptr sum = integer_in_arena(scratch);
    (subtract ? mpz_sub : mpz_add)(sum, term_integer_view(left, &views[0]),
                                   term_integer_view(right, &views[1]));
    Term result = term_big_integer(context, signature, sum);
    scratch_close(scratch);
    return result;
}

static int integer_sign(Term integer)
{
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    return mpz_sgn(value);
}

Term term_iterate(Context *context, const Symbol *symbol, Term count, Term argument)
{
    const Signature *signature = symbol->signature;
    if (integer_sign(count) == 0) {
        return argument;
    }
    if (symbol == signature->successor && term_is_integer(argument) &&
        integer_sign(argument) >= 0) {
        return term_integer_sum(context, signature, argument, count, false);
    }
    Term inner_count = term_small(0);
    if (term_shape(argument) == SHAPE_ITERATED && term_has_symbol(argument, symbol)) {
        inner_count = term_iterations(argument);
    }
    /* From the argument as it is, since memberships may have lowered its sort. */
    uint16_t sort = symbol_iterated_sort(symbol, term_sort_id(signature, argument), count);
    if (inner_count != term_small(0)) {
        argument = term_node(argument)->words[0];
    }
    count = term_integer_sum(context, NULL, count, inner_count, false);
    Node *node =
        node_new(context, symbol->id, sort, 2,
                 SHAPE_ITERATED | (term_is_reduced(argument) ? NODE_ARGUMENTS_REDUCED : 0));
    node->words[0] = argument;
    node->words[1] = count;
    return (Term)node;
}

/* The NODE_ARGUMENTS_REDUCED and NODE_DUPLICATES that an operand brings to a collection. */
static inline unsigned operand_flags(const Symbol *symbol, Term operand)
{
    if (term_has_symbol(operand, symbol)) {
        return term_node(operand)->flags & (NODE_ARGUMENTS_REDUCED | NODE_DUPLICATES);
    }
    return term_is_reduced(operand) ? NODE_ARGUMENTS_REDUCED : 0;
}

static inline unsigned combine_flags(unsigned left, unsigned right)
{
    return (left & right) | ((left | right) & NODE_DUPLICATES);
}

static inline __attribute__((always_inline)) Builder
builder_for_pair(Context *context, const Symbol *symbol, Term left, Term right)
{
    uint16_t left_sort = term_sort_id(symbol->signature, left);
    uint16_t right_sort = term_sort_id(symbol->signature, right);
    const Sort *absorbing = symbol->absorbing_sort;
    uint16_t sort =
        absorbing != NULL && absorbing->covers[left_sort] && absorbing->covers[right_sort]
            ? absorbing->id
            : symbol_result_sort2(symbol, left_sort, right_sort);
    unsigned flags = combine_flags(operand_flags(symbol, left), operand_flags(symbol, right));
    return builder_for(context, symbol, sort, flags);
}

/* Neither operand holds an identity that should vanish. */
static inline Term join(Context *context, const Symbol *symbol, Term left, Term right)
{
    Builder builder = builder_for_pair(context, symbol, left, right);
    return (symbol->flags & OPERATOR_COMM) != 0 ? bag_union(&builder, left, right)
                                                : list_join(&builder, left, right);
}

/* The operand without a one-sided identity that vanishes at its place, or TERM_NONE if that is all.
 * A left identity survives only at the very end of a list, and a right one at the very start. */
static Term without_identity(Context *context, const Symbol *symbol, Term operand, bool first,
                             bool last)
{
    unsigned sides = symbol->flags & OPERATOR_ID;
    if (sides == OPERATOR_LEFT_ID ? last : first) {
        return operand;
    }
    if (!term_has_symbol(operand, symbol)) {
        return term_is_identity(context, symbol, operand) ? TERM_NONE : operand;
    }
    size_t count = term_arity(operand);
    bool at_start = sides == OPERATOR_RIGHT_ID;
    if (!term_is_identity(context, symbol, term_argument(operand, at_start ? 0 : count - 1))) {
        return operand;
    }
    return collection_slice(context, symbol, operand, at_start, count - !at_start);
}

/* Two or more operands, none of which is a tree, with `total` elements. */
static Term flatten(Context *context, const Symbol *symbol, const Term *operands, size_t count,
                    size_t total)
{
    Term *elements = roots_push(context, total);
    Term *next = elements;
    unsigned flags = NODE_ARGUMENTS_REDUCED;
    for (size_t i = 0; i < count; i++) {
        size_t size = operand_count(symbol, operands[i]);
        const Term *words = size == 1 ? &operands[i] : term_node(operands[i])->words;
        for (size_t j = 0; j < size; j++) {
            *next++ = words[j];
        }
        flags &= operand_flags(symbol, operands[i]);
    }
    Builder builder = builder_for(context, symbol, SIGNATURE_LIMIT, flags);
    Term result = (symbol->flags & OPERATOR_COMM) != 0 ? bag_build(&builder, elements, total)
                                                       : list_build(&builder, elements, total);
    roots_pop(context, elements);
    return result;
}

/* Takes out the operand of a bag that has most of its elements, if there is one. Those are sorted
 * already, and the others can be merged into them. */
static Term take_majority(const Symbol *symbol, Term *operands, size_t *count)
{
    size_t largest = 0;
    size_t most = 0;
    size_t total = 0;
    for (size_t i = 0; i < *count; i++) {
        size_t size = operand_count(symbol, operands[i]);
        largest = size > most ? i : largest;
        most = size > most ? size : most;
        total += size;
    }
    if (*count < 2 || 2 * most <= total) {
        return TERM_NONE;
    }
    Term majority = operands[largest];
    operands[largest] = operands[--*count];
    return majority;
}

/* Each stretch of small operands is flattened at once; trees are joined as they are. */
Term collection_make_large(Context *context, const Symbol *symbol, Term *operands, size_t count)
{
    if (count == 2) {
        return join(context, symbol, operands[0], operands[1]);
    }
    Term majority =
        (symbol->flags & OPERATOR_COMM) != 0 ? take_majority(symbol, operands, &count) : TERM_NONE;
    Term result = symbol->identity;
    for (size_t start = 0, end = 0; start < count; start = end) {
        size_t total = 0;
        while (end < count && operand_count(symbol, operands[end]) <= FLAT_LIMIT) {
            total += operand_count(symbol, operands[end++]);
        }
        end += end == start;
        Term piece = end - start == 1 ? operands[start]
                     : end - start == 2
                         ? join(context, symbol, operands[start], operands[start + 1])
                         : flatten(context, symbol, operands + start, end - start, total);
        result = start == 0 ? piece : join(context, symbol, result, piece);
    }
    return majority != TERM_NONE ? join(context, symbol, majority, result) : result;
}

static Term make_collection(Context *context, const Symbol *symbol, const Term *arguments,
                            size_t count)
{
    bool is_plain = symbol_is_plain_collection(symbol);
    Term *operands = roots_push(context, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        operands[kept] =
            is_plain ? arguments[i]
                     : without_identity(context, symbol, arguments[i], i == 0, i + 1 == count);
        kept += operands[kept] != TERM_NONE;
    }
    Term result =
        (is_plain ? collection_make : collection_make_large)(context, symbol, operands, kept);
    roots_pop(context, operands);
    return result;
}

Term term_make2(Context *context, const Symbol *symbol, Term left, Term right)
{
    unsigned flags = symbol->flags;
    if (symbol_is_plain_collection(symbol)) {
        return collection_make(context, symbol, (Term[]){left, right}, 2);
    }
    if ((flags & OPERATOR_LEFT_ID) != 0 && term_is_identity(context, symbol, left)) {
        return right;
    }
    if ((flags & OPERATOR_RIGHT_ID) != 0 && term_is_identity(context, symbol, right)) {
        return left;
    }
    if ((flags & OPERATOR_ASSOC) != 0) {
        return make_collection(context, symbol, (Term[]){left, right}, 2);
    }
    if ((flags & OPERATOR_IDEM) != 0 && term_equal(context, left, right)) {
        return left;
    }
    if ((flags & OPERATOR_COMM) != 0 && term_compare(context, symbol->signature, left, right) > 0) {
        return make_free(context, symbol, (Term[]){right, left}, 2);
    }
    return make_free(context, symbol, (Term[]){left, right}, 2);
}

Term term_make(Context *context, const Symbol *symbol, const Term *arguments, size_t count)
{
    const Signature *signature = symbol->signature;
    if (count == 2) {
        return term_make2(context, symbol, arguments[0], arguments[1]);
    }
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        return make_collection(context, symbol, arguments, count);
    }
    if (count == 0) {
        return symbol == signature->zero ? term_integer(context, signature, 0) : symbol->constant;
    }
    if ((symbol->flags & OPERATOR_ITER) != 0 || symbol == signature->successor) {
        return term_iterate(context, symbol, term_small(1), arguments[0]);
    }
    if (symbol == signature->minus && term_is_integer(arguments[0]) &&
        integer_sign(arguments[0]) > 0) {
        return term_integer_sum(context, signature, term_small(0), arguments[0], true);
    }
    return make_free(context, symbol, arguments, count);
}

Term term_remake(Context *context, const Signature *signature, Term term, const Term *arguments,
                 size_t count)
{
    const Symbol *symbol = term_symbol(signature, term);
    return term_shape(term) == SHAPE_ITERATED
               ? term_iterate(context, symbol, term_iterations(term), arguments[0])
               : term_make(context, symbol, arguments, count);
}

/* An update of a map's value, or of an object's attributes, keeps its place in the order. */
static Term replace_in_bag(Context *context, const Symbol *symbol, Term bag, size_t index,
                           Term replacement)
{
    if (!term_has_symbol(replacement, symbol) && !term_is_identity(context, symbol, replacement)) {
        Builder builder = builder_for_pair(context, symbol, bag, replacement);
        Term result = bag_replace_in_place(&builder, bag, index, replacement);
        if (result != TERM_NONE) {
            return result;
        }
    }
    return term_make2(context, symbol, collection_without(context, symbol, bag, &index, 1),
                      replacement);
}

Term term_replace_argument(Context *context, const Signature *signature, Term term, size_t index,
                           Term replacement)
{
    const Symbol *symbol = term_symbol(signature, term);
    size_t count = term_arity(term);
    if ((symbol->flags & OPERATOR_ASSOC) != 0 && (symbol->flags & OPERATOR_COMM) != 0) {
        return replace_in_bag(context, symbol, term, index, replacement);
    }
    if (term_shape(term) == SHAPE_TREE) {
        return collection_splice(context, symbol, term, index, index + 1, replacement);
    }
    Term *arguments = roots_push(context, count);
    for (size_t i = 0; i < count; i++) {
        arguments[i] = i == index ? replacement : term_node(term)->words[i];
    }
    Term result = term_remake(context, signature, term, arguments, count);
    roots_pop(context, arguments);
    return result;
}
