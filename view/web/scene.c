#include "view/web/scene.h"

#include "base/json_writer.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"
#include "view/history/gap.h"
#include "view/plot/overlay.h"
#include "view/web/look.h"
#include "view/web/wide_json.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

// No loop here reads more than MAX_SCANNED_EVENTS events. The length of a trail is counted in moves.
enum { MAX_SCANNED_EVENTS = 20000, MIN_TRAIL = 32, TRAIL_PER_ROBOT = 3, MAX_TRAIL = 2000 };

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
    write_vector_in_units(json_key(scene->out, key), v, scene->exp2);
}

static long widen(long exp2, WideVec v) {
    return !vec_is_zero(v.value) && widevec_magnitude(v) > exp2 ? widevec_magnitude(v) : exp2;
}

// Chooses a unit in which the correct robots and their targets fit. If they are all at one point, it uses the size of
// the last move.
static long choose_unit(const Scene *scene) {
    const World *world = scene->world;
    long exp2 = LONG_MIN;
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (counts_for_verdict(world, robot)) {
            exp2 = widen(exp2, point_difference(&robot->position, scene->origin));
            exp2 = widen(exp2, point_difference(robot_destination(robot), scene->origin));
        }
    }
    for (size_t i = scene->played; exp2 == LONG_MIN && i-- > 0 && scene->played - i < MAX_SCANNED_EVENTS;) {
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

// Returns where the robots were after the step of that event, or NULL if the event is too far from the scene.
static WideVec *offsets_at(const Scene *scene, size_t event) {
    const History *history = scene->history;
    size_t played = event + 1;
    while (played < history->count && history_effect(history, played)->is_same_step) {
        played++;
    }
    if (played > scene->played + MAX_SCANNED_EVENTS || scene->played > played + MAX_SCANNED_EVENTS) {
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

// Adds the steps that a manual adversary may take with this robot. The daemon has a robot's answer before the trace
// does, so a compute is offered even if the history has no answer yet.
static void write_choices(const World *world, int index, Text *out) {
    const Robot *robot = &world->robots[index];
    Error ignored;
    bool may_act = !world_is_over(world) && robot->phase != PHASE_IDLE && timing_allows_action(world);
    CompassFreedom freedom = compass_freedom(world, index);
    json_open_object(json_key(out, "may"));
    text_printf(json_key(out, "turn"), "%.17g", freedom.may_change ? freedom.phi : 0);
    json_add_true_if(out, "look", step_is_legal(world, &(Step){.kind = STEP_LOOK, .robot = index}, &ignored));
    json_add_true_if(out, "compute", may_act && robot->phase <= PHASE_ANSWERED);
    json_add_true_if(out, "move", may_act);
    if (robot->phase >= PHASE_ANSWERED) {
        json_add_number(out, "stop_from", earliest_stop(world, robot));
    }
    json_close_object(out);
}

// In a trace that has times, a robot moves on between the lines that say where it is.
typedef struct {
    double from_ms, to_ms; // the time of its position in the scene, and of the end of `shift`
    WideVec shift;
    bool has_start, has_end;
} Glide;

static bool is_under_way(const Robot *robot) {
    return robot->phase >= PHASE_COMPUTED && robot_has_move_pending(robot);
}

// Follows each moving robot to its stop, or to the last line about it that is near enough. The caller frees the result.
static Glide *find_glides(const Scene *scene) {
    const History *history = scene->history;
    const Robot *robots = scene->world->robots;
    Glide *glides = allocate((size_t)scene->world->count, sizeof(Glide));
    int movers = 0;
    for (int i = 0; i < scene->world->count; i++) {
        movers += is_under_way(&robots[i]);
    }
    int left = movers;
    for (size_t i = scene->played; left > 0 && i-- > 0 && scene->played - i < MAX_SCANNED_EVENTS;) {
        const TraceEntry *entry = history_entry(history, i);
        Glide *glide = &glides[entry->robot];
        if (entry->kind <= EVENT_MOVE && is_under_way(&robots[entry->robot]) && !glide->has_start) {
            *glide = (Glide){entry->t_ms, entry->t_ms, .has_start = true};
            left--;
        }
    }
    left = movers - left;
    for (size_t i = scene->played; left > 0 && i < history->count && i - scene->played < MAX_SCANNED_EVENTS; i++) {
        const TraceEntry *entry = history_entry(history, i);
        Glide *glide = &glides[entry->robot];
        bool ends = entry->kind == EVENT_STOP || (entry->kind == EVENT_FAULT && entry->detail == FAULT_CRASH);
        if ((ends || entry->kind == EVENT_MOVE) && glide->has_start && !glide->has_end) {
            glide->shift = widevec_add(glide->shift, history_effect(history, i)->shift);
            glide->to_ms = entry->t_ms;
            glide->has_end = ends;
            left -= ends;
        }
    }
    return glides;
}

static void write_glide(const Scene *scene, const Robot *robot, const Glide *glide) {
    if (glide->to_ms > glide->from_ms) {
        json_open_object(json_key(scene->out, "glide"));
        json_add_number(scene->out, "from_ms", glide->from_ms);
        json_add_number(scene->out, "to_ms", glide->to_ms);
        add_vector_field(scene, "to", widevec_add(point_difference(&robot->position, scene->origin), glide->shift));
        json_close_object(scene->out);
    }
}

static void write_robot(const Scene *scene, int index, const WideVec *earlier, const Glide *glides) {
    static const char *const phases[] = {"idle", "looked", "looked", "computed", "moving"};
    const World *world = scene->world;
    const Robot *robot = &world->robots[index];
    Text *out = scene->out;
    json_open_object(json_item(out));
    json_add_string(out, "phase", phases[robot->phase]);
    json_add_int(out, "light", robot->light);
    json_add_number(out, "deviation", robot->deviation);
    add_vector_field(scene, "at", point_difference(&robot->position, scene->origin));
    if (earlier) {
        add_vector_field(scene, "was", earlier[index]);
    }
    if (glides) {
        write_glide(scene, robot, &glides[index]);
    }
    if (robot_has_move_pending(robot)) {
        add_vector_field(scene, "target", point_difference(&robot->target, scene->origin));
    }
    if (robot->phase >= PHASE_ANSWERED) {
        json_add_string(out, "state", robot->answer.state);
        json_add_number(out, "fraction", robot->fraction);
    }
    json_add_true_if(out, "mirrored", world->scenario->robots[index].mirrored);
    json_add_true_if(out, "crashed", robot->status == ROBOT_CRASHED);
    json_add_true_if(out, "terminated", robot->status == ROBOT_TERMINATED);
    json_add_true_if(out, "byzantine", robot->byzantine);
    json_add_true_if(out, "ignored", !counts_for_verdict(world, robot));
    if (world->scenario->adversary.kind == ADVERSARY_MANUAL) {
        write_choices(world, index, out);
    }
    json_close_object(out);
}

// Writes the moves before the scene, latest first, or with `forwards` those from the scene up to event `end`. Each is
// [robot, near end, far end, whether a fault displaced the robot].
static void write_path(const Scene *scene, const char *key, bool forwards, size_t end) {
    const History *history = scene->history;
    WideVec *offsets = offsets_of(scene);
    size_t events = !forwards ? scene->played : end > scene->played ? end - scene->played : 0;
    int max_moves = forwards ? MAX_TRAIL : MIN_TRAIL + scene->world->count * TRAIL_PER_ROBOT;
    int written = 0;
    json_open_array(json_key(scene->out, key));
    for (size_t step = 0; step < events && step < MAX_SCANNED_EVENTS && written < max_moves && written < MAX_TRAIL;
         step++) {
        size_t event = forwards ? scene->played + step : scene->played - 1 - step;
        const TraceEntry *entry = history_entry(history, event);
        WideVec shift = history_effect(history, event)->shift;
        if (!vec_is_zero(shift.value)) {
            WideVec *offset = &offsets[entry->robot];
            json_open_array(json_item(scene->out));
            json_write_int(json_item(scene->out), entry->robot);
            write_vector_in_units(json_item(scene->out), *offset, scene->exp2);
            *offset = forwards ? widevec_add(*offset, shift) : widevec_sub(*offset, shift);
            write_vector_in_units(json_item(scene->out), *offset, scene->exp2);
            json_write_int(json_item(scene->out), entry->kind == EVENT_FAULT);
            json_close_array(scene->out);
            written++;
        }
    }
    json_close_array(scene->out);
    free(offsets);
}

static void write_plane(const Scene *scene, size_t from) {
    const World *world = scene->world;
    History *history = scene->history;
    Text *out = scene->out;
    WideVec *earlier = offsets_at(scene, from);
    Glide *glides = history->has_times ? find_glides(scene) : NULL;
    json_open_array(json_key(out, "robots"));
    for (int i = 0; i < world->count; i++) {
        write_robot(scene, i, earlier, glides);
    }
    json_close_array(out);
    free(earlier);
    free(glides);
    write_path(scene, "trail", false, 0);
    write_path(scene, "ahead", true, history->loop_start && scene->played >= history->loop_start ? history->count : 0);
    if (history->scenario->visibility > 0) {
        double radius = scale_by_power_of_two(history->scenario->visibility, -scene->exp2);
        json_add_number(out, "visibility", fmin(radius, 1 << MAX_LENGTH_EXP2));
    }
    if (world->count == 2) {
        json_open_array(json_key(out, "sectors"));
        look_write_sectors(history, world->robots[0].light, world->robots[1].light, json_item(out));
        look_write_sectors(history, world->robots[1].light, world->robots[0].light, json_item(out));
        json_close_array(out);
        json_add_true_if(out, "sectors_probed", history->trusts_oracle && history->scenario->deterministic);
    }
}

static void write_circle(const Scene *scene) {
    WideVec centre;
    Wide radius;
    if (overlay_circle(scene->world, scene->origin, &centre, &radius)) {
        json_open_object(json_key(scene->out, "circle"));
        text_printf(json_key(scene->out, "radius"), "%.7g",
                    scale_by_power_of_two(radius.value, radius.exp2 - scene->exp2));
        add_vector_field(scene, "centre", centre);
        json_close_object(scene->out);
    }
}

static void write_collision(const Scene *scene) {
    const World *world = scene->world;
    const Collision *collision = &world->collision;
    if (world->summary.outcome == OUTCOME_COLLISION) {
        WideVec robot = point_difference(&world->robots[collision->robot].position, scene->origin);
        json_open_object(json_key(scene->out, "collision"));
        json_write_ints(json_key(scene->out, "robots"), (int[]){collision->robot, collision->other}, 2);
        add_vector_field(scene, "at", widevec_add(robot, collision->place));
        json_close_object(scene->out);
    }
}

static void write_sight_lines(World *world, Text *out) {
    SightLine lines[MAX_SIGHT_LINES];
    int count = overlay_sight_lines(world, lines);
    if (count >= 0) {
        json_open_array(json_key(out, "sight_lines"));
        for (int i = 0; i < count; i++) {
            json_write_ints(json_item(out), (int[]){lines[i].from, lines[i].to}, 2);
        }
        json_close_array(out);
    }
}

void scene_write_fields(History *history, size_t at, size_t from, int robot, Text *out) {
    assert(at < history->count && from < history->count && robot < history->scenario->robot_count);
    Playback now;
    history_seek(history, at, &now);
    int anchor = first_correct_robot(&now.world);
    Scene scene = {history, &now.world, at, now.played, &now.world.robots[anchor].position, 0, out};
    scene.exp2 = choose_unit(&scene);
    json_add_int(out, "at", (int64_t)at);
    json_add_int(out, "anchor", anchor);
    json_add_int(out, "unit_exp2", scene.exp2);
    json_add_int(out, "cycles", now.world.summary.cycles);
    add_size_member(out, "gap", history_effect(history, at)->gap);
    write_plane(&scene, from);
    const TraceEntry *entry = history_entry(history, at);
    look_write_field(history, at, robot < 0 && entry->kind <= EVENT_STOP ? entry->robot : robot, out);
    write_circle(&scene);
    write_collision(&scene);
    write_sight_lines(&now.world, out);
    playback_free(&now);
}
