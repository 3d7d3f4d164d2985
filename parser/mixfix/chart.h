/* Recognises a run of tokens, and records how. Private to parser/mixfix/. */
#ifndef PARSER_MIXFIX_CHART_H
#define PARSER_MIXFIX_CHART_H

#include "parser/mixfix/expectation.h"

/* A production, of which the first `dot` elements have been recognised from token `origin` on. */
typedef struct Edge {
    const Production *production;
    uint32_t dot;
    uint32_t origin;

    /* The first way found: the complete edge of the latest category, or NULL if there was none,
     * and the edge that waited for it, or NULL if the production began with it. */
    const struct Edge *child;
    const struct Edge *previous;
    const struct Edge *other; /* the same edge with a second way, or NULL */
    uint32_t unit_tuples;     /* used in the first way */

    /* A waiting edge that ends with the category it waits for may, once complete, complete just
     * one other such edge, `above`, and so on up to `top`. A complete edge that `is_shortcut`
     * stands for that whole run, from `previous` up. */
    bool is_shortcut;
    uint8_t run_length; /* counted up to a few */
    uint32_t run_unit_tuples;
    const struct Edge *above;
    const struct Edge *top;

    struct Edge *next; /* in a queue, or among the waiting edges of a place */
} Edge;

/* The place before a token. */
typedef struct Place {
    Edge *waiting; /* for a category to begin here; the latest first */
    Edge *ending;  /* raw runs that end here */
    Expectation *expectation;
} Place;

typedef struct Chart {
    Grammar *grammar;
    Bubble tokens;
    Place *places;
    const Edge *whole; /* NULL if the tokens are not of the category */
    size_t reached;    /* how many tokens some reading could take */
    size_t effort;     /* the steps that were taken */
    bool gave_up;      /* there were too many ways to read them */
} Chart;

/* The chart lives in `arena`. Nothing is reported. */
Chart chart_parse(Arena *arena, Grammar *grammar, Bubble tokens, Category goal);

/* The same without the shortcuts, for testing them. */
Chart chart_parse_plainly(Arena *arena, Grammar *grammar, Bubble tokens, Category goal);

/* Tokens `start` up to, but without, `end`. */
static inline Bubble bubble_slice(Bubble bubble, size_t start, size_t end)
{
    return (Bubble){end > start ? bubble.items + start : NULL, end - start, 0};
}

/* False beyond the end. */
static inline bool token_is(Bubble tokens, size_t index, const char *text)
{
    return index < tokens.count && name_is(tokens.items[index].name, text);
}

#endif
