#include "view/plot/plane_map.h"

#include "view/history/gap.h"

static Vec2 in_units(const PlaneMap *map, WideVec offset) {
    return vec_add(map->origin, widevec_to_vec(widevec_divide(offset, map->unit)));
}

Vec2 map_to_canvas(const PlaneMap *map, WideVec offset) {
    return axes_point(&map->axes, in_units(map, offset));
}

void map_rewind(PlaneMap *map) {
    memcpy(map->offsets, map->starts, (size_t)map->count * sizeof(WideVec));
}

int map_apply_event(PlaneMap *map, size_t event) {
    WideVec shift = history_effect(map->range.history, event)->shift;
    int robot = history_entry(map->range.history, event)->robot;
    if (vec_is_zero(shift.value)) {
        return -1;
    }
    map->offsets[robot] = widevec_add(map->offsets[robot], shift);
    return robot;
}

// Sets the starts, and returns the point that they are measured from. Seeking plays a whole step, so the step's later
// events are undone.
static WideVec find_starts(PlaneMap *map) {
    History *history = map->range.history;
    Playback playback;
    history_seek(history, map->range.first, &playback);
    const Point *anchor = &playback.world.robots[first_correct_robot(&playback.world)].position;
    for (int i = 0; i < map->count; i++) {
        map->starts[i] = point_difference(&playback.world.robots[i].position, anchor);
    }
    for (size_t i = map->range.first + 1; i < playback.played && i < history->count; i++) {
        WideVec *start = &map->starts[history_entry(history, i)->robot];
        *start = widevec_sub(*start, history_effect(history, i)->shift);
    }
    WideVec origin = point_difference(anchor, &(Point){0});
    playback_free(&playback);
    return origin;
}

typedef struct {
    Wide low_x, high_x, low_y, high_y;
} Bounds;

static void include(Bounds *bounds, WideVec point) {
    Wide x = wide(point.value.x, point.exp2);
    Wide y = wide(point.value.y, point.exp2);
    bounds->low_x = wide_less(x, bounds->low_x) ? x : bounds->low_x;
    bounds->high_x = wide_less(bounds->high_x, x) ? x : bounds->high_x;
    bounds->low_y = wide_less(y, bounds->low_y) ? y : bounds->low_y;
    bounds->high_y = wide_less(bounds->high_y, y) ? y : bounds->high_y;
}

static Bounds find_bounds(PlaneMap *map) {
    Bounds bounds = {0};
    map_rewind(map);
    for (int i = 0; i < map->count; i++) {
        include(&bounds, map->starts[i]);
    }
    for (size_t i = map->range.first + 1; i <= map->range.last; i++) {
        int robot = map_apply_event(map, i);
        if (robot >= 0) {
            include(&bounds, map->offsets[robot]);
        }
    }
    return bounds;
}

// The axes show the plane's own coordinates if a few digits are enough for that, and otherwise offsets from the start.
// A very large or very small figure is labelled in units of a power of ten.
void map_draw_axes(PlaneMap *map, Box panel, Text *out) {
    WideVec origin = find_starts(map);
    Bounds bounds = find_bounds(map);
    WideVec low = widevec_from_parts(bounds.low_x, bounds.low_y);
    WideVec high = widevec_from_parts(bounds.high_x, bounds.high_y);
    Wide size = widevec_length(widevec_sub(high, low));
    size = size.value == 0 ? wide(1, 0) : size;
    double power = floor(wide_log10(size));
    power = power >= -2 && power <= 4 ? 0 : power;
    double twos = power * M_LN10 / M_LN2;
    map->unit = wide(exp2(twos - floor(twos)), (long)floor(twos));
    bool is_absolute = wide_less(widevec_length(origin), wide_times(size, 100));
    map->origin = is_absolute ? widevec_to_vec(widevec_divide(origin, map->unit)) : (Vec2){0, 0};

    Box box = axes_box(panel);
    Vec2 centre = vec_scale(vec_add(in_units(map, low), in_units(map, high)), 0.5);
    Vec2 span = vec_sub(in_units(map, high), in_units(map, low));
    double per_pixel = fmax(span.x / box.width, span.y / box.height) * 1.14;
    Vec2 half = vec_scale((Vec2){box.width, box.height}, (per_pixel > 0 ? per_pixel : 0.01) / 2);
    Text labels[2] = {0};
    for (int i = 0; i < 2; i++) {
        text_printf(&labels[i], "%c%s", "xy"[i], is_absolute ? "" : ", from the start");
        if (power != 0) {
            text_printf(&labels[i], " (in units of 1e%.0f)", power);
        }
    }
    map->axes = (Axes){.box = box,
                       .x = {centre.x - half.x, centre.x + half.x, SCALE_LINEAR, labels[0].data},
                       .y = {centre.y - half.y, centre.y + half.y, SCALE_LINEAR, labels[1].data}};
    axes_draw(&map->axes, "Trajectories", out);
    text_free(&labels[0]);
    text_free(&labels[1]);
}
