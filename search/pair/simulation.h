// Plays the adversary's choices on the model's world, and reads the result up to translation and scale.
#ifndef ASKEW_SIMULATION_H
#define ASKEW_SIMULATION_H

#include "scheduler/model/world.h"
#include "search/pair/chart.h"

// What stays the same about the robots' frames throughout an execution.
typedef struct {
    double deviation; // robot 1's; robot 0 has its negative, since only their difference matters
    double freedom;   // how far each look may depart from that: phi under a dynamic compass, else 0
    bool mirrored[2];
    bool turn_freely; // so poses count up to rotation, and a look's wish is an angle from the middle of its piece
} Frames;

static inline double frames_deviation(const Frames *frames, int robot) {
    return (robot ? frames->deviation : -frames->deviation) + 0.0;
}

// What one robot brings to a pose, besides the rest of its move.
typedef struct {
    uint8_t light, next_light;
    bool busy;   // between a look and its stop
    bool ending; // it terminates at that stop
    bool ended;
} RobotState;

typedef struct {
    Vec2 gap;     // from robot 0 to robot 1
    Vec2 rest[2]; // of each robot's move
    RobotState of[2];
} Pose;

double pose_size(const Pose *pose);
// The same pose with a size from 1 to 2, or 0.
Pose pose_resized(const Pose *pose);
// Where frames turn freely, the same pose with its gap, or else its move, along the x-axis.
Pose pose_aligned(const Pose *pose, const Frames *frames);
Pose pose_turned(const Pose *pose, Vec2 unit);
// How far two poses are apart once they have one size; infinite if lights or phases differ.
double pose_distance(const Pose *a, const Pose *b);
// The difference of two such poses, as POSE_TERMS numbers.
enum { POSE_TERMS = 6 };
void pose_difference(const Pose *a, const Pose *b, double *terms);

static inline Pose pose_at_rest(Vec2 gap, int first_light, int second_light) {
    uint8_t first = (uint8_t)first_light;
    uint8_t second = (uint8_t)second_light;
    return (Pose){.gap = gap, .of = {{.light = first, .next_light = first}, {.light = second, .next_light = second}}};
}

// Of the lights and phases.
uint64_t pose_state_hash(const Pose *pose);

// Both robots can look.
static inline bool pose_is_idle(const Pose *pose) {
    return !pose->of[0].busy && !pose->of[1].busy && !pose->of[0].ended && !pose->of[1].ended;
}

enum { NO_LOOK = -1 };
typedef enum { ADVANCE_HOLD, ADVANCE_MOVE, ADVANCE_STOP } Advance;

// One robot's part in a turn.
typedef struct {
    int piece; // its look falls in this piece of the chart; NO_LOOK if it takes none
    uint8_t advance;
    bool pinned;      // the solver leaves `share` alone
    double deviation; // wished for, where the piece bends
    double share;     // of the rest of its move. A move of 0 is the compute step.
} Part;

// Some robots look, and then each holds, moves on or stops. A round is a turn in which all stop.
typedef struct {
    Part of[2];
} Turn;

enum { BOTH_ROBOTS = 3 };

// A bit for each robot that looks in the turn, or that has terminated after it.
static inline uint8_t turn_heard(const Turn *turn, const Pose *reached) {
    return (uint8_t)((turn->of[0].piece != NO_LOOK || reached->of[0].ended) |
                     (turn->of[1].piece != NO_LOOK || reached->of[1].ended) << 1);
}

// A token is a move cut to next to nothing, which delta allows to robots that are very far apart.
#define TOKEN_SHARE 0x1p-46
#define LEAST_SHARE 1e-4 // of any other

static inline bool part_is_cut(const Part *part) {
    return part->advance == ADVANCE_STOP && part->share < 1;
}

static inline bool part_is_token(const Part *part) {
    return part->advance == ADVANCE_STOP && part->share <= TOKEN_SHARE;
}

// How a look from `bearing`, the global direction of the other robot, can be made to fall in a piece.
typedef struct {
    double slack; // in degrees, by which the bearing could change; negative if the piece is out of reach
    double deviation;
} Fit;
Fit fit_look(const Frames *frames, int robot, double bearing, const ChartPiece *piece, double wish);

// The steps taken, for a scenario.
typedef struct {
    Steps steps;
    double shortest_cut; // the least distance travelled in a move that was cut short; starts infinite
} Record;

enum { RECENT_LOOKS = 4 };

typedef struct {
    const Chart *chart;
    const Frames *frames;
    Asker *live;           // answers in place of the chart, if not NULL
    Record *record;        // may be NULL
    bool computes_at_once; // after the looks of a turn
    World world;
    Pose pose;
    double size;                  // the pose's latest that was not 0
    double slack[2];              // of each robot's latest look
    double strides[RECENT_LOOKS]; // the lengths of the latest moves
} Simulation;

// A model that allows every step and gives no verdict on a standstill. It borrows `robots`, an array of two.
Scenario simulation_model(const Scenario *model, RobotSpec *robots);

// `simulation` has its first five fields. The pose has at most one busy robot. `model` is from simulation_model.
void simulation_begin(Simulation *simulation, Scenario *model, const Pose *pose);
void simulation_copy(Simulation *copy, const Simulation *simulation);
void simulation_end(Simulation *simulation);

// The two halves of a turn. They fail where the turn cannot be played, or only rounding keeps the robots apart.
bool simulation_look(Simulation *simulation, const Turn *turn);
bool simulation_advance(Simulation *simulation, const Turn *turn);

#endif
