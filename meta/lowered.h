/* A lowered module: what a meta-level module becomes so that the descent functions can run it. */
#ifndef META_LOWERED_H
#define META_LOWERED_H

#include "meta/down_term.h"
#include "meta/resumable.h"
#include "meta/up_term.h"
#include "modules/database.h"
#include "rewrite/engine.h"

enum { LOWERED_RECENT_COUNT = 8 };

typedef struct Lowered {
    Arena *arena;
    Module *module;
    Engine *engine;
    Down down;
    Up up;
    Table rules_by_label;
    ResumablePool applications; /* of metaApply and metaXapply */
    ResumablePool queries;      /* matches and searches */

    /* Roots: the latest results, and their meta-terms. */
    Term *recent_terms;
    Term *recent_meta_terms;
    size_t next_recent;
} Lowered;

/* NULL if `term` is not a sound module. That is no error, since programs ask on purpose, so the
 * reasons are given only with `advises`, and as advice. Does not collect. */
Lowered *lowered_new(Runtime *runtime, Database *database, const Level *level, Term term,
                     bool advises);

/* Nothing reachable may be a term of the module. Never fails. */
void lowered_free(Lowered *lowered);

/* One call's result is usually the next one's argument. So `lowered_up_result` remembers the term,
 * which must not lie in a store, and `lowered_down_subject` gives it back for that very meta-term,
 * in constant time and already reduced. Otherwise they are `up_term` and `down_term`. */
Term lowered_up_result(Lowered *lowered, Term term);
Term lowered_down_subject(Lowered *lowered, Term meta_term);

/* In order, `nonexec` ones too; never NULL. */
const StatementVector *lowered_rules_labelled(const Lowered *lowered, const Name *label);

/* A reader of the level's meta-terms that makes terms of `signature`. */
Down lowered_down(const Level *level, const Signature *signature);

#endif
