/* Taking the value of a bound variable off a list or a bag. Either may also be one element, or the
 * identity. */
#include "rewrite/vm/primitives.h"

#include "core/compare.h"
#include "rewrite/evaluator.h"

#pragma GCC diagnostic ignored "-Wunused-parameter" /* all primitives have one signature */

static size_t part_size(Context *context, const Symbol *symbol, Term part)
{
    return term_has_symbol(part, symbol) ? term_arity(part)
                                         : !term_is_identity(context, symbol, part);
}

static Term drop_end(Context *context, const Symbol *symbol, Term list, Term part, bool is_prefix)
{
    size_t size = part_size(context, symbol, list);
    size_t dropped = part_size(context, symbol, part);
    if (dropped == 0 || dropped > size) {
        return dropped == 0 ? list : TERM_NONE;
    }
    size_t start = is_prefix ? 0 : size - dropped;
    for (size_t i = 0; i < dropped; i++) {
        Term wanted = dropped > 1 ? term_argument(part, i) : part;
        if (!term_equal(context, view_element(context, symbol, list, start + i), wanted)) {
            return TERM_NONE;
        }
    }
    if (dropped == size) {
        return symbol->identity;
    }
    return collection_slice(context, symbol, list, is_prefix ? dropped : 0,
                            is_prefix ? size : start);
}

Term primitive_drop_prefix(Engine *engine, const void *data, Term *operands, size_t count)
{
    return drop_end(engine->context, data, operands[0], operands[1], true);
}

Term primitive_drop_suffix(Engine *engine, const void *data, Term *operands, size_t count)
{
    return drop_end(engine->context, data, operands[0], operands[1], false);
}

Term primitive_subtract(Engine *engine, const void *data, Term *operands, size_t count)
{
    Context *context = engine->context;
    const Symbol *symbol = data;
    Term bag = operands[0];
    Term part = operands[1];
    size_t size = part_size(context, symbol, bag);
    size_t dropped = part_size(context, symbol, part);
    if (dropped == 0 || dropped >= size) {
        return drop_end(context, symbol, bag, part, true);
    }
    /* Nothing collects while these slots hold bare numbers. */
    size_t *positions = (size_t *)roots_push(context, dropped);
    size_t next = 0;
    for (size_t i = 0; i < dropped; i++) {
        Term wanted = dropped > 1 ? term_argument(part, i) : part;
        size_t found = bag_lower_bound(context, engine->signature, bag, wanted);
        next = found > next ? found : next;
        if (next == size || !term_equal(context, collection_element(context, bag, next), wanted)) {
            roots_pop(context, (Term *)positions);
            return TERM_NONE;
        }
        positions[i] = next++;
    }
    Term rest = collection_without(context, symbol, bag, positions, dropped);
    roots_pop(context, (Term *)positions);
    return rest;
}
