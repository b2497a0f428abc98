// A check has four steps:
//
// 1. The search's numbered tasks run on several threads. The most severe finding counts, and of equal ones that of the
//    lowest task, so the verdict does not depend on the number of threads.
// 2. A counterexample is shrunk.
// 3. If there is none, but a theorem says that no algorithm exists, the strategy of its proof is played. The search
//    comes first because its counterexamples are shorter.
// 4. The execution that was found is diagnosed, and played once more to tell its story. A search assumes that an answer
//    depends on the activation alone, so a controller is then restarted and asked past questions again. This step
//    ignores the time limit, because a counterexample must not be reported without it.
#include "analysis/check/run_search.h"

#include "analysis/check/report.h"
#include "analysis/check/story.h"
#include "analysis/check/tasks.h"
#include "base/memory.h"
#include "base/tuning.h"
#include "platform/system_limits.h"
#include "search/diagnosis.h"
#include "search/impossibility/strategy.h"
#include "search/pair/search.h"

#include <assert.h>
#include <stdlib.h>

typedef struct {
    const SearchMethod *method;
    const CheckOptions *options;
    const Scenario *real_model;
    Check *check;
    CancelToken time_limit;
    CheckWorker *workers;
    CancelToken *tokens; // one for each worker
    int worker_count;
    Finding *findings; // one for each task
    int task_count;
    Finding *most_severe;
} SearchRun;

// A search of one task reports its own progress. It runs on the calling thread.
static SearchRequest request_of(const SearchRun *run, CheckWorker *worker) {
    Progress progress = run->task_count == 1 ? run->options->progress : (Progress){0};
    progress.cancel = worker->cancel;
    return (SearchRequest){&run->check->model, &worker->space,
                           run->options->is_quick ? DEPTH_QUICK : check_depth(run->options), worker_oracle(worker),
                           progress};
}

// Executions that seem endless are costly, so in the second half of the search one of them ends it too.
static TaskStatus search(void *context, CheckWorker *worker, int number, Error *error) {
    SearchRun *run = context;
    SearchRequest request = request_of(run, worker);
    Finding *finding = &run->findings[number];
    bool answered = run->method->run_task(&request, number, finding, error) &&
                    worker_repeat_questions(worker, run->method->repeated_questions, error);
    bool is_decisive = finding->found == FOUND_FAILURE
                           ? !finding->confirmation.depends_on
                           : finding->found == FOUND_ENDLESS && 2 * number >= run->task_count;
    return !answered ? TASK_FAILED : is_decisive ? TASK_DECISIVE : TASK_DONE;
}

// A failure that depends on the unit or on rounding ends the search once every kind of task has had its turn to find a
// plainer one.
static bool has_searched_enough(void *context, int tasks_done) {
    const SearchRun *run = context;
    bool has_failure = false;
    for (int i = 0; i < tasks_done; i++) {
        has_failure = has_failure || run->findings[i].found == FOUND_FAILURE;
    }
    return has_failure && tasks_done * REPEATS_PER_DEPTH >= run->task_count;
}

static TaskStatus shrink(void *context, CheckWorker *worker, int number, Error *error) {
    (void)number;
    SearchRun *run = context;
    SearchRequest request = request_of(run, worker);
    assert(run->most_severe->found == FOUND_FAILURE);
    bool answered = run->method->shrink(&request, run->most_severe, error);
    return answered && !worker->guarded.determinism.contradicted ? TASK_DONE : TASK_FAILED;
}

// A simplified model may meet hypotheses that the real one lacks. The search for two robots tries every start.
static const Theorem *theorem_of(const SearchRun *run) {
    bool terminates_apart = false;
    for (int i = 0; i < run->worker_count; i++) {
        terminates_apart = terminates_apart || run->workers[i].terminates_apart;
    }
    Starts starts = run->method == &PAIR_SEARCH ? STARTS_ANY : run->workers->space.starts;
    return run->real_model ? NULL : theorem_for(&run->check->model, starts, terminates_apart);
}

// The strategy's execution replaces the search's, since it shows why the algorithm must fail.
static TaskStatus play_strategy(void *context, CheckWorker *worker, int number, Error *error) {
    (void)number;
    SearchRun *run = context;
    Finding played = {0}, *finding = run->most_severe;
    const Theorem *theorem = run->check->theorem;
    bool answered = strategy_play(theorem, &run->check->model, worker_oracle(worker), &played, error);
    if (played.found != FOUND_FAILURE) { // the new answers may have shown that the theorem does not apply
        run->check->theorem = theorem_of(run);
    }
    if (run->check->theorem == theorem && (finding_has_script(&played) || !finding_has_script(finding))) {
        finding_set(finding, played.found, &played.script, &played.confirmation);
        finding->branch = played.branch;
        finding->endless_looks = 0;
    } else {
        finding_free(&played);
    }
    return answered ? TASK_DONE : TASK_FAILED;
}

// A counterexample to gathering may break the bound k, or may converge. An execution that leaves the simpler question
// undecided says nothing about the real one.
static bool confirm_in_real_model(const Scenario *model, Finding *finding, Oracle oracle, Error *error) {
    if (model->goal != GOAL_CONVERGE && !model->adversary.k &&
        !scenario_shows_distances(model, model->asks_controller)) {
        return true; // it is the same question
    }
    Scenario *script = &finding->script;
    script->goal = model->goal;
    script->converge = model->converge;
    script->adversary.k = model->adversary.k;
    bool is_failure = finding->found == FOUND_FAILURE;
    bool answered = !is_failure || script_confirm(script, oracle, &finding->confirmation, &(int64_t){0}, error);
    if (!is_failure || !confirmation_refutes(&finding->confirmation)) {
        finding_free(finding);
    }
    return answered;
}

// A controller may draw one random number as it starts, so before a refutation it is restarted several times.
static TaskStatus tell_and_confirm(void *context, CheckWorker *worker, int number, Error *error) {
    (void)number;
    SearchRun *run = context;
    Finding *finding = run->most_severe;
    Oracle oracle = worker_oracle(worker);
    bool answered =
        (!run->real_model || confirm_in_real_model(run->real_model, finding, oracle, error)) &&
        (finding->found != FOUND_FAILURE ||
         diagnose(&finding->script, oracle, ALL_DEPENDENCIES, &finding->confirmation, &(int64_t){0}, error)) &&
        (!finding_has_script(finding) || story_tell(run->method, finding, oracle, &run->check->text, error));
    int most = run->check->out_of_time ? QUESTIONS_AFTER_TIME_LIMIT : QUESTIONS_PER_RESTART;
    int questions = run->method->repeated_questions < most ? run->method->repeated_questions : most;
    for (int i = 0; answered && i < (finding->found == FOUND_FAILURE ? CONTROLLER_RESTARTS : 1); i++) {
        guarded_oracle_restart(&worker->guarded);
        answered = worker_repeat_questions(worker, questions, error);
    }
    return answered ? TASK_DONE : TASK_FAILED;
}

// `cancel` is the check's token, or its child with the time limit.
static TasksEnd run_step(SearchRun *run, Tasks tasks, const CancelToken *cancel, Error *error) {
    tasks.context = run;
    tasks.progress.cancel = cancel;
    tasks.workers = run->workers;
    tasks.tokens = run->tokens;
    tasks.uses_calling_thread = run->options->oracle.ask || run->task_count == 1;
    TasksEnd result = tasks_run(&tasks, error);
    if (check_was_cancelled(run->options, error)) {
        result.error_code = EXIT_FAILED;
    } else {
        run->check->out_of_time |= result.cut_short;
    }
    return result;
}

static int search_and_report(SearchRun *run, Error *error) {
    Progress progress = run->options->progress;
    Tasks tasks = {.run = search,
                   .is_enough = has_searched_enough,
                   .count = run->task_count,
                   .progress = progress,
                   .worker_count = run->worker_count};
    TasksEnd searched = run_step(run, tasks, &run->time_limit, error);
    SearchRequest request = request_of(run, run->workers);
    Finding *finding =
        run->method->merge ? run->method->merge(&request, run->findings, searched.last + 1) : run->findings;
    int code = searched.error_code;

    // The first worker takes the other steps alone. The script's judge belongs to whichever worker found it.
    Tasks single = {.count = 1, .progress = progress_part(progress, 1, 1), .worker_count = 1};
    run->most_severe = finding;
    finding->script.judge = run->workers->space.model.judge;
    if (!code && run->method->shrink && finding->found == FOUND_FAILURE && !run->check->out_of_time) {
        single.run = shrink;
        code = run_step(run, single, &run->time_limit, error).error_code;
    }
    run->check->theorem = finding->found == FOUND_FAILURE ? NULL : theorem_of(run);
    if (!code && run->check->theorem && !run->check->out_of_time) {
        single.run = play_strategy;
        code = run_step(run, single, &run->time_limit, error).error_code;
    }
    if (!code && (finding_has_script(finding) || !run->check->out_of_time)) {
        single.run = tell_and_confirm;
        code = run_step(run, single, progress.cancel, error).error_code;
    }
    request.depth = check_depth(run->options);
    return code ? code : report_finding(run->check, run->method, &request, finding, error);
}

// The number of tasks is known only once the first worker has its search space.
static bool add_workers(SearchRun *run, Error *error) {
    const CheckOptions *options = run->options;
    int wanted = options->oracle.ask || !run->method->task_count ? 1
                 : options->jobs                                 ? options->jobs
                                                                 : system_core_count();
    run->workers = allocate((size_t)wanted, sizeof(CheckWorker));
    run->tokens = allocate((size_t)wanted, sizeof(CancelToken));
    do {
        int i = run->worker_count++;
        if (!worker_init(&run->workers[i], &run->check->model, options, &run->tokens[i], error)) {
            return false;
        }
        SearchRequest request = request_of(run, &run->workers[i]);
        run->task_count = run->method->task_count ? run->method->task_count(&request) : 1;
    } while (run->worker_count < wanted && run->worker_count < run->task_count);
    return true;
}

int run_search(Check *check, const SearchMethod *method, const CheckOptions *options, const Scenario *real_model,
               Error *error) {
    SearchRun run = {method, options, real_model, check, .time_limit = time_limit_token(options)};
    bool has_workers = add_workers(&run, error);
    run.findings = allocate((size_t)run.task_count, sizeof(Finding));
    for (int i = 0; i < check->model.fault_count; i++) { // so that the notes name the robots that the search chose
        check->model.faults[i].robot = run.workers->space.model.faults[i].robot;
    }
    int code = has_workers ? search_and_report(&run, error) : EXIT_BAD_INPUT;
    for (int i = 0; i < run.task_count; i++) {
        finding_free(&run.findings[i]);
    }
    for (int i = 0; i < run.worker_count; i++) {
        worker_free(&run.workers[i]);
    }
    free(run.findings);
    free(run.workers);
    free(run.tokens);
    return code;
}
