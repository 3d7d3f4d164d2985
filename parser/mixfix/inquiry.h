/* The search for the cause of a failed parse. Private to parser/mixfix/.
 *
 * Most causes are found by guessing a repair and parsing again, so that a fix is suggested only
 * if it helps. Each `explain_` function either reports an error and returns true, or does
 * nothing. */
#ifndef PARSER_MIXFIX_INQUIRY_H
#define PARSER_MIXFIX_INQUIRY_H

#include "core/text.h"
#include "parser/mixfix/mistake.h"

/* Terms in messages are cut short after this many bytes. */
enum { QUOTED_TERM_LIMIT = 60 };

typedef struct Inquiry {
    Context *context;
    Arena *arena;
    Grammar *grammar; /* with a hole */
    const Signature *signature;
    Bubble tokens;
    Category goal;
    const Place *places; /* of the failed parse */
    size_t reached;      /* the token at which the parse failed, or the count */
    size_t effort;       /* spent on guesses; when there has been too much, all further ones fail */
} Inquiry;

/* The outcome of a guess. */
typedef struct Trial {
    bool parses;
    size_t reached;
    Reading reading; /* the first */
} Trial;

Trial inquiry_try(Inquiry *inquiry, Bubble tokens, Category goal);
bool inquiry_is_exhausted(const Inquiry *inquiry);

/* Parses the input with the tokens from `start` up to `end` replaced by the `count` names. */
Trial inquiry_repair(Inquiry *inquiry, size_t start, size_t end, const Name *const *names,
                     size_t count);

/* Whether a repair that put `count` tokens in place of the one at `index` got past them, or at
 * least did not fail there. */
bool inquiry_repair_helps(const Inquiry *inquiry, Trial trial, size_t index, size_t count);

/* Where the hole is in a reading. */
typedef struct Hole {
    const Sort *expected;     /* NULL if the reading has no hole, or any kind would do */
    const Symbol *parent;     /* NULL if the hole is a whole side of a fragment */
    size_t argument;          /* of the parent, from 0 */
    const Fragment *fragment; /* that it is a side of, or NULL */
} Hole;

Hole inquiry_find_hole(const Inquiry *inquiry, const Reading *reading);

/* The place of an operator's argument, from 0. */
Hole hole_in_operator(const Symbol *parent, size_t argument);

/* `note` and `help` may be NULL. Returns true. */
bool inquiry_report(const Inquiry *inquiry, Span span, const char *note, const char *help,
                    const char *format, ...) __attribute__((format(printf, 5, 6)));

/* The empty span just after a token. */
Span inquiry_span_after(const Inquiry *inquiry, size_t index);

/* The token's text, cut short if it is long. */
const char *inquiry_quote(const Inquiry *inquiry, size_t index);

/* "did you mean 'x'?", or NULL if `word` is NULL. */
const char *inquiry_suggest(const Inquiry *inquiry, const char *word);

/* The index of the bracket that closes the one at `open`, or the count. */
size_t inquiry_closer(const Inquiry *inquiry, size_t open);

/* 1 for an opening bracket of any shape, -1 for a closing one, and otherwise 0. */
int bracket_step(const Name *token);

static inline bool goal_is_statement(Category goal)
{
    return goal >= CATEGORY_MEMBERSHIP && goal <= CATEGORY_CONDITIONAL_RULE;
}

static inline bool goal_is_term(Category goal)
{
    return goal == CATEGORY_ANY_TERM || goal >= CATEGORY_FIRST_OF_KINDS;
}

/* mistake_statement.c */
bool explain_period(Inquiry *inquiry);
bool explain_statement_form(Inquiry *inquiry);

/* mistake_word.c: the first token that the grammar does not have, or the count. */
size_t find_unknown_word(const Inquiry *inquiry);
bool explain_unknown_word(Inquiry *inquiry, size_t index);

/* mistake_kind.c */
bool explain_arguments(Inquiry *inquiry);
bool explain_one_of_several(Inquiry *inquiry);

#endif
