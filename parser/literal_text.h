/* Strings and names as tokens. For floats see core/float_text.h. */
#ifndef PARSER_LITERAL_TEXT_H
#define PARSER_LITERAL_TEXT_H

#include "core/name.h"
#include "core/text.h"

/* Appends the token for these bytes, with its quotes and escapes. */
void string_token_write(Text *text, const char *bytes, size_t length);

/* Appends the bytes that a token stands for. Returns false, perhaps having appended some, if it
 * is not one whole string literal. */
bool string_token_read(Text *bytes, const char *token, size_t length);

/* One of ( ) [ ] { } and the comma, each of which is a token by itself. */
static inline bool character_is_special(char character)
{
    return character == '(' || character == ')' || character == '[' || character == ']' ||
           character == '{' || character == '}' || character == ',';
}

/* The name with a backquote before each special character that has none, and with none before
 * any: `List{X}` and "List`{X`}". Strings inside the name are left as they are. */
const Name *name_with_backquotes(Context *context, const Name *name);
const Name *name_without_backquotes(Context *context, const Name *name);

#endif
