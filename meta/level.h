/* A level: one copy of META-LEVEL in some signature, and how to read and make its terms.
 *
 * The terms of a level are called meta-terms here, whatever they stand for. Nothing in this
 * file collects. */
#ifndef META_LEVEL_H
#define META_LEVEL_H

#include "core/construct.h"
#include "meta/constructors.h"
#include "rewrite/builtin/builtins.h"

typedef struct Level {
    Context *context;
    const Signature *signature;
    ValueHooks values;
    const Symbol *constructors[META_CONSTRUCTOR_COUNT];

    /* Whether no statement applies with this constructor on top, so that a term made of it and
     * reduced arguments is marked as reduced at once. */
    bool inert[META_CONSTRUCTOR_COUNT];

    /* The sorts that inert binary constructors have given lately, or NULL. */
    struct KnownSort *known_sorts;
} Level;

/* The operator that holds the hooks which the descent function `symbol` uses. */
const Symbol *level_hook_holder(const Symbol *symbol);

/* Reads the hooks of `holder`. Returns false without the three that terms need; others may be
 * missing, as in the cut-down copies that some programs declare. No constructor is inert. */
bool level_bind(Level *level, Context *context, const Symbol *holder);

/* `arena` must live as long as the level. */
void level_find_inert(Level *level, Arena *arena, const Specification *specification);

/* Reading */

static inline bool level_is(const Level *level, Term term, Constructor constructor)
{
    const Symbol *symbol = level->constructors[constructor];
    return symbol != NULL && term_has_symbol(term, symbol);
}

/* The name of a quoted identifier, or NULL for any other term. */
static inline const Name *level_name(Term term)
{
    return term_shape(term) == SHAPE_QID ? term_name(term) : NULL;
}

bool level_is_identity(const Level *level, Term term, Constructor joiner);

/* What `joiner` joins in `term`: nothing if it is the identity, or else at least the term. */
TermVector level_items(const Level *level, Arena *arena, Term term, Constructor joiner);

/* Appends the names of the items. False if one of them is not a quoted identifier. */
bool level_read_names(const Level *level, Arena *arena, Term term, Constructor joiner,
                      NameVector *names);

/* Appends the fragments of a condition with their meta-terms as they are; the type of a sort test
 * goes in `right`. False if one of them is no fragment. */
bool level_read_condition(const Level *level, Arena *arena, Term term, Condition *condition);

/* A natural number, or UINT64_MAX for `unbounded` and for what is larger. */
bool level_read_bound(const Level *level, Term term, uint64_t *bound);

/* Making. These fail if a hook that they need is missing. */

const Symbol *level_symbol(const Level *level, Constructor constructor);

/* An associative constructor takes any number of arguments. */
Term level_make(const Level *level, Constructor constructor, const Term *arguments, size_t count);

#define LEVEL_MAKE(level, constructor, ...)                                                        \
    level_make((level), (constructor), (const Term[]){__VA_ARGS__},                                \
               sizeof((const Term[]){__VA_ARGS__}) / sizeof(Term))

static inline Term level_constant(const Level *level, Constructor constructor)
{
    return level_make(level, constructor, NULL, 0);
}

static inline Term level_join(const Level *level, Constructor joiner, const TermVector *items)
{
    return level_make(level, joiner, items->items, items->count);
}

Constructor level_fragment_constructor(FragmentType type);
Term level_qid(const Level *level, const Name *name);
Term level_qid_list(const Level *level, const NameVector *names);
Term level_natural(const Level *level, uint64_t value);
Term level_string(const Level *level, const char *bytes, size_t length);

#endif
