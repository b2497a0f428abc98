// A run's steps so far, as a scenario with a script.
#ifndef ASKEW_DAEMON_RUN_SCRIPT_H
#define ASKEW_DAEMON_RUN_SCRIPT_H

#include "view/history/history.h"

// The script of a longer trace might be too large to be read as a scenario.
enum { MAX_SCRIPT_EVENTS = 100000 };

// The steps are those in the file at `steps_path`, one on each line, or those of the history if that is NULL. The last
// `loop_length` of them become the loop. Writes nothing after a failure.
bool run_script_write(const History *history, const char *steps_path, size_t loop_length, Text *out, Error *error);

#endif
