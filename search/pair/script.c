#include "search/pair/script.h"

#include "scheduler/adversary/execution.h"
#include "search/plane.h"

#include <stdlib.h>

static Steps enlarged_steps(Steps steps, double enlargement) {
    Steps copy = steps_copy(steps);
    for (size_t i = 0; i < copy.count; i++) {
        copy.items[i].scale /= enlargement;
    }
    return copy;
}

// The first `lead` steps are played once, and the others are its loop. With no loop, the run ends where they do.
static void write_scenario(const Scenario *run, Steps steps, size_t lead, double enlargement, Scenario *scenario) {
    Scenario model = *run;
    model.adversary = (AdversarySpec){.kind = ADVERSARY_SCRIPT, .move_ms = model.adversary.move_ms};
    model.clock = CLOCK_VIRTUAL;
    model.start_lights = START_LIGHTS_ANY;
    model.draws_lights = false;
    model.max_cycles = lead == steps.count                       ? steps_count_looks(steps)
                       : model.max_cycles > (int64_t)steps.count ? model.max_cycles
                                                                 : (int64_t)steps.count;
    scenario_copy(scenario, &model);
    scenario->adversary.steps = enlarged_steps((Steps){steps.items, lead}, enlargement);
    scenario->adversary.loop = enlarged_steps((Steps){steps.items + lead, steps.count - lead}, enlargement);
    for (RobotSpec *robot = scenario->robots; robot < scenario->robots + 2; robot++) {
        robot->at = vec_add(vec_scale(robot->at, enlargement), (Vec2){0, 0});
        robot->has_at = robot->has_deviation = robot->has_mirrored = true;
    }
}

// The robots start so far apart that delta allows every cut. A power of two leaves their snapshots as they were.
static bool write_record(const Search *search, const Lasso *lasso, const Record *record, size_t lead,
                         Scenario *scenario) {
    double needed = search->model->delta / record->shortest_cut;
    if (!(needed < FARTHEST_START) || record->steps.count == 0) {
        return false;
    }
    RobotSpec robots[2];
    for (int i = 0; i < 2; i++) {
        robots[i] = (RobotSpec){.at = i ? lasso_start(lasso, search->chart).gap : (Vec2){0, 0},
                                .deviation = frames_deviation(&lasso->frames, i),
                                .scale = 1,
                                .light = lasso->lights[i],
                                .mirrored = lasso->frames.mirrored[i]};
    }
    Scenario model = *search->model;
    model.robots = robots;
    write_scenario(&model, record->steps, lead, needed > 0.5 ? 2 / unit_factor(needed * 1.01) : 1, scenario);
    return true;
}

static Outcome play_once(const Scenario *scenario, Asker *asker, bool *lost_digits) {
    Execution execution;
    Error illegal;
    execution_init(&execution, scenario, (EventSink){0});
    while (execution_advance(&execution, &illegal) == EXECUTION_ASKS && execution.passes <= 1 &&
           execution.played <= scenario->adversary.steps.count) {
        Question question = question_of(world_activation(&execution.world, execution.asked));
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

bool script_refutes(Search *search, const Lasso *lasso, Finding *finding) {
    Record record = {.shortest_cut = INFINITY};
    Simulation simulation;
    LoopPass pass;
    double slacks[2 * MAX_TURNS];
    bool refutes = lasso_begin(search, lasso, &record, &simulation, slacks);
    size_t lead = record.steps.count;
    refutes = refutes && lasso_play_pass(search, lasso, &simulation, slacks, &pass) &&
              write_record(search, lasso, &record, lead, &finding->scenario);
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

// Takes the scenario over.
static bool take_unless_gathered(Search *search, Scenario *scenario, Doubt doubt) {
    Outcome outcome = play_once(scenario, search->asker, &search->finding->lost_digits);
    bool is_refuted = outcome == OUTCOME_DEADLOCK;
    if (!is_refuted && ((outcome != OUTCOME_BUDGET && outcome != OUTCOME_PRECISION) || search->finding->doubt)) {
        scenario_free(scenario);
        return false;
    }
    Finding *finding = search->finding;
    finding_free(finding);
    finding->grade = is_refuted ? GRADE_EXACT : GRADE_NONE;
    finding->doubt = is_refuted ? DOUBT_NONE : outcome == OUTCOME_PRECISION ? DOUBT_PRECISION : doubt;
    finding->scenario = *scenario;
    finding->outcome = outcome;
    finding->multiple = 1;
    return true;
}

bool script_doubts(Search *search, const Lasso *start, const Turn *turns, int count, Doubt doubt) {
    Record record = {.shortest_cut = INFINITY};
    Record sound = record; // as it was after the latest whole turn
    Simulation simulation;
    lasso_begin(search, start, &record, &simulation, NULL);
    for (int i = 0; i < count && simulation_look(&simulation, &turns[i]) && simulation.slack[0] >= 0 &&
                    simulation.slack[1] >= 0 && simulation_advance(&simulation, &turns[i]);
         i++) {
        sound = record;
    }
    simulation_end(&simulation);
    sound.steps.items = record.steps.items;
    Scenario scenario;
    bool taken = write_record(search, start, &sound, sound.steps.count, &scenario) &&
                 take_unless_gathered(search, &scenario, doubt);
    free(record.steps.items);
    return taken;
}

void script_take_run(Search *search, const Scenario *run, Steps steps, Outcome outcome) {
    size_t shown = 0;
    for (int looks = 0; shown < steps.count && (looks < SHOWN_TURNS || outcome != OUTCOME_BUDGET); shown++) {
        looks += steps.items[shown].kind == STEP_LOOK;
    }
    Scenario scenario;
    write_scenario(run, (Steps){steps.items, shown}, shown, 1, &scenario);
    take_unless_gathered(search, &scenario, DOUBT_NEVER_MET);
}
