/* Where a statement ends.
 *
 * A period is an ordinary token in a term, so Maude's rule is that it ends the statement only
 * outside parentheses and before a word that begins a declaration. That rule always wins here.
 * Where it would run on past the end of the module, the statement is cut at the first period
 * that was nearly final, and the reason is reported. */
#include "parser/token_stream.h"

typedef struct Scan {
    size_t depth;     /* of parentheses */
    size_t fallback;  /* the first period that was nearly final, or NO_TOKEN */
    bool is_unclosed; /* whether that period lay inside parentheses */
    bool has_module;  /* the statement may hold a module of the meta-level */
} Scan;

static bool is_final_period(Reader *reader, Scan *scan, size_t index)
{
    bool before_declaration = stream_begins_declaration(reader, index + 1);
    if (before_declaration && scan->depth == 0) {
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
    if (lexeme.kind == TOKEN_CLOSER && !scan->has_module) {
        return lexeme.ends_line ||
               (reader->parenthesised && stream_kind(reader, index + 1) == TOKEN_CLOSE);
    }
    return lexeme.kind == TOKEN_END || (scan->fallback != NO_TOKEN && !scan->has_module &&
                                        lexeme.starts_line && stream_begins_header(reader, index));
}

size_t find_statement_end(Reader *reader, bool *is_sound)
{
    Scan scan = {.fallback = NO_TOKEN};
    size_t first = reader->next + 1;
    size_t index = first;
    *is_sound = true;
    for (; !is_beyond_module(reader, &scan, index); index++) {
        int kind = stream_kind(reader, index);
        scan.depth += kind == TOKEN_OPEN;
        scan.depth -= kind == TOKEN_CLOSE && scan.depth > 0;
        scan.has_module = scan.has_module || kind == TOKEN_IS;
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
