/* Bytes that travel between ranks. A number takes one byte for each seven bits. */
#ifndef MODELCHECK_MPI_WIRE_H
#define MODELCHECK_MPI_WIRE_H

#include "core/text.h"

enum { WIRE_NUMBER_SIZE = 10 };

/* Some bytes, which reading uses up from the front. */
typedef struct Wire {
    const uint8_t *next;
    const uint8_t *end;
} Wire;

static inline Wire wire_of(const Text *text)
{
    const uint8_t *bytes = (const uint8_t *)(text->length > 0 ? text->bytes : "");
    return (Wire){bytes, bytes + text->length};
}

static inline size_t wire_length(Wire wire)
{
    return (size_t)(wire.end - wire.next);
}

/* Writes at most WIRE_NUMBER_SIZE bytes, and returns how many. */
static inline size_t wire_spell_number(uint8_t *bytes, uint64_t number)
{
    size_t length = 0;
    for (; number >= 0x80; number >>= 7) {
        bytes[length++] = (uint8_t)(number | 0x80);
    }
    bytes[length] = (uint8_t)number;
    return length + 1;
}

static inline void wire_put_number(Text *text, uint64_t number)
{
    if (text->length + WIRE_NUMBER_SIZE < text->capacity) {
        text->length += wire_spell_number((uint8_t *)text->bytes + text->length, number);
    } else {
        uint8_t bytes[WIRE_NUMBER_SIZE];
        text_append_bytes(text, (const char *)bytes, wire_spell_number(bytes, number));
    }
}

static inline uint64_t wire_get_number(Wire *wire)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        uint8_t byte = *wire->next++;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
}

/* A block is its length and then its bytes. */
static inline void wire_put_block(Text *text, const void *bytes, size_t length)
{
    wire_put_number(text, length);
    text_append_bytes(text, bytes, length);
}

static inline Wire wire_get_block(Wire *wire)
{
    size_t length = wire_get_number(wire);
    Wire block = {wire->next, wire->next + length};
    wire->next = block.end;
    return block;
}

#endif
