// A world's life as a value: made, copied and freed.
#include "scheduler/model/world.h"

#include "base/memory.h"
#include "scheduler/model/cycle.h"
#include "scheduler/model/invariants.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/rest.h"
#include "scheduler/model/shapes.h"
#include "scheduler/model/sight.h"
#include "scheduler/model/trends.h"

#include <stdlib.h>

static void begin(World *world, const Scenario *scenario, EventSink sink) {
    int count = scenario->robot_count;
    Sighting kept = world->sighting;
    *world =
        (World){.scenario = scenario,
                .sink = sink,
                .robots = world->robots,
                .count = count,
                .summary = {.seed = scenario->seed, .correct = count, .tolerance = shape_tolerance(scenario->goal)},
                .active = count,
                .correct = count,
                .is_plain_pair = SHORTCUTS && count == 2 && scenario->visibility == 0 &&
                                 scenario->multiplicity == MULTIPLICITY_STRONG,
                .changes = 1,
                .moves = 1,
                .within_since = -1,
                .judgement = {.holds = true, .margin = NAN},
                .sighting = {.activation = {.algorithm = &scenario->algorithm,
                                            .snapshot = kept.points,
                                            .colors = scenario->colors,
                                            .lights = kept.lights,
                                            .multiplicity = scenario->multiplicity,
                                            .has_coin = !scenario->deterministic},
                             .points = kept.points,
                             .lights = kept.lights,
                             .who = kept.who},
                .gaps = world->gaps};
    for (int i = 0; i < count; i++) {
        const RobotSpec *spec = &scenario->robots[i];
        Robot *robot = &world->robots[i];
        point_place(&robot->position, spec->at);
        robot->light = spec->light;
        robot->deviation = spec->deviation;
        robot->x_axis = unit_vector(spec->deviation);
        robot->scale = spec->scale;
    }
    world->together = robots_are_together(world);
    if (scenario->keep_apart || scenario->keep_connected) {
        world->motion_start = allocate((size_t)count, sizeof(Point));
        invariants_restart(world);
    }
    world_emit(world, &(Event){.kind = EVENT_START, .scenario = scenario});
    for (int i = 0; i < scenario->fault_count; i++) {
        if (fault_is_model(scenario->faults[i].kind)) {
            faults_add(world, &scenario->faults[i]);
        }
    }
    if (world->fault_count) {
        faults_fire_due(world);
    }
}

void world_init(World *world, const Scenario *scenario, EventSink sink) {
    size_t count = (size_t)scenario->robot_count;
    *world = (World){.robots = allocate(count, sizeof(Robot)), .gaps = allocate(count, sizeof(WideVec))};
    sighting_init(&world->sighting, scenario->robot_count);
    begin(world, scenario, sink);
}

static void release_contents(World *world) {
    for (int i = 0; i < world->count; i++) {
        Robot *robot = &world->robots[i];
        point_free(&robot->position);
        point_free(&robot->start);
        point_free(&robot->target);
        if (robot->parked) {
            sight_forget(robot);
        }
    }
    points_free(world->motion_start, world->count);
    free(world->trends);
    free(world->rest);
    free(world->faults);
}

HOT_LOOP void world_restart(World *world, const Scenario *scenario, EventSink sink) {
    release_contents(world);
    memset(world->robots, 0, (size_t)world->count * sizeof(Robot));
    begin(world, scenario, sink);
}

void world_copy(World *copy, const World *world) {
    *copy = *world;
    copy->robots = duplicate(world->robots, (size_t)world->count, sizeof(Robot));
    copy->gaps = allocate((size_t)world->count, sizeof(WideVec));
    sighting_copy(&copy->sighting, &world->sighting, world->count);
    copy->trends = trends_copy(world->trends);
    copy->rest = rest_answers_copy(world->rest);
    copy->motion_start = points_copy(world->motion_start, world->count);
    copy->faults = duplicate(world->faults, (size_t)world->fault_count, sizeof(ArmedFault));
    for (int i = 0; i < world->count; i++) {
        Robot *robot = &copy->robots[i];
        robot->position = robot->start = robot->target = (Point){0};
        point_set(&robot->position, &world->robots[i].position);
        point_set(&robot->start, &world->robots[i].start);
        point_set(&robot->target, &world->robots[i].target);
        if (robot->parked) {
            robot->parked = allocate(1, sizeof(Sighting));
            sighting_copy(robot->parked, world->robots[i].parked, world->robots[i].parked->activation.count);
        }
    }
}

void world_free(World *world) {
    release_contents(world);
    sighting_free(&world->sighting);
    free(world->robots);
    free(world->gaps);
    *world = (World){0};
}

size_t world_bytes(const World *world) {
    size_t count = (size_t)world->count;
    size_t bytes = count * (sizeof(Robot) + 2 * sizeof(WideVec)) + (size_t)world->fault_count * sizeof(ArmedFault);
    for (const Robot *robot = world->robots; robot < world->robots + count; robot++) {
        bytes += 3 * (exact_bytes(&robot->position.x) + exact_bytes(&robot->position.y));
        bytes += robot->parked ? (size_t)robot->parked->activation.count * (sizeof(Point) + sizeof(WideVec)) : 0;
    }
    return bytes + (world->trends ? sizeof(Trends) : 0) + (world->rest ? sizeof(RestAnswers) : 0);
}
