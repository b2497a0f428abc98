#include "search/synth/evidence.h"

#include "base/growth.h"
#include "scheduler/adversary/execution.h"
#include "search/synth/sector_map.h"

#include <stdlib.h>

Scenario schedule_scenario(Schedule *schedule, const Scenario *model) {
    Scenario scenario = *model;
    int64_t steps = (int64_t)(schedule->steps.count + schedule->loop.count);
    scenario.robots = schedule->robots;
    scenario.adversary = (AdversarySpec){.kind = ADVERSARY_SCRIPT,
                                         .move_ms = model->adversary.move_ms,
                                         .steps = schedule->steps,
                                         .loop = schedule->loop};
    scenario.clock = CLOCK_VIRTUAL;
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

// Without multiplicity detection, a robot does not see its like on its own point: the snapshot is empty.
static Move answer(Evidence *evidence, const Rules *rules, const Activation *activation) {
    bool sees = activation->count > 0;
    Vec2 seen = sees ? activation->snapshot[0] : (Vec2){0, 0};
    int own = activation->light;
    int other = sees ? activation->lights[0] : own;
    const Rule *rule = rules_match(rules, own, other, seen, activation->algorithm->phi);
    AnsweredLook look = {seen, vec_is_zero(seen) ? 0 : vec_argument(seen), own, other, own, .scale = {0, 1}};
    if (rule) {
        look.light = light_after(rule, own);
        look.move = rule->move;
        look.scale = rule->scale;
        look.degrees = rule_angle_value(rule->angle, activation->algorithm->phi);
    }
    evidence->looks = make_room(evidence->looks, (size_t)evidence->look_count, sizeof look);
    evidence->looks[evidence->look_count++] = look;
    Activation shown = *activation;
    shown.snapshot = &seen;
    shown.lights = &other;
    return rules_decide(rules, &shown);
}

bool evidence_confirm(Evidence *evidence, const Scenario *model, const Rules *rules) {
    Scenario scenario = schedule_scenario(&evidence->schedule, model);
    Execution execution;
    Error illegal;
    evidence->look_count = 0;
    execution_init(&execution, &scenario, (EventSink){0});
    while (execution_advance(&execution, &illegal) == EXECUTION_ASKS && execution.passes <= 1 &&
           execution.played <= scenario.adversary.steps.count) {
        Move move = answer(evidence, rules, world_activation(&execution.world, execution.asked));
        world_answer(&execution.world, execution.asked, &move);
    }
    evidence->outcome = execution.world.summary.outcome;
    execution_free(&execution);
    return evidence->outcome == OUTCOME_CYCLE || evidence->outcome == OUTCOME_DEADLOCK;
}

void evidence_free(Evidence *evidence) {
    schedule_free(&evidence->schedule);
    free(evidence->looks);
    *evidence = (Evidence){0};
}

int evidence_colors(const Evidence *evidence) {
    const RobotSpec *robots = evidence->schedule.robots;
    return 1 + (robots[0].light > robots[1].light ? robots[0].light : robots[1].light);
}
