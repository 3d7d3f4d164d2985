/* Recognises the names of sorts, kinds, constants and variables inside quoted identifiers,
 * where each square bracket, brace and comma follows a backquote. */
#include "core/qid_class.h"

#include <stdbool.h>
#include <string.h>

static bool is_escaped(const char *at, const char *end, char character)
{
    return end - at >= 2 && at[0] == '`' && at[1] == character;
}

static bool at_punctuation(const char *at, const char *end)
{
    return end - at >= 2 && at[0] == '`' && strchr("[]{},", at[1]) != NULL;
}

/* sort: word ( `{ sort ( `, sort )* `} )*
 * Returns where it ends, or NULL. */
static const char *skip_sort(const char *at, const char *end)
{
    size_t depth = 0;
    for (;;) {
        const char *word = at;
        for (; at < end && !at_punctuation(at, end); at++) {
            if (*at == '.' || *at == ':') {
                return NULL;
            }
        }
        if (at == word) {
            return NULL;
        }
        for (; depth > 0 && is_escaped(at, end, '}'); at += 2) {
            depth--;
        }
        if (is_escaped(at, end, '{')) {
            depth++;
        } else if (depth == 0 || !is_escaped(at, end, ',')) {
            return depth == 0 ? at : NULL;
        }
        at += 2;
    }
}

/* kind: `[ sort ( `, sort )* `] */
static bool is_kind(const char *at, const char *end)
{
    if (!is_escaped(at, end, '[')) {
        return false;
    }
    do {
        at = skip_sort(at + 2, end);
    } while (at != NULL && is_escaped(at, end, ','));
    return at != NULL && is_escaped(at, end, ']') && at + 2 == end;
}

const char *qid_class(const char *text, size_t length)
{
    const char *end = text + length;
    const char *type = end;
    while (type > text && type[-1] != '.' && type[-1] != ':') {
        type--;
    }
    bool is_sort = skip_sort(type, end) == end;
    if (type == text + 1 || (!is_sort && !is_kind(type, end))) {
        return NULL;
    }
    if (type == text) {
        return is_sort ? "sortQid" : "kindQid";
    }
    return type[-1] == '.' ? "constantQid" : "variableQid";
}
