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
    size_t depth;
    size_t complete; /* the length up to the outermost object's last complete member */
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

/* Drops a member of the outermost object that is not finished, as after a failure. */
void json_close_to_top(Json *json);

/* Text that is JSON already. */
void json_raw(Json *json, const char *key, const char *text, size_t length);

#endif
