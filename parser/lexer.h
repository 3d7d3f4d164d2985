/* Splits text into tokens, and drops the comments. The scanner is in lexer.l. */
#ifndef PARSER_LEXER_H
#define PARSER_LEXER_H

#include "parser/reader.h"
#include "surface_grammar.h"

typedef struct Lexer Lexer;

/* A token, with what the reader needs to know about its surroundings. Maude reserves no word,
 * so `kind` says only which keyword the token could be. */
typedef struct Lexeme {
    Token token;
    int kind;             /* a TOKEN_ of grammar.y; TOKEN_END at the end of the input */
    bool starts_line;     /* no other token precedes it on its line */
    bool ends_line;       /* only spaces or a comment follow it on its line */
    bool follows_comment; /* the comment is a bracketed one, and ended on this line */
    bool follows_error;   /* a string that is not closed precedes it, and has been reported */
} Lexeme;

typedef enum LexerFlag {
    LEXER_QUIET = 1 << 0,      /* stray characters are skipped without a word */
    LEXER_NO_COMMENTS = 1 << 1 /* comment markers are ordinary tokens */
} LexerFlag;

/* The lexer lives until `arena` is freed. */
Lexer *lexer_new(Arena *arena, const Source *source, const ReaderOptions *options, unsigned flags);

/* `inside_item` is passed on if more input must be asked for. */
Lexeme lexer_next(Lexer *lexer, bool inside_item);

/* Goes on from byte `offset`. Also makes the lexer usable again after a failure. */
void lexer_restart(Lexer *lexer, size_t offset);

size_t lexer_offset(const Lexer *lexer);

/* Whether the input ended inside a comment, which has been reported. */
bool lexer_ended_in_comment(const Lexer *lexer);

#endif
