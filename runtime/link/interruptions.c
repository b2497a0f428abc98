// A robot that askew started gets a signal. Any other is told of its kill or pause in the reply to its next request.
// During a partition, the hub does not reply to the robot.
#include "runtime/link/interruptions.h"

#include "runtime/link/local_robot.h"

// A robot that askew did not start cannot be woken, so it pauses in parts of this length at most.
enum { PAUSE_PART_MS = 250 };

int channel_silence_left_ms(Channel *channel) {
    double left_ms = channel->silent_until_ms > 0 ? channel->silent_until_ms - channels_now_ms(channel->group) : 0;
    return (int)later_ms(0, round(earlier_ms(left_ms, PAUSE_PART_MS)));
}

// After a kill it is back at once, and is then paused for the rest of the kill's length.
void channel_send_fault_if_owed(Channel *channel) {
    int left_ms = channel_silence_left_ms(channel);
    if (!channel->link->holds_request || !channel->link->allows_faults || (!channel->is_owed_kill && !left_ms)) {
        return;
    }
    link_send_fault(channel->link, channel->is_owed_kill ? 0 : left_ms);
    channel->killed_pipe = channel->is_owed_kill ? channel->link->request.pipe : channel->killed_pipe;
    channel->is_owed_kill = false;
}

void channels_interrupt(void *context, int robot, FaultKind kind, double ms) {
    Channel *channel = &((ChannelGroup *)context)->channels[robot];
    Link *link = channel->link;
    uint64_t whole_ms = (uint64_t)ceil(ms);
    outage_excuse(&channel->outage, link, whole_ms);
    if (fault_is_signal(kind) && !link->local) {
        channel->silent_until_ms = later_ms(channel->silent_until_ms, channel->group->links.now_ms + ms);
        channel->is_owed_kill = channel->is_owed_kill || kind == FAULT_KILL;
        channel->is_owed = channel->is_owed && kind != FAULT_KILL;
        channel_send_fault_if_owed(channel);
    } else if (kind == FAULT_PAUSE) {
        local_robot_pause(link->local, whole_ms);
    } else if (kind == FAULT_KILL) {
        channel->killed_pipe = link->request.pipe;
        channel->is_owed = false;
        local_robot_kill(link->local, whole_ms);
    } else {
        uint64_t until_ms = now_ms(link->hub->loop) + whole_ms;
        link->muted_until_ms = until_ms > link->muted_until_ms ? until_ms : link->muted_until_ms;
    }
}

static uint64_t whole_ms_until(const Links *links, double until_ms) {
    return (uint64_t)ceil(later_ms(0, until_ms - links->now_ms));
}

void channels_shorten_interruptions(void *context, int robot, double was_paused_until_ms) {
    (void)was_paused_until_ms;
    ChannelGroup *group = context;
    Channel *channel = &group->channels[robot];
    Links *links = &group->links;
    const LinkState *state = &links->states[robot];
    Link *link = channel->link;
    uint64_t cut_ms = whole_ms_until(links, later_ms(state->cut_until_ms[TO_ROBOT], state->cut_until_ms[FROM_ROBOT]));
    double silent_until_ms = later_ms(state->down_until_ms, state->paused_until_ms);
    link->muted_until_ms = now_ms(link->hub->loop) + cut_ms;
    channel->outage.excused_until_ms = 0;
    outage_excuse(&channel->outage, link, cut_ms + whole_ms_until(links, silent_until_ms));
    if (link->local) {
        local_robot_shorten_faults(link->local, whole_ms_until(links, state->down_until_ms),
                                   whole_ms_until(links, state->paused_until_ms));
        return;
    }
    channel->silent_until_ms = earlier_ms(channel->silent_until_ms, silent_until_ms);
    if (state->next_message == ROBOT_ANSWERS) {
        links_robot_sends(links, robot, ROBOT_ANSWERS, channel->silent_until_ms);
    }
}
