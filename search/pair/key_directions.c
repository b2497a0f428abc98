#include "search/pair/key_directions.h"

#include "base/memory.h"
#include "search/plane.h"

#include <stdlib.h>

#define BESIDE 0.01 // degrees from a critical direction to the seeds on its two sides

enum { MAX_CRITICAL = 512, MAX_AIMS = 256, MAX_PAIRED_BOUNDARIES = 32 };

static void add_critical(KeyDirections *keys, const Chart *chart, const Frames *frames) {
    for (int robot = 0; robot < 2; robot++) {
        for (int i = 0; i < chart->boundaries.count; i++) {
            double local = chart->boundaries.items[i];
            double global = (frames->mirrored[robot] ? -local : local) + frames_deviation(frames, robot) + 180 * robot;
            angles_add(&keys->critical, global - frames->freedom);
            angles_add(&keys->critical, global + frames->freedom);
        }
    }
    angles_settle(&keys->critical);
    angles_thin(&keys->critical, MAX_CRITICAL - MAX_CRITICAL / 4);
    for (int i = 0; i < 2 * chart->ray_count && frames->deviation == 0 && keys->critical.count < MAX_CRITICAL; i++) {
        double local = vec_direction(chart->rays[i / 2]);
        angles_add(&keys->critical, (frames->mirrored[i % 2] ? -local : local) + 180 * (i % 2));
    }
    angles_settle(&keys->critical);
}

static void add_grid(Angles *angles, double step) {
    for (int i = 0; i * step < 360; i++) {
        angles_add(angles, i * step);
    }
    angles_settle(angles);
}

void key_directions_make(KeyDirections *keys, const Chart *chart, const Frames *frames, double seed_step) {
    *keys = (KeyDirections){0};
    if (!frames->turn_freely) {
        add_critical(keys, chart, frames);
    }
    const Angles *critical = &keys->critical;
    for (int i = 0; i < critical->count; i++) {
        double low = critical->items[i];
        double high = i + 1 < critical->count ? critical->items[i + 1] : critical->items[0] + 360;
        angles_add(&keys->seeds, low);
        angles_add(&keys->seeds, (low + high) / 2);
        if (high - low > 4 * BESIDE) {
            angles_add(&keys->seeds, low + BESIDE);
            angles_add(&keys->seeds, high - BESIDE);
        }
    }
    add_grid(&keys->seeds, chart->collinear ? 360 : critical->count ? 90 : 15);
    keys->aim_count = keys->seeds.count < MAX_AIMS ? keys->seeds.count : MAX_AIMS;
    keys->aims = allocate((size_t)keys->aim_count, sizeof(Vec2));
    for (int i = 0; i < keys->aim_count; i++) {
        keys->aims[i] = unit_vector(keys->seeds.items[i * keys->seeds.count / keys->aim_count]);
    }
    add_grid(&keys->seeds, chart->isotropic ? 360 : seed_step);
    keys->seeds.count = frames->turn_freely ? 1 : keys->seeds.count;
}

void key_directions_free(KeyDirections *keys) {
    angles_free(&keys->critical);
    angles_free(&keys->seeds);
    free(keys->aims);
}

uint64_t key_directions_cell(const KeyDirections *keys, double direction, double cell) {
    const double *critical = keys->critical.items;
    int count = keys->critical.count;
    int above = 0;
    direction = direction > 360 - SAME_ANGLE ? 0 : direction;
    for (int end = count; above < end;) {
        int middle = (above + end) / 2;
        if (critical[middle] < direction - SAME_ANGLE) {
            above = middle + 1;
        } else {
            end = middle;
        }
    }
    uint64_t place = 0;
    if (count) {
        double ahead = (above < count ? critical[above] : critical[0] + 360) - direction;
        double behind = direction - (above ? critical[above - 1] : critical[count - 1] - 360);
        place = ahead <= SAME_ANGLE ? 1 : ahead < 1.5 * BESIDE ? 2 : behind < 1.5 * BESIDE ? 3 : 0;
    }
    uint64_t step = place ? 0 : (uint64_t)(direction / cell + 0.5);
    return (step * (MAX_CRITICAL + 1) + (uint64_t)above) * 4 + place;
}

double key_directions_ahead(const KeyDirections *keys, double direction, int sense) {
    double ahead = 360;
    for (int i = 0; i < keys->critical.count; i++) {
        ahead = fmin(ahead, angle_normal(sense * (keys->critical.items[i] - direction)));
    }
    return ahead;
}

// The deviations of robot 1 at which a boundary of one robot lines up with a boundary of the other.
static Angles critical_deviations(const Scenario *model, const Chart *chart) {
    Angles deviations = {0};
    int count = chart->boundaries.count < MAX_PAIRED_BOUNDARIES ? chart->boundaries.count : MAX_PAIRED_BOUNDARIES;
    angles_add(&deviations, 0);
    angles_add(&deviations, fmin(model->phi, 90));
    for (int i = 0; i < count * count; i++) {
        double first = chart->boundaries.items[i / count] * (model->robots[0].mirrored ? -1 : 1);
        double second = chart->boundaries.items[i % count] * (model->robots[1].mirrored ? -1 : 1);
        double deviation = fabs(angle_signed(first - second + 180)) / 2;
        if (deviation < model->phi) {
            angles_add(&deviations, deviation);
        }
    }
    angles_settle(&deviations);
    return deviations;
}

typedef struct {
    Frames *items;
    int count, most;
    Frames usual;
    double phi;
    bool unlike; // the robots differ in handedness or in the lights that they start with
} Choice;

// Like robots can be swapped, which makes a deviation's sign idle. Unlike ones cannot.
static void add_choice(Choice *choice, double deviation) {
    deviation = fmin(deviation, choice->phi);
    for (int i = 0; i < choice->count; i++) {
        if (fabs(choice->items[i].deviation - deviation) < SAME_ANGLE) {
            return;
        }
    }
    int signs = deviation > 0 && choice->unlike ? 2 : 1;
    for (int i = 0; i < signs && choice->count < choice->most; i++) {
        choice->items[choice->count] = choice->usual;
        choice->items[choice->count++].deviation = i ? -deviation : deviation;
    }
}

int frames_choose(const Scenario *model, const Chart *chart, Frames *frames, int most) {
    const RobotSpec *robots = model->robots;
    bool unlike = robots[0].mirrored != robots[1].mirrored ||
                  (model->start_lights == START_LIGHTS_GIVEN && robots[0].light != robots[1].light);
    Choice choice = {frames, 0, most, {.mirrored = {robots[0].mirrored, robots[1].mirrored}}, model->phi, unlike};
    if (model->compass != COMPASS_STATIC || chart->isotropic) {
        choice.usual.freedom = model->compass != COMPASS_STATIC ? model->phi : 0;
        choice.usual.turn_freely = frames_turn_freely(model) && chart->ray_count == 0;
        add_choice(&choice, 0);
        return choice.count;
    }
    Angles critical = critical_deviations(model, chart);
    double widest = fmin(model->phi, 90);
    add_choice(&choice, widest);
    add_choice(&choice, 0);
    for (int i = 1; i < critical.count; i++) {
        add_choice(&choice, (critical.items[i - 1] + critical.items[i]) / 2);
    }
    for (int i = 1; i < critical.count; i++) {
        add_choice(&choice, critical.items[i]);
    }
    for (int parts = 2; parts <= most; parts *= 2) {
        for (int i = 1; i < parts; i += 2) {
            add_choice(&choice, widest * i / parts);
        }
    }
    angles_free(&critical);
    return choice.count;
}
