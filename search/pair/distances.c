#include "search/pair/distances.h"

#include "base/memory.h"
#include "search/pair/probe.h"
#include "search/plane.h"

#include <stdlib.h>

#define GOLDEN_SHARE 0.381966

enum { SPREAD_SPOTS = 12, MAX_SPOTS = 64, QUESTIONS = 12000, MOST_PER_OCTAVE = 8, OCTAVES_PER_STEP = 3 };

// The directions in which one view is sampled, and its answers there in each layer.
typedef struct {
    Probe probe;
    int count;
    ChartSample known[MAX_LAYERS][MAX_SPOTS];
} Spots;

// A few directions, each in the middle of a piece or off the round angles.
static int choose_spots(const Chart *chart, View view, ChartSample *spots) {
    int count = 0;
    int spread = chart->colors > 2 ? SPREAD_SPOTS / 4 : SPREAD_SPOTS;
    for (; count < spread; count++) {
        spots[count].direction = (count + GOLDEN_SHARE) * 360 / spread;
    }
    for (const ChartPiece *piece = &chart->pieces[view.first + 1]; piece < &chart->pieces[view.first + view.count];
         piece++) {
        if (count < MAX_SPOTS && !piece_is_ray(piece)) {
            spots[count++].direction = angle_normal(angle_tidy(piece->centre));
        }
    }
    return count;
}

static void ask_layer(Spots *spots, int layer) {
    for (int i = 0; i < spots->count; i++) {
        spots->known[layer][i].direction = spots->known[0][i].direction;
    }
    spots->probe.distance = spots->probe.chart->layers[layer];
    probe_ask(&spots->probe, spots->known[layer], spots->count);
}

// Each spot has its steps at other distances, so that together they find a narrower band.
static double distance_at(const Chart *chart, int side, int step, int spot) {
    int steps = chart->distance_steps;
    double offset = fmod(spot * GOLDEN_SHARE, 1);
    double octaves = side * (step + 1 - offset) * chart->distance_exponent / steps;
    return USUAL_DISTANCE * ldexp(1 + octaves - floor(octaves), (int)floor(octaves));
}

// Where answers change smoothly with the distance, only the first is worth a layer.
static bool is_new(const Spots *spots, int side, int spot, const ChartSample *sample, bool is_steady) {
    const Chart *chart = spots->probe.chart;
    bool kind_is_known = false;
    bool side_differs = false;
    for (int layer = 0; layer < chart->layer_count; layer++) {
        const ChartSample *known = &spots->known[layer][spot];
        if (samples_agree(known, sample, 1e-9)) {
            return false;
        }
        kind_is_known = kind_is_known || samples_agree(known, sample, INFINITY);
        side_differs = side_differs || (side * (chart->layers[layer] - USUAL_DISTANCE) > 0 &&
                                        !samples_agree(known, &spots->known[0][spot], 1e-9));
    }
    return !kind_is_known || !side_differs || is_steady;
}

static int layers_on(const Chart *chart, int side) {
    int layers = 0;
    for (int i = 1; i < chart->layer_count; i++) {
        layers += side * (chart->layers[i] - USUAL_DISTANCE) > 0;
    }
    return layers;
}

// `side` is 1 for farther and -1 for nearer.
static void sample_outwards(Spots *spots, int side) {
    Chart *chart = spots->probe.chart;
    int width = spots->count;
    int count = chart->distance_steps * width;
    Vec2 *points = allocate((size_t)count, sizeof(Vec2));
    ChartSample *samples = allocate((size_t)count, sizeof(ChartSample));
    for (int i = 0; i < count; i++) {
        points[i] = probe_point(spots->known[0][i % width].direction, distance_at(chart, side, i / width, i % width));
    }
    bool answered = probe_ask_points(&spots->probe, points, samples, count);
    for (int i = 0; answered && i < count && layers_on(chart, side) < MAX_LAYERS / 2 - 1; i++) {
        bool is_steady = i + width < count && samples_agree(&samples[i], &samples[i + width], 1e-9);
        if (is_new(spots, side, i % width, &samples[i], is_steady)) {
            chart->layers[chart->layer_count++] = distance_at(chart, side, i / width, i % width);
            ask_layer(spots, chart->layer_count - 1);
        }
    }
    free(points);
    free(samples);
}

bool distances_find_layers(Chart *chart, Asker *asker, int depth) {
    Spots *spots = allocate(1, sizeof(Spots));
    int views = chart->colors * chart->colors;
    int all_spots = 0;
    for (int view = 0; view < views; view++) {
        all_spots += choose_spots(chart, chart->views[view], spots->known[0]);
    }
    int octaves = chart->distance_exponent;
    chart->distance_steps = (int)clamp(0.5 * QUESTIONS * depth / all_spots, ceil((double)octaves / OCTAVES_PER_STEP),
                                       MOST_PER_OCTAVE * octaves);
    for (int view = 0; view < views && asker_report(asker, 0); view++) {
        spots->probe = (Probe){chart, asker, view / chart->colors, view % chart->colors, 0};
        spots->count = choose_spots(chart, chart->views[view], spots->known[0]);
        for (int layer = 0; layer < chart->layer_count; layer++) {
            ask_layer(spots, layer);
        }
        sample_outwards(spots, 1);
        sample_outwards(spots, -1);
    }
    // An algorithm that minds the distance may go on changing with it, in ways that the spots do not show.
    for (int side = -1; side <= 1; side += 2) {
        chart->layers[chart->layer_count] = ldexp(USUAL_DISTANCE, side * octaves);
        chart->layer_count += layers_on(chart, side) > 0;
    }
    free(spots);
    return !asker->halted;
}
