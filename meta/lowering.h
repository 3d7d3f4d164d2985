/* From meta-level modules and views down to the syntax trees that the reader makes of text.
 *
 * The terms inside can be made only once the signature is known, so the tree holds copies of
 * their meta-terms, and builders that read them. A tree refers to nothing outside its arena.
 *
 * A part that is not made of constructors is noted in `culprit` and the work goes on with a
 * harmless stand-in, which spares every step a test. Nothing here collects. */
#ifndef META_LOWERING_H
#define META_LOWERING_H

#include "meta/level.h"
#include "parser/syntax.h"

/* Start with the first three set. */
typedef struct Lowering {
    const Level *level;
    Arena *arena;
    Span span; /* given to everything that is made */

    Term culprit;         /* the first part that could not be read, or TERM_NONE */
    const char *expected; /* what it should have been: "an operator's attribute" */
} Lowering;

/* Whether the top constructor is a module's or a theory's. */
bool lowering_is_module(const Level *level, Term term);

/* NULL if there is a culprit. */
ModuleSyntax *lowering_module(Lowering *lowering, Term term);
ViewSyntax *lowering_view(Lowering *lowering, Term term);

/* The parts that these two share */

void lowering_refuse(Lowering *lowering, Term term, const char *expected);

/* Refuses the term unless it has that constructor on top. */
bool lowering_expect(Lowering *lowering, Term term, Constructor constructor, const char *expected);

Token lowering_name(Lowering *lowering, Term qid);
Token lowering_sort(Lowering *lowering, Term qid);
TypeSyntax lowering_type(Lowering *lowering, Term qid);
TypeVector lowering_types(Lowering *lowering, Term list);
const ModuleExpression *lowering_expression(Lowering *lowering, Term term);
void lowering_header(Lowering *lowering, Term header, Token *name, ParameterVector *parameters);
TermSyntax lowering_term(Lowering *lowering, Term meta_term);

/* `term` is a membership, an equation or a rule, as `type` says. */
StatementSyntax lowering_statement(Lowering *lowering, Term term, StatementType type);

#endif
