// A check by the search for many robots has up to four steps:
//
// 1. The search's numbered tasks run on several threads. The most severe result counts, and of equal ones that of the
//    lowest task, so the verdict does not depend on the number of threads.
// 2. A counterexample is shrunk.
// 3. It is played once more to tell its story, and a controller is restarted and asked past questions again. This step
//    ignores the time limit, because a counterexample must not be reported without it.
// 4. Two robots that have not been refuted also get the search for two (many_pair.h).
#include "analysis/check/many_check.h"

#include "analysis/check/many_pair.h"
#include "analysis/check/many_report.h"
#include "analysis/check/many_story.h"
#include "analysis/check/many_tasks.h"
#include "base/memory.h"
#include "platform/system_limits.h"
#include "search/many/plan.h"
#include "search/many/shrink.h"

#include <assert.h>
#include <stdlib.h>

enum {
    // A controller may draw one random number as it starts, so before a refutation it is restarted several times.
    RESTARTS = 4,
    // The model's test for limits also fires by chance, in up to one in 2,000 executions of correct algorithms. So it
    // counts only if it fires more often than once in this many.
    EXECUTIONS_PER_FALSE_ALARM = 200
};

typedef struct {
    const CheckOptions *options;
    Check *check;
    CancelToken time_limit;
    ManyWorker *workers;
    CancelToken *tokens; // one for each worker
    int worker_count;
    ManyTaskResult *results; // one for each task
    int task_count;
    ManyTaskResult *most_severe;
} ManyCheck;

bool many_covers(const Scenario *model, const CheckOptions *options, Error *error) {
    return space_supports_model(model, many_starts(model, options), error);
}

// Executions that seem endless are costly, so in the second half of the search one of them ends it too.
static ManyTaskStatus run_search_task(void *context, ManyWorker *worker, int number, Error *error) {
    ManyCheck *many = context;
    ManyTaskResult *result = &many->results[number];
    bool answered = plan_run_task(&worker->space, number, many_worker_oracle(worker), result, error) &&
                    many_worker_repeat_questions(worker, error);
    FoundKind decisive = 2 * number < many->task_count ? FOUND_FAILURE : FOUND_ENDLESS;
    return !answered ? MANY_TASK_FAILED : result->found >= decisive ? MANY_TASK_DECISIVE : MANY_TASK_DONE;
}

static ManyTaskStatus shrink(void *context, ManyWorker *worker, int number, Error *error) {
    (void)number;
    ManyTaskResult *result = ((ManyCheck *)context)->most_severe;
    assert(result->found == FOUND_FAILURE);
    bool answered =
        script_shrink(&worker->space, many_worker_oracle(worker), &result->script, &result->confirmation, error);
    return answered && !worker->guarded.determinism.contradicted ? MANY_TASK_DONE : MANY_TASK_FAILED;
}

static ManyTaskStatus tell_and_confirm(void *context, ManyWorker *worker, int number, Error *error) {
    (void)number;
    ManyCheck *many = context;
    ManyTaskResult *result = many->most_severe;
    bool is_refuted = result->found == FOUND_FAILURE;
    bool answered = !is_refuted || many_story_tell(&result->script, &result->confirmation, many_worker_oracle(worker),
                                                   &many->check->text, error);
    for (int i = 0; answered && i < (is_refuted ? RESTARTS : 1); i++) {
        guarded_oracle_restart(&worker->guarded);
        answered = many_worker_repeat_questions(worker, error);
    }
    return answered ? MANY_TASK_DONE : MANY_TASK_FAILED;
}

// `cancel` is the check's token, or its child with the time limit.
static ManyTasksEnd run_step(ManyCheck *many, ManyTasks tasks, const CancelToken *cancel, Error *error) {
    tasks.context = many;
    tasks.progress.cancel = cancel;
    tasks.workers = many->workers;
    tasks.tokens = many->tokens;
    tasks.uses_calling_thread = many->options->oracle.ask != NULL;
    ManyTasksEnd result = many_tasks_run(&tasks, error);
    if (check_was_cancelled(many->options, error)) {
        result.error_code = EXIT_FAILED;
    } else {
        many->check->out_of_time |= result.cut_short;
    }
    return result;
}

// Adds up what the tasks up to `last` tried, and picks the most severe of their results.
static ManyCoverage merge_results(ManyCheck *many, int last) {
    ManyCoverage sum = {0};
    many->most_severe = many->results;
    for (ManyTaskResult *result = many->results; result <= many->results + last; result++) {
        sum.looks += result->tried.looks;
        sum.finished += result->tried.finished;
        sum.rounded += result->tried.rounded;
        sum.before_fault += result->tried.before_fault;
        sum.near_misses += result->tried.near_misses;
        sum.climbed += result->tried.climbed;
        sum.unfinished += result->tried.unfinished;
        many->most_severe = result->found > many->most_severe->found ? result : many->most_severe;
    }
    if (many->most_severe->found == FOUND_POSSIBLE_ROUNDING) {
        bool is_chance = sum.rounded * EXECUTIONS_PER_FALSE_ALARM <= sum.finished;
        many->most_severe->found = is_chance ? FOUND_NOTHING : FOUND_ROUNDING;
    }
    return sum;
}

static int search_and_report(ManyCheck *many, Error *error) {
    Progress progress = many->options->progress;
    ManyTasks search = {
        .run = run_search_task, .count = many->task_count, .progress = progress, .worker_count = many->worker_count};
    ManyTasksEnd searched = run_step(many, search, &many->time_limit, error);
    ManyCoverage tried = merge_results(many, searched.last);
    bool is_refuted = many->most_severe->found == FOUND_FAILURE;
    int code = searched.error_code;

    // The first worker takes the other steps alone. The script's judge belongs to whichever worker found it.
    ManyTasks single = {.count = 1, .progress = progress_part(progress, 1, 1), .worker_count = 1};
    many->most_severe->script.judge = many->workers->space.model.judge;
    if (!code && is_refuted && !many->check->out_of_time) {
        single.run = shrink;
        code = run_step(many, single, &many->time_limit, error).error_code;
    }
    if (!code && (is_refuted || !many->check->out_of_time)) {
        single.run = tell_and_confirm;
        code = run_step(many, single, progress.cancel, error).error_code;
    }
    ManyOutcome outcome = {
        .space = &many->workers->space, .options = many->options, .result = many->most_severe, .tried = tried};
    return code ? code : many_report(&outcome, many->check, error);
}

// The number of tasks is known only once the first worker has its search space.
static bool add_workers(ManyCheck *many, Error *error) {
    const CheckOptions *options = many->options;
    int wanted = options->oracle.ask ? 1 : options->jobs ? options->jobs : system_core_count();
    many->workers = allocate((size_t)wanted, sizeof(ManyWorker));
    many->tokens = allocate((size_t)wanted, sizeof(CancelToken));
    do {
        int i = many->worker_count++;
        if (!many_worker_init(&many->workers[i], &many->check->model, options, &many->tokens[i], error)) {
            return false;
        }
        many->task_count = plan_task_count(&many->workers->space, options->is_quick ? 0 : check_depth(options));
    } while (many->worker_count < wanted && many->worker_count < many->task_count);
    return true;
}

int many_check(Check *check, const CheckOptions *options, Error *error) {
    ManyCheck many = {.options = options, .check = check, .time_limit = time_limit_token(options)};
    bool has_workers = add_workers(&many, error);
    many.results = allocate((size_t)many.task_count, sizeof(ManyTaskResult));
    for (int i = 0; i < check->model.fault_count; i++) { // so that the notes name the robots that the search chose
        check->model.faults[i].robot = many.workers->space.model.faults[i].robot;
    }
    int code = has_workers ? search_and_report(&many, error) : EXIT_BAD_INPUT;
    if (check->model.robot_count == 2 && code_is_verdict(code)) {
        many.tokens[0] = (CancelToken){.parent = options->progress.cancel}; // a counterexample is replayed to its end
        code = many_try_pair_search(check, many.workers, options, error);
    }
    for (int i = 0; i < many.task_count; i++) {
        many_task_result_free(&many.results[i]);
    }
    for (int i = 0; i < many.worker_count; i++) {
        many_worker_free(&many.workers[i]);
    }
    free(many.results);
    free(many.workers);
    free(many.tokens);
    return code;
}
