/* The native tier: hot functions are emitted as C, compiled by the system's compiler while the
 * VM carries on, and then take the place of their VM code. Neither function collects. */
#ifndef REWRITE_NATIVE_TIER_H
#define REWRITE_NATIVE_TIER_H

#include "rewrite/compile/ir.h"

/* Called at safe points: starts a compilation, or installs one that has finished. */
void tier_poll(Engine *engine);

/* Called when a function has first been compiled. Under NATIVE_ALWAYS this waits until it, and
 * what it calls, is native. */
void tier_notice(Engine *engine, Function *function);

#endif
