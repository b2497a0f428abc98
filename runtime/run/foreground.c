#include "runtime/run/foreground.h"

#include "base/memory.h"
#include "platform/log.h"
#include "platform/system_limits.h"
#include "runtime/link/assignment.h"
#include "runtime/link/supervisor.h"
#include "runtime/run/narrator.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { PROGRESS_MS = 100, BYE_MS = 500 };

// The hub's tick, or else the progress timer, wakes the loop often enough for the waits below to notice a deadline or a
// cancellation.
typedef struct {
    uv_loop_t loop;
    const Engine *engine;
    const Scenario *scenario;
    const CancelToken *cancel;
    Hub hub;
    Supervisor supervisor;
    Link **links;
    Runner runner;
    Narrator narrator;
    Timer *progress_timer;
    bool has_ended;
    bool lacks_signals; // which is bad input
} Foreground;

// Fails if enough robots have come, and only their refusal of kill and pause faults keeps the run from starting.
static bool check_signals(Foreground *run, Error *error) {
    Scenario plain = *run->scenario;
    plain.fault_count = 0;
    LinkPool pool = pool_of_free_robots(&run->hub);
    run->lacks_signals =
        pool_choose(&pool, &plain, run->links) == 0 && !assignment_check_signals(&pool, run->scenario, error);
    pool_free(&pool);
    return !run->lacks_signals;
}

static bool await_attached(Foreground *run, Error *error) {
    uint64_t deadline_ms = now_ms(&run->loop) + (uint64_t)run->engine->wait_ms;
    double wait_s = run->engine->wait_ms / 1000.0;
    Text missing = {0};
    int logged_count = 0;
    int count;
    while ((count = assignment_choose(&run->hub, run->scenario, run->links)) > 0 && !is_cancelled(run->cancel) &&
           now_ms(&run->loop) < deadline_ms) {
        if (count != logged_count) {
            text_clear(&missing);
            assignment_describe_missing(&run->hub, run->scenario, run->links, &missing);
            log_line("waiting for %s, for up to %g s in all", missing.data, wait_s);
            logged_count = count;
        }
        if (!check_signals(run, error)) {
            text_free(&missing);
            return false;
        }
        uv_run(&run->loop, UV_RUN_ONCE);
    }
    if (count > 0 && is_cancelled(run->cancel)) {
        error_set(error, "interrupted");
    } else if (count > 0) {
        error_set(
            error,
            "gave up after %g s, still waiting for %s; start them with askew-robotd --connect %s, or raise --wait-ms",
            wait_s, text_string(&missing), excerpt(run->engine->url).text);
    }
    text_free(&missing);
    return count == 0;
}

static bool get_robots(Foreground *run, Error *error) {
    const Engine *engine = run->engine;
    int count = run->scenario->robot_count;
    run->links = allocate((size_t)count, sizeof(Link *));
    if (!hub_open(&run->hub, &run->loop, error)) {
        return false;
    }
    if (!engine->url) {
        return supervisor_start(&run->supervisor, &run->hub, count, engine->commands,
                                scenario_real_patience_ms(run->scenario), error) &&
               supervisor_await(&run->supervisor, engine->wait_ms, run->cancel, run->links, error);
    }
    int port = 0;
    if (!port_listen(&run->hub.port, engine->url, &port, error)) {
        return false;
    }
    log_line(port ? "listening on %s (port %d)" : "listening on %s", excerpt(engine->url).text, port);
    return await_attached(run, error);
}

static bool any_attached_robot_remains(const Hub *hub) {
    for (int i = 0; i < hub->link_count; i++) {
        if (!hub->links[i]->local && link_is_present(hub->links[i])) {
            return true;
        }
    }
    return false;
}

static void release_robots(Foreground *run) {
    hub_dismiss(&run->hub);
    supervisor_close(&run->supervisor);
    // `bye` is still in nng's queue, and would be lost if this process exited before the robots read it.
    uint64_t deadline_ms = now_ms(&run->loop) + BYE_MS;
    while (any_attached_robot_remains(&run->hub) && now_ms(&run->loop) < deadline_ms) {
        uv_run(&run->loop, UV_RUN_ONCE);
    }
    hub_close(&run->hub);
    free(run->links);
}

static void show_progress(void *context) {
    Foreground *run = context;
    progress_show("%" PRId64 " of at most %" PRId64 " cycles", run->runner.world->summary.cycles,
                  run->scenario->max_cycles);
    timer_start(run->progress_timer, PROGRESS_MS);
}

static void on_answer(void *context, const World *world, int robot) {
    narrate_answer(&((Foreground *)context)->narrator, world, robot);
}

static void on_end(void *context) {
    Foreground *run = context;
    run->has_ended = true;
    uv_stop(&run->loop);
}

static void report_verdict(Foreground *run, ReportFormat report) {
    if (report == REPORT_TEXT) {
        narrate_verdict(&run->narrator, run->runner.world);
    } else if (report == REPORT_JSON) {
        Text summary = {0};
        summary_write(&run->runner.world->summary, &summary);
        progress_clear();
        puts(summary.data);
        text_free(&summary);
    }
    narrate_caveats(run->runner.world);
}

static int play(Foreground *run, RunnerSetup setup, ReportFormat report, Error *error) {
    setup.links = run->links;
    setup.hooks =
        (RunnerHooks){.context = run, .on_answer = report == REPORT_TEXT ? on_answer : NULL, .on_end = on_end};
    runner_start(&run->runner, &run->loop, &setup);
    run->progress_timer = timer_new(&run->loop, show_progress, run);
    show_progress(run);
    while (!run->has_ended) {
        if (is_cancelled(run->cancel)) {
            runner_abort(&run->runner, EXIT_FAILED, "interrupted after %" PRId64 " cycles",
                         run->runner.world->summary.cycles);
        }
        uv_run(&run->loop, UV_RUN_ONCE);
    }
    int exit_code = run->runner.exit_code;
    *error = run->runner.error;
    if (!error->text[0]) {
        report_verdict(run, report);
    }
    timer_free(run->progress_timer);
    runner_free(&run->runner);
    narrator_free(&run->narrator);
    return exit_code;
}

int run_in_foreground(RunnerSetup setup, const Engine *engine, ReportFormat report, const CancelToken *cancel,
                      Error *error) {
    static const char *const engines[] = {"as processes", "inline", "dialling in"};
    Foreground run = {.engine = engine, .scenario = setup.scenario, .cancel = cancel};
    int count = setup.scenario->robot_count;
    if (engine->kind != ENGINE_INLINE && !system_allows(count, engine->url ? 0 : count, error)) {
        return EXIT_FAILED;
    }
    int failure = uv_loop_init(&run.loop);
    if (failure) {
        error_set(error, "cannot start: %s; the limit on open files (ulimit -n) may be too low", uv_strerror(failure));
        return EXIT_FAILED;
    }
    if (report == REPORT_TEXT) {
        narrate_scenario(setup.scenario, engines[engine->kind]);
    }
    int exit_code =
        engine->kind == ENGINE_INLINE || get_robots(&run, error) ? play(&run, setup, report, error) : EXIT_FAILED;
    exit_code = run.lacks_signals ? EXIT_BAD_INPUT : exit_code;
    release_robots(&run);
    uv_run(&run.loop, UV_RUN_DEFAULT); // lets the handles finish closing
    uv_loop_close(&run.loop);
    return exit_code;
}
