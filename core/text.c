/* Growable strings. */
#include "core/text.h"

#include <stdio.h>
#include <string.h>

/* Room for `more` bytes and a final zero. */
static char *reserve(Text *text, size_t more)
{
    size_t wanted = text->length + more + 1;
    if (wanted > text->capacity) {
        text->bytes =
            arena_grow(text->arena, text->bytes, &text->capacity, wanted < 64 ? 64 : wanted, 1);
    }
    return text->bytes + text->length;
}

void text_append_bytes(Text *text, const char *bytes, size_t length)
{
    if (length > 0) {
        memcpy(reserve(text, length), bytes, length);
        text->length += length;
    }
}

void text_append(Text *text, const char *string)
{
    text_append_bytes(text, string, strlen(string));
}

void text_append_char(Text *text, char character)
{
    *reserve(text, 1) = character;
    text->length++;
}

void text_format_list(Text *text, const char *format, va_list arguments)
{
    char brief[128];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(brief, sizeof brief, format, again);
    va_end(again);
    if (length > 0 && (size_t)length < sizeof brief) {
        text_append_bytes(text, brief, (size_t)length);
    } else if (length > 0) {
        vsnprintf(reserve(text, (size_t)length), (size_t)length + 1, format, arguments);
        text->length += (size_t)length;
    }
}

void text_format(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

const char *text_string(Text *text)
{
    *reserve(text, 0) = '\0';
    return text->bytes;
}

const char *arena_format(Arena *arena, const char *format, ...)
{
    Text text = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    return text_string(&text);
}
