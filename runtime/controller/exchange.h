// One try at getting a controller's answers to some lines. Writing and reading overlap, so any number of lines costs
// one round trip.
#ifndef ASKEW_EXCHANGE_H
#define ASKEW_EXCHANGE_H

#include "base/cancel.h"
#include "proto/activation.h"
#include "runtime/controller/child.h"
#include "runtime/controller/labelled_log.h"

#include <signal.h>

// How long a controller may take to finish once its input has ended.
enum { CONTROLLER_FINISH_MS = 2000 };

// A line whose answer is known. It goes behind each batch, and gets another answer if one too many came before it.
typedef struct {
    Text line;
    Vec2 target;
    int colors;
    bool is_useless; // the controller does not always answer the same
} EndMarker;

// Set the fields before `failed` that you need, and zero the rest. The process starts with the first question.
typedef struct {
    const char *command;
    ChildKind kind;
    int patience_ms;                                        // for each answer
    const CancelToken *cancel;                              // ends a wait; may be NULL
    void (*on_wait)(size_t new_answers, int64_t waited_us); // at least ten times a second during a try; may be NULL
    // Writes the label for stderr, such as "run 7, robot 0, cycle 12", of activation `index` of the current call. If
    // this is NULL, the label is the snapshot.
    void (*describe)(void *context, size_t index, Text *label);
    void *context;
    const char *role; // what messages call it; NULL for "controller"
    size_t failed;    // after a failure: the index of the activation that caused it
    Child child;
    Text unread;
    LabelledLog log;
    EndMarker marker;
} Controller;

typedef enum {
    EXCHANGE_GOING,
    EXCHANGE_ANSWERED,
    EXCHANGE_DIED,
    EXCHANGE_SILENT,
    EXCHANGE_BAD_ANSWER,
    EXCHANGE_EXTRA_ANSWER,
    EXCHANGE_IMPOSSIBLE // it cannot be started, or the wait was cancelled
} ExchangeResult;

// Set the fields before `sent`, and zero the rest.
typedef struct {
    const char *unsent, *end; // the lines, each with its newline
    size_t count;
    Move *moves;
    int colors;
    Text *reply; // or NULL; takes the answer as it is, in the place of `moves`
    size_t sent, answered;
} Exchange;

static inline const char *controller_role(const Controller *controller) {
    return controller->role ? controller->role : "controller";
}

// After a failure the process is gone, and the error says what it did.
ExchangeResult exchange_try(Controller *controller, Exchange *exchange, Error *error);

// For an exchange that has all its answers: waits this long for one more, which is a failure.
ExchangeResult exchange_linger(Controller *controller, Exchange *exchange, int wait_ms, Error *error);

// Between tries: passes on what it has written to stderr, and reaps its background jobs.
void controller_tend(Controller *controller);

// Closes its input, gives it CONTROLLER_FINISH_MS to leave, and kills what is left, with a note.
void controller_stop(Controller *controller);

#endif
