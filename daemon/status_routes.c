// The routes that report on the daemon itself: its health, its metrics, its routes and its robots.
#include "base/json_writer.h"
#include "base/version.h"
#include "daemon/api.h"

#include <inttypes.h>
#include <stdio.h>

static void get_health(void *context, HttpRequest *request) {
    Jobs *jobs = ((const Api *)context)->jobs;
    if (jobs->is_closing || !jobs_check_space(jobs)) {
        http_reply_error(request, 503, "%s",
                         jobs->is_closing ? "the daemon is shutting down" : jobs->no_space_reason.text);
        return;
    }
    Text body = {0};
    json_open_object(&body);
    json_add_string(&body, "status", "ok");
    json_close_object(&body);
    http_reply_json(request, 200, &body);
}

static void get_index(void *context, HttpRequest *request) {
    Text body = {0};
    json_open_object(&body);
    json_add_string(&body, "version", ASKEW_VERSION);
    http_describe_routes(((const Api *)context)->server, json_key(&body, "routes"));
    json_close_object(&body);
    http_reply_json(request, 200, &body);
}

static void add_run_of(const Jobs *jobs, const Link *link, Text *out) {
    const Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        if (job->runner && link->channel->group == &job->runner->group) {
            JobKey key = job->parent ? job->parent->key : job->key;
            json_add_string(out, JOB_KINDS[key.kind].noun, job_id(key.number).text);
            json_add_int(out, "robot", link->channel->robot);
            return;
        }
    }
}

static void get_robots(void *context, HttpRequest *request) {
    const Jobs *jobs = ((const Api *)context)->jobs;
    Text body = {0};
    json_open_array(&body);
    for (int i = 0, listed = 0; i < jobs->hub->link_count; i++) {
        const Link *link = jobs->hub->links[i];
        bool is_present = link_is_present(link);
        if (!is_present && !link->channel) {
            continue;
        }
        if (listed++ > 0) {
            json_new_line(&body, 0);
        }
        json_open_object(&body);
        json_add_string(&body, "name", link->name);
        json_add_string(&body, "controller", link->controller);
        json_add_string(&body, "state", !is_present ? "away" : link->channel ? "busy" : "idle");
        if (link->failures && !link->local) {
            json_add_string(&body, "trouble", link->last_failure);
        }
        json_add_bool(&body, "local", link->local != NULL);
        if (link->channel) {
            add_run_of(jobs, link, &body);
        }
        json_close_object(&body);
    }
    json_close_array(&body);
    http_reply_json(request, 200, &body);
}

static void add_heading(Text *out, const char *name, const char *type, const char *help) {
    text_printf(out, "# HELP askew_%s %s\n# TYPE askew_%s %s\n", name, help, name, type);
}

static void add_metric(Text *out, const char *name, const char *type, const char *help, int64_t value) {
    add_heading(out, name, type, help);
    text_printf(out, "askew_%s %" PRId64 "\n", name, value);
}

static void add_counts(const char *plural, const int *counts, Text *out) {
    char name[32];
    for (int status = JOB_QUEUED; status <= JOB_RUNNING; status++) {
        snprintf(name, sizeof name, "%s_%s", plural, JOB_STATUS_NAMES[status]);
        add_metric(out, name, "gauge", status == JOB_QUEUED ? "Those that wait." : "Those in progress.",
                   counts[status]);
    }
    snprintf(name, sizeof name, "%s_total", plural);
    add_heading(out, name, "counter", "Those that have ended.");
    for (int status = JOB_DONE; status < JOB_INTERRUPTED; status++) {
        text_printf(out, "askew_%s{status=\"%s\"} %d\n", name, JOB_STATUS_NAMES[status], counts[status]);
    }
}

static void add_job_metrics(const Jobs *jobs, Text *out) {
    int64_t cycles = jobs->ended_cycles;
    const Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        cycles += job->runner ? job->runner->world->summary.cycles : 0;
    }
    for (JobKind kind = JOB_RUN; kind < JOB_KIND_COUNT; kind++) {
        add_counts(JOB_KINDS[kind].plural, jobs->counts[kind], out);
    }
    add_metric(out, "data_bytes", "gauge", "The size of the data folder.", jobs->store.space.used_bytes);
    add_metric(out, "cycles_total", "counter", "Looks taken in all runs.", cycles);
}

static void get_metrics(void *context, HttpRequest *request) {
    const Api *api = context;
    const Hub *hub = api->jobs->hub;
    int attached = 0;
    int busy = 0;
    for (int i = 0; i < hub->link_count; i++) {
        attached += hub->links[i]->channel || link_is_present(hub->links[i]);
        busy += hub->links[i]->channel != NULL;
    }
    Text body = {0};
    add_job_metrics(api->jobs, &body);
    add_metric(&body, "robots", "gauge", "Robots in the pool.", attached);
    add_metric(&body, "robots_busy", "gauge", "Robots that are in a run.", busy);
    add_metric(&body, "http_connections", "gauge", "Open HTTP connections.", http_connection_count(api->server));
    add_metric(&body, "event_streams", "gauge", "Open event streams.", http_stream_count(api->server));
    http_reply_text(request, 200, "text/plain; version=0.0.4; charset=utf-8", &body);
}

const HttpRoute STATUS_ROUTES[] = {{.method = "GET", .path = "/healthz", .handle = get_health, .is_public = true},
                                   {.method = "GET", .path = "/metrics", .handle = get_metrics},
                                   {.method = "GET", .path = "/api", .handle = get_index},
                                   {.method = "GET", .path = "/api/robots", .handle = get_robots},
                                   {0}};
