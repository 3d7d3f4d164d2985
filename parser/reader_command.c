/* Commands: their names, and where each kind ends. */
#include "core/text.h"
#include "parser/token_stream.h"

#include <string.h>

typedef enum Form {
    FORM_LINE,    /* the rest of the line, without a period */
    FORM_WORDS,   /* words up to the first period */
    FORM_TERM,    /* `in M :` and terms, up to a period that ends a line outside parentheses */
    FORM_BOUNDED, /* the same, after an optional bound */
    FORM_TWICE_BOUNDED, /* or after two */
    FORM_OPAQUE         /* ends like a term, and is not looked into */
} Form;

typedef struct CommandWord {
    const char *word;
    const char *name;
    Form form;
} CommandWord;

static const CommandWord command_words[] = {
    {"reduce", "reduce", FORM_TERM},
    {"red", "reduce", FORM_TERM},
    {"sreduce", "sreduce", FORM_TERM},
    {"sred", "sreduce", FORM_TERM},
    {"creduce", "creduce", FORM_TERM},
    {"cred", "creduce", FORM_TERM},
    {"parse", "parse", FORM_TERM},
    {"define", "define", FORM_TERM},
    {"explain", "explain", FORM_TERM},
    {"write", "write", FORM_TERM},
    {"steps", "steps", FORM_TERM},
    {"rewrite", "rewrite", FORM_BOUNDED},
    {"rew", "rewrite", FORM_BOUNDED},
    {"frewrite", "frewrite", FORM_TWICE_BOUNDED},
    {"frew", "frewrite", FORM_TWICE_BOUNDED},
    {"erewrite", "erewrite", FORM_TWICE_BOUNDED},
    {"erew", "erewrite", FORM_TWICE_BOUNDED},
    {"search", "search", FORM_TWICE_BOUNDED},
    {"match", "match", FORM_BOUNDED},
    {"xmatch", "xmatch", FORM_BOUNDED},
    {"continue", "continue", FORM_WORDS},
    {"cont", "continue", FORM_WORDS},
    {"select", "select", FORM_WORDS},
    {"show", "show", FORM_WORDS},
    {"set", "set", FORM_WORDS},
    {"do", "do", FORM_WORDS},
    {"trace", "trace", FORM_WORDS},
    {"break", "break", FORM_WORDS},
    {"print", "print", FORM_WORDS},
    {"export", "export", FORM_WORDS},
    {"step", "step", FORM_WORDS},
    {"resume", "resume", FORM_WORDS},
    {"abort", "abort", FORM_WORDS},
    {"where", "where", FORM_WORDS},
    {"load", "load", FORM_LINE},
    {"sload", "sload", FORM_LINE},
    {"in", "in", FORM_LINE},
    {"cd", "cd", FORM_LINE},
    {"pushd", "pushd", FORM_LINE},
    {"popd", "popd", FORM_LINE},
    {"pwd", "pwd", FORM_LINE},
    {"ls", "ls", FORM_LINE},
    {"ll", "ls", FORM_LINE},
    {"help", "help", FORM_LINE},
    {"eof", "eof", FORM_LINE},
    {"quit", "quit", FORM_LINE},
    {"q", "quit", FORM_LINE},
    {"debug", "debug", FORM_OPAQUE},
    {"loop", "loop", FORM_OPAQUE},
    {"srewrite", "srewrite", FORM_OPAQUE},
    {"srew", "srewrite", FORM_OPAQUE},
    {"dsrewrite", "dsrewrite", FORM_OPAQUE},
    {"dsrew", "dsrewrite", FORM_OPAQUE},
    {"unify", "unify", FORM_OPAQUE},
    {"irredundant", "unify", FORM_OPAQUE},
    {"irred", "unify", FORM_OPAQUE},
    {"variant", "variant", FORM_OPAQUE},
    {"filtered", "variant", FORM_OPAQUE},
    {"get", "variant", FORM_OPAQUE},
    {"narrow", "narrow", FORM_OPAQUE},
    {"xg-narrow", "narrow", FORM_OPAQUE},
    {"vu-narrow", "narrow", FORM_OPAQUE},
    {"fvu-narrow", "narrow", FORM_OPAQUE},
    {"check", "check", FORM_OPAQUE},
    {"smt-search", "smt-search", FORM_OPAQUE},
    {"{", "narrow", FORM_OPAQUE}, /* {fold} vu-narrow */
};

enum { COMMAND_WORD_COUNT = sizeof command_words / sizeof *command_words };

static const CommandWord *find_word(const Name *word)
{
    for (size_t i = 0; i < COMMAND_WORD_COUNT; i++) {
        if (word->text[0] == command_words[i].word[0] && name_is(word, command_words[i].word)) {
            return &command_words[i];
        }
    }
    return NULL;
}

const char *command_full_name(const Name *word)
{
    const CommandWord *found = name_is(word, "{") ? NULL : find_word(word);
    return found != NULL ? found->name : NULL;
}

bool stream_begins_command(Reader *reader, size_t index)
{
    Lexeme first = stream_peek(reader, index);
    if (first.kind != TOKEN_OPEN_BRACE || first.ends_line) {
        return command_full_name(first.token.name) != NULL;
    }
    const Name *option = stream_peek(reader, index + 1).token.name;
    return name_is(option, "fold") || name_is(option, "vfold") || name_is(option, "path");
}

const char *reader_command_word(size_t number)
{
    return number + 1 < COMMAND_WORD_COUNT ? command_words[number].word : NULL;
}

/* A file's name is not made of tokens, so the line is taken from the text. */
static const char *read_line(Reader *reader, Arena *arena, Span *span)
{
    const Source *source = reader->source;
    size_t start = span->offset + span->length;
    size_t end = start;
    while (end < source->length && source->text[end] != '\n' &&
           !(reader->parenthesised && source->text[end] == ')')) {
        end++;
    }
    reader_restart(reader, end);
    while (start < end && (unsigned char)source->text[start] <= ' ') {
        start++;
    }
    while (end > start && (unsigned char)source->text[end - 1] <= ' ') {
        end--;
    }
    if (end > start) {
        span->length = (uint32_t)(end - span->offset);
    }
    return arena_string(arena, source->text + start, end - start);
}

static bool closes_item(Reader *reader, size_t index)
{
    return reader->parenthesised && stream_kind(reader, index) == TOKEN_CLOSE;
}

static size_t supply_period(Reader *reader, size_t index)
{
    report_missing_period(reader, index, "command");
    stream_insert_period(reader, index);
    return index;
}

static size_t find_words_end(Reader *reader)
{
    size_t depth = 0;
    for (size_t i = reader->next + 1;; i++) {
        Lexeme lexeme = stream_peek(reader, i);
        if (lexeme.kind == TOKEN_END || (depth == 0 && closes_item(reader, i)) ||
            (depth == 0 && stream_begins_item(reader, i))) {
            return supply_period(reader, i);
        }
        depth += lexeme.kind == TOKEN_OPEN;
        depth -= lexeme.kind == TOKEN_CLOSE && depth > 0;
        if ((lexeme.kind == TOKEN_PERIOD && depth == 0) ||
            (stream_ends_in_period(reader, i) &&
             (lexeme.ends_line || closes_item(reader, i + 1)))) {
            return stream_split_period(reader, i);
        }
    }
}

/* Returns NO_TOKEN, having reported it and skipped the command, if a parenthesis stays open.
 * A period inside parentheses is the end only when the alternative is to read on to the
 * end of the input, or to keep someone waiting at the prompt. */
static size_t find_term_end(Reader *reader)
{
    size_t depth = 0;
    size_t fallback = NO_TOKEN;
    bool has_module = false;
    size_t i = reader->next + 1;
    for (; stream_kind(reader, i) != TOKEN_END && !(depth == 0 && closes_item(reader, i)); i++) {
        Lexeme lexeme = stream_peek(reader, i);
        depth += lexeme.kind == TOKEN_OPEN;
        depth -= lexeme.kind == TOKEN_CLOSE && depth > 0;
        has_module = has_module || lexeme.kind == TOKEN_IS;
        if (!stream_ends_in_period(reader, i)) {
            continue;
        }
        if (depth == 0 && (reader->parenthesised ? closes_item(reader, i + 1) : lexeme.ends_line)) {
            return stream_split_period(reader, i);
        }
        if (depth > 0 && lexeme.ends_line && reader->interactive && !has_module) {
            fallback = i;
            break;
        }
        if (depth > 0 && lexeme.ends_line && fallback == NO_TOKEN &&
            stream_begins_item(reader, i + 1)) {
            fallback = i;
        }
    }
    if (depth == 0) {
        return supply_period(reader, i);
    }
    size_t end = fallback != NO_TOKEN ? fallback + 1 : i;
    report_unclosed_parenthesis(reader, reader->next, end);
    reader->next = end;
    return NO_TOKEN;
}

static bool is_number(Reader *reader, size_t index, int64_t least)
{
    int64_t value = 0;
    return reader_number(stream_peek(reader, index).token.name, &value) && value >= least;
}

/* The token after the bounds at `next`, which is `next` if there are none. As in Maude, `[0]`
 * and `[1, 0]` are not bounds but the start of a term. */
static size_t find_bounds_end(Reader *reader, Form form, size_t end)
{
    size_t i = reader->next;
    if (end - i < 4 || stream_kind(reader, i++) != TOKEN_OPEN_BRACKET) {
        return reader->next;
    }
    i += is_number(reader, i, 1);
    if (form == FORM_TWICE_BOUNDED && stream_kind(reader, i) == TOKEN_COMMA &&
        is_number(reader, i + 1, i > reader->next + 1)) {
        i += 2;
    }
    bool are_bounds =
        i > reader->next + 1 && i + 1 < end && stream_kind(reader, i) == TOKEN_CLOSE_BRACKET;
    const char *after = are_bounds ? stream_peek(reader, i + 1).token.name->text : "";
    bool is_whole_term = strncmp(after, "=>", 2) == 0 || strcmp(after, "<=?") == 0;
    return are_bounds && !is_whole_term ? i + 1 : reader->next;
}

/* The number of the colon of `in MODULE :` at `next`, or NO_TOKEN. */
static size_t find_module_colon(Reader *reader, size_t end)
{
    size_t name = reader->next + 1;
    if (name + 1 >= end || !name_is(stream_peek(reader, reader->next).token.name, "in") ||
        stream_kind(reader, name) == TOKEN_OPEN) {
        return NO_TOKEN;
    }
    int after = stream_kind(reader, name + 1);
    if (after != TOKEN_COLON && after != TOKEN_OPEN_BRACE && after != TOKEN_PLUS &&
        after != TOKEN_STAR && !name_is(stream_peek(reader, name).token.name, "TUPLE")) {
        return NO_TOKEN;
    }
    int depth = 0;
    for (size_t i = name + 1; i < end; i++) {
        int kind = stream_kind(reader, i);
        depth += (kind == TOKEN_OPEN) - (kind == TOKEN_CLOSE);
        if (kind == TOKEN_COLON && depth == 0) {
            return i;
        }
    }
    return NO_TOKEN;
}

static bool parse_command(Reader *reader, Phrase *phrase, Form form, size_t end)
{
    size_t start = reader->next;
    stream_push(reader, phrase, TOKEN_START_COMMAND, 0);
    stream_push(reader, phrase, TOKEN_WORD, 1);
    if (form == FORM_BOUNDED || form == FORM_TWICE_BOUNDED) {
        stream_feed(reader, phrase, find_bounds_end(reader, form, end));
    }
    size_t colon =
        form != FORM_WORDS && form != FORM_OPAQUE ? find_module_colon(reader, end) : NO_TOKEN;
    if (colon != NO_TOKEN) {
        stream_push(reader, phrase, TOKEN_IN, 1);
        if (stream_feed(reader, phrase, colon + 1) != YYPUSH_MORE) {
            report_syntax_error(reader, phrase, start);
            return false;
        }
    }
    if (stream_push(reader, phrase, TOKEN_BODY, end - reader->next) != YYPUSH_MORE) {
        report_syntax_error(reader, phrase, start);
        return false;
    }
    stream_push(reader, phrase, TOKEN_PERIOD, 1);
    return true;
}

void read_command(Reader *reader, Arena *arena, Item *item)
{
    Token keyword = stream_peek(reader, reader->next).token;
    const CommandWord *word = find_word(keyword.name);
    CommandSyntax *command = ARENA_NEW(arena, CommandSyntax);
    *command = (CommandSyntax){.keyword = keyword,
                               .name = word->name,
                               .bounds = {BOUND_NONE, BOUND_NONE},
                               .span = keyword.span};
    if (word->form == FORM_LINE) {
        command->line = read_line(reader, arena, &command->span);
    } else {
        size_t end = word->form == FORM_WORDS ? find_words_end(reader) : find_term_end(reader);
        if (end == NO_TOKEN) {
            return;
        }
        Phrase phrase = {.arena = arena, .command = command};
        bool parsed =
            !stream_has_error(reader, end) && parse_command(reader, &phrase, word->form, end);
        command->span = span_join(keyword.span, stream_peek(reader, end).token.span);
        reader->next = end + 1;
        if (!parsed) {
            return;
        }
    }
    *item = (Item){.type = ITEM_COMMAND, .span = command->span, .command = command};
}
