// The upper bound for a sweep's speed: `ad` at 20 degrees against a random asynchronous adversary, on plain doubles. It
// checks no rule, keeps no record and is not exact. It plays the given number of runs, and prints their total cycles.
#include "scheduler/model/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define DEGREE (M_PI / 180)
#define PHI (20 * DEGREE)
#define DELTA 0.1

typedef struct {
    double x, y;
    double start_x, start_y, target_x, target_y, fraction;
    bool is_in_cycle, moves, has_seen_gathered;
} PlainRobot;

static void look(PlainRobot *self, const PlainRobot *other, uint64_t bits) {
    double deviation = PHI * (bits & 2 ? (double)(int32_t)(bits >> 32) * 0x1p-31 : bits & 1 ? 1 : -1);
    double dx = other->x - self->x;
    double dy = other->y - self->y;
    double cosine = cos(deviation);
    double sine = sin(deviation);
    double argument = atan2(dy * cosine - dx * sine, dx * cosine + dy * sine);
    argument += argument < -90 * DEGREE ? 360 * DEGREE : 0;
    bool approaches = argument >= 120 * DEGREE + PHI;
    const double turn = 120 * DEGREE + 2 * PHI;
    self->is_in_cycle = true;
    self->has_seen_gathered = dx == 0 && dy == 0;
    self->moves = !self->has_seen_gathered && argument > 60 * DEGREE - PHI;
    self->fraction = 0;
    self->start_x = self->x;
    self->start_y = self->y;
    self->target_x = approaches ? other->x : self->x + dx * cos(turn) - dy * sin(turn);
    self->target_y = approaches ? other->y : self->y + dx * sin(turn) + dy * cos(turn);
}

static void move(PlainRobot *self, double fraction) {
    self->fraction = fraction;
    self->x = fraction < 1 ? self->start_x + fraction * (self->target_x - self->start_x) : self->target_x;
    self->y = fraction < 1 ? self->start_y + fraction * (self->target_y - self->start_y) : self->target_y;
}

static void stop(PlainRobot *self, uint64_t bits) {
    double dx = self->target_x - self->start_x;
    double dy = self->target_y - self->start_y;
    double earliest = bits & 4 ? DELTA / sqrt(dx * dx + dy * dy) : 1;
    earliest = earliest > self->fraction ? earliest : self->fraction;
    move(self, earliest < 1 ? earliest + (bits & 3 ? (1 - earliest) * (double)(bits >> 32) * 0x1p-32 : 0) : 1);
}

// The same mix of choices as the random adversary makes.
static int64_t play(Random *random) {
    PlainRobot robots[2] = {{.x = random_within(random, 5), .y = random_within(random, 5)},
                            {.x = random_within(random, 5), .y = random_within(random, 5)}};
    int64_t cycles = 0;
    for (int turn = 0; !(robots[0].has_seen_gathered && robots[1].has_seen_gathered) && cycles < 100000;) {
        uint64_t bits = random_bits(random);
        turn = bits & 3 ? (int)(bits >> 8 & 1) : turn;
        PlainRobot *self = &robots[turn];
        if (!self->is_in_cycle) {
            look(self, &robots[!turn], random_bits(random));
            cycles++;
        } else if (self->moves && (bits >> 3 & 7) < 3) {
            move(self, self->fraction + (1 - self->fraction) * (double)(bits >> 32) * 0x1p-32);
        } else {
            if (self->moves) {
                stop(self, random_bits(random));
                robots[!turn].has_seen_gathered = false;
            }
            self->is_in_cycle = false;
        }
    }
    return cycles;
}

int main(int argc, char **argv) {
    Random random = {1};
    int64_t cycles = 0;
    for (long runs = argc > 1 ? strtol(argv[1], NULL, 10) : 1000000; runs > 0; runs--) {
        cycles += play(&random);
    }
    printf("%" PRId64 "\n", cycles);
    return 0;
}
