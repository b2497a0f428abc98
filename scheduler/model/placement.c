#include "scheduler/model/placement.h"

#include "scheduler/model/random.h"

#define SPACING 1.0
#define RANDOM_HALF_WIDTH 5.0

// Returns the distance between neighbours. With limited visibility every placement starts connected, because no
// algorithm can gather robots that never see each other.
static double spacing(const Scenario *scenario) {
    return scenario->visibility > 0 ? fmin(0.75 * scenario->visibility, 1e300) : SPACING;
}

// With limited visibility, each robot is put within sight of a random earlier one.
static Vec2 random_position(const Scenario *scenario, int index, Random *random) {
    if (scenario->visibility == 0 || index == 0) {
        double x = random_within(random, RANDOM_HALF_WIDTH);
        return (Vec2){x, random_within(random, RANDOM_HALF_WIDTH)};
    }
    Vec2 neighbour = scenario->robots[random_below(random, index)].at;
    Vec2 direction = unit_vector(360 * random_unit(random));
    return vec_add(neighbour, vec_scale(direction, spacing(scenario) * (1 + random_unit(random)) / 2));
}

static Vec2 on_circle(int index, int count) {
    double radius = count > 1 ? 0.5 / unit_vector(180.0 / count).y : 0; // neighbours are 1 apart
    return vec_scale(unit_vector(360.0 * index / count), radius);
}

// Returns a position in one of the regular placements, with neighbours 1 apart.
static Vec2 regular_position(Placement placement, int index, int count) {
    int side = (int)ceil(sqrt(count));
    int row = index / side;
    switch (placement) {
    case PLACEMENT_LINE:
        return (Vec2){index, 0};
    case PLACEMENT_GRID:
        return (Vec2){index % side, row};
    case PLACEMENT_STACKED:
        return on_circle(index % side, side);
    default:
        return on_circle(index, count);
    }
}

static Vec2 starting_position(const Scenario *scenario, int index, Random *random) {
    if (scenario->placement == PLACEMENT_RANDOM) {
        return random_position(scenario, index, random);
    }
    Random same_for_all = random_stream(scenario->seed, STREAM_PLACEMENT, 1);
    Vec2 at = vec_scale(regular_position(scenario->placement, index, scenario->robot_count), spacing(scenario));
    return vec_rotate(at, 360 * random_unit(&same_for_all));
}

// The victims of one fault are the first robots of a shuffled list. So with one seed, a larger count only adds victims.
void draw_victims(Fault *faults, int count, const Scenario *scenario, uint64_t list_number) {
    int order[MAX_ROBOTS];
    uint64_t stream_index = list_number * MAX_FAULTS;
    for (Fault *fault = faults; fault < faults + count;) {
        if (fault->victim != 1) {
            fault++;
            continue;
        }
        Random random = random_stream(scenario->seed, STREAM_VICTIMS, stream_index++);
        for (int i = 0; i < scenario->robot_count; i++) {
            order[i] = i;
        }
        for (int drawn = 0; drawn < scenario->robot_count && fault < faults + count && fault->victim == drawn + 1;
             drawn++, fault++) {
            int chosen = drawn + random_below(&random, scenario->robot_count - drawn);
            fault->robot = order[chosen];
            order[chosen] = order[drawn];
        }
    }
}

void place_robots(Scenario *scenario) {
    draw_victims(scenario->faults, scenario->fault_count, scenario, 0);
    Random positions = random_stream(scenario->seed, STREAM_PLACEMENT, 0);
    Random frames = random_stream(scenario->seed, STREAM_FRAMES, 0);
    bool draws_deviations = scenario->compass == COMPASS_STATIC && scenario->adversary.kind < ADVERSARY_SCRIPT;
    for (int i = 0; i < scenario->robot_count; i++) {
        RobotSpec *robot = &scenario->robots[i];
        uint64_t bits = random_bits(&frames);
        if (!robot->has_at) {
            // Adding 0 turns -0 into 0, since -0 would not be read back from a trace.
            robot->at = vec_add(starting_position(scenario, i, &positions), (Vec2){0, 0});
        }
        if (!robot->has_deviation) {
            robot->deviation = draws_deviations ? draw_deviation(scenario->phi, bits) : 0;
        }
        if (scenario->draws_lights) {
            uint64_t index = scenario->start_lights == START_LIGHTS_SAME ? 0 : (uint64_t)i;
            Random lights = random_stream(scenario->seed, STREAM_LIGHTS, index);
            robot->light = random_below(&lights, scenario->colors);
        }
        if (!robot->has_mirrored) {
            robot->mirrored =
                scenario->mirroring == MIRRORED_RANDOM ? bits >> 2 & 1 : scenario->mirroring == MIRRORED_ALL;
        }
    }
}
