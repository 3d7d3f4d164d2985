/* Finding where a key lies in a bag. A large bag is searched by halves. In a small one it is
 * quicker to test each element for equality than to compare a few for order. */
#include "rewrite/vm/primitives.h"

#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "rewrite/evaluator.h"

typedef enum KeyType { KEY_WORD, KEY_QID, KEY_OTHER } KeyType;

static inline __attribute__((always_inline)) bool is_key(Context *context, Term term, Term key,
                                                         KeyType type)
{
    if (type == KEY_QID) {
        return !term_is_small(term) && term_name(term) == term_name(key) &&
               term_node(term)->symbol == term_node(key)->symbol;
    }
    return type == KEY_WORD ? term == key : term_equal(context, term, key);
}

/* The first element that is the key, or with a `head`, has it as its first argument. The number
 * of elements if there is none. */
static inline __attribute__((always_inline)) size_t scan(Context *context, const Node *bag,
                                                         const Symbol *head, Term key, KeyType type)
{
    size_t position = 0;
    for (; position < bag->size; position++) {
        Term element = bag->words[position];
        if (head == NULL ? is_key(context, element, key, type)
                         : term_has_symbol(element, head) &&
                               is_key(context, term_node(element)->words[0], key, type)) {
            break;
        }
    }
    return position;
}

Term primitive_seek_variable(Engine *engine, const void *data, Term *operands, size_t count)
{
    const Seek *seek = data;
    if (!term_has_symbol(operands[0], seek->symbol)) {
        return term_small(-1);
    }
    if (term_shape(operands[0]) != SHAPE_FLAT) {
        return primitive_seek(engine, data, operands, count);
    }
    const Node *bag = term_node(operands[0]);
    Term key = operands[1];
    size_t position = 0;
    if (term_is_small(key) && !engine->signature->boxed_integers) {
        position = scan(engine->context, bag, seek->head, key, KEY_WORD);
    } else if (term_shape(key) == SHAPE_QID) {
        position = scan(engine->context, bag, seek->head, key, KEY_QID);
    } else {
        position = scan(engine->context, bag, seek->head, key, KEY_OTHER);
    }
    return term_small((intptr_t)position - 1);
}

Term primitive_seek(Engine *engine, const void *data, Term *operands, size_t count)
{
    (void)count;
    const Seek *seek = data;
    Context *context = engine->context;
    const Signature *signature = engine->signature;
    const TermVector *variables = &seek->pattern->variables;
    Term pattern = seek->pattern->term;
    size_t position = 0;
    if (!term_has_symbol(operands[0], seek->symbol)) {
        return term_small(-1);
    }
    if (seek->head != NULL) {
        Term *key = roots_push(context, seek->key_length);
        for (size_t i = 0; i < seek->key_length; i++) {
            Term argument = term_argument(pattern, i);
            key[i] = i == 0 && term_is_variable(argument)
                         ? operands[1]
                         : term_substitute(context, signature, argument, variables, operands + 1);
        }
        position = bag_lower_bound_prefix(context, operands[0], seek->head, key, seek->key_length);
    } else {
        Term element = term_substitute(context, signature, pattern, variables, operands + 1);
        position = bag_lower_bound(context, signature, operands[0], element);
    }
    return term_small((intptr_t)position - 1);
}
