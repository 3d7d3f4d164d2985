/* Floating-point numbers as text. The C library does the rounding, but is never trusted with
 * the decimal point, which a program that embeds us may have changed with its locale. */
#include "core/float_text.h"

#include "core/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 17, LARGEST_EXPONENT = 1000000000 };

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

int float_digits(double value, size_t count, char *digits)
{
    char text[FLOAT_MOST_DIGITS + FLOAT_TEXT_SIZE];
    snprintf(text, sizeof text, "%.*e", (int)count - 1, fabs(value));
    const char *exponent = strrchr(text, 'e');
    for (const char *next = text; next < exponent; next++) {
        if (is_digit(*next)) {
            *digits++ = *next;
        }
    }
    *digits = '\0';
    return (int)strtol(exponent + 1, NULL, 10);
}

void float_format(double value, char text[FLOAT_TEXT_SIZE])
{
    const char *sign = value < 0 ? "-" : "";
    if (!isfinite(value)) {
        snprintf(text, FLOAT_TEXT_SIZE, "%sInfinity", sign);
        return;
    }
    char digits[EXACT_DIGITS + 1] = {0};
    int exponent = float_digits(value, EXACT_DIGITS, digits);
    for (size_t end = EXACT_DIGITS; end > 2 && digits[end - 1] == '0'; end--) {
        digits[end - 1] = '\0';
    }
    int length = snprintf(text, FLOAT_TEXT_SIZE, "%s%c.%s", sign, digits[0], digits + 1);
    if (exponent != 0) {
        snprintf(text + length, FLOAT_TEXT_SIZE - (size_t)length, "e%+d", exponent);
    }
}

static const char *skip_digits(const char *next, const char *end)
{
    while (next < end && is_digit(*next)) {
        next++;
    }
    return next;
}

static const char *skip_sign(const char *next, const char *end)
{
    return next < end && (*next == '+' || *next == '-') ? next + 1 : next;
}

/* exponent: ('e' | 'E') sign? digit+ */
static bool parse_exponent(const char *start, const char *end, int64_t *exponent)
{
    const char *digits = skip_sign(start + 1, end);
    if ((*start != 'e' && *start != 'E') || digits == end || skip_digits(digits, end) != end) {
        return false;
    }
    for (; digits < end && *exponent < LARGEST_EXPONENT; digits++) {
        *exponent = *exponent * 10 + (*digits - '0');
    }
    *exponent = start[1] == '-' ? -*exponent : *exponent;
    return true;
}

bool float_parse(Context *context, const char *text, size_t length, double *value)
{
    const char *end = text + length;
    const char *whole = skip_sign(text, end);
    if (end - whole == 8 && memcmp(whole, "Infinity", 8) == 0) {
        *value = *text == '-' ? -INFINITY : INFINITY;
        return true;
    }
    const char *point = skip_digits(whole, end);
    const char *fraction = point < end && *point == '.' ? point + 1 : point;
    const char *rest = skip_digits(fraction, end);
    int64_t exponent = 0;
    if (point == end || (point == whole && rest == fraction) ||
        (rest < end && !parse_exponent(rest, end, &exponent))) {
        return false;
    }
    Text plain = {.arena = scratch_open(context)};
    text_append_bytes(&plain, text, (size_t)(point - text));
    text_append_bytes(&plain, fraction, (size_t)(rest - fraction));
    text_format(&plain, "e%lld", (long long)(exponent - (rest - fraction)));
    /* Adding zero turns -0.0 into 0.0. */
    *value = strtod(text_string(&plain), NULL) + 0.0;
    scratch_close(plain.arena);
    return true;
}
