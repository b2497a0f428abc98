#include "search/pair/simulation.h"

#include "base/memory.h"
#include "scheduler/model/random.h"
#include "search/plane.h"

#include <string.h>

// A gap this much smaller than the moves that made it may be the rounding left over from a meeting.
#define RESIDUE 0x1p-36
#define LARGEST_SIZE 0x1p300
#define LOOK_MARGIN 0.01 // degrees between a freely chosen look and the end of its piece

double pose_size(const Pose *pose) {
    return sqrt(vec_dot(pose->gap, pose->gap) + vec_dot(pose->rest[0], pose->rest[0]) +
                vec_dot(pose->rest[1], pose->rest[1]));
}

uint64_t pose_state_hash(const Pose *pose) {
    uint64_t states[2] = {0, 0};
    memcpy(states, pose->of, sizeof pose->of);
    return random_mix(random_mix(states[0]) + states[1]);
}

Pose pose_resized(const Pose *pose) {
    double size = pose_size(pose);
    double factor = size > 0 ? unit_factor(size) : 1;
    return (Pose){vec_scale(pose->gap, factor),
                  {vec_scale(pose->rest[0], factor), vec_scale(pose->rest[1], factor)},
                  {pose->of[0], pose->of[1]}};
}

Pose pose_turned(const Pose *pose, Vec2 unit) {
    return (Pose){vec_turn(pose->gap, unit),
                  {vec_turn(pose->rest[0], unit), vec_turn(pose->rest[1], unit)},
                  {pose->of[0], pose->of[1]}};
}

// Turning by the vector itself leaves exactly on the axis all that is exactly along it.
Pose pose_aligned(const Pose *pose, const Frames *frames) {
    Vec2 along = vec_is_zero(pose->gap) ? pose->rest[vec_is_zero(pose->rest[0])] : pose->gap;
    if (!frames->turn_freely || vec_is_zero(along)) {
        return *pose;
    }
    return pose_turned(pose, vec_scale((Vec2){along.x, -along.y}, unit_factor(vec_reach(along))));
}

static void add_terms(const Pose *pose, double sign, double *terms) {
    double size = pose_size(pose);
    const Vec2 vectors[] = {pose->gap, pose->rest[0], pose->rest[1]};
    for (size_t i = 0; size > 0 && i < COUNT_OF(vectors); i++) {
        terms[2 * i] += sign * vectors[i].x / size;
        terms[2 * i + 1] += sign * vectors[i].y / size;
    }
}

void pose_difference(const Pose *a, const Pose *b, double *terms) {
    memset(terms, 0, POSE_TERMS * sizeof(double));
    add_terms(a, 1, terms);
    add_terms(b, -1, terms);
}

double pose_distance(const Pose *a, const Pose *b) {
    if (memcmp(a->of, b->of, sizeof a->of) != 0) {
        return INFINITY;
    }
    double terms[POSE_TERMS];
    double squares = 0;
    pose_difference(a, b, terms);
    for (int i = 0; i < POSE_TERMS; i++) {
        squares += terms[i] * terms[i];
    }
    return sqrt(squares);
}

Fit fit_look(const Frames *frames, int robot, double bearing, const ChartPiece *piece, double wish) {
    double usual = frames_deviation(frames, robot);
    double extra = piece_bends(piece) ? wish : 0;
    double slack = 180;
    double off = angle_signed(bearing - usual - (frames->mirrored[robot] ? -piece->centre : piece->centre));
    double inner = piece->reach - fmin(piece->reach, LOOK_MARGIN);
    if (frames->turn_freely && piece->shape != SHAPE_TOGETHER && (piece_bends(piece) || !piece->whole)) {
        return (Fit){slack, angle_signed(off + clamp(extra, -inner, inner))};
    }
    if (!piece->whole) {
        if (piece_is_ray(piece)) { // turning the frame would round the snapshot
            return (Fit){usual == 0 && fabs(off) < SAME_ANGLE ? 0 : -fabs(off) - fabs(usual), usual};
        }
        slack = piece->reach + frames->freedom - fabs(off);
        if (piece_bends(piece)) {
            extra = clamp(wish, off - inner, off + inner);
        } else if (fabs(off) > inner) {
            extra = inner > 1 ? rint(off) : off;
        }
    }
    return (Fit){slack, usual + clamp(extra, -frames->freedom, frames->freedom)};
}

Scenario simulation_model(const Scenario *model, RobotSpec *robots) {
    return (Scenario){.revision = CURRENT_REVISION,
                      .timing = TIMING_ASYNC,
                      .compass = COMPASS_DYNAMIC,
                      .phi = 180,
                      .colors = model->colors,
                      .robots = robots,
                      .robot_count = 2,
                      .max_cycles = MAX_CYCLES};
}

static bool take_step(Simulation *simulation, Step step) {
    Error ignored;
    if (simulation->record) {
        steps_add(&simulation->record->steps, step);
    }
    return world_step(&simulation->world, &step, &ignored);
}

static void read_pose(Simulation *simulation) {
    const Robot *robots = simulation->world.robots;
    Pose *pose = &simulation->pose;
    pose->gap = widevec_to_vec(point_difference(&robots[1].position, &robots[0].position));
    for (int i = 0; i < 2; i++) {
        const Robot *robot = &robots[i];
        bool busy = robot->phase != PHASE_IDLE;
        pose->rest[i] = robot_has_move_pending(robot)
                            ? widevec_to_vec(point_difference(&robot->target, &robot->position))
                            : (Vec2){0, 0};
        pose->of[i] = (RobotState){(uint8_t)robot->light, (uint8_t)robot_next_light(robot), busy,
                                   busy && robot->answer.terminate, robot->status != ROBOT_ACTIVE};
    }
    double size = pose_size(pose);
    simulation->size = size > 0 ? size : simulation->size;
}

// Brings a robot to its state with a look whose answer is made up.
static void resume(Simulation *simulation, const Pose *pose, int robot) {
    const RobotState *state = &pose->of[robot];
    Move move = {.target = pose->rest[robot], .light = state->next_light, .terminate = state->ending || state->ended};
    move.target.y = simulation->frames->mirrored[robot] ? -move.target.y : move.target.y;
    take_step(simulation, (Step){.kind = STEP_LOOK, .robot = robot});
    world_answer(&simulation->world, robot, &move);
    if (state->ended) {
        take_step(simulation, (Step){.kind = STEP_STOP, .robot = robot, .fraction = 1});
    }
}

void simulation_begin(Simulation *simulation, Scenario *model, const Pose *pose) {
    for (int i = 0; i < 2; i++) {
        model->robots[i].at = i ? pose->gap : (Vec2){0, 0};
        model->robots[i].scale = 1;
        model->robots[i].light = pose->of[i].light;
        model->robots[i].mirrored = simulation->frames->mirrored[i];
    }
    world_init(&simulation->world, model, (EventSink){0});
    for (int i = 0; i < 2; i++) {
        if (pose->of[i].busy || pose->of[i].ended) {
            resume(simulation, pose, i);
        }
    }
    simulation->size = 1;
    read_pose(simulation);
    memset(simulation->strides, 0, sizeof simulation->strides);
    simulation->strides[0] = simulation->size;
}

void simulation_copy(Simulation *copy, const Simulation *simulation) {
    *copy = *simulation;
    world_copy(&copy->world, &simulation->world);
}

void simulation_end(Simulation *simulation) {
    world_free(&simulation->world);
}

// Shows the robot the distance that was charted, or one near it if the distance makes no difference.
static double look_scale(const Simulation *simulation, const ChartPiece *piece) {
    if (piece->shape == SHAPE_TOGETHER) {
        return unit_factor(simulation->size) / (piece_bends(piece) ? unit_factor(vec_length(piece->value)) : 1);
    }
    double distance = vec_length(simulation->pose.gap);
    if (piece_is_ray(piece)) {
        return unit_factor(distance);
    }
    return simulation->chart->layer_count > 1 ? piece->distance / distance : unit_factor(distance * 1.25);
}

static bool answer_look(Simulation *simulation, int robot, const ChartPiece *piece, double direction) {
    Question question = question_of(world_activation(&simulation->world, robot));
    Move move = piece_answer(piece, question.point, direction);
    if ((piece_is_ray(piece) && vec_cross(question.point, piece->ray) != 0) ||
        (simulation->live && !asker_ask(simulation->live, &question, 1, &move))) {
        return false;
    }
    world_answer(&simulation->world, robot, &move);
    memmove(simulation->strides + 1, simulation->strides, sizeof simulation->strides - sizeof(double));
    simulation->strides[0] = wide_to_double(simulation->world.robots[robot].stride_length);
    return simulation->strides[0] < LARGEST_SIZE;
}

static bool look(Simulation *simulation, int robot, const Part *part) {
    const Pose *pose = &simulation->pose;
    const ChartPiece *piece = &simulation->chart->pieces[part->piece];
    View view = chart_view(simulation->chart, pose->of[robot].light, pose->of[!robot].light);
    if (part->piece < view.first || part->piece >= view.first + view.count ||
        vec_is_zero(pose->gap) != (piece->shape == SHAPE_TOGETHER)) {
        return false;
    }
    double bearing = vec_direction(vec_scale(pose->gap, robot ? -1 : 1));
    Fit fit = fit_look(simulation->frames, robot, bearing, piece, part->deviation);
    Step step = {.kind = STEP_LOOK,
                 .robot = robot,
                 .has_deviation = true,
                 .deviation = fit.deviation,
                 .scale = look_scale(simulation, piece)};
    double direction = (bearing - fit.deviation) * (simulation->frames->mirrored[robot] ? -1 : 1);
    simulation->slack[robot] = fit.slack;
    return take_step(simulation, step) && answer_look(simulation, robot, piece, direction);
}

bool simulation_look(Simulation *simulation, const Turn *turn) {
    // From here on, earlier rounding is just another start.
    if (!simulation->pose.of[0].busy && !simulation->pose.of[1].busy) {
        memset(simulation->strides, 0, sizeof simulation->strides);
    }
    for (int i = 0; i < 2; i++) {
        if (turn->of[i].piece != NO_LOOK && !look(simulation, i, &turn->of[i])) {
            return false;
        }
    }
    for (int i = 0; i < 2 && simulation->computes_at_once; i++) {
        if (turn->of[i].piece != NO_LOOK) {
            take_step(simulation, (Step){.kind = STEP_COMPUTE, .robot = i});
        }
    }
    read_pose(simulation);
    return true;
}

static bool advance(Simulation *simulation, int robot, const Part *part) {
    const Robot *self = &simulation->world.robots[robot];
    if (part->advance == ADVANCE_HOLD) {
        return true;
    }
    Step step = {.kind = part->advance == ADVANCE_STOP ? STEP_STOP : STEP_MOVE, .robot = robot, .fraction = 1};
    if (part->share < 1) {
        step.fraction = self->fraction + part->share * (1 - self->fraction);
    }
    if (step.kind == STEP_MOVE && part->share == 0) {
        step.kind = STEP_COMPUTE;
    }
    if (simulation->record && part_is_cut(part)) {
        simulation->record->shortest_cut =
            fmin(simulation->record->shortest_cut, step.fraction * wide_to_double(self->stride_length));
    }
    return take_step(simulation, step);
}

bool simulation_advance(Simulation *simulation, const Turn *turn) {
    if (!advance(simulation, 0, &turn->of[0]) || !advance(simulation, 1, &turn->of[1]) ||
        world_is_over(&simulation->world)) {
        return false;
    }
    read_pose(simulation);
    double gap = vec_reach(simulation->pose.gap);
    for (int i = 0; i < RECENT_LOOKS; i++) {
        if (gap == 0) { // an exact meeting leaves no rounding but that of pending moves
            simulation->strides[i] =
                i < 2 && simulation->pose.of[i].busy ? wide_to_double(simulation->world.robots[i].stride_length) : 0;
        }
        if (gap > 0 && gap < RESIDUE * simulation->strides[i]) {
            return false;
        }
    }
    return simulation->size < LARGEST_SIZE && simulation->size > 1 / LARGEST_SIZE;
}
