// Turns a proposed schedule into a refutation, by playing it on the real model with the rules' own answers. The random
// walk is approximate, so nothing that it proposes counts before this step.
//
// The model knows the rules only through their answers. Any other rules that give the same answers to the recorded
// looks therefore have the very same execution, and are refuted too. block_search.c relies on that.
#include "search/synth/refutation.h"

#include "base/growth.h"
#include "scheduler/execution/execution.h"
#include "search/synth/sector_map.h"

#include <assert.h>
#include <stdlib.h>

// Without multiplicity detection, a robot does not see another of its own colour on its own point. The snapshot is then
// empty, and is treated as showing that robot.
static Move answer_and_record(RuleRefutation *refutation, const Rules *rules, const Activation *activation) {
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
    refutation->looks = grow_array(refutation->looks, (size_t)refutation->look_count, sizeof look);
    refutation->looks[refutation->look_count++] = look;
    Activation shown = *activation;
    shown.snapshot = &seen;
    shown.lights = &other;
    return rules_decide(rules, &shown);
}

bool refutation_confirm(RuleRefutation *refutation, const Scenario *model, const Rules *rules) {
    assert(model->robot_count == 2);
    Scenario scenario = schedule_scenario(&refutation->schedule, model);
    Execution execution;
    Error illegal;
    refutation->look_count = 0;
    execution_init(&execution, &scenario, (EventSink){0});
    while (execution_advance(&execution, &illegal) == EXECUTION_ASKS && execution.passes <= 1 &&
           execution.played <= scenario.adversary.steps.count) {
        Move move = answer_and_record(refutation, rules, world_activation(&execution.world, execution.asked));
        world_answer(&execution.world, execution.asked, &move);
    }
    refutation->outcome = execution.world.summary.outcome;
    execution_free(&execution);
    return refutation->outcome == OUTCOME_CYCLE || refutation->outcome == OUTCOME_DEADLOCK;
}

void refutation_free(RuleRefutation *refutation) {
    schedule_free(&refutation->schedule);
    free(refutation->looks);
    *refutation = (RuleRefutation){0};
}

int refutation_colors(const RuleRefutation *refutation) {
    const RobotSpec *robots = refutation->schedule.robots;
    return 1 + (robots[0].light > robots[1].light ? robots[0].light : robots[1].light);
}
