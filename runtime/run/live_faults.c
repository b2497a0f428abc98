// Adds faults to a live run and ends them, at a user's request.
#include "runtime/run/runner.h"

#include "scheduler/model/placement.h"

// A change that the user has been told of must be in the trace, even if the process is killed right afterwards.
static void apply_and_store(Runner *runner) {
    runner_pump(runner);
    runner_flush(runner);
}

bool runner_inject(Runner *runner, Fault *faults, int count, Error *error) {
    if (runner->has_ended) {
        return FAIL(error, "the run has ended");
    }
    if (runner->faults.count + count > MAX_FAULTS) {
        return FAIL(error, "the run has reached the limit of %d faults", MAX_FAULTS);
    }
    draw_victims(faults, count, runner->setup.scenario, (uint64_t)runner->faults.count + 1);
    for (int i = 0; i < count; i++) {
        if (!runner_can_carry_out(runner, &faults[i], error)) {
            return false;
        }
    }
    for (int i = 0; i < count; i++) {
        int id = fault_log_append(&runner->faults, &faults[i]);
        runner_queue_change(runner, (LiveChange){CHANGE_ADD_FAULT, .fault = faults[i], .id = id});
    }
    apply_and_store(runner);
    return true;
}

bool runner_end_fault(Runner *runner, int id, Error *error) {
    if (!fault_log_check_end(&runner->faults, id, error)) {
        return false;
    }
    LoggedFault *logged = &runner->faults.items[id - 1];
    logged->is_ending = true;
    runner_queue_change(runner, (LiveChange){CHANGE_END_FAULT, .fault = logged->fault, .id = id});
    apply_and_store(runner);
    return true;
}
