#include "analysis/check/pair_check.h"

#include "analysis/check/deadline.h"
#include "analysis/check/determinism.h"
#include "analysis/check/pair_report.h"
#include "analysis/check/pair_story.h"
#include "platform/interrupt.h"
#include "runtime/link/oracle_choice.h"

// A controller may toss one coin as it starts, so before a refutation it is started several times.
enum { REPEATED_QUESTIONS = 1500, RESTARTS = 4, RESTART_QUESTIONS = 200, HURRIED_QUESTIONS = 16 };

typedef struct {
    const CheckOptions *options;
    Controller controller;
    Deadline deadline;
    DeterminismGuard guard;
    Oracle oracle; // with those two around it
    Error *error;
} PairCheck;

static bool may_go_on(void *context, double share_done) {
    PairCheck *pair = context;
    return !interrupted && !deadline_has_passed(&pair->deadline) &&
           (progress_report(pair->options->progress, share_done) || FAIL(pair->error, "the check was cancelled"));
}

static bool ask_again(PairCheck *pair, const Finding *finding, bool hurried) {
    bool agrees = true;
    for (int i = 0; agrees && i <= (finding->grade ? RESTARTS : 0); i++) {
        size_t count = hurried ? HURRIED_QUESTIONS : i ? RESTART_QUESTIONS : REPEATED_QUESTIONS;
        check_restart_controller(pair->options, &pair->controller);
        agrees = determinism_ask_again(&pair->guard, count, pair->error);
    }
    return agrees;
}

// What was found before the time limit is still told and confirmed, in haste.
static bool examine(PairCheck *pair, Check *check, int depth, Finding *finding) {
    bool searched = search_run(&check->model, depth, pair->oracle, (Progress){.report = may_go_on, .context = pair},
                               finding, pair->error);
    bool found = finding->grade || finding->doubt;
    if (searched && (ask_again(pair, finding, false))) {
        pair->deadline.end_ns = 0;
        return !found || story_tell(finding, pair->oracle, &check->text, pair->error);
    }
    check->out_of_time = pair->deadline.passed;
    pair->deadline.end_ns = 0;
    return check->out_of_time &&
           (!found || (ask_again(pair, finding, true) && story_tell(finding, pair->oracle, &check->text, pair->error)));
}

int pair_check(Check *check, const CheckOptions *options, Error *error) {
    PairCheck pair = {options, .deadline = {.end_ns = options->deadline_ns}, .oracle = options->oracle, error};
    if (!options->oracle.ask &&
        !oracle_choose(&pair.oracle, &pair.controller, &check->model, options->exec, interrupt_token(), error)) {
        return EXIT_BAD_INPUT;
    }
    if (check_asks_controller(options)) {
        pair.guard.inner = deadline_oracle(&pair.deadline, pair.oracle);
        pair.oracle = determinism_oracle(&pair.guard);
    }
    int depth = options->glance ? DEPTH_GLANCE : options->depth ? options->depth : 1;
    Finding finding;
    bool examined = examine(&pair, check, depth, &finding);
    controller_stop(&pair.controller);
    determinism_free(&pair.guard);
    if (examined) {
        pair_report(check, &finding, depth);
    }
    finding_free(&finding);
    if (interrupted) {
        error_set(error, "interrupted before a verdict");
        return interrupt_exit_code(interrupted);
    }
    return examined ? (int)check->code : pair.guard.contradicted ? EXIT_BAD_INPUT : EXIT_FAILED;
}
