// Asks an algorithm with altered snapshots. Each is scaled before the algorithm sees it, and the target is scaled back.
// A right algorithm cannot notice that, since a robot's unit of length is arbitrary.
#ifndef ASKEW_SEARCH_SCALING_H
#define ASKEW_SEARCH_SCALING_H

#include "base/tuning.h"
#include "proto/oracle.h"

// The first scaling changes nothing. The next two give a snapshot the size 1 and a quarter of that. The others change
// its last bits. From MORE_LAST_BITS on they repeat the same factors, and only round the coordinates differently.
enum {
    UNSCALED,
    ORDINARY_SIZE,
    QUARTER_SIZE,
    LAST_BITS,
    MORE_LAST_BITS = LAST_BITS + ROUNDING_TRIES,
    SCALINGS = LAST_BITS + THOROUGH_ROUNDING_TRIES
};

// The largest coordinate of the snapshot, without its sign.
double snapshot_size(const Activation *activation);

// Asks each activation with each of the scalings, in one batch. The moves are in the order of the scalings.
bool ask_scaled(Oracle oracle, const int *scalings, size_t scaling_count, const Activation *activations, size_t count,
                Move *moves, Error *error);

#endif
