/* Operators with `special (id-hook Bubble (least most open close) ...)`, whose argument is any run
 * of tokens, as quoted identifiers. A grammar for `metaParse` uses them to leave a part of its
 * input for later. Private to parser/mixfix/. */
#ifndef PARSER_MIXFIX_RAW_RUN_H
#define PARSER_MIXFIX_RAW_RUN_H

#include "parser/mixfix/grammar.h"

bool takes_raw_run(const Symbol *symbol);

/* The next place after `end` at which the symbol's run from `start` may end, or 0. Begin with `end`
 * equal to `start`. */
size_t raw_run_next_end(const Symbol *symbol, Bubble tokens, size_t start, size_t end);

/* The symbol applied to the tokens, as written. */
Term raw_run_term(Context *context, const Symbol *symbol, Bubble tokens);

#endif
