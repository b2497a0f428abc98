// Rules that parse must read back the same after they are written, and must produce finite moves.
#include "proto/message.h"
#include "proto/rules.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void compare_answers(const Rules *rules, const Rules *again) {
    for (int i = 0; i < 40; i++) {
        AlgorithmSpec spec = {.phi = 4.5 * i};
        Vec2 seen = vec_scale(unit_vector(15 * i), i % 7 ? ldexp(1, 50 * i - 1000) : 0);
        Activation activation = {
            .algorithm = &spec, .snapshot = &seen, .count = 1, .light = i % 3, .lights = &(int){i % 4}};
        Move move = rules_decide(rules, &activation);
        Move other = rules_decide(again, &activation);
        assert(move_check(&move, rules_colors(rules), &(Error){0}));
        assert(move.target.x == other.target.x && move.target.y == other.target.y && move.light == other.light &&
               move.state[0] == other.state[0]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0}, written = {0}, rewritten = {0};
    Rules rules, again;
    Error error;
    text_add_bytes(&text, data, size);
    if (rules_parse(text_string(&text), &rules, &error)) {
        rules_write(&rules, " ", &written);
        assert(rules_parse(written.data, &again, &error));
        rules_write(&again, " ", &rewritten);
        assert(strcmp(written.data, rewritten.data) == 0);
        compare_answers(&rules, &again);
        rules_warn(text.data, 3, &rewritten);
        rules_free(&rules);
        rules_free(&again);
    } else {
        assert(strncmp(error.text, "line ", 5) == 0);
    }
    text_free(&text);
    text_free(&written);
    text_free(&rewritten);
    return 0;
}
