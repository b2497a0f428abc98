#include "daemon/analysis_job.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/analysis.h"
#include "daemon/robot_oracle.h"
#include "platform/background.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { NICENESS = 10, PROGRESS_STEPS = 1000 };

typedef struct AnalysisWork {
    Analysis analysis;
    Scenario required_robots; // describes the one robot that the job needs, or none
    Link *link;               // of the robot that answers, or NULL
    RobotOracle *oracle;

    Timer *failure;        // ends the job if its thread could not be started
    atomic_int progress;   // out of PROGRESS_STEPS
    CancelToken cancel;    // a child of the daemon's token
    AnalysisResult result; // this and `error` belong to the thread until it has ended
    Error error;
} AnalysisWork;

// A job with several parts may count each of them from 0, so only the highest share so far is shown.
static void note_progress(void *context, double share_done) {
    AnalysisWork *work = context;
    if (share_done * PROGRESS_STEPS > work->progress) {
        work->progress = (int)fmin(share_done * PROGRESS_STEPS, PROGRESS_STEPS - 1);
    }
}

static void run_on_thread(void *context) {
    const Job *job = context;
    AnalysisWork *work = job->work;
    setpriority(PRIO_PROCESS, (id_t)gettid(), NICENESS); // applies to this thread, and to those that it starts
    Error error = {"it ended without a verdict"};
    if (!analysis_run(&work->analysis, &job->scenario, &work->result, &error)) {
        work->error = error;
    }
    malloc_trim(0); // otherwise the daemon keeps the memory of its largest search
}

static void keep_result(Job *job, const AnalysisResult *result) {
    json_add_int(&job->result, "progress", 1);
    json_add_raw(&job->result, "summary", result->summary.data);
    json_add_string(&job->result, "story", text_string(&result->story));
    Error error;
    if (result->certificate.length &&
        !(space_has_room_for(&job->store->space, (int64_t)result->certificate.length, "the certificate", &error) &&
          store_save(job->store, job->key, CERTIFICATE_FILE, &result->certificate, &error))) {
        job->error = error;
    }
    if (job->work->link) {
        job_clear_robot_failures(job, job->work->link);
    }
}

// Whether abort_work has cancelled the job's own token. It has then also set the job's error.
static bool was_aborted(const AnalysisWork *work) {
    return work->cancel.reason != CANCEL_NONE;
}

// The signal that shuts the daemon down also ends the analysis, and may kill its robot. Either can happen before the
// daemon aborts its jobs, and is not the job's own failure.
static void keep_failure(Job *job) {
    bool is_shutdown = is_cancelled(job->daemon_cancel);
    job->status_if_aborted = is_shutdown ? JOB_INTERRUPTED : JOB_FAILED;
    job->error = job->work->error;
    if (is_shutdown && job->key.kind == JOB_PROOF) { // unlike a check's error, a proof's does not name the cause
        error_set(&job->error, "the daemon was shut down");
    }
}

static void on_finished(void *context) {
    Job *job = context;
    AnalysisWork *work = job->work;
    if (!was_aborted(work) && work->error.text[0]) {
        keep_failure(job);
    } else if (!was_aborted(work)) {
        keep_result(job, &work->result);
    }
    if (work->oracle) {
        robot_oracle_free(work->oracle);
    }
    job_end(job);
}

static void start(Job *job, Link *const *links) {
    AnalysisWork *work = job->work;
    if (work->analysis.needs_robot) {
        work->link = links[0];
        work->oracle = robot_oracle_new(work->link, &job->scenario);
        work->analysis.options.oracle = robot_oracle_interface(work->oracle);
        work->analysis.options.restart = robot_oracle_restart;
        memcpy(work->analysis.label, work->link->controller, NAME_BYTES);
    }
    work->cancel.parent = job->daemon_cancel;
    work->analysis.options.progress =
        (Progress){.on_progress = note_progress, .context = work, .cancel = &work->cancel};
    if (!background_start(job->loop, run_on_thread, on_finished, job, &work->error)) {
        work->failure = timer_new(job->loop, on_finished, job);
        timer_start(work->failure, 0);
    }
}

static bool abort_work(Job *job, const char *why) {
    AnalysisWork *work = job->work;
    if (was_aborted(work)) {
        return false;
    }
    cancel_request(&work->cancel, CANCEL_REQUEST);
    error_set(&job->error, "%s", why);
    if (work->oracle) {
        robot_oracle_abort(work->oracle, why);
    }
    return true;
}

static void write_progress(const Job *job, Text *out) {
    json_add_number(out, "progress", (double)job->work->progress / PROGRESS_STEPS);
}

static void free_work(Job *job) {
    text_free(&job->work->result.summary);
    text_free(&job->work->result.story);
    text_free(&job->work->result.certificate);
    timer_free(job->work->failure);
    free(job->work);
}

static void record_parameters(Job *job, const HttpRequest *request) {
    json_open_object(json_key(&job->fixed_fields, "options"));
    for (const char *const *name = ANALYSIS_PARAMETERS[job->key.kind]; *name; name++) {
        const char *value = http_query(request, *name);
        if (value) {
            json_add_string(&job->fixed_fields, *name, value);
        }
    }
    json_close_object(&job->fixed_fields);
}

Job *analysis_job_new(JobKind kind, const cJSON *document, const HttpRequest *request, Error *error) {
    static const JobMethods methods = {start, abort_work, write_progress, free_work, NULL};
    Analysis analysis;
    Scenario scenario;
    if (!analysis_read(&analysis, kind, document, request, &scenario, error)) {
        return NULL;
    }
    // The stored scenario must not fix a handedness that was only drawn at random.
    for (int i = 0; i < scenario.robot_count; i++) {
        scenario.robots[i].mirrored &= !handedness_is_free(&scenario, i);
    }
    Job *job = job_new(kind, &methods, &scenario, NULL);
    AnalysisWork *work = job->work = allocate(1, sizeof(AnalysisWork));
    work->analysis = analysis;
    work->required_robots = (Scenario){
        .algorithm = job->scenario.algorithm, .robots = &work->analysis.robot, .robot_count = analysis.needs_robot};
    job->required_robots = &work->required_robots;
    record_parameters(job, request);
    return job;
}
