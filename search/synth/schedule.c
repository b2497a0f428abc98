#include "search/synth/schedule.h"

#include <stdlib.h>

Scenario schedule_scenario(Schedule *schedule, const Scenario *model) {
    Scenario scenario = *model;
    int64_t steps = (int64_t)(schedule->steps.count + schedule->loop.count);
    scenario.robots = schedule->robots;
    scenario.adversary = (AdversarySpec){.kind = ADVERSARY_SCRIPT,
                                         .move_ms = model->adversary.move_ms,
                                         .steps = schedule->steps,
                                         .loop = schedule->loop};
    scenario.max_cycles = steps > model->max_cycles ? steps : model->max_cycles;
    return scenario;
}

void schedule_copy(Schedule *copy, const Schedule *schedule) {
    *copy = *schedule;
    copy->steps = steps_copy(schedule->steps);
    copy->loop = steps_copy(schedule->loop);
}

void schedule_from_scenario(Schedule *schedule, const Scenario *scenario) {
    const RobotSpec *robots = scenario->robots;
    schedule_copy(schedule, &(Schedule){{robots[0], robots[1]}, scenario->adversary.steps, scenario->adversary.loop});
}

void schedule_free(Schedule *schedule) {
    free(schedule->steps.items);
    free(schedule->loop.items);
    *schedule = (Schedule){0};
}
