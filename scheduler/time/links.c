// One rule covers every fault: until its answer arrives, an activation is sent again whenever it may have been lost.
// That is safe because robots are oblivious, so being asked twice changes nothing in them. It may have been lost when
// the robot asks again, and when the timeout `resend_ms` has passed. Without a timeout, the scheduler is told of each
// loss instead. A robot that is still working on an activation ignores a second copy of it.
#include "scheduler/time/links.h"

#include "base/hints.h"
#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// The first resends of an activation go at once. Later ones wait a little, so that time passes even if all are lost.
// The same holds for every UNREADABLE_IN_A_ROW-th request that the robot is made to repeat.
enum { PROMPT_RESENDS = 2, RESEND_PAUSE_MS = 1, UNREADABLE_IN_A_ROW = 16 };

// In the order in which they happen at one instant. So an answer that arrives just as a timeout ends is in time.
typedef enum {
    ALARM_FAULT_TIME,
    ALARM_ROBOT_SENDS,
    ALARM_ACTIVATION_ARRIVES,
    ALARM_ANSWER_ARRIVES,
    ALARM_REQUEST_ARRIVES,
    ALARM_ROBOT_REPEATS,
    ALARM_RESEND,
    ALARM_PATIENCE
} AlarmKind;

static const Timeout NO_TIMEOUT = {INFINITY, INFINITY};

void links_reset(Links *links, const LinksSetup *setup) {
    links->setup = *setup;
    links->states = reallocate(links->states, (size_t)setup->count, sizeof(LinkState));
    memset(links->states, 0, (size_t)setup->count * sizeof(LinkState));
    for (LinkState *link = links->states; link < links->states + setup->count; link++) {
        link->patience = link->resend = link->sending = NO_TIMEOUT;
    }
    transport_faults_reset(&links->faults, setup->world);
    links->alarms.count = 0;
    links->now_ms = links->stalled_until_ms = 0;
    links->looks = 0;
    links->counts = setup->world ? &setup->world->summary.times.counts : &links->unreported_counts;
}

void links_free(Links *links) {
    free(links->states);
    transport_faults_free(&links->faults);
    alarms_free(&links->alarms);
    *links = (Links){0};
}

static Alarm alarm_for(const Links *links, int robot, AlarmKind kind, double due_ms) {
    return (Alarm){.due_ms = due_ms,
                   .kind = (uint8_t)kind,
                   .activation = links->states[robot].activation,
                   .robot = (int16_t)robot};
}

static void add_fault(Links *links, const Fault *fault, int id) {
    transport_faults_add(&links->faults, fault, id);
    if (fault_fires_on_time(fault)) {
        alarms_add(&links->alarms, alarm_for(links, 0, ALARM_FAULT_TIME, later_ms(fault->at_ms, links->now_ms)));
    }
}

void links_add_faults_of(Links *links, const Scenario *scenario) {
    for (int i = 0; i < scenario->fault_count; i++) {
        if (!fault_is_model(scenario->faults[i].kind)) {
            add_fault(links, &scenario->faults[i], i + 1);
        }
    }
}

static void set_timeout(Links *links, int robot, Timeout *timeout, AlarmKind kind, double due_ms) {
    timeout->due_ms = due_ms;
    if (due_ms < timeout->alarm_ms) {
        timeout->alarm_ms = due_ms;
        alarms_add(&links->alarms, alarm_for(links, robot, kind, due_ms));
    }
}

// Whether this alarm means that the timeout has come.
static bool has_expired(Links *links, Timeout *timeout, const Alarm *alarm) {
    if (alarm->due_ms != timeout->alarm_ms) { // an earlier alarm has taken its place
        return false;
    }
    double due_ms = timeout->due_ms;
    *timeout = NO_TIMEOUT;
    if (due_ms > alarm->due_ms) {
        set_timeout(links, alarm->robot, timeout, (AlarmKind)alarm->kind, due_ms);
    }
    return due_ms <= alarm->due_ms;
}

void links_restart_patience(Links *links, int robot) {
    set_timeout(links, robot, &links->states[robot].patience, ALARM_PATIENCE,
                later_ms(links->now_ms, links->stalled_until_ms) + links->setup.patience_ms);
}

// Remembers a fault that holds the robot up until this time, unless another does so for longer.
static void note_cause(LinkState *link, FaultKind kind, double ms, double until_ms) {
    if (!link->has_cause || until_ms >= link->cause_until_ms) {
        link->has_cause = true;
        link->cause = kind;
        link->cause_ms = ms;
        link->cause_until_ms = until_ms;
    }
}

static void interrupt(Links *links, int robot, FaultKind kind, double ms, double *until_ms) {
    if (ms < 0) {
        return;
    }
    links->setup.ends.interrupt(links->setup.ends.context, robot, kind, ms);
    *until_ms = later_ms(*until_ms, links->now_ms + ms);
    note_cause(&links->states[robot], kind, ms, *until_ms);
}

static NOINLINE void fire_and_interrupt(Links *links, int robot, int64_t cycle, bool only_on_time) {
    LinkState *link = &links->states[robot];
    Interruptions fired =
        fire_interruptions(&links->faults, (FaultOccasion){robot, cycle, links->now_ms}, only_on_time);
    interrupt(links, robot, FAULT_PAUSE, fired.pause_ms, &link->paused_until_ms);
    interrupt(links, robot, FAULT_KILL, fired.kill_ms, &link->down_until_ms);
    interrupt(links, robot, FAULT_PARTITION, fired.partition_ms[TO_ROBOT], &link->cut_until_ms[TO_ROBOT]);
    interrupt(links, robot, FAULT_PARTITION, fired.partition_ms[FROM_ROBOT], &link->cut_until_ms[FROM_ROBOT]);
    link->is_down = link->is_down || fired.kill_ms >= 0;
}

static void resend_soon(Links *links, int robot, double not_before_ms) {
    LinkState *link = &links->states[robot];
    double soon_ms = later_ms(links->now_ms + (link->losses < PROMPT_RESENDS ? 0 : RESEND_PAUSE_MS), not_before_ms);
    link->losses += link->losses < PROMPT_RESENDS;
    set_timeout(links, robot, &link->resend, ALARM_RESEND, earlier_ms(soon_ms, link->resend.due_ms));
}

// A scheduler that knows of each loss also knows when a partition ends, and sends nothing more until then.
static NOINLINE void lose_message(Links *links, int robot) {
    const LinkState *link = &links->states[robot];
    links->counts->drops++;
    if (links->setup.resend_ms == 0) {
        resend_soon(links, robot, later_ms(link->cut_until_ms[TO_ROBOT], link->cut_until_ms[FROM_ROBOT]));
    }
}

// What other faults have begun goes on. A resend that was waiting for a partition's end is brought forward.
static void shorten_interruptions(Links *links, int robot) {
    LinkState *link = &links->states[robot];
    double now_ms = links->now_ms;
    Interruptions left = remaining_interruptions(&links->faults, robot, now_ms);
    double was_paused_until_ms = link->paused_until_ms;
    link->paused_until_ms = earlier_ms(link->paused_until_ms, now_ms + left.pause_ms);
    link->down_until_ms = earlier_ms(link->down_until_ms, now_ms + left.kill_ms);
    for (LinkDirection way = TO_ROBOT; way < BOTH_DIRECTIONS; way++) {
        link->cut_until_ms[way] = earlier_ms(link->cut_until_ms[way], now_ms + left.partition_ms[way]);
    }
    if (links->setup.resend_ms == 0 && isfinite(link->resend.due_ms)) {
        resend_soon(links, robot, later_ms(link->cut_until_ms[TO_ROBOT], link->cut_until_ms[FROM_ROBOT]));
    }
    links->setup.ends.shorten(links->setup.ends.context, robot, was_paused_until_ms);
}

void links_apply_change(Links *links, const LiveChange *change) {
    if (!change_has_fault(change) || change_acts_on_model(change)) {
        return;
    }
    if (change->kind == CHANGE_ADD_FAULT) {
        add_fault(links, &change->fault, change->id);
        return;
    }
    const Fault *fault = transport_faults_end(&links->faults, change->id);
    for (int i = 0; i < links->setup.count && links->faults.has_interruptions; i++) {
        if (fault->robot == EVERY_ROBOT || fault->robot == i) {
            shorten_interruptions(links, i);
        }
    }
}

static bool is_cut(const Links *links, int robot, LinkDirection direction) {
    return links->now_ms < links->states[robot].cut_until_ms[direction];
}

static void activation_arrives(Links *links, const Alarm *message) {
    LinkState *link = &links->states[message->robot];
    if (link->is_down) { // the robot will ask when it is back
        links->counts->drops++;
    } else if (!link->is_busy) {
        links->counts->drops += message->is_truncated;
        link->is_busy = true;
        link->busy_since_ms = links->now_ms;
        links->setup.ends.deliver(links->setup.ends.context, message->robot, message->is_truncated,
                                  message->is_duplicated);
    }
}

static LinkNewsKind reply_arrives(Links *links, const Alarm *message) {
    int robot = message->robot;
    if (message->is_truncated) { // the scheduler cannot read it, and the robot is made to ask again
        bool waits = ++links->states[robot].unreadable % UNREADABLE_IN_A_ROW == 0;
        links->counts->drops++;
        alarms_add(&links->alarms,
                   alarm_for(links, robot, ALARM_ROBOT_REPEATS, links->now_ms + (waits ? RESEND_PAUSE_MS : 0)));
    } else if (message->kind == ALARM_REQUEST_ARRIVES) {
        resend_soon(links, robot, 0);
    } else {
        links_withdraw(links, robot);
        return LINK_ANSWERED;
    }
    return LINK_NO_NEWS;
}

static LinkDirection direction_of(AlarmKind arrival) {
    return arrival == ALARM_ACTIVATION_ARRIVES ? TO_ROBOT : FROM_ROBOT;
}

static LinkNewsKind message_arrives(Links *links, const Alarm *message) {
    LinkDirection direction = direction_of((AlarmKind)message->kind);
    if (is_cut(links, message->robot, direction)) {
        lose_message(links, message->robot);
    } else if (direction == TO_ROBOT) {
        activation_arrives(links, message);
    } else {
        return reply_arrives(links, message);
    }
    return LINK_NO_NEWS;
}

// Puts a message on the link. `arrival` says what it is. One that no fault delays arrives before this returns.
static LinkNewsKind send_message(Links *links, int robot, AlarmKind arrival) {
    LinkState *link = &links->states[robot];
    LinkDirection direction = direction_of(arrival);
    links->counts->messages++;
    if (is_cut(links, robot, direction)) {
        lose_message(links, robot);
        return LINK_NO_NEWS;
    }
    MessageFaults fired =
        fire_message_faults(&links->faults, (FaultOccasion){robot, link->cycle, links->now_ms}, direction);
    if (fired.drop) {
        note_cause(link, FAULT_DROP, 0, links->now_ms + links->setup.resend_ms);
        lose_message(links, robot);
        return LINK_NO_NEWS;
    }
    Alarm message = alarm_for(links, robot, arrival, links->now_ms + fired.delay_ms);
    message.is_truncated = fired.truncate;
    message.is_duplicated = fired.duplicate;
    links->counts->messages += fired.duplicate;
    if (fired.truncate || fired.delay_ms > 0) {
        note_cause(link, fired.truncate ? FAULT_TRUNCATE : FAULT_DELAY, fired.truncate ? 0 : fired.delay_ms,
                   message.due_ms);
    }
    if (fired.delay_ms == 0) {
        return message_arrives(links, &message);
    }
    alarms_add(&links->alarms, message);
    return LINK_NO_NEWS;
}

static void send_activation(Links *links, int robot) {
    LinkState *link = &links->states[robot];
    assert(link->is_asking);
    links->counts->resends += link->has_sent;
    if (link->has_sent && link->resends.count < MAX_LISTED_RESENDS) {
        link->resends.times_ms[link->resends.count++] = links->now_ms;
    }
    link->has_sent = true;
    if (links->setup.resend_ms > 0) {
        set_timeout(links, robot, &link->resend, ALARM_RESEND, links->now_ms + links->setup.resend_ms);
    }
    send_message(links, robot, ALARM_ACTIVATION_ARRIVES);
}

void links_withdraw(Links *links, int robot) {
    LinkState *link = &links->states[robot];
    link->is_asking = link->is_awaited = link->is_busy = false;
    link->activation++;
    link->patience.due_ms = link->resend.due_ms = INFINITY;
    if (link->next_message != ROBOT_RETURNS) {
        link->next_message = ROBOT_SILENT;
        link->sending.due_ms = INFINITY;
    }
}

void links_ask(Links *links, int robot, int64_t cycle) {
    LinkState *link = &links->states[robot];
    links_withdraw(links, robot);
    links->looks = cycle + 1;
    link->is_asking = true;
    link->has_sent = false;
    link->has_cause = link->has_cause && (link->is_down || link->cause_until_ms > links->now_ms);
    link->cycle = cycle;
    link->losses = link->unreadable = link->resends.count = 0;
    links_restart_patience(links, robot);
    if (links->faults.has_interruptions) {
        fire_and_interrupt(links, robot, cycle, false);
    }
    send_activation(links, robot);
}

bool links_await(Links *links, int robot) {
    LinkState *link = &links->states[robot];
    assert(!link->is_asking);
    if (link->is_down && !link->is_awaited) {
        link->is_awaited = true;
        links_restart_patience(links, robot);
    }
    return !link->is_down;
}

void links_robot_sends(Links *links, int robot, RobotMessage message, double at_ms) {
    LinkState *link = &links->states[robot];
    assert(message != ROBOT_SILENT);
    link->next_message = message;
    set_timeout(links, robot, &link->sending, ALARM_ROBOT_SENDS, later_ms(at_ms, links->now_ms));
}

static LinkNewsKind robot_sends(Links *links, int robot) {
    LinkState *link = &links->states[robot];
    RobotMessage message = link->next_message;
    link->next_message = ROBOT_SILENT;
    link->is_busy = false;
    link->is_down = link->is_down && message != ROBOT_RETURNS;
    if (link->is_awaited && !link->is_down) {
        links_withdraw(links, robot);
        return LINK_RETURNED;
    }
    return !link->is_asking
               ? LINK_NO_NEWS
               : send_message(links, robot, message == ROBOT_ANSWERS ? ALARM_ANSWER_ARRIVES : ALARM_REQUEST_ARRIVES);
}

static LinkNewsKind handle_alarm(Links *links, const Alarm *alarm) {
    int robot = alarm->robot;
    LinkState *link = &links->states[robot];
    bool is_current = alarm->activation == link->activation;
    switch ((AlarmKind)alarm->kind) {
    case ALARM_FAULT_TIME:
        for (int i = 0; i < links->setup.count; i++) {
            fire_and_interrupt(links, i, links->looks, true);
        }
        return LINK_NO_NEWS;
    case ALARM_ROBOT_SENDS:
        return has_expired(links, &link->sending, alarm) ? robot_sends(links, robot) : LINK_NO_NEWS;
    case ALARM_ROBOT_REPEATS:
        return is_current && !link->is_down ? send_message(links, robot, ALARM_REQUEST_ARRIVES) : LINK_NO_NEWS;
    case ALARM_RESEND:
        if (has_expired(links, &link->resend, alarm)) {
            send_activation(links, robot);
        }
        return LINK_NO_NEWS;
    case ALARM_PATIENCE:
        return has_expired(links, &link->patience, alarm) ? LINK_LOST : LINK_NO_NEWS;
    default:
        return is_current ? message_arrives(links, alarm) : LINK_NO_NEWS;
    }
}

LinkNews links_step(Links *links) {
    Alarm alarm = alarms_take_first(&links->alarms);
    links->now_ms = later_ms(links->now_ms, alarm.due_ms);
    return (LinkNews){handle_alarm(links, &alarm), alarm.robot};
}

void links_excuse_stall(Links *links, double stall_ms, double until_ms) {
    links->stalled_until_ms = until_ms;
    for (int i = 0; i < links->setup.count; i++) {
        links->states[i].patience.due_ms += stall_ms;
        links->states[i].busy_since_ms += stall_ms;
    }
}

const char *links_interruption_name(const Links *links, int robot, double now_ms) {
    const LinkState *link = &links->states[robot];
    bool is_partitioned = now_ms < later_ms(link->cut_until_ms[TO_ROBOT], link->cut_until_ms[FROM_ROBOT]);
    return link->is_down ? "killed" : now_ms < link->paused_until_ms ? "paused" : is_partitioned ? "partitioned" : NULL;
}

// A robot that has been free to work on the activation for half of the patience is slow by itself, whatever else has
// happened to it.
bool links_blame_fault(const Links *links, int robot, Error *why) {
    const LinkState *link = &links->states[robot];
    double working_ms = links->now_ms - later_ms(link->busy_since_ms, link->paused_until_ms);
    if (!link->has_cause || (link->is_busy && !link->is_down && working_ms >= links->setup.patience_ms / 2)) {
        return false;
    }
    Text length = {0};
    if (link->cause_ms > 0) {
        text_printf(&length, " of %.6g ms", link->cause_ms);
    }
    bool is_away = link->cause == FAULT_KILL || link->cause == FAULT_PARTITION;
    error_set(
        why,
        "%s the patience of %.0f ms, because of the injected %s%s; raise --patience-ms, or set \"on_lost\": \"crash\"",
        is_away ? "stayed away past" : "gave no answer within", links->setup.patience_ms, FAULT_NAMES[link->cause],
        text_string(&length));
    text_free(&length);
    return true;
}
