/* Escapes in strings, and backquotes in names. */
#include "parser/literal_text.h"

#include <string.h>

static const char CONTROLS[] = "\a\b\f\n\r\t\v\"\\";
static const char LETTERS[] = "abfnrtv\"\\";

void string_token_write(Text *text, const char *bytes, size_t length)
{
    text_append_char(text, '"');
    size_t start = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
            continue;
        }
        text_append_bytes(text, bytes + start, i - start);
        start = i + 1;
        const char *control = byte != 0 ? strchr(CONTROLS, byte) : NULL;
        if (control != NULL) {
            text_format(text, "\\%c", LETTERS[control - CONTROLS]);
        } else {
            text_format(text, "\\%03o", byte);
        }
    }
    text_append_bytes(text, bytes + start, length - start);
    text_append_char(text, '"');
}

static bool is_octal(char character)
{
    return character >= '0' && character <= '7';
}

/* Reads what follows a backslash, and returns where it ends. */
static const char *read_escape(Text *bytes, const char *next, const char *end)
{
    if (is_octal(*next)) {
        unsigned value = 0;
        for (int digits = 0; digits < 3 && next < end && is_octal(*next); digits++) {
            value = value * 8 + (unsigned)(*next++ - '0');
        }
        text_append_char(bytes, (char)value);
        return next;
    }
    const char *letter = *next != 0 ? strchr(LETTERS, *next) : NULL;
    if (*next != '\n') {
        text_append_bytes(bytes, letter != NULL ? &CONTROLS[letter - LETTERS] : next, 1);
    }
    return next + 1;
}

bool string_token_read(Text *bytes, const char *token, size_t length)
{
    if (length < 2 || token[0] != '"' || token[length - 1] != '"') {
        return false;
    }
    const char *end = token + length - 1;
    for (const char *next = token + 1; next < end;) {
        if (*next == '"' || (*next == '\\' && next + 1 == end)) {
            return false;
        }
        if (*next == '\\') {
            next = read_escape(bytes, next + 1, end);
        } else {
            text_append_char(bytes, *next++);
        }
    }
    return true;
}

static const Name *respell(Context *context, const Name *name, bool with_backquotes)
{
    if (strpbrk(name->text, "()[]{},") == NULL) {
        return name;
    }
    Text text = {.arena = scratch_open(context)};
    bool in_string = false;
    for (const char *next = name->text; *next != 0; next++) {
        if (in_string && *next == '\\' && next[1] != 0) {
            text_append_char(&text, *next++);
        } else if (*next == '"') {
            in_string = !in_string;
        } else if (!in_string && *next == '`' && character_is_special(next[1])) {
            continue;
        } else if (!in_string && with_backquotes && character_is_special(*next)) {
            text_append_char(&text, '`');
        }
        text_append_char(&text, *next);
    }
    const Name *result = name_intern(context, text.bytes, text.length);
    scratch_close(text.arena);
    return result;
}

const Name *name_with_backquotes(Context *context, const Name *name)
{
    return respell(context, name, true);
}

const Name *name_without_backquotes(Context *context, const Name *name)
{
    return respell(context, name, false);
}
