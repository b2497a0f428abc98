// The one interface for asking an algorithm: activations in, moves out. A call blocks, and an oracle belongs to one
// thread.
#ifndef ASKEW_PROTO_ORACLE_H
#define ASKEW_PROTO_ORACLE_H

#include "base/error.h"
#include "base/progress.h"
#include "proto/activation.h"

#include <stddef.h>

// All activations of one call must have the same number of colours. The returned moves have passed move_check.
typedef struct {
    bool (*ask)(void *context, const Activation *activations, size_t count, Move *moves, Error *error);
    void *context;
} Oracle;

static inline bool oracle_ask(Oracle oracle, const Activation *activations, size_t count, Move *moves, Error *error) {
    return count == 0 || oracle.ask(oracle.context, activations, count, moves, error);
}

#endif
