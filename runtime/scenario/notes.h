// Tells the user what in a valid scenario may not do what they expect.
#ifndef ASKEW_RUNTIME_SCENARIO_NOTES_H
#define ASKEW_RUNTIME_SCENARIO_NOTES_H

#include "proto/scenario.h"

// Appends a line for each such thing. It begins with "note: " or "warning: ", and ends with a newline.
void scenario_write_notes(const Scenario *scenario, Text *out);
// Appends only those that are about time.
void scenario_write_time_notes(const Scenario *scenario, Text *out);

#endif
