#include "search/many/starts.h"

#include "search/many/shapes.h"
#include "search/plane.h"

// In units of the radius of sight.
#define TAUT_LINK 0.999

double deviation_draw(double phi, Random *random) {
    double choices[] = {phi, -phi, 0, clamp(45 * (random_below(random, 8) - 3), -phi, phi),
                        clamp(rint(random_within(random, phi)), -phi, phi)};
    return DRAW_FROM(random, choices) + 0.0;
}

static int count_points(const Space *space, StartStyle style, Random *random) {
    int robots = space->model.robot_count;
    if (space->starts == STARTS_DISTINCT || style == STYLE_SCATTERED || one_in(random, 2)) {
        return robots;
    }
    return one_in(random, 32) ? 1 : 2 + random_below(random, one_in(random, 2) && robots > 2 ? 2 : robots - 1);
}

static Layout draw_points(const Space *space, StartStyle style, Random *random) {
    int count = count_points(space, style, random);
    if (space->starts == STARTS_LINE) {
        return shape_on_axis(random, count);
    }
    if (space->model.visibility > 0 && one_in(random, style == STYLE_SCATTERED ? 2 : 3)) {
        return shape_chain(random, count);
    }
    return style == STYLE_SCATTERED ? shape_scattered(random, count) : shape_draw(random, count);
}

// To ten bits, so that a grid stays exact.
static double rounded_down(double factor) {
    double unit = unit_factor(factor) * 512;
    return floor(factor * unit) / unit;
}

static double draw_size(const Space *space, const Layout *points, Random *random) {
    static const double sizes[] = {1, 1, 1, 1, 1, 4, 0.25, 0x1p-6};
    double link = layout_longest_link(points);
    if (space->model.visibility == 0 || link == 0) {
        return space->unit * DRAW_FROM(random, sizes);
    }
    double shares[] = {TAUT_LINK, TAUT_LINK, 0.9, 0.75, 0.5, 0.125, 0.3 + 0.69 * random_unit(random)};
    return rounded_down(space->model.visibility * DRAW_FROM(random, shares) / link);
}

static void place_points(Layout *points, const Space *space, Random *random) {
    double angles[] = {0, 0, 0, 90, 180, 45, rint(random_within(random, 180)), random_within(random, 180)};
    Vec2 turn = unit_vector(space->starts == STARTS_LINE ? 0 : DRAW_FROM(random, angles));
    double size = draw_size(space, points, random);
    for (int i = 0; i < points->count; i++) {
        points->at[i] = vec_add(vec_scale(vec_turn(points->at[i], turn), size), (Vec2){0, 0});
    }
}

// How robots differ in one respect: not at all, from point to point, or from robot to robot.
typedef struct {
    int scope;
    uint64_t salt;
} Variety;

static Variety draw_variety(Random *random) {
    static const int scopes[] = {0, 0, 1, 1, 2};
    int scope = DRAW_FROM(random, scopes);
    return (Variety){scope, random_bits(random)};
}

static Random stream_for(Variety variety, int point, int robot) {
    return (Random){random_mix(variety.salt + (uint64_t)(variety.scope == 0 ? 0 : variety.scope == 1 ? point : robot))};
}

static double draw_scale(StartStyle style, Random random) {
    static const double usual[] = {1, 1, 1, 1, 0.0625, 0.3, 3, 16};
    static const double extreme[] = {0x1p-32, 0x1p-20, 0x1p-10, 1, 0x1p10, 0x1p20, 0x1p32};
    return style == STYLE_RESCALED ? DRAW_FROM(&random, extreme) : DRAW_FROM(&random, usual);
}

static void draw_frames(Trial *trial, const Space *space, const int *point_of, StartStyle style, Random *random) {
    const Scenario *model = &space->model;
    Variety deviations = draw_variety(random);
    Variety scales = draw_variety(random);
    Variety hands = draw_variety(random);
    Variety lights = draw_variety(random);
    lights.scope = space->model.start_lights == START_LIGHTS_SAME ? 0 : lights.scope;
    for (int i = 0; i < model->robot_count; i++) {
        Start *start = &trial->starts[i];
        Random deviation = stream_for(deviations, point_of[i], i);
        Random hand = stream_for(hands, point_of[i], i);
        Random light = stream_for(lights, point_of[i], i);
        start->deviation = deviation_draw(model->phi, &deviation);
        start->scale = draw_scale(style, stream_for(scales, point_of[i], i));
        start->mirrored = handedness_is_free(model, i) ? one_in(&hand, 2) : model->robots[i].mirrored;
        start->light = space->model.start_lights == START_LIGHTS_GIVEN ? model->robots[i].light
                                                                       : random_below(&light, model->colors);
    }
}

// Robots that mirror each other across the x-axis, or lie alike around the centre, then see the same.
static void face_centre(Trial *trial, const Scenario *model, Random *random) {
    Layout layout = {.count = model->robot_count};
    for (int i = 0; i < layout.count; i++) {
        layout.at[i] = trial->starts[i].at;
    }
    Vec2 centre = layout_centre(&layout);
    bool reflects = one_in(random, 2);
    for (int i = 0; i < layout.count; i++) {
        Start *start = &trial->starts[i];
        Vec2 inward = vec_sub(centre, start->at);
        double direction = vec_is_zero(inward) ? 0 : angle_tidy(angle_signed(vec_direction(inward)));
        start->deviation = clamp(direction, -model->phi, model->phi) + 0.0;
        start->mirrored = handedness_is_free(model, i) ? reflects && inward.y < 0 : start->mirrored;
        start->scale = trial->starts[0].scale;
    }
}

// Every point gets a robot. The others spread evenly, join one point, or fall anywhere.
static void assign_points(int *point_of, int robots, int points, Random *random) {
    int manner = random_below(random, 3);
    int favourite = random_below(random, points);
    for (int i = 0; i < robots; i++) {
        int place = random_below(random, i + 1);
        point_of[i] = point_of[place];
        point_of[place] = i < points || manner == 0 ? i % points
                          : manner == 1             ? favourite
                                                    : random_below(random, points);
    }
}

void faults_draw(Trial *trial, const Space *space, Random *random) {
    static const double fractions[] = {0, 0, 0.5, 0.25, 0.875};
    int robots = space->model.robot_count;
    for (int i = 0; i < space->model.fault_count; i++) {
        Fault *fault = &trial->faults[i];
        *fault = space->model.faults[i];
        int looks = random_below(random, robots * (one_in(random, 4) ? 12 : 3));
        if (crash_is_free(fault)) {
            fault->at = one_in(random, 3) ? 0 : looks;
            fault->fraction = fault->fraction > 0 ? fault->fraction : DRAW_FROM(random, fractions);
        } else if (settling_is_free(fault) && fault->until - fault->at > 2 * (int64_t)looks + robots) {
            fault->until = fault->at + 2 * (int64_t)looks + robots;
        }
    }
}

void start_connect(Trial *trial, const Space *space) {
    Layout correct = {0};
    for (int i = 0; i < space->model.robot_count; i++) {
        if (!set_has(space->byzantine, i)) {
            correct.at[correct.count++] = trial->starts[i].at;
        }
    }
    double excess = layout_longest_link(&correct) / (TAUT_LINK * space->model.visibility);
    for (int i = 0; space->model.visibility > 0 && excess > 1 && i < space->model.robot_count; i++) {
        trial->starts[i].at = vec_scale(trial->starts[i].at, rounded_down(1 / excess));
    }
}

void start_draw(Trial *trial, const Space *space, StartStyle style, Random *random) {
    const Scenario *model = &space->model;
    bool is_given = space->starts == STARTS_GIVEN || (model->robots[0].has_at && one_in(random, 8));
    Layout points = draw_points(space, style, random);
    place_points(&points, space, random);
    int point_of[MOST_ROBOTS] = {0};
    assign_points(point_of, model->robot_count, points.count, random);
    for (int i = 0; i < model->robot_count; i++) {
        trial->starts[i].at = is_given ? model->robots[i].at : points.at[point_of[i]];
    }
    if (!is_given) {
        start_connect(trial, space);
    }
    draw_frames(trial, space, point_of, style, random);
    if (style != STYLE_SCATTERED && one_in(random, 4)) {
        face_centre(trial, model, random);
    }
    for (int i = 0; i < model->robot_count; i++) { // the frame of such a robot would only obscure its moves
        if (set_has(space->scripted & space->byzantine, i)) {
            Start *start = &trial->starts[i];
            *start = (Start){start->at, 0, 1, start->light, start->mirrored && !handedness_is_free(model, i)};
        }
    }
    trial->scales_follow = model->visibility == 0 && one_in(random, 3);
    faults_draw(trial, space, random);
}
