#include "view/web/values.h"

#include "view/history/gap.h"

void add_vector(Text *out, WideVec v, long exp2) {
    long magnitude = widevec_magnitude(v) - exp2;
    Vec2 plain = widevec_to_vec((WideVec){v.value, v.exp2 - exp2 - (magnitude > FAR ? magnitude - FAR : 0)});
    text_printf(out, "[%.7g,%.7g]", plain.x + 0.0, plain.y + 0.0);
}

void add_size_field(Text *out, const char *key, Wide size) {
    text_printf(out, ",\"%s\":\"", key);
    text_add_size(out, size);
    text_add(out, "\"");
}

void add_flag(Text *out, const char *key, bool is_set) {
    if (is_set) {
        text_printf(out, ",\"%s\":true", key);
    }
}
