#include "analysis/synth/family.h"

#include "analysis/check/check.h"
#include "analysis/synth/rule_row.h"
#include "proof/claim.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Enough batches to share out, and each small enough to hold its rows and to lose to an interruption.
enum { USUAL_BATCHES = 64, LARGEST_LISTED_BATCH = 4096, LARGEST_BATCH = 1 << 26 };

int64_t batch_size(int64_t instances) {
    int64_t size = (instances - 1) / USUAL_BATCHES + 1;
    int64_t largest = instances <= MOST_LISTED ? LARGEST_LISTED_BATCH : LARGEST_BATCH;
    return size < largest ? size : largest;
}

// The quick search, the prover and the check must all speak of this model.
static bool is_covered(const Family *family, Error *error) {
    const Scenario *model = &family->model;
    if (model->colors > MAX_RULE_COLORS) {
        return FAIL(error, "rules have at most %d colours, and this model has %d", MAX_RULE_COLORS, model->colors);
    }
    if (family->highest_phi > model->algorithm.phi && model->compass == COMPASS_NONE) {
        return FAIL(error, "--phi LO:HI: without a compass there is no bound to widen");
    }
    if (model->adversary.k > 0 || model->keep_apart || model->keep_connected || !model->deterministic) {
        return FAIL(error, "synth does not cover k, keep or coins; askew check takes one rule with those");
    }
    return claim_covers(model, error) && check_covers(model, &(CheckOptions){0}, error);
}

static void identify(Family *family) {
    const Scenario *model = &family->model;
    rule_row_write_model(model, &family->model_cells);
    Text all = {0};
    text_printf(&all, "%s %a %a %a %a %d %d %d %d %d %d", family->model_cells.data, model->phi, model->algorithm.phi,
                family->highest_phi, model->delta, model->colors, family->colors_are_fixed, model->multiplicity,
                model->mirroring, family->depth, family->lists_refuted);
    for (int i = 0; i < 2; i++) {
        text_printf(&all, " %d %d", model->robots[i].light,
                    handedness_is_free(model, i) ? 2 : model->robots[i].mirrored);
    }
    for (int part = 0; part < family->template.part_count; part++) {
        text_printf(&all, " %d", family->template.parts[part].count);
    }
    sweep_id_write(family->id, RULES_ID_LETTER, sweep_id_hash(sweep_id_hash(1, &all), &family->template.texts),
                   family->template.instances);
    text_free(&all);
}

bool family_prepare(Family *family, bool omit_refuted, Error *error) {
    if (!is_covered(family, error)) {
        return false;
    }
    family->model.draws_lights = false; // a counterexample has its own
    family->colors_are_fixed = family->colors_are_fixed || family->model.start_lights == START_LIGHTS_GIVEN;
    family->highest_phi = fmax(family->highest_phi, family->model.phi);
    family->lists_refuted = family->template.instances <= MOST_LISTED && !omit_refuted;
    template_set_phi(&family->template, family->model.algorithm.phi);
    identify(family);
    return true;
}

void family_free(Family *family) {
    template_free(&family->template);
    scenario_free(&family->model);
    text_free(&family->model_cells);
}

void family_model(const Family *family, const char *rules, int colors, Scenario *model) {
    *model = family->model;
    model->colors = family->colors_are_fixed ? model->colors : colors;
    snprintf(model->algorithm.rules, sizeof model->algorithm.rules, "%s", rules);
}
