/* Contexts: a term with a hole where a match was found. */
#ifndef META_UP_CONTEXT_H
#define META_UP_CONTEXT_H

#include "meta/subterms.h"
#include "meta/up_term.h"
#include "rewrite/match/match.h"

/* The context of the matcher's current solution at the current position. Does not collect. */
Term up_context(Up *up, const Subterms *subterms, Matcher *matcher);

#endif
