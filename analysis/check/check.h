// One check of one scenario, by the search that covers it. Several threads may run checks at the same time.
#ifndef ASKEW_ANALYSIS_CHECK_CHECK_H
#define ASKEW_ANALYSIS_CHECK_CHECK_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"

// Whether the scenario goes to the search for two robots, and not to the search for many.
bool check_uses_pair_search(const Scenario *model, const CheckOptions *options);

// Fails if no search covers the scenario, which is bad input.
bool check_covers(const Scenario *model, const CheckOptions *options, Error *error);

// Returns the verdict's exit code (see code_is_verdict), or EXIT_BAD_INPUT or EXIT_FAILED with an error. A check whose
// token is cancelled has failed, while one that reaches its time limit has a verdict. Free the check in any case.
int check_run(Check *check, const Scenario *model, const CheckOptions *options, Error *error);
// The same, but with a progress line on the terminal in place of the options' `on_progress`.
int check_run_showing_progress(Check *check, const Scenario *model, const CheckOptions *options, Error *error);

// Adds the result's members to an open JSON object.
void check_write_fields(const Check *check, Text *out);
// The result for people, without the notes.
void check_write_text(const Check *check, Text *out);

#endif
