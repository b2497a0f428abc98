// The robots that have dialled in, by name. The hub keeps a link for each.
#ifndef ASKEW_RUNTIME_LINK_HUB_H
#define ASKEW_RUNTIME_LINK_HUB_H

#include "proto/message.h"
#include "runtime/link/port.h"

enum { MAX_ATTACHED_ROBOTS = 4096, HUB_TICK_MS = 100 };

typedef struct Hub Hub;

// One robot, by name. The link outlives the robot's connection while a run uses it or askew supervises the robot.
typedef struct Link {
    Hub *hub;
    char name[NAME_BYTES];
    char controller[NAME_BYTES];                         // the label that it announced
    cJSON *algorithms;                                   // owned: the names that it announced, or NULL for any
    bool takes_batches, reports_progress, allows_faults; // as it announced
    Envelope request;                                    // its latest request; `pipe` is 0 before the first
    bool holds_request;                                  // that request has had no reply yet
    uint64_t muted_until_ms;                             // by a partition fault, which also stops `wait` replies
    uint64_t awaited_until_ms; // it is carrying out a fault, and should be back by then; 0 once it is
    uint64_t heard_ms;         // when it last sent a request, or was sent `wait`
    int failures;              // runs failed in a row; with any, it is set aside: used only if no other robot fits
    bool is_barred;            // it failed so recently that it is not used at all
    bool is_held; // by a run that goes at the pace of a person or of the wall clock, so it may be busy for long
    uint64_t failed_ms;
    uint64_t excused_until_ms; // its latest failure was a timeout, and is forgotten if it answers by then
    char *last_failure;        // owned: the message of its latest failure
    struct LocalRobot *local;  // or NULL for a robot that askew did not start
    struct Channel *channel;   // or NULL while it is free
    // The local robot sets the first of these callbacks, and the channel the others.
    void (*on_arrival)(struct LocalRobot *local);
    void (*on_request)(struct Channel *channel, const cJSON *message);
    void (*on_progress)(struct Channel *channel, const cJSON *message);
    void (*on_tick)(struct Channel *channel);
    void (*on_broken)(struct Channel *channel, const char *why);
} Link;

struct Hub {
    uv_loop_t *loop;
    Port port;
    Link **links; // owned, sorted by name
    int link_count;
    struct NameClaim *claims; // owned
    int claim_count;
    Timer *tick, *claim_timer;
    bool dismissing;     // every request now gets `bye`
    Callback *on_change; // a robot has come or gone, or its availability has changed; may be NULL
    void *context;
};

bool hub_open(Hub *hub, uv_loop_t *loop, Error *error);
// Frees the links, so close all channels and free all local robots first.
void hub_close(Hub *hub);

Link *hub_find(const Hub *hub, const char *name);
// The name must not be in use.
Link *hub_add(Hub *hub, const char *name);

// Says `bye` to each robot as soon as it has a request open.
void hub_dismiss(Hub *hub);

// Whether the robot is connected, and has been heard from as recently as a live robot would be.
bool link_is_present(const Link *link);
// Whether it is away for a moment because it was told to carry out a fault.
bool link_is_awaited(const Link *link);
// Replies to the open request with a `fault`: a pause of this length, or for 0 a kill.
void link_send_fault(Link *link, int pause_ms);
// Sets the robot aside because it has failed a run, and bars it for a while. Its failures are forgotten when it
// connects again, or after ten minutes.
void link_set_aside(Link *link, const char *why);
void link_clear_failures(Link *link);
void link_hold(Link *link, bool is_held);
// Replies to the open request.
void link_reply(Link *link, const char *body, size_t size);
// Replies to the open request with an `error`.
void link_refuse(Link *link, const char *reason);

#endif
