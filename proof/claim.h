// What a proof is about: two robots that follow these rules gather in every fair execution of this model, from every
// start. To gather is to be on one point from some time on, for good.
#ifndef ASKEW_CLAIM_H
#define ASKEW_CLAIM_H

#include "proto/rules.h"
#include "proto/scenario.h"

// Degrees, each end included. A double stands for a simple fraction that rounds to it, so 29.99 is 2999/100.
typedef struct {
    double low, high;
} PhiRange;

typedef enum { HAND_RIGHT, HAND_LEFT, HAND_EITHER } Handedness;

typedef struct {
    Rules rules; // owned
    Timing timing;
    CompassKind compass;
    PhiRange phi;           // bounds the compass, if there is one, and is the rules' phi
    bool told_phi_is_fixed; // the rules' phi is `told_phi`, not the compass's
    double told_phi;
    bool rigid;
    Handedness hands[2];
    int colors;
    StartLights start_lights;
    int lights[2]; // where they are given
} Claim;

// Fails, with the reason, for a model that no proof covers, such as one with faults or with other than two robots.
bool claim_covers(const Scenario *model, Error *error);

// `rules` is their text. With a NULL range, phi is the model's own. Fails for wrong rules, and as claim_covers does.
// Free the claim in any case, also after claim_read.
bool claim_init(Claim *claim, const Scenario *model, const char *rules, const PhiRange *range, StartLights start_lights,
                Error *error);
void claim_free(Claim *claim);

bool claim_may_start_with(const Claim *claim, int light0, int light1);

// A JSON object.
void claim_write(const Claim *claim, Text *out);
bool claim_read(const cJSON *item, Claim *claim, Error *error);

// One line for people, without the rules.
void claim_describe(const Claim *claim, Text *out);

#endif
