#include "view/web/scene.h"

#include "base/json_writer.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"
#include "view/history/gap.h"
#include "view/plot/overlay.h"
#include "view/web/look.h"
#include "view/web/values.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

// No walk passes over more than REACH events.
enum { REACH = 20000, SHORTEST_TRAIL = 32, TRAIL_PER_ROBOT = 3, LONGEST_TRAIL = 2000 };

// Coordinates are offsets from one robot, in units of 2^exp2.
typedef struct {
    History *history;
    const World *world;
    size_t at, played;
    const Point *origin;
    long exp2;
    Text *out;
} Scene;

static void add_vector_field(const Scene *scene, const char *key, WideVec v) {
    text_printf(scene->out, ",\"%s\":", key);
    add_vector(scene->out, v, scene->exp2);
}

static long widen(long exp2, WideVec v) {
    return !vec_is_zero(v.value) && widevec_magnitude(v) > exp2 ? widevec_magnitude(v) : exp2;
}

// Fits the correct robots and their targets. Where they are all one point, it keeps the size of the last move.
static long choose_unit(const Scene *scene) {
    const World *world = scene->world;
    long exp2 = LONG_MIN;
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (world_judges(world, robot)) {
            exp2 = widen(exp2, point_difference(&robot->position, scene->origin));
            exp2 = widen(exp2, point_difference(robot_destination(robot), scene->origin));
        }
    }
    for (size_t i = scene->played; exp2 == LONG_MIN && i-- > 0 && scene->played - i < REACH;) {
        exp2 = widen(exp2, history_effect(scene->history, i)->shift);
    }
    return exp2 == LONG_MIN ? 0 : exp2;
}

static WideVec *offsets_of(const Scene *scene) {
    WideVec *offsets = allocate((size_t)scene->world->count, sizeof(WideVec));
    for (int i = 0; i < scene->world->count; i++) {
        offsets[i] = point_difference(&scene->world->robots[i].position, scene->origin);
    }
    return offsets;
}

// Where the robots were once the step of that event was over, or NULL where that is too long ago or to come.
static WideVec *offsets_at(const Scene *scene, size_t event) {
    const History *history = scene->history;
    size_t played = event + 1;
    while (played < history->count && history_effect(history, played)->follows) {
        played++;
    }
    if (played > scene->played + REACH || scene->played > played + REACH) {
        return NULL;
    }
    WideVec *offsets = offsets_of(scene);
    for (size_t i = scene->played; i-- > played;) {
        WideVec *offset = &offsets[history_entry(history, i)->robot];
        *offset = widevec_sub(*offset, history_effect(history, i)->shift);
    }
    for (size_t i = scene->played; i < played; i++) {
        WideVec *offset = &offsets[history_entry(history, i)->robot];
        *offset = widevec_add(*offset, history_effect(history, i)->shift);
    }
    return offsets;
}

// A robot whose answer is not in the trace yet has nevertheless given it to the daemon.
static void write_choices(const World *world, int index, Text *out) {
    const Robot *robot = &world->robots[index];
    Error ignored;
    bool may_act = !world_is_over(world) && robot->phase != PHASE_IDLE && timing_allows_action(world);
    CompassFreedom freedom = compass_freedom(world, index);
    text_printf(out, ",\"may\":{\"turn\":%.17g", freedom.may_change ? freedom.phi : 0);
    add_flag(out, "look", step_is_legal(world, &(Step){.kind = STEP_LOOK, .robot = index}, &ignored));
    add_flag(out, "compute", may_act && robot->phase <= PHASE_ANSWERED);
    add_flag(out, "move", may_act);
    if (robot->phase >= PHASE_ANSWERED) {
        json_add_number(out, "stop_from", earliest_stop(world, robot));
    }
    text_add(out, "}");
}

static void write_robot(const Scene *scene, int index, const WideVec *earlier) {
    static const char *const phases[] = {"idle", "looked", "looked", "computed", "moving"};
    const World *world = scene->world;
    const Robot *robot = &world->robots[index];
    Text *out = scene->out;
    text_printf(out, "%s{\"phase\":\"%s\",\"light\":%d", index ? "," : "", phases[robot->phase], robot->light);
    json_add_number(out, "deviation", robot->deviation);
    add_vector_field(scene, "at", point_difference(&robot->position, scene->origin));
    if (earlier) {
        add_vector_field(scene, "was", earlier[index]);
    }
    if (robot_has_move_pending(robot)) {
        add_vector_field(scene, "target", point_difference(&robot->target, scene->origin));
    }
    if (robot->phase >= PHASE_ANSWERED) {
        json_add_string(out, "state", robot->answer.state);
        json_add_number(out, "fraction", robot->fraction);
    }
    add_flag(out, "mirrored", world->scenario->robots[index].mirrored);
    add_flag(out, "crashed", robot->status == ROBOT_CRASHED);
    add_flag(out, "terminated", robot->status == ROBOT_TERMINATED);
    add_flag(out, "byzantine", robot->byzantine);
    add_flag(out, "ignored", !world_judges(world, robot));
    if (world->scenario->adversary.kind == ADVERSARY_MANUAL) {
        write_choices(world, index, out);
    }
    text_add(out, "}");
}

// The moves before the present, latest first, or those from it up to event `end`: [robot, near end, far end, is a
// jump].
static void write_path(const Scene *scene, const char *key, bool forwards, size_t end) {
    const History *history = scene->history;
    WideVec *offsets = offsets_of(scene);
    size_t events = !forwards ? scene->played : end > scene->played ? end - scene->played : 0;
    int most = forwards ? LONGEST_TRAIL : SHORTEST_TRAIL + scene->world->count * TRAIL_PER_ROBOT;
    int written = 0;
    text_printf(scene->out, ",\"%s\":[", key);
    for (size_t step = 0; step < events && step < REACH && written < most && written < LONGEST_TRAIL; step++) {
        size_t event = forwards ? scene->played + step : scene->played - 1 - step;
        const Entry *entry = history_entry(history, event);
        WideVec shift = history_effect(history, event)->shift;
        if (!vec_is_zero(shift.value)) {
            WideVec *offset = &offsets[entry->robot];
            text_printf(scene->out, "%s[%d,", written++ ? "," : "", entry->robot);
            add_vector(scene->out, *offset, scene->exp2);
            *offset = forwards ? widevec_add(*offset, shift) : widevec_sub(*offset, shift);
            text_add(scene->out, ",");
            add_vector(scene->out, *offset, scene->exp2);
            text_printf(scene->out, ",%d]", entry->kind == EVENT_FAULT);
        }
    }
    text_add(scene->out, "]");
    free(offsets);
}

static void write_plane(const Scene *scene, size_t from) {
    const World *world = scene->world;
    History *history = scene->history;
    Text *out = scene->out;
    WideVec *earlier = offsets_at(scene, from);
    text_add(out, ",\"robots\":[");
    for (int i = 0; i < world->count; i++) {
        write_robot(scene, i, earlier);
    }
    text_add(out, "]");
    free(earlier);
    write_path(scene, "trail", false, 0);
    write_path(scene, "ahead", true, history->loop_start && scene->played >= history->loop_start ? history->count : 0);
    if (history->scenario->visibility > 0) {
        double radius = scale_by_power_of_two(history->scenario->visibility, -scene->exp2);
        json_add_number(out, "visibility", fmin(radius, 1 << FAR));
    }
    if (world->count == 2) {
        text_add(out, ",\"sectors\":[");
        look_write_sectors(history, world->robots[0].light, world->robots[1].light, out);
        text_add(out, ",");
        look_write_sectors(history, world->robots[1].light, world->robots[0].light, out);
        text_add(out, "]");
        add_flag(out, "sectors_probed", history->trusts_oracle && history->scenario->deterministic);
    }
}

static void write_circle(const Scene *scene) {
    WideVec centre;
    Wide radius;
    if (overlay_circle(scene->world, scene->origin, &centre, &radius)) {
        text_printf(scene->out, ",\"circle\":{\"radius\":%.7g",
                    scale_by_power_of_two(radius.value, radius.exp2 - scene->exp2));
        add_vector_field(scene, "centre", centre);
        text_add(scene->out, "}");
    }
}

static void write_collision(const Scene *scene) {
    const World *world = scene->world;
    const Collision *collision = &world->collision;
    if (world->summary.outcome == OUTCOME_COLLISION) {
        WideVec robot = point_difference(&world->robots[collision->robot].position, scene->origin);
        text_printf(scene->out, ",\"collision\":{\"robots\":[%d,%d]", collision->robot, collision->other);
        add_vector_field(scene, "at", widevec_add(robot, collision->place));
        text_add(scene->out, "}");
    }
}

static void write_sight_lines(World *world, Text *out) {
    SightLine lines[MOST_SIGHT_LINES];
    int count = overlay_sight_lines(world, lines);
    if (count >= 0) {
        text_add(out, ",\"sight_lines\":[");
        for (int i = 0; i < count; i++) {
            text_printf(out, "%s[%d,%d]", i ? "," : "", lines[i].from, lines[i].to);
        }
        text_add(out, "]");
    }
}

void scene_write_fields(History *history, size_t at, size_t from, int robot, Text *out) {
    Playback now;
    history_seek(history, at, &now);
    int anchor = first_correct_robot(&now.world);
    Scene scene = {history, &now.world, at, now.played, &now.world.robots[anchor].position, 0, out};
    scene.exp2 = choose_unit(&scene);
    text_printf(out, "\"at\":%zu,\"anchor\":%d,\"unit_exp2\":%ld,\"cycles\":%" PRId64, at, anchor, scene.exp2,
                now.world.summary.cycles);
    add_size_field(out, "gap", history_effect(history, at)->gap);
    write_plane(&scene, from);
    const Entry *entry = history_entry(history, at);
    look_write_field(history, at, robot < 0 && entry->kind <= EVENT_STOP ? entry->robot : robot, out);
    write_circle(&scene);
    write_collision(&scene);
    write_sight_lines(&now.world, out);
    playback_free(&now);
}
