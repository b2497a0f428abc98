// The storage of looks. One is enough while answers come at once, which keeps a world's memory linear in its robots.
#include "base/memory.h"
#include "scheduler/model/sight.h"

#include <stdlib.h>

void sighting_init(Sighting *sighting, int capacity) {
    sighting->points = allocate((size_t)capacity, sizeof(Vec2) + 2 * sizeof(int));
    sighting->lights = (int *)(sighting->points + capacity);
    sighting->who = sighting->lights + capacity;
    sighting->positions = NULL;
    sighting->activation.snapshot = sighting->points;
    sighting->activation.lights = sighting->lights;
}

void sighting_copy(Sighting *copy, const Sighting *sighting, int capacity) {
    *copy = *sighting;
    sighting_init(copy, capacity);
    size_t count = (size_t)sighting->activation.count;
    memcpy(copy->points, sighting->points, count * sizeof(Vec2));
    memcpy(copy->lights, sighting->lights, count * sizeof(int));
    memcpy(copy->who, sighting->who, count * sizeof(int));
    copy->positions = points_copy(sighting->positions, sighting->activation.count);
}

void sighting_keep(Sighting *sighting, const int *places, int count) {
    Sighting whole = *sighting;
    sighting_init(sighting, count);
    sighting->positions = allocate((size_t)count, sizeof(Point));
    int kept = 0;
    for (int place = 0; place < whole.activation.count; place++) {
        bool is_wanted = false;
        for (int i = 0; i < count; i++) {
            is_wanted = is_wanted || places[i] == place;
        }
        if (is_wanted) {
            sighting->points[kept] = whole.points[place];
            sighting->lights[kept] = whole.lights[place];
            sighting->who[kept] = whole.who[place];
            point_set(&sighting->positions[kept++], &whole.positions[place]);
        }
    }
    sighting->activation.count = kept;
    sighting_free(&whole);
}

void sighting_free(Sighting *sighting) {
    points_free(sighting->positions, sighting->activation.count);
    free(sighting->points);
}

NOINLINE void sight_park_asked(World *world) {
    Robot *robot = &world->robots[world->sighting.robot];
    if (robot->phase != PHASE_ASKED || robot->parked) {
        return;
    }
    Sighting *parked = robot->parked = allocate(1, sizeof(Sighting));
    sighting_copy(parked, &world->sighting, world->count);
    parked->positions = allocate((size_t)parked->activation.count, sizeof(Point));
    for (int i = 0; i < parked->activation.count; i++) {
        point_set(&parked->positions[i], &world->robots[parked->who[i]].position);
    }
}

NOINLINE void sight_forget(Robot *robot) {
    if (robot->parked) {
        sighting_free(robot->parked);
        free(robot->parked);
        robot->parked = NULL;
    }
}

const Activation *world_activation(const World *world, int robot) {
    return &sight_of(world, robot)->activation;
}
