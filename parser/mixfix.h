/* Parses terms and statements in the syntax that a signature declares.
 *
 * Terms are made on the heap, and nothing here collects. Unless a function says that it is quiet,
 * it reports a mistake and returns TERM_NONE or false, and it warns of an ambiguity and takes the
 * first reading. Parsing fills in the grammar's tables, so it belongs to one thread. */
#ifndef PARSER_MIXFIX_H
#define PARSER_MIXFIX_H

#include "core/statement.h"
#include "parser/token.h"

typedef struct Grammar Grammar;

/* Costs almost nothing: the tables are made, in `arena`, when they are first needed. The
 * signature's operators must be closed; numbers can be read once its hooks are bound. */
Grammar *grammar_new(Arena *arena, const Signature *signature);

/* A grammar that shares the tables of `base`, which must outlive it, and has no variables,
 * aliases or excuses yet. For views and the meta-level, which bring their own variables. */
Grammar *grammar_share(Arena *arena, Grammar *base);

/* Lets the variable's bare name stand for it. A later declaration of a name replaces the earlier.
 */
void grammar_declare_variable(Grammar *grammar, const Name *name, const Sort *sort);

/* The same for each of these variable terms. */
void grammar_declare_variables(Grammar *grammar, const TermVector *variables);

/* Lets the one token `name` stand for a constant. */
void grammar_declare_alias(Grammar *grammar, const Name *name, const Symbol *constant);

/* `word` is from a declaration that was reported and left out. A text that does not parse and
 * holds it, or one of the tokens that an operator of that name would have, is refused silently. */
void grammar_excuse(Grammar *grammar, const Name *word);

/* Asked about a token that the grammar does not know. It may append advice such as "'s' is
 * declared in NAT; import it with 'protecting NAT .'" and return true. */
struct Text;
typedef bool (*GrammarAdviser)(void *data, const Name *word, bool is_sort, struct Text *help);
void grammar_set_adviser(Grammar *grammar, GrammarAdviser adviser, void *data);

const Signature *grammar_signature(const Grammar *grammar);

/* Whether the token can be part of a term. */
bool grammar_knows(Grammar *grammar, const Name *token);

/* `kind` is the expected one, or NULL for any. */
Term mixfix_term(Grammar *grammar, Bubble bubble, const Kind *kind);

/* The same term as it was written: plain SHAPE_FLAT nodes, neither flattened nor sorted, with
 * their identities, and `s 0` kept apart from `1`. Only the printer, the accessors of term.h and
 * `term_normalize` may be given such a term. */
Term mixfix_written_term(Grammar *grammar, Bubble bubble, const Kind *kind);

/* The proper term for one as written. */
Term term_normalize(Context *context, const Signature *signature, Term written);

/* What Maude shows when it echoes a command: commutative arguments in order and identities
 * dropped, but nothing flattened. It is still a term as written. */
Term term_for_echo(Context *context, const Signature *signature, Term written);

/* One node of such a term, for the arguments of `term_make`. */
Term term_make_for_echo(Context *context, const Symbol *symbol, const Term *arguments,
                        size_t count);

/* Maude flattens only the patterns of a statement, and shows its other terms as it echoes them.
 * Where that makes a difference, `Statement.nested` keeps them, persistent: the right side, then
 * both sides of each fragment, with TERM_NONE for the rest. This returns a copy that has them in
 * place, except where the statement has been changed since it was parsed. */
Statement statement_as_shown(Arena *arena, const Signature *signature, const Statement *statement);

/* Quiet. The readings are as written. */
typedef struct Readings {
    size_t count; /* 0, 1, or 2 if there are two or more */
    Term terms[2];
    size_t bad_token; /* without a reading: the first token that cannot go on, or the count */
} Readings;

Readings mixfix_readings(Grammar *grammar, Bubble bubble, const Kind *kind);

/* Parses what stands between a statement's keyword and its period. The caller has set the zeroed
 * statement's `type` and `span`, and seals it afterwards. Its vectors go in `arena`. */
bool mixfix_statement(Grammar *grammar, Arena *arena, Bubble bubble, bool is_conditional,
                      Statement *statement);

typedef enum QueryArrow {
    QUERY_ONE,    /* =>1 */
    QUERY_PLUS,   /* =>+ */
    QUERY_STAR,   /* =>* */
    QUERY_NORMAL, /* =>! */
    QUERY_BRANCH  /* =># */
} QueryArrow;

/* The body of `search` or `match`. The condition is empty without `such that` or `s.t.`. */
typedef struct Query {
    Term subject;
    Term pattern;
    Condition condition;
    QueryArrow arrow; /* of a search */
    Term written_subject;
    Term written_pattern;
} Query;

/* `subject =>* pattern such that condition` */
bool mixfix_search(Grammar *grammar, Arena *arena, Bubble bubble, Query *query);

/* `pattern <=? subject such that condition` */
bool mixfix_match(Grammar *grammar, Arena *arena, Bubble bubble, Query *query);

const char *search_arrow_text(QueryArrow arrow);

#endif
