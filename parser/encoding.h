/* Turns the bytes of a file into the UTF-8 text, with plain line feeds, that the lexer reads.
 *
 * A byte-order mark selects UTF-8, UTF-16 or UTF-32; without one, the last two are known by their
 * zero bytes. A byte that is not part of valid UTF-8 is read as Windows-1252, which includes the
 * printable part of Latin-1; if such bytes prevail, so is the rest. CRLF and a bare CR become a
 * line feed. */
#ifndef PARSER_ENCODING_H
#define PARSER_ENCODING_H

#include "core/text.h"

/* Start from all zeros. */
typedef struct Decoder {
    size_t unit; /* bytes in a code unit, or 0 before the first bytes have been seen */
    bool big_endian;
    bool after_return;
    bool has_seen_high_byte;
    bool is_legacy; /* even what would be valid UTF-8 is read as Windows-1252 */
} Decoder;

/* Appends the decoded text, and returns how many bytes were used. Unless `is_last`, a character
 * that is cut short is left over, and must be offered again with what follows it. */
size_t decoder_run(Decoder *decoder, Text *text, const char *bytes, size_t length, bool is_last);

/* The bytes of the UTF-8 character that `bytes` begins with, or 0 if it is not a valid one. */
size_t encoding_character_size(const char *bytes, size_t length);

#endif
