// A right algorithm near its bound is slow too: it turns the robots' line a little in each round, until that comes to
// a sector in which they meet. So a walk skips ahead along a slow drift, and lasts only if the drift leads to no end.
#include "search/pair/walk.h"

#include "base/memory.h"
#include "search/pair/choices.h"
#include "search/plane.h"

#include <stdlib.h>

// In degrees.
#define ROUNDING_STEP 1e-12
#define LAST_STEP 1e-9 // of a line that converges
#define LATE_STEP 1e-2 // the one before is under this, or else it was rounding that made the last so small
#define SLOW_DRIFT 4.0 // in a window
#define LONGEST_SKIP 3.0

#define TREND_MEMORY 0.875
#define MOST_ROOM 256.0
#define SHORTEST_CUT 0.01 // of the smallest pose that has room
#define KEY_CELLS 0x1p44

enum {
    LASTING_EPOCHS = 100,
    LONGEST_WALK = 4 * LASTING_TURNS,
    LONGEST_EPOCH = 1000,
    RECENT_PLACES = 64,
    WINDOW = 12, // turns
    PATIENCE = 3000,
    DEAD_END_BITS = 1 << 20,
    BEST_MERIT = 8
};

void walk_init(Walk *walk, Graph *graph, const bool *promising) {
    *walk = (Walk){.graph = graph,
                   .promising = promising,
                   .random = {random_mix((uint64_t)graph->search->work)},
                   .dead_ends = allocate(DEAD_END_BITS / 8, 1),
                   .places = reallocate(NULL, LONGEST_WALK + 1, sizeof(WalkPlace))};
}

void walk_free(Walk *walk) {
    free(walk->dead_ends);
    free(walk->places);
}

static uint64_t key_of(const WalkPlace *place, bool cuts) {
    static const Pose nothing;
    double terms[POSE_TERMS];
    pose_difference(&place->pose, &nothing, terms);
    uint64_t key = pose_state_hash(&place->pose) + place->heard * 2U + place->apart;
    for (int i = 0; i < POSE_TERMS; i++) {
        key = random_mix(key) + (uint64_t)(int64_t)rint(terms[i] * KEY_CELLS);
    }
    return random_mix(key + (cuts && place->room >= 1 ? (uint64_t)ilogb(place->room) + 1 : 0));
}

// Coming back to a place within an epoch gains nothing.
static bool leads_nowhere(const Walk *walk, const WalkPlace *next) {
    for (int back = 0; back < next->epoch_turns && back < RECENT_PLACES; back++) {
        if (walk->places[walk->length - back].key == next->key) {
            return true;
        }
    }
    return next->epoch_turns > LONGEST_EPOCH || walk->dead_ends[next->key % DEAD_END_BITS / 8] >> next->key % 8 & 1;
}

static void end_epoch(WalkPlace *place) {
    double step = fabs(place->epoch_drift);
    if (step > 64 * place->least_step) {
        place->falls = 0;
        place->least_step = step;
    } else if (step > ROUNDING_STEP && step < place->least_step / 4) {
        place->converged = ++place->falls > 1 && step < LAST_STEP && place->least_step < LATE_STEP;
        place->least_step = step;
    }
    place->epoch_drift = 0;
    place->epochs++;
    place->epoch_turns = 0;
    place->heard = 0;
    place->apart = false;
}

// No skip passes a direction at which the possible answers change.
double walk_skip(const Graph *graph, double drift, Pose *pose) {
    double direction = vec_direction(pose->gap);
    int sense = drift > 0 ? 1 : -1;
    double ahead = fmin(key_directions_ahead(&graph->keys, direction, sense),
                        key_directions_ahead(&graph->keys, direction + 180, sense));
    double skip = fmin(LONGEST_SKIP, fmin(ahead - 2 * fabs(drift), ahead * 15 / 16));
    if (fabs(drift) <= ROUNDING_STEP || skip <= 0 || vec_is_zero(pose->gap)) {
        return 0;
    }
    *pose = pose_turned(pose, unit_vector(copysign(skip, drift)));
    return copysign(skip, drift);
}

// A stale move may turn the line back a little, and skips that way could let a walk last where no execution does.
static void end_window(const Walk *walk, WalkPlace *place) {
    double drift = place->window_drift;
    if (place->window_turning < SLOW_DRIFT) {
        place->trend = TREND_MEMORY * place->trend + drift;
        place->direction += walk_skip(walk->graph, drift * place->trend > 0 ? drift : 0, &place->pose);
    }
    place->window_drift = place->window_turning = 0;
}

static void turn_line(WalkPlace *place, double direction) {
    double drift = angle_signed(2 * (direction - place->direction)) / 2;
    place->turning += fabs(angle_signed(direction - place->direction));
    place->direction = direction;
    place->epoch_drift += drift;
    place->window_drift += drift;
    place->window_turning += fabs(drift);
}

static WalkPlace place_after(const Walk *walk, const Turn *turn, const Pose *reached, double gain) {
    const WalkPlace *here = &walk->places[walk->length];
    WalkPlace next = *here;
    next.turn = *turn;
    next.pose = pose_resized(reached);
    next.room = fmin(here->room * gain, MOST_ROOM);
    next.heard |= turn_heard(turn, reached);
    next.apart = next.apart || pose_size(reached) > 0;
    next.epoch_turns++;
    if (!vec_is_zero(reached->gap)) {
        turn_line(&next, vec_direction(reached->gap));
    }
    if (next.heard == BOTH_ROBOTS && next.apart) {
        end_epoch(&next);
    }
    if (!walk->live && (walk->length + 1) % WINDOW == 0) {
        end_window(walk, &next);
    }
    next.key = key_of(&next, walk->graph->exploration->cuts);
    return next;
}

// From 1 to BEST_MERIT. It counts most that the graph has a way on, then that cuts stay possible, then fairness.
static int merit_of(const Walk *walk, const WalkPlace *next) {
    const WalkPlace *here = &walk->places[walk->length];
    int node = graph_find(walk->graph, &next->pose);
    bool keeps_room = !walk->graph->exploration->cuts || next->room >= fmin(here->room, MOST_ROOM / 16);
    return 1 + 4 * (node >= 0 && walk->promising[node]) + 2 * keeps_room +
           (next->heard != here->heard || !next->epoch_turns);
}

// Cuts can go on for ever only if neither the pose nor the cut moves shrink for ever.
static bool delta_allows(const WalkPlace *here, const Pose *seen, const Turn *turn) {
    for (int i = 0; i < 2; i++) {
        double travel = turn->of[i].share * vec_length(seen->rest[i]);
        if (part_is_cut(&turn->of[i]) &&
            (here->room < 1 || travel * here->room <= SHORTEST_CUT * pose_size(&here->pose))) {
            return false;
        }
    }
    return true;
}

// Leaves the best place so far after the latest.
static void try_looks(Walk *walk, const Simulation *before, const Turn *looks, int *best) {
    Graph *graph = walk->graph;
    Simulation seen;
    Turn turns[MAX_ADVANCES];
    simulation_copy(&seen, before);
    int count = simulation_look(&seen, looks) ? choose_advances(graph, &seen.pose, looks, walk->length, turns) : 0;
    int first = random_below(&walk->random, count);
    for (int i = 0; i < count && *best < BEST_MERIT; i++) {
        const Turn *turn = &turns[(first + i) % count];
        Simulation after;
        simulation_copy(&after, &seen);
        if (delta_allows(&walk->places[walk->length], &seen.pose, turn) && simulation_advance(&after, turn) &&
            !graph_has_gathered(graph, &after.pose)) {
            WalkPlace next = place_after(walk, turn, &after.pose, after.size / before->size);
            int merit = leads_nowhere(walk, &next) ? 0 : merit_of(walk, &next);
            if (merit > *best) {
                *best = merit;
                walk->places[walk->length + 1] = next;
            }
        }
        simulation_end(&after);
        graph->search->work++;
    }
    graph->search->work += 2;
    simulation_end(&seen);
}

static bool go_on(Walk *walk) {
    Graph *graph = walk->graph;
    const Pose *pose = &walk->places[walk->length].pose;
    Turn looks[MAX_OPENINGS];
    int count = choose_looks(graph, pose, looks);
    int first = random_below(&walk->random, count);
    int best = 0;
    Simulation simulation;
    search_begin_simulation(graph->search, &graph->frames, pose, walk->live, &simulation);
    for (int i = 0; i < count && best < BEST_MERIT; i++) {
        try_looks(walk, &simulation, &looks[(first + i) % count], &best);
    }
    simulation_end(&simulation);
    graph->search->work++;
    return best > 0;
}

static bool has_lasted(const Walk *walk) {
    const WalkPlace *place = &walk->places[walk->length];
    return place->converged || (walk->live ? walk->length >= SHOWN_TURNS
                                           : walk->length >= LASTING_TURNS && place->epochs >= LASTING_EPOCHS);
}

bool walk_lasts(Walk *walk, const Pose *start, bool live) {
    Search *search = walk->graph->search;
    walk->live = live;
    walk->length = 0;
    walk->places[0] = (WalkPlace){.pose = *start, .room = MOST_ROOM, .direction = vec_direction(start->gap)};
    walk->places[0].key = key_of(&walk->places[0], walk->graph->exploration->cuts);
    int longest = 0;
    for (int64_t until = search->work + PATIENCE; search->work < until && !search->asker->halted;) {
        if (go_on(walk)) {
            walk->length++;
        } else {
            uint64_t key = walk->places[walk->length--].key;
            walk->dead_ends[key % DEAD_END_BITS / 8] |= (uint8_t)(1U << key % 8);
        }
        if (walk->length < 0 || walk->length == LONGEST_WALK || has_lasted(walk)) {
            return walk->length >= 0 && has_lasted(walk);
        }
        until = walk->length > longest ? search->work + PATIENCE : until;
        longest = walk->length > longest ? walk->length : longest;
    }
    return false;
}
