// A sweep holds no robots itself. It feeds its runs to the queue, where they are jobs like any other. Only one of them
// waits there at a time, and the next joins the end of the queue when that one has started. So single runs and other
// sweeps take turns with it, and it still uses all the robots that nobody else wants.
//
// Everything happens in `advance`, from a timer, since the runs report their changes while the queue is being updated.
#include "daemon/sweep_job.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/sweep_file.h"
#include "daemon/sweep_run.h"
#include "platform/log.h"
#include "runtime/files/input.h"
#include "sweep/sweep_json.h"
#include "sweep/wall_limit.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

// Rows are written in order, so those after a long run wait in memory. No more than this many do.
enum { MAX_ROWS_AHEAD = 1024, WRITE_RETRY_MS = 250 };

typedef struct SweepWork {
    Jobs *jobs;
    cJSON *document;
    Sweep sweep;
    Plan plan;
    Scenario no_robots;

    Timer *timer;
    SweepFile file;
    Dispatcher dispatcher;
    WallLimit wall_limit;
    LIST_HEAD(, SweepRun) runs; // owned; those without a chunk are spare
} SweepWork;

static void advance_soon(void *job) {
    timer_start(((Job *)job)->sweep->timer, 0);
}

// The signal that shuts the daemon down may also kill a robot, which is not the sweep's own failure.
static void fail(Job *job, const Error *error) {
    if (!job->error.text[0]) {
        job->error = *error;
        job->status_if_aborted = is_cancelled(job->daemon_cancel) ? JOB_INTERRUPTED : JOB_FAILED;
    }
}

static void finish_row(Job *job, SweepRun *run) {
    Dispatcher *dispatcher = &job->sweep->dispatcher;
    Chunk *chunk = run->chunk;
    run->chunk = NULL;
    if (!dispatcher_take(dispatcher, chunk)) {
        fail(job, &dispatcher->error);
    }
}

static void fail_row(Job *job, SweepRun *run, const Error *error) {
    run->chunk->error = *error;
    combination_fail(&run->combination, EXIT_FAILED, run->chunk);
    finish_row(job, run);
}

static void submit_attempt(Job *job, SweepRun *run) {
    run->attempts++;
    run->wall_ticket = job->sweep->wall_limit.reductions;
    sweep_run_submit(run, job->sweep->jobs, job);
}

// A run under the wall clock is played again while it lags, and the attempt that lagged least gives the row.
static void take_result(Job *job, SweepRun *run) {
    if (run->error.text[0] && !run->is_lost) {
        fail_row(job, run, &run->error);
        return;
    }
    if (run->attempts == 1 || run->summary.times.lag_ms < run->best_summary.times.lag_ms) {
        run->best_summary = run->summary;
        run->best_error = run->error;
    }
    if (run->combination.scenario.clock == CLOCK_WALL) {
        wall_limit_note_lag(&job->sweep->wall_limit, run->wall_ticket, run->summary.times.lag_ms);
        if (run->summary.times.lag_ms > MAX_ACCEPTABLE_LAG_MS && run->attempts < MAX_WALL_ATTEMPTS) {
            submit_attempt(job, run);
            return;
        }
    }
    run->chunk->error = run->best_error;
    if (run->best_error.text[0]) {
        combination_add_lost_row(&run->combination, &run->best_summary, run->chunk);
    } else {
        combination_add_row(&run->combination, &run->best_summary, run->chunk);
    }
    finish_row(job, run);
}

static const SweepRun *queued_run(const SweepWork *work) {
    const SweepRun *run;
    LIST_FOREACH(run, &work->runs, siblings) {
        if (run->job && run->job->status == JOB_QUEUED) {
            break;
        }
    }
    return run;
}

static int count_live_runs(const SweepWork *work) {
    int count = 0;
    const SweepRun *run;
    LIST_FOREACH(run, &work->runs, siblings) {
        count += run->job != NULL;
    }
    return count;
}

// Once a row has failed, the sweep only waits for the rows before it.
static bool may_submit_another(const SweepWork *work) {
    const Dispatcher *dispatcher = &work->dispatcher;
    for (const Chunk *chunk = dispatcher->waiting; chunk; chunk = chunk->next) {
        if (chunk->exit_code != EXIT_OK) {
            return false;
        }
    }
    return dispatcher->next < dispatcher->end && dispatcher->next - dispatcher->written < MAX_ROWS_AHEAD &&
           !queued_run(work) &&
           (!work->plan.most_wall_robots || wall_limit_allows_another(&work->wall_limit, count_live_runs(work)));
}

static SweepRun *spare_run(Job *job) {
    SweepRun *run;
    LIST_FOREACH(run, &job->sweep->runs, siblings) {
        if (!run->chunk) {
            return run;
        }
    }
    run = allocate(1, sizeof(SweepRun));
    run->on_change = advance_soon;
    run->context = job;
    LIST_INSERT_HEAD(&job->sweep->runs, run, siblings);
    return run;
}

static void submit_next_row(Job *job) {
    SweepWork *work = job->sweep;
    SweepRun *run = spare_run(job);
    run->chunk = dispatcher_next(&work->dispatcher, 1);
    run->attempts = 0;
    Error error;
    if (sweep_run_prepare(run, &work->plan, run->chunk->first, &error)) {
        submit_attempt(job, run);
    } else {
        fail(job, &error);
    }
}

static void end(Job *job) {
    SweepWork *work = job->sweep;
    json_add_int(&job->fixed_fields, "rows", work->file.rows);
    if (!job->error.text[0]) {
        json_add_int(&job->result, "progress", 1);
        report_write_json(&work->file.totals, work->plan.id, json_key(&job->result, "summary"));
        report_write_notes(&work->file.totals, &job->notes);
    }
    sweep_file_close(&work->file);
    job_end(job);
}

static void advance(void *context) {
    Job *job = context;
    SweepWork *work = job->sweep;
    SweepRun *run;
    LIST_FOREACH(run, &work->runs, siblings) {
        if (run->chunk && !run->job && !job->error.text[0]) {
            take_result(job, run);
        }
    }
    bool is_written = sweep_file_flush(&work->file);
    if (is_written && !job->error.text[0] && may_submit_another(work)) {
        submit_next_row(job);
    }
    LIST_FOREACH(run, &work->runs, siblings) {
        if (run->job && job->error.text[0]) {
            job_stop(run->job, job->status_if_aborted, job->error.text);
        }
    }
    if (job->error.text[0] ? count_live_runs(work) == 0 : is_written && dispatcher_is_done(&work->dispatcher)) {
        end(job);
    } else if (!is_written && !timer_is_running(work->timer)) {
        timer_start(work->timer, WRITE_RETRY_MS);
    }
}

static void start(Job *job, Link *const *links) {
    (void)links;
    SweepWork *work = job->sweep;
    work->timer = timer_new(job->loop, advance, job);
    work->wall_limit =
        wall_limit_of(work->plan.most_wall_robots ? wall_runs_at_once(work->plan.most_wall_robots) : 1, true);
    Error error;
    if (sweep_file_open(&work->file, job->store, job->key, &work->plan, &error)) {
        dispatcher_init(&work->dispatcher, work->file.rows, work->plan.runs, sweep_file_sink(&work->file));
    } else {
        fail(job, &error);
    }
    advance_soon(job);
}

static bool abort_sweep(Job *job, const char *why) {
    if (job->error.text[0]) {
        return false;
    }
    error_set(&job->error, "%s", why);
    advance_soon(job);
    return true;
}

static void write_progress(const Job *job, Text *out) {
    const SweepWork *work = job->sweep;
    const SweepRun *queued = queued_run(work);
    json_add_number(out, "progress", (double)work->file.rows / (double)work->plan.runs);
    json_add_int(out, "rows", work->file.rows);
    Text message = {0};
    if (work->file.unwritten.length) {
        text_printf(&message, "waiting for room: %s", work->file.write_error.text);
    } else if (queued && count_live_runs(work) == 1) {
        job_describe_wait(queued->job, &message);
    }
    if (message.length) {
        json_add_string(out, "message", message.data);
    }
    text_free(&message);
}

// Checking every combination would hold up the loop. One that is left out waits in vain for robots, and
// then fails the sweep.
static bool check_pool(Job *job, const LinkPool *pool, Error *error) {
    const Plan *plan = &job->sweep->plan;
    SweepRun run = {0};
    bool fits = true;
    for (int end = 0; fits && end < 2; end++) {
        fits = sweep_run_prepare(&run, plan, end * (plan->runs - 1), error) &&
               assignment_check_signals(pool, &run.required_robots, error);
    }
    sweep_run_free(&run);
    return fits;
}

static void sweep_work_free(SweepWork *work) {
    for (SweepRun *run = LIST_FIRST(&work->runs), *next; run; run = next) {
        next = LIST_NEXT(run, siblings);
        sweep_run_free(run);
        free(run);
    }
    dispatcher_free(&work->dispatcher);
    timer_free(work->timer);
    plan_free(&work->plan);
    sweep_free(&work->sweep);
    cJSON_Delete(work->document);
    free(work);
}

static void free_work(Job *job) {
    sweep_work_free(job->sweep);
}

static bool check_size(const Sweep *sweep, Error *error) {
    int64_t combinations = sweep_combinations(sweep);
    if (combinations > MAX_SWEEP_COMBINATIONS) {
        return FAIL(error, "vary: the lists combine to %" PRId64 " settings, and the daemon's limit is %d",
                    combinations, MAX_SWEEP_COMBINATIONS);
    }
    return combinations * sweep->seeds <= MAX_SWEEP_RUNS ||
           FAIL(error, "seeds: the sweep has %" PRId64 " runs, and the daemon's limit is %d; askew sweep has none",
                combinations * sweep->seeds, MAX_SWEEP_RUNS);
}

static bool read_sweep(SweepWork *work, const Text *request, Combination *first, Error *error) {
    work->document = json_read(text_string(request), request->length, error);
    if (!work->document) {
        return FAIL_IN(error, "the body");
    }
    work->sweep.engine.kind = ENGINE_POOL;
    bool valid = sweep_from_json(&work->sweep, work->document, error) && check_size(&work->sweep, error) &&
                 plan_make(&work->plan, &work->sweep, error) && combination_make(first, &work->plan, 0, error);
    progress_clear();
    return valid;
}

Job *sweep_job_new(Jobs *jobs, const Text *request, const char *created, Error *error) {
    static const JobMethods methods = {start, abort_sweep, write_progress, free_work, check_pool};
    SweepWork *work = allocate(1, sizeof(SweepWork));
    work->jobs = jobs;
    Combination first = {0};
    if (!read_sweep(work, request, &first, error)) {
        sweep_work_free(work);
        return NULL;
    }
    Job *job = job_new(JOB_SWEEP, &methods, &first.scenario, created);
    combination_free(&first);
    job->sweep = work;
    job->required_robots = &work->no_robots;
    text_add_bytes(&job->input, request->data, request->length);
    plan_write_notes(&work->plan, &job->notes);
    if (json_get(work->document, "vary")) {
        json_write(json_get(work->document, "vary"), json_key(&job->fixed_fields, "vary"));
    }
    json_add_int(&job->fixed_fields, "seeds", work->sweep.seeds);
    json_add_int(&job->fixed_fields, "total_rows", work->plan.runs);
    return job;
}

static void resume(Jobs *jobs, JobKey key, const char *created) {
    Text path = {0};
    Text request = {0};
    Error error = {"it has no " REQUEST_FILE};
    store_path(&jobs->store, key, REQUEST_FILE, &path);
    bool is_read =
        store_has_file(&jobs->store, key, REQUEST_FILE) && input_read(path.data, MAX_SCENARIO_BYTES, &request, &error);
    Job *job = is_read ? sweep_job_new(jobs, &request, created, &error) : NULL;
    if (job) {
        log_line("sweep %s was interrupted, and goes on", job_id(key.number).text);
        jobs_submit_stored(jobs, job, key.number);
    } else {
        log_line("sweep %s cannot go on: %s", job_id(key.number).text, error.text);
    }
    text_free(&request);
    text_free(&path);
}

void sweep_jobs_resume(Jobs *jobs) {
    size_t count;
    int64_t *numbers = store_list(&jobs->store, JOB_SWEEP, &count);
    while (count-- > 0) {
        JobKey key = {JOB_SWEEP, numbers[count]};
        JobStatus status;
        cJSON *record = record_load(&jobs->store, key, &status);
        if (record && status == JOB_INTERRUPTED) {
            resume(jobs, key, json_get_string(record, "created"));
        }
        cJSON_Delete(record);
    }
    free(numbers);
}
