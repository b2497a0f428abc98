// Reads a sweep's axes from its flags: lists such as --phi 0:30:5,45, and --vary for switches and fault fields.
#ifndef ASKEW_CLI_AXIS_FLAGS_H
#define ASKEW_CLI_AXIS_FLAGS_H

#include "base/options.h"
#include "sweep/sweep.h"

// The sweep must already have its overrides. `bare_phi` is set to the largest phi, or to 0 if some phi has a unit.
bool axes_from_flags(Sweep *sweep, const Arguments *arguments, double *bare_phi, Error *error);

#endif
