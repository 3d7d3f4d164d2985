/* The wires of a PALS composition, checked when it is instantiated.
 *
 * `gensc` writes the wire from output (1,1) to input (3,2) as `subsort M1$Do-1 < M3$Di-2`. Like any
 * subsort, that would make whatever the views supply fit, even Bool and Nat. */
#ifndef MODULES_WIRE_H
#define MODULES_WIRE_H

#include "modules/module.h"

/* Reports, by its two ports, each wire whose output's sort is not already at or below its
 * input's, and then returns false. Only a subsort between port sorts of parameters in the theories
 * SM-n-m and E-n-m is a wire. The instance has its imports' sorts, and none of its own yet. */
bool wire_check_all(const Module *instance);

/* For a missing module that is named like one of those theories: how to generate it. Else NULL. */
const char *wire_theory_advice(Arena *arena, const Name *name);

#endif
