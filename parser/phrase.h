/* A phrase is what grammar.y parses in one go: a header, a declaration or a command. These are
 * the grammar's actions, which add what it recognises to the syntax tree. */
#ifndef PARSER_PHRASE_H
#define PARSER_PHRASE_H

#include "parser/syntax.h"

struct Lexeme;

/* The tokens numbered from `start` up to, but without, `end`. */
typedef struct Range {
    size_t start;
    size_t end;
} Range;

typedef VECTOR(struct Lexeme) LexemeVector;

enum { PHRASE_TOKEN_KINDS = 128 };

typedef struct Phrase {
    Arena *arena; /* of the tree */
    const LexemeVector *lexemes;

    /* What is being read; one of these is set. */
    ModuleSyntax *module;
    ViewSyntax *view;
    CommandSyntax *command;

    /* What has been recognised, and remains usable after a syntax error. */
    Token name;
    ParameterVector parameters;
    OperatorSyntax declaration;
    const ModuleExpression *expression;

    bool has_syntax_error;             /* which has not been reported */
    bool expected[PHRASE_TOKEN_KINDS]; /* what could have come instead, by kind of token */
} Phrase;

Token phrase_token(const Phrase *phrase, size_t index);
Span phrase_span(const Phrase *phrase, Range range);
Bubble phrase_bubble(Phrase *phrase, Range range);
NameVector phrase_names(Phrase *phrase, Range range);
TokenVector phrase_single(Phrase *phrase, Token token);
TokenVector phrase_first_sorts(Phrase *phrase, TypeVector types);

/* The text between two tokens, as it was written. */
const Name *phrase_between(Phrase *phrase, Range open, Range close);

/* Maude takes a comma or a period among them for one more name; here it gets a warning. */
TokenVector phrase_variable_names(Phrase *phrase, Range range);

Token phrase_sort(Phrase *phrase, Range range);

/* Parentheses around the whole name are dropped. */
Token phrase_operator_name(Phrase *phrase, Range range);

ModuleExpression *phrase_named(Phrase *phrase, Range name);
ModuleExpression *phrase_sum(Phrase *phrase, ModuleExpression *left, const ModuleExpression *right,
                             Range range);
ModuleExpression *phrase_instance(Phrase *phrase, const ModuleExpression *base,
                                  ExpressionVector arguments, Range range);
ModuleExpression *phrase_renamed(Phrase *phrase, const ModuleExpression *base,
                                 MappingVector mappings, Range range);

/* `NAME[size]`. Reports anything but a tuple, and returns NULL. */
ModuleExpression *phrase_tuple(Phrase *phrase, Range range);

/* The left half of an operator's or message's mapping. The keyword precedes `name`. */
MappingSyntax *phrase_operator_source(Phrase *phrase, Range name);

void phrase_add_mapping(Phrase *phrase, MappingSyntax *mapping, Range range);
void phrase_add_sorts(Phrase *phrase, TokenVector sorts, Range range);
void phrase_add_statement(Phrase *phrase, Range range);
void phrase_set_bound(Phrase *phrase, size_t index, Token number);

/* An operator's declaration is begun, given attributes, and added. The keyword precedes
 * `names`. An attribute that makes no sense is left out with a warning. */
void phrase_begin_operator(Phrase *phrase, Range names, TypeVector domain, bool is_partial,
                           TypeSyntax range);
/* Warns if the attribute at `range` has been given already, and returns whether it has not. */
bool phrase_is_first(Phrase *phrase, bool is_given, Range range);

void phrase_set_flags(Phrase *phrase, unsigned flags, Range range);
void phrase_set_identity(Phrase *phrase, unsigned sides, Range term, Range range);
void phrase_set_precedence(Phrase *phrase, Token number);
void phrase_set_rpo(Phrase *phrase, Token number);
void phrase_set_gather(Phrase *phrase, TokenVector letters);
void phrase_set_metadata(Phrase *phrase, Token string);
void phrase_freeze_all(Phrase *phrase, Range range);
IntVector phrase_numbers(Phrase *phrase, TokenVector numbers);
void phrase_add_operator(Phrase *phrase, Range range);

#endif
