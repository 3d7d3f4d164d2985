/* Writes JSON into a text, with the commas in the right places.
 *
 * Each function takes the member's key, which is NULL in an array and at the top. Strings may
 * hold any bytes: those that are not valid UTF-8 are written as the Latin-1 character. */
#ifndef SHELL_JSON_H
#define SHELL_JSON_H

#include "core/text.h"

/* Start from `(Json){.text = {.arena = arena}}`. */
typedef struct Json {
    Text text;
    bool needs_comma;
} Json;

void json_begin_object(Json *json, const char *key);
void json_end_object(Json *json);
void json_begin_array(Json *json, const char *key);
void json_end_array(Json *json);

/* A NULL string is written as null. */
void json_string(Json *json, const char *key, const char *string);
void json_bytes(Json *json, const char *key, const char *bytes, size_t length);
void json_integer(Json *json, const char *key, uint64_t value);
void json_boolean(Json *json, const char *key, bool value);

/* Text that is JSON already. */
void json_raw(Json *json, const char *key, const char *text, size_t length);

#endif
