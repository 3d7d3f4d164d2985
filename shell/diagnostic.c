/* Renders a diagnostic: its position and cause, the line with a caret, a note and a fix. */
#include "shell/diagnostic.h"

#include <string.h>

/* Of a long line, this many bytes are shown before the span, and this many from its start. */
enum { EXCERPT_BEFORE = 100, EXCERPT_AFTER = 120 };

#define BOLD "\033[1m"
#define BLUE "\033[1;34m"
#define PLAIN "\033[0m"

typedef struct Renderer {
    Text *text;
    bool color;
    const char *accent;
} Renderer;

/* The part of a line that is shown. */
typedef struct Excerpt {
    const char *start;
    const char *span_start;
    const char *span_end;
    const char *end;
    bool cut_before;
    bool cut_after;
} Excerpt;

const char *diagnostic_severity_name(Severity severity)
{
    return severity == SEVERITY_ERROR     ? "error"
           : severity == SEVERITY_WARNING ? "warning"
                                          : "advice";
}

static void paint(const Renderer *renderer, const char *sequence)
{
    if (renderer->color) {
        text_append(renderer->text, sequence);
    }
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* A control character would move the caret, or be obeyed by the terminal. */
static void append_visibly(Text *text, const char *start, const char *end)
{
    for (const char *next = start; next < end; next++) {
        bool is_control = (unsigned char)*next < ' ' || *next == 0x7F;
        text_append_bytes(text, is_control ? " " : next, 1);
    }
}

static void repeat_under(Text *text, const char *start, const char *end, char character)
{
    for (const char *next = start; next < end; next++) {
        if (!continues_character(*next)) {
            text_append_char(text, character);
        }
    }
}

static Excerpt find_excerpt(Span span)
{
    const char *first = span.source->text;
    const char *last = first + span.source->length;
    const char *at = span.offset < span.source->length ? first + span.offset : last;
    Excerpt excerpt = {.start = at, .span_start = at, .end = at};
    while (excerpt.start > first && excerpt.start[-1] != '\n' && !excerpt.cut_before) {
        excerpt.start--;
        excerpt.cut_before =
            at - excerpt.start > EXCERPT_BEFORE && !continues_character(*excerpt.start);
    }
    while (excerpt.end < last && *excerpt.end != '\n') {
        if (excerpt.end - at >= EXCERPT_AFTER && !continues_character(*excerpt.end)) {
            excerpt.cut_after = true;
            break;
        }
        excerpt.end++;
    }
    excerpt.span_end = span.length < (size_t)(excerpt.end - at) ? at + span.length : excerpt.end;
    return excerpt;
}

static void render_excerpt(const Renderer *renderer, Span span, uint32_t line)
{
    Text *text = renderer->text;
    Excerpt excerpt = find_excerpt(span);
    paint(renderer, BLUE);
    size_t before = text->length;
    text_format(text, "%5u ", line);
    int gutter = (int)(text->length - before);
    text_append(text, "|");
    paint(renderer, PLAIN);
    text_append(text, excerpt.cut_before ? " ..." : excerpt.start < excerpt.end ? " " : "");
    append_visibly(text, excerpt.start, excerpt.end);
    text_append(text, excerpt.cut_after ? "...\n" : "\n");

    paint(renderer, BLUE);
    text_format(text, "%*s|", gutter, "");
    text_append(text, excerpt.cut_before ? "    " : " ");
    repeat_under(text, excerpt.start, excerpt.span_start, ' ');
    paint(renderer, renderer->accent);
    repeat_under(text, excerpt.span_start, excerpt.span_end, '^');
    text_append(text, excerpt.span_start == excerpt.span_end ? "^" : "");
    paint(renderer, PLAIN);
    text_append_char(text, '\n');
}

/* Later lines of a remark are indented to stand under its first. */
static void render_remark(const Renderer *renderer, const char *title, const char *remark)
{
    if (remark == NULL) {
        return;
    }
    paint(renderer, BOLD);
    text_format(renderer->text, "  %s:", title);
    paint(renderer, PLAIN);
    for (const char *line = remark; *line != 0;) {
        const char *end = line + strcspn(line, "\n");
        text_append(renderer->text, line == remark ? " " : "\n        ");
        append_visibly(renderer->text, line, end);
        line = end + (*end != 0);
    }
    text_append_char(renderer->text, '\n');
}

void diagnostic_render(Text *text, const Diagnostic *diagnostic, bool color)
{
    static const char *const accents[] = {"\033[1;31m", "\033[1;35m", "\033[1;36m"};
    Renderer renderer = {text, color, accents[diagnostic->severity]};
    const Source *source = diagnostic->span.source;
    Position position = {0};
    paint(&renderer, BOLD);
    if (source != NULL) {
        position = source_position(source, diagnostic->span.offset);
        text_format(text, "%s:%u:%u: ", source->name, position.line, position.column);
    } else {
        text_append(text, "maudlin: ");
    }
    paint(&renderer, renderer.accent);
    text_format(text, "%s: ", diagnostic_severity_name(diagnostic->severity));
    paint(&renderer, PLAIN BOLD);
    append_visibly(text, diagnostic->message, diagnostic->message + strlen(diagnostic->message));
    paint(&renderer, PLAIN);
    text_append_char(text, '\n');
    if (source != NULL) {
        render_excerpt(&renderer, diagnostic->span, position.line);
    }
    render_remark(&renderer, "note", diagnostic->note);
    render_remark(&renderer, "help", diagnostic->help);
}
