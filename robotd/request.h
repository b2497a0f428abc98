// What a robot sends to the scheduler: `ready`, or its answer to an activation.
#ifndef ASKEW_REQUEST_H
#define ASKEW_REQUEST_H

#include "runtime/controller/controller.h"

typedef struct {
    const char *name, *label, *token; // the label is what it announces as its controller; the token may be NULL
    Controller controller;            // with no command, the built-in algorithms answer
    bool is_local;                    // askew has started it, and ends each activation with a `log_label`
    int64_t activations;
} Sender;

void request_write_ready(const Sender *sender, Text *request);
// A `move`, or a `failed` that tells the scheduler why there is none. `body` is the text of `activate`, and is used up.
void request_write_answer(Sender *sender, const cJSON *activate, Text *body, Text *request);
// The same for a `batch`: `moves` or `failed`.
void request_write_moves(Sender *sender, const cJSON *batch, Text *request);

#endif
