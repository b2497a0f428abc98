#include "view/web/look.h"

#include "base/json_writer.h"
#include "scheduler/model/sight.h"
#include "view/web/values.h"

void look_write_sectors(History *history, int light, int other_light, Text *out) {
    Error ignored;
    bool probes = history->trusts_oracle && history->scenario->deterministic;
    if (probes && !sectors_write_probed(&history->sectors, history->oracle, history->scenario, light, other_light, out,
                                        &ignored)) {
        probes = history->trusts_oracle = false;
    }
    if (!probes) {
        sectors_write_observed(&history->sectors, light, other_light, out);
    }
}

// The answer that the look got, unless a Byzantine strategy or nobody has given one.
static void write_answer(const History *history, const World *world, size_t event, long seen_exp2, long true_exp2,
                         Text *out) {
    const Robot *robot = &world->robots[history_entry(history, event)->robot];
    const Move *answer = recording_answer(&history->recording, event);
    if (!answer) {
        return;
    }
    text_add(out, ",\"answer\":{\"target\":");
    add_vector(out, widevec(answer->target, 0), seen_exp2);
    if (robot->phase != PHASE_IDLE && !vec_is_zero(answer->target)) {
        text_add(out, ",\"true_target\":");
        add_vector(out, sight_to_global(world, history_entry(history, event)->robot, answer->target), true_exp2);
    }
    json_add_string(out, "state", answer->state);
    add_flag(out, "terminate", answer->terminate);
    if (answer->light != KEEP_LIGHT) {
        json_add_number(out, "light", answer->light);
    }
    text_add(out, "}");
}

// Each of the two frames is scaled to fit, and its longest distance is given in words.
static void write_sight(History *history, const World *world, size_t event, Text *out) {
    const Sighting *sighting = &world->sighting;
    const Robot *self = &world->robots[sighting->robot];
    Wide seen_reach = {0, 0};
    Wide true_reach = {0, 0};
    for (int i = 0; i < sighting->activation.count; i++) {
        Wide seen = widevec_length(widevec(sighting->points[i], 0));
        Wide truth = widevec_length(point_difference(&world->robots[sighting->who[i]].position, &self->position));
        seen_reach = wide_less(seen_reach, seen) ? seen : seen_reach;
        true_reach = wide_less(true_reach, truth) ? truth : true_reach;
    }
    long seen_exp2 = widevec_magnitude((WideVec){{seen_reach.value, 0}, seen_reach.exp2});
    long true_exp2 = widevec_magnitude((WideVec){{true_reach.value, 0}, true_reach.exp2});
    add_size_field(out, "seen_reach", seen_reach);
    add_size_field(out, "true_reach", true_reach);
    text_add(out, ",\"others\":[");
    for (int i = 0; i < sighting->activation.count; i++) {
        text_printf(out, "%s{\"robot\":%d,\"light\":%d,\"seen\":", i ? "," : "", sighting->who[i], sighting->lights[i]);
        add_vector(out, widevec(sighting->points[i], 0), seen_exp2);
        text_add(out, ",\"truth\":");
        add_vector(out, point_difference(&world->robots[sighting->who[i]].position, &self->position), true_exp2);
        text_add(out, "}");
    }
    text_add(out, "]");
    write_answer(history, world, event, seen_exp2, true_exp2, out);
    if (world->count == 2 && sighting->activation.count == 1) {
        text_add(out, ",\"sectors\":");
        look_write_sectors(history, sighting->activation.light, sighting->lights[0], out);
    }
}

void look_write_field(History *history, size_t at, int robot, Text *out) {
    size_t event = at;
    while (event > 0 && (history_entry(history, event)->kind != EVENT_LOOK ||
                         (robot >= 0 && history_entry(history, event)->robot != robot))) {
        event--;
    }
    if (event == 0) {
        return;
    }
    Playback then;
    history_seek(history, event, &then);
    robot = history_entry(history, event)->robot;
    text_printf(out, ",\"look\":{\"event\":%zu,\"robot\":%d,\"light\":%d", event, robot,
                then.world.sighting.activation.light);
    json_add_number(out, "deviation", then.world.robots[robot].deviation);
    add_size_field(out, "scale", then.world.robots[robot].zoom);
    add_flag(out, "mirrored", history->scenario->robots[robot].mirrored);
    add_flag(out, "distorted", then.world.sighting.distorted);
    add_flag(out, "mid_move", history_effect(history, event)->highlights & HIGHLIGHT_MID_MOVE_LOOK);
    write_sight(history, &then.world, event, out);
    text_add(out, "}");
    playback_free(&then);
}
