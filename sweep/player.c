#include "sweep/player.h"

#include "runtime/link/oracle_choice.h"
#include "scheduler/execution/execution.h"
#include "scheduler/model/placement.h"
#include "sweep/process_engine.h"
#include "sweep/side_by_side.h"

// What one thread keeps from chunk to chunk.
typedef struct {
    const CancelToken *cancel;
    Combination combination;
    Execution execution; // of the latest inline run; the next reuses its memory
    Controller controller;
    ProcessEngine *processes;
} Player;

static void begin_inline(Player *player) {
    const Scenario *scenario = &player->combination.scenario;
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
    while (!is_cancelled(player->cancel)) {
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

static void play_one(Player *player, const Algorithm *algorithm, Chunk *chunk) {
    Combination *combination = &player->combination;
    Summary summary;
    bool needs_processes = combination->needs_processes;
    place_robots(&combination->scenario);
    ExitCode code = needs_processes
                        ? process_engine_play(&player->processes, combination, player->cancel, &summary, &chunk->error)
                        : play_inline(player, algorithm, &chunk->error);
    if (code == EXIT_OK) {
        combination_add_row(combination, needs_processes ? &summary : &player->execution.world.summary, chunk);
    } else {
        combination_fail(combination, code, chunk);
    }
}

static void play_with_controller(Player *player, const Plan *plan, Chunk *chunk) {
    if (!player->controller.command) {
        oracle_choose(&(Oracle){0}, &player->controller, &player->combination.scenario, plan->sweep->engine.exec,
                      player->cancel, &chunk->error);
    }
    play_side_by_side(plan, &player->combination, &player->controller, chunk);
}

static void play_chunk(const SweepWorker *worker, Chunk *chunk) {
    const Plan *plan = worker->plan;
    Player *player = worker->state;
    Combination *combination = &player->combination;
    player->cancel = worker->cancel;
    const Algorithm *algorithm = NULL;
    int64_t algorithm_is_of = -1; // it is looked up once for each combination
    while (chunk->done < chunk->count && chunk->exit_code == EXIT_OK) {
        if (!combination_seek(combination, plan, chunk->first + chunk->done, &chunk->error)) {
            chunk->exit_code = EXIT_FAILED;
        } else if (plan->sweep->engine.exec && !combination->needs_processes) {
            play_with_controller(player, plan, chunk);
        } else {
            if (algorithm_is_of != combination->index) {
                algorithm_is_of = combination->index;
                algorithm = algorithm_find(combination->scenario.algorithm.name);
            }
            play_one(player, algorithm, chunk);
        }
    }
}

static void free_player(void *state) {
    Player *player = state;
    execution_free(&player->execution);
    combination_free(&player->combination);
    controller_stop(&player->controller);
    process_engine_free(player->processes);
}

// Runs that are played side by side need long chunks, to fill the controller's batches.
Work player_work(const Plan *plan) {
    static const WorkMethod method = {"runs", NULL, sizeof(Player), play_chunk, free_player};
    bool plays_side_by_side = plan->sweep->engine.exec && !plan->needs_processes;
    return (Work){.method = &method,
                  .plan = plan,
                  .end = plan_rows(plan),
                  .total = plan_rows(plan),
                  .chunk_seconds = plays_side_by_side ? 1 : 0.01};
}
