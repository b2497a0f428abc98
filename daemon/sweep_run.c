#include "daemon/sweep_run.h"

#include "base/memory.h"
#include "daemon/run_job.h"
#include "scheduler/model/placement.h"

#include <assert.h>
#include <stdlib.h>

// A row must say who played, so a robot that asks for no label gets a built-in one, and never a stand-in.
bool sweep_run_prepare(SweepRun *run, const Plan *plan, int64_t row, Error *error) {
    assert(!run->job);
    if (!combination_seek(&run->combination, plan, row, error)) {
        return false;
    }
    Scenario *scenario = &run->combination.scenario;
    place_robots(scenario);
    free(run->required_robots.robots);
    run->required_robots = *scenario;
    RobotSpec *robots = duplicate(scenario->robots, (size_t)scenario->robot_count, sizeof(RobotSpec));
    for (int i = 0; i < scenario->robot_count; i++) {
        if (!robots[i].controller[0]) {
            memcpy(robots[i].controller, BUILT_IN_CONTROLLER, sizeof BUILT_IN_CONTROLLER);
        }
    }
    run->required_robots.robots = robots;
    return true;
}

static void on_runner_end(void *context) {
    SweepRun *run = context;
    Job *job = run->job;
    run->is_lost = job->runner->lost_to_fault;
    run_job_end_runner(job);
    job_end(job);
}

static void start(Job *job, Link *const *links) {
    SweepRun *run = job->sweep_run;
    run_job_start_runner(job, (RunnerSetup){.scenario = &run->combination.scenario,
                                            .links = links,
                                            .hooks = {.context = run, .on_end = on_runner_end}});
    run->on_change(run->context);
}

static void on_job_end(void *context, const Job *job) {
    SweepRun *run = context;
    run->summary = job->summary;
    run->error = job->error;
    run->job = NULL;
    run->on_change(run->context);
}

void sweep_run_submit(SweepRun *run, Jobs *jobs, const Job *sweep) {
    static const JobMethods methods = {.start = start, .abort = run_job_abort};
    assert(!run->job);
    Job *job = allocate(1, sizeof(Job));
    job->key = (JobKey){JOB_RUN, NO_JOB_NUMBER};
    job->methods = &methods;
    job->parent = sweep;
    job->sweep_run = run;
    job->required_robots = &run->required_robots;
    run->job = job;
    run->is_lost = false;
    run->watcher = (Watcher){.context = run, .on_end = on_job_end};
    job_watch(job, &run->watcher);
    jobs_submit_part(jobs, job);
}

void sweep_run_free(SweepRun *run) {
    assert(!run->job);
    combination_free(&run->combination);
    free(run->required_robots.robots);
    if (run->chunk) {
        chunk_free(run->chunk);
    }
}
