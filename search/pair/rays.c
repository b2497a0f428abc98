#include "search/pair/rays.h"

#include "search/plane.h"

#include <stdlib.h>

enum { LARGEST_ON_BOUNDARY = 20000, LARGEST_ELSEWHERE = 10, MAX_POINTS = 512 };

typedef struct {
    Vec2 items[MAX_POINTS];
    int count;
} Points;

// The axes are left out, since the model makes them exact from any start.
static void add_point(Points *points, double x, double y) {
    Vec2 point = vec_scale((Vec2){x, y}, unit_factor(vec_length((Vec2){x, y})));
    for (int i = 0; i < points->count; i++) {
        if (vec_cross(points->items[i], point) == 0 && vec_dot(points->items[i], point) > 0) {
            return;
        }
    }
    if (x != 0 && y != 0 && points->count < MAX_POINTS) {
        points->items[points->count++] = point;
    }
}

// The smallest whole numbers that point this way, if there are any, by the continued fraction of the slope.
static void add_point_towards(Points *points, double direction) {
    Vec2 unit = unit_vector(direction);
    Vec2 near = {copysign(1, unit.x), 0};
    Vec2 nearer = {0, copysign(1, unit.y)};
    while (vec_reach(nearer) <= LARGEST_ON_BOUNDARY) {
        double off = fabs(vec_cross(unit, nearer));
        if (off < vec_reach(nearer) * SAME_ANGLE * RADIANS_PER_DEGREE) {
            add_point(points, nearer.x, nearer.y);
            return;
        }
        Vec2 next = vec_add(near, vec_scale(nearer, floor(fabs(vec_cross(unit, near)) / off)));
        near = nearer;
        nearer = next;
    }
}

static void add_small_points(Points *points, int largest) {
    for (int size = 1; size <= largest; size++) {
        for (int other = -size; other <= size; other++) {
            add_point(points, size, other);
            add_point(points, -size, other);
            add_point(points, other, size);
            add_point(points, other, -size);
        }
    }
}

static bool is_charted(const ChartPiece *pieces, int count, Vec2 point, const ChartSample *sample) {
    for (const ChartPiece *piece = pieces; piece < pieces + count; piece++) {
        if (piece->whole || fabs(angle_signed(sample->direction - piece->centre)) <= piece->reach) {
            Move move = piece_answer(piece, point, sample->direction);
            return move.light == sample->light && move.terminate == sample->terminate &&
                   vec_near(vec_ratio(move.target, point), sample->ratio,
                            (piece->shape == SHAPE_CURVED ? 1e-2 : 1e-9) * fmax(1, vec_reach(sample->ratio)));
        }
    }
    return false;
}

int rays_find(const Probe *probe, const ChartPiece *pieces, int count, ChartPiece *rays) {
    Points points = {.count = 0};
    for (int i = 0; i < count && i < 2 * MAX_RAYS; i++) {
        if (!pieces[i].whole) {
            add_point_towards(&points, pieces[i].centre - pieces[i].reach);
            add_point_towards(&points, pieces[i].centre + pieces[i].reach);
        }
    }
    add_small_points(&points, probe->chart->colors > 8 ? 1 : probe->chart->colors > 2 ? 3 : LARGEST_ELSEWHERE);
    ChartSample samples[MAX_POINTS];
    for (int i = 0; i < points.count; i++) {
        samples[i].direction = vec_direction(points.items[i]);
    }
    int found = 0;
    bool answered = probe_ask_points(probe, points.items, samples, points.count);
    for (int i = 0; answered && i < points.count && found < MAX_RAYS; i++) {
        if (!is_charted(pieces, count, points.items[i], &samples[i])) {
            rays[found++] = (ChartPiece){.shape = SHAPE_RELATIVE,
                                         .centre = samples[i].direction,
                                         .ray = points.items[i],
                                         .value = samples[i].ratio,
                                         .light = samples[i].light,
                                         .terminate = samples[i].terminate};
        }
    }
    return found;
}
