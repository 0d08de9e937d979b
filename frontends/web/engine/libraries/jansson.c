/* Jansson's building and writing of values. jansson_pack.c has json_pack(). */
#include "support/array.h"
#include "support/text.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct json_member {
    char *key; /* NULL in an array */
    json_t *value;
};

struct json_value {
    json_t head;
    double real;
    json_int_t integer;
    struct text string;
    struct json_member *members;
    size_t count, capacity;
};

static struct json_value *value_of(const json_t *json)
{
    return (struct json_value *)json;
}

static json_t *new_value(struct json_value model)
{
    struct json_value *value = malloc(sizeof *value);
    if (!value)
        return NULL;
    *value = model;
    value->head.refcount = 1;
    return &value->head;
}

void json_delete(json_t *json)
{
    struct json_value *value = value_of(json);
    for (size_t i = 0; i < value->count; i++) {
        free(value->members[i].key);
        json_decref(value->members[i].value);
    }
    free(value->members);
    text_free(&value->string);
    free(value);
}

/* JSON may hold U+FFFE and U+FFFF, which utf8_length() refuses for the sake of XML. */
static size_t character_length(const char *string)
{
    const bool is_noncharacter =
        strncmp(string, "\xEF\xBF\xBE", 3) == 0 || strncmp(string, "\xEF\xBF\xBF", 3) == 0;
    return is_noncharacter ? 3 : utf8_length(string);
}

static bool is_utf8(const char *string, size_t length)
{
    size_t at = 0;
    for (size_t step = 1; at < length && step > 0; at += step)
        step = character_length(string + at);
    return at == length;
}

json_t *json_stringn(const char *value, size_t len)
{
    struct text string = {0};
    if (!value || !is_utf8(value, len))
        return NULL;
    text_add_bytes(&string, value, len);
    json_t *json =
        string.failed ? NULL : new_value((struct json_value){{JSON_STRING, 0}, .string = string});
    if (!json)
        text_free(&string);
    return json;
}

json_t *json_string(const char *value)
{
    return json_stringn(value, value ? strlen(value) : 0);
}

json_t *json_sprintf(const char *fmt, ...)
{
    char *string = NULL;
    va_list arguments;
    va_start(arguments, fmt);
    const int length = vasprintf(&string, fmt, arguments);
    va_end(arguments);
    json_t *json = length < 0 ? NULL : json_string(string);
    free(length < 0 ? NULL : string);
    return json;
}

json_t *json_integer(json_int_t value)
{
    return new_value((struct json_value){{JSON_INTEGER, 0}, .integer = value});
}

json_t *json_real(double value)
{
    return isfinite(value) ? new_value((struct json_value){{JSON_REAL, 0}, .real = value}) : NULL;
}

json_t *json_true(void)
{
    return new_value((struct json_value){.head.type = JSON_TRUE});
}

json_t *json_false(void)
{
    return new_value((struct json_value){.head.type = JSON_FALSE});
}

json_t *json_null(void)
{
    return new_value((struct json_value){.head.type = JSON_NULL});
}

json_t *json_array(void)
{
    return new_value((struct json_value){.head.type = JSON_ARRAY});
}

json_t *json_object(void)
{
    return new_value((struct json_value){.head.type = JSON_OBJECT});
}

/* Takes the reference to `json`, even if it fails. A key that is there already keeps its place. */
static int put(json_t *container, const char *key, json_t *json)
{
    struct json_value *value = json ? value_of(container) : NULL;
    for (size_t i = 0; value && key && i < value->count; i++) {
        if (strcmp(value->members[i].key, key) == 0) {
            json_decref(value->members[i].value);
            value->members[i].value = json;
            return 0;
        }
    }
    struct json_member *members =
        value ? array_reserve(value->members, &value->capacity, value->count + 1, sizeof *members)
              : NULL;
    char *copy = members && key ? strdup(key) : NULL;
    if (members)
        value->members = members;
    if (!members || (key && !copy)) {
        json_decref(json);
        return -1;
    }
    members[value->count++] = (struct json_member){copy, json};
    return 0;
}

int json_array_append_new(json_t *array, json_t *value)
{
    return put(array, NULL, value);
}

int json_object_set_new(json_t *object, const char *key, json_t *value)
{
    return put(key ? object : NULL, key, value);
}

/* It serves arrays too. */
int json_object_update(json_t *object, json_t *other)
{
    int result = object && other ? 0 : -1;
    for (size_t i = 0; result == 0 && i < value_of(other)->count; i++) {
        const struct json_member *member = &value_of(other)->members[i];
        result = put(object, member->key, json_incref(member->value));
    }
    return result;
}

json_t *json_copy(json_t *value)
{
    if (!json_is_object(value) && !json_is_array(value))
        return json_incref(value);
    json_t *copy = json_is_object(value) ? json_object() : json_array();
    if (json_object_update(copy, value) == 0)
        return copy;
    json_decref(copy);
    return NULL;
}

size_t json_array_size(const json_t *array)
{
    return array ? value_of(array)->count : 0;
}

json_t *json_array_get(const json_t *array, size_t index)
{
    return index < json_array_size(array) ? value_of(array)->members[index].value : NULL;
}

json_t *json_object_get(const json_t *object, const char *key)
{
    for (size_t i = 0; json_is_object(object) && i < value_of(object)->count; i++)
        if (strcmp(value_of(object)->members[i].key, key) == 0)
            return value_of(object)->members[i].value;
    return NULL;
}

const char *json_string_value(const json_t *string)
{
    return json_is_string(string) ? text_chars(&value_of(string)->string) : NULL;
}

json_int_t json_integer_value(const json_t *integer)
{
    return json_is_integer(integer) ? value_of(integer)->integer : 0;
}

/* Writing. */

static void add_quoted(struct text *text, const char *string, size_t length)
{
    static const char escaped[] = "\"\\\b\f\n\r\t";
    text_add_bytes(text, "\"", 1);
    for (const char *at = string; at < string + length; at++) {
        const char *escape = *at ? strchr(escaped, *at) : NULL;
        if (escape)
            text_add(text, "\\%c", "\"\\bfnrt"[escape - escaped]);
        else if ((unsigned char)*at < ' ')
            text_add(text, "\\u%04X", *at);
        else
            text_add_bytes(text, at, 1);
    }
    text_add_bytes(text, "\"", 1);
}

/* A real always has a point or an exponent, and the exponent has no plus sign or leading zero. */
static void add_real(struct text *text, double real, size_t flags)
{
    char digits[40];
    const int precision = (int)(flags >> 11 & 0x1F);
    snprintf(digits, sizeof digits, "%.*g", precision ? precision : 17, real);
    const char *exponent = strchr(digits, 'e');
    if (exponent)
        text_add(text, "%.*se%ld", (int)(exponent - digits), digits,
                 strtol(exponent + 1, NULL, 10));
    else
        text_add(text, "%s%s", digits, strchr(digits, '.') ? "" : ".0");
}

static void add_break(struct text *text, size_t flags, int depth, bool follows_comma)
{
    const int indent = (int)(flags & JSON_MAX_INDENT);
    if (indent)
        text_add(text, "\n%*s", indent * depth, "");
    else if (follows_comma && !(flags & JSON_COMPACT))
        text_add_bytes(text, " ", 1);
}

static void add_value(struct text *text, const json_t *json, size_t flags, int depth);

static void add_members(struct text *text, const json_t *json, size_t flags, int depth)
{
    const struct json_value *value = value_of(json);
    const char *brackets = json_is_object(json) ? "{}" : "[]";
    text_add_bytes(text, brackets, 1);
    for (size_t i = 0; i < value->count; i++) {
        const char *key = value->members[i].key;
        text_add_bytes(text, ",", i > 0);
        add_break(text, flags, depth + 1, i > 0);
        if (key) {
            add_quoted(text, key, strlen(key));
            text_add_bytes(text, ": ", flags & JSON_COMPACT ? 1 : 2);
        }
        add_value(text, value->members[i].value, flags, depth + 1);
    }
    if (value->count > 0)
        add_break(text, flags, depth, false);
    text_add_bytes(text, brackets + 1, 1);
}

static void add_value(struct text *text, const json_t *json, size_t flags, int depth)
{
    const struct json_value *value = value_of(json);
    if (json_is_object(json) || json_is_array(json))
        add_members(text, json, flags, depth);
    else if (json_is_string(json))
        add_quoted(text, text_chars(&value->string), value->string.length);
    else if (json_is_real(json))
        add_real(text, value->real, flags);
    else if (json_is_integer(json))
        text_add(text, "%" JSON_INTEGER_FORMAT, value->integer);
    else
        text_add(text, "%s", json_is_null(json) ? "null" : json_is_true(json) ? "true" : "false");
}

char *json_dumps(const json_t *json, size_t flags)
{
    struct text text = {0};
    if (json)
        add_value(&text, json, flags, 0);
    if (text.failed)
        text_free(&text);
    return text.chars;
}

int json_dump_callback(const json_t *json, json_dump_callback_t callback, void *data, size_t flags)
{
    char *text = json_dumps(json, flags);
    const int result = text ? callback(text, strlen(text), data) : -1;
    free(text);
    return result;
}

static int write_to_file(const char *bytes, size_t count, void *file)
{
    return fwrite(bytes, 1, count, file) == count ? 0 : -1;
}

int json_dumpf(const json_t *json, FILE *output, size_t flags)
{
    return json_dump_callback(json, write_to_file, output, flags);
}

/* Unlike Jansson's, it goes by the order of an object's keys too. */
int json_equal(const json_t *value1, const json_t *value2)
{
    char *first = json_dumps(value1, JSON_COMPACT);
    char *second = json_dumps(value2, JSON_COMPACT);
    const bool is_equal = first && second && strcmp(first, second) == 0;
    free(first);
    free(second);
    return is_equal;
}
