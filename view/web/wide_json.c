#include "view/web/wide_json.h"

#include "base/json_writer.h"
#include "view/history/gap.h"

void write_vector_in_units(Text *out, WideVec v, long exp2) {
    long magnitude = widevec_magnitude(v) - exp2;
    Vec2 plain = widevec_to_vec(
        (WideVec){v.value, v.exp2 - exp2 - (magnitude > MAX_LENGTH_EXP2 ? magnitude - MAX_LENGTH_EXP2 : 0)});
    json_open_array(out);
    text_printf(json_item(out), "%.7g", plain.x + 0.0); // adding 0 turns -0 into 0
    text_printf(json_item(out), "%.7g", plain.y + 0.0);
    json_close_array(out);
}

void add_size_member(Text *out, const char *key, Wide size) {
    Text digits = {0};
    text_add_size(&digits, size);
    json_add_string(out, key, digits.data);
    text_free(&digits);
}
