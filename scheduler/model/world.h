// The model: n robots, and the one step function that every command drives. A step goes in and events come out. The
// world never calls an algorithm: a look leaves an activation, and the caller brings the answer.
#ifndef ASKEW_WORLD_H
#define ASKEW_WORLD_H

#include "proto/event.h"
#include "scheduler/model/point.h"

typedef enum { PHASE_IDLE, PHASE_ASKED, PHASE_ANSWERED, PHASE_COMPUTED, PHASE_MOVING } Phase;
typedef enum { ROBOT_ACTIVE, ROBOT_TERMINATED, ROBOT_CRASHED } RobotStatus;

// What one look saw. Its arrays are owned, and in snapshot order.
typedef struct {
    int robot;
    Activation activation;
    Vec2 *points;
    int *lights;
    int *who;
    Point *positions; // only once parked; before that the robots are still where they were seen
    bool distorted;   // by a sensor fault
} Sighting;

typedef struct {
    Point position;
    Point start, target; // of its latest move; not set by a cycle that stays
    WideVec stride;      // target - start
    Wide stride_length;
    double fraction;
    Phase phase;
    RobotStatus status;
    int light;
    bool stays; // in its latest cycle
    Move answer;

    double deviation, scale; // as the adversary last chose them
    Vec2 x_axis;             // the unit vector of `deviation`
    Wide zoom;               // the scale of its latest look, with the power of two that kept the snapshot in range
    double sharpened;        // the largest share of a distance that exactness rule 4 took away at that look

    // Values of the world's counters: at its latest look, and at the look of its latest cycle that stayed (`still`),
    // or stayed and kept its light (`quiet`).
    int64_t look_number, changes_at_look, moves_at_look, still_since, quiet_since;
    int64_t stopped_look;    // the look of its latest whole cycle
    int64_t arrived_after;   // looks taken when it last ended a move
    int64_t long_move_until; // the same for a move that was not small, for trends.h; FOREVER while it lasts
    uint64_t rest_view;      // the colours at its latest look, for rest.h
    Sighting *parked;        // owned: its look, if the world went on before the answer came

    bool byzantine;
    Strategy strategy;
    double crash_fraction; // a crash waits this far into its next move; 0 for none
} Robot;

typedef struct {
    Fault fault;
    bool fired[MAX_ROBOTS];
} ArmedFault;

typedef struct {
    int robot, other;
    WideVec place; // from where `robot` has ended its step
} Collision;

typedef struct {
    const Scenario *scenario; // borrowed, with its robots placed
    EventSink sink;
    Robot *robots;
    int count;
    Summary summary; // `outcome` is OUTCOME_OPEN until the verdict

    int active, correct, open, asked, mid_move; // counts of robots
    bool is_plain_pair;                         // two robots, with nothing to hide or distort one from the other
    bool round_closing;                         // a robot of this round has gone past its look
    bool together;                              // the correct robots are on one point
    bool verdict_awaits_answers;                // only unanswered looks keep the run open
    int64_t changes;                            // of any position or light
    int64_t moves;                              // of a correct robot

    int uncomputed;      // robots that have looked, and not computed
    bool looks_closed;   // one of those that looked with them has
    int64_t round_start; // looks taken before the present round
    int round_done;      // robots that can act, and have had a whole cycle in it

    int64_t relit_at;       // looks taken when a correct robot last changed its colour
    bool has_left_hull;     // with the goal to converge: a target has lain beyond the robots that were seen
    int64_t drawn_at;       // with that goal and a faulty robot: looks taken at the latest move that was not negligible
    int64_t within_since;   // looks taken when the robots came within the goal's eps, or -1
    int64_t partial_move;   // `moves` after the latest step that left a robot short of its target
    WideVec last_gap;       // of two robots, at the latest look
    bool hangs_on_rounding; // rounding may have finished a limit, see trends.h
    struct Trends *trends;  // owned; NULL until a value is small
    struct RestAnswers *rest; // owned; NULL until robots at rest change their lights
    Point *motion_start;      // owned, with an invariant: the positions at which it last held
    int64_t guarded_changes;  // `changes` at that time
    Collision collision;      // with OUTCOME_COLLISION
    Judgement judgement;      // the latest

    // Since loop_begin_pass, by world_step: the distance travelled, and the shortest move that was cut, if any was.
    Wide pass_distance, pass_shortest_cut;
    bool pass_cut;

    Sighting sighting; // the latest
    WideVec *gaps;     // scratch for a look
    ArmedFault *faults;
    int fault_count;
} World;

// Emits the start event, and the faults that are due at once.
void world_init(World *world, const Scenario *scenario, EventSink sink);
// world_free and world_init in one, for a scenario with as many robots. It keeps the memory.
void world_restart(World *world, const Scenario *scenario, EventSink sink);
// `copy` holds nothing yet.
void world_copy(World *copy, const World *world);
void world_free(World *world);
// Roughly what a copy allocates.
size_t world_bytes(const World *world);

// Takes a step, or refuses it with the rule that it breaks and changes nothing.
bool world_step(World *world, const Step *step, Error *error);
// The same for a step that is known to be legal, and is part of no loop.
void world_take(World *world, const Step *step);

// For a robot in PHASE_ASKED: what it is told, valid until the world next changes, and its answer, which has passed
// move_check. Other robots may take steps between the look and the answer.
const Activation *world_activation(const World *world, int robot);
void world_answer(World *world, int robot, const Move *move);
// Where the answer is known before it is due: keeps only what that answer needs of the robot's look. Nobody can be
// asked about that look any more.
void world_expect_answer(World *world, int robot, const Move *move);

// Adds a model fault to a run in progress.
bool world_inject(World *world, const Fault *fault, Error *error);
// Counts a robot that stayed away as crashed, at once.
void world_lose(World *world, int robot);

static inline bool world_is_over(const World *world) {
    return world->summary.outcome != OUTCOME_OPEN;
}

// Verdicts speak of the correct robots, with gather-all of crashed ones too, and of all where none is correct.
static inline bool world_judges(const World *world, const Robot *robot) {
    return world->correct == world->count || world->correct == 0 ||
           (!robot->byzantine && (robot->status != ROBOT_CRASHED || world->scenario->goal == GOAL_GATHER_ALL));
}

// The moves of a round are simultaneous, so there is no configuration between its steps.
static inline bool is_within_round(const World *world) {
    return !timing_is_asynchronous(world->scenario->timing) && world->open > 0;
}

// With & for &&, here and in cycle.c, where the outcome is as good as random: it saves a tenth of a sweep's time.
static inline bool robot_has_move_pending(const Robot *robot) {
    return (robot->phase >= PHASE_ANSWERED) & !robot->stays & (robot->fraction < 1);
}

// Where it will be if its cycle is not cut short.
static inline const Point *robot_destination(const Robot *robot) {
    return robot_has_move_pending(robot) ? &robot->target : &robot->position;
}

static inline int robot_next_light(const Robot *robot) {
    return robot->phase == PHASE_ANSWERED && robot->answer.light != KEEP_LIGHT ? robot->answer.light : robot->light;
}

static inline void world_emit(const World *world, const Event *event) {
    if (world->sink.receive) {
        world->sink.receive(world->sink.context, event);
    }
}

#endif
