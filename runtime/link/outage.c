// A closed connection shows an outage at once. Silence shows one only if the robot would have spoken: it asks again
// right after `wait`, a built-in algorithm answers at once, and a robot that reports progress does so several times a
// second. Any other robot may just have a slow controller. One of askew's own may just be on a busy machine, and is
// replaced if it stays silent.
#include "runtime/link/outage.h"

#include "runtime/link/abilities.h"

// Silence is counted in ticks, so that a robot is not blamed for time in which askew stood still.
enum { SILENT_TICKS = 1000 / HUB_TICK_MS };
// A robot that hears nothing for some seconds dials again, which it may do this long after the cause has ended.
enum { REDIAL_MS = 1500 };

void outage_excuse(OutageWatch *watch, const Link *link, uint64_t ms) {
    uint64_t until_ms = now_ms(link->hub->loop) + ms + REDIAL_MS;
    watch->excused_until_ms = until_ms > watch->excused_until_ms ? until_ms : watch->excused_until_ms;
}

static bool is_excused(const OutageWatch *watch, const Link *link, bool is_killed) {
    return is_killed || now_ms(link->hub->loop) < watch->excused_until_ms;
}

bool outage_begins(OutageWatch *watch, const Link *link, bool is_working, bool is_killed) {
    uint64_t now = now_ms(link->hub->loop);
    if (watch->tick_ms && now - watch->tick_ms > REDIAL_MS) {
        outage_excuse(watch, link, 0);
    }
    watch->tick_ms = now;
    if (watch->is_out) {
        return false;
    }
    bool is_connected = pipe_is_open(link->request.pipe);
    bool should_speak =
        !link->holds_request && !link->local && (!is_working || link_is_built_in(link) || link->reports_progress);
    bool is_in_doubt = (!is_connected || should_speak) && !is_excused(watch, link, is_killed);
    watch->silent_ticks = is_in_doubt ? watch->silent_ticks + 1 : 0;
    watch->seen_ms = is_in_doubt ? watch->seen_ms : now;
    watch->is_out = is_in_doubt && (!is_connected || watch->silent_ticks > SILENT_TICKS);
    return watch->is_out;
}

bool outage_was_missed(OutageWatch *watch, const Link *link, bool is_killed) {
    bool was_missed = !watch->is_out && watch->pipe != link->request.pipe && !is_excused(watch, link, is_killed);
    watch->is_out = watch->is_out || was_missed;
    return was_missed;
}

double outage_ends(OutageWatch *watch, const Link *link) {
    uint64_t now = now_ms(link->hub->loop);
    double length_ms = watch->is_out ? (double)(now - watch->seen_ms) : -1;
    watch->pipe = link->request.pipe;
    watch->seen_ms = now;
    watch->silent_ticks = 0;
    watch->is_out = false;
    return length_ms;
}
