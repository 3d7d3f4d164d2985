/* Line wrapping. Text is copied into a buffer, and a break is put in front of the last word when
 * that turns out not to fit. */
#include "shell/wrap.h"

#include <string.h>

enum { INDENT = 4, TAB_WIDTH = 8, ESCAPE = 0x1B };

static const char line_break[] = "\n    ";

/* Beyond this there is room for just one more byte, and breaks. */
enum { FULL_LENGTH = WRAP_BUFFER_SIZE - 2 * sizeof line_break };

/* The ASCII bytes that may not take up one column, or that change what the next ones mean. */
static const bool is_notable[0x80] = {
    ['\n'] = true, ['\t'] = true, [ESCAPE] = true, ['"'] = true, ['`'] = true};

static bool allows_break_after(char byte)
{
    return byte == ',' || byte == '(' || byte == '[' || byte == '{';
}

/* Moving a word that is too long for any line would gain nothing. */
static bool needs_break(const Wrapper *wrapper)
{
    return wrapper->column >= wrapper->width && wrapper->can_break &&
           wrapper->pending_width + INDENT < wrapper->width;
}

static void break_line(Wrapper *wrapper)
{
    char *pending = wrapper->buffer + wrapper->pending_start;
    size_t length = wrapper->length - wrapper->pending_start;
    size_t skipped = length > 0 && pending[0] == ' ';
    memmove(pending + 1 + INDENT, pending + skipped, length - skipped);
    memcpy(pending, line_break, 1 + INDENT);
    wrapper->length += 1 + INDENT - skipped;
    wrapper->column = INDENT + wrapper->pending_width - skipped;
}

/* The pending text is complete, and gets its place. */
static inline void settle(Wrapper *wrapper, bool can_break)
{
    if (needs_break(wrapper)) {
        break_line(wrapper);
    } else if (wrapper->column >= wrapper->width) {
        wrapper->column %= wrapper->width; /* a terminal folds what could not be broken */
    }
    wrapper->pending_start = wrapper->length;
    wrapper->pending_width = 0;
    wrapper->can_break = can_break;
}

static void write_settled(Wrapper *wrapper)
{
    if (wrapper->pending_start > 0) {
        wrapper->write(wrapper->data, wrapper->buffer, wrapper->pending_start);
        wrapper->length -= wrapper->pending_start;
        memmove(wrapper->buffer, wrapper->buffer + wrapper->pending_start, wrapper->length);
        wrapper->pending_start = 0;
    }
}

void wrap_release(Wrapper *wrapper)
{
    if (wrapper->length > 0) {
        settle(wrapper, false);
        write_settled(wrapper);
    }
}

static inline void add(Wrapper *wrapper, char byte, size_t width)
{
    wrapper->buffer[wrapper->length++] = byte;
    wrapper->pending_width += width;
    wrapper->column += width;
}

static inline void wrap_byte(Wrapper *wrapper, char byte)
{
    size_t width = (byte & 0xC0) != 0x80;
    char escape = wrapper->escape;
    wrapper->escape = '\0';
    if (byte == '\n') {
        settle(wrapper, false);
        add(wrapper, byte, 0);
        wrapper->column = 0;
        wrapper->pending_start = wrapper->length;
        wrapper->in_string = false;
    } else if (escape == ESCAPE || byte == ESCAPE) {
        wrapper->escape = byte != 'm' ? ESCAPE : '\0';
        add(wrapper, byte, 0);
    } else if (wrapper->in_string || byte == '"') {
        wrapper->in_string ^= byte == '"' && escape != '\\';
        wrapper->escape = byte == '\\' && escape != '\\' ? '\\' : '\0';
        add(wrapper, byte, width);
    } else if (byte == ' ' || byte == '\t') {
        size_t spaces = byte == ' ' ? 1 : TAB_WIDTH - wrapper->column % TAB_WIDTH;
        settle(wrapper, true);
        add(wrapper, byte, spaces);
    } else {
        wrapper->escape = byte == '`' ? '`' : '\0';
        add(wrapper, byte, width);
        if (escape != '`' && allows_break_after(byte)) {
            settle(wrapper, true);
        }
    }
}

/* How many of the bytes are plain, and end before the line or the buffer does. */
static size_t count_harmless(const Wrapper *wrapper, const char *bytes, size_t length)
{
    if (wrapper->escape != '\0' || wrapper->in_string || wrapper->column >= wrapper->width) {
        return 0;
    }
    size_t most = wrapper->width - 1 - wrapper->column;
    size_t room = FULL_LENGTH - wrapper->length;
    most = most < room ? most : room;
    most = most < length ? most : length;
    size_t count = 0;
    while (count < most && (bytes[count] & 0x80) == 0 && !is_notable[(size_t)bytes[count]]) {
        count++;
    }
    return count;
}

/* No break is needed among these, so only the last place for one matters. */
static void add_harmless(Wrapper *wrapper, const char *bytes, size_t count)
{
    memcpy(wrapper->buffer + wrapper->length, bytes, count);
    wrapper->length += count;
    wrapper->column += count;
    wrapper->pending_width += count;
    for (size_t i = count; i-- > 0;) {
        if (bytes[i] == ' ' || allows_break_after(bytes[i])) {
            wrapper->pending_width = count - i - (bytes[i] != ' ');
            wrapper->pending_start = wrapper->length - wrapper->pending_width;
            wrapper->can_break = true;
            return;
        }
    }
}

void wrap_write(Wrapper *wrapper, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length;) {
        if (wrapper->length >= FULL_LENGTH) {
            if (wrapper->length - wrapper->pending_start > WRAP_BUFFER_SIZE / 2) {
                settle(wrapper, false);
            }
            write_settled(wrapper);
        }
        size_t count = count_harmless(wrapper, bytes + i, length - i);
        if (count > 1) {
            add_harmless(wrapper, bytes + i, count);
            i += count;
        } else {
            wrap_byte(wrapper, bytes[i++]);
        }
    }
    write_settled(wrapper);
}
