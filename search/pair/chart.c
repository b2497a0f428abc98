#include "search/pair/chart.h"

#include "search/plane.h"

#include <stdlib.h>

void chart_free(Chart *chart) {
    for (int i = 0; i < chart->piece_count; i++) {
        free(chart->pieces[i].samples);
    }
    free(chart->pieces);
    free(chart->views);
    free(chart->rays);
    angles_free(&chart->boundaries);
}

// Lagrange's polynomial through the four nearest samples.
static Vec2 interpolate(const ChartPiece *piece, double direction) {
    const ChartSample *samples = piece->samples;
    int count = piece->sample_count;
    double at = piece->centre + clamp(angle_signed(direction - piece->centre), -piece->reach, piece->reach);
    int first = 0;
    for (int last = count - 4; first < last;) {
        int middle = (first + last) / 2;
        if (samples[middle + 2].direction < at) {
            first = middle + 1;
        } else {
            last = middle;
        }
    }
    int end = first + 4 < count ? first + 4 : count;
    Vec2 sum = {0, 0};
    for (int i = first; i < end; i++) {
        double weight = 1;
        for (int j = first; j < end; j++) {
            weight *= j == i ? 1 : (at - samples[j].direction) / (samples[i].direction - samples[j].direction);
        }
        sum = vec_add(sum, vec_scale(samples[i].ratio, weight));
    }
    return sum;
}

Move piece_answer(const ChartPiece *piece, Vec2 point, double direction) {
    Move move = {.target = piece->value, .light = piece->light, .terminate = piece->terminate};
    if (piece->shape == SHAPE_FIXED) {
        move.target = vec_scale(piece->value, vec_length(point));
    } else if (piece->shape != SHAPE_TOGETHER) {
        move.target = vec_turn(point, piece->shape == SHAPE_CURVED ? interpolate(piece, direction) : piece->value);
    }
    return move;
}

Vec2 chart_gap_towards(const Chart *chart, double direction) {
    Vec2 unit = unit_vector(direction);
    for (int i = 0; i < chart->ray_count; i++) {
        Vec2 gap = {copysign(chart->rays[i].x, unit.x), copysign(chart->rays[i].y, unit.y)};
        if (fabs(vec_cross(gap, unit)) < 2 * SAME_ANGLE * RADIANS_PER_DEGREE) {
            return gap;
        }
    }
    return unit;
}
