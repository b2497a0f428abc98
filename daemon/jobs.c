// Decides when each job starts.
//
// Jobs are considered oldest first, and a job starts when enough robots are free. A later job may overtake one that is
// waiting, so that a large job does not leave robots idle. To prevent starvation, once a job has been overtaken
// MAX_OVERTAKEN times, the robots that it would use are withheld from later jobs.
//
// A job whose robots are only busy waits without a time limit. A job that needs robots which are not in the pool at all
// fails after `wait_ms`. No job starts while the data folder is full.
#include "daemon/jobs.h"

#include "daemon/shortage.h"
#include "platform/log.h"

#include <assert.h>

// Robots often connect in groups. A short delay lets one update of the queue handle the whole group.
enum { POOL_CHANGE_DELAY_MS = 5, SPACE_POLL_MS = 250 };

Job *jobs_find(const Jobs *jobs, JobKey key) {
    Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        if (job->key.number == key.number && job->key.kind == key.kind) {
            break;
        }
    }
    return job;
}

static int count_analyses(const Jobs *jobs, JobStatus status) {
    return jobs->counts[JOB_CHECK][status] + jobs->counts[JOB_PROOF][status];
}

bool jobs_check_space(Jobs *jobs) {
    bool had_space = !jobs->no_space_reason.text[0];
    Error reason = {""};
    bool has_space = space_check(&jobs->store.space, &reason);
    jobs->no_space_reason = reason;
    if (has_space != had_space) {
        log_line(has_space ? "there is room again, and the queue goes on%s" : "the queue waits: %s", reason.text);
        timer_start(jobs->update_timer, 0);
    }
    return has_space;
}

static void leave_queue(Jobs *jobs, const Job *job) {
    assert(jobs->counts[job->key.kind][JOB_QUEUED] > 0 && jobs->queued_bytes >= job->scenario_bytes);
    jobs->counts[job->key.kind][JOB_QUEUED]--;
    jobs->queued_bytes -= job->scenario_bytes;
}

static void on_job_end(void *context, Job *job) {
    Jobs *jobs = context;
    assert(job->status >= JOB_DONE);
    if (job->has_started) {
        assert(jobs->counts[job->key.kind][JOB_RUNNING] > 0);
        jobs->counts[job->key.kind][JOB_RUNNING]--;
    } else {
        leave_queue(jobs, job);
    }
    jobs->counts[job->key.kind][job->status]++;
    jobs->ended_cycles += job->summary.cycles;
    if (job->status == JOB_FAILED && !job->parent) {
        log_line("%s %s failed: %s", JOB_KINDS[job->key.kind].noun, job_id(job->key.number).text, job->error.text);
        jobs->store.space.needs_write_test = jobs->store.space.needs_write_test || job->has_started;
    }
    TAILQ_REMOVE(&jobs->live, job, siblings);
    job_free(job);
    timer_start(jobs->update_timer, 0);
}

// Starts the job's time limit when robots begin to be missing.
static void update_shortage(const Jobs *jobs, const RobotSupply *supply, Job *job) {
    bool was_short = job->missing_robots > 0;
    shortage_assess(supply, job);
    if (job->missing_robots && !was_short) {
        job->give_up_ms = now_ms(jobs->hub->loop) + (uint64_t)jobs->limits.wait_ms;
    }
}

static void update_all_shortages(Jobs *jobs) {
    RobotSupply supply = robot_supply_of(jobs->hub, jobs->own);
    Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        if (job->status == JOB_QUEUED) {
            update_shortage(jobs, &supply, job);
        }
    }
    robot_supply_free(&supply);
    jobs->pool_has_changed = false;
}

static bool has_place_for(const Jobs *jobs, JobKind kind) {
    return kind == JOB_RUN || (kind == JOB_SWEEP ? jobs->counts[JOB_SWEEP][JOB_RUNNING] < MAX_RUNNING_SWEEPS
                                                 : count_analyses(jobs, JOB_RUNNING) < jobs->limits.analyses);
}

static bool can_start(const Jobs *jobs, const Job *job) {
    return job->status == JOB_QUEUED && !job->missing_robots && has_place_for(jobs, job->key.kind);
}

static void start(Jobs *jobs, Job *job, Link *const *links) {
    for (Job *earlier = TAILQ_FIRST(&jobs->live); earlier != job; earlier = TAILQ_NEXT(earlier, siblings)) {
        earlier->times_overtaken += job->required_robots->robot_count && can_start(jobs, earlier);
    }
    leave_queue(jobs, job);
    jobs->counts[job->key.kind][JOB_RUNNING]++;
    assert(count_analyses(jobs, JOB_RUNNING) <= jobs->limits.analyses);
    job_start(job, links);
}

static bool choose_robots(const LinkPool *free_robots, const Job *job, Link **links) {
    return job->required_robots->robot_count <= free_robots->count &&
           pool_choose(free_robots, job->required_robots, links) == 0 &&
           assignment_penalty(job->required_robots, links) <= job->best_penalty;
}

// Removes from the free robots those that the job would be assigned if every robot were free.
static void reserve_robots(const Jobs *jobs, const Job *job, LinkPool *free_robots, Link **links) {
    LinkPool all = pool_of_all_robots(jobs->hub);
    pool_choose(&all, job->required_robots, links);
    pool_remove(free_robots, links, job->required_robots->robot_count);
    pool_free(&all);
}

static void start_ready_jobs(Jobs *jobs) {
    Link *links[MAX_ROBOTS];
    LinkPool pool = pool_of_free_robots(jobs->hub);
    Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        if (!can_start(jobs, job)) {
            continue;
        }
        if (choose_robots(&pool, job, links)) {
            pool_remove(&pool, links, job->required_robots->robot_count);
            start(jobs, job, links);
        } else if (job->times_overtaken >= MAX_OVERTAKEN && pool.count > 0) {
            reserve_robots(jobs, job, &pool, links);
        }
    }
    pool_free(&pool);
}

static void give_up(const Jobs *jobs, Job *job) {
    Text why = {0};
    text_printf(
        &why,
        "gave up after %g s, still waiting for %s; attach them with askew-robotd --connect, or raise %s or --wait-ms",
        jobs->limits.wait_ms / 1000.0, job->shortage.data,
        jobs->own->max_count > jobs->own->min_count ? "--max-robots" : "--robots");
    job_stop(job, JOB_FAILED, why.data);
    text_free(&why);
}

// Returns the earliest deadline of the jobs that are still waiting, or UINT64_MAX.
static uint64_t give_up_on_overdue(Jobs *jobs, uint64_t now) {
    uint64_t next_ms = UINT64_MAX;
    for (Job *job = TAILQ_FIRST(&jobs->live), *next; job; job = next) {
        next = TAILQ_NEXT(job, siblings);
        if (job->missing_robots && job->give_up_ms <= now) {
            give_up(jobs, job);
        } else if (job->missing_robots && job->give_up_ms < next_ms) {
            next_ms = job->give_up_ms;
        }
    }
    return next_ms;
}

static void update_queue(void *context) {
    Jobs *jobs = context;
    if (jobs->is_closing) {
        return;
    }
    if (jobs->pool_has_changed) {
        update_all_shortages(jobs);
    }
    if (jobs_check_space(jobs)) {
        records_retry(&jobs->store, false);
        start_ready_jobs(jobs);
    }
    uint64_t now = now_ms(jobs->hub->loop);
    uint64_t next_ms = give_up_on_overdue(jobs, now);
    next_ms = jobs->no_space_reason.text[0] && now + SPACE_POLL_MS < next_ms ? now + SPACE_POLL_MS : next_ms;
    if (next_ms != UINT64_MAX && !jobs->pool_has_changed) {
        timer_start_at(jobs->update_timer, next_ms);
    }
}

static void on_pool_change(void *context) {
    Jobs *jobs = context;
    if (!jobs->pool_has_changed) {
        jobs->pool_has_changed = true;
        timer_start(jobs->update_timer, POOL_CHANGE_DELAY_MS);
    }
}

static bool check_queue(const Jobs *jobs, Error *error) {
    int queued = 0;
    for (JobKind kind = JOB_RUN; kind < JOB_KIND_COUNT; kind++) {
        queued += jobs->counts[kind][JOB_QUEUED];
    }
    if (queued >= MAX_QUEUED_JOBS) {
        return FAIL(error, "the queue is at its limit of %d runs, checks and proofs; try again later", MAX_QUEUED_JOBS);
    }
    return jobs->queued_bytes < MAX_QUEUED_BYTES ||
           FAIL(error, "the queue is at its limit of %d bytes of scenarios; try again later", MAX_QUEUED_BYTES);
}

static bool check_open(const Jobs *jobs, Refusal *refusal, Error *error) {
    *refusal = jobs->is_closing ? REFUSED_CLOSING : *refusal;
    return !jobs->is_closing || FAIL(error, "the daemon is shutting down");
}

static bool admit(Jobs *jobs, const RobotSupply *supply, Job *job, Refusal *refusal, Error *error) {
    if (!check_open(jobs, refusal, error)) {
        return false;
    }
    if (job->methods->check_pool ? !job->methods->check_pool(job, &supply->all, error)
                                 : !assignment_check_signals(&supply->all, job->required_robots, error)) {
        *refusal = REFUSED_INVALID;
        return false;
    }
    if (!check_queue(jobs, error)) {
        *refusal = REFUSED_FULL;
        return false;
    }
    *refusal = REFUSED_STORAGE;
    return jobs_check_space(jobs) ? job_make_folder(job, &jobs->store, error)
                                  : FAIL(error, "%s", jobs->no_space_reason.text);
}

static void enqueue(Jobs *jobs, Job *job) {
    assert((job->key.number > 0 || job->parent) && job->status == JOB_QUEUED);
    job->loop = jobs->hub->loop;
    job->daemon_cancel = jobs->daemon_cancel;
    job->on_end = on_job_end;
    job->context = jobs;
    job->wait_ms = jobs->limits.wait_ms;
    job->no_space_reason = &jobs->no_space_reason;
    TAILQ_INSERT_TAIL(&jobs->live, job, siblings);
    jobs->counts[job->key.kind][JOB_QUEUED]++;
    jobs->queued_bytes += job->scenario_bytes;
    RobotSupply supply = robot_supply_of(jobs->hub, jobs->own);
    update_shortage(jobs, &supply, job);
    robot_supply_free(&supply);
    if (jobs->pool_has_changed) { // otherwise an earlier job might accept worse robots than the pool has
        update_all_shortages(jobs);
    }
    if (!jobs->no_space_reason.text[0]) {
        start_ready_jobs(jobs);
    }
    timer_start(jobs->update_timer, 0);
}

bool jobs_admit(Jobs *jobs, Job *job, Refusal *refusal, Error *error) {
    RobotSupply supply = robot_supply_of(jobs->hub, jobs->own);
    bool is_admitted = admit(jobs, &supply, job, refusal, error);
    robot_supply_free(&supply);
    if (!is_admitted) {
        job_free(job);
    }
    return is_admitted;
}

bool jobs_enqueue(Jobs *jobs, Job *job, bool has_files, Refusal *refusal, Error *error) {
    *refusal = REFUSED_STORAGE;
    jobs->store.space.needs_write_test = jobs->store.space.needs_write_test || !has_files;
    if (!has_files || !check_open(jobs, refusal, error) || !job_save_first_record(job, error)) {
        job_discard(job);
        return false;
    }
    enqueue(jobs, job);
    return true;
}

bool jobs_submit(Jobs *jobs, Job *job, Refusal *refusal, Error *error) {
    job_prepare_input(job);
    return jobs_admit(jobs, job, refusal, error) &&
           jobs_enqueue(jobs, job, job_write_files(job, error), refusal, error);
}

void jobs_submit_stored(Jobs *jobs, Job *job, int64_t number) {
    job->store = &jobs->store;
    job->key.number = number;
    enqueue(jobs, job);
}

void jobs_submit_part(Jobs *jobs, Job *job) {
    assert(job->parent && !jobs->is_closing);
    enqueue(jobs, job);
}

bool jobs_open(Jobs *jobs, Hub *hub, OwnRobots *own, const char *folder, JobLimits limits,
               const CancelToken *daemon_cancel, Error *error) {
    *jobs = (Jobs){.hub = hub,
                   .own = own,
                   .daemon_cancel = daemon_cancel,
                   .limits = limits,
                   .update_timer = timer_new(hub->loop, update_queue, jobs)};
    TAILQ_INIT(&jobs->live);
    hub->on_change = on_pool_change;
    hub->context = jobs;
    return store_open(&jobs->store, hub->loop, folder, limits.data_bytes, error);
}

void jobs_interrupt(Jobs *jobs) {
    jobs->is_closing = true;
    for (Job *job = TAILQ_FIRST(&jobs->live), *next; job; job = next) {
        next = TAILQ_NEXT(job, siblings);
        job_stop(job, JOB_INTERRUPTED, "the daemon was shut down");
    }
    while (!TAILQ_EMPTY(&jobs->live)) {
        uv_run(jobs->hub->loop, UV_RUN_ONCE);
    }
}

void jobs_close(Jobs *jobs) {
    assert(TAILQ_EMPTY(&jobs->live) && jobs->queued_bytes == 0);
    if (jobs->hub) {
        jobs->hub->on_change = NULL;
    }
    timer_free(jobs->update_timer);
    records_retry(&jobs->store, true);
    store_close(&jobs->store);
    *jobs = (Jobs){0};
}
