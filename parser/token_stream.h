/* The inside of a reader: its window of tokens, and the loop that feeds them to the grammar. */
#ifndef PARSER_TOKEN_STREAM_H
#define PARSER_TOKEN_STREAM_H

#include "parser/lexer.h"

#define NO_TOKEN SIZE_MAX

struct Reader {
    Arena *arena;
    Context *context;
    const Source *source;
    Lexer *lexer; /* NULL if all the tokens are in the window from the start */
    surface_pstate *parser;
    LexemeVector lexemes; /* the window: the current phrase, and what was looked at beyond it */
    size_t next;          /* the first token of the window that has not been consumed */
    bool interactive;
    bool inside_item;
    bool parenthesised; /* the item is in Full Maude's parentheses */
    bool in_view;
    ModuleType module_type;
    const char *closer; /* the word that ends the current module */
};

/* Token number `index` of the window, which is read if need be. Beyond the end of the input it
 * is TOKEN_END. */
Lexeme stream_peek(Reader *reader, size_t index);

static inline int stream_kind(Reader *reader, size_t index)
{
    return stream_peek(reader, index).kind;
}

/* Drops the consumed tokens, so that `next` is 0. */
void stream_forget(Reader *reader);

/* Whether the token is a period, or a word that ends in one. */
bool stream_ends_in_period(Reader *reader, size_t index);

/* Splits the period off a word that ends in one, with a warning. Returns the period's number. */
size_t stream_split_period(Reader *reader, size_t index);

/* Puts a period that was not written before token `index`. */
void stream_insert_period(Reader *reader, size_t index);

/* Whether the lexer has reported an error between `next` and token `last`. */
bool stream_has_error(const Reader *reader, size_t last);

/* Whether the token could begin a declaration of the current module or view, or end it. */
bool stream_begins_declaration(Reader *reader, size_t index);

/* Whether the tokens from there look like `fmod NAME is`, or another such header. */
bool stream_begins_header(Reader *reader, size_t index);

/* Whether the token is the first of a command. */
bool stream_begins_command(Reader *reader, size_t index);

/* Whether the token is first on its line, and is a header's or a command's first word. */
bool stream_begins_item(Reader *reader, size_t index);

/* Parses one phrase from `next` on. `start` is the START_ token that selects its kind. On a
 * syntax error `next` is the offending token. */
bool stream_parse(Reader *reader, Phrase *phrase, int start);

/* The same in steps, for a phrase whose parts the caller has found. `stream_push` consumes
 * `count` tokens as one of that kind; `stream_feed` consumes those before `end`, one by one.
 * Both return Bison's status. */
int stream_push(Reader *reader, Phrase *phrase, int kind, size_t count);
int stream_feed(Reader *reader, Phrase *phrase, size_t end);

/* Abandons the phrase that the grammar is in. */
void stream_reset_parser(Reader *reader);

/* The parts of the reader. Each starts at token `next`, and consumes at least that. */
void read_module(Reader *reader, Arena *arena, Item *item);
void read_command(Reader *reader, Arena *arena, Item *item);

/* The full name of the command that this word begins, or NULL. */
const char *command_full_name(const Name *word);

/* The number of the period that ends the statement whose keyword is token `next`. A missing
 * period is reported and supplied. After any other mistake, which is reported too, `*is_sound`
 * is false and the result is the statement's last token. */
size_t find_statement_end(Reader *reader, bool *is_sound);

/* Messages; see reader_error.c. Arguments are token numbers. */
void report_syntax_error(Reader *reader, const Phrase *phrase, size_t start);
void report_missing_period(Reader *reader, size_t before, const char *what);
void report_unclosed_parenthesis(Reader *reader, size_t start, size_t end);
void report_unknown_declaration(Reader *reader);
void report_unknown_command(Reader *reader);

/* Whether the word begins a comment in some other language. */
bool is_foreign_comment(const Name *word);

/* The keyword of a module or view that is near `word`, or NULL. */
const char *nearest_header_keyword(const Name *word);

#endif
