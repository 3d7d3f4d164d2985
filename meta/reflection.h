/* What the descent functions of one level remember between calls.
 *
 * Each lowered module has a signature of its own, and so, if it imports META-LEVEL, a reflection
 * of its own. A tower of calls therefore never enters one reflection twice, and a module cannot be
 * evicted while it is running. */
#ifndef META_REFLECTION_H
#define META_REFLECTION_H

#include "meta/lowered.h"

enum { REFLECTION_MODULE_LIMIT = 24, REFLECTION_RAISED_LIMIT = 64 };

typedef struct Reflection Reflection;

/* All the reflections of an interpreter. */
typedef struct Reflections {
    Runtime *runtime;
    Database *database;
    uint64_t generation; /* of the database, when what was stale was last thrown out */
    Reflection *first;
} Reflections;

/* A call of `upModule` or one of its kin. */
typedef struct Raising {
    const Name *module;
    int part;
    bool is_flat;
} Raising;

struct Reflection {
    Arena *arena;
    Reflections *all;
    Reflection *next;
    size_t users;
    const Symbol *holder;
    Level level;
    bool is_prepared;

    /* Between the level and its own signature, for upTerm and downTerm. */
    Up up;
    Down down;

    /* The most recently used first, each with the term that it was last asked for by. */
    Lowered *modules[REFLECTION_MODULE_LIMIT];
    Term *module_terms; /* roots */
    size_t module_count;

    /* Giving out the same term again is what lets `reflection_lower` know it at a glance. */
    Raising raisings[REFLECTION_RAISED_LIMIT];
    Term *raised; /* roots */
    size_t next_raising;
};

/* It lives in the runtime's arena. */
Reflections *reflections_new(Runtime *runtime, Database *database);

/* The reflection of a descent function, which lives at least as long as `arena`. NULL if the
 * function's hooks are incomplete. */
Reflection *reflection_of(Reflections *all, Arena *arena, const Symbol *symbol);

/* Call this before each use. It forgets whatever depends on a module that has been redefined. */
void reflection_prepare(Reflection *reflection, Engine *caller);

/* The module that `term` stands for, as in `lowered_new`. It is valid until the next call. This
 * takes constant time if the very same term came recently. */
Lowered *reflection_lower(Reflection *reflection, Term term, bool advises);

/* The result that was remembered, or TERM_NONE. */
Term reflection_recall(const Reflection *reflection, Raising raising);
void reflection_remember(Reflection *reflection, Raising raising, Term result);

#endif
