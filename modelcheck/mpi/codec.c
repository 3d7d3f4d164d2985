/* A term is written in preorder. Each node begins with a number: an odd one is a small integer,
 * 0 announces any other integer, and an even one is twice a symbol's code.
 *
 * What evaluation has found out must survive the journey, yet the bytes must not depend on the
 * accidents of one copy. So a node counts as reduced exactly if evaluation strategies lead to it
 * from the top, and only such a node carries its sort, and only where memberships may lower it. */
#include "modelcheck/mpi/codec.h"

#include "core/collection.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"

#include <string.h>

/* The lowest codes take one byte. They go to the operators that the user declared last. */
Codec codec_new(Arena *arena, const Signature *signature)
{
    size_t count = signature->symbols.count;
    Codec codec = {arena->context, signature, ARENA_ARRAY(arena, uint32_t, count),
                   ARENA_ARRAY(arena, const Symbol *, count + 1)};
    uint32_t next = 1;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t id = count; id-- > 0;) {
            const Symbol *symbol = signature->symbols.items[id];
            bool is_ordinary = symbol->special == NULL && symbol->leaf != LEAF_VARIABLE;
            if (is_ordinary == (pass == 0)) {
                codec.codes[id] = next;
                codec.symbols[next++] = symbol;
            }
        }
    }
    return codec;
}

static bool is_evaluated(const Symbol *symbol, size_t argument)
{
    const IntVector *strategy = &symbol->attributes->strategy;
    size_t declared = argument < symbol->arity ? argument + 1 : symbol->arity;
    for (size_t i = 0; i < strategy->count; i++) {
        if ((size_t)strategy->items[i] == declared) {
            return true;
        }
    }
    return strategy->count == 0;
}

/* Writing */

static void put_integer(Text *text, Term integer)
{
    IntegerView view;
    mpz_srcptr value = term_integer_view(integer, &view);
    wire_put_number(text, 2 * mpz_size(value) + (mpz_sgn(value) < 0));
    for (size_t i = 0; i < mpz_size(value); i++) {
        wire_put_number(text, mpz_getlimbn(value, (mp_size_t)i));
    }
}

static void put_leaf(Term term, Text *text)
{
    if (term_shape(term) == SHAPE_STRING) {
        wire_put_block(text, term_string_bytes(term), term_string_length(term));
    } else if (term_shape(term) == SHAPE_FLOAT) {
        double value = term_float_value(term) + 0.0; /* the two zeros are equal */
        wire_put_block(text, &value, sizeof value);
    } else {
        wire_put_block(text, term_name(term)->text, term_name(term)->length);
    }
    if (term_is_variable(term)) {
        wire_put_number(text, term_node(term)->sort);
    }
}

static void encode(const Codec *codec, Term term, bool is_reduced, Text *text)
{
    if (term_is_small(term)) {
        intptr_t value = term_small_value(term);
        wire_put_number(text, value >= 0 ? 4 * (uint64_t)value + 1 : 4 * ~(uint64_t)value + 3);
        return;
    }
    context_check_stack(codec->context);
    const Symbol *symbol = term_symbol(codec->signature, term);
    wire_put_number(text, term_is_integer(term) ? 0 : 2 * (uint64_t)codec->codes[symbol->id]);
    if (term_is_integer(term)) {
        put_integer(text, term);
    } else if (symbol->leaf != LEAF_NONE) {
        put_leaf(term, text);
    } else if ((symbol->flags & OPERATOR_ITER) != 0) {
        put_integer(text,
                    term_shape(term) == SHAPE_ITERATED ? term_iterations(term) : term_small(1));
        encode(codec, term_argument(term, 0), is_reduced && is_evaluated(symbol, 0), text);
    } else if (symbol->arity > 0) {
        size_t count = term_arity(term);
        if ((symbol->flags & OPERATOR_ASSOC) != 0) {
            wire_put_number(text, count);
        }
        Cursor cursor = cursor_at(term, 0);
        for (size_t i = 0; i < count; i++) {
            encode(codec, cursor_next(&cursor), is_reduced && is_evaluated(symbol, i), text);
        }
    }
    if (is_reduced && symbol->range->has_memberships) {
        wire_put_number(text, term_node(term)->sort);
    }
}

void codec_encode(const Codec *codec, Term term, Text *text)
{
    encode(codec, term, true, text);
}

/* Reading */

static Term get_integer(Context *context, const Signature *signature, Wire *wire)
{
    uint64_t header = wire_get_number(wire);
    mp_size_t count = (mp_size_t)(header / 2);
    Arena *scratch = scratch_open(context);
    mp_limb_t *limbs = ARENA_ARRAY(scratch, mp_limb_t, header / 2 + 1);
    for (mp_size_t i = 0; i < count; i++) {
        limbs[i] = wire_get_number(wire);
    }
    mpz_t value;
    Term integer = term_big_integer(context, signature,
                                    mpz_roinit_n(value, limbs, header % 2 == 1 ? -count : count));
    scratch_close(scratch);
    return integer;
}

static Term get_leaf(const Codec *codec, const Symbol *symbol, Wire *wire)
{
    Context *context = codec->context;
    Wire block = wire_get_block(wire);
    const char *bytes = (const char *)block.next;
    if (symbol->leaf == LEAF_STRING) {
        return term_string(context, symbol, bytes, wire_length(block));
    }
    if (symbol->leaf == LEAF_FLOAT) {
        double value = 0;
        memcpy(&value, bytes, sizeof value);
        return term_float(context, symbol, value);
    }
    const Name *name = name_intern(context, bytes, wire_length(block));
    return symbol->leaf == LEAF_QID
               ? term_qid(context, symbol, name)
               : term_variable(context, name, codec->signature->sorts.items[wire_get_number(wire)]);
}

static Term mark_reduced(const Codec *codec, Term term, Wire *wire)
{
    Node *node = term_node(term);
    bool has_sort = term_symbol(codec->signature, term)->range->has_memberships;
    uint16_t sort = has_sort ? (uint16_t)wire_get_number(wire) : node->sort;
    if (term_is_reduced(term) && sort == node->sort) {
        return term;
    }
    if (node->space != SPACE_YOUNG) {
        node = node_copy(codec->context, node);
    }
    node->sort = sort;
    node->flags |= NODE_REDUCED;
    return (Term)node;
}

static Term decode(const Codec *codec, Wire *wire, bool is_reduced)
{
    Context *context = codec->context;
    uint64_t header = wire_get_number(wire);
    if (header % 2 == 1) {
        return term_small((intptr_t)(header % 4 == 1 ? header / 4 : ~(header / 4)));
    }
    context_check_stack(context);
    const Symbol *symbol = codec->symbols[header / 2];
    Term term = TERM_NONE;
    if (symbol == NULL) {
        term = get_integer(context, codec->signature, wire);
    } else if (symbol->leaf != LEAF_NONE) {
        term = get_leaf(codec, symbol, wire);
    } else if ((symbol->flags & OPERATOR_ITER) != 0) {
        Term count = get_integer(context, NULL, wire);
        Term argument = decode(codec, wire, is_reduced && is_evaluated(symbol, 0));
        term = term_iterate(context, symbol, count, argument);
    } else {
        size_t count =
            (symbol->flags & OPERATOR_ASSOC) != 0 ? wire_get_number(wire) : symbol->arity;
        Term *arguments = roots_push(context, count);
        for (size_t i = 0; i < count; i++) {
            arguments[i] = decode(codec, wire, is_reduced && is_evaluated(symbol, i));
        }
        term = term_make(context, symbol, arguments, count);
        roots_pop(context, arguments);
    }
    return is_reduced ? mark_reduced(codec, term, wire) : term;
}

Term codec_decode(const Codec *codec, Wire wire)
{
    return decode(codec, &wire, true);
}
