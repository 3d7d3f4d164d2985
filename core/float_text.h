/* Floating-point numbers as text, in Maude's notation and whatever the locale. */
#ifndef CORE_FLOAT_TEXT_H
#define CORE_FLOAT_TEXT_H

#include "core/context.h"

enum { FLOAT_TEXT_SIZE = 32, FLOAT_MOST_DIGITS = 1074 };

/* Writes `1.0`, `-2.5e+3` or `Infinity`, with enough digits to be read back exactly. */
void float_format(double value, char text[FLOAT_TEXT_SIZE]);

/* Reads all of `text`, which needs a point or an exponent, or is `Infinity`; a sign may come
 * first. Returns false if it is no float. */
bool float_parse(Context *context, const char *text, size_t length, double *value);

/* Writes the first `count` digits of the finite `value`, rounded, and a zero byte. `count` is
 * from 1 to FLOAT_MOST_DIGITS. Returns the power of ten that the first digit stands for. */
int float_digits(double value, size_t count, char *digits);

#endif
