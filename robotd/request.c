#include "robotd/request.h"

#include "algorithms/algorithm.h"
#include "base/json_writer.h"
#include "proto/rules.h"

#include <inttypes.h>
#include <string.h>

static void begin_request(const Sender *sender, const char *type, Text *request) {
    text_clear(request);
    json_open_object(request);
    json_add_string(request, "type", type);
    json_add_string(request, "robot", sender->name);
    if (sender->token) {
        json_add_string(request, "token", sender->token);
    }
}

void request_write_ready(const Sender *sender, Text *request) {
    begin_request(sender, "ready", request);
    json_add_int(request, "protocol", PROTOCOL_VERSION);
    json_add_string(request, "controller", sender->label);
    json_add_bool(request, "batch", true);
    json_add_true_if(request, "progress", sender->controller.command != NULL); // a built-in batch takes no time
    json_add_true_if(request, "faults", sender->allows_faults);
    if (!sender->controller.command && !sender->is_local) {
        json_open_array(json_key(request, "algorithms"));
        for (const Algorithm *const *algorithm = ALGORITHMS; *algorithm; algorithm++) {
            json_write_string(json_item(request), (*algorithm)->name);
        }
        json_close_array(request);
    }
    json_close_object(request);
}

void request_write_progress(const Sender *sender, const char *id, size_t answered, Text *request) {
    begin_request(sender, "progress", request);
    json_add_string(request, "id", id);
    json_add_int(request, "answered", (int64_t)answered);
    json_close_object(request);
}

static void copy_label(void *label, size_t index, Text *out) {
    (void)index;
    text_add(out, label);
}

// Sets the label for the controller's stderr. A robot that askew started is sent its number and the cycle, and removes
// them from the activation so that its controller cannot use them. Other robots are not told.
static void take_log_label(Sender *sender, const cJSON *activate, Text *body, Text *label) {
    const char *given = sender->is_local ? json_get_string(activate, LOG_LABEL) : NULL;
    if (given && activation_remove_log_label(body)) {
        text_add(label, given);
    } else {
        text_printf(label, "%s, activation %" PRId64, excerpt(sender->name).text, ++sender->activations);
    }
}

static int colors_of(const cJSON *activate) {
    const cJSON *colors = json_get(activate, "colors");
    return cJSON_IsNumber(colors) ? colors->valueint : json_get(activate, "light") ? MAX_COLORS : 1;
}

// The controller is sent the scheduler's own text, so that it also sees fields that this program does not know.
static ControllerResult ask_controller(Sender *sender, const cJSON *activate, Text *body, Move *move, Error *error) {
    Text label = {0};
    take_log_label(sender, activate, body, &label);
    for (size_t i = 0; i < body->length; i++) { // another scheduler may spread its JSON over several lines
        if (strchr("\r\n", body->data[i])) {
            body->data[i] = ' ';
        }
    }
    text_add(body, "\n");
    sender->controller.describe = copy_label;
    sender->controller.context = label.data;
    ControllerResult result = controller_ask(&sender->controller, body, 1, colors_of(activate), move, error);
    text_free(&label);
    return result;
}

// A later scheduler may send rules that this program cannot read. It must then fail, and not answer as if there were
// none.
static bool check_rules(const AlgorithmSpec *algorithm, Error *error) {
    static char last_valid[sizeof algorithm->rules];
    if (!algorithm->rules[0] || strcmp(algorithm->rules, last_valid) == 0) {
        return true;
    }
    Rules rules;
    if (!rules_parse(algorithm->rules, &rules, error)) {
        return FAIL_IN(error, "cannot read the rules, and may need an upgrade");
    }
    rules_free(&rules);
    memcpy(last_valid, algorithm->rules, sizeof last_valid);
    return true;
}

static bool ask_built_in(const cJSON *activate, Move *move, Error *error) {
    static ReceivedActivation received;
    if (!activation_read(activate, &received, error)) {
        return FAIL_IN(error, "cannot read the activation");
    }
    const Algorithm *algorithm = algorithm_find(received.algorithm.name);
    if (!algorithm) {
        return FAIL(error, "it has no built-in algorithm \"%s\"; start askew-robotd with --exec CMD",
                    excerpt(received.algorithm.name).text);
    }
    return check_rules(&received.algorithm, error) && algorithm_answer(algorithm, &received.activation, move, error);
}

// Opens the request's object. Returns true if the caller should add the moves.
static bool begin_answer(const Sender *sender, const cJSON *question, const char *type, ControllerResult result,
                         const Error *error, Text *request) {
    const char *id = json_get_string(question, "id");
    begin_request(sender, result == CONTROLLER_ANSWERED ? type : "failed", request);
    json_add_string(request, "id", id ? id : "");
    if (result != CONTROLLER_ANSWERED) {
        json_add_string(request, "message", error->text);
        json_add_true_if(request, "silent", result == CONTROLLER_SILENT);
    }
    return result == CONTROLLER_ANSWERED;
}

void request_write_answer(Sender *sender, const cJSON *activate, Text *body, Text *request) {
    Move move;
    Error error;
    ControllerResult result;
    if (sender->controller.command) {
        result = ask_controller(sender, activate, body, &move, &error);
    } else {
        result = ask_built_in(activate, &move, &error) ? CONTROLLER_ANSWERED : CONTROLLER_BROKEN;
    }
    if (begin_answer(sender, activate, "move", result, &error, request)) {
        move_write(&move, request);
    }
    json_close_object(request);
}

static ControllerResult ask_all(Sender *sender, const cJSON *activations, size_t count, Move *moves, Error *error) {
    if (!sender->controller.command) {
        const cJSON *activate = activations->child;
        while (activate && ask_built_in(activate, moves++, error)) {
            activate = activate->next;
        }
        return activate ? CONTROLLER_BROKEN : CONTROLLER_ANSWERED;
    }
    Text lines = {0};
    for (const cJSON *activate = activations->child; activate; activate = activate->next) {
        json_write(activate, &lines);
        text_add(&lines, "\n");
    }
    sender->controller.describe = NULL;
    ControllerResult result =
        controller_ask(&sender->controller, &lines, count, colors_of(activations->child), moves, error);
    text_free(&lines);
    return result;
}

void request_write_moves(Sender *sender, const cJSON *batch, Text *request) {
    static Move moves[MAX_BATCH];
    const cJSON *activations = json_get(batch, "activations");
    size_t count = cJSON_IsArray(activations) ? (size_t)cJSON_GetArraySize(activations) : 0;
    if (cJSON_IsTrue(json_get(batch, "restart"))) {
        controller_stop(&sender->controller);
    }
    Error error;
    bool fits = (count > 0 && count <= MAX_BATCH) || FAIL(&error, "a batch has 1 to %d activations", MAX_BATCH);
    ControllerResult result = fits ? ask_all(sender, activations, count, moves, &error) : CONTROLLER_BROKEN;
    if (begin_answer(sender, batch, "moves", result, &error, request)) {
        moves_write(moves, count, request);
    }
    json_close_object(request);
}
