#include "scheduler/model/observation.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

// One allocation holds the points, the lights and the robots' indices.
void observation_init(Sighting *sighting, int capacity) {
    sighting->points = allocate((size_t)capacity, sizeof(Vec2) + 2 * sizeof(int));
    sighting->lights = (int *)(sighting->points + capacity);
    sighting->who = sighting->lights + capacity;
    sighting->positions = NULL;
    sighting->activation.snapshot = sighting->points;
    sighting->activation.lights = sighting->lights;
}

void observation_copy(Sighting *copy, const Sighting *sighting, int capacity) {
    *copy = *sighting;
    assert(sighting->activation.count <= capacity);
    observation_init(copy, capacity);
    size_t count = (size_t)sighting->activation.count;
    memcpy(copy->points, sighting->points, count * sizeof(Vec2));
    memcpy(copy->lights, sighting->lights, count * sizeof(int));
    memcpy(copy->who, sighting->who, count * sizeof(int));
    copy->positions = points_copy(sighting->positions, sighting->activation.count);
}

void observation_keep_only(Sighting *sighting, const int *indices, int count) {
    assert(sighting->positions);
    Sighting whole = *sighting;
    observation_init(sighting, count);
    sighting->positions = allocate((size_t)count, sizeof(Point));
    int kept = 0;
    for (int index = 0; index < whole.activation.count; index++) {
        bool is_wanted = false;
        for (int i = 0; i < count; i++) {
            is_wanted = is_wanted || indices[i] == index;
        }
        if (is_wanted) {
            sighting->points[kept] = whole.points[index];
            sighting->lights[kept] = whole.lights[index];
            sighting->who[kept] = whole.who[index];
            point_set(&sighting->positions[kept++], &whole.positions[index]);
        }
    }
    sighting->activation.count = kept;
    observation_free(&whole);
}

void observation_free(Sighting *sighting) {
    points_free(sighting->positions, sighting->activation.count);
    free(sighting->points);
}

NOINLINE void observation_save_latest(World *world) {
    Robot *robot = &world->robots[world->sighting.robot];
    if (robot->phase != PHASE_ASKED || robot->parked) {
        return;
    }
    Sighting *parked = robot->parked = allocate(1, sizeof(Sighting));
    observation_copy(parked, &world->sighting, world->count);
    parked->positions = allocate((size_t)parked->activation.count, sizeof(Point));
    for (int i = 0; i < parked->activation.count; i++) {
        point_set(&parked->positions[i], &world->robots[parked->who[i]].position);
    }
}

NOINLINE void sight_forget(Robot *robot) {
    if (robot->parked) {
        observation_free(robot->parked);
        free(robot->parked);
        robot->parked = NULL;
    }
}

const Activation *world_activation(const World *world, int robot) {
    return &sight_of(world, robot)->activation;
}
