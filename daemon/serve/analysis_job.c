#include "daemon/serve/analysis_job.h"

#include "daemon/serve/analysis.h"
#include "daemon/serve/questioner.h"
#include "daemon/system/background.h"
#include "daemon/system/interrupt.h"
#include "proto/base/memory.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { NICENESS = 10, PROGRESS_STEPS = 1000 };

typedef struct Worker {
    Analysis analysis;
    Scenario places;
    Link *link; // of the questioned robot, or NULL
    Questioner *questioner;

    Timer *failure; // ends a job that got no thread
    atomic_int progress;
    atomic_bool must_stop;
    AnalysisResult result; // these two are the thread's until it has ended
    Error error;
} Worker;

// A job with several parts may count each from 0, so only the highest share is shown.
static bool note_progress(void *context, double share_done) {
    Worker *worker = context;
    if (share_done * PROGRESS_STEPS > worker->progress) {
        worker->progress = (int)fmin(share_done * PROGRESS_STEPS, PROGRESS_STEPS - 1);
    }
    return !worker->must_stop;
}

static void work(void *context) {
    const Job *job = context;
    Worker *worker = job->worker;
    setpriority(PRIO_PROCESS, (id_t)gettid(), NICENESS); // of this thread, and those that it starts
    Error error = {"it ended without a verdict"};
    if (!analysis_run(&worker->analysis, &job->scenario, &worker->result, &error)) {
        worker->error = error;
    }
    malloc_trim(0); // or the daemon stays as large as its largest search
}

static void keep_result(Job *job, const AnalysisResult *result) {
    text_printf(&job->result, ",\"progress\":1,\"summary\":%s", result->summary.data);
    text_add_string_field(&job->result, "story", text_string(&result->story));
    Error error;
    if (result->certificate.length &&
        !store_save(job->store, job->key, CERTIFICATE_FILE, &result->certificate, &error)) {
        job->error = error;
    }
    if (job->worker->link) {
        job_clear_robot(job, job->worker->link);
    }
}

static void on_finished(void *context) {
    Job *job = context;
    Worker *worker = job->worker;
    if (!worker->must_stop && worker->error.text[0]) {
        job->error = worker->error;
        job->status_if_aborted = interrupted ? JOB_INTERRUPTED : JOB_FAILED;
    } else if (!worker->must_stop) {
        keep_result(job, &worker->result);
    }
    if (worker->questioner) {
        questioner_free(worker->questioner);
    }
    job_end(job);
}

static void start(Job *job, Link *const *links) {
    Worker *worker = job->worker;
    if (worker->analysis.questions_robot) {
        worker->link = links[0];
        worker->questioner = questioner_new(worker->link, &job->scenario);
        worker->analysis.options.oracle = questioner_oracle(worker->questioner);
        worker->analysis.options.restart = questioner_restart;
        memcpy(worker->analysis.label, worker->link->controller, NAME_BYTES);
    }
    worker->analysis.options.progress = (Progress){note_progress, worker};
    if (!background_start(job->loop, work, on_finished, job, &worker->error)) {
        worker->failure = timer_new(job->loop, on_finished, job);
        timer_start(worker->failure, 0);
    }
}

static bool abort_work(Job *job, const char *why) {
    Worker *worker = job->worker;
    if (worker->must_stop) {
        return false;
    }
    worker->must_stop = true;
    error_set(&job->error, "%s", why);
    if (worker->questioner) {
        questioner_halt(worker->questioner, why);
    }
    return true;
}

static void write_progress(const Job *job, Text *out) {
    text_add_number_field(out, "progress", (double)job->worker->progress / PROGRESS_STEPS);
}

static void free_worker(Job *job) {
    text_free(&job->worker->result.summary);
    text_free(&job->worker->result.story);
    text_free(&job->worker->result.certificate);
    timer_free(job->worker->failure);
    free(job->worker);
}

static void note_parameters(Job *job, const Arguments *parameters) {
    text_add(&job->facts, ",\"options\":{");
    for (int i = 0; i < parameters->flag_count; i++) {
        text_printf(&job->facts, "%s\"%s\":", i ? "," : "", parameters->flags[i].name);
        text_add_json_string(&job->facts, parameters->flags[i].value);
    }
    text_add(&job->facts, "}");
}

Job *analysis_job_new(JobKind kind, const cJSON *document, const Arguments *parameters, Error *error) {
    static const JobMethods methods = {start, abort_work, write_progress, free_worker};
    Analysis analysis;
    Scenario scenario;
    if (!analysis_read(&analysis, kind, document, parameters, &scenario, error)) {
        return NULL;
    }
    Job *job = job_new(kind, &methods, &scenario);
    Worker *worker = job->worker = allocate(1, sizeof(Worker));
    worker->analysis = analysis;
    worker->places = (Scenario){.algorithm = job->scenario.algorithm,
                                .robots = &worker->analysis.robot,
                                .robot_count = analysis.questions_robot};
    job->places = &worker->places;
    note_parameters(job, parameters);
    return job;
}
