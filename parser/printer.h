/* Terms, statements and attributes as text, exactly as Maude prints them.
 *
 * The functions append to `text`, end no line, and never collect. Any thread may call them. They
 * accept terms as written (mixfix.h). `options` may be NULL for PRINT_DEFAULT without aliases. */
#ifndef PARSER_PRINTER_H
#define PARSER_PRINTER_H

#include "core/statement.h"
#include "core/text.h"

/* Each is one of the `set print` commands. */
typedef enum PrintFlag {
    PRINT_MIXFIX = 1 << 0,
    PRINT_FLAT = 1 << 1,
    PRINT_WITH_PARENS = 1 << 2,
    PRINT_WITH_ALIASES = 1 << 3,
    PRINT_NUMBER = 1 << 4,
    PRINT_RAT = 1 << 5,
    PRINT_FORMAT = 1 << 6,
    PRINT_COLOR = 1 << 7, /* colours what is unreduced or no constructor */
    PRINT_CONCEAL = 1 << 8,
    PRINT_GRAPH = 1 << 9,
    PRINT_WITH_SORTS = 1 << 10,      /* `constants with sorts` */
    PRINT_LABEL_ATTRIBUTE = 1 << 11, /* `[label l]` after a statement, for `[l] :` before it */
    PRINT_ANSI = 1 << 12,            /* without it, colours are left out, those of formats too */
    PRINT_HIGHEST_SORTS = 1 << 13,   /* `(nil).S` names the operator's highest sort; no command */

    PRINT_DEFAULT =
        PRINT_MIXFIX | PRINT_FLAT | PRINT_WITH_ALIASES | PRINT_NUMBER | PRINT_RAT | PRINT_FORMAT
} PrintFlag;

typedef struct PrintOptions {
    unsigned flags;
    const TermVector *variables; /* the declared ones, which print without their sort; or NULL */
    const NameVector *concealed; /* names of operators; or NULL */

    /* If set, it is called whenever the text has grown long, and takes bytes out of it by setting
     * its length to 0. So a huge term needs no huge buffer. */
    void (*drain)(void *data, Text *text);
    void *drain_data;

    /* If set, `mark_open` and `mark_close` surround the first subterm that is this very word. */
    Term marked;
    const char *mark_open;
    const char *mark_close;
} PrintOptions;

void print_term(Text *text, const Signature *signature, Term term, const PrintOptions *options);

/* The same into a string that lives as long as `arena`, cut short with `...` after about `limit`
 * bytes, and on one line. For messages. */
const char *print_term_briefly(Arena *arena, const Signature *signature, Term term, size_t limit);
const char *print_term_briefly_with(Arena *arena, const Signature *signature, Term term,
                                    size_t limit, const PrintOptions *options);

/* The tokens of the term, for `metaPrettyPrint`. Special characters are bare: `(`. With
 * PRINT_FORMAT the items of formats are tokens too: `\n`, `\t`, `\s`, `\r`, `\!`, `\o` ... */
NameVector print_term_tokens(Arena *arena, const Signature *signature, Term term,
                             const PrintOptions *options);

/* `Nat`, `List{Nat}`, `[Nat,Foo]` */
void print_sort(Text *text, const Sort *sort);

/* `X = Y /\ Z := f(X)` */
void print_condition(Text *text, const Signature *signature, const Condition *condition,
                     const PrintOptions *options);
void print_fragment(Text *text, const Signature *signature, const Fragment *fragment,
                    const PrintOptions *options);

/* From the keyword to the period. */
void print_statement(Text *text, const Signature *signature, const Statement *statement,
                     const PrintOptions *options);

/* As `show ops` has it: "_`,_" is `_,_` and "a`b" is `a b`. */
void print_operator_name(Text *text, const Name *name);

/* ` [assoc comm id: 0 prec 33 gather (e E)]` with its leading space, or nothing, as `show ops` has
 * it: the precedence and gathering of a mixfix operator are always given. `symbol` supplies the
 * identity and the hooks; for a polymorph it is any instance. */
void print_attributes(Text *text, const Symbol *symbol, const Declaration *declaration,
                      const PrintOptions *options);

#endif
