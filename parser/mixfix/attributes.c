/* Reads a statement's label and attributes. */
#include "parser/mixfix/attributes.h"

#include "parser/literal_text.h"
#include "parser/mixfix/chart.h"

const char *const ATTRIBUTE_WORDS[] = {"owise", "otherwise", "nonexec", "variant",  "narrowing",
                                       "dnt",   "print",     "label",   "metadata", NULL};

/* For the first of those words. */
static const unsigned ATTRIBUTE_FLAGS[] = {
    STATEMENT_OWISE,     STATEMENT_OWISE, STATEMENT_NONEXEC, STATEMENT_VARIANT,
    STATEMENT_NARROWING, STATEMENT_DNT,   STATEMENT_PRINT};

static bool is_word(Bubble tokens, size_t index)
{
    return index < tokens.count && !character_is_special(tokens.items[index].name->text[0]);
}

static bool is_string(Context *context, Bubble tokens, size_t index)
{
    return index < tokens.count &&
           literal_class(context, tokens.items[index].name) == LITERAL_STRING;
}

bool begins_with_label(Bubble tokens)
{
    return token_is(tokens, 0, "[") && is_word(tokens, 1) && token_is(tokens, 2, "]") &&
           token_is(tokens, 3, ":");
}

size_t find_final_bracket(Bubble tokens)
{
    size_t depth = 0;
    for (size_t i = tokens.count; i-- > 0;) {
        depth += token_is(tokens, i, "]");
        if (depth == 0) {
            break;
        }
        if (token_is(tokens, i, "[") && --depth == 0) {
            return i;
        }
    }
    return tokens.count;
}

/* The end of the word at `start` and of the brackets that follow it, as in `X:List{Nat}`. */
static size_t end_of_variable(Bubble tokens, size_t start)
{
    size_t end = start + 1;
    size_t depth = 0;
    for (; end < tokens.count; end++) {
        depth += token_is(tokens, end, "{") || token_is(tokens, end, "[");
        if (depth == 0) {
            break;
        }
        depth -= token_is(tokens, end, "}") || token_is(tokens, end, "]");
    }
    return end;
}

static Term read_variable(Grammar *grammar, Bubble tokens)
{
    Readings readings = mixfix_readings(grammar, tokens, NULL);
    for (size_t i = 0; i < readings.count; i++) {
        if (term_is_variable(readings.terms[i])) {
            return readings.terms[i];
        }
    }
    return TERM_NONE;
}

/* Returns where the strings and variables end. */
static size_t read_print_items(Grammar *grammar, Arena *arena, Bubble tokens, size_t next,
                               Statement *statement)
{
    while (next < tokens.count) {
        PrintItem item = {0};
        size_t end = next + 1;
        if (is_string(arena->context, tokens, next)) {
            item.string = tokens.items[next].name;
        } else {
            end = end_of_variable(tokens, next);
            item.variable = read_variable(grammar, bubble_slice(tokens, next, end));
            if (item.variable == TERM_NONE) {
                break;
            }
        }
        VECTOR_PUSH(arena, &statement->print, item);
        next = end;
    }
    return next;
}

static unsigned flag_of(const Name *word)
{
    for (size_t i = 0; i < sizeof ATTRIBUTE_FLAGS / sizeof ATTRIBUTE_FLAGS[0]; i++) {
        if (name_is(word, ATTRIBUTE_WORDS[i])) {
            return ATTRIBUTE_FLAGS[i];
        }
    }
    return 0;
}

size_t read_attributes(Grammar *grammar, Arena *arena, Bubble tokens, Statement *statement)
{
    size_t next = 0;
    while (next < tokens.count) {
        unsigned flag = flag_of(tokens.items[next].name);
        statement->flags |= flag;
        if (flag == STATEMENT_PRINT) {
            next = read_print_items(grammar, arena, tokens, next + 1, statement);
        } else if (flag != 0) {
            next++;
        } else if (token_is(tokens, next, "label") && is_word(tokens, next + 1)) {
            statement->label = tokens.items[next + 1].name;
            next += 2;
        } else if (token_is(tokens, next, "metadata") &&
                   is_string(arena->context, tokens, next + 1)) {
            statement->metadata = tokens.items[next + 1].name;
            next += 2;
        } else {
            break;
        }
    }
    return next;
}
