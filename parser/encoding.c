/* Decoding of source files. It is written out rather than left to iconv, because it has to mix
 * two encodings in one file and to work where no conversion tables are installed. */
#include "parser/encoding.h"

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, LAST_CHARACTER = 0x10FFFF };

/* Windows-1252 from 0x80 to 0x9F; the rest agrees with Unicode. */
static const uint16_t windows_1252[] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static uint32_t read_unit(const unsigned char *bytes, size_t unit, bool big_endian)
{
    uint32_t value = 0;
    for (size_t i = 0; i < unit; i++) {
        value = value << 8 | bytes[big_endian ? i : unit - 1 - i];
    }
    return value;
}

/* A source begins with a mark or with an ASCII character. */
static void detect(Decoder *decoder, const unsigned char *bytes, size_t length)
{
    for (decoder->unit = 4; decoder->unit > 1; decoder->unit /= 2) {
        for (int order = 0; order < 2 && length >= decoder->unit; order++) {
            uint32_t first = read_unit(bytes, decoder->unit, order == 1);
            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) {
                decoder->big_endian = order == 1;
                return;
            }
        }
    }
}

static bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

/* These two return the bytes that the character takes, which may be more than `left`. */
static size_t next_wide(const Decoder *decoder, const unsigned char *bytes, size_t left,
                        uint32_t *code)
{
    size_t unit = decoder->unit;
    *code = REPLACEMENT;
    if (left < unit) {
        return unit;
    }
    uint32_t first = read_unit(bytes, unit, decoder->big_endian);
    if (unit == 2 && first >= 0xD800 && first < 0xDC00) {
        if (left < 4) {
            return 4;
        }
        uint32_t second = read_unit(bytes + 2, 2, decoder->big_endian);
        if (second >= 0xDC00 && second <= 0xDFFF) {
            *code = 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
            return 4;
        }
    }
    *code = is_surrogate(first) || first > LAST_CHARACTER ? REPLACEMENT : first;
    return unit;
}

static size_t next_narrow(const unsigned char *bytes, size_t left, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = bytes[0];
    *code = first >= 0x80 && first < 0xA0 ? windows_1252[first - 0x80] : first;
    if (first < 0xC2 || first > 0xF4) {
        return 1;
    }
    size_t size = first < 0xE0 ? 2 : (first < 0xF0 ? 3 : 4);
    uint32_t value = first & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (i == left) {
            return size;
        }
        if ((bytes[i] & 0xC0) != 0x80) {
            return 1;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < least[size] || value > LAST_CHARACTER || is_surrogate(value)) {
        return 1;
    }
    *code = value;
    return size;
}

size_t encoding_character_size(const char *bytes, size_t length)
{
    uint32_t code = 0;
    size_t size = next_narrow((const unsigned char *)bytes, length, &code);
    return size > length || (size == 1 && code >= 0x80) ? 0 : size;
}

/* An accented letter and a no-break space can make a valid UTF-8 sequence by accident, so the
 * first piece of input that goes beyond ASCII decides by majority. */
static void choose_narrow(Decoder *decoder, const unsigned char *bytes, size_t length)
{
    ptrdiff_t balance = 0;
    for (size_t i = 0; i < length;) {
        uint32_t code = 0;
        size_t size = bytes[i] < 0x80 ? 1 : next_narrow(bytes + i, length - i, &code);
        if (bytes[i] >= 0x80 && size <= length - i) {
            decoder->has_seen_high_byte = true;
            balance += size > 1 ? 1 : -1;
        }
        i += size;
    }
    decoder->is_legacy = balance < 0;
}

static void append(Decoder *decoder, Text *text, uint32_t code)
{
    bool is_dropped = code == BYTE_ORDER_MARK || (code == '\n' && decoder->after_return);
    decoder->after_return = code == '\r';
    if (is_dropped) {
        return;
    }
    if (code < 0x80) {
        text_append_char(text, code == '\r' ? '\n' : (char)code);
        return;
    }
    int following = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
    text_append_char(text, (char)((0xFF80U >> following) | (code >> (6 * following))));
    while (following-- > 0) {
        text_append_char(text, (char)(0x80 | ((code >> (6 * following)) & 0x3F)));
    }
}

size_t decoder_run(Decoder *decoder, Text *text, const char *bytes, size_t length, bool is_last)
{
    const unsigned char *data = (const unsigned char *)bytes;
    if (decoder->unit == 0 && length > 0) {
        detect(decoder, data, length);
    }
    if (decoder->unit == 1 && !decoder->has_seen_high_byte) {
        choose_narrow(decoder, data, length);
    }
    size_t used = 0;
    while (used < length) {
        size_t plain = used;
        while (decoder->unit == 1 && !decoder->after_return && plain < length &&
               data[plain] < 0x80 && data[plain] != '\r') {
            plain++;
        }
        if (plain > used) {
            text_append_bytes(text, bytes + used, plain - used);
            used = plain;
            continue;
        }
        uint32_t code = 0;
        size_t left = length - used;
        size_t size = decoder->unit == 1
                          ? next_narrow(data + used, decoder->is_legacy ? 1 : left, &code)
                          : next_wide(decoder, data + used, left, &code);
        size = decoder->is_legacy ? 1 : size;
        if (size > left && !is_last) {
            break;
        }
        append(decoder, text, code);
        used += size <= left ? size : (decoder->unit == 1 ? 1 : left);
    }
    return used;
}
