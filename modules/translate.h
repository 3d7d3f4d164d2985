/* Carries sorts, operators, terms and statements from one signature into another: an importer's,
 * or that of a renamed copy. This is why no imported statement is parsed twice. Private to this
 * folder.
 *
 * Whatever is translated must have a counterpart. Only an instantiation that breaks its theory's
 * structure leaves one missing, and that is a FAILURE_ERROR. */
#ifndef MODULES_TRANSLATE_H
#define MODULES_TRANSLATE_H

#include "modules/renaming.h"

typedef struct Translation {
    const Signature *from;
    const Signature *to;
    const Renaming *renaming; /* or NULL */
} Translation;

/* A kind can be translated once the target's sorts are closed. */
Sort *translate_sort(const Translation *translation, const Sort *sort);

/* The symbol must not be one that is mapped to a term. */
Symbol *translate_symbol(const Translation *translation, const Symbol *symbol);

/* The result is on the heap. TERM_NONE stays. */
Term translate_term(const Translation *translation, Term term);

/* A sealed copy in `arena`. */
Statement *translate_statement(const Translation *translation, Arena *arena,
                               const Statement *statement);

#endif
