// Describes the adversary's choices as turns, and plays them on the model.
#ifndef ASKEW_PAIR_SIMULATION_H
#define ASKEW_PAIR_SIMULATION_H

#include "scheduler/model/world.h"
#include "search/pair/answer_map.h"

// The properties of the robots' coordinate frames that stay the same throughout an execution.
typedef struct {
    double deviation; // of robot 1; robot 0 has the negative, since only the difference matters
    double freedom;   // how far each look may differ from that: phi for a dynamic compass, and otherwise 0
    bool mirrored[2];
    // The robots have no compass. Configurations then count up to rotation, and the preferred deviation of a look is
    // measured from the centre of its sector.
    bool rotate_freely;
} PairFrames;

static inline double frames_deviation(const PairFrames *frames, int robot) {
    return (robot ? frames->deviation : -frames->deviation) + 0.0;
}

// The discrete part of one robot's state.
typedef struct {
    uint8_t light, next_light;
    bool busy;        // it has looked, and has not stopped yet
    bool terminating; // it terminates at that stop
    bool terminated;
} RobotControlState;

typedef struct {
    Vec2 gap;        // from robot 0 to robot 1
    Vec2 pending[2]; // the part of each robot's move that it has yet to travel
    RobotControlState robots[2];
} PairConfig;

// Returns the Euclidean norm of the gap and the pending moves together.
double config_size(const PairConfig *config);
// Returns the configuration scaled by a power of two to a size in [1, 2), unless its size is 0.
PairConfig config_normalized(const PairConfig *config);
// If frames rotate freely, returns the configuration rotated so that its gap, or else its pending move, lies along the
// x-axis. That may also scale it. Otherwise returns it unchanged.
PairConfig config_aligned(const PairConfig *config, const PairFrames *frames);
PairConfig config_rotated(const PairConfig *config, Vec2 unit);
// Returns the distance between two configurations scaled to size 1, or infinity if their discrete states differ.
double config_distance(const PairConfig *a, const PairConfig *b);
enum { CONFIG_TERMS = 6 };
// Writes a - b, with both scaled to size 1, as CONFIG_TERMS numbers.
void config_difference(const PairConfig *a, const PairConfig *b, double *terms);

static inline PairConfig config_at_rest(Vec2 gap, int first_light, int second_light) {
    uint8_t first = (uint8_t)first_light;
    uint8_t second = (uint8_t)second_light;
    return (PairConfig){.gap = gap,
                        .robots = {{.light = first, .next_light = first}, {.light = second, .next_light = second}}};
}

// Returns a hash of the discrete states.
uint64_t config_state_hash(const PairConfig *config);

// Whether both robots can look.
static inline bool config_is_idle(const PairConfig *config) {
    return !config->robots[0].busy && !config->robots[1].busy && !config->robots[0].terminated &&
           !config->robots[1].terminated;
}

enum { NO_LOOK = -1 };
// What a robot does after the looks of a turn: nothing, move and stay busy, or move and end its cycle.
typedef enum { ADVANCE_HOLD, ADVANCE_MOVE, ADVANCE_STOP } Advance;

// What one robot does in a turn.
typedef struct {
    int sector;       // the index in the answer map of the sector in which its look falls, or NO_LOOK
    uint8_t advance;  // an Advance
    bool pinned;      // the solver must not change `share`
    double deviation; // the preferred one, used if the sector's move depends on the deviation
    double share;     // of the pending move. ADVANCE_MOVE with a share of 0 is the compute step.
} TurnAction;

// A turn is the search's unit of execution: some robots look, and then each robot advances. A round is a turn after
// which no robot is busy.
typedef struct {
    TurnAction actions[2];
} Turn;

enum { BOTH_ROBOTS = 3 };

// Returns a bit for each robot that looks in the turn, or has terminated after it. A loop is fair if its turns together
// have BOTH_ROBOTS.
static inline uint8_t turn_activated_robots(const Turn *turn, const PairConfig *reached) {
    return (uint8_t)((turn->actions[0].sector != NO_LOOK || reached->robots[0].terminated) |
                     (turn->actions[1].sector != NO_LOOK || reached->robots[1].terminated) << 1);
}

// A tiny cut stops a move after a negligible share of it. Delta allows that when the robots are very far apart.
#define TINY_CUT_SHARE 0x1p-46
#define MIN_SHARE 1e-4 // the smallest share of any other partial move

static inline bool action_is_cut(const TurnAction *action) {
    return action->advance == ADVANCE_STOP && action->share < 1;
}

static inline bool action_is_tiny_cut(const TurnAction *action) {
    return action->advance == ADVANCE_STOP && action->share <= TINY_CUT_SHARE;
}

// How a look can be made to fall in a given sector.
typedef struct {
    double slack; // by how many degrees the bearing could change; negative if the sector cannot be reached
    double deviation;
} LookFit;

// Chooses the deviation of a look so that it falls in the sector. `bearing` is the global direction of the other robot.
// If the deviation changes the move, the choice is as near to `preferred` as possible.
LookFit fit_look(const PairFrames *frames, int robot, double bearing, const AnswerSector *sector, double preferred);

// The steps taken, for a scenario.
typedef struct {
    Steps steps;
    double shortest_cut; // the shortest distance travelled in a move that was cut; starts as infinity
} StepRecord;

enum { RECENT_LOOKS = 4 };

typedef struct {
    const AnswerMap *map;
    const PairFrames *frames;
    Asker *real_answers;   // if not NULL, it is asked in place of the map
    StepRecord *record;    // may be NULL
    bool computes_at_once; // robots compute right after the looks of a turn, as under lc-atomic
    World world;
    PairConfig config;
    double size;                       // the latest size of `config` that was not 0
    double slack[2];                   // of each robot's latest look
    double move_lengths[RECENT_LOOKS]; // the lengths of the latest moves
} PairSimulation;

// Returns a model that allows every step, and has no verdict when the robots stand still. It borrows `robots`, an array
// of two.
Scenario simulation_model(const Scenario *model, RobotSpec *robots);

// The caller sets the members before `world`. At most one robot of `config` may be busy. `model` comes from
// simulation_model.
void simulation_begin(PairSimulation *simulation, Scenario *model, const PairConfig *config);
void simulation_copy(PairSimulation *copy, const PairSimulation *simulation);
void simulation_end(PairSimulation *simulation);

// These play the two halves of a turn. They return false if it cannot be played, or if only rounding keeps the robots
// apart. A look that misses its sector may still be played, so callers that care must check `slack`.
bool simulation_look(PairSimulation *simulation, const Turn *turn);
bool simulation_advance(PairSimulation *simulation, const Turn *turn);

#endif
