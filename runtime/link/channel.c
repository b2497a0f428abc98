// The scheduler can only reply, so an activation is sent as the reply to the robot's open request. It has a fresh
// random id, and the answer is the first request that carries that id. Any other request from a robot that was sent the
// activation means that the robot needs it again. The channel gives up when the robot reports a failure, sends an
// invalid move, or has not answered within the patience.
//
// A message that a fault delays waits here, at the scheduler's end. Meanwhile the hub keeps the robot's connection
// alive with `wait` replies. Those, and the requests that follow them, are not messages of the run, and no fault hits
// them.
#include "runtime/link/channel.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "runtime/link/abilities.h"
#include "runtime/link/interruptions.h"
#include "runtime/link/local_robot.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A robot reports its progress in a batch as often as the clock is read, and at least this often.
enum { MAX_PROGRESS_MS = 250 };

static void do_what_is_due(ChannelGroup *group) {
    if (group->setup.on_time) {
        group->setup.on_time(group->setup.context);
        return;
    }
    for (double now = channels_now_ms(group); links_due_ms(&group->links) <= now;) {
        LinkNews news = links_step(&group->links);
        channel_report(&group->channels[news.robot], news.kind);
    }
    channels_wake_at(group, links_due_ms(&group->links));
}

static void on_timer(void *context) {
    ChannelGroup *group = context;
    group->timer_ms = INFINITY;
    do_what_is_due(group);
}

void channel_withdraw(Channel *channel) {
    links_withdraw(&channel->group->links, channel->robot);
    channel->is_owed = false;
    text_free(&channel->activation); // n channels that each kept n points would need quadratic memory
}

static void give_up(Channel *channel, bool lost, const char *why) {
    const ChannelGroup *group = channel->group;
    channel_withdraw(channel);
    if (!lost || group->links.faults.fault_count == 0) { // otherwise the faults may be to blame
        link_set_aside(channel->link, why);
        // A run with a short patience must not take a healthy robot away from other runs.
        int spare_ms = lost ? DEFAULT_PATIENCE_MS - group->setup.patience_ms : 0;
        channel->link->excused_until_ms = spare_ms > 0 ? channel->link->failed_ms + (uint64_t)spare_ms : 0;
    }
    group->setup.failed(group->setup.context, channel->robot, lost, why);
}

static void on_broken(Channel *channel, const char *why) {
    give_up(channel, false, why);
}

// Names what the robot has not answered.
static void describe_question(const Channel *channel, Text *out) {
    const Batch *batch = &channel->batch;
    if (batch->count > 1 && !batch->progress_ms) {
        text_printf(out, "a batch of %zu activations, and does not report how far it has got", batch->count);
        return;
    }
    Text question = {0};
    if (batch->count) {
        json_open_object(&question);
        sight_write(&batch->activations[channel->awaited], &question);
        json_close_object(&question);
    } else {
        text_add(&question, channel->activation.data);
        activation_remove_log_label(&question);
    }
    text_printf(out, "`%s`", excerpt(question.data).text);
    text_free(&question);
}

static void report_loss(Channel *channel) {
    ChannelGroup *group = channel->group;
    Error why;
    group->loss_was_injected = links_blame_fault(&group->links, channel->robot, &why);
    if (group->loss_was_injected) {
        give_up(channel, true, why.text);
        return;
    }
    if (channel_is_asking(channel) && pipe_is_open(channel->link->request.pipe)) {
        Text question = {0};
        describe_question(channel, &question);
        error_set(&why,
                  "gave no answer within the patience of %d ms to %s; it hangs, is cut off, or does not flush "
                  "its output. If it is only slow, raise --patience-ms",
                  group->setup.patience_ms, question.data);
        text_free(&question);
    } else {
        error_set(&why, "stayed away past the patience of %d ms; raise --patience-ms, or set \"on_lost\": \"crash\"",
                  group->setup.patience_ms);
    }
    give_up(channel, true, why.text);
}

static void report_answer(Channel *channel) {
    ChannelGroup *group = channel->group;
    channel_withdraw(channel);
    if (!link_is_built_in(channel->link)) {
        group->controller_us = (int64_t)(uv_hrtime() - channel->asked_ns) / 1000;
    }
    if (channel->link->local) {
        channel->link->local->failure_score = 0;
    }
    group->setup.answered(group->setup.context, channel->robot, channel->batch.count ? channel->moves : &channel->move);
}

void channel_report(Channel *channel, LinkNewsKind news) {
    if (news == LINK_ANSWERED) {
        report_answer(channel);
    } else if (news == LINK_LOST) {
        report_loss(channel);
    }
}

static void send_if_owed(Channel *channel) {
    if (!channel->is_owed || !channel->link->holds_request || channel->is_owed_kill ||
        channel_silence_left_ms(channel)) {
        return;
    }
    assert(channel->activation.length > 0);
    channel->is_owed = false;
    channel->is_working = true;
    for (int copies = channel->owed_duplicated ? 2 : 1; copies > 0; copies--) {
        link_reply(channel->link, channel->activation.data,
                   channel->activation.length / (channel->owed_truncated ? 2 : 1));
    }
}

static void deliver(void *context, int robot, bool is_truncated, bool is_duplicated) {
    Channel *channel = &((ChannelGroup *)context)->channels[robot];
    channel->is_owed = true;
    channel->owed_truncated = is_truncated;
    channel->owed_duplicated = is_duplicated;
    send_if_owed(channel);
}

void channels_apply_change(ChannelGroup *group, const LiveChange *change) {
    group->links.now_ms = channels_now_ms(group);
    links_apply_change(&group->links, change);
    channels_wake_at(group, links_due_ms(&group->links));
}

bool channel_is_held_up(const Channel *channel) {
    return channel->group->links.states[channel->robot].has_cause || channel->outage.is_out;
}

const char *channel_state_name(Channel *channel) {
    const char *injected =
        links_interruption_name(&channel->group->links, channel->robot, channels_now_ms(channel->group));
    return channel->outage.is_out ? "outage" : injected ? injected : "up";
}

// Keeps the answer, and returns true. If the robot has failed instead, that ends the question at once.
static bool read_answer(Channel *channel, const cJSON *message) {
    int colors = channel->group->setup.colors;
    Error why;
    if (strcmp(json_get_string(message, "type"), "failed") == 0) {
        const char *reported = json_get_string(message, "message");
        bool silent = cJSON_IsTrue(json_get(message, "silent"));
        reported = reported ? reported : "failed, and gave no reason";
        error_set(&why, "%s%s", channel->link->local ? reported : excerpt(reported).text,
                  silent && !channel->link->local ? ". If it is only slow, raise --patience-ms" : "");
        give_up(channel, silent, why.text);
        return false;
    }
    if (channel->batch.count ? moves_read(message, channel->batch.count, colors, channel->moves, &why)
                             : move_read(message, &channel->move, &why) && move_check(&channel->move, colors, &why)) {
        return true;
    }
    link_refuse(channel->link, why.text);
    error_prefix(&why, "sent a move that cannot be carried out");
    give_up(channel, false, why.text);
    return false;
}

static RobotMessage read_request(Channel *channel, const cJSON *message) {
    const LinkState *state = &channel->group->links.states[channel->robot];
    const char *id = json_get_string(message, "id");
    if (state->is_down && channel->link->request.pipe != channel->killed_pipe) {
        return ROBOT_RETURNS;
    }
    if (state->is_asking && id && strcmp(id, channel->id) == 0 &&
        strcmp(json_get_string(message, "type"), "ready") != 0) {
        return read_answer(channel, message) ? ROBOT_ANSWERS : ROBOT_SILENT;
    }
    if (channel->is_owed && state->is_asking) {
        send_if_owed(channel);
        return ROBOT_SILENT;
    }
    return state->is_busy && !state->is_down && state->next_message == ROBOT_SILENT ? ROBOT_ASKS_AGAIN : ROBOT_SILENT;
}

static void report_outage(const Channel *channel, double length_ms) {
    const ChannelSetup *setup = &channel->group->setup;
    if (setup->outage) {
        setup->outage(setup->context, channel->robot, length_ms);
    }
}

static void on_tick(Channel *channel) {
    const LinkState *state = &channel->group->links.states[channel->robot];
    if (outage_begins(&channel->outage, channel->link, channel->is_working, state->is_down)) {
        report_outage(channel, -1);
    }
}

static void note_sign_of_life(Channel *channel) {
    if (outage_was_missed(&channel->outage, channel->link, channel->group->links.states[channel->robot].is_down)) {
        report_outage(channel, -1);
    }
    double length_ms = outage_ends(&channel->outage, channel->link);
    if (length_ms >= 0) {
        report_outage(channel, length_ms);
    }
}

// An answer that a robot gives before it has heard of its pause is held back until the pause is over. Before a kill, it
// is lost.
static void on_request(Channel *channel, const cJSON *message) {
    ChannelGroup *group = channel->group;
    channel->is_working = false;
    RobotMessage sent = channel->is_owed_kill ? ROBOT_SILENT : read_request(channel, message);
    bool is_silent = channel_silence_left_ms(channel) > 0;
    if (sent == ROBOT_ANSWERS || (sent != ROBOT_SILENT && !is_silent)) {
        links_robot_sends(&group->links, channel->robot, sent,
                          is_silent ? channel->silent_until_ms : channels_now_ms(group));
    }
    channel_send_fault_if_owed(channel);
    note_sign_of_life(channel);
    if (sent != ROBOT_SILENT) {
        do_what_is_due(group);
    }
}

// The patience applies to each answer, so it starts again when the robot has got to another activation of its batch.
static void on_progress(Channel *channel, const cJSON *message) {
    ChannelGroup *group = channel->group;
    const char *id = json_get_string(message, "id");
    int answered = (int)channel->awaited;
    note_sign_of_life(channel);
    if (!channel_is_asking(channel) || !id || strcmp(id, channel->id) != 0) {
        return;
    }
    channel->link->heard_ms = now_ms(channel->link->hub->loop);
    if (!channel->batch.count) {
        return;
    }
    Error why;
    if (!read_int(json_get(message, "answered"), 0, (int)channel->batch.count - 1, &answered, &why)) {
        error_prefix(&why, "sent a progress report that cannot be read: answered");
        give_up(channel, false, why.text);
    } else if ((size_t)answered != channel->awaited) {
        channel->awaited = (size_t)answered;
        group->links.now_ms = channels_now_ms(group);
        links_restart_patience(&group->links, channel->robot);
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

static void await_answer(Channel *channel, int64_t cycle) {
    ChannelGroup *group = channel->group;
    channel->asked_ns = uv_hrtime();
    if (group->setup.on_time) {
        links_ask(&group->links, channel->robot, cycle);
        return;
    }
    group->links.now_ms = channels_now_ms(group);
    links_ask(&group->links, channel->robot, cycle);
    channels_wake_at(group, links_due_ms(&group->links));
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
    channel->batch.count = 0;
    await_answer(channel, cycle);
}

size_t channel_ask_batch(Channel *channel, const Activation *activations, size_t count, bool restarts, Move *moves) {
    assert(channel->link->takes_batches);
    channel_withdraw(channel);
    draw_id(channel);
    channel->moves = moves;
    channel->awaited = 0;
    int progress_ms = (int)ceil(earlier_ms(channels_longest_sleep_ms(channel->group), MAX_PROGRESS_MS));
    channel->batch = (Batch){activations, count, restarts, channel->link->reports_progress ? progress_ms : 0};
    channel->batch.count = batch_write(&channel->batch, channel->id, &channel->activation);
    await_answer(channel, 0);
    return channel->batch.count;
}

void channels_open(ChannelGroup *group, const ChannelSetup *setup) {
    assert(!group->channels && setup->count > 0);
    *group = (ChannelGroup){.setup = *setup,
                            .channels = allocate((size_t)setup->count, sizeof(Channel)),
                            .timer = timer_new(setup->links[0]->hub->loop, on_timer, group),
                            .opened_ns = uv_hrtime(),
                            .timer_ms = INFINITY,
                            .expected_ms = INFINITY};
    group->setup.links = NULL; // the channels have them
    links_reset(&group->links,
                &(LinksSetup){.count = setup->count,
                              .patience_ms = setup->patience_ms,
                              .resend_ms = setup->resend_ms,
                              .world = setup->world,
                              .ends = {group, deliver, channels_interrupt, channels_shorten_interruptions}});
    for (int i = 0; i < setup->count; i++) {
        Link *link = setup->links[i];
        assert(!link->channel); // a robot plays in one run at a time
        group->channels[i] = (Channel){.group = group,
                                       .link = link,
                                       .robot = i,
                                       .outage = {.pipe = link->request.pipe, .seen_ms = now_ms(link->hub->loop)}};
        link->channel = &group->channels[i];
        link->on_request = on_request;
        link->on_progress = on_progress;
        link->on_tick = on_tick;
        link->on_broken = on_broken;
    }
}

void channels_close(ChannelGroup *group) {
    for (Channel *channel = group->channels; channel && channel < group->channels + group->setup.count; channel++) {
        assert(channel->link->channel == channel);
        channel->link->channel = NULL;
        channel->link->muted_until_ms = 0;
        if (channel->link->local) {
            local_robot_release(channel->link->local, channel_is_asking(channel));
        }
        text_free(&channel->activation);
    }
    links_free(&group->links);
    timer_free(group->timer);
    free(group->channels);
    *group = (ChannelGroup){0};
}
