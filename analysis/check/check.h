// One check of one scenario, by the search that covers it. It prints nothing, and threads may check side by side.
#ifndef ASKEW_CHECK_H
#define ASKEW_CHECK_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"

// Whether the search for two robots takes it, and not the one for many.
bool check_is_of_pair(const Scenario *model, const CheckOptions *options);

// Fails, as bad input, where no search takes the scenario.
bool check_covers(const Scenario *model, const CheckOptions *options, Error *error);

// Gives the verdict's exit code (see code_is_verdict), or that of a failure. Free the check in any case.
int check_run(Check *check, const Scenario *model, const CheckOptions *options, Error *error);

// The JSON object's fields, without its braces.
void check_write_fields(const Check *check, Text *out);
// The notes are not part of the text.
void check_write_text(const Check *check, Text *out);

#endif
