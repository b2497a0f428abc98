#include "analysis/synth/family.h"

#include "analysis/check/check.h"
#include "analysis/synth/rule_row.h"
#include "base/memory.h"
#include "base/number.h"
#include "cli/model_flags.h"
#include "proof/claim.h"
#include "runtime/files/input.h"
#include "search/pair/search.h"
#include "sweep/setting_cells.h"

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

static bool names_template(const char *path) {
    const char *ending = path ? strrchr(path, '.') : NULL;
    return ending && strcmp(ending, ".rules") == 0;
}

// Takes a file of rules out of the operands.
static bool read_template(Family *family, Arguments *arguments, Error *error) {
    const char *typed = flag_value(arguments, "rules");
    const char *path = first_operand(arguments);
    if (flag_value(arguments, "algorithm")) {
        return FAIL(error, "--algorithm: synth makes its algorithms from the template; askew prove takes a built-in");
    }
    if (!names_template(path)) {
        return typed ? template_parse(&family->template, typed, error) || FAIL_IN(error, "--rules")
                     : FAIL(error, "--rules TEMPLATE is missing, such as --rules '00:{S,H,O}{0,1} **:{S,H,O}{0,1}'");
    }
    if (typed) {
        return FAIL(error, "give the template once: as --rules, or as %s", input_name(path).text);
    }
    Text text = {0};
    arguments->operand_count = 0;
    bool valid =
        input_read(path, MAX_SCENARIO_BYTES, &text, error) &&
        ((strlen(text_string(&text)) == text.length || FAIL(error, "%s is no text", input_name(path).text)) &&
         (template_parse(&family->template, text_string(&text), error) || FAIL_IN(error, "%s", input_name(path).text)));
    text_free(&text);
    return valid;
}

// Leaves the range's low end as the flag, in `*low`, which the caller frees.
static bool read_range(Family *family, Arguments *arguments, char **low, Error *error) {
    const char *typed = flag_value(arguments, "phi");
    char *high = *low = duplicate_string(typed);
    strsep(&high, ":");
    family->highest_phi = -1;
    if (!high) {
        return true;
    }
    flag_set(arguments, "phi", *low);
    double lowest;
    bool valid = !strchr(high, ':') || FAIL(error, "write LO:HI, with no step");
    valid = valid && angle_parse(*low, &lowest, NULL, error) && angle_parse(high, &family->highest_phi, NULL, error) &&
            ((lowest <= family->highest_phi && family->highest_phi <= 180) ||
             FAIL(error, "write LO:HI, with LO at most HI, and HI at most 180"));
    return valid || FAIL_IN(error, "--phi %s", excerpt(typed).text);
}

// Rules that name the template's highest colour stand in for it.
static bool read_model(Family *family, Arguments *arguments, Error *error) {
    char stand_in[16];
    snprintf(stand_in, sizeof stand_in, "**:S%d", family->template.most_colors - 1);
    flag_set(arguments, "rules", stand_in);
    cJSON *document = scenario_document(arguments, error);
    bool valid = document && scenario_from_flags(document, arguments, &family->model, error);
    if (valid) {
        scenario_log_notes(document, arguments, &family->model);
        family->model.draws_lights = false; // a counterexample has its own
        family->colors_are_fixed = flag_value(arguments, "colors") || json_get(document, "colors") ||
                                   family->model.start_lights == START_LIGHTS_GIVEN;
    } else {
        family->model = (Scenario){0};
    }
    cJSON_Delete(document);
    flag_set(arguments, "rules", NULL);
    return valid;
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
    for (size_t i = 0; i < COUNT_OF(RULE_ROW_AXES); i++) {
        text_add(&family->model_cells, i ? "," : "");
        if (RULE_ROW_AXES[i] == AXIS_START_LIGHTS) {
            text_add(&family->model_cells, START_LIGHTS_NAMES[model->start_lights]);
        } else {
            setting_cell_write(model, RULE_ROW_AXES[i], &family->model_cells);
        }
    }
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
    id_write(family->id, RULES_ID_LETTER, id_hash(id_hash(1, &all), &family->template.texts),
             family->template.instances);
    text_free(&all);
}

bool family_make(Family *family, const Arguments *typed, Error *error) {
    *family = (Family){0};
    Arguments arguments;
    arguments_copy(&arguments, typed);
    char *low = NULL;
    int64_t depth = 1;
    bool valid = read_template(family, &arguments, error) && read_range(family, &arguments, &low, error) &&
                 flag_integer(&arguments, "depth", 0, MAX_DEPTH, &depth, error) &&
                 read_model(family, &arguments, error) && is_covered(family, error);
    if (valid) {
        family->depth = (int)depth;
        family->highest_phi = fmax(family->highest_phi, family->model.phi);
        family->lists_refuted = family->template.instances <= MOST_LISTED && !flag_value(typed, "omit-refuted");
        template_set_phi(&family->template, family->model.algorithm.phi);
        identify(family);
    }
    free(low);
    arguments_free(&arguments);
    return valid;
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
