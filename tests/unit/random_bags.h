/* Random programs that share a bag or a list between variables, or look for equal parts of one. */
#ifndef TESTS_UNIT_RANDOM_BAGS_H
#define TESTS_UNIT_RANDOM_BAGS_H

#include <stdint.h>
#include <stdio.h>

void random_bags_write(FILE *file, uint64_t seed);

#endif
