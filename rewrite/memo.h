/* The table behind the `memo` attribute: from terms to their normal forms. Nothing here
 * collects. */
#ifndef REWRITE_MEMO_H
#define REWRITE_MEMO_H

#include "rewrite/runtime.h"

typedef struct MemoTable MemoTable;

/* The normal form, counted as one rewrite, or TERM_NONE. */
Term memo_find(Engine *engine, Term subject);
void memo_add(Engine *engine, Term subject, Term normal_form);

/* `table` may be NULL. */
void memo_clear(MemoTable *table);

#endif
