#include "scheduler/model/verdict.h"

#include "base/memory.h"
#include "scheduler/model/cycle.h"
#include "scheduler/model/invariants.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/rest.h"
#include "scheduler/model/shapes.h"

#include <stdlib.h>

bool may_refute(const World *world) {
    return world->scenario->deterministic && !faults_are_to_come(world);
}

// Each robot that can act has seen these positions, and has stayed.
static bool are_at_rest(const World *world) {
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (world_judges(world, robot) && robot->status == ROBOT_ACTIVE &&
            (robot->still_since != world->moves || robot_has_move_pending(robot))) {
            return false;
        }
    }
    return true;
}

static bool rest_for_good(World *world) {
    return are_at_rest(world) && (world->scenario->colors == 1 ||
                                  !revision_rest_follows_lights(world->scenario->revision) || rest_lasts(world));
}

static bool are_deadlocked(const World *world) {
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (robot->status == ROBOT_ACTIVE && (robot->quiet_since != world->changes || robot_has_move_pending(robot) ||
                                              robot_next_light(robot) != robot->light)) {
            return false;
        }
    }
    // With nobody left to look, no coin is tossed and no fault comes due.
    return world->active == 0 || may_refute(world);
}

// Robots that have only ever drawn together are taken to go on so, once each has looked. Others may come near and then
// part, so each must take a whole further cycle. Beside faulty robots, its moves must also be negligible.
static bool all_have_confirmed(const World *world) {
    bool only_draw_together = !world->has_left_hull && world->scenario->colors == 1 && world->correct == world->count;
    int64_t since = world->drawn_at > world->within_since ? world->drawn_at : world->within_since;
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        bool confirms = only_draw_together ? robot->look_number > 0 : robot->stopped_look > since;
        if (world_judges(world, robot) && robot->status == ROBOT_ACTIVE && !confirms) {
            return false;
        }
    }
    return true;
}

static NOINLINE bool have_converged(World *world) {
    bool is_new = world->within_since < 0;
    if (!are_within_eps(world, is_new || all_have_confirmed(world) || are_at_rest(world))) {
        world->within_since = -1;
        return false;
    }
    world->within_since = is_new ? world->summary.cycles : world->within_since;
    return !revision_confirms_convergence(world->scenario->revision) ||
           (are_at_rest(world) ? rest_for_good(world) : all_have_confirmed(world));
}

bool stand_in_goal(const World *world) {
    if (world->judgement.has_goal) {
        return world->judgement.reached;
    }
    if (world->scenario->converge > 0) {
        return are_within_eps(world, true);
    }
    return goal_is_to_gather(world->scenario->goal) ? world->together : shape_state(world) != SHAPE_MISSED;
}

static Outcome present_outcome(World *world) {
    bool has_own_goal = !world->judgement.has_goal;
    if (has_own_goal && world->scenario->converge > 0) {
        if (have_converged(world)) {
            return OUTCOME_CONVERGED;
        }
        return world->within_since < 0 && !world->together && are_deadlocked(world) ? OUTCOME_DEADLOCK : OUTCOME_OPEN;
    }
    if (has_own_goal && goal_is_to_gather(world->scenario->goal)) {
        if (world->together) {
            return rest_for_good(world) ? OUTCOME_GATHERED : OUTCOME_OPEN;
        }
    } else if (are_at_rest(world) && stand_in_goal(world)) {
        bool is_too_fine = has_own_goal && shape_state(world) == SHAPE_TOO_FINE;
        return !rest_for_good(world) ? OUTCOME_OPEN : is_too_fine ? OUTCOME_PRECISION : OUTCOME_REACHED;
    }
    return are_deadlocked(world) && !stand_in_goal(world) ? OUTCOME_DEADLOCK : OUTCOME_OPEN;
}

static bool ask_judge(World *world) {
    JudgedRobot *robots = allocate((size_t)world->count, sizeof(JudgedRobot));
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        point_round(&robot->position, &robots[i].x, &robots[i].y);
        robots[i].light = robot->light;
        robots[i].faulty = robot->byzantine || robot->status == ROBOT_CRASHED;
    }
    Judge judge = world->scenario->judge;
    bool had_reached = world->judgement.reached;
    bool answered = judge.ask(judge.context, robots, world->count, &world->judgement);
    world->moves += had_reached && !world->judgement.reached; // leaving the goal by a colour ends a rest, too
    free(robots);
    world->summary.tolerance = world->judgement.has_goal ? 0 : world->summary.tolerance;
    return answered;
}

NOINLINE void verdict_check_invariants(World *world) {
    bool is_start = world->changes == 1;
    if ((is_within_round(world) && !is_start) || world->guarded_changes == world->changes || world_is_over(world)) {
        return;
    }
    world->guarded_changes = world->changes;
    Outcome outcome = world->motion_start ? invariants_follow(world) : OUTCOME_OPEN;
    if (outcome == OUTCOME_OPEN && world->scenario->judge.ask) {
        outcome = !ask_judge(world) ? OUTCOME_JUDGE_FAILED : world->judgement.holds ? OUTCOME_OPEN : OUTCOME_JUDGED;
    }
    if (outcome != OUTCOME_OPEN) {
        conclude(world, outcome);
    }
}

// Every look ends in a stop.
static NOINLINE void end_still_cycles(World *world) {
    for (int i = 0; world->scenario->timing == TIMING_LC_ATOMIC && i < world->count; i++) {
        cycle_compute(world, i);
    }
    for (int i = 0; i < world->count; i++) {
        if (world->robots[i].phase != PHASE_IDLE && !robot_has_move_pending(&world->robots[i])) {
            cycle_stop(world, i, 1);
        }
    }
}

void verdict_check_goal(World *world) {
    const Scenario *scenario = world->scenario;
    if (scenario->judged) { // a fault may have brought this about, and not a step
        verdict_check_invariants(world);
    }
    // Until a round is over, nobody knows whether its moves broke an invariant.
    if (world_is_over(world) || (scenario->judged && !scenario->judge.ask) ||
        ((scenario->judged || world->motion_start) && is_within_round(world))) {
        return;
    }
    Outcome outcome = present_outcome(world);
    // An answer that has not come may be a move.
    world->verdict_awaits_answers = outcome != OUTCOME_OPEN && world->asked > 0;
    if (outcome == OUTCOME_OPEN || world->asked > 0) {
        return;
    }
    end_still_cycles(world);
    bool is_in_doubt = world->hangs_on_rounding && OUTCOMES[outcome].exit_code == EXIT_OK &&
                       revision_doubts_rounded_success(scenario->revision);
    conclude(world, is_in_doubt ? OUTCOME_PRECISION : outcome);
}

NOINLINE void conclude(World *world, Outcome outcome) {
    world->summary.outcome = outcome;
    if (outcome != OUTCOME_JUDGE_FAILED) {
        world_emit(world, &(Event){.kind = EVENT_VERDICT, .summary = &world->summary});
    }
}
