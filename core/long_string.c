/* Windows and their buffers.
 *
 * A buffer is a flat string that no term has as an argument. Its bytes begin with the range that
 * windows have used so far, and only bytes outside that range are ever written. */
#include "core/long_string.h"

#include "core/heap.h"

#include <string.h>

enum {
    SHORTEST_WINDOW = 256, /* below this, copying is as quick */
    MOST_WASTE = 4         /* a buffer is at most this many times as long as a window on it */
};

/* Offsets from the start of the buffer's bytes. */
typedef struct Range {
    size_t start;
    size_t end;
} Range;

typedef struct Stretch {
    Term buffer;
    Range range;
} Stretch;

static char *bytes_of(Term buffer)
{
    return (char *)&term_node(buffer)->words[1];
}

static Range *used_range(Term buffer)
{
    return (Range *)&term_node(buffer)->words[1];
}

static Stretch stretch_of(Term window)
{
    const Term *words = term_node(window)->words;
    size_t start = (size_t)term_small_value(words[WINDOW_START]);
    return (Stretch){words[WINDOW_BUFFER], {start, start + term_string_length(window)}};
}

/* `length` bytes for the caller to fill in, with `room` to spare on each side. */
static Stretch stretch_new(Context *context, const Symbol *symbol, size_t length, size_t room)
{
    size_t start = sizeof(Range) + room;
    Term buffer = term_string(context, symbol, NULL, start + length + room);
    *used_range(buffer) = (Range){start, start + length};
    return (Stretch){buffer, *used_range(buffer)};
}

static Term window_new(Context *context, Stretch stretch)
{
    const Node *buffer = term_node(stretch.buffer);
    Node *window = node_new(context, buffer->symbol, buffer->sort, WINDOW_WORDS, buffer->flags);
    window->words[WINDOW_BUFFER] = stretch.buffer;
    window->words[WINDOW_START] = term_small((intptr_t)stretch.range.start);
    window->words[WINDOW_LENGTH] = term_small((intptr_t)(stretch.range.end - stretch.range.start));
    return (Term)window;
}

static void put_string(char *target, Term string)
{
    memcpy(target, term_string_bytes(string), term_string_length(string));
}

/* These two give TERM_NONE if the room beside the window is taken or too small. */
static Term append_in_place(Context *context, Term window, Term suffix)
{
    Stretch stretch = stretch_of(window);
    Range *used = used_range(stretch.buffer);
    size_t end = stretch.range.end + term_string_length(suffix);
    if (stretch.range.end != used->end || end > term_string_length(stretch.buffer)) {
        return TERM_NONE;
    }
    put_string(bytes_of(stretch.buffer) + stretch.range.end, suffix);
    used->end = stretch.range.end = end;
    return window_new(context, stretch);
}

static Term prepend_in_place(Context *context, Term prefix, Term window)
{
    Stretch stretch = stretch_of(window);
    Range *used = used_range(stretch.buffer);
    size_t length = term_string_length(prefix);
    if (stretch.range.start != used->start || sizeof(Range) + length > used->start) {
        return TERM_NONE;
    }
    used->start = stretch.range.start -= length;
    put_string(bytes_of(stretch.buffer) + stretch.range.start, prefix);
    return window_new(context, stretch);
}

Term string_join(Context *context, const Symbol *symbol, Term left, Term right)
{
    size_t left_length = term_string_length(left);
    size_t right_length = term_string_length(right);
    size_t length = left_length + right_length;
    Term result = TERM_NONE;
    if (left_length >= right_length && node_is_window(term_node(left))) {
        result = append_in_place(context, left, right);
    } else if (left_length < right_length && node_is_window(term_node(right))) {
        result = prepend_in_place(context, left, right);
    }
    if (result == TERM_NONE) {
        /* A string that was made by joining or cutting is likely to grow again. */
        size_t room =
            node_is_window(term_node(left)) || node_is_window(term_node(right)) ? length / 2 : 0;
        result = length < SHORTEST_WINDOW
                     ? term_string(context, symbol, NULL, length)
                     : window_new(context, stretch_new(context, symbol, length, room));
        char *joined = (char *)term_string_bytes(result);
        put_string(joined, left);
        put_string(joined + left_length, right);
    }
    return result;
}

Term string_part(Context *context, const Symbol *symbol, Term string, size_t start, size_t length)
{
    const char *bytes = term_string_bytes(string) + start;
    if (length < SHORTEST_WINDOW) {
        return term_string(context, symbol, bytes, length);
    }
    if (node_is_window(term_node(string))) {
        Stretch whole = stretch_of(string);
        if (length >= term_string_length(whole.buffer) / MOST_WASTE) {
            start += whole.range.start;
            return window_new(context, (Stretch){whole.buffer, {start, start + length}});
        }
    }
    Stretch stretch = stretch_new(context, symbol, length, 0);
    memcpy(bytes_of(stretch.buffer) + stretch.range.start, bytes, length);
    return window_new(context, stretch);
}

const Node *string_flatten(Context *context, const Node *window)
{
    return string_node_new(context, window, term_string_bytes((Term)window),
                           term_string_length((Term)window));
}
