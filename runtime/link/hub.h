// The robots that have dialled in, by name. It checks each request, holds it open, and keeps idle robots waiting.
#ifndef ASKEW_HUB_H
#define ASKEW_HUB_H

#include "proto/message.h"
#include "runtime/link/port.h"

enum { MAX_ATTACHED_ROBOTS = 4096 };

typedef struct Hub Hub;

// A robot's place. It outlives the robot's connection while a run uses it or askew supervises the robot.
typedef struct Link {
    Hub *hub;
    char name[NAME_BYTES];
    char controller[NAME_BYTES]; // the label that it announced
    cJSON *algorithms;           // owned: the names that it announced, or NULL for any
    bool takes_batches;          // as it announced
    Envelope request;            // its latest; `pipe` is 0 before the first
    bool holds_request;          // which has had no reply
    bool muted;                  // by a partition, which stops `wait` as well
    uint64_t heard_ms;
    int failures;   // runs in a row that it has failed. With any, it is set aside: used only where no other will do
    bool is_barred; // it has failed too lately to be used at all
    bool is_held;   // by a run that goes at the pace of a person, or of the wall clock
    uint64_t failed_ms;
    uint64_t excused_until_ms; // its latest failure was silence, and does not count if the answer comes by then
    char *trouble;             // owned: its latest failure
    struct LocalRobot *local;  // or NULL for a robot that askew did not start
    struct Channel *channel;   // or NULL while it is free
    // Those two each set their own callbacks.
    void (*on_arrival)(struct LocalRobot *local);
    void (*on_request)(struct Channel *channel, const cJSON *message, const char *body, size_t size);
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
    Callback *on_change; // a robot has come, gone or changed its standing; may be NULL
    void *context;
};

bool hub_open(Hub *hub, uv_loop_t *loop, Error *error);
// Frees the links, so runs and local robots go first.
void hub_close(Hub *hub);

Link *hub_find(const Hub *hub, const char *name);
Link *hub_add(Hub *hub, const char *name);

// Says `bye` to each robot as soon as it has a request open.
void hub_dismiss(Hub *hub);

// Connected, and heard from as lately as a live robot would be.
bool link_is_present(const Link *link);
// It has failed a run. That is forgotten when it dials in anew, or after ten minutes.
void link_set_aside(Link *link, const char *why);
void link_clear_failures(Link *link);
void link_hold(Link *link, bool is_held);
// Replies to the open request.
void link_reply(Link *link, const char *body, size_t size);
void link_refuse(Link *link, const char *reason);

#endif
