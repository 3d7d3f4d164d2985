/* Conversions among rationals, floats and strings. */
#include "core/construct.h"
#include "core/float_text.h"
#include "rewrite/builtin/ascii.h"
#include "rewrite/builtin/rational.h"

#include <math.h>
#include <string.h>

static Term rational_to_float(const Call *call)
{
    RationalView view;
    mpq_srcptr value = value_rational(call->hooks, call->arguments[0], &view);
    return value != NULL ? primitive_float(call, mpq_get_d(value)) : TERM_NONE;
}

static Term float_to_rational(const Call *call)
{
    Term argument = call->arguments[0];
    if (!value_is_float(call->hooks, argument) || !isfinite(term_float_value(argument))) {
        return TERM_NONE;
    }
    mpq_ptr value = spare_rational(call->context);
    mpq_set_d(value, term_float_value(argument));
    return value_make_rational(call->context, call->hooks, value);
}

/* The second argument, or 0 if that is no base. */
static int read_base(const Call *call)
{
    uint64_t base = 0;
    return value_to_natural(call->hooks, call->arguments[1], &base) && base >= 2 && base <= 36
               ? (int)base
               : 0;
}

static Term rational_to_string(const Call *call)
{
    RationalView view;
    mpq_srcptr value = value_rational(call->hooks, call->arguments[0], &view);
    int base = read_base(call);
    if (value == NULL || base == 0) {
        return TERM_NONE;
    }
    size_t digits =
        mpz_sizeinbase(mpq_numref(value), base) + mpz_sizeinbase(mpq_denref(value), base);
    Arena *scratch = scratch_open(call->context);
    char *text = mpq_get_str(arena_allocate(scratch, digits + sizeof "-/"), base, value);
    Term result = primitive_string(call, text, strlen(text));
    scratch_close(scratch);
    return result;
}

/* Skips the digits of a positive number. Returns NULL if there are none, or the first is 0. */
static const char *skip_positive(const char *text)
{
    if (*text == '0' || !ascii_is(*text, ASCII_ALPHANUMERIC)) {
        return NULL;
    }
    while (ascii_is(*text, ASCII_ALPHANUMERIC)) {
        text++;
    }
    return text;
}

/* rational: '-'? ('0' | positive) ('/' positive)? */
static bool looks_rational(const char *text, size_t length)
{
    const char *digits = text + (*text == '-');
    const char *end = *digits == '0' ? digits + 1 : skip_positive(digits);
    if (end != NULL && *end == '/') {
        end = skip_positive(end + 1);
    }
    return end == text + length;
}

static Term string_to_rational(const Call *call)
{
    Term text = call->arguments[0];
    int base = read_base(call);
    if (base == 0 || !value_is_string(call->hooks, text)) {
        return TERM_NONE;
    }
    Arena *scratch = scratch_open(call->context);
    mpq_ptr value = spare_rational(call->context);
    Term result = TERM_NONE;
    const char *digits = arena_string(scratch, term_string_bytes(text), term_string_length(text));
    if (looks_rational(digits, term_string_length(text)) && mpq_set_str(value, digits, base) == 0) {
        mpq_canonicalize(value);
        result = value_make_rational(call->context, call->hooks, value);
    }
    scratch_close(scratch);
    return result;
}

static Term float_to_string(const Call *call)
{
    if (!value_is_float(call->hooks, call->arguments[0])) {
        return TERM_NONE;
    }
    char text[FLOAT_TEXT_SIZE];
    float_format(term_float_value(call->arguments[0]), text);
    return primitive_string(call, text, strlen(text));
}

static Term string_to_float(const Call *call)
{
    Term text = call->arguments[0];
    double value = 0;
    if (!value_is_string(call->hooks, text) ||
        !float_parse(call->context, term_string_bytes(text), term_string_length(text), &value)) {
        return TERM_NONE;
    }
    return primitive_float(call, value);
}

static Term float_to_decimal(const Call *call)
{
    const Symbol *triple = symbol_op_hook(call->symbol, "decFloatSymbol");
    uint64_t wanted = 0;
    if (triple == NULL || triple->arity != 3 || !value_is_float(call->hooks, call->arguments[0]) ||
        !value_to_natural(call->hooks, call->arguments[1], &wanted)) {
        return TERM_NONE;
    }
    double value = term_float_value(call->arguments[0]);
    char digits[FLOAT_MOST_DIGITS + 1] = "Infinity";
    size_t length = strlen(digits);
    int exponent = 0;
    if (isfinite(value)) {
        length = wanted == 0 || wanted > FLOAT_MOST_DIGITS ? FLOAT_MOST_DIGITS : (size_t)wanted;
        exponent = float_digits(value, length, digits) + (value != 0);
        while (wanted == 0 && length > 0 && digits[length - 1] == '0') {
            length--;
        }
    }
    Term parts[] = {value_make_int64(call->context, call->hooks, (value > 0) - (value < 0)),
                    primitive_string(call, digits, length),
                    value_make_int64(call->context, call->hooks, exponent)};
    for (size_t i = 0; i < 3; i++) {
        if (parts[i] == TERM_NONE ||
            term_sort(triple->signature, parts[i])->kind != triple->domain[i]) {
            return TERM_NONE;
        }
    }
    return term_make(call->context, triple, parts, 3);
}

const Primitive conversion_primitives[] = {{"FloatOpSymbol", "float", 1, rational_to_float, 0},
                                           {"FloatOpSymbol", "rat", 1, float_to_rational, 0},
                                           {"StringOpSymbol", "string", 2, rational_to_string, 0},
                                           {"StringOpSymbol", "rat", 2, string_to_rational, 0},
                                           {"StringOpSymbol", "string", 1, float_to_string, 0},
                                           {"StringOpSymbol", "float", 1, string_to_float, 0},
                                           {"StringOpSymbol", "decFloat", 2, float_to_decimal, 0},
                                           {0}};
