/* Where a statement ends.
 *
 * A period is an ordinary token in a term, so Maude's rule is that it ends the statement only
 * outside parentheses, after the statement's `=`, `=>` or `:` and its `if`, and before a word
 * that begins a declaration. Where that rule would run on through evident declarations or past
 * the end of the module, the statement is cut at the period that was nearly final. */
#include "parser/token_stream.h"

#include <string.h>

typedef struct Scan {
    const char *awaited[2]; /* the separators that are still to come, or NULL */
    size_t depth;           /* of parentheses */
    size_t fallback;        /* the first period that was nearly final, or NO_TOKEN */
    bool is_unclosed;       /* whether that period lay inside parentheses */
    bool has_module;        /* the statement may hold a module of the meta-level */
} Scan;

static Scan begin_scan(Lexeme keyword)
{
    const char *word = keyword.token.name->text;
    Scan scan = {.fallback = NO_TOKEN};
    if (keyword.kind == TOKEN_STATEMENT) {
        scan.awaited[0] = strchr(word, 'q') != NULL ? "=" : strchr(word, 'l') != NULL ? "=>" : ":";
        scan.awaited[1] = word[0] == 'c' ? "if" : NULL;
    }
    return scan;
}

/* Whether a statement that lacks a separator so far has been left at the period by mistake. */
static bool is_cut_short(Reader *reader, const Scan *scan, size_t period)
{
    Lexeme keyword = stream_peek(reader, period + 1);
    if (keyword.kind == TOKEN_CLOSER || scan->has_module || !keyword.starts_line) {
        return keyword.kind == TOKEN_CLOSER && !scan->has_module;
    }
    Span span = keyword.token.span;
    return span.source->text[span.offset + span.length] != '(';
}

/* Whether the rest of a line, from `index` on, was meant as a comment between declarations. */
static bool is_failed_comment(Reader *reader, size_t index)
{
    Lexeme first = stream_peek(reader, index);
    if (!first.follows_comment && !is_foreign_comment(first.token.name)) {
        return false;
    }
    while (!stream_peek(reader, index).ends_line && stream_kind(reader, index) != TOKEN_PERIOD) {
        index++;
    }
    return stream_kind(reader, index) != TOKEN_PERIOD &&
           stream_begins_declaration(reader, index + 1);
}

static bool is_final_period(Reader *reader, Scan *scan, size_t index)
{
    bool before_declaration = stream_begins_declaration(reader, index + 1);
    if (scan->depth == 0 &&
        (before_declaration ? scan->awaited[0] == NULL || is_cut_short(reader, scan, index)
                            : is_failed_comment(reader, index + 1))) {
        return true;
    }
    if (scan->fallback == NO_TOKEN &&
        (before_declaration || stream_kind(reader, index + 1) == TOKEN_END ||
         stream_begins_item(reader, index + 1))) {
        scan->fallback = index;
        scan->is_unclosed = scan->depth > 0;
    }
    return false;
}

/* Whether the statement has evidently run out of its module. */
static bool is_beyond_module(Reader *reader, const Scan *scan, size_t index)
{
    Lexeme lexeme = stream_peek(reader, index);
    if (lexeme.kind == TOKEN_CLOSER && !scan->has_module &&
        name_is(lexeme.token.name, reader->closer)) {
        return lexeme.starts_line || lexeme.ends_line ||
               (reader->parenthesised && stream_kind(reader, index + 1) == TOKEN_CLOSE);
    }
    return lexeme.kind == TOKEN_END || (scan->fallback != NO_TOKEN && !scan->has_module &&
                                        lexeme.starts_line && stream_begins_header(reader, index));
}

size_t find_statement_end(Reader *reader, bool *is_sound)
{
    Scan scan = begin_scan(stream_peek(reader, reader->next));
    size_t first = reader->next + 1;
    size_t index = first;
    *is_sound = true;
    for (; !is_beyond_module(reader, &scan, index); index++) {
        int kind = stream_kind(reader, index);
        scan.depth += kind == TOKEN_OPEN;
        scan.depth -= kind == TOKEN_CLOSE && scan.depth > 0;
        scan.has_module = scan.has_module || kind == TOKEN_IS;
        if (scan.depth == 0 && scan.awaited[0] != NULL &&
            name_is(stream_peek(reader, index).token.name, scan.awaited[0])) {
            scan.awaited[0] = scan.awaited[1];
            scan.awaited[1] = NULL;
        }
        if (stream_ends_in_period(reader, index) && is_final_period(reader, &scan, index)) {
            return stream_split_period(reader, index);
        }
    }
    if (scan.fallback != NO_TOKEN && !scan.is_unclosed) {
        return stream_split_period(reader, scan.fallback);
    }
    if (scan.fallback != NO_TOKEN || scan.depth > 0) {
        size_t last = scan.fallback != NO_TOKEN ? scan.fallback : index - 1;
        report_unclosed_parenthesis(reader, first, last + 1);
        *is_sound = false;
        return last;
    }
    report_missing_period(reader, index, "statement");
    stream_insert_period(reader, index);
    return index;
}
