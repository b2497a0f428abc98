#include "search/pair/random_runs.h"

#include "base/memory.h"
#include "scheduler/adversary/adversary.h"
#include "scheduler/model/placement.h"
#include "search/pair/script.h"

#include <stdlib.h>

// The first runs are those of a sweep. The others also vary the start, the lights and the adversary.
enum { SWEPT_RUNS = 200, RUNS = 320 };
// All runs take their first looks side by side, so that a controller is asked in batches.
enum { EARLY_LOOKS = 200, LONGEST_RUN = 100000, LATE_LOOKS_IN_ALL = 2 * LONGEST_RUN };

#define LEAST_SPREAD 1e-6 // degrees

typedef struct {
    Scenario scenario;
    RobotSpec robots[2];
    World world;
    Adversary adversary;
    Steps steps;
} Run;

// Each piece in turn is seen from the start, however narrow it is. From a round angle, a compass at its bound would
// put a look on a boundary, where rounding decides.
static void vary(const Chart *chart, Run *run, int index) {
    static const AdversaryKind kinds[] = {ADVERSARY_RANDOM, ADVERSARY_RANDOM, ADVERSARY_ROUND_ROBIN, ADVERSARY_LAZY};
    run->scenario.adversary.kind = kinds[(size_t)index % COUNT_OF(kinds)];
    const ChartPiece *piece = &chart->pieces[index / (int)COUNT_OF(kinds) % chart->piece_count];
    Random random = {random_mix((uint64_t)index)};
    double direction = piece->centre + random_within(&random, fmax(piece->reach, LEAST_SPREAD));
    run->scenario.draws_lights = run->scenario.start_lights != START_LIGHTS_GIVEN;
    // Each adversary first has the scenario's own start.
    for (int i = 0; i < 2 && index >= SWEPT_RUNS + (int)COUNT_OF(kinds); i++) {
        run->robots[i].at = vec_scale(unit_vector(direction), i * USUAL_DISTANCE);
        run->robots[i].has_at = true;
        run->robots[i].has_deviation = false;
    }
}

static void begin_run(const Search *search, Run *run, int index) {
    run->scenario = *search->model;
    run->scenario.robots = run->robots;
    run->scenario.adversary = (AdversarySpec){.kind = ADVERSARY_RANDOM, .move_ms = search->model->adversary.move_ms};
    run->scenario.seed = (uint64_t)index;
    run->scenario.max_cycles = LONGEST_RUN;
    run->robots[0] = search->model->robots[0];
    run->robots[1] = search->model->robots[1];
    if (index >= SWEPT_RUNS) {
        vary(search->chart, run, index);
    }
    place_robots(&run->scenario);
    world_init(&run->world, &run->scenario, (EventSink){0});
    adversary_init(&run->adversary, &run->scenario);
}

// Gives the robot that has looked, or -1 once the run is over.
static int play_to_look(Run *run) {
    Error illegal;
    while (!world_is_over(&run->world)) {
        Step step = adversary_next(&run->adversary, &run->world);
        if (!world_step(&run->world, &step, &illegal)) {
            break;
        }
        if (step.kind == STEP_LOOK) {
            step.has_deviation = true;
            step.deviation = run->world.robots[step.robot].deviation;
        }
        steps_add(&run->steps, step);
        if (step.kind == STEP_LOOK && !world_is_over(&run->world)) {
            return step.robot;
        }
    }
    return -1;
}

// Gives each run one more look, and tells whether any was still open.
static bool play_looks(Search *search, Run *runs, int count) {
    int lookers[RUNS];
    Question questions[RUNS];
    Move moves[RUNS];
    size_t asked = 0;
    for (int i = 0; i < count; i++) {
        lookers[i] = play_to_look(&runs[i]);
        if (lookers[i] >= 0) {
            questions[asked++] = question_of(world_activation(&runs[i].world, lookers[i]));
        }
    }
    if (asked == 0 || !asker_ask(search->asker, questions, asked, moves)) {
        return false;
    }
    const Move *move = moves;
    for (int i = 0; i < count; i++) {
        if (lookers[i] >= 0) {
            world_answer(&runs[i].world, lookers[i], move++);
        }
    }
    return true;
}

static void report(Search *search, const Run *run) {
    Outcome outcome = run->world.summary.outcome;
    bool is_refuted = OUTCOMES[outcome].exit_code == EXIT_REFUTED;
    bool is_undecided = outcome == OUTCOME_PRECISION || outcome == OUTCOME_BUDGET;
    if (!search->finding->grade && (is_refuted || (is_undecided && !search->finding->doubt))) {
        script_take_run(search, &run->scenario, run->steps, outcome);
    }
}

// The other adversaries can hold up a right algorithm for long, since they cut every move.
static void finish_runs(Search *search, Run *runs) {
    int looks = 0;
    for (Run *run = runs; run < runs + RUNS && !search->finding->grade && !search->finding->doubt; run++) {
        if (run->scenario.adversary.kind == ADVERSARY_RANDOM && !world_is_over(&run->world)) {
            while (looks++ < LATE_LOOKS_IN_ALL && play_looks(search, run, 1)) {
            }
            report(search, run);
        }
    }
}

void random_runs_play(Search *search) {
    Run *runs = allocate(RUNS, sizeof(Run));
    for (int i = 0; i < RUNS; i++) {
        begin_run(search, &runs[i], i);
    }
    int looks = search->finding->doubt ? EARLY_LOOKS / 4 : EARLY_LOOKS;
    for (bool any_open = true; any_open && looks > 0 && !search->finding->grade; looks--) {
        any_open = play_looks(search, runs, RUNS);
        for (int i = 0; i < RUNS; i++) {
            report(search, &runs[i]);
        }
    }
    finish_runs(search, runs);
    search->finding->coverage.runs = 0;
    for (Run *run = runs; run < runs + RUNS; run++) {
        search->finding->coverage.runs += run->world.summary.outcome == OUTCOME_GATHERED;
        search->finding->lost_digits |= run->world.summary.near_misses > 0;
        world_free(&run->world);
        adversary_free(&run->adversary);
        free(run->steps.items);
    }
    free(runs);
}
