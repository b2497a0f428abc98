// Asks a controller many activations at once, and still tells the user which one caused a failure or a log line.
//
// A batch is sent in one go, since a round trip for each line would be slow. If that fails, or the controller writes to
// stderr, the lines are sent again one at a time to find the cause. That is valid because a controller must answer from
// the activation alone.
//
// Answers are matched to activations by their order, so one extra line of output would shift all later answers. To
// detect that, each batch ends with an end marker: an earlier activation whose answer is known.
#include "runtime/controller/controller.h"

#include "base/memory.h"
#include "runtime/controller/ask_again.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// An Error must hold the repeat command, the message, and the context that callers put before them.
enum { MAX_REPEAT_BYTES = sizeof(Error) / 3, PREFIX_BYTES = sizeof(Error) / 6 };
// How long to wait for an extra answer: after each line while searching for one, and when the end marker suggests that
// one is coming.
enum { EXTRA_ANSWER_MS = 2, SUSPECTED_EXTRA_ANSWER_MS = 500 };

static const char UNKNOWN_ACTIVATION[] = "controller";

// The lines of one call.
typedef struct {
    const char *first, *end;
    size_t count;
    int colors;
    Move *moves;
} LineBatch;

static const char *next_line(const char *line) {
    return strchr(line, '\n') + 1;
}

static void set_label(Controller *controller, size_t index, const char *line) {
    Text *label = &controller->log.label;
    text_clear(label);
    if (controller->describe) {
        controller->describe(controller->context, index, label);
        return;
    }
    const char *end = next_line(line) - strlen("}\n");
    const char *sight = memmem(line, (size_t)(end - line), "\"snapshot\"", strlen("\"snapshot\""));
    text_add(label, sight ? excerpt_bytes(sight, (size_t)(end - sight)).text : UNKNOWN_ACTIVATION);
}

// Asks one line, and restarts the controller if it dies. What it writes to stderr when it dies again is dropped, since
// that would repeat the first message.
static ExchangeResult ask_one(Controller *controller, Exchange question, int extra_wait_ms, Error *error) {
    LabelledLog *log = &controller->log;
    ExchangeResult result = EXCHANGE_DIED;
    for (int tries = 0; result == EXCHANGE_DIED && tries < CONTROLLER_TRIES; tries++) {
        Exchange exchange = question;
        size_t held_before = log->held.length;
        log->is_holding = tries > 0;
        result = exchange_try(controller, &exchange, error);
        result = result == EXCHANGE_ANSWERED && extra_wait_ms
                     ? exchange_await_extra(controller, &exchange, extra_wait_ms, error)
                     : result;
        if (log->is_holding && result == EXCHANGE_DIED && log->held.length) {
            text_end_at(&log->held, log->held.data + held_before);
        }
    }
    log->is_holding = false;
    if (result == EXCHANGE_DIED) {
        Error death = *error;
        error_set(error, "%.200s on each of %d tries; run it by hand, and make it read lines until its input ends",
                  death.text, CONTROLLER_TRIES);
    }
    return result;
}

// Asks lines [from, to) one at a time. After a failure, `controller->failed` is the index of the line.
static ExchangeResult ask_one_by_one(Controller *controller, const LineBatch *batch, size_t from, size_t to,
                                     int extra_wait_ms, Error *error) {
    const char *line = batch->first;
    for (size_t i = 0; i < to; i++, line = next_line(line)) {
        if (i < from) {
            continue;
        }
        set_label(controller, i, line);
        Exchange question = {line, next_line(line), 1, &batch->moves[i], .colors = batch->colors, .first_index = i};
        ExchangeResult result = ask_one(controller, question, extra_wait_ms, error);
        if (result != EXCHANGE_ANSWERED) {
            controller->failed = i;
            return result;
        }
    }
    return EXCHANGE_ANSWERED;
}

// Locates a failure that did not recur: at the first answer that differs between the two tries, or else where the first
// try's answers ended.
static size_t first_difference(const Move *before, const Move *now, size_t from, size_t to) {
    while (from < to && vec_is_zero(vec_sub(before[from].target, now[from].target)) &&
           before[from].light == now[from].light) {
        from++;
    }
    return from;
}

// Asks the lines from `from` on again, one at a time. `first` is the result of sending them at once, and `answered` is
// the index at which those answers ended.
static ExchangeResult find_cause(Controller *controller, const LineBatch *batch, size_t from, size_t answered,
                                 ExchangeResult first, Error *error) {
    Move *before = duplicate(batch->moves, batch->count, sizeof(Move));
    Error again;
    int extra_wait_ms = first == EXCHANGE_EXTRA_ANSWER ? EXTRA_ANSWER_MS : 0;
    ExchangeResult result = ask_one_by_one(controller, batch, from, batch->count, extra_wait_ms, &again);
    if (result != EXCHANGE_ANSWERED) {
        *error = again;
    } else if (first != EXCHANGE_ANSWERED && first != EXCHANGE_DIED) {
        controller->failed = first_difference(before, batch->moves, from, answered - (answered == batch->count));
        error_prefix(error, "fails only now and then, so it does not answer from the activation alone");
        result = first;
    }
    free(before);
    return result;
}

// Picks an answered line as the end marker, unless there is one already. An answer that stays in place is too common to
// serve.
static void choose_marker(EndMarker *marker, const LineBatch *batch, size_t answered) {
    const char *line = batch->first;
    for (size_t i = 0; i < answered && !marker->is_unreliable; i++, line = next_line(line)) {
        if (marker->line.length && marker->colors == batch->colors) {
            return;
        }
        text_clear(&marker->line);
        if (!vec_is_zero(batch->moves[i].target)) {
            text_add_bytes(&marker->line, line, (size_t)(next_line(line) - line));
            marker->target = batch->moves[i].target;
            marker->colors = batch->colors;
        }
    }
}

// Asks lines [from, count) at once, and stores how many of them were answered.
static ExchangeResult ask_together(Controller *controller, const LineBatch *batch, size_t from, size_t *answered,
                                   Error *error) {
    EndMarker *marker = &controller->marker;
    assert(from <= 1 && from < batch->count);
    bool is_marked = marker->line.length && marker->colors == batch->colors && !marker->is_unreliable;
    const char *first = from ? next_line(batch->first) : batch->first;
    size_t count = batch->count - from;
    Text lines = {0};
    text_add_bytes(&lines, first, (size_t)(batch->end - first));
    text_add(&lines, is_marked ? marker->line.data : "");
    Move *moves = allocate(count + 1, sizeof(Move));
    Exchange exchange = {lines.data, lines.data + lines.length, count + is_marked,
                         moves,      .colors = batch->colors,   .first_index = from};
    ExchangeResult result = exchange_try(controller, &exchange, error);
    if (result == EXCHANGE_ANSWERED && is_marked && !vec_is_zero(vec_sub(moves[count].target, marker->target))) {
        result = exchange_await_extra(controller, &exchange, SUSPECTED_EXTRA_ANSWER_MS, error);
        marker->is_unreliable = true;
    }
    *answered = exchange.answered < count ? exchange.answered : count;
    memcpy(batch->moves + from, moves, count * sizeof(Move));
    free(moves);
    text_free(&lines);
    return result;
}

// A new process gets its first line alone, since what it writes to stderr at start-up would not be written again. A
// controller that has just written to stderr will probably do so again, so it gets all the lines one at a time.
static ExchangeResult ask_lines(Controller *controller, const LineBatch *batch, Error *error) {
    LabelledLog *log = &controller->log;
    size_t single_count = log->has_text || batch->count == 1 ? batch->count : !controller->child.pid;
    log->has_text = false;
    ExchangeResult result = ask_one_by_one(controller, batch, 0, single_count, 0, error);
    if (result != EXCHANGE_ANSWERED || single_count == batch->count) {
        return result;
    }
    size_t answered;
    choose_marker(&controller->marker, batch, single_count);
    log->has_text = false;
    log->is_holding = true;
    result = ask_together(controller, batch, single_count, &answered, error);
    log->is_holding = false;
    text_clear(&log->label);
    text_add(&log->label, UNKNOWN_ACTIVATION);
    if (result == EXCHANGE_ABORTED || (result == EXCHANGE_ANSWERED && !log->has_text)) {
        return result;
    }
    return find_cause(controller, batch, single_count, single_count + answered, result, error);
}

static void add_repeat_command(const Controller *controller, const LineBatch *batch, Error *error) {
    const char *start = batch->first;
    for (size_t i = 0; i < controller->failed; i++) {
        start = next_line(start);
    }
    Text line = {0};
    Text repeat = {0};
    text_add_bytes(&line, start, strcspn(start, "\n"));
    write_ask_again(controller->command, &line, MAX_REPEAT_BYTES, &repeat);
    Error cause = *error;
    error_set(error, "%.*s%s", (int)(sizeof cause.text - PREFIX_BYTES - repeat.length), cause.text, repeat.data);
    text_free(&line);
    text_free(&repeat);
}

ControllerResult controller_ask(Controller *controller, const Text *lines, size_t count, int colors, Move *moves,
                                Error *error) {
    assert(count > 0 && lines->length > 0 && lines->data[lines->length - 1] == '\n');
    LineBatch batch = {text_string(lines), text_string(lines) + lines->length, count, colors, moves};
    controller->failed = 0;
    controller_poll(controller);
    ExchangeResult result = ask_lines(controller, &batch, error);
    labelled_log_release(&controller->log, count == 1 ? text_string(&controller->log.label) : UNKNOWN_ACTIVATION);
    if (result == EXCHANGE_ANSWERED) {
        choose_marker(&controller->marker, &batch, count);
        return CONTROLLER_ANSWERED;
    }
    error_prefix(error, "controller `%s`", excerpt(controller->command).text);
    if (result != EXCHANGE_ABORTED) {
        add_repeat_command(controller, &batch, error);
    }
    return result == EXCHANGE_SILENT ? CONTROLLER_SILENT : CONTROLLER_BROKEN;
}

bool controller_ask_line(Controller *controller, const Text *line, Text *reply, Error *error) {
    Exchange exchange = {line->data, line->data + line->length, 1, .reply = reply};
    text_clear(reply);
    text_clear(&controller->log.label);
    text_add(&controller->log.label, controller_role(controller));
    return exchange_try(controller, &exchange, error) == EXCHANGE_ANSWERED ||
           FAIL_IN(error, "%s `%s`", controller_role(controller), excerpt(controller->command).text);
}

static bool ask_batch(void *controller, const Activation *activations, size_t count, Move *moves, Error *error) {
    Text lines = {0};
    for (size_t i = 0; i < count; i++) {
        activation_write(&activations[i], "batch", &lines);
        text_add(&lines, "\n");
    }
    ControllerResult result = controller_ask(controller, &lines, count, activations[0].colors, moves, error);
    text_free(&lines);
    return result == CONTROLLER_ANSWERED;
}

Oracle controller_oracle(Controller *controller) {
    return (Oracle){ask_batch, controller};
}
