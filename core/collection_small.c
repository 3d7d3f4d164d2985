/* Making a flat list or bag in one pass. Most collections are small, and the general way through
 * pairs of operands would spend longer on getting there than on the copying. */
#include "core/collection_tree.h"

/* More elements than this are merged into a bag, rather than inserted one by one. */
enum { MOST_INSERTED = 6 };

/* Moves the element that follows the first `count`, which are sorted, to its place among them. */
static inline __attribute__((always_inline)) void
insert(Context *context, const Signature *signature, Node *bag, size_t count)
{
    Term element = bag->words[count];
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        int order = elements_compare(context, signature, bag->words[middle], element);
        if (order == 0) {
            bag->flags |= NODE_DUPLICATES;
            low = middle;
            break;
        }
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
    }
    for (; low <= count; low++) {
        Term displaced = bag->words[low];
        bag->words[low] = element;
        element = displaced;
    }
}

/* What the operands come to, once the identities are gone. */
typedef struct Survey {
    size_t count;   /* of the operands that are kept */
    size_t total;   /* of their elements */
    size_t largest; /* the operand with most elements */
    size_t most;
    unsigned every, some; /* flags that all the operands have, and that any collection has */
    bool absorbed;        /* each operand has the symbol's absorbing sort */
} Survey;

/* Moves the operands that are kept to the front. */
static inline __attribute__((always_inline)) Survey
survey_operands(Context *context, const Symbol *symbol, Term *operands, size_t count)
{
    const Sort *absorbing = symbol->absorbing_sort;
    Survey survey = {.every = NODE_ARGUMENTS_REDUCED,
                     .absorbed = absorbing != NULL && !symbol->range->has_memberships};
    for (size_t i = 0; i < count; i++) {
        Term operand = operands[i];
        size_t size = 1;
        if (operand == TERM_NONE) {
            continue;
        }
        if (term_has_symbol(operand, symbol)) {
            size = term_node(operand)->size;
            survey.every &= term_node(operand)->flags;
            survey.some |= term_node(operand)->flags;
        } else if (term_is_identity(context, symbol, operand)) {
            continue;
        } else if (!term_is_reduced(operand)) {
            survey.every = 0;
        }
        survey.absorbed = survey.absorbed && term_has_sort(symbol->signature, operand, absorbing);
        if (size > survey.most) {
            survey.most = size;
            survey.largest = survey.count;
        }
        survey.total += size;
        operands[survey.count++] = operand;
    }
    return survey;
}

/* Returns the end of what has been written. */
static inline Term *append(const Symbol *symbol, Term *target, Term operand)
{
    if (!term_has_symbol(operand, symbol)) {
        *target = operand;
        return target + 1;
    }
    words_copy(target, term_node(operand)->words, term_node(operand)->size);
    return target + term_node(operand)->size;
}

static inline __attribute__((always_inline)) Term make(Context *context, const Symbol *symbol,
                                                       Term *operands, size_t count)
{
    Survey survey = survey_operands(context, symbol, operands, count);
    bool is_bag = (symbol->flags & OPERATOR_COMM) != 0;
    /* An identity among the operands may have equations to meet, unlike the symbol's own copy. */
    if (survey.count < 2) {
        return survey.count == 1 ? operands[0] : count > 0 ? operands[count - 1] : symbol->identity;
    }
    if ((survey.some & NODE_SHAPE_MASK) != SHAPE_FLAT || survey.total > FLAT_LIMIT ||
        (is_bag && survey.total - survey.most > MOST_INSERTED)) {
        return collection_make_large(context, symbol, operands, survey.count);
    }
    if (is_bag) {
        Term largest = operands[survey.largest];
        operands[survey.largest] = operands[0];
        operands[0] = largest;
    }
    Node *node = node_new(context, symbol->id, 0, survey.total,
                          survey.every | (survey.some & NODE_DUPLICATES));
    Term *end = node->words;
    for (size_t i = 0; i < survey.count; i++) {
        end = append(symbol, end, operands[i]);
    }
    for (size_t sorted = survey.most; is_bag && sorted < survey.total; sorted++) {
        insert(context, symbol->signature, node, sorted);
    }
    node->sort = survey.absorbed ? symbol->absorbing_sort->id
                                 : elements_fold_sort(symbol, node->words, survey.total);
    return (Term)node;
}

/* Two operands are the usual case, and get a copy of the code without loops. */
Term collection_make(Context *context, const Symbol *symbol, Term *operands, size_t count)
{
    return count == 2 ? make(context, symbol, operands, 2) : make(context, symbol, operands, count);
}
