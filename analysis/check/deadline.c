#include "analysis/check/deadline.h"

#include <uv.h>

enum { QUICK_BATCH_NS = 50 * 1000 * 1000, LARGEST_BATCH = 1024 };

bool deadline_has_passed(Deadline *deadline) {
    deadline->passed = deadline->end_ns && uv_hrtime() >= deadline->end_ns;
    return deadline->passed;
}

// Batches grow for as long as they are answered quickly.
static bool ask(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    Deadline *deadline = context;
    for (size_t done = 0, size; done < count; done += size) {
        if (deadline_has_passed(deadline)) {
            return FAIL(error, "the time limit has passed");
        }
        size = deadline->end_ns && deadline->batch < count - done ? deadline->batch : count - done;
        uint64_t began_ns = uv_hrtime();
        if (!oracle_ask(deadline->inner, &activations[done], size, &moves[done], error)) {
            return false;
        }
        if (size == deadline->batch && size < LARGEST_BATCH && uv_hrtime() - began_ns < QUICK_BATCH_NS) {
            deadline->batch *= 2;
        }
    }
    return true;
}

Oracle deadline_oracle(Deadline *deadline, Oracle inner) {
    deadline->inner = inner;
    deadline->batch = 1;
    return deadline->end_ns ? (Oracle){ask, deadline} : inner;
}
