#include "daemon/service.h"

#include "daemon/api.h"
#include "daemon/run_job.h"
#include "daemon/sweep_job.h"
#include "platform/log.h"
#include "platform/system_limits.h"
#include "view/web/routes.h"

#include <inttypes.h>
#include <malloc.h>

enum { EXPIRY_INTERVAL_MS = 1000, LARGE_BLOCK_BYTES = 1 << 20 };

// The hub's tick wakes the loop often enough for the waits below to notice a deadline or a cancellation.
typedef struct {
    uv_loop_t loop;
    const ServiceSetup *setup;
    Hub hub;
    OwnRobots own;
    Jobs jobs;
    HttpServer *server;
    Api apis[JOB_KIND_COUNT];
    Timer *expiry_timer;
    Viewer viewer;
    Watcher first_run;
} Service;

// Also makes the file ready to be read: it flushes the trace of a live run, and record_load removes an incomplete line
// that an earlier daemon left.
static bool locate_trace(void *context, const char *id, Text *path) {
    Jobs *jobs = context;
    JobKey key = {JOB_RUN, job_number(id)};
    const Job *job = jobs_find(jobs, key);
    cJSON *record = job ? NULL : record_load(&jobs->store, key, &(JobStatus){JOB_QUEUED});
    bool is_known = job || record;
    cJSON_Delete(record);
    if (job && job->runner) {
        runner_flush(job->runner);
    }
    store_path(&jobs->store, key, TRACE_FILE, path);
    return is_known && store_has_file(&jobs->store, key, TRACE_FILE);
}

static void on_expiry_due(void *context) {
    Service *service = context;
    viewer_expire_histories(&service->viewer);
    timer_start(service->expiry_timer, EXPIRY_INTERVAL_MS);
}

static void add_routes(Service *service) {
    HttpServer *server = service->server;
    viewer_open_runs(&service->viewer, &service->loop, locate_trace, &service->jobs, service->jobs.store.path);
    service->expiry_timer = timer_new(&service->loop, on_expiry_due, service);
    on_expiry_due(service);
    http_add_routes(server, STATUS_ROUTES, &service->apis[JOB_RUN]);
    http_add_routes(server, DESCRIPTION_ROUTES, &service->apis[JOB_RUN]);
    for (JobKind kind = JOB_RUN; kind < JOB_KIND_COUNT; kind++) {
        service->apis[kind] = (Api){&service->jobs, server, &service->viewer, kind};
        http_add_routes(server, JOB_ROUTES[kind], &service->apis[kind]);
    }
    http_add_routes(server, SWEEP_RESULT_ROUTES, &service->apis[JOB_SWEEP]);
    http_add_routes(server, TRACE_ROUTES, &service->apis[JOB_RUN]);
    http_add_routes(server, FAULT_ROUTES, &service->apis[JOB_RUN]);
    http_add_routes(server, STEP_ROUTES, &service->apis[JOB_RUN]);
    http_add_routes(server, STATE_ROUTES, &service->apis[JOB_RUN]);
    http_add_routes(server, PAGE_ROUTES, &service->viewer);
    http_add_routes(server, HISTORY_ROUTES, &service->viewer);
}

static bool listen_for_robots(Service *service, Error *error) {
    for (const char **url = service->setup->urls; *url; url++) {
        int port = 0;
        if (!port_listen(&service->hub.port, *url, &port, error)) {
            return false;
        }
        log_line(port ? "listening on %s (port %d)" : "listening on %s", excerpt(*url).text, port);
    }
    return true;
}

// HTTP starts last, so that a healthy daemon has its own robots.
static bool start_api(Service *service, Error *error) {
    const ServiceSetup *setup = service->setup;
    service->server = http_start(&service->loop, &setup->http, error);
    if (!service->server ||
        !jobs_open(&service->jobs, &service->hub, &service->own, setup->data, setup->limits, setup->cancel, error)) {
        return false;
    }
    for (const char **name = setup->allowed_hosts; *name; name++) {
        http_allow_host(service->server, *name);
    }
    add_routes(service);
    sweep_jobs_resume(&service->jobs);
    log_line("serving %s with %d robot%s of its own; runs are kept in %s", http_url(service->server), setup->robots,
             setup->robots == 1 ? "" : "s", excerpt(setup->data).text);
    return true;
}

static void log_verdict(void *context, const Job *job) {
    (void)context;
    const OutcomeNames *names = &OUTCOMES[job->summary.outcome];
    if (job->status == JOB_DONE) {
        log_line("first run %s: %s%s%s after %" PRId64 " cycles", job_id(job->key.number).text, names->verdict,
                 names->reason ? " by " : "", names->reason ? names->reason : "", job->summary.cycles);
    }
}

static int queue_first_run(Service *service, Error *error) {
    Refusal refusal = REFUSED_INVALID;
    Job *job = run_job_new(service->setup->first_run, service->setup->limits.trace_bytes);
    if (!jobs_submit(&service->jobs, job, &refusal, error)) {
        error_prefix(error, "--first-run");
        return refusal == REFUSED_INVALID ? EXIT_BAD_INPUT : EXIT_FAILED;
    }
    log_line("first run %s is %s%s", job_id(job->key.number).text, job->missing_robots ? "waiting for " : "under way",
             text_string(&job->shortage));
    service->first_run.on_end = log_verdict;
    job_watch(job, &service->first_run);
    return EXIT_OK;
}

static int serve(Service *service, Error *error) {
    const ServiceSetup *setup = service->setup;
    if (!system_allows(setup->robots, setup->robots, error) || !hub_open(&service->hub, &service->loop, error) ||
        !listen_for_robots(service, error) ||
        !own_robots_start(&service->own, &service->hub, setup->robots, setup->max_robots, setup->cancel, error) ||
        !start_api(service, error)) {
        return EXIT_FAILED;
    }
    int exit_code = setup->first_run ? queue_first_run(service, error) : EXIT_OK;
    while (exit_code == EXIT_OK && !is_cancelled(setup->cancel)) {
        uv_run(&service->loop, UV_RUN_ONCE);
    }
    return exit_code;
}

// Attached robots get no `bye`: they redial until there is a daemon again.
static void shut_down(Service *service) {
    jobs_interrupt(&service->jobs);
    viewer_close(&service->viewer);
    http_stop(service->server);
    timer_free(service->expiry_timer);
    jobs_close(&service->jobs);
    own_robots_close(&service->own);
    hub_close(&service->hub);
    uv_run(&service->loop, UV_RUN_DEFAULT); // lets the handles finish closing
    uv_loop_close(&service->loop);
}

int service_run(const ServiceSetup *setup, Error *error) {
    Service service = {.setup = setup};
    int failure = uv_loop_init(&service.loop);
    if (failure) {
        error_set(error, "cannot start: %s; the limit on open files (ulimit -n) may be too low", uv_strerror(failure));
        return EXIT_FAILED;
    }
    // Otherwise glibc raises the threshold when a large block is freed, and keeps later ones in its heap.
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK_BYTES);
    int exit_code = serve(&service, error);
    shut_down(&service);
    return exit_code;
}
