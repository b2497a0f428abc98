// One robot of a run, on its link. It asks until the answer comes, through whatever the faults do to the robot and
// to its messages.
#ifndef ASKEW_CHANNEL_H
#define ASKEW_CHANNEL_H

#include "runtime/link/hub.h"
#include "scheduler/adversary/transport_faults.h"

// What the channels of one run share. No callback may close a channel.
typedef struct {
    TransportFaults transport_faults;
    int patience_ms, colors;
    int64_t controller_us; // how long the latest answer took, of those that were not built in
    void *context;
    void (*answered)(void *context, int robot, const Move *move);
    void (*returned)(void *context);                                      // after channel_await
    void (*failed)(void *context, int robot, bool lost, const char *why); // `lost`: it stayed away
} ChannelGroup;

typedef struct Channel {
    ChannelGroup *group;
    Link *link;
    int robot;
    bool asking, awaited;
    int64_t cycle;
    uint64_t asked_ns;
    int losses; // of messages, since the look
    char id[17];
    Text activation;    // or a batch of them
    Move *moves;        // borrowed: where the answers to a batch go
    size_t batch_count; // 0 for a single activation
    Timer *patience, *resend, *arrival;
    FiredFaults outbound, inbound; // of the messages that `resend` and `arrival` hold back
    bool outbound_is_held;
    Text delayed;
} Channel;

void channel_open(Channel *channel, ChannelGroup *group, Link *link, int robot);
void channel_close(Channel *channel);

// `cycle` is the number of looks before this one.
void channel_ask(Channel *channel, const Activation *activation, int64_t cycle);
// For a robot that takes batches. Asks as many as fit into one message, and gives their number. `answered` then gets
// `moves`, which has them all. With `restarts` the robot first starts its controller anew.
size_t channel_ask_batch(Channel *channel, const Activation *activations, size_t count, bool restarts, Move *moves);
// It waits no longer, and no callback comes for what was asked.
void channel_withdraw(Channel *channel);
// Whether the robot is there with a request open. If not, its patience starts, and `returned` or `failed` follows.
bool channel_await(Channel *channel);

#endif
