/* Reads modules, views and commands from text, one at a time.
 *
 * Mistakes are reported (core/diagnostic.h), and reading goes on with the next declaration or
 * command. Everything here runs inside `context_try`. */
#ifndef PARSER_READER_H
#define PARSER_READER_H

#include "parser/syntax.h"

typedef struct Reader Reader;

/* Asked for more input when the source's text is used up. It appends to the text, which may
 * move, and returns false at the end of the input. `inside_item` tells that an item has been
 * begun. The reader asks only when it needs to: a command is returned as soon as its line is
 * complete. */
typedef bool (*InputRefill)(void *data, bool inside_item);

/* Receives each `***>` or `--->` comment as it is passed, marker included. */
typedef void (*EchoHandler)(void *data, const char *text, size_t length);

typedef struct ReaderOptions {
    size_t offset;      /* where in the text to start */
    InputRefill refill; /* or NULL */
    EchoHandler echo;   /* or NULL */
    void *data;         /* for both */
    bool interactive;   /* someone is typing: report an unclosed parenthesis without waiting */
} ReaderOptions;

/* The reader lives until `arena` is freed. `options` may be NULL. */
Reader *reader_new(Arena *arena, const Source *source, const ReaderOptions *options);

/* Reads the next item into `arena`. Returns false at the end of the input. The item's spans
 * point into the source. */
bool reader_next(Reader *reader, Arena *arena, Item *item);

/* Gives up the item that a failure interrupted, and goes on from byte `offset` of the text. */
void reader_restart(Reader *reader, size_t offset);

/* How far the text has been read. */
size_t reader_offset(const Reader *reader);

/* The tokens of a text, without comments. Spans point into `source`. Nothing is reported. */
Bubble reader_tokenize(Arena *arena, const Source *source);

/* The same for a string, as the operator `tokenize` wants it: comment markers are ordinary
 * words, and the spans are empty. */
Bubble reader_tokenize_string(Arena *arena, const char *text, size_t length);

/* The one name that these tokens make as an operator's, spelt as in `Declaration`. */
const Name *reader_operator_name(Context *context, const Token *tokens, size_t count);

/* Reads a token of decimal digits. A value beyond INT64_MAX is read as that. */
bool reader_number(const Name *name, int64_t *value);

/* The word that begins the command with this number, counting from 0, or NULL after the last. */
const char *reader_command_word(size_t number);

/* Reports that a period should follow the token at `last`. `what` is "statement" or the like. */
void reader_report_missing_period(Context *context, Span last, const char *what);

/* Reads the whole bubble as a module expression. Reports a mistake and returns NULL. */
const ModuleExpression *reader_module_expression(Arena *arena, const Bubble *bubble);

typedef enum LibraryEntryType { LIBRARY_MODULE, LIBRARY_VIEW, LIBRARY_LOAD } LibraryEntryType;

/* A module, theory or view of the built-in library that has not been parsed, or a line that
 * loads another part of the library. */
typedef struct LibraryEntry {
    LibraryEntryType type;
    const Name *name;
    const Source *source;
    size_t offset;
    bool includes_bool; /* whether it imports BOOL without saying so */
} LibraryEntry;

typedef VECTOR(LibraryEntry) LibraryIndex;

/* Finds the entries of a library text without parsing it. It looks only at lines that begin, in
 * their first column, with a module's keyword, `view`, `load`, `sload`, or `set include BOOL`,
 * which changes `includes_bool` from there on. */
LibraryIndex reader_index(Arena *arena, const Source *source, bool includes_bool);

/* Parses a module or view of the library into `arena`. */
Item reader_read_entry(Arena *arena, const LibraryEntry *entry);

#endif
