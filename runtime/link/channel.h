// A run's use of the hub's links. A channel carries activations to one real robot, and its answers back. When to send,
// and what faults do, is decided by scheduler/time/links.h, which this file drives with real time and real messages.
#ifndef ASKEW_RUNTIME_LINK_CHANNEL_H
#define ASKEW_RUNTIME_LINK_CHANNEL_H

#include "runtime/link/outage.h"
#include "scheduler/time/links.h"

typedef struct ChannelGroup ChannelGroup;

typedef struct Channel {
    ChannelGroup *group;
    Link *link;
    int robot;
    uint64_t asked_ns;
    char id[17];
    Text activation; // or a batch of them
    Move move;       // the latest answer
    Move *moves;     // borrowed: where the answers to a batch go
    Batch batch;     // as it was sent; its count is 0 for a single activation
    size_t awaited;  // the activation of the batch that the robot last said it was working on
    // The activation is due at the robot, which has no request open for it yet. These say how it is to be sent.
    bool is_owed, owed_truncated, owed_duplicated;
    bool is_working;      // the robot was sent an activation, and has made no request since
    uint32_t killed_pipe; // the connection of the process that was last killed
    // A robot that askew did not start is told of a kill or a pause in the reply to its next request.
    bool is_owed_kill;
    double silent_until_ms;
    OutageWatch outage;
} Channel;

// No callback may close the group.
typedef struct {
    Link *const *links; // one for each robot
    int count;
    int patience_ms, colors;
    double resend_ms;
    World *world; // records process and link faults; NULL if there will be none
    void *context;
    void (*answered)(void *context, int robot, const Move *move);
    void (*failed)(void *context, int robot, bool lost, const char *why); // `lost`: it did not answer in time
    // The robot has left or fallen silent, if `length_ms` is negative. Otherwise it is back. This may be NULL.
    void (*outage)(void *context, int robot, double length_ms);
    // If this is set, the owner steps the links itself, in order with its own events. It is called whenever something
    // may be due. It passes the links' news to channel_report, and ends with channels_wake_at.
    void (*on_time)(void *context);
} ChannelSetup;

// The channels of one run. It starts as {0}, which is closed, and must not be moved in memory.
struct ChannelGroup {
    ChannelSetup setup;
    Links links;
    Channel *channels; // owned, by robot
    Timer *timer;
    uint64_t opened_ns;
    double timer_ms;        // when the timer is due
    double expected_ms;     // the clock will be read again by then, unless askew stands still
    double lag_ms;          // the most by which that was missed
    int64_t controller_us;  // how long the latest answer from an outside controller took
    bool loss_was_injected; // an injected fault explains the latest lost robot
};

// The group's time starts here.
void channels_open(ChannelGroup *group, const ChannelSetup *setup);
void channels_close(ChannelGroup *group);
// Reads the real clock.
double channels_now_ms(ChannelGroup *group);
// The longest that the clock goes unread while a robot is awaited.
double channels_longest_sleep_ms(const ChannelGroup *group);
// Makes sure that the group is woken by this time.
void channels_wake_at(ChannelGroup *group, double due_ms);
// For a group whose owner does not step the links itself.
void channels_apply_change(ChannelGroup *group, const LiveChange *change);

// `cycle` is the number of looks before this one.
void channel_ask(Channel *channel, const Activation *activation, int64_t cycle);
// For a robot that accepts batches. Sends as many activations as fit in one message, and returns their number.
// `answered` is then called once, with all their answers in `moves`. The activations are borrowed until then. With
// `restarts`, the robot first restarts its controller.
size_t channel_ask_batch(Channel *channel, const Activation *activations, size_t count, bool restarts, Move *moves);
// Stops waiting. No callback is called for what was asked.
void channel_withdraw(Channel *channel);
// Calls `answered` or `failed`, if the news is one of those.
void channel_report(Channel *channel, LinkNewsKind news);

// Whether an injected fault or an outage is holding up the answer that the robot owes.
bool channel_is_held_up(const Channel *channel);
// Returns "up", "outage", or what an injected fault has made of it: "killed", "paused" or "partitioned".
const char *channel_state_name(Channel *channel);

static inline bool channel_is_asking(const Channel *channel) {
    return channel->group->links.states[channel->robot].is_asking;
}

#endif
