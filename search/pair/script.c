// The search plays on a permissive model, mostly with answers from the answer map, so nothing that it finds is trusted
// yet. This file writes the steps as a scenario of the user's own model, with a scripted adversary. It plays that
// scenario as `askew run` would, asking the algorithm afresh, and accepts only the model's verdict. The simulation
// ignores delta, so the scenario is enlarged until every cut move is long enough.
#include "search/pair/script.h"

#include "scheduler/execution/execution.h"
#include "search/plane.h"

#include <assert.h>
#include <stdlib.h>

// Returns a copy of the steps for an enlarged configuration, in which the robots get the same snapshots.
static Steps enlarged_steps(Steps steps, double enlargement) {
    Steps copy = steps_copy(steps);
    for (size_t i = 0; i < copy.count; i++) {
        copy.items[i].scale /= enlargement;
    }
    return copy;
}

// The first `prefix` steps are played once, and the others form the loop. Without a loop, the run ends with the steps.
static void write_scenario(const Scenario *run, Steps steps, size_t prefix, double enlargement, Scenario *scenario) {
    assert(prefix <= steps.count && run->robot_count == 2);
    Scenario model = *run;
    model.adversary = (AdversarySpec){.kind = ADVERSARY_SCRIPT, .move_ms = model.adversary.move_ms};
    model.start_lights = START_LIGHTS_ANY;
    model.draws_lights = false;
    model.max_cycles = prefix == steps.count                     ? steps_count_looks(steps)
                       : model.max_cycles > (int64_t)steps.count ? model.max_cycles
                                                                 : (int64_t)steps.count;
    scenario_copy(scenario, &model);
    scenario->adversary.steps = enlarged_steps((Steps){steps.items, prefix}, enlargement);
    scenario->adversary.loop = enlarged_steps((Steps){steps.items + prefix, steps.count - prefix}, enlargement);
    for (RobotSpec *robot = scenario->robots; robot < scenario->robots + 2; robot++) {
        robot->at = vec_add(vec_scale(robot->at, enlargement), (Vec2){0, 0});
        robot->has_at = robot->has_deviation = robot->has_mirrored = true;
    }
}

// Starts the robots far enough apart for delta to allow every cut. The factor is a power of two, so their snapshots
// stay the same to the bit. Returns false if there are no steps, or the start would be too far.
static bool write_record(const PairSearch *search, const Lasso *lasso, const StepRecord *record, size_t prefix,
                         Scenario *scenario) {
    double needed = search->model->delta / record->shortest_cut;
    if (!(needed < FARTHEST_START) || record->steps.count == 0) {
        return false;
    }
    RobotSpec robots[2];
    for (int i = 0; i < 2; i++) {
        robots[i] = (RobotSpec){.at = i ? lasso_start(lasso, search->map).gap : (Vec2){0, 0},
                                .deviation = frames_deviation(&lasso->frames, i),
                                .scale = 1,
                                .light = lasso->lights[i],
                                .mirrored = lasso->frames.mirrored[i]};
    }
    Scenario model = *search->model;
    model.robots = robots;
    write_scenario(&model, record->steps, prefix, needed > 0.5 ? 2 / unit_factor(needed * 1.01) : 1, scenario);
    return true;
}

// Plays the script's steps and one pass of its loop, with the algorithm's real answers.
static Outcome play_once(const Scenario *scenario, Asker *asker, bool *lost_digits) {
    Execution execution;
    Error illegal;
    execution_init(&execution, scenario, (EventSink){0});
    while (execution_advance(&execution, &illegal) == EXECUTION_ASKS && execution.passes <= 1 &&
           execution.played <= scenario->adversary.steps.count) {
        PairQuestion question = question_of(world_activation(&execution.world, execution.asked));
        Move move;
        if (!asker_ask(asker, &question, 1, &move)) {
            break;
        }
        world_answer(&execution.world, execution.asked, &move);
    }
    Outcome outcome = execution.world.summary.outcome;
    *lost_digits = *lost_digits || execution.world.summary.near_misses > 0;
    execution_free(&execution);
    return outcome;
}

bool script_refutes(PairSearch *search, const Lasso *lasso, Finding *finding) {
    StepRecord record = {.shortest_cut = INFINITY};
    PairSimulation simulation;
    LoopPass pass;
    double slacks[2 * MAX_LASSO_TURNS];
    bool refutes = lasso_begin(search, lasso, &record, &simulation, slacks);
    size_t prefix = record.steps.count;
    refutes = refutes && lasso_play_pass(search, lasso, &simulation, slacks, &pass) &&
              write_record(search, lasso, &record, prefix, &finding->scenario);
    simulation_end(&simulation);
    if (refutes) {
        finding->multiple = pass.multiple;
        finding->outcome = play_once(&finding->scenario, search->asker, &finding->lost_digits);
        refutes = finding->outcome == OUTCOME_CYCLE || finding->outcome == OUTCOME_DEADLOCK;
        if (!refutes) {
            scenario_free(&finding->scenario);
        }
    }
    free(record.steps.items);
    return refutes;
}

// Takes ownership of the scenario. Returns whether it was stored in the search's finding.
static bool report_if_confirmed(PairSearch *search, Scenario *scenario, UndecidedReason reason) {
    assert(search->finding->refutation == REFUTATION_NONE);
    Outcome outcome = play_once(scenario, search->asker, &search->finding->lost_digits);
    bool is_refuted = outcome == OUTCOME_DEADLOCK;
    if (!is_refuted && ((outcome != OUTCOME_BUDGET && outcome != OUTCOME_PRECISION) || search->finding->undecided)) {
        scenario_free(scenario);
        return false;
    }
    Finding *finding = search->finding;
    finding_free(finding);
    finding->refutation = is_refuted ? REFUTATION_EXACT : REFUTATION_NONE;
    finding->undecided = is_refuted ? UNDECIDED_NONE : outcome == OUTCOME_PRECISION ? UNDECIDED_PRECISION : reason;
    finding->scenario = *scenario;
    finding->outcome = outcome;
    finding->multiple = 1;
    return true;
}

bool script_report_undecided(PairSearch *search, const Lasso *start, const Turn *turns, int count,
                             UndecidedReason reason) {
    StepRecord record = {.shortest_cut = INFINITY};
    StepRecord valid = record; // the record up to the last turn that was played completely
    PairSimulation simulation;
    lasso_begin(search, start, &record, &simulation, NULL);
    for (int i = 0; i < count && simulation_look(&simulation, &turns[i]) && simulation.slack[0] >= 0 &&
                    simulation.slack[1] >= 0 && simulation_advance(&simulation, &turns[i]);
         i++) {
        valid = record;
    }
    simulation_end(&simulation);
    valid.steps.items = record.steps.items;
    Scenario scenario;
    bool reported = write_record(search, start, &valid, valid.steps.count, &scenario) &&
                    report_if_confirmed(search, &scenario, reason);
    free(record.steps.items);
    return reported;
}

void script_report_run(PairSearch *search, const Scenario *run, Steps steps, Outcome outcome) {
    size_t shown = 0;
    for (int looks = 0; shown < steps.count && (looks < MAX_REPORTED_TURNS || outcome != OUTCOME_BUDGET); shown++) {
        looks += steps.items[shown].kind == STEP_LOOK;
    }
    Scenario scenario;
    write_scenario(run, (Steps){steps.items, shown}, shown, 1, &scenario);
    report_if_confirmed(search, &scenario, UNDECIDED_NEVER_MET);
}
