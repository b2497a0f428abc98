#include "scheduler/model/observation.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

// One allocation holds the points, the lights and the robots' indices.
void observation_init(Observation *observation, int capacity) {
    observation->points = allocate((size_t)capacity, sizeof(Vec2) + 2 * sizeof(int));
    observation->lights = (int *)(observation->points + capacity);
    observation->seen_robots = observation->lights + capacity;
    observation->positions = NULL;
    observation->activation.snapshot = observation->points;
    observation->activation.lights = observation->lights;
}

void observation_copy(Observation *copy, const Observation *observation, int capacity) {
    *copy = *observation;
    assert(observation->activation.count <= capacity);
    observation_init(copy, capacity);
    size_t count = (size_t)observation->activation.count;
    memcpy(copy->points, observation->points, count * sizeof(Vec2));
    memcpy(copy->lights, observation->lights, count * sizeof(int));
    memcpy(copy->seen_robots, observation->seen_robots, count * sizeof(int));
    copy->positions = points_copy(observation->positions, observation->activation.count);
}

void observation_keep_only(Observation *observation, const int *indices, int count) {
    assert(observation->positions);
    Observation whole = *observation;
    observation_init(observation, count);
    observation->positions = allocate((size_t)count, sizeof(Point));
    int kept = 0;
    for (int index = 0; index < whole.activation.count; index++) {
        bool is_wanted = false;
        for (int i = 0; i < count; i++) {
            is_wanted = is_wanted || indices[i] == index;
        }
        if (is_wanted) {
            observation->points[kept] = whole.points[index];
            observation->lights[kept] = whole.lights[index];
            observation->seen_robots[kept] = whole.seen_robots[index];
            point_set(&observation->positions[kept++], &whole.positions[index]);
        }
    }
    observation->activation.count = kept;
    observation_free(&whole);
}

void observation_free(Observation *observation) {
    points_free(observation->positions, observation->activation.count);
    free(observation->points);
}

NOINLINE void observation_save_latest(World *world) {
    Robot *robot = &world->robots[world->observation.robot];
    if (robot->phase != PHASE_ASKED || robot->saved_observation) {
        return;
    }
    Observation *saved_observation = robot->saved_observation = allocate(1, sizeof(Observation));
    observation_copy(saved_observation, &world->observation, world->count);
    saved_observation->positions = allocate((size_t)saved_observation->activation.count, sizeof(Point));
    for (int i = 0; i < saved_observation->activation.count; i++) {
        point_set(&saved_observation->positions[i], &world->robots[saved_observation->seen_robots[i]].position);
    }
}

NOINLINE void observation_discard_saved(Robot *robot) {
    if (robot->saved_observation) {
        observation_free(robot->saved_observation);
        free(robot->saved_observation);
        robot->saved_observation = NULL;
    }
}

const Activation *world_activation(const World *world, int robot) {
    return &observation_of(world, robot)->activation;
}
