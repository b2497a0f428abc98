// A sweep as a value: built with no flags, and driven both by threads and by an event loop.
#include "algorithms/algorithm.h"
#include "base/memory.h"
#include "scheduler/execution/execution.h"
#include "scheduler/model/placement.h"
#include "sweep/combination.h"
#include "sweep/player.h"
#include "tests/unit/suite.h"

#include <stdlib.h>
#include <uv.h>

enum { SEEDS = 7, RUNS = 3 * 2 * SEEDS, RUNS_AT_ONCE = 5, NO_FAILURE = -1 };

static cJSON *document;
static Sweep sweep;
static Plan plan;

// The axes are added in the opposite of their columns' order.
static void make_plan(void) {
    static const char scenario[] = "{\"algorithm\": \"ad\", \"seed\": 11}";
    Error error = {""};
    document = json_read(scenario, strlen(scenario), &error);
    sweep = (Sweep){.scenario.document = document, .seeds = SEEDS, .shard = {0, 1}};
    Axis rigid = {.setting = setting_named("rigid")};
    axis_add_unset(&rigid);
    axis_add_name(&rigid, "on");
    Axis phi = {.setting = setting_named("phi")};
    for (int degrees = 0; degrees <= 20; degrees += 10) {
        axis_add_number(&phi, degrees);
    }
    ck_assert(sweep_add_axis(&sweep, rigid, &error) && sweep_add_axis(&sweep, phi, &error));
    ck_assert_msg(plan_make(&plan, &sweep, &error), "%s", error.text);
}

static void free_plan(void) {
    plan_free(&plan);
    sweep_free(&sweep);
    cJSON_Delete(document);
}

static bool collect(void *rows, const Chunk *chunk, Error *error) {
    (void)error;
    text_add(rows, chunk->rows.data);
    return true;
}

static Text rows_from_threads(int64_t end) {
    Text rows = {0};
    Work work = player_work(&plan);
    work.end = end;
    ck_assert_int_eq(work_on_threads(&work, (WorkLimits){.jobs = 3}, (RowSink){collect, &rows}, &(Error){""}), EXIT_OK);
    return rows;
}

// An event loop that has several runs under way. Of those that start together, the later ones end first.
typedef struct {
    uv_loop_t loop;
    Dispatcher dispatcher;
    int64_t failing_run;
    int64_t highest_ended;
    int out_of_order;
} LoopDriver;

typedef struct {
    uv_timer_t timer;
    LoopDriver *driver;
    Chunk *chunk;
} PendingRun;

static void play(Chunk *chunk, bool fails) {
    Combination combination = {0};
    ck_assert(combination_seek(&combination, &plan, chunk->first, &chunk->error));
    place_robots(&combination.scenario);
    Execution execution;
    execution_init(&execution, &combination.scenario, (EventSink){0});
    execution_play(&execution, algorithm_oracle(algorithm_find("ad")), &chunk->error);
    if (fails) {
        error_set(&chunk->error, "it was told to fail");
        combination_fail(&combination, EXIT_FAILED, chunk);
    } else {
        combination_add_row(&combination, &execution.world.summary, chunk);
    }
    execution_free(&execution);
    combination_free(&combination);
}

static void start_run(LoopDriver *driver);

static void free_run(uv_handle_t *timer) {
    free(timer);
}

static void end_run(uv_timer_t *timer) {
    PendingRun *run = (PendingRun *)timer;
    LoopDriver *driver = run->driver;
    int64_t number = run->chunk->first;
    driver->out_of_order += number < driver->highest_ended;
    driver->highest_ended = number > driver->highest_ended ? number : driver->highest_ended;
    play(run->chunk, number == driver->failing_run);
    if (dispatcher_take(&driver->dispatcher, run->chunk)) {
        start_run(driver);
    }
    uv_close((uv_handle_t *)timer, free_run);
}

static void start_run(LoopDriver *driver) {
    Chunk *chunk = dispatcher_next(&driver->dispatcher, 1);
    if (chunk) {
        PendingRun *run = allocate(1, sizeof(PendingRun));
        *run = (PendingRun){.driver = driver, .chunk = chunk};
        uv_timer_init(&driver->loop, &run->timer);
        uv_timer_start(&run->timer, end_run, (uint64_t)(RUNS_AT_ONCE - chunk->first % RUNS_AT_ONCE), 0);
    }
}

static Text rows_from_loop(LoopDriver *driver) {
    Text rows = {0};
    uv_loop_init(&driver->loop);
    dispatcher_init(&driver->dispatcher, 0, plan_rows(&plan), (RowSink){collect, &rows});
    for (int i = 0; i < RUNS_AT_ONCE; i++) {
        start_run(driver);
    }
    uv_run(&driver->loop, UV_RUN_DEFAULT);
    ck_assert_int_eq(uv_loop_close(&driver->loop), 0);
    ck_assert_int_gt(driver->out_of_order, 0);
    return rows;
}

static void assert_same_rows(Text found, Text expected) {
    ck_assert(found.length > 0 && strcmp(found.data, expected.data) == 0);
    text_free(&found);
    text_free(&expected);
}

START_TEST(an_event_loop_gets_the_same_rows_as_threads) {
    LoopDriver driver = {.failing_run = NO_FAILURE};
    assert_same_rows(rows_from_loop(&driver), rows_from_threads(RUNS));
    ck_assert(dispatcher_is_done(&driver.dispatcher));
    dispatcher_free(&driver.dispatcher);
}

START_TEST(the_sink_gets_exactly_the_rows_before_a_failure) {
    LoopDriver driver = {.failing_run = SEEDS + 3};
    assert_same_rows(rows_from_loop(&driver), rows_from_threads(SEEDS + 3));
    ck_assert(!dispatcher_is_done(&driver.dispatcher));
    ck_assert_int_eq(driver.dispatcher.exit_code, EXIT_FAILED);
    ck_assert_str_eq(driver.dispatcher.error.text,
                     "run 10 (ad,async,dynamic,2,0.1,random,,10, seed 14): it was told to fail");
    ck_assert_str_eq(driver.dispatcher.repeat_command.data,
                     "printf %s '{\"algorithm\":\"ad\",\"seed\":11}' | askew run - --phi 10 --seed 14");
    dispatcher_free(&driver.dispatcher);
}

START_TEST(seeds_change_fastest_then_phi_whatever_the_order_of_the_axes) {
    ck_assert_int_eq(plan.runs, RUNS);
    Combination combination = {0};
    for (int run = 0; run < RUNS; run++) {
        ck_assert(combination_seek(&combination, &plan, run, &(Error){""}));
        ck_assert_uint_eq(combination.scenario.seed, (uint64_t)(11 + run % SEEDS));
        ck_assert_int_eq((int)combination.scenario.phi, run / SEEDS % 3 * 10);
        ck_assert_int_eq(combination.scenario.rigid, run >= 3 * SEEDS);
    }
    combination_free(&combination);
}

START_TEST(a_cancelled_sweep_fails_and_writes_nothing) {
    CancelToken cancel = {0};
    cancel_request(&cancel, CANCEL_REQUEST);
    Text rows = {0};
    Work work = player_work(&plan);
    ck_assert_int_eq(
        work_on_threads(&work, (WorkLimits){.jobs = 2, .cancel = &cancel}, (RowSink){collect, &rows}, &(Error){""}),
        EXIT_FAILED);
    ck_assert_uint_eq(rows.length, 0);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, make_plan, free_plan);
    tcase_add_test(tests, an_event_loop_gets_the_same_rows_as_threads);
    tcase_add_test(tests, the_sink_gets_exactly_the_rows_before_a_failure);
    tcase_add_test(tests, seeds_change_fastest_then_phi_whatever_the_order_of_the_axes);
    tcase_add_test(tests, a_cancelled_sweep_fails_and_writes_nothing);
}
