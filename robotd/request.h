// What a robot sends to the scheduler: `ready`, or its answer to an activation.
#ifndef ASKEW_ROBOTD_REQUEST_H
#define ASKEW_ROBOTD_REQUEST_H

#include "runtime/controller/controller.h"

typedef struct {
    const char *name, *label, *token; // `label` is the controller that it announces; `token` may be NULL
    Controller controller;            // with no command, the built-in algorithms answer
    bool is_local;                    // askew started it, and ends each activation with a `log_label`
    bool allows_faults;
    char **arguments;    // those of main, for starting again after a kill fault
    int64_t activations; // counted for the label on its controller's stderr
} Sender;

void request_write_ready(const Sender *sender, Text *request);
// Says how many activations of the batch with this id the controller has answered.
void request_write_progress(const Sender *sender, const char *id, size_t answered, Text *request);
// Writes a `move`, or a `failed` that tells the scheduler why there is none. `body` is the text of `activate`, and is
// modified.
void request_write_answer(Sender *sender, const cJSON *activate, Text *body, Text *request);
// The same for a `batch`: writes `moves` or `failed`.
void request_write_moves(Sender *sender, const cJSON *batch, Text *request);

#endif
