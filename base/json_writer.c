#include "base/json_writer.h"

#include <string.h>

void json_open_object(Text *out) {
    text_add_char(out, '{');
}

void json_close_object(Text *out) {
    text_add_char(out, '}');
}

void json_open_array(Text *out) {
    text_add_char(out, '[');
}

void json_close_array(Text *out) {
    text_add_char(out, ']');
}

// No value ends with white space, so that shows that json_new_line has already written the comma. An empty text
// continues JSON whose beginning has been sent or is kept elsewhere.
Text *json_item(Text *out) {
    int last = out->length ? out->data[out->length - 1] : '\0';
    if (last != '{' && last != '[' && last != '\n' && last != ' ') {
        text_add_char(out, ',');
    }
    return out;
}

Text *json_key(Text *out, const char *key) {
    size_t length = strlen(key);
    char *end = text_reserve(json_item(out), length + 3);
    *end++ = '"';
    end = mempcpy(end, key, length);
    *end++ = '"';
    *end++ = ':';
    text_end_at(out, end);
    return out;
}

Text *json_escaped_key(Text *out, const char *key) {
    json_write_string(json_item(out), key);
    text_add_char(out, ':');
    return out;
}

void json_new_line(Text *out, int indent) {
    text_printf(json_item(out), "\n%*s", indent, "");
}

// Returns the number of leading bytes that are ASCII and need no escape.
static size_t plain_length(const char *string) {
    const unsigned char *at = (const unsigned char *)string;
    while (*at >= ' ' && *at < 0x80 && *at != '"' && *at != '\\') {
        at++;
    }
    return (size_t)((const char *)at - string);
}

static void write_escaped(Text *out, const char *string) {
    for (const char *end = string + strlen(string); string < end;) {
        size_t size = utf8_sequence_size(string, (size_t)(end - string));
        if (size == 0) {
            text_add(out, "\\ufffd");
        } else if (*string == '"' || *string == '\\') {
            text_printf(out, "\\%c", *string);
        } else if ((unsigned char)*string < ' ') {
            text_printf(out, "\\u%04x", (unsigned)*string);
        } else {
            text_add_bytes(out, string, size);
        }
        string += size ? size : 1;
    }
}

// Most strings are plain throughout, and are copied in one piece.
void json_write_string(Text *out, const char *string) {
    if (!string) {
        text_add(out, "null");
        return;
    }
    size_t plain = plain_length(string);
    text_add_char(out, '"');
    text_add_bytes(out, string, plain);
    if (string[plain]) {
        write_escaped(out, string + plain);
    }
    text_add_char(out, '"');
}

void json_write_bool(Text *out, bool value) {
    text_add(out, value ? "true" : "false");
}

void json_write_int(Text *out, int64_t value) {
    if (value < 0) {
        text_add_char(out, '-');
    }
    text_add_unsigned(out, value < 0 ? -(uint64_t)value : (uint64_t)value);
}

void json_write_point(Text *out, Vec2 point) {
    json_open_array(out);
    text_add_number(out, point.x);
    text_add_number(json_item(out), point.y);
    json_close_array(out);
}

void json_write_points(Text *out, const Vec2 *points, int count) {
    json_open_array(out);
    for (int i = 0; i < count; i++) {
        json_write_point(json_item(out), points[i]);
    }
    json_close_array(out);
}

void json_write_ints(Text *out, const int *values, int count) {
    json_open_array(out);
    for (int i = 0; i < count; i++) {
        json_write_int(json_item(out), values[i]);
    }
    json_close_array(out);
}

void json_add_string(Text *out, const char *key, const char *value) {
    json_write_string(json_key(out, key), value);
}

void json_add_bool(Text *out, const char *key, bool value) {
    json_write_bool(json_key(out, key), value);
}

void json_add_true_if(Text *out, const char *key, bool is_set) {
    if (is_set) {
        json_add_bool(out, key, true);
    }
}

void json_add_int(Text *out, const char *key, int64_t value) {
    json_write_int(json_key(out, key), value);
}

void json_add_number(Text *out, const char *key, double value) {
    text_add_number(json_key(out, key), value);
}

void json_add_point(Text *out, const char *key, Vec2 point) {
    json_write_point(json_key(out, key), point);
}

void json_add_null(Text *out, const char *key) {
    json_add_raw(out, key, "null");
}

void json_add_raw(Text *out, const char *key, const char *json) {
    text_add(json_key(out, key), json);
}
