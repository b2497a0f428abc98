// The one way to write JSON. It appends to a Text, and has no state of its own: a member or an item is preceded by a
// comma unless the text ends with an opening bracket. So any function can add members to an object that its caller
// has opened.
//
//     json_open_object(out);                  {
//     json_add_int(out, "robot", 1);          "robot":1
//     json_open_array(json_key(out, "at"));   ,"at":[
//     text_add_number(json_item(out), 0.5);   0.5
//     json_close_array(out);                  ]
//     json_close_object(out);                 }
#ifndef ASKEW_BASE_JSON_WRITER_H
#define ASKEW_BASE_JSON_WRITER_H

#include "base/text.h"

void json_open_object(Text *out);
void json_close_object(Text *out);
void json_open_array(Text *out);
void json_close_array(Text *out);

// Each of these begins a member or an array's item, and returns `out`, to which the caller then writes the value.
// A key is written as it is, so it must be one of askew's own words; for other text use json_escaped_key.
Text *json_key(Text *out, const char *key);
Text *json_escaped_key(Text *out, const char *key);
Text *json_item(Text *out);

// For files that people read: starts a new line, with this many spaces, for the member or item that comes next.
void json_new_line(Text *out, int indent);

// Values. For a number use text_add_number.
void json_write_string(Text *out, const char *string); // NULL is null. Bytes that are not UTF-8 become U+FFFD
void json_write_bool(Text *out, bool value);
void json_write_int(Text *out, int64_t value);
void json_write_point(Text *out, Vec2 point);
void json_write_points(Text *out, const Vec2 *points, int count);
void json_write_ints(Text *out, const int *values, int count);

// Whole members.
void json_add_string(Text *out, const char *key, const char *value); // NULL is null
void json_add_bool(Text *out, const char *key, bool value);
void json_add_true_if(Text *out, const char *key, bool is_set); // the member is left out if it is false
void json_add_int(Text *out, const char *key, int64_t value);
void json_add_number(Text *out, const char *key, double value);
void json_add_point(Text *out, const char *key, Vec2 point);
void json_add_null(Text *out, const char *key);
void json_add_raw(Text *out, const char *key, const char *json); // a value that is JSON already

#endif
