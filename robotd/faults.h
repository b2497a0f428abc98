// The faults that a scheduler may ask of a robot that was started with --allow-faults.
#ifndef ASKEW_ROBOTD_FAULTS_H
#define ASKEW_ROBOTD_FAULTS_H

#include "base/json.h"
#include "robotd/request.h"

// Carries out a `fault` message. After a kill it does not return.
void fault_carry_out(Sender *sender, const cJSON *message);

#endif
