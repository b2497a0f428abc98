// A controller's process, and an exchange: one attempt to get its answers to some lines.
#ifndef ASKEW_RUNTIME_CONTROLLER_EXCHANGE_H
#define ASKEW_RUNTIME_CONTROLLER_EXCHANGE_H

#include "base/cancel.h"
#include "proto/activation.h"
#include "runtime/controller/child.h"
#include "runtime/controller/labelled_log.h"

#include <signal.h>

// How long a controller may take to finish once its input has ended.
enum { CONTROLLER_FINISH_MS = 2000 };

// A line whose answer is known. It is sent after each batch, and gets a different answer if the controller wrote an
// extra line before it.
typedef struct {
    Text line;
    Vec2 target;
    int colors;
    bool is_unreliable; // the controller does not always answer it the same way
} EndMarker;

// Set the fields before `failed` that you need, and zero the rest. The process is started when it is first asked.
typedef struct {
    const char *command;
    ChildKind kind;
    int patience_ms;                                        // for each answer
    const CancelToken *cancel;                              // cancels a wait; may be NULL
    void (*on_wait)(size_t new_answers, int64_t waited_us); // called at least every 100 ms of a wait; may be NULL
    int on_wait_ms;                                         // if positive, on_wait is also called at least this often
    // Writes the label for stderr, such as "run 7, robot 0, cycle 12", of activation `index` of the current call. If
    // this is NULL, the label is the snapshot.
    void (*describe)(void *context, size_t index, Text *label);
    void *context;
    const char *role; // what messages call it; NULL for "controller"
    size_t failed;    // after a failure: the index of the activation that caused it
    size_t awaited;   // during a call: the index of the activation whose answer is to come next
    Child child;
    Text unread; // output that does not form a whole line yet
    LabelledLog log;
    EndMarker marker;
} Controller;

typedef enum {
    EXCHANGE_IN_PROGRESS,
    EXCHANGE_ANSWERED,
    EXCHANGE_DIED,
    EXCHANGE_SILENT,
    EXCHANGE_BAD_ANSWER,
    EXCHANGE_EXTRA_ANSWER,
    EXCHANGE_ABORTED // the program cannot be started, or the wait was cancelled
} ExchangeResult;

// Set the fields before `sent`, and zero the rest.
typedef struct {
    const char *unsent, *end; // the lines, each with its newline
    size_t count;
    Move *moves;
    int colors;
    Text *reply;        // if not NULL, it receives the answer's text, and `moves` is not used
    size_t first_index; // of its first line, among the activations of the current call
    size_t sent, answered;
} Exchange;

static inline const char *controller_role(const Controller *controller) {
    return controller->role ? controller->role : "controller";
}

// After a failure the process has been killed, and the error says what it did.
ExchangeResult exchange_try(Controller *controller, Exchange *exchange, Error *error);

// For an exchange that has all its answers: waits this long for an extra one, which is a failure.
ExchangeResult exchange_await_extra(Controller *controller, Exchange *exchange, int wait_ms, Error *error);

// Call it between exchanges. It forwards what the controller has written to stderr, and reaps its background jobs.
void controller_poll(Controller *controller);

// Closes the controller's input, and waits up to CONTROLLER_FINISH_MS for it to exit. If it has not, kills it and
// prints a note.
void controller_stop(Controller *controller);

#endif
