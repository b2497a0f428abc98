// Runs the search for two robots, and then makes sure of its result. The search assumes that an answer depends on the
// activation alone, so a controller is asked some of its past questions again before any verdict. The execution that
// was found is then played once more, to tell its story.
#include "analysis/check/pair_check.h"

#include "analysis/check/guarded_oracle.h"
#include "analysis/check/pair_report.h"
#include "analysis/check/pair_story.h"

#include <assert.h>

enum {
    REPEATED_QUESTIONS = 1500,
    // A controller may draw one random number as it starts, so before a refutation it is restarted several more times.
    RESTARTS = 4,
    QUESTIONS_PER_RESTART = 200,
    QUESTIONS_AFTER_TIME_LIMIT = 16 // in place of both of these numbers of questions
};

static bool repeat_questions(GuardedOracle *guarded, const Finding *finding, bool out_of_time, Error *error) {
    bool agrees = true;
    for (int i = 0; agrees && i <= (finding->refutation ? RESTARTS : 0); i++) {
        size_t count = out_of_time ? QUESTIONS_AFTER_TIME_LIMIT : i ? QUESTIONS_PER_RESTART : REPEATED_QUESTIONS;
        guarded_oracle_restart(guarded);
        agrees = determinism_ask_again(&guarded->determinism, count, error);
    }
    return agrees;
}

// Returns whether there is a verdict. What was found before the time limit is still confirmed and told.
static bool search_and_confirm(Check *check, GuardedOracle *guarded, int depth, Progress progress, Finding *finding,
                               Error *error) {
    bool is_complete = pair_search_run(&check->model, depth, guarded->oracle, progress, finding, error) &&
                       repeat_questions(guarded, finding, false, error);
    check->out_of_time =
        !is_complete && !guarded_oracle_has_failed(guarded) && cancel_reason(progress.cancel) == CANCEL_TIME_LIMIT;
    if (!is_complete && !check->out_of_time) {
        return false;
    }
    if (!finding->refutation && !finding->undecided) {
        return true;
    }
    guarded_oracle_lift_time_limit(guarded);
    return (is_complete || repeat_questions(guarded, finding, true, error)) &&
           pair_story_tell(finding, guarded->oracle, &check->text, error);
}

int pair_check(Check *check, const CheckOptions *options, Error *error) {
    assert(pair_search_supports(&check->model));
    CancelToken time_limit = time_limit_token(options);
    Progress progress = options->progress;
    progress.cancel = &time_limit;
    OracleGuards guards = {.checks_determinism = true, .cancel = options->progress.cancel, .time_limit = &time_limit};
    GuardedOracle guarded;
    if (!guarded_oracle_open(&guarded, &check->model, options, guards, error)) {
        guarded_oracle_close(&guarded);
        return EXIT_BAD_INPUT;
    }
    int depth = options->is_quick ? DEPTH_QUICK : check_depth(options);
    Finding finding;
    bool has_verdict = search_and_confirm(check, &guarded, depth, progress, &finding, error);
    if (has_verdict) {
        pair_report(check, &finding, depth);
    }
    ExitCode code = has_verdict ? check->code : guarded_oracle_failure_code(&guarded);
    guarded_oracle_close(&guarded);
    finding_free(&finding);
    return (int)code;
}
