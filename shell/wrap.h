/* Breaks long lines where Maude does: before a space, or after a comma or an opening bracket,
 * and never inside a string. A continuation line is indented by four spaces. */
#ifndef SHELL_WRAP_H
#define SHELL_WRAP_H

#include <stdbool.h>
#include <stddef.h>

enum { WRAP_BUFFER_SIZE = 8192 };

/* Set the first three members, and zero the rest. */
typedef struct Wrapper {
    void (*write)(void *data, const char *bytes, size_t length);
    void *data;
    size_t width;

    /* The buffer ends in the pending text, which follows the last place to break. */
    char buffer[WRAP_BUFFER_SIZE];
    size_t length;
    size_t pending_start;
    size_t pending_width;
    size_t column;  /* after the pending text */
    bool can_break; /* before the pending text */
    bool in_string;
    char escape; /* the backslash, backquote or ESC that governs the next byte, or zero */
} Wrapper;

/* Text after the last place to break is held back until its length is known. */
void wrap_write(Wrapper *wrapper, const char *bytes, size_t length);

/* Writes what is held back. */
void wrap_release(Wrapper *wrapper);

#endif
