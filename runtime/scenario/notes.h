// Tells the user what in a valid scenario may not do what they expect.
#ifndef ASKEW_RUNTIME_SCENARIO_NOTES_H
#define ASKEW_RUNTIME_SCENARIO_NOTES_H

#include "proto/scenario.h"

// Appends a line for each such thing. It begins with "note: " or "warning: ", and ends with a newline. The scenario
// was made from `document`, and from `typed_phi` if that overrides its phi. Each may be NULL.
void scenario_write_notes(const Scenario *scenario, const cJSON *document, const char *typed_phi, Text *out);
// Appends only those that are about time.
void scenario_write_time_notes(const Scenario *scenario, Text *out);
// Appends a warning if a phi that has no unit was probably meant in radians.
void phi_write_unit_note(double degrees, Text *out);
// For a check or a proof: appends a note if the document has a timed clock.
void model_write_clock_note(const cJSON *document, Text *out);

#endif
