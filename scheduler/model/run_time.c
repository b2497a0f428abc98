// The rest of the model knows a fault's span only as counts of looks, in `at` and `until`. So a fault that starts by
// time is held back with an `at` that is never reached. When one of its times passes, that time is replaced by the
// number of looks taken so far, and from then on it is like any other fault.
#include "scheduler/model/run_time.h"

#include "scheduler/model/fault_firing.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/verdict.h"

#include <assert.h>

void world_set_time(World *world, double now_ms) {
    assert(world_has_times(world) && !world_is_over(world));
    assert(now_ms >= world_now_ms(world) && now_ms <= world->next_fault_ms);
    if (now_ms > world_now_ms(world)) {
        verdict_track_goal(world);
        world->summary.times.elapsed_ms = now_ms;
    }
}

void world_pass_fault_time(World *world) {
    double now_ms = world->next_fault_ms;
    int64_t looks = world->summary.cycles;
    assert(isfinite(now_ms));
    world_set_time(world, now_ms);
    for (ArmedFault *armed = world->faults; armed < world->faults + world->fault_count; armed++) {
        Fault *fault = &armed->fault;
        if (fault->at_ms > 0 && fault->at_ms <= now_ms) {
            fault->at = armed->earliest_look > looks ? armed->earliest_look : looks;
            fault->at_ms = 0;
        }
        if (fault_end_ms(fault) <= now_ms) {
            fault->until = fault->until < looks ? fault->until : looks;
            fault->until_ms = 0;
        }
    }
    faults_find_next_time(world);
    faults_fire_due(world);
}
