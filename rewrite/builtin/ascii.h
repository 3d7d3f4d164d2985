/* Classes of ASCII characters. Unlike those of <ctype.h>, they do not depend on the locale. */
#ifndef REWRITE_BUILTIN_ASCII_H
#define REWRITE_BUILTIN_ASCII_H

#include <stdbool.h>

typedef enum AsciiClass {
    ASCII_CONTROL = 1 << 0,
    ASCII_WHITE = 1 << 1,
    ASCII_BLANK = 1 << 2, /* the space and the tab */
    ASCII_PRINTABLE = 1 << 3,
    ASCII_PUNCTUATION = 1 << 4,
    ASCII_UPPER = 1 << 5,
    ASCII_LOWER = 1 << 6,
    ASCII_DIGIT = 1 << 7,
    ASCII_HEXADECIMAL = 1 << 8,

    ASCII_LETTER = ASCII_UPPER | ASCII_LOWER,
    ASCII_ALPHANUMERIC = ASCII_LETTER | ASCII_DIGIT,
    ASCII_GRAPHIC = ASCII_ALPHANUMERIC | ASCII_PUNCTUATION
} AsciiClass;

static inline unsigned ascii_classes(unsigned char code)
{
    if (code > 127) {
        return 0;
    }
    if (code < ' ' || code == 127) {
        return ASCII_CONTROL | (code >= '\t' && code <= '\r' ? ASCII_WHITE : 0) |
               (code == '\t' ? ASCII_BLANK : 0);
    }
    if (code == ' ') {
        return ASCII_PRINTABLE | ASCII_WHITE | ASCII_BLANK;
    }
    if (code >= '0' && code <= '9') {
        return ASCII_PRINTABLE | ASCII_DIGIT | ASCII_HEXADECIMAL;
    }
    unsigned lower = code | ('a' - 'A');
    if (lower < 'a' || lower > 'z') {
        return ASCII_PRINTABLE | ASCII_PUNCTUATION;
    }
    return ASCII_PRINTABLE | (code == lower ? ASCII_LOWER : ASCII_UPPER) |
           (lower <= 'f' ? ASCII_HEXADECIMAL : 0);
}

/* Whether the character is in any of the classes. */
static inline bool ascii_is(char character, unsigned classes)
{
    return (ascii_classes((unsigned char)character) & classes) != 0;
}

#endif
