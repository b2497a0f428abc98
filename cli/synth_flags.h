// Reads what `askew synth` is to decide: the template, the model, and the range of phi.
#ifndef ASKEW_SYNTH_FLAGS_H
#define ASKEW_SYNTH_FLAGS_H

#include "analysis/synth/family.h"
#include "base/options.h"

// A failure is bad input. Free the family even then.
bool family_from_flags(Family *family, const Arguments *typed, Error *error);

#endif
