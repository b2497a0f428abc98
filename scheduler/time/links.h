// The links between the scheduler and its robots, as a state machine that is told the time. It gets one answer from one
// robot, even if messages are lost, delayed, duplicated or truncated, or the robot is paused or restarted. Process and
// link faults act here. They can delay an answer or prevent it, but never change it.
//
// It decides when each message leaves and arrives, and never sees what a message holds. The robots at the far end are
// either real processes (runtime/link/channel.c) or computed ones (simulated_run.c), so every clock has these same
// rules.
//
//     scheduler                       this file                        robot
//     links_ask ------------------> faults, delay -----------------> RobotEnds.deliver
//     links_step returns ANSWERED <-- faults, delay <--------------- links_robot_sends
#ifndef ASKEW_SCHEDULER_TIME_LINKS_H
#define ASKEW_SCHEDULER_TIME_LINKS_H

#include "scheduler/model/fault_firing.h"
#include "scheduler/time/alarms.h"
#include "scheduler/time/transport_faults.h"

typedef enum {
    ROBOT_SILENT,
    ROBOT_ANSWERS,
    ROBOT_ASKS_AGAIN, // it could not read the activation, or has lost it
    ROBOT_RETURNS     // its new process has dialled in
} RobotMessage;

// A time at which something is due. It changes at every cycle, and seldom comes. So its alarm is not moved or removed,
// and when that goes off too early, it is set again.
typedef struct {
    double due_ms, alarm_ms; // each is INFINITY if there is none
} Timeout;

typedef struct {
    bool is_asking;      // an activation has no answer yet
    bool is_awaited;     // links_await is waiting for the robot's return
    bool has_sent;       // this activation, at least once
    bool is_busy;        // the robot has received it, and has sent nothing since
    bool is_down;        // it was killed, and has not returned
    uint32_t activation; // counts them, so that the messages of an earlier one are ignored
    int64_t cycle;
    int losses, unreadable; // counts for this activation, which pace its resends
    double busy_since_ms;
    double down_until_ms, paused_until_ms, cut_until_ms[2]; // the last by LinkDirection
    Timeout patience, resend, sending;
    RobotMessage next_message; // what the robot sends when `sending` is due

    // The fault that has held up this activation most, for the message about a lost robot.
    bool has_cause;
    FaultKind cause;
    double cause_ms, cause_until_ms;

    Resends resends; // of this activation
} LinkState;

// The robots' end of the links. Neither function may call links_step.
typedef struct {
    void *context;
    // The activation reaches the robot, perhaps damaged. It must reply through links_robot_sends.
    void (*deliver)(void *context, int robot, bool is_truncated, bool is_duplicated);
    // A kill, a pause or a partition begins, and lasts `ms`. The link's state does not include it yet.
    void (*interrupt)(void *context, int robot, FaultKind kind, double ms);
    // One of those has been ended early. The link's state has the new times, and the pause was to last until this one.
    void (*shorten)(void *context, int robot, double was_paused_until_ms);
} RobotEnds;

typedef struct {
    int count; // of robots
    double patience_ms;
    double resend_ms; // 0 if the scheduler knows of each loss
    World *world;     // borrowed: records the faults and the counts of messages; NULL if there will be no faults
    RobotEnds ends;
} LinksSetup;

// It must not be moved in memory.
typedef struct {
    LinksSetup setup;
    LinkState *states; // owned, by robot
    TransportFaults faults;
    Alarms alarms;
    double now_ms;           // the owner sets it before each call, apart from links_step; it never falls
    double stalled_until_ms; // see links_excuse_stall
    int64_t looks;           // so far
    MessageCounts *counts, unreported_counts;
} Links;

typedef enum { LINK_NO_NEWS, LINK_ANSWERED, LINK_RETURNED, LINK_LOST } LinkNewsKind;

typedef struct {
    LinkNewsKind kind;
    int robot;
} LinkNews;

// Prepares for a run. `links` is {0}, or is left from an earlier run, whose memory is then used again.
void links_reset(Links *links, const LinksSetup *setup);
void links_free(Links *links);
// Takes on the scenario's process and link faults.
void links_add_faults_of(Links *links, const Scenario *scenario);
// Adds or ends a process or link fault. Other changes are not its concern.
void links_apply_change(Links *links, const LiveChange *change);

// Sends the robot an activation, in place of any earlier one. `cycle` is the number of looks before this one.
void links_ask(Links *links, int robot, int64_t cycle);
// Stops waiting for the robot. No news will come of what it was asked.
void links_withdraw(Links *links, int robot);
// Gives a robot that is being waited for the whole patience, from now.
void links_restart_patience(Links *links, int robot);
// Whether the robot is there to look. If it is not, the patience starts, and the news will be RETURNED or LOST.
bool links_await(Links *links, int robot);

// Tells what the robot sends, at this time or a later one. It replaces a message that has not been sent yet.
void links_robot_sends(Links *links, int robot, RobotMessage message, double at_ms);

// Returns when links_step is next due, or INFINITY.
static inline double links_due_ms(const Links *links) {
    return alarms_due_ms(&links->alarms);
}

// Moves the time forward to links_due_ms, and does one thing that is due. After LOST, the owner withdraws the question.
LinkNews links_step(Links *links);

// Real time went on for `stall_ms` until `until_ms`, while askew itself stood still. No robot's patience counts that.
void links_excuse_stall(Links *links, double stall_ms, double until_ms);

// Returns "killed", "paused" or "partitioned" if an injected fault has the robot in that state, or else NULL.
const char *links_interruption_name(const Links *links, int robot, double now_ms);

// For a robot that has just been lost. If an injected fault explains that, says so in `why` and returns true.
bool links_blame_fault(const Links *links, int robot, Error *why);

#endif
