// Gets one answer from one robot, even if messages are lost, delayed, duplicated or truncated, or the robot is
// restarted.
//
// The scheduler can only reply, so an activation is sent as the reply to the robot's open request. It has a fresh
// random id, and the answer is the first request that carries that id. Any other request gets the same activation
// again. That one rule covers lost messages, stale and repeated answers, and restarts. It is safe because robots are
// oblivious: being asked twice changes nothing in them. The channel gives up when the robot reports a failure, sends an
// invalid move, or has not answered within the patience.
//
// Process and link faults act here too, between the hub and that rule. They can delay an answer or prevent it, but
// never change it.
#include "runtime/link/channel.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "runtime/link/local_robot.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

// After each of the first two losses, the activation is sent again in the loop's next turn. Later tries are 1 ms apart,
// the shortest time that libuv measures.
enum { PROMPT_RESENDS = 2, RESEND_MS = 1 };

void channel_withdraw(Channel *channel) {
    channel->asking = channel->awaited = channel->outbound_is_held = channel->link->muted = false;
    timer_stop(channel->patience);
    timer_stop(channel->resend);
    timer_stop(channel->arrival);
    text_free(&channel->activation); // n channels that each kept n points would need quadratic memory
}

static void give_up(Channel *channel, bool lost, const char *why) {
    channel_withdraw(channel);
    if (!lost || channel->group->transport_faults.fault_count == 0) { // otherwise the faults may be to blame
        link_set_aside(channel->link, why);
        // A run with a short patience must not take a healthy robot away from other runs.
        int spare_ms = lost ? DEFAULT_PATIENCE_MS - channel->group->patience_ms : 0;
        channel->link->excused_until_ms = spare_ms > 0 ? channel->link->failed_ms + (uint64_t)spare_ms : 0;
    }
    channel->group->failed(channel->group->context, channel->robot, lost, why);
}

static void on_broken(Channel *channel, const char *why) {
    give_up(channel, false, why);
}

static void on_patience_over(void *context) {
    Channel *channel = context;
    Error why;
    if (channel->asking && !channel->link->muted && pipe_is_open(channel->link->request.pipe)) {
        error_set(&why,
                  "gave no answer within the patience of %d ms to `%s`; it hangs, is cut off, or does not flush "
                  "its output. If it is only slow, raise --patience-ms",
                  channel->group->patience_ms, excerpt(channel->activation.data).text);
    } else {
        error_set(&why, "stayed away past the patience of %d ms; raise --patience-ms, or set \"on_lost\": \"crash\"",
                  channel->group->patience_ms);
    }
    give_up(channel, true, why.text);
}

static void resend_soon(Channel *channel) {
    timer_start(channel->resend, channel->losses++ < PROMPT_RESENDS ? 0 : RESEND_MS);
}

static void send_activation(Channel *channel, FiredFaults fired) {
    if (fired.drop) {
        resend_soon(channel);
        return;
    }
    for (int copies = fired.duplicate ? 2 : 1; copies > 0; copies--) {
        link_reply(channel->link, channel->activation.data, channel->activation.length / (fired.truncate ? 2 : 1));
    }
}

// Sends the activation, if the robot has a request open and no message is being delayed.
static void transmit(Channel *channel) {
    if (!channel->asking || !channel->link->holds_request || timer_is_running(channel->resend) ||
        timer_is_running(channel->arrival)) {
        return;
    }
    assert(channel->activation.length > 0);
    if (!channel->outbound_is_held) {
        channel->outbound = fire_link_faults(&channel->group->transport_faults, channel->robot, channel->cycle, true);
    }
    channel->outbound_is_held = !channel->outbound_is_held && channel->outbound.delay_ms > 0;
    if (channel->outbound_is_held) {
        timer_start(channel->resend, (uint64_t)channel->outbound.delay_ms);
    } else {
        send_activation(channel, channel->outbound);
    }
}

static void on_resend_due(void *context) {
    Channel *channel = context;
    channel->link->muted = false;
    transmit(channel);
}

static bool read_answer(const Channel *channel, const cJSON *message, Move *move, Error *why) {
    int colors = channel->group->colors;
    return channel->batch_count ? moves_read(message, channel->batch_count, colors, channel->moves, why)
                                : move_read(message, move, why) && move_check(move, colors, why);
}

static void take_answer(Channel *channel, const cJSON *message) {
    Move move;
    Error why;
    if (strcmp(json_get_string(message, "type"), "failed") == 0) {
        const char *reported = json_get_string(message, "message");
        bool silent = cJSON_IsTrue(json_get(message, "silent"));
        reported = reported ? reported : "failed, and gave no reason";
        error_set(&why, "%s%s", channel->link->local ? reported : excerpt(reported).text,
                  silent && !channel->link->local ? ". If it is only slow, raise --patience-ms" : "");
        give_up(channel, silent, why.text);
    } else if (!read_answer(channel, message, &move, &why)) {
        if (channel->link->holds_request) {
            link_refuse(channel->link, why.text);
        }
        error_prefix(&why, "sent a move that cannot be carried out");
        give_up(channel, false, why.text);
    } else {
        channel_withdraw(channel);
        if (strcmp(channel->link->controller, BUILT_IN_CONTROLLER) != 0) {
            channel->group->controller_us = (int64_t)(uv_hrtime() - channel->asked_ns) / 1000;
        }
        if (channel->link->local) {
            channel->link->local->failure_score = 0;
        }
        channel->group->answered(channel->group->context, channel->robot,
                                 channel->batch_count ? channel->moves : &move);
    }
}

static void deliver(Channel *channel, const cJSON *message) {
    const char *id = json_get_string(message, "id");
    if (channel->asking && id && strcmp(id, channel->id) == 0 &&
        strcmp(json_get_string(message, "type"), "ready") != 0) {
        take_answer(channel, message);
    } else {
        transmit(channel);
    }
}

static void deliver_bytes(Channel *channel, const char *body, size_t size, FiredFaults fired) {
    Error why;
    const char *end = memrchr(body, '}', size); // the cut falls inside the object, whatever space follows it
    cJSON *message = message_parse(body, fired.truncate && end ? (size_t)(end - body) / 2 : size, &why);
    for (int copies = fired.duplicate ? 2 : 1; message && copies > 0; copies--) {
        deliver(channel, message);
    }
    if (!message && channel->link->holds_request) {
        link_refuse(channel->link, why.text);
    }
    cJSON_Delete(message);
}

static void on_arrival_due(void *context) {
    Channel *channel = context;
    deliver_bytes(channel, channel->delayed.data, channel->delayed.length, channel->inbound);
}

static void on_request(Channel *channel, const cJSON *message, const char *body, size_t size) {
    if (channel->awaited) {
        channel_withdraw(channel);
        channel->group->returned(channel->group->context);
        return;
    }
    if (!channel->asking || channel->link->muted || timer_is_running(channel->arrival)) {
        return;
    }
    channel->inbound = fire_link_faults(&channel->group->transport_faults, channel->robot, channel->cycle, false);
    if (channel->inbound.drop) {
        if (!timer_is_running(channel->resend)) {
            resend_soon(channel);
        }
    } else if (channel->inbound.delay_ms > 0) {
        text_clear(&channel->delayed);
        text_add_bytes(&channel->delayed, body, size);
        timer_start(channel->arrival, (uint64_t)channel->inbound.delay_ms);
    } else if (channel->inbound.truncate || channel->inbound.duplicate) {
        deliver_bytes(channel, body, size, channel->inbound);
    } else {
        deliver(channel, message);
    }
}

// Ids are random, so they tell a robot nothing, and an answer meant for another run or an earlier daemon never matches.
static void draw_id(Channel *channel) {
    static _Thread_local Random ids;
    if (ids.state == 0) {
        ids.state = random_mix(uv_hrtime()) ^ (uint64_t)uv_os_getpid();
    }
    snprintf(channel->id, sizeof channel->id, "%016" PRIx64, random_bits(&ids));
}

static void apply_process_faults(Channel *channel, FiredFaults fired) {
    assert(channel->link->local || (fired.pause_ms < 0 && fired.kill_ms < 0)); // the runner refuses other signals
    if (fired.pause_ms >= 0) {
        local_robot_pause(channel->link->local, fired.pause_ms);
    }
    if (fired.kill_ms >= 0) {
        local_robot_kill(channel->link->local, fired.kill_ms);
    }
    if (fired.partition_ms >= 0) {
        channel->link->muted = true;
        timer_start(channel->resend, (uint64_t)fired.partition_ms);
    }
}

static void await_answer(Channel *channel, int64_t cycle) {
    channel->asked_ns = uv_hrtime();
    channel->asking = true;
    channel->cycle = cycle;
    channel->losses = 0;
    apply_process_faults(channel, fire_process_faults(&channel->group->transport_faults, channel->robot, cycle));
    transmit(channel);
    timer_start_timeout(channel->patience, (uint64_t)channel->group->patience_ms);
}

// Reopens the activation's object to add the label as its last member.
static void add_log_label(Text *activation, int robot, int64_t cycle) {
    char label[64];
    snprintf(label, sizeof label, "robot %d, cycle %" PRId64, robot, cycle);
    text_end_at(activation, activation->data + activation->length - 1);
    json_add_string(activation, LOG_LABEL, label);
    json_close_object(activation);
}

void channel_ask(Channel *channel, const Activation *activation, int64_t cycle) {
    channel_withdraw(channel);
    draw_id(channel);
    activation_write(activation, channel->id, &channel->activation);
    if (channel->link->local && channel->link->local->launch.command) {
        add_log_label(&channel->activation, channel->robot, cycle + 1);
    }
    channel->batch_count = 0;
    await_answer(channel, cycle);
}

size_t channel_ask_batch(Channel *channel, const Activation *activations, size_t count, bool restarts, Move *moves) {
    assert(channel->link->takes_batches);
    channel_withdraw(channel);
    draw_id(channel);
    channel->moves = moves;
    channel->batch_count = batch_write(activations, count, restarts, channel->id, &channel->activation);
    await_answer(channel, 0);
    return channel->batch_count;
}

bool channel_await(Channel *channel) {
    if (channel->link->holds_request && pipe_is_open(channel->link->request.pipe)) {
        return true;
    }
    if (!channel->awaited) {
        channel->awaited = true;
        timer_start_timeout(channel->patience, (uint64_t)channel->group->patience_ms);
    }
    return false;
}

void channel_open(Channel *channel, ChannelGroup *group, Link *link, int robot) {
    assert(!link->channel); // a robot plays in one run at a time
    uv_loop_t *loop = link->hub->loop;
    *channel = (Channel){.group = group,
                         .link = link,
                         .robot = robot,
                         .patience = timer_new(loop, on_patience_over, channel),
                         .resend = timer_new(loop, on_resend_due, channel),
                         .arrival = timer_new(loop, on_arrival_due, channel)};
    link->channel = channel;
    link->on_request = on_request;
    link->on_broken = on_broken;
}

void channel_close(Channel *channel) {
    assert(channel->link->channel == channel);
    channel->link->channel = NULL;
    channel->link->muted = false;
    if (channel->link->local) {
        local_robot_release(channel->link->local, channel->asking);
    }
    timer_free(channel->patience);
    timer_free(channel->resend);
    timer_free(channel->arrival);
    text_free(&channel->activation);
    text_free(&channel->delayed);
}
