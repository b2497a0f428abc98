// Changes that come to a run from outside: faults that are added or ended, and robots that leave or return. Each waits
// in a queue until the driver says that its moment has come.
#include "runtime/run/runner.h"

#include "base/growth.h"
#include "runtime/link/abilities.h"

#include <assert.h>

static void note_applied(Runner *runner, const LiveChange *change) {
    RunMoment now = {true, runner->world->summary.cycles, world_now_ms(runner->world)};
    if (change->kind == CHANGE_ADD_FAULT) {
        runner->faults.items[change->id - 1].added = now;
    } else if (change->kind == CHANGE_END_FAULT) {
        runner->faults.items[change->id - 1].ended = now;
    }
}

// Faults are added in the order of their ids, and end after that. Other changes need not wait for them: the end of a
// partition may be the very thing that a model fault is waiting for.
static bool must_wait(const LiveChange *change, int first_waiting_id) {
    return first_waiting_id && change_has_fault(change) && change->id >= first_waiting_id;
}

void runner_apply_changes(Runner *runner) {
    int kept = 0;
    int first_waiting_id = 0;
    for (int i = 0; i < runner->change_count && !world_is_over(runner->world); i++) {
        LiveChange change = runner->changes[i];
        if (!must_wait(&change, first_waiting_id) && runner->setup.driver->change(runner, &change)) {
            note_applied(runner, &change);
        } else if (!world_is_over(runner->world)) {
            first_waiting_id = first_waiting_id || change.kind != CHANGE_ADD_FAULT ? first_waiting_id : change.id;
            runner->changes[kept++] = change;
        }
    }
    runner->change_count = kept;
}

void runner_queue_change(Runner *runner, LiveChange change) {
    assert(runner->setup.driver->change);
    runner->changes = grow_array(runner->changes, (size_t)runner->change_count, sizeof(LiveChange));
    runner->changes[runner->change_count++] = change;
}

bool runner_can_carry_out(const Runner *runner, const Fault *fault, Error *error) {
    if (fault_is_model(fault->kind) || runner->setup.scenario->clock == CLOCK_SIMULATED) {
        return true;
    }
    if (!runner->links) {
        return FAIL(error, "%s acts on robot processes and their links, and the inline engine has none",
                    FAULT_NAMES[fault->kind]);
    }
    for (int i = 0; fault_is_signal(fault->kind) && i < runner->world->count; i++) {
        if ((fault->robot == EVERY_ROBOT || fault->robot == i) && !link_takes_signals(runner->links[i])) {
            return FAIL(error,
                        "%s is a signal, and askew did not start robot %d (\"%s\"), which does not allow faults; start "
                        "it with askew-robotd --allow-faults",
                        FAULT_NAMES[fault->kind], i, excerpt(runner->links[i]->name).text);
        }
    }
    return true;
}
