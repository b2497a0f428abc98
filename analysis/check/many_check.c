#include "analysis/check/many_check.h"

#include "analysis/check/deadline.h"
#include "analysis/check/many_pair.h"
#include "analysis/check/many_report.h"
#include "analysis/check/many_story.h"
#include "analysis/check/many_threads.h"
#include "base/memory.h"
#include "platform/system_limits.h"
#include "search/many/plan.h"
#include "search/many/shrink.h"

#include <stdlib.h>

// A controller may toss one coin as it starts, so before a refutation it is started several times.
enum { RESTARTS = 4, CHANCE_ONE_IN = 200 };

typedef struct {
    const CheckOptions *options;
    Worker *workers;
    int worker_count;
    JobResult *results;
    int job_count;
    JobResult *weightiest;
    Deadline deadline;
    Check *check;
} ManySearch;

bool many_covers(const Scenario *model, const CheckOptions *options, Error *error) {
    return space_covers(model, starts_of(model, options), error);
}

// Endless executions are costly, so in the second half of the search one of them ends it too.
static TaskEnd run_job(void *context, Worker *worker, int number, Error *error) {
    ManySearch *search = context;
    JobResult *result = &search->results[number];
    bool answered = plan_run_job(&worker->space, number, worker_oracle(worker), result, error) &&
                    worker_ask_again(worker, false, error);
    Found decisive = 2 * number < search->job_count ? FOUND_FAILURE : FOUND_ENDLESS;
    return !answered ? TASK_FAILED : result->found >= decisive ? TASK_DECISIVE : TASK_DONE;
}

static TaskEnd shrink(void *context, Worker *worker, int number, Error *error) {
    JobResult *result = ((ManySearch *)context)->weightiest;
    (void)number;
    bool answered = script_shrink(&worker->space, worker_oracle(worker), &result->script, &result->confirmation, error);
    return answered && !worker->guard.contradicted ? TASK_DONE : TASK_FAILED;
}

static TaskEnd tell(void *context, Worker *worker, int number, Error *error) {
    ManySearch *search = context;
    JobResult *result = search->weightiest;
    bool is_refuted = result->found == FOUND_FAILURE;
    (void)number;
    bool answered = !is_refuted || many_story_tell(&result->script, &result->confirmation, worker_oracle(worker),
                                                   &search->check->text, error);
    for (int i = 0; answered && i < (is_refuted ? RESTARTS : 1); i++) {
        answered = worker_ask_again(worker, true, error);
    }
    return answered ? TASK_DONE : TASK_FAILED;
}

static bool report_nearly_done(void *context, double share_done) {
    const Progress *progress = context;
    (void)share_done;
    return progress_report(*progress, 1);
}

// The steps after the search take one worker each.
static TasksEnd run_tasks(ManySearch *search, Tasks tasks, Error *error) {
    const CheckOptions *options = search->options;
    bool is_search = tasks.run == run_job;
    tasks.context = search;
    tasks.count = is_search ? search->job_count : 1;
    tasks.progress =
        is_search ? options->progress : (Progress){.report = report_nearly_done, .context = (void *)&options->progress};
    tasks.stays_on_thread = options->oracle.ask != NULL;
    TasksEnd end = tasks_run(&tasks, search->workers, is_search ? search->worker_count : 1, error);
    search->check->out_of_time |= end.out_of_time;
    return end;
}

static Tried gather_results(ManySearch *search, int last) {
    Tried sum = {0};
    search->weightiest = search->results;
    for (JobResult *result = search->results; result <= search->results + last; result++) {
        sum.looks += result->tried.looks;
        sum.finished += result->tried.finished;
        sum.suspect += result->tried.suspect;
        sum.early += result->tried.early;
        sum.near_misses += result->tried.near_misses;
        sum.climbed += result->tried.climbed;
        sum.left += result->tried.left;
        search->weightiest = result->found > search->weightiest->found ? result : search->weightiest;
    }
    // The model's test for limits also fires by chance, in up to one in 2,000 executions of right algorithms.
    if (search->weightiest->found == FOUND_SUSPECT) {
        bool is_chance = sum.suspect * CHANCE_ONE_IN <= sum.finished;
        search->weightiest->found = is_chance ? FOUND_NOTHING : FOUND_ROUNDING;
    }
    return sum;
}

static int search_and_report(ManySearch *search, Error *error) {
    TasksEnd end = run_tasks(search, (Tasks){.run = run_job, .deadline_ns = search->deadline.end_ns}, error);
    ManyOutcome outcome = {&search->workers->space, search->options, NULL, gather_results(search, end.last)};
    outcome.result = search->weightiest;
    search->weightiest->script.judge = search->workers->space.model.judge; // it was another worker's
    bool is_refuted = outcome.result->found == FOUND_FAILURE;
    if (!end.exit_code && is_refuted && !end.out_of_time) {
        end = run_tasks(search, (Tasks){.run = shrink, .deadline_ns = search->deadline.end_ns}, error);
    }
    if (!end.exit_code && (is_refuted || !end.out_of_time)) {
        end = run_tasks(search, (Tasks){.run = tell}, error);
    }
    return end.exit_code ? end.exit_code : many_report(&outcome, search->check, error);
}

static bool add_workers(ManySearch *search, Error *error) {
    const CheckOptions *options = search->options;
    int wanted = options->oracle.ask ? 1 : options->jobs ? options->jobs : system_core_count();
    search->workers = allocate((size_t)wanted, sizeof(Worker));
    do {
        if (!worker_init(&search->workers[search->worker_count++], &search->check->model, options, error)) {
            return false;
        }
        search->job_count = plan_job_count(&search->workers->space, options->glance  ? 0
                                                                    : options->depth ? options->depth
                                                                                     : 1);
    } while (search->worker_count < wanted && search->worker_count < search->job_count);
    return true;
}

int many_check(Check *check, const CheckOptions *options, Error *error) {
    ManySearch search = {.options = options, .check = check, .deadline = {.end_ns = options->deadline_ns}};
    bool has_workers = add_workers(&search, error);
    search.results = allocate((size_t)search.job_count, sizeof(JobResult));
    for (int i = 0; i < check->model.fault_count; i++) { // so that notes speak of the robots that the search chose
        check->model.faults[i].robot = search.workers->space.model.faults[i].robot;
    }
    int code = has_workers ? search_and_report(&search, error) : EXIT_BAD_INPUT;
    if (check->model.robot_count == 2 && code_is_verdict(code)) {
        code = many_ask_pair(check, search.workers, options, error);
    }
    for (int i = 0; i < search.job_count; i++) {
        job_result_free(&search.results[i]);
    }
    for (int i = 0; i < search.worker_count; i++) {
        worker_free(&search.workers[i]);
    }
    free(search.results);
    free(search.workers);
    return code;
}
