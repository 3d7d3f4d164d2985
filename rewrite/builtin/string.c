/* Operations on strings, which are sequences of bytes. */
#include "core/long_string.h"
#include "rewrite/builtin/ascii.h"
#include "rewrite/builtin/primitive.h"

#include <string.h>

typedef struct Bytes {
    const char *start;
    size_t length;
} Bytes;

enum { END_FRONT = 1 << 0, END_BACK = 1 << 1 };

/* Reads the first `count` arguments, if they are all strings. */
static bool read_strings(const Call *call, Bytes *strings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        Term argument = call->arguments[i];
        if (!value_is_string(call->hooks, argument)) {
            return false;
        }
        strings[i] = (Bytes){term_string_bytes(argument), term_string_length(argument)};
    }
    return true;
}

static size_t smaller(uint64_t left, uint64_t right)
{
    return (size_t)(left < right ? left : right);
}

static Term code_of_character(const Call *call)
{
    Bytes text;
    if (!read_strings(call, &text, 1) || text.length != 1) {
        return TERM_NONE;
    }
    return value_make_int64(call->context, call->hooks, (unsigned char)text.start[0]);
}

static Term character_of_code(const Call *call)
{
    uint64_t code = 0;
    if (!value_to_natural(call->hooks, call->arguments[0], &code) || code > UINT8_MAX) {
        return TERM_NONE;
    }
    char character = (char)code;
    return primitive_string(call, &character, 1);
}

static Term concatenate(const Call *call)
{
    Bytes parts[2];
    if (!read_strings(call, parts, 2)) {
        return TERM_NONE;
    }
    if (parts[0].length == 0 || parts[1].length == 0) {
        return call->arguments[parts[0].length == 0];
    }
    return string_join(call->context, call->hooks->string_symbol, call->arguments[0],
                       call->arguments[1]);
}

static Term length_of(const Call *call)
{
    Bytes text;
    return read_strings(call, &text, 1)
               ? value_make_int64(call->context, call->hooks, (int64_t)text.length)
               : TERM_NONE;
}

static Term substring(const Call *call)
{
    Bytes text;
    uint64_t start = 0;
    uint64_t length = 0;
    if (!read_strings(call, &text, 1) ||
        !value_to_natural(call->hooks, call->arguments[1], &start) ||
        !value_to_natural(call->hooks, call->arguments[2], &length)) {
        return TERM_NONE;
    }
    start = smaller(start, text.length);
    return string_part(call->context, call->hooks->string_symbol, call->arguments[0], start,
                       smaller(length, text.length - start));
}

static const char *search_forwards(Bytes text, Bytes part, uint64_t start)
{
    return start <= text.length
               ? memmem(text.start + start, text.length - start, part.start, part.length)
               : NULL;
}

static const char *search_backwards(Bytes text, Bytes part, uint64_t start)
{
    if (part.length > text.length) {
        return NULL;
    }
    for (size_t after = smaller(start, text.length - part.length) + 1; after > 0; after--) {
        if (memcmp(text.start + after - 1, part.start, part.length) == 0) {
            return text.start + after - 1;
        }
    }
    return NULL;
}

static Term find(const Call *call)
{
    Bytes strings[2];
    uint64_t start = 0;
    if (!read_strings(call, strings, 2) ||
        !value_to_natural(call->hooks, call->arguments[2], &start)) {
        return TERM_NONE;
    }
    const char *found = call->variant == END_FRONT
                            ? search_forwards(strings[0], strings[1], start)
                            : search_backwards(strings[0], strings[1], start);
    return found != NULL ? value_make_int64(call->context, call->hooks, found - strings[0].start)
                         : symbol_term_hook(call->symbol, "notFoundTerm");
}

/* As in Maude, bytes are signed: those above 127 come before the ASCII characters. */
static Term compare(const Call *call)
{
    Bytes strings[2];
    if (!read_strings(call, strings, 2)) {
        return TERM_NONE;
    }
    size_t left = strings[0].length;
    size_t right = strings[1].length;
    for (size_t i = 0; i < smaller(left, right); i++) {
        if (strings[0].start[i] != strings[1].start[i]) {
            bool less = (int8_t)strings[0].start[i] < (int8_t)strings[1].start[i];
            return primitive_compare(call, less ? -1 : 1);
        }
    }
    return primitive_compare(call, (left > right) - (left < right));
}

/* The variant is the class of the letters that change. */
static Term change_case(const Call *call)
{
    Bytes text;
    if (!read_strings(call, &text, 1)) {
        return TERM_NONE;
    }
    Arena *scratch = scratch_open(call->context);
    char *changed = arena_string(scratch, text.start, text.length);
    for (size_t i = 0; i < text.length; i++) {
        if (ascii_is(changed[i], (unsigned)call->variant)) {
            changed[i] ^= 'a' - 'A';
        }
    }
    Term result = primitive_string(call, changed, text.length);
    scratch_close(scratch);
    return result;
}

static Term is_in_class(const Call *call)
{
    Bytes text;
    if (!read_strings(call, &text, 1) || text.length != 1) {
        return TERM_NONE;
    }
    return value_make_bool(call->hooks, ascii_is(text.start[0], (unsigned)call->variant));
}

static Term has_at_end(const Call *call)
{
    Bytes strings[2];
    if (!read_strings(call, strings, 2)) {
        return TERM_NONE;
    }
    Bytes text = strings[0];
    Bytes part = strings[1];
    if (part.length > text.length) {
        return value_make_bool(call->hooks, false);
    }
    size_t offset = call->variant == END_FRONT ? 0 : text.length - part.length;
    return value_make_bool(call->hooks, memcmp(text.start + offset, part.start, part.length) == 0);
}

static Term trim(const Call *call)
{
    Bytes text;
    if (!read_strings(call, &text, 1)) {
        return TERM_NONE;
    }
    const char *start = text.start;
    const char *end = start + text.length;
    while ((call->variant & END_FRONT) != 0 && start < end && ascii_is(*start, ASCII_WHITE)) {
        start++;
    }
    while ((call->variant & END_BACK) != 0 && start < end && ascii_is(end[-1], ASCII_WHITE)) {
        end--;
    }
    return primitive_string(call, start, (size_t)(end - start));
}

const Primitive string_primitives[] = {
    {"StringOpSymbol", "ascii", 1, code_of_character, 0},
    {"StringOpSymbol", "char", 1, character_of_code, 0},
    {"StringOpSymbol", "+", 2, concatenate, 0},
    {"StringOpSymbol", "length", 1, length_of, 0},
    {"StringOpSymbol", "substr", 3, substring, 0},
    {"StringOpSymbol", "find", 3, find, END_FRONT},
    {"StringOpSymbol", "rfind", 3, find, END_BACK},
    {"StringOpSymbol", "<", 2, compare, COMPARISON_LESS},
    {"StringOpSymbol", "<=", 2, compare, COMPARISON_LESS_EQUAL},
    {"StringOpSymbol", ">", 2, compare, COMPARISON_GREATER},
    {"StringOpSymbol", ">=", 2, compare, COMPARISON_GREATER_EQUAL},
    {"StringOpSymbol", "upperCase", 1, change_case, ASCII_LOWER},
    {"StringOpSymbol", "lowerCase", 1, change_case, ASCII_UPPER},
    {"StringOpSymbol", "cntrl", 1, is_in_class, ASCII_CONTROL},
    {"StringOpSymbol", "print", 1, is_in_class, ASCII_PRINTABLE},
    {"StringOpSymbol", "space", 1, is_in_class, ASCII_WHITE},
    {"StringOpSymbol", "blank", 1, is_in_class, ASCII_BLANK},
    {"StringOpSymbol", "graph", 1, is_in_class, ASCII_GRAPHIC},
    {"StringOpSymbol", "punct", 1, is_in_class, ASCII_PUNCTUATION},
    {"StringOpSymbol", "alnum", 1, is_in_class, ASCII_ALPHANUMERIC},
    {"StringOpSymbol", "alpha", 1, is_in_class, ASCII_LETTER},
    {"StringOpSymbol", "isupper", 1, is_in_class, ASCII_UPPER},
    {"StringOpSymbol", "islower", 1, is_in_class, ASCII_LOWER},
    {"StringOpSymbol", "digit", 1, is_in_class, ASCII_DIGIT},
    {"StringOpSymbol", "xdigit", 1, is_in_class, ASCII_HEXADECIMAL},
    {"StringOpSymbol", "startsWith", 2, has_at_end, END_FRONT},
    {"StringOpSymbol", "endsWith", 2, has_at_end, END_BACK},
    {"StringOpSymbol", "trimStart", 1, trim, END_FRONT},
    {"StringOpSymbol", "trimEnd", 1, trim, END_BACK},
    {"StringOpSymbol", "trim", 1, trim, END_FRONT | END_BACK},
    {0}};
