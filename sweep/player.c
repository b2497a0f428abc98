#include "sweep/player.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "runtime/link/oracle_choice.h"
#include "scheduler/adversary/execution.h"
#include "scheduler/model/placement.h"
#include "sweep/process_engine.h"
#include "sweep/row.h"

#include <inttypes.h>
#include <stdlib.h>

// A batch's snapshots hold about this many points at most.
enum { POINTS_PER_BATCH = 8192 };

typedef struct {
    const Plan *plan;
    const CancelToken *stop;
    Cell cell;
    Execution execution; // of the latest inline run; its memory serves the next
    Oracle oracle;
    Controller controller;
    ProcessEngine *processes;
} Player;

static void blame(const Cell *cell, int64_t run, ExitCode code, Chunk *chunk) {
    Error cause = chunk->error;
    chunk->exit_code = code;
    error_set(&chunk->error, "run %" PRId64 " (%.*s, seed %" PRIu64 "): %s", run, (int)cell->first_length,
              cell->settings.data, cell->scenario.seed, cause.text);
    text_printf(&chunk->repeat, "%s%" PRIu64, cell->command.data, cell->scenario.seed);
}

static void record(const Cell *cell, int64_t run, const Summary *summary, Chunk *chunk) {
    if (RARELY(summary->outcome == OUTCOME_JUDGE_FAILED)) {
        error_set(&chunk->error, "the judge failed");
        blame(cell, run, EXIT_FAILED, chunk);
        return;
    }
    row_write(cell, run, summary, &chunk->rows);
    chunk->units++;
    tally_add_run(&chunk->tally, cell->settings.data, summary);
}

static bool seek(Player *player, int64_t row, Chunk *chunk) {
    if (!cell_seek(&player->cell, player->plan, sharing_unit(player->plan->sharing, row), &chunk->error)) {
        chunk->exit_code = EXIT_FAILED;
        return false;
    }
    return true;
}

static void begin_inline(Player *player) {
    const Scenario *scenario = &player->cell.scenario;
    if (player->execution.world.count == scenario->robot_count) {
        execution_restart(&player->execution, scenario, (EventSink){0});
    } else {
        execution_free(&player->execution);
        execution_init(&player->execution, scenario, (EventSink){0});
    }
}

static NOINLINE HOT_LOOP ExitCode play_inline(Player *player, const Algorithm *algorithm, Error *error) {
    Execution *execution = &player->execution;
    World *world = &execution->world;
    begin_inline(player);
    while (!is_cancelled(player->stop)) {
        ExecutionState state = execution_advance(execution, error);
        if (state == EXECUTION_ASKS) {
            Move move;
            if (!algorithm_answer(algorithm, world_activation(world, execution->asked), &move, error)) {
                return EXIT_FAILED;
            }
            world_answer(world, execution->asked, &move);
        } else if (state != EXECUTION_GOES_ON) {
            return state == EXECUTION_OVER ? EXIT_OK : EXIT_BAD_INPUT;
        }
    }
    return EXIT_FAILED;
}

static void play_one(Player *player, int64_t run, const Algorithm *algorithm, Chunk *chunk) {
    Cell *cell = &player->cell;
    Summary summary;
    bool needs_processes = cell->needs_processes;
    place_robots(&cell->scenario);
    ExitCode code = needs_processes
                        ? process_engine_play(&player->processes, cell, player->stop, &summary, &chunk->error)
                        : play_inline(player, algorithm, &chunk->error);
    if (code == EXIT_OK) {
        record(cell, run, needs_processes ? &summary : &player->execution.world.summary, chunk);
    } else {
        blame(cell, run, code, chunk);
    }
}

typedef struct {
    int64_t run;
    Scenario scenario;
    Execution execution;
} Lane;

// Runs that go forward side by side, so that a controller gets a question from each of them at once.
typedef struct {
    Lane *items;
    int count;
    int *open; // the lanes that have no verdict yet, in order
    int open_count;
    int good;    // the lanes before the first that failed or was left open
    int culprit; // the lane that failed
    Activation *activations;
    Move *moves;
} Lanes;

static void fill_lanes(Player *player, Lanes *lanes, int64_t first, int most, Chunk *chunk) {
    const Scenario *scenario = &player->cell.scenario;
    int colors = scenario->colors;
    for (int points = 0; lanes->count < most && points < POINTS_PER_BATCH; points += scenario->robot_count) {
        if (!seek(player, first + lanes->count, chunk) || player->cell.needs_processes || scenario->colors != colors) {
            break;
        }
        Lane *lane = &lanes->items[lanes->count];
        lane->run = sharing_unit(player->plan->sharing, first + lanes->count);
        scenario_copy(&lane->scenario, scenario);
        place_robots(&lane->scenario);
        execution_init(&lane->execution, &lane->scenario, (EventSink){0});
        lanes->open[lanes->count] = lanes->count;
        lanes->count++;
    }
    lanes->good = lanes->culprit = lanes->open_count = lanes->count;
}

// Takes each open lane to its next question, and drops those that end.
static void collect_questions(Player *player, Lanes *lanes, Chunk *chunk) {
    int kept = 0;
    for (int i = 0; i < lanes->open_count; i++) {
        Execution *execution = &lanes->items[lanes->open[i]].execution;
        ExecutionState state = EXECUTION_GOES_ON;
        while (state == EXECUTION_GOES_ON && !is_cancelled(player->stop)) {
            state = execution_advance(execution, &chunk->error);
        }
        if (state == EXECUTION_ASKS) {
            lanes->activations[kept] = *world_activation(&execution->world, execution->asked);
            lanes->open[kept++] = lanes->open[i];
        } else if (state != EXECUTION_OVER) {
            chunk->exit_code = state == EXECUTION_ILLEGAL ? EXIT_BAD_INPUT : EXIT_FAILED;
            lanes->good = lanes->culprit = lanes->open[i];
            break;
        }
    }
    lanes->open_count = kept;
}

static void describe_question(void *context, size_t index, Text *label) {
    const Lanes *lanes = context;
    const Lane *lane = &lanes->items[lanes->open[index]];
    text_printf(label, "run %" PRId64 ", robot %d, cycle %" PRId64, lane->run, lane->execution.asked,
                lane->execution.world.summary.cycles);
}

static void play_lanes(Player *player, Lanes *lanes, Chunk *chunk) {
    player->controller.describe = describe_question;
    player->controller.context = lanes;
    for (collect_questions(player, lanes, chunk); lanes->open_count; collect_questions(player, lanes, chunk)) {
        if (!oracle_ask(player->oracle, lanes->activations, (size_t)lanes->open_count, lanes->moves, &chunk->error)) {
            chunk->exit_code = EXIT_FAILED;
            lanes->good = lanes->open[0];
            lanes->culprit = lanes->open[player->controller.failed];
            const Execution *failed = &lanes->items[lanes->culprit].execution;
            error_prefix(&chunk->error, "robot %d, cycle %" PRId64, failed->asked, failed->world.summary.cycles);
            return;
        }
        for (int i = 0; i < lanes->open_count; i++) {
            Execution *execution = &lanes->items[lanes->open[i]].execution;
            world_answer(&execution->world, execution->asked, &lanes->moves[i]);
        }
    }
}

// Gives the number of rows that it took on.
static int play_side_by_side(Player *player, int64_t first, int most, Chunk *chunk) {
    Lanes lanes = {.items = allocate((size_t)most, sizeof(Lane)),
                   .open = allocate((size_t)most, sizeof(int)),
                   .activations = allocate((size_t)most, sizeof(Activation)),
                   .moves = allocate((size_t)most, sizeof(Move))};
    fill_lanes(player, &lanes, first, most, chunk);
    play_lanes(player, &lanes, chunk);
    player->controller.describe = NULL;
    for (int i = 0; i < lanes.count; i++) {
        int64_t run = lanes.items[i].run;
        if (i < lanes.good && seek(player, first + i, chunk)) {
            const Summary *summary = &lanes.items[i].execution.world.summary;
            record(&player->cell, run, summary, chunk);
            if (summary->outcome == OUTCOME_JUDGE_FAILED) {
                lanes.good = lanes.culprit = -1;
            }
        } else if (i == lanes.culprit && seek(player, first + i, chunk)) {
            blame(&player->cell, run, chunk->exit_code, chunk);
        }
        execution_free(&lanes.items[i].execution);
        scenario_free(&lanes.items[i].scenario);
    }
    free(lanes.items);
    free(lanes.open);
    free(lanes.activations);
    free(lanes.moves);
    return lanes.count;
}

static void open_oracle(Player *player, const char *command, Chunk *chunk) {
    if (!player->controller.command) {
        oracle_choose(&player->oracle, &player->controller, &player->cell.scenario, command, player->stop,
                      &chunk->error);
    }
}

static void play(const SweepWorker *worker, int64_t first, int64_t count, Chunk *chunk) {
    Player *player = worker->state;
    player->plan = worker->plan;
    player->stop = worker->stop;
    const char *command = flag_value(player->plan->arguments, "exec");
    const Algorithm *algorithm = NULL;
    int64_t algorithm_cell = -1;
    for (int64_t row = first; row < first + count && chunk->exit_code == EXIT_OK && seek(player, row, chunk);) {
        if (command && !player->cell.needs_processes) {
            open_oracle(player, command, chunk);
            row += play_side_by_side(player, row, (int)(first + count - row), chunk);
            continue;
        }
        if (algorithm_cell != player->cell.index) {
            algorithm_cell = player->cell.index;
            algorithm = algorithm_find(player->cell.scenario.algorithm.name);
        }
        play_one(player, sharing_unit(player->plan->sharing, row++), algorithm, chunk);
    }
}

static void free_player(void *state) {
    Player *player = state;
    execution_free(&player->execution);
    cell_free(&player->cell);
    controller_stop(&player->controller);
    process_engine_free(player->processes);
}

Work player_work(const Plan *plan) {
    static const WorkMethod method = {"runs", NULL, sizeof(Player), play, free_player};
    bool plays_side_by_side = flag_value(plan->arguments, "exec") && !plan->needs_processes;
    return (Work){.method = &method,
                  .plan = plan,
                  .jobs = plan->sharing.jobs,
                  .end = plan_rows(plan),
                  .total = plan_rows(plan),
                  .chunk_seconds = plays_side_by_side ? 1 : 0.01};
}
