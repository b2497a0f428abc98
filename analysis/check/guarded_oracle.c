// A question passes through the determinism guard, then the time limit, and then reaches whoever answers.
//
// A search may ask thousands of questions in one call, and a slow controller would then overrun the time limit by
// minutes. So under a time limit a call is split into batches, with a look at the clock before each. They start with
// one question, and double for as long as they are answered quickly. A built-in algorithm answers at once, so for it
// the search's own tests of the token are enough.
#include "analysis/check/guarded_oracle.h"

#include "runtime/link/oracle_choice.h"

#include <uv.h>

enum { QUICK_BATCH_NS = 50 * 1000 * 1000, MAX_BATCH_SIZE = 1024 };

static bool ask_source(GuardedOracle *guarded, const Activation *activations, size_t count, Move *moves, Error *error) {
    bool answered = oracle_ask(guarded->source, activations, count, moves, error);
    guarded->source_failed |= !answered;
    return answered;
}

static bool ask_within_time_limit(void *context, const Activation *activations, size_t count, Move *moves,
                                  Error *error) {
    GuardedOracle *guarded = context;
    if (!guarded->time_limit) {
        return ask_source(guarded, activations, count, moves, error);
    }
    for (size_t done = 0, size; done < count; done += size) {
        if (cancel_reason(guarded->time_limit) == CANCEL_TIME_LIMIT) {
            guarded->timed_out = true;
            return FAIL(error, "the time limit has passed");
        }
        size = guarded->batch_size < count - done ? guarded->batch_size : count - done;
        uint64_t began_ns = uv_hrtime();
        if (!ask_source(guarded, &activations[done], size, &moves[done], error)) {
            return false;
        }
        if (size == guarded->batch_size && size < MAX_BATCH_SIZE && uv_hrtime() - began_ns < QUICK_BATCH_NS) {
            guarded->batch_size *= 2;
        }
    }
    return true;
}

bool guarded_oracle_open(GuardedOracle *guarded, const Scenario *model, const CheckOptions *options,
                         OracleGuards guards, Error *error) {
    *guarded =
        (GuardedOracle){.oracle = {ask_within_time_limit, guarded},
                        .options = options,
                        .source = options->oracle,
                        .time_limit = options->deadline_ns && check_asks_controller(options) ? guards.time_limit : NULL,
                        .batch_size = 1};
    if (guards.checks_determinism && check_asks_controller(options)) {
        guarded->determinism.inner = guarded->oracle;
        guarded->oracle = determinism_oracle(&guarded->determinism);
    }
    return options->oracle.ask ||
           oracle_choose(&guarded->source, &guarded->controller, model, options->exec, guards.cancel, error);
}

void guarded_oracle_restart(GuardedOracle *guarded) {
    controller_stop(&guarded->controller);
    if (guarded->options->restart) {
        guarded->options->restart(guarded->options->oracle.context);
    }
}

void guarded_oracle_close(GuardedOracle *guarded) {
    controller_stop(&guarded->controller);
    determinism_free(&guarded->determinism);
}
