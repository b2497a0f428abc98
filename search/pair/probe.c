#include "search/pair/probe.h"

#include "base/memory.h"
#include "scheduler/model/lost_digits.h"
#include "search/plane.h"

#include <stdlib.h>

#define FINEST_BISECTION 2e-13 // degrees; a few units in the last place of 360
#define ROUGH_BISECTION 1e-3
#define NEAR_MISS 0x1p-10
#define ROUNDING 0x1p-47
#define LONGEST_RATIO 0x1p100 // keeps the squares of absurd answers in range

enum { MAX_OPEN_JUMPS = 256 };

static ChartSample sample_of(double direction, const Question *question, const Move *move) {
    double reach = vec_reach(move->target);
    double longest = LONGEST_RATIO * vec_reach(question->point);
    Vec2 ratio = vec_ratio(reach > longest ? vec_scale(move->target, longest / reach) : move->target, question->point);
    double miss = vec_length(vec_sub(ratio, (Vec2){1, 0}));
    return (ChartSample){direction, miss <= SNAP_SHARE ? (Vec2){1, 0} : ratio,
                         move->light == KEEP_LIGHT ? question->light : move->light, move->terminate,
                         miss <= SNAP_SHARE && miss > ROUNDING};
}

bool probe_ask_points(const Probe *probe, const Vec2 *points, ChartSample *samples, int count) {
    Question *questions = allocate((size_t)count, sizeof(Question));
    Move *moves = allocate((size_t)count, sizeof(Move));
    for (int i = 0; i < count; i++) {
        questions[i] = (Question){points[i], probe->light, probe->other_light};
    }
    bool answered = asker_ask(probe->asker, questions, (size_t)count, moves);
    for (int i = 0; answered && i < count; i++) {
        samples[i] = sample_of(samples[i].direction, &questions[i], &moves[i]);
        double miss = vec_length(vec_sub(samples[i].ratio, (Vec2){1, 0}));
        probe->chart->near_misses +=
            miss > 0 && miss < NEAR_MISS && has_lost_digits(moves[i].target, vec_sub(points[i], moves[i].target));
    }
    probe->chart->probes += count;
    free(questions);
    free(moves);
    return answered;
}

Vec2 probe_point(double direction, double distance) {
    return vec_add(vec_scale(vec_as_seen(unit_vector(direction)), distance), (Vec2){0, 0});
}

bool probe_ask(const Probe *probe, ChartSample *samples, int count) {
    Vec2 *points = allocate((size_t)count, sizeof(Vec2));
    for (int i = 0; i < count; i++) {
        points[i] = probe_point(samples[i].direction, probe->distance);
    }
    bool answered = probe_ask_points(probe, points, samples, count);
    free(points);
    return answered;
}

// What no rounding can change about an answer.
static unsigned sample_kind(const ChartSample *sample) {
    bool arrives = sample->ratio.x == 1 && sample->ratio.y == 0;
    return (unsigned)sample->light * 8 + sample->terminate * 4U + arrives * 2U + vec_is_zero(sample->ratio);
}

bool samples_agree(const ChartSample *a, const ChartSample *b, double tolerance) {
    return sample_kind(a) == sample_kind(b) && vec_near(a->ratio, b->ratio, tolerance * fmax(1, vec_reach(a->ratio)));
}

bool samples_join(const ChartSample *a, const ChartSample *b, int directions) {
    double steepest = 3 * 360 * RADIANS_PER_DEGREE / directions;
    return sample_kind(a) == sample_kind(b) && a->snapped == b->snapped &&
           vec_near(a->ratio, b->ratio, steepest * fmax(1, fmin(vec_reach(a->ratio), vec_reach(b->ratio))));
}

typedef struct {
    ChartSample low, high;
} Jump;

typedef struct {
    Jump items[MAX_OPEN_JUMPS];
    int count;
    double finest;
} Jumps;

// A jump for which there is no room stays a hole between two pieces.
static void note_jump(Jumps *jumps, ChartSample low, ChartSample high, int directions) {
    if (jumps->count < MAX_OPEN_JUMPS && high.direction - low.direction > jumps->finest &&
        !samples_join(&low, &high, directions)) {
        jumps->items[jumps->count++] = (Jump){low, high};
    }
}

// Halves all jumps with one batch of questions.
static bool halve_jumps(const Probe *probe, int directions, Jumps *jumps, Samples *samples) {
    Jumps open = *jumps;
    samples->items = reallocate(samples->items, (size_t)samples->count + (size_t)open.count, sizeof(ChartSample));
    ChartSample *middles = &samples->items[samples->count];
    samples->count += open.count;
    for (int i = 0; i < open.count; i++) {
        middles[i] = (ChartSample){.direction = (open.items[i].low.direction + open.items[i].high.direction) / 2};
    }
    if (!probe_ask(probe, middles, open.count)) {
        return false;
    }
    jumps->count = 0;
    for (int i = 0; i < open.count; i++) {
        note_jump(jumps, open.items[i].low, middles[i], directions);
        note_jump(jumps, middles[i], open.items[i].high, directions);
    }
    return true;
}

static int by_direction(const void *a, const void *b) {
    double first = ((const ChartSample *)a)->direction;
    double second = ((const ChartSample *)b)->direction;
    return (first > second) - (first < second);
}

bool probe_circle(const Probe *probe, int directions, Samples *samples) {
    *samples = (Samples){allocate((size_t)directions, sizeof(ChartSample)), directions};
    for (int i = 0; i < directions; i++) {
        samples->items[i].direction = 360.0 * i / directions;
    }
    bool answered = probe_ask(probe, samples->items, directions);
    Jumps jumps = {.finest = chart_is_rough(probe->chart) ? ROUGH_BISECTION : FINEST_BISECTION};
    for (int i = 0; i < directions; i++) {
        ChartSample next = samples->items[(i + 1) % directions];
        next.direction = 360.0 * (i + 1) / directions;
        note_jump(&jumps, samples->items[i], next, directions);
    }
    while (answered && jumps.count) {
        answered = halve_jumps(probe, directions, &jumps, samples);
    }
    qsort(samples->items, (size_t)samples->count, sizeof(ChartSample), by_direction);
    return answered;
}

static bool fixed_move_misses_axis(Chart *chart, Asker *asker) {
    View view = chart->views[0];
    for (const ChartPiece *piece = &chart->pieces[view.first]; piece < &chart->pieces[view.first + view.count];
         piece++) {
        Question question = {vec_scale(unit_vector(piece->centre), piece->distance), 0, 0};
        Move move;
        if (piece->shape == SHAPE_FIXED && asker_ask(asker, &question, 1, &move)) {
            double minor = fmin(fabs(move.target.x), fabs(move.target.y));
            chart->probes++;
            if (minor > 0 && minor < ROUNDING * vec_reach(move.target)) {
                return true;
            }
        }
    }
    return false;
}

// A boundary that the least step off an axis crosses was drawn on that axis exactly.
static bool has_sharp_axis(Chart *chart, Asker *asker) {
    bool sharp = false;
    for (int side = 0; side < 8 && !sharp; side++) {
        Vec2 axis = vec_scale(unit_vector(90 * (side % 4)), USUAL_DISTANCE);
        Question questions[] = {{vec_add(axis, (Vec2){0, 0}), 0, 0},
                                {vec_turn(axis, (Vec2){1, side < 4 ? 0x1p-200 : -0x1p-200}), 0, 0}};
        Move moves[2];
        chart->probes += 2;
        if (asker_ask(asker, questions, 2, moves)) {
            ChartSample on = sample_of(0, &questions[0], &moves[0]);
            ChartSample off = sample_of(0, &questions[1], &moves[1]);
            sharp = !samples_join(&on, &off, chart->directions);
        }
    }
    return sharp;
}

bool probe_blurred_axes(Chart *chart, Asker *asker) {
    return fixed_move_misses_axis(chart, asker) && !has_sharp_axis(chart, asker);
}
