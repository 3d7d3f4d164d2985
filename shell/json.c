/* JSON as RFC 8259 has it, on one line. */
#include "shell/json.h"

#include "parser/encoding.h"

#include <inttypes.h>
#include <string.h>

static void append_quoted(Text *text, const char *bytes, size_t length)
{
    text_append_char(text, '"');
    size_t plain = 0;
    for (size_t i = 0; i < length;) {
        unsigned char byte = (unsigned char)bytes[i];
        size_t size = byte < 0x80 ? 1 : encoding_character_size(bytes + i, length - i);
        if (size > 0 && byte >= ' ' && byte != '"' && byte != '\\') {
            i += size;
            continue;
        }
        text_append_bytes(text, bytes + plain, i - plain);
        if (byte == '"' || byte == '\\' || byte == '\n') {
            text_append_char(text, '\\');
            text_append_char(text, byte == '\n' ? 'n' : (char)byte);
        } else {
            text_format(text, "\\u%04x", byte);
        }
        plain = ++i;
    }
    text_append_bytes(text, bytes + plain, length - plain);
    text_append_char(text, '"');
}

static void begin_member(Json *json, const char *key)
{
    if (json->needs_comma) {
        text_append_char(&json->text, ',');
    }
    if (key != NULL) {
        append_quoted(&json->text, key, strlen(key));
        text_append_char(&json->text, ':');
    }
}

static void end_member(Json *json)
{
    json->needs_comma = true;
    if (json->depth == 1) {
        json->complete = json->text.length;
    }
}

void json_raw(Json *json, const char *key, const char *text, size_t length)
{
    begin_member(json, key);
    text_append_bytes(&json->text, text, length);
    end_member(json);
}

static void begin_container(Json *json, const char *key, char bracket)
{
    begin_member(json, key);
    text_append_char(&json->text, bracket);
    json->needs_comma = false;
    if (++json->depth == 1) {
        json->complete = json->text.length;
    }
}

static void end_container(Json *json, char bracket)
{
    text_append_char(&json->text, bracket);
    json->depth--;
    end_member(json);
}

void json_begin_object(Json *json, const char *key)
{
    begin_container(json, key, '{');
}

void json_end_object(Json *json)
{
    end_container(json, '}');
}

void json_begin_array(Json *json, const char *key)
{
    begin_container(json, key, '[');
}

void json_end_array(Json *json)
{
    end_container(json, ']');
}

void json_close_to_top(Json *json)
{
    json->text.length = json->complete;
    json->depth = 1;
    json->needs_comma = json->complete > 1;
}

void json_bytes(Json *json, const char *key, const char *bytes, size_t length)
{
    begin_member(json, key);
    append_quoted(&json->text, bytes, length);
    end_member(json);
}

void json_string(Json *json, const char *key, const char *string)
{
    if (string == NULL) {
        json_raw(json, key, "null", 4);
    } else {
        json_bytes(json, key, string, strlen(string));
    }
}

void json_integer(Json *json, const char *key, uint64_t value)
{
    begin_member(json, key);
    text_format(&json->text, "%" PRIu64, value);
    end_member(json);
}

void json_boolean(Json *json, const char *key, bool value)
{
    json_raw(json, key, value ? "true" : "false", value ? 4 : 5);
}
