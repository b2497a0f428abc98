// A run's use of one link: it sends an activation to the robot, and reports the answer or the failure by a callback.
#ifndef ASKEW_RUNTIME_LINK_CHANNEL_H
#define ASKEW_RUNTIME_LINK_CHANNEL_H

#include "runtime/link/hub.h"
#include "scheduler/adversary/transport_faults.h"

// What the channels of one run share. No callback may close a channel.
typedef struct {
    TransportFaults transport_faults;
    int patience_ms, colors;
    int64_t controller_us; // how long the latest answer from an outside controller took
    void *context;
    void (*answered)(void *context, int robot, const Move *move);
    void (*returned)(void *context);                                      // after channel_await
    void (*failed)(void *context, int robot, bool lost, const char *why); // `lost`: it did not answer in time
} ChannelGroup;

typedef struct Channel {
    ChannelGroup *group;
    Link *link;
    int robot;
    bool asking;  // an activation has no answer yet
    bool awaited; // channel_await is waiting for the robot's next request
    int64_t cycle;
    uint64_t asked_ns;
    int losses; // messages dropped since the look
    char id[17];
    Text activation;    // or a batch of them
    Move *moves;        // borrowed: where the answers to a batch go
    size_t batch_count; // 0 for a single activation
    Timer *patience, *resend, *arrival;
    FiredFaults outbound, inbound; // the faults on the messages that `resend` and `arrival` delay
    bool outbound_is_held;
    Text delayed; // the request that `arrival` will deliver
} Channel;

void channel_open(Channel *channel, ChannelGroup *group, Link *link, int robot);
void channel_close(Channel *channel);

// `cycle` is the number of looks before this one.
void channel_ask(Channel *channel, const Activation *activation, int64_t cycle);
// For a robot that accepts batches. Sends as many activations as fit in one message, and returns their number.
// `answered` is then called once, with all their answers in `moves`. With `restarts`, the robot first restarts its
// controller.
size_t channel_ask_batch(Channel *channel, const Activation *activations, size_t count, bool restarts, Move *moves);
// Stops waiting. No callback is called for what was asked.
void channel_withdraw(Channel *channel);
// Whether the robot is connected with a request open. If it is not, the patience starts, and `returned` or `failed`
// will be called.
bool channel_await(Channel *channel);

#endif
