#include "view/web/look.h"

#include "base/json_writer.h"
#include "scheduler/model/sight.h"
#include "view/web/wide_json.h"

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

// Adds the answer to the look, if the history has one.
static void write_answer(const History *history, const World *world, size_t event, long seen_exp2, long true_exp2,
                         Text *out) {
    const Robot *robot = &world->robots[history_entry(history, event)->robot];
    const Move *answer = recording_answer(&history->recording, event);
    if (!answer) {
        return;
    }
    json_open_object(json_key(out, "answer"));
    write_vector_in_units(json_key(out, "target"), widevec(answer->target, 0), seen_exp2);
    if (robot->phase != PHASE_IDLE && !vec_is_zero(answer->target)) {
        write_vector_in_units(json_key(out, "true_target"),
                              sight_to_global(world, history_entry(history, event)->robot, answer->target), true_exp2);
    }
    json_add_string(out, "state", answer->state);
    json_add_true_if(out, "terminate", answer->terminate);
    if (answer->light != KEEP_LIGHT) {
        json_add_number(out, "light", answer->light);
    }
    json_close_object(out);
}

// Adds the snapshot both as the robot saw it and as it really was. Each version is scaled to fit, and its longest
// distance is written as text.
static void write_sight(History *history, const World *world, size_t event, Text *out) {
    const Observation *observation = &world->observation;
    const Robot *self = &world->robots[observation->robot];
    Wide max_seen = {0, 0};
    Wide max_true = {0, 0};
    for (int i = 0; i < observation->activation.count; i++) {
        Wide seen = widevec_length(widevec(observation->points[i], 0));
        Wide truth =
            widevec_length(point_difference(&world->robots[observation->seen_robots[i]].position, &self->position));
        max_seen = wide_less(max_seen, seen) ? seen : max_seen;
        max_true = wide_less(max_true, truth) ? truth : max_true;
    }
    long seen_exp2 = widevec_magnitude((WideVec){{max_seen.value, 0}, max_seen.exp2});
    long true_exp2 = widevec_magnitude((WideVec){{max_true.value, 0}, max_true.exp2});
    add_size_member(out, "seen_reach", max_seen);
    add_size_member(out, "true_reach", max_true);
    json_open_array(json_key(out, "others"));
    for (int i = 0; i < observation->activation.count; i++) {
        json_open_object(json_item(out));
        json_add_int(out, "robot", observation->seen_robots[i]);
        json_add_int(out, "light", observation->lights[i]);
        write_vector_in_units(json_key(out, "seen"), widevec(observation->points[i], 0), seen_exp2);
        write_vector_in_units(json_key(out, "truth"),
                              point_difference(&world->robots[observation->seen_robots[i]].position, &self->position),
                              true_exp2);
        json_close_object(out);
    }
    json_close_array(out);
    write_answer(history, world, event, seen_exp2, true_exp2, out);
    if (world->count == 2 && observation->activation.count == 1) {
        look_write_sectors(history, observation->activation.light, observation->lights[0], json_key(out, "sectors"));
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
    Playback at_look;
    history_seek(history, event, &at_look);
    robot = history_entry(history, event)->robot;
    json_open_object(json_key(out, "look"));
    json_add_int(out, "event", (int64_t)event);
    json_add_int(out, "robot", robot);
    json_add_int(out, "light", at_look.world.observation.activation.light);
    json_add_number(out, "deviation", at_look.world.robots[robot].deviation);
    add_size_member(out, "scale", at_look.world.robots[robot].effective_scale);
    json_add_true_if(out, "mirrored", history->scenario->robots[robot].mirrored);
    json_add_true_if(out, "distorted", at_look.world.observation.distorted);
    json_add_true_if(out, "mid_move", history_effect(history, event)->highlights & HIGHLIGHT_MID_MOVE_LOOK);
    write_sight(history, &at_look.world, event, out);
    json_close_object(out);
    playback_free(&at_look);
}
