// There are two kinds of scaling:
//
// - A power of two that brings the snapshot to an ordinary size changes no digit.
// - A factor next to 1 changes only the last bits. Each coordinate is then also rounded anew, in a way that depends on
//   its value alone. So robots on one point stay on one point, and points on an axis stay there, but mirror images no
//   longer tie. Most tries move a coordinate by one last place, which can make or break an exact tie. Some move it by
//   as much as a look's own rounding error, which can turn a near tie the other way.
#include "search/scaling.h"

#include "base/memory.h"
#include "base/plane.h"
#include "scheduler/model/random.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

double snapshot_size(const Activation *activation) {
    double size = 0;
    for (int i = 0; i < activation->count; i++) {
        size = fmax(size, vec_max_norm(activation->snapshot[i]));
    }
    return size;
}

static double factor_of(int scaling, const Activation *activation) {
    if (scaling >= LAST_BITS) {
        int steps = (scaling - LAST_BITS) % ROUNDING_TRIES + 1;
        return 1 + (steps % 2 ? steps : -steps) * LAST_BITS_STEP;
    }
    double size = snapshot_size(activation);
    return scaling == UNSCALED || size == 0 ? 1 : unit_factor(size) / (scaling == QUARTER_SIZE ? 4 : 1);
}

// Moves the coordinate up or down a little, or leaves it.
static double rounded_anew(int scaling, double coordinate) {
    if (scaling < LAST_BITS) {
        return coordinate;
    }
    int tries_left = ROUNDING_TRIES - 1 - (scaling - LAST_BITS) % ROUNDING_TRIES;
    double share = fmax(DBL_EPSILON, ldexp(ROUNDING_PER_LOOK, -2 * tries_left));
    uint64_t bits;
    memcpy(&bits, &coordinate, sizeof bits);
    return coordinate * (1 + share * ((int)(random_mix(bits ^ random_mix((uint64_t)scaling)) % 3) - 1));
}

// The result owns its snapshot, and borrows its lights.
static Activation scaled(int scaling, const Activation *activation) {
    Activation copy = *activation;
    double factor = factor_of(scaling, activation);
    Vec2 *points = allocate((size_t)activation->count + 1, sizeof(Vec2));
    for (int i = 0; i < activation->count; i++) {
        Vec2 point = vec_scale(activation->snapshot[i], factor);
        points[i] = (Vec2){rounded_anew(scaling, point.x), rounded_anew(scaling, point.y)};
    }
    copy.snapshot = points;
    copy.visibility *= factor;
    return copy;
}

bool ask_scaled(Oracle oracle, const int *scalings, size_t scaling_count, const Activation *activations, size_t count,
                Move *moves, Error *error) {
    size_t total = scaling_count * count;
    Activation *shown = allocate(total + 1, sizeof(Activation));
    for (size_t i = 0; i < total; i++) {
        shown[i] = scaled(scalings[i / count], &activations[i % count]);
    }
    bool answered = oracle_ask(oracle, shown, total, moves, error);
    for (size_t i = 0; i < total; i++) {
        double factor = factor_of(scalings[i / count], &activations[i % count]);
        moves[i].target = answered ? (Vec2){moves[i].target.x / factor, moves[i].target.y / factor} : (Vec2){0, 0};
        free((void *)shown[i].snapshot);
    }
    free(shown);
    return answered;
}
