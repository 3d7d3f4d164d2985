/* Line wrapping, one byte at a time. */
#include "shell/wrap.h"

#include <string.h>

enum { INDENT = 4, TAB_WIDTH = 8, ESCAPE = 0x1B };

static void release(Wrapper *wrapper, size_t skipped)
{
    if (wrapper->pending_length > skipped) {
        wrapper->write(wrapper->data, wrapper->pending + skipped,
                       wrapper->pending_length - skipped);
    }
    wrapper->pending_length = wrapper->pending_width = 0;
    wrapper->can_break = false;
}

/* The pending text goes on this line if it fits. */
void wrap_release(Wrapper *wrapper)
{
    size_t skipped = 0;
    if (wrapper->can_break && wrapper->column >= wrapper->width) {
        wrapper->write(wrapper->data, "\n    ", 1 + INDENT);
        skipped = wrapper->pending_length > 0 && wrapper->pending[0] == ' ';
        wrapper->column = INDENT + wrapper->pending_width - skipped;
    }
    release(wrapper, skipped);
    /* A terminal folds what could not be broken. */
    if (wrapper->width > 0) {
        wrapper->column %= wrapper->width;
    }
}

static void offer_break(Wrapper *wrapper)
{
    wrap_release(wrapper);
    wrapper->can_break = true;
}

static void add(Wrapper *wrapper, char byte, size_t width)
{
    wrapper->pending[wrapper->pending_length++] = byte;
    wrapper->pending_width += width;
    wrapper->column += width;
    /* Moving a word that is too long for any line would gain nothing. */
    if (wrapper->pending_width + INDENT >= wrapper->width ||
        wrapper->pending_length == WRAP_PENDING_SIZE) {
        release(wrapper, 0);
    }
}

static void wrap_byte(Wrapper *wrapper, char byte)
{
    bool is_escaped = wrapper->after_backslash;
    bool is_quoted = wrapper->after_backquote;
    wrapper->after_backquote = byte == '`';
    wrapper->after_backslash = wrapper->in_string && byte == '\\' && !is_escaped;
    if (byte == '\n') {
        wrap_release(wrapper);
        wrapper->write(wrapper->data, "\n", 1);
        wrapper->column = 0;
        wrapper->in_string = wrapper->in_escape = false;
    } else if (wrapper->in_escape || byte == ESCAPE) {
        wrapper->in_escape = byte != 'm';
        add(wrapper, byte, 0);
    } else if (wrapper->in_string || byte == '"') {
        wrapper->in_string ^= byte == '"' && !is_escaped;
        add(wrapper, byte, (byte & 0xC0) != 0x80);
    } else if (byte == ' ' || byte == '\t') {
        size_t spaces = byte == ' ' ? 1 : TAB_WIDTH - wrapper->column % TAB_WIDTH;
        offer_break(wrapper);
        add(wrapper, byte, spaces);
    } else {
        add(wrapper, byte, (byte & 0xC0) != 0x80);
        if (!is_quoted && byte != '\0' && strchr(",([{", byte) != NULL) {
            offer_break(wrapper);
        }
    }
}

void wrap_write(Wrapper *wrapper, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        wrap_byte(wrapper, bytes[i]);
    }
}
