/* The label before a statement and the attributes after it. Private to parser/mixfix/. */
#ifndef PARSER_MIXFIX_ATTRIBUTES_H
#define PARSER_MIXFIX_ATTRIBUTES_H

#include "parser/mixfix.h"

enum { LABEL_TOKEN_COUNT = 4 };

/* Whether the tokens begin with `[ name ] :`. */
bool begins_with_label(Bubble tokens);

/* Where the `[` is that matches a final `]`, or the count if there is none. */
size_t find_final_bracket(Bubble tokens);

/* Enters the attributes, given without their brackets, in the statement. Returns how many tokens
 * made sense. Quiet. */
size_t read_attributes(Grammar *grammar, Arena *arena, Bubble tokens, Statement *statement);

/* The words that begin an attribute, and NULL. */
extern const char *const ATTRIBUTE_WORDS[];

#endif
