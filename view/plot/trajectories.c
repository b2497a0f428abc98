// The panel that shows the robots' paths in the plane, to scale.
//
// A long run has far more moves than a figure can hold. So the ends of each move are snapped to a grid, and a hash set
// ensures that each stroke between two grid points is drawn only once with each pen. If there are still more than
// MAX_STROKES, the grid is made twice as coarse and the paths are built again.
#include "view/plot/overlay.h"
#include "view/plot/plane_map.h"

#include <stdlib.h>

enum { MAX_STROKES = 24000, STROKE_SLOTS = 1 << 17, MAX_ARROWS = 120, MAX_MOVE_LABELS = 40, FEW_ROBOTS = 12 };
#define FINEST_GRID 0.25

static Pen pen_of(const PlaneMap *map, int robot) {
    Pen pen = pen_number(robot);
    return map->count <= FEW_ROBOTS ? pen : (Pen){pen.color, "none", SHAPE_CIRCLE};
}

static Vec2 snapped(Vec2 point, double grid) {
    return (Vec2){round(point.x / grid) * grid, round(point.y / grid) * grid};
}

static bool is_new_stroke(uint64_t *drawn, int pen, Vec2 from, Vec2 to) {
    const double coordinates[] = {from.x, from.y, to.x, to.y};
    uint64_t key = (uint64_t)pen + 1;
    for (int i = 0; i < 4; i++) {
        key = key << 13 | ((uint64_t)(coordinates[i] / FINEST_GRID) & 0x1fff);
    }
    size_t slot = random_mix(key) % STROKE_SLOTS;
    while (drawn[slot] && drawn[slot] != key) {
        slot = (slot + 1) % STROKE_SLOTS;
    }
    bool is_new = !drawn[slot];
    drawn[slot] = key;
    return is_new;
}

typedef struct {
    Text data;
    Vec2 robot, pen; // the grid points of the robot and of the end of the last stroke
} Path;

// Returns the number of strokes. It stops early once that is more than MAX_STROKES.
static int build_paths(PlaneMap *map, double grid, Path *paths) {
    uint64_t *drawn = allocate(STROKE_SLOTS, sizeof(uint64_t));
    int strokes = 0;
    map_rewind(map);
    for (int i = 0; i < map->count; i++) {
        text_clear(&paths[i].data);
        paths[i].robot = snapped(map_to_canvas(map, map->starts[i]), grid);
        paths[i].pen = (Vec2){-1, -1};
    }
    for (size_t i = map->range.first + 1; i <= map->range.last && strokes <= MAX_STROKES; i++) {
        int robot = map_apply_event(map, i);
        if (robot < 0) {
            continue;
        }
        Path *path = &paths[robot];
        Vec2 to = snapped(map_to_canvas(map, map->offsets[robot]), grid);
        bool travels =
            history_entry(map->range.history, i)->kind != EVENT_FAULT && !vec_is_zero(vec_sub(to, path->robot));
        if (travels && is_new_stroke(drawn, robot % DISTINCT_PENS, path->robot, to)) {
            if (!vec_is_zero(vec_sub(path->pen, path->robot))) {
                svg_point(&path->data, 'M', path->robot);
            }
            svg_point(&path->data, 'L', path->pen = to);
            strokes++;
        }
        path->robot = to;
    }
    free(drawn);
    return strokes;
}

static int draw_paths(PlaneMap *map, Text *out) {
    Path *paths = allocate((size_t)map->count, sizeof(Path));
    double grid = FINEST_GRID;
    int strokes;
    while ((strokes = build_paths(map, grid, paths)) > MAX_STROKES) {
        grid *= 2;
    }
    for (int i = 0; i < map->count; i++) {
        if (paths[i].data.length) {
            svg_path_begin(out, pen_of(map, i), strokes > 10 * MAX_ARROWS ? 0.5 : strokes > MAX_ARROWS ? 0.9 : 1.5);
            text_add(out, paths[i].data.data);
            svg_path_end(out);
        }
        text_free(&paths[i].data);
    }
    free(paths);
    return strokes;
}

static void draw_arrowhead(Vec2 tip, Vec2 direction, const char *color, Text *out) {
    text_printf(out, "<path fill=\"%s\" d=\"", color);
    svg_point(out, 'M', tip);
    svg_point(out, 'L', vec_add(tip, vec_turn((Vec2){-9, 3.4}, direction)));
    svg_point(out, 'L', vec_add(tip, vec_turn((Vec2){-9, -3.4}, direction)));
    text_add(out, "z\"/>\n");
}

typedef struct {
    Vec2 places[MAX_MOVE_LABELS];
    int count;
    Text svg;
} Labels;

// Puts the number at the first of a few candidate places that is clear of the other numbers. One robot often follows
// another's path, so odd and even robots prefer opposite sides.
static void add_label(Labels *labels, Vec2 from, Vec2 to, int number, int robot) {
    static const double shares[] = {0.5, 0.3, 0.7, 0.15};
    const char *color = pen_number(robot).color;
    Vec2 along = vec_sub(to, from);
    Vec2 aside = vec_scale((Vec2){along.y, -along.x}, (robot % 2 ? -11 : 11) / vec_length(along));
    for (size_t i = 0; i < 2 * COUNT_OF(shares) && labels->count < MAX_MOVE_LABELS; i++) {
        Vec2 on_move = vec_add(from, vec_scale(along, shares[i % COUNT_OF(shares)]));
        Vec2 at = i < COUNT_OF(shares) ? vec_add(on_move, aside) : vec_sub(on_move, aside);
        bool is_clear = true;
        for (int other = 0; other < labels->count; other++) {
            is_clear = is_clear && vec_length(vec_sub(at, labels->places[other])) > 16;
        }
        if (is_clear) {
            labels->places[labels->count++] = at;
            text_printf(&labels->svg,
                        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"7\" fill=\"" PAPER "\" stroke=\"%s\"/>"
                        "<text x=\"%.1f\" y=\"%.1f\" font-size=\"9.5\" " ANCHOR_MIDDLE ">%d</text>\n",
                        at.x, at.y, color, at.x, at.y + 3.4, number);
            return;
        }
    }
}

static void annotate(PlaneMap *map, Text *out) {
    int *numbers = range_number_moves(map->range);
    int pending[MAX_ROBOTS] = {0}; // a move's number waits for a part of the move that is long enough to label
    Labels labels = {0};
    map_rewind(map);
    for (size_t i = map->range.first + 1; i <= map->range.last; i++) {
        const TraceEntry *entry = history_entry(map->range.history, i);
        Vec2 from = map_to_canvas(map, map->offsets[entry->robot]);
        int *number = &pending[entry->robot];
        *number = numbers && (numbers[i - map->range.first] || entry->kind == EVENT_LOOK)
                      ? numbers[i - map->range.first]
                      : *number;
        if (map_apply_event(map, i) < 0) {
            continue;
        }
        Vec2 to = map_to_canvas(map, map->offsets[entry->robot]);
        double length = vec_length(vec_sub(to, from));
        const char *color = pen_number(entry->robot).color;
        if (entry->kind == EVENT_FAULT) {
            svg_marker(out, to, SHAPE_CROSS, "none", color);
        } else if (length > 14) {
            draw_arrowhead(to, vec_scale(vec_sub(to, from), 1 / length), color, out);
        }
        if (*number && length > 14 && entry->kind != EVENT_FAULT) {
            add_label(&labels, from, to, *number, entry->robot);
            *number = 0;
        }
    }
    text_add(out, text_string(&labels.svg));
    text_free(&labels.svg);
    free(numbers);
}

// Draws the line between two robots before and after the loop. The figure is meant to show that these are parallel.
static void draw_loop_gaps(PlaneMap *map, Text *out) {
    const History *history = map->range.history;
    map_rewind(map);
    for (size_t i = map->range.first; i <= map->range.last; i++) {
        if (i > map->range.first) {
            map_apply_event(map, i);
        }
        if (i == history->loop_start - 1 || i == history->count - 1) {
            svg_line(out, map_to_canvas(map, map->offsets[0]), map_to_canvas(map, map->offsets[1]), LOOP_GAP_INK, 6);
        }
    }
}

static void draw_sized(Vec2 at, double size, MarkerShape shape, const char *fill, const char *stroke, Text *out) {
    text_printf(out, "<g transform=\"translate(%.1f %.1f) scale(%g)\">", at.x, at.y, size);
    svg_marker(out, (Vec2){0, 0}, shape, fill, stroke);
    text_add(out, "</g>");
}

// The start is drawn larger, so that it shows around an end on the same point.
static void draw_ends(const PlaneMap *map, Text *out) {
    bool is_few = map->count <= FEW_ROBOTS;
    for (int i = 0; i < map->count; i++) {
        Pen pen = pen_of(map, i);
        draw_sized(map_to_canvas(map, map->starts[i]), is_few ? 1.6 : 0.6, pen.shape, PAPER, pen.color, out);
    }
    for (int i = map->count; i-- > 0;) {
        Pen pen = pen_of(map, i);
        draw_sized(map_to_canvas(map, map->offsets[i]), is_few ? 1 : 0.6, pen.shape, pen.color, "none", out);
    }
}

// Draws the circle as short segments, leaving out those that are outside the axes.
static void draw_circle(const PlaneMap *map, WideVec centre, Wide radius, Text *out) {
    Box box = map->axes.box;
    bool was_inside = false;
    svg_path_begin(out, (Pen){FAINT_INK, "4 3", SHAPE_NONE}, 0.8);
    for (int degrees = 0; degrees <= 360; degrees += 3) {
        Vec2 at = map_to_canvas(map, widevec_add(centre, widevec_scale(widevec(unit_vector(degrees), 0), radius)));
        bool is_inside =
            at.x > box.left && at.x < box.left + box.width && at.y > box.top && at.y < box.top + box.height;
        if (is_inside) {
            svg_point(out, was_inside ? 'L' : 'M', at);
        }
        was_inside = is_inside;
    }
    svg_path_end(out);
}

// The map's `offsets` must be those at the end of the range.
static void draw_overlay(const PlaneMap *map, Text *out) {
    const Scenario *scenario = map->range.history->scenario;
    if (scenario->goal != GOAL_CIRCLE && !overlay_has_sight_lines(scenario)) {
        return; // seeking the end replays a part of the trace
    }
    Playback end;
    WideVec centre;
    Wide radius;
    SightLine lines[MAX_SIGHT_LINES];
    history_seek(map->range.history, map->range.last, &end);
    if (overlay_circle(&end.world, &end.world.robots[0].position, &centre, &radius)) {
        draw_circle(map, widevec_add(map->offsets[0], centre), radius, out);
    }
    for (int i = 0, count = overlay_sight_lines(&end.world, lines); i < count; i++) {
        svg_line(out, map_to_canvas(map, map->offsets[lines[i].from]), map_to_canvas(map, map->offsets[lines[i].to]),
                 SIGHT_PEN.color, 0.7);
    }
    playback_free(&end);
}

void trajectories_draw(EventRange range, Box panel, Text *out) {
    size_t count = (size_t)range.history->scenario->robot_count;
    PlaneMap map = {.range = range,
                    .count = (int)count,
                    .starts = allocate(count, sizeof(WideVec)),
                    .offsets = allocate(count, sizeof(WideVec))};
    map_draw_axes(&map, panel, out);
    draw_overlay(&map, out);
    if (range_spans_pair_loop(range)) {
        draw_loop_gaps(&map, out);
    }
    if (draw_paths(&map, out) <= MAX_ARROWS && range.last - range.first < 20 * MAX_ARROWS) {
        annotate(&map, out);
    }
    draw_ends(&map, out);
    free(map.starts);
    free(map.offsets);
}
