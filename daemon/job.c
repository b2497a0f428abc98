#include "daemon/job.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "runtime/files/scenario_setup.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LONG_SCENARIO_BYTES = 1 << 18 };

void job_watch(Job *job, Watcher *watcher) {
    assert(!watcher->job);
    watcher->job = job;
    LIST_INSERT_HEAD(&job->watchers, watcher, siblings);
}

void job_unwatch(Watcher *watcher) {
    if (watcher->job) {
        LIST_REMOVE(watcher, siblings);
        watcher->job = NULL;
    }
}

static void add_timestamp(Job *job, const char *key) {
    struct timespec now;
    struct tm utc;
    char seconds[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(seconds, sizeof seconds, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &utc));
    char timestamp[64];
    snprintf(timestamp, sizeof timestamp, "%s.%03ldZ", seconds, now.tv_nsec / 1000000);
    json_add_string(&job->fixed_fields, key, timestamp);
}

static void write_notes(const Text *notes, Text *out) {
    json_open_array(out);
    Text line = {0};
    for (const char *at = notes->data; *at; at += line.length + 1) {
        text_clear(&line);
        text_add_bytes(&line, at, strcspn(at, "\n"));
        assert(at[line.length] == '\n');
        json_write_string(json_item(out), text_string(&line));
    }
    text_free(&line);
    json_close_array(out);
}

static void write_unclosed_record(const Job *job, bool brief, Text *out) {
    json_open_object(out);
    json_add_int(out, "format", FORMAT_VERSION);
    json_add_string(out, "id", job_id(job->key.number).text);
    json_add_string(out, "status", JOB_STATUS_NAMES[job->status]);
    text_add(out, job->fixed_fields.data);
    if (job->notes.length) {
        write_notes(&job->notes, json_key(out, "notes"));
    }
    if (job->robots.length && !brief) {
        json_add_raw(out, "robots", job->robots.data);
    }
    if (job->status == JOB_DONE) {
        text_add(out, job->result.data);
    } else if (job->status > JOB_DONE) {
        json_add_string(out, "error", job->error.text);
    }
}

void job_describe_wait(const Job *job, Text *out) {
    if (job->missing_robots) {
        text_printf(out, "waiting for %s, for up to %g s in all", job->shortage.data, job->wait_ms / 1000.0);
    } else if (job->no_space_reason->text[0]) {
        text_printf(out, "waiting for room: %s", job->no_space_reason->text);
    } else {
        text_add(out,
                 job->required_robots->robot_count ? "waiting for its turn at the robots" : "waiting for its turn");
    }
}

static void write_waiting(const Job *job, Text *out) {
    Text message = {0};
    job_describe_wait(job, &message);
    json_add_int(out, "waiting_for", job->missing_robots);
    if (job->key.kind != JOB_RUN) {
        json_add_int(out, "progress", 0);
    }
    json_add_string(out, "message", message.data);
    text_free(&message);
}

void job_describe(const Job *job, bool brief, Text *out) {
    write_unclosed_record(job, brief, out);
    if (job->status == JOB_RUNNING) {
        job->methods->write_progress(job, out);
    } else if (job->status == JOB_QUEUED) {
        write_waiting(job, out);
    }
    json_close_object(out);
}

static bool save_record(const Job *job, bool keep_if_unsaved, Error *error) {
    if (job->parent) {
        return true;
    }
    Text record = {0};
    write_unclosed_record(job, false, &record);
    json_close_object(&record);
    text_add_char(&record, '\n');
    bool saved = record_save(job->store, job->key, &record, error);
    if (!saved && keep_if_unsaved) {
        record_keep_unsaved(job->store, job->key, &record);
    }
    text_free(&record);
    return saved;
}

static void add_setting(Job *job) {
    Text setting = {0};
    scenario_describe(&job->scenario, &setting);
    json_add_string(&job->fixed_fields, "setting", setting.data);
    text_free(&setting);
    if (job->scenario.name[0]) {
        json_add_string(&job->fixed_fields, "name", job->scenario.name);
    }
    Error note;
    if (!algorithm_is_covered(&job->scenario, &note)) {
        error_prefix(&note, "outside the theorem of %s", job->scenario.algorithm.name);
        json_add_string(&job->fixed_fields, "note", note.text);
    }
}

Job *job_new(JobKind kind, const JobMethods *methods, Scenario *scenario, const char *created) {
    Job *job = allocate(1, sizeof(Job));
    *job = (Job){.key.kind = kind, .methods = methods, .scenario = *scenario, .required_robots = &job->scenario};
    *scenario = (Scenario){0};
    add_setting(job);
    if (created) {
        json_add_string(&job->fixed_fields, "created", created);
    } else {
        add_timestamp(job, "created");
    }
    return job;
}

void job_prepare_input(Job *job) {
    scenario_write(&job->scenario, true, &job->input);
}

bool job_make_folder(Job *job, Store *store, Error *error) {
    job->store = store;
    job->scenario_bytes = job->input.length;
    int copies = job->key.kind == JOB_RUN ? 2 : 1; // a trace begins with the scenario
    if (!space_has_room_for(&store->space, copies * (int64_t)job->input.length, "the scenario", error)) {
        return false;
    }
    if (!store_add(store, &job->key, error)) {
        store->space.needs_write_test = true;
        return false;
    }
    store_count_file(store, job->input.length);
    return true;
}

// A long start line is written now too. It becomes the trace when the run starts.
bool job_write_files(Job *job, Error *error) {
    const char *file = job->key.kind == JOB_SWEEP ? REQUEST_FILE : SCENARIO_FILE;
    bool is_written = store_write(job->store, job->key, file, &job->input, error);
    text_free(&job->input);
    if (is_written && job->key.kind == JOB_RUN && job->scenario_bytes > LONG_SCENARIO_BYTES) {
        Text line = {0};
        event_write(&(Event){.kind = EVENT_START, .scenario = &job->scenario}, &line);
        is_written = store_write(job->store, job->key, START_LINE_FILE, &line, error);
        job->trace_bytes = (int64_t)line.length;
        text_free(&line);
    }
    return is_written;
}

bool job_save_first_record(Job *job, Error *error) {
    space_use(&job->store->space, job->trace_bytes, &(Error){""}); // job_make_folder has found room for it
    return save_record(job, false, error);
}

void job_discard(Job *job) {
    store_remove(job->store, job->key, &(Error){""});
    job_free(job);
}

void job_free(Job *job) {
    assert(LIST_EMPTY(&job->watchers) && !job->runner);
    if (job->methods->free) {
        job->methods->free(job);
    }
    scenario_free(&job->scenario);
    text_free(&job->fixed_fields);
    text_free(&job->robots);
    text_free(&job->result);
    text_free(&job->notes);
    text_free(&job->input);
    text_free(&job->shortage);
    free(job);
}

// If the result cannot be stored, the job has failed.
void job_end(Job *job) {
    assert(job->status == (job->has_started ? JOB_RUNNING : JOB_QUEUED));
    add_timestamp(job, "ended");
    job->status = job->error.text[0] ? job->status_if_aborted : JOB_DONE;
    Error error;
    if (job->status == JOB_DONE && !save_record(job, false, &error)) {
        job->status = JOB_FAILED;
        job->error = error;
    }
    if (job->status != JOB_DONE) {
        save_record(job, true, &(Error){""});
    }
    FOR_EACH_WATCHER(watcher, job) {
        job_unwatch(watcher);
        if (watcher->on_end) {
            watcher->on_end(watcher->context, job);
        }
    }
    job->on_end(job->context, job);
}

static void add_robot_list(Job *job, Link *const *links) {
    if (job->required_robots->robot_count == 0) {
        return;
    }
    json_open_array(&job->robots);
    for (int i = 0; i < job->required_robots->robot_count; i++) {
        json_open_object(json_item(&job->robots));
        json_add_string(&job->robots, "name", links[i]->name);
        json_add_string(&job->robots, "controller", links[i]->controller);
        json_close_object(&job->robots);
    }
    json_close_array(&job->robots);
}

// Warns in the record if outside controllers play robots of a built-in algorithm.
static void add_stand_ins(Job *job, Link *const *links) {
    int stand_ins[MAX_ROBOTS];
    int count = 0;
    for (int i = 0; i < job->required_robots->robot_count; i++) {
        if (assignment_stands_in(job->required_robots, links, i)) {
            stand_ins[count++] = i;
        }
    }
    if (count > 0) {
        Error warning;
        error_set(
            &warning,
            "outside controllers, such as that of \"%s\", stood in for %d of the %d robots, since the pool had too "
            "few built-in ones. The verdict is about them, and may say nothing about %s",
            excerpt(links[stand_ins[0]]->name).text, count, job->required_robots->robot_count,
            job->scenario.algorithm.name);
        json_write_ints(json_key(&job->fixed_fields, "stand_ins"), stand_ins, count);
        json_add_string(&job->fixed_fields, "warning", warning.text);
    }
}

// Warns in the record if robots of `external` that ask for no label are played by different controllers.
static void warn_of_mixed_labels(Job *job, Link *const *links) {
    const Scenario *required = job->required_robots;
    const char *first = NULL;
    for (int i = 0; i < required->robot_count && strcmp(required->algorithm.name, EXTERNAL_ALGORITHM) == 0; i++) {
        if (required->robots[i].controller[0]) {
            continue;
        }
        first = first ? first : links[i]->controller;
        if (strcmp(first, links[i]->controller) != 0) {
            Error warning;
            error_set(&warning,
                      "robots with different controllers played, such as \"%s\" and \"%s\". The verdict is about that "
                      "mix; to choose one, post the run with ?controller=LABEL",
                      excerpt(first).text, excerpt(links[i]->controller).text);
            json_add_string(&job->fixed_fields, "warning", warning.text);
            return;
        }
    }
}

void job_start(Job *job, Link *const *links) {
    assert(job->status == JOB_QUEUED && !job->missing_robots);
    job->status = JOB_RUNNING;
    job->status_if_aborted = JOB_FAILED;
    job->has_started = true;
    job->started_ms = now_ms(job->loop);
    add_timestamp(job, "started");
    add_robot_list(job, links);
    add_stand_ins(job, links);
    warn_of_mixed_labels(job, links);
    job->methods->start(job, links);
    Error error;
    if (!save_record(job, false, &error)) {
        job_stop(job, JOB_FAILED, error.text);
    }
}

void job_stop(Job *job, JobStatus status, const char *why) {
    assert(status > JOB_DONE && why[0]); // without an error, job_end would take the job to be done
    if (!job->has_started) {
        error_set(&job->error, "%s", why);
        job->status_if_aborted = status;
        job_end(job);
    } else if (job->methods->abort(job, why)) {
        job->status_if_aborted = status;
    }
}
