/* The order of `frewrite`: passes over the term, children before their parent, in which every
 * position that existed when the pass began gets its chance. */
#ifndef REWRITE_STRATEGY_FAIR_H
#define REWRITE_STRATEGY_FAIR_H

#include "rewrite/strategy/children.h"
#include "rewrite/strategy/turns.h"

typedef struct FairPass FairPass;

/* `term` must be reduced; `gas` is the number of steps that a pass may take at one position.
 * Lives as long as the turns's arena. */
FairPass *fair_new(Turns *turns, Term term, uint64_t gas);

/* Goes on until it has taken one step. Returns false if a whole pass finds none. Collects. */
bool fair_step(FairPass *pass);

/* To be called before going on after a bound. As in Maude, a pass that was stopped at the top
 * of the term is over, whatever gas it had left. */
void fair_resume(FairPass *pass);

typedef Term (*Rebuilder)(Context *context, const Signature *signature, Term term,
                          const Term *children, size_t count);

/* The whole term. What encloses the position of the last step is put together by `rebuild`,
 * one of children.h's functions, and is not reduced. */
Term fair_term(const FairPass *pass, Rebuilder rebuild);

#endif
