/* What the files of rewrite/explain/ share. Each piece of text lives in the arena. */
#ifndef REWRITE_EXPLAIN_EXPLAINER_H
#define REWRITE_EXPLAIN_EXPLAINER_H

#include "rewrite/explain/explain.h"

typedef struct Explainer {
    Arena *arena;
    Context *context;
    Engine *engine;
    const Signature *signature;
    const PrintOptions *options;
    Matcher *matcher;
    const Statement *statement; /* the one being looked at */
} Explainer;

/* The term in quotes, cut short if it is long. */
const char *explainer_quote(const Explainer *explainer, Term term);

/* ` with X = a, Y = b` for those variables of `term` that have a value, or nothing. */
const char *explainer_with(const Explainer *explainer, Term term, const Term *bindings);

/* Why `pattern`, a part of the statement, does not match `subject` under `bindings`. */
const char *explain_mismatch(Explainer *explainer, Term pattern, Term subject, const Term *bindings,
                             bool extension);

/* How far the statement gets on `*subject`, which is a root. Collects. */
const char *explain_attempt(Explainer *explainer, const Statement *statement, const Term *subject);

#endif
