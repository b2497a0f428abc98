// The real clock of a group of channels. It also notices when askew itself has been late.
#include "runtime/link/channel.h"

// While a robot is awaited, the clock is read at least READINGS_PER_PATIENCE times within the patience. A reading that
// is more than STALL_MS late shows that askew itself stood still, which costs the robot at most the time up to when the
// reading was due. A wall-clock run reads it at least every PROBE_MS, so that its lag misses no stall.
enum { READINGS_PER_PATIENCE = 8, STALL_MS = 20, PROBE_MS = 25 };

double channels_longest_sleep_ms(const ChannelGroup *group) {
    double share_ms = (double)group->setup.patience_ms / READINGS_PER_PATIENCE;
    return group->setup.on_time ? earlier_ms(share_ms, PROBE_MS) : share_ms;
}

double channels_now_ms(ChannelGroup *group) {
    uint64_t microseconds = (uv_hrtime() - group->opened_ns) / 1000;
    double now = (double)microseconds / 1000;
    double late_ms = now - group->expected_ms;
    if (late_ms > 0) {
        group->lag_ms = later_ms(group->lag_ms, late_ms);
        group->expected_ms = now + channels_longest_sleep_ms(group);
    }
    if (late_ms > STALL_MS) {
        links_excuse_stall(&group->links, late_ms, now);
    }
    return now;
}

void channels_wake_at(ChannelGroup *group, double due_ms) {
    double now = channels_now_ms(group);
    group->expected_ms =
        isinf(due_ms) ? INFINITY : later_ms(now, earlier_ms(due_ms, now + channels_longest_sleep_ms(group)));
    if (group->expected_ms < group->timer_ms) {
        group->timer_ms = group->expected_ms;
        timer_start(group->timer, (uint64_t)ceil(group->timer_ms - now));
    }
}
