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
    observation->capacity = capacity;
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

static Observation *take_spare(World *world) {
    if (world->spare.count > 0) {
        return world->spare.items[--world->spare.count];
    }
    Observation *observation = allocate(1, sizeof(Observation));
    observation_init(observation, world->count);
    observation->positions = allocate((size_t)world->count, sizeof(Point));
    return observation;
}

NOINLINE void observation_save_latest(World *world) {
    const Observation *latest = &world->observation;
    Robot *robot = &world->robots[latest->robot];
    if (robot->phase != PHASE_ASKED || robot->saved_observation) {
        return;
    }
    Observation *saved = robot->saved_observation = take_spare(world);
    saved->robot = latest->robot;
    saved->distorted = latest->distorted;
    saved->activation = latest->activation;
    saved->activation.snapshot = saved->points;
    saved->activation.lights = saved->lights;
    for (int i = 0; i < latest->activation.count; i++) {
        saved->points[i] = latest->points[i];
        saved->lights[i] = latest->lights[i];
        saved->seen_robots[i] = latest->seen_robots[i];
        point_set(&saved->positions[i], &world->robots[latest->seen_robots[i]].position);
    }
}

// A copy of a saved observation has room only for what it holds, so it is not kept.
NOINLINE void observation_discard_saved(World *world, Robot *robot) {
    Observation *saved = robot->saved_observation;
    robot->saved_observation = NULL;
    if (saved && saved->capacity == world->count && world->spare.count < MAX_SPARE_OBSERVATIONS) {
        for (int i = 0; i < saved->activation.count; i++) {
            point_free(&saved->positions[i]);
        }
        saved->activation.count = 0;
        world->spare.items[world->spare.count++] = saved;
    } else if (saved) {
        observation_free(saved);
        free(saved);
    }
}

void observation_free_spare(World *world) {
    while (world->spare.count > 0) {
        Observation *spare = world->spare.items[--world->spare.count];
        observation_free(spare);
        free(spare);
    }
}

const Activation *world_activation(const World *world, int robot) {
    return &observation_of(world, robot)->activation;
}
