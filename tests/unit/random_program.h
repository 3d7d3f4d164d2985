/* Random Maude programs that always terminate, for holding one way of running them to another. */
#ifndef TESTS_UNIT_RANDOM_PROGRAM_H
#define TESTS_UNIT_RANDOM_PROGRAM_H

#include <stdint.h>
#include <stdio.h>

/* Writes a module with random equations, memberships and rules, and then commands for it. */
void random_program_write(FILE *file, uint64_t seed);

#endif
