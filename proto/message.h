// Reads and writes the messages of the robot protocol (docs/reference/protocol.md): activations to a robot, and moves
// from it.
#ifndef ASKEW_PROTO_MESSAGE_H
#define ASKEW_PROTO_MESSAGE_H

#include "base/json.h"
#include "base/text.h"
#include "proto/activation.h"

enum { PROTOCOL_VERSION = 1, MAX_BATCH = 1024 };

// The controller label that askew-robotd announces when it has no --exec.
#define BUILT_IN_CONTROLLER "builtin"

// The key of the label for a controller's stderr. It is the last member of an activation, and is sent only to a robot
// that askew started with a controller.
#define LOG_LABEL "log_label"
// Removes it from an activation's text, in which it is the last member. Returns false if there is none.
bool activation_remove_log_label(Text *activation);

// Parses any message, or a controller's answer. Free the tree with cJSON_Delete.
cJSON *message_parse(const char *body, size_t size, Error *error);

// Writes the whole `activate` object, with no newline.
void activation_write(const Activation *activation, const char *id, Text *out);

typedef struct {
    const Activation *activations;
    size_t count;
    bool restarts;   // the robot first restarts its controller
    int progress_ms; // if positive, how often the robot is to say how far it has got
} Batch;

// Writes the whole `batch` object, with as many of the activations as fit in one message. Returns their number.
size_t batch_write(const Batch *batch, const char *id, Text *out);
// Adds the snapshot, the lights and the coin to an open object.
void sight_write(const Activation *activation, Text *out);

// An activation together with the data that it points to. It must not be copied or moved.
typedef struct {
    Activation activation;
    AlgorithmSpec algorithm;
    Vec2 snapshot[MAX_ROBOTS];
    int lights[MAX_ROBOTS];
} ReceivedActivation;

bool activation_read(const cJSON *message, ReceivedActivation *received, Error *error);

// Adds the members of an answer to an open object.
void move_write(const Move *move, Text *out);
// Writes the answer as an object of its own.
void move_write_object(const Move *move, Text *out);
// Ignores unknown fields, and truncates a long state label.
bool move_read(const cJSON *message, Move *move, Error *error);
// The member `moves`, which answers a batch. moves_read also applies move_check.
void moves_write(const Move *moves, size_t count, Text *out);
bool moves_read(const cJSON *message, size_t count, int colors, Move *moves, Error *error);
// Whether a run with this many colours can carry the move out.
bool move_check(const Move *move, int colors, Error *error);

#endif
