#include "daemon/jobs.h"

#include "daemon/shortage.h"
#include "platform/log.h"

// Robots often come in crowds, and one look at the queue serves them all.
enum { CROWD_MS = 5, ROOM_POLL_MS = 250 };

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

bool jobs_have_room(Jobs *jobs) {
    bool had_room = !jobs->lack_of_room.text[0];
    Error lack = {""};
    bool has_room = space_check(&jobs->store.space, &lack);
    jobs->lack_of_room = lack;
    if (has_room != had_room) {
        log_line(has_room ? "there is room again, and the queue goes on%s" : "the queue waits: %s", lack.text);
        timer_start(jobs->review, 0);
    }
    return has_room;
}

static void leave_queue(Jobs *jobs, const Job *job) {
    jobs->counts[job->key.kind][JOB_QUEUED]--;
    jobs->queued_bytes -= job->weight;
}

static void on_job_end(void *context, Job *job) {
    Jobs *jobs = context;
    if (job->has_started) {
        jobs->counts[job->key.kind][JOB_RUNNING]--;
    } else {
        leave_queue(jobs, job);
    }
    jobs->counts[job->key.kind][job->status]++;
    jobs->ended_cycles += job->summary.cycles;
    if (job->status == JOB_FAILED) {
        log_line("%s %s failed: %s", JOB_KINDS[job->key.kind].noun, job_id(job->key.number).text, job->error.text);
        jobs->store.space.is_in_doubt = jobs->store.space.is_in_doubt || job->has_started;
    }
    TAILQ_REMOVE(&jobs->live, job, siblings);
    job_free(job);
    timer_start(jobs->review, 0);
}

// The wait is timed only while the pool itself falls short. Behind busy robots, a job waits as long as it takes.
static void assess(const Jobs *jobs, const Supply *supply, Job *job) {
    bool was_short = job->missing > 0;
    shortage_assess(supply, job);
    if (job->missing && !was_short) {
        job->give_up_ms = now_ms(jobs->hub->loop) + (uint64_t)jobs->limits.wait_ms;
    }
}

static void assess_all(Jobs *jobs) {
    Supply supply = supply_of(jobs->hub, jobs->own);
    Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        if (job->status == JOB_QUEUED) {
            assess(jobs, &supply, job);
        }
    }
    supply_free(&supply);
    jobs->pool_has_changed = false;
}

static bool can_start(const Jobs *jobs, const Job *job) {
    return job->status == JOB_QUEUED && !job->missing &&
           (job->key.kind == JOB_RUN || count_analyses(jobs, JOB_RUNNING) < jobs->limits.analyses);
}

static void start(Jobs *jobs, Job *job, Link *const *links) {
    for (Job *earlier = TAILQ_FIRST(&jobs->live); earlier != job; earlier = TAILQ_NEXT(earlier, siblings)) {
        earlier->overtaken += job->places->robot_count && can_start(jobs, earlier);
    }
    leave_queue(jobs, job);
    jobs->counts[job->key.kind][JOB_RUNNING]++;
    job_start(job, links);
}

static bool choose_robots(const Pool *free_robots, const Job *job, Link **links) {
    return job->places->robot_count <= free_robots->count && pool_choose(free_robots, job->places, links) == 0 &&
           assignment_penalty(job->places, links) <= job->best_penalty;
}

// Takes out of the free robots those that the job would get if all were free.
static void reserve_robots(const Jobs *jobs, const Job *job, Pool *free_robots, Link **links) {
    Pool all = pool_of_all_robots(jobs->hub);
    pool_choose(&all, job->places, links);
    pool_remove(free_robots, links, job->places->robot_count);
    pool_free(&all);
}

// Oldest first. A job for which robots are free need not wait for an earlier one, unless that would starve it.
static void start_what_can_start(Jobs *jobs) {
    Link *links[MAX_ROBOTS];
    Pool pool = pool_of_free_robots(jobs->hub);
    Job *job;
    TAILQ_FOREACH(job, &jobs->live, siblings) {
        if (!can_start(jobs, job)) {
            continue;
        }
        if (choose_robots(&pool, job, links)) {
            pool_remove(&pool, links, job->places->robot_count);
            start(jobs, job, links);
        } else if (job->overtaken >= MAX_OVERTAKEN && pool.count > 0) {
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
        jobs->own->most > jobs->own->least ? "--max-robots" : "--robots");
    job_stop(job, JOB_FAILED, why.data);
    text_free(&why);
}

// Gives the time at which the next is due.
static uint64_t give_up_on_overdue(Jobs *jobs, uint64_t now) {
    uint64_t next_ms = UINT64_MAX;
    for (Job *job = TAILQ_FIRST(&jobs->live), *next; job; job = next) {
        next = TAILQ_NEXT(job, siblings);
        if (job->missing && job->give_up_ms <= now) {
            give_up(jobs, job);
        } else if (job->missing && job->give_up_ms < next_ms) {
            next_ms = job->give_up_ms;
        }
    }
    return next_ms;
}

static void review(void *context) {
    Jobs *jobs = context;
    if (jobs->is_closing) {
        return;
    }
    if (jobs->pool_has_changed) {
        assess_all(jobs);
    }
    if (jobs_have_room(jobs)) {
        records_retry(&jobs->store, false);
        start_what_can_start(jobs);
    }
    uint64_t now = now_ms(jobs->hub->loop);
    uint64_t next_ms = give_up_on_overdue(jobs, now);
    next_ms = jobs->lack_of_room.text[0] && now + ROOM_POLL_MS < next_ms ? now + ROOM_POLL_MS : next_ms;
    if (next_ms != UINT64_MAX && !jobs->pool_has_changed) {
        timer_start_at(jobs->review, next_ms);
    }
}

static void on_pool_change(void *context) {
    Jobs *jobs = context;
    if (!jobs->pool_has_changed) {
        jobs->pool_has_changed = true;
        timer_start(jobs->review, CROWD_MS);
    }
}

static bool check_queue(const Jobs *jobs, Error *error) {
    if (jobs->counts[JOB_RUN][JOB_QUEUED] + count_analyses(jobs, JOB_QUEUED) >= MAX_QUEUED_JOBS) {
        return FAIL(error, "the queue is at its limit of %d runs, checks and proofs; try again later", MAX_QUEUED_JOBS);
    }
    return jobs->queued_bytes < MAX_QUEUED_BYTES ||
           FAIL(error, "the queue is at its limit of %d bytes of scenarios; try again later", MAX_QUEUED_BYTES);
}

static bool admit(Jobs *jobs, const Supply *supply, Job *job, Refusal *refusal, Error *error) {
    if (jobs->is_closing) {
        *refusal = REFUSED_CLOSING;
        return FAIL(error, "the daemon is shutting down");
    }
    if (!assignment_check_signals(&supply->all, job->places, error)) {
        *refusal = REFUSED_INVALID;
        return false;
    }
    if (!check_queue(jobs, error)) {
        *refusal = REFUSED_FULL;
        return false;
    }
    *refusal = REFUSED_STORAGE;
    return jobs_have_room(jobs) ? job_store(job, &jobs->store, error) : FAIL(error, "%s", jobs->lack_of_room.text);
}

static void enqueue(Jobs *jobs, const Supply *supply, Job *job) {
    job->loop = jobs->hub->loop;
    job->daemon_cancel = jobs->daemon_cancel;
    job->on_end = on_job_end;
    job->context = jobs;
    job->wait_ms = jobs->limits.wait_ms;
    job->lack_of_room = &jobs->lack_of_room;
    TAILQ_INSERT_TAIL(&jobs->live, job, siblings);
    jobs->counts[job->key.kind][JOB_QUEUED]++;
    jobs->queued_bytes += job->weight;
    assess(jobs, supply, job);
    if (jobs->pool_has_changed) { // or an earlier job might settle for worse robots than there now are
        assess_all(jobs);
    }
    start_what_can_start(jobs);
    timer_start(jobs->review, 0);
}

bool jobs_submit(Jobs *jobs, Job *job, Refusal *refusal, Error *error) {
    Supply supply = supply_of(jobs->hub, jobs->own);
    bool is_admitted = admit(jobs, &supply, job, refusal, error);
    if (is_admitted) {
        enqueue(jobs, &supply, job);
    } else {
        job_free(job);
    }
    supply_free(&supply);
    return is_admitted;
}

bool jobs_open(Jobs *jobs, Hub *hub, OwnRobots *own, const char *folder, JobLimits limits,
               const CancelToken *daemon_cancel, Error *error) {
    *jobs = (Jobs){.hub = hub,
                   .own = own,
                   .daemon_cancel = daemon_cancel,
                   .limits = limits,
                   .review = timer_new(hub->loop, review, jobs)};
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
    if (jobs->hub) {
        jobs->hub->on_change = NULL;
    }
    timer_free(jobs->review);
    records_retry(&jobs->store, true);
    store_close(&jobs->store);
    *jobs = (Jobs){0};
}
