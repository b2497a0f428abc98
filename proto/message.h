// The bodies of the robot protocol: an activation one way, a move the other.
#ifndef ASKEW_MESSAGE_H
#define ASKEW_MESSAGE_H

#include "base/json.h"
#include "base/text.h"
#include "proto/activation.h"

enum { PROTOCOL_VERSION = 1, MAX_BATCH = 1024 };

// The controller that askew-robotd announces when it has no --exec.
#define BUILT_IN_CONTROLLER "builtin"

// The last field of an activation for a robot that askew has started with a controller: the label for its stderr.
#define LOG_LABEL "log_label"

// Any message, or a controller's answer. Give the tree to cJSON_Delete.
cJSON *message_parse(const char *body, size_t size, Error *error);

// The whole `activate` object, with no newline.
void activation_write(const Activation *activation, const char *id, Text *out);
// The whole `batch` object, with as many of the activations as one message takes. Gives their number.
size_t batch_write(const Activation *activations, size_t count, bool restarts, const char *id, Text *out);
// `,"snapshot":...` and what else was sensed, to continue an object.
void sight_write(const Activation *activation, Text *out);

// An activation that owns what it points to. It must stay where it is.
typedef struct {
    Activation activation;
    AlgorithmSpec algorithm;
    Vec2 snapshot[MAX_ROBOTS];
    int lights[MAX_ROBOTS];
} ReceivedActivation;

bool activation_read(const cJSON *message, ReceivedActivation *received, Error *error);

// `,"target":...` and the other fields of an answer, to continue an object.
void move_write(const Move *move, Text *out);
// Writes the answer as an object of its own.
void move_write_object(const Move *move, Text *out);
// Ignores unknown fields. A long state label is cut.
bool move_read(const cJSON *message, Move *move, Error *error);
// `,"moves":[...]`, the answer to a batch. Reading checks them, too.
void moves_write(const Move *moves, size_t count, Text *out);
bool moves_read(const cJSON *message, size_t count, int colors, Move *moves, Error *error);
// Whether a run with this many colours can carry the move out.
bool move_check(const Move *move, int colors, Error *error);

#endif
