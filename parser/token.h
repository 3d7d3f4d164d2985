/* Tokens, as the lexer hands them to the mixfix parser. */
#ifndef PARSER_TOKEN_H
#define PARSER_TOKEN_H

#include "core/arena.h"
#include "core/diagnostic.h"
#include "core/name.h"

/* The name is the text as written: a string keeps its quotes and escapes, an identifier its
 * backquotes. Each of ( ) [ ] { } and the comma is a token of its own. */
typedef struct Token {
    const Name *name;
    Span span;
} Token;

/* A run of tokens that can be parsed only once the signature is known. */
typedef VECTOR(Token) Bubble;

#endif
