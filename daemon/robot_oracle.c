// A robot's link belongs to the event loop, while a check runs on a thread of its own and expects an oracle that
// blocks. So the thread stores its questions, wakes the loop, and waits on a semaphore. The loop sends the questions in
// batches, or one at a time to a robot that takes no batches, and posts the semaphore once all are answered or one
// has failed. Only one of the two works on the questions at a time, so they need no lock.
#include "daemon/robot_oracle.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

// A robot is not free until it has finished its batch, even if the check is cancelled. And if it reports no progress,
// the patience applies to the whole batch. So batches grow only while they are answered quickly, and shrink when they
// are slow.
enum { QUICK_MS = 50, QUICK_SHARE_OF_PATIENCE = 16 };

struct RobotOracle {
    uv_async_t posted; // first, so that free_handle frees the oracle
    uv_sem_t answered;
    ChannelGroup group;
    Channel *channel;       // the group's only one
    bool is_thread_waiting; // as far as the loop knows
    Error failure;          // once it is set, every question fails
    size_t in_flight;       // the number of questions that the robot is working on
    size_t batch_size;

    // The current call. The two threads take turns to use these.
    const Activation *activations;
    Move *moves;
    size_t count, done;
    Error *error;
    bool must_restart;
};

static bool ask(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    RobotOracle *oracle = context;
    oracle->activations = activations;
    oracle->moves = moves;
    oracle->count = count;
    oracle->done = 0;
    oracle->error = error;
    uv_async_send(&oracle->posted);
    uv_sem_wait(&oracle->answered);
    return oracle->done == count;
}

Oracle robot_oracle_interface(RobotOracle *oracle) {
    return (Oracle){ask, oracle};
}

void robot_oracle_restart(void *oracle) {
    ((RobotOracle *)oracle)->must_restart = true;
}

static void send_questions(RobotOracle *oracle) {
    assert(oracle->is_thread_waiting && oracle->done < oracle->count);
    const Activation *next = &oracle->activations[oracle->done];
    size_t left = oracle->count - oracle->done;
    oracle->group.setup.colors = next->colors;
    if (!oracle->channel->link->takes_batches) {
        oracle->in_flight = 1;
        channel_ask(oracle->channel, next, 0);
        return;
    }
    size_t count = left < oracle->batch_size ? left : oracle->batch_size;
    oracle->in_flight =
        channel_ask_batch(oracle->channel, next, count, oracle->must_restart, &oracle->moves[oracle->done]);
    oracle->must_restart = false;
}

static void resize_batches(RobotOracle *oracle) {
    double took_ms = (double)(uv_hrtime() - oracle->channel->asked_ns) / 1e6;
    double quick_ms = fmin(QUICK_MS, (double)oracle->group.setup.patience_ms / QUICK_SHARE_OF_PATIENCE);
    if (took_ms > 2 * quick_ms) {
        oracle->batch_size = (oracle->in_flight + 1) / 2;
    } else if (took_ms < quick_ms && oracle->in_flight == oracle->batch_size) {
        oracle->batch_size *= 2;
    }
}

static void continue_or_wake_thread(RobotOracle *oracle) {
    if (!oracle->failure.text[0] && oracle->done < oracle->count) {
        send_questions(oracle);
        return;
    }
    if (oracle->done < oracle->count) {
        *oracle->error = oracle->failure;
    }
    oracle->is_thread_waiting = false;
    uv_sem_post(&oracle->answered);
}

static void on_posted(uv_async_t *posted) {
    RobotOracle *oracle = (RobotOracle *)posted;
    oracle->is_thread_waiting = true;
    continue_or_wake_thread(oracle);
}

static void on_answered(void *context, int robot, const Move *move) {
    (void)robot;
    RobotOracle *oracle = context;
    oracle->moves[oracle->done] = *move;
    oracle->done += oracle->in_flight;
    assert(oracle->done <= oracle->count);
    resize_batches(oracle);
    continue_or_wake_thread(oracle);
}

void robot_oracle_abort(RobotOracle *oracle, const char *why) {
    error_set(&oracle->failure, "%s", why);
    channel_withdraw(oracle->channel); // otherwise a late answer would be written to freed moves
    if (oracle->is_thread_waiting) {
        continue_or_wake_thread(oracle);
    }
}

static void on_failed(void *context, int robot, bool lost, const char *why) {
    (void)robot;
    (void)lost;
    RobotOracle *oracle = context;
    Error error;
    error_set(&error, "robot \"%s\": %s", excerpt(oracle->channel->link->name).text, why);
    robot_oracle_abort(oracle, error.text);
}

RobotOracle *robot_oracle_new(Link *link, const Scenario *scenario) {
    RobotOracle *oracle = allocate(1, sizeof(RobotOracle));
    oracle->batch_size = 1;
    channels_open(&oracle->group, &(ChannelSetup){.links = &link,
                                                  .count = 1,
                                                  .patience_ms = scenario->patience_ms,
                                                  .context = oracle,
                                                  .answered = on_answered,
                                                  .failed = on_failed});
    oracle->channel = oracle->group.channels;
    uv_async_init(link->hub->loop, &oracle->posted, on_posted);
    uv_sem_init(&oracle->answered, 0);
    return oracle;
}

void robot_oracle_free(RobotOracle *oracle) {
    assert(!oracle->is_thread_waiting);
    channels_close(&oracle->group);
    uv_sem_destroy(&oracle->answered);
    uv_close((uv_handle_t *)&oracle->posted, free_handle);
}
