#include "search/pair/charting.h"

#include "base/memory.h"
#include "search/pair/distances.h"
#include "search/pair/rays.h"
#include "search/plane.h"

#include <stdlib.h>

// In degrees. Well above the rounding of atan2, and well under the model's resolution of 3.3e-12: so an axis, or a
// boundary that an algorithm draws with a tolerance, is inside a piece, and a boundary left to rounding is in none.
#define PIECE_MARGIN 1.2e-12
#define SLIVER 1e-6
#define SAME_ANSWER 1e-12

enum {
    DIRECTIONS = 7200,
    ROUGH_DIRECTIONS = 144,
    FEWEST_DIRECTIONS = 72,
    DISTANCE_EXPONENT = 32,
    MAX_DISTANCE_EXPONENT = 128
};

static void add_piece(Chart *chart, ChartPiece piece) {
    chart->pieces = reallocate(chart->pieces, (size_t)chart->piece_count + 1, sizeof(ChartPiece));
    chart->pieces[chart->piece_count++] = piece;
}

// Takes the rounding out of ratios such as 0.5, so that robots that should meet in passing do.
static Vec2 tidy_ratio(Vec2 ratio) {
    Vec2 round = {rint(ratio.x * 1024) / 1024, rint(ratio.y * 1024) / 1024};
    double noise = 0x1p-49 * vec_reach(ratio);
    return (Vec2){fabs(round.x - ratio.x) < noise ? round.x : ratio.x,
                  fabs(round.y - ratio.y) < noise ? round.y : ratio.y};
}

static Vec2 shape_value(ChartShape shape, const ChartSample *sample) {
    return shape == SHAPE_FIXED ? vec_rotate(sample->ratio, sample->direction) : sample->ratio;
}

static bool fit_shape(ChartPiece *piece, ChartShape shape, const ChartSample *run, int count) {
    Vec2 value = shape_value(shape, &run[count / 2]);
    for (int i = 0; i < count; i++) {
        if (!vec_near(shape_value(shape, &run[i]), value, SAME_ANSWER * vec_reach(value))) {
            return false;
        }
    }
    piece->shape = shape;
    piece->value = tidy_ratio(value);
    return true;
}

// Bisection leaves samples too close together to interpolate between.
static void keep_spaced_samples(ChartPiece *piece, const ChartSample *run, int count, double spacing) {
    piece->shape = SHAPE_CURVED;
    piece->samples = allocate((size_t)count, sizeof(ChartSample));
    piece->samples[piece->sample_count++] = run[0];
    for (int i = 1; i < count; i++) {
        bool spaced = run[i].direction - piece->samples[piece->sample_count - 1].direction >= spacing &&
                      run[count - 1].direction - run[i].direction >= spacing;
        if (spaced || i == count - 1) {
            piece->samples[piece->sample_count++] = run[i];
        }
    }
}

static void add_run(Chart *chart, const Probe *probe, const ChartSample *run, int count, int directions) {
    double low = run[0].direction;
    double high = run[count - 1].direction;
    ChartPiece piece = {.centre = (low + high) / 2,
                        .reach = (high - low) / 2 - PIECE_MARGIN,
                        .whole = high - low == 360,
                        .distance = probe->distance,
                        .light = run[0].light,
                        .terminate = run[0].terminate};
    // Where a move sweeps across the other robot, rule 3 turns a sliver of it into an approach that nobody meant.
    if (piece.reach <= (run[0].snapped ? SLIVER : 0)) {
        return;
    }
    if (!fit_shape(&piece, SHAPE_RELATIVE, run, count) && !fit_shape(&piece, SHAPE_FIXED, run, count)) {
        keep_spaced_samples(&piece, run, count, 90.0 / directions);
    }
    if (!piece.whole) {
        angles_add(&chart->boundaries, low);
        angles_add(&chart->boundaries, high);
    }
    add_piece(chart, piece);
}

// Goes once round the circle, from a jump if there is one, so that no piece is split at 0.
static void add_runs(Chart *chart, const Probe *probe, const Samples *samples, int directions) {
    int count = samples->count;
    int first = 0;
    while (first < count &&
           samples_join(&samples->items[(first + count - 1) % count], &samples->items[first], directions)) {
        first++;
    }
    int length = first == count ? count + 1 : count;
    first = first == count ? 0 : first;
    ChartSample *round = allocate((size_t)length, sizeof(ChartSample));
    for (int i = 0; i < length; i++) {
        round[i] = samples->items[first + i < count ? first + i : first + i - count];
        round[i].direction += first + i >= count ? 360 : 0;
    }
    for (int start = 0, end = 1; end <= length; end++) {
        if (end == length || !samples_join(&round[end - 1], &round[end], directions)) {
            add_run(chart, probe, &round[start], end - start, directions);
            start = end;
        }
    }
    free(round);
}

static bool add_layer(Chart *chart, Probe probe, int layer) {
    int directions = layer ? (chart->directions + 31) / 32 * 8 : chart->directions;
    Samples samples;
    probe.distance = chart->layers[layer];
    bool answered = probe_circle(&probe, directions, &samples);
    if (answered) {
        add_runs(chart, &probe, &samples, directions);
    }
    free(samples.items);
    return answered;
}

static bool add_together(Chart *chart, const Probe *probe) {
    Question question = {{0, 0}, probe->light, probe->other_light};
    Move move;
    chart->probes++;
    if (!asker_ask(probe->asker, &question, 1, &move)) {
        return false;
    }
    add_piece(chart, (ChartPiece){.shape = SHAPE_TOGETHER,
                                  .whole = true,
                                  .value = move.target,
                                  .light = move.light == KEEP_LIGHT ? probe->light : move.light,
                                  .terminate = move.terminate});
    return true;
}

// `first` is the view's first piece for a robot that is apart.
static void add_rays(Chart *chart, const Probe *probe, int first) {
    ChartPiece rays[MAX_RAYS];
    int count = rays_find(probe, &chart->pieces[first], chart->piece_count - first, rays);
    chart->rays = reallocate(chart->rays, (size_t)chart->ray_count + (size_t)count, sizeof(Vec2));
    for (int i = 0; i < count; i++) {
        chart->rays[chart->ray_count++] = rays[i].ray;
        rays[i].value = tidy_ratio(rays[i].value);
        add_piece(chart, rays[i]);
    }
}

// Charts the layers from `first_layer` on. What the chart has of the earlier ones is carried over.
static bool add_layers(Chart *chart, Asker *asker, int first_layer) {
    ChartPiece *earlier = chart->pieces;
    chart->pieces = NULL;
    chart->piece_count = 0;
    for (int index = 0; index < chart->colors * chart->colors; index++) {
        View *view = &chart->views[index];
        Probe probe = {chart, asker, index / chart->colors, index % chart->colors, 0};
        int first = chart->piece_count;
        for (int i = 0; earlier && i < view->count; i++) {
            add_piece(chart, earlier[view->first + i]);
        }
        bool answered = asker_report(asker, 0) && (first_layer > 0 || add_together(chart, &probe));
        for (int layer = first_layer; answered && layer < chart->layer_count; layer++) {
            answered = add_layer(chart, probe, layer);
        }
        if (answered && first_layer == 0 && !chart_is_rough(chart)) {
            add_rays(chart, &probe, first + 1);
        }
        *view = (View){first, chart->piece_count - first};
    }
    free(earlier);
    return !asker->halted;
}

static double axis_blur(double end) {
    return fabs(end - 90 * rint(end / 90)) < SAME_ANGLE ? DIRECTION_RESOLUTION * DEGREES_PER_RADIAN : 0;
}

static void end_pieces_short_of_axes(Chart *chart) {
    for (ChartPiece *piece = chart->pieces; piece < chart->pieces + chart->piece_count; piece++) {
        if (!piece->whole) {
            double low = axis_blur(piece->centre - piece->reach);
            double high = axis_blur(piece->centre + piece->reach);
            piece->centre += (low - high) / 2;
            piece->reach -= (low + high) / 2;
        }
    }
}

static void note_symmetries(Chart *chart) {
    chart->isotropic = chart->collinear = chart->rests_together = true;
    for (const ChartPiece *piece = chart->pieces; piece < chart->pieces + chart->piece_count; piece++) {
        chart->rests_together = chart->rests_together && !(piece->shape == SHAPE_TOGETHER && piece_bends(piece));
        chart->isotropic = chart->isotropic && piece->whole && !piece_bends(piece);
        chart->collinear = chart->collinear && chart->isotropic && piece->value.y == 0;
    }
}

bool chart_make(Chart *chart, int depth, Asker *asker) {
    int colors = asker->model->colors;
    int views = colors * colors;
    int in_all = depth ? DIRECTIONS * depth : ROUGH_DIRECTIONS;
    int directions = (views <= 2 ? in_all : in_all * 2 / views) / 8 * 8; // with the axes among them
    int exponent = DISTANCE_EXPONENT * depth;
    *chart = (Chart){.colors = colors,
                     .views = allocate((size_t)views, sizeof(View)),
                     .layers = {USUAL_DISTANCE},
                     .layer_count = 1,
                     .directions = directions > FEWEST_DIRECTIONS ? directions : FEWEST_DIRECTIONS,
                     .distance_exponent = exponent < MAX_DISTANCE_EXPONENT ? exponent : MAX_DISTANCE_EXPONENT};
    if (!add_layers(chart, asker, 0) || (depth && !distances_find_layers(chart, asker, depth)) ||
        !add_layers(chart, asker, 1)) {
        return false;
    }
    angles_settle(&chart->boundaries);
    note_symmetries(chart);
    if (probe_blurred_axes(chart, asker)) {
        end_pieces_short_of_axes(chart);
    }
    return !asker->halted;
}
