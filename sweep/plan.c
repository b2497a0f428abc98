#include "sweep/plan.h"

#include "algorithms/algorithm.h"
#include "cli/model_flags.h"
#include "platform/log.h"
#include "runtime/files/setting.h"
#include "sweep/cell.h"
#include "sweep/repeat.h"

#include <inttypes.h>

static bool read_axes(Plan *plan, Error *error) {
    plan->settings = 1;
    for (int kind = 0; kind < AXIS_COUNT; kind++) {
        if (!axis_parse(&plan->axes[kind], (AxisKind)kind, plan->arguments, error)) {
            return false;
        }
        plan->settings *= plan->axes[kind].count ? plan->axes[kind].count : 1;
        if (plan->settings > MAX_SETTINGS) {
            return FAIL(error, "the lists combine to more than the limit of %d settings", MAX_SETTINGS);
        }
    }
    return true;
}

static bool read_seeds(Plan *plan, Error *error) {
    if (!flag_value(plan->arguments, "seeds")) {
        return FAIL(error, "--seeds N is missing: how many runs should each setting have?");
    }
    bool valid = flag_integer(plan->arguments, "seeds", 1, MAX_CYCLES / plan->settings, &plan->seeds, error);
    plan->runs = plan->settings * plan->seeds;
    return valid;
}

typedef struct {
    uint64_t hash;
    int64_t uncovered; // settings outside their algorithm's theorem
    Text first_uncovered;
} Survey;

static void survey_cell(Survey *survey, const Cell *cell) {
    Error reason;
    Text first_settings = {.data = cell->settings.data, .length = cell->first_length}; // the command tells the rest
    survey->hash = id_hash(id_hash(survey->hash, &first_settings), &cell->command);
    if (!algorithm_is_covered(&cell->scenario, &reason) && survey->uncovered++ == 0) {
        setting_describe(&cell->scenario, &survey->first_uncovered);
        text_printf(&survey->first_uncovered, ": %s", reason.text);
    }
}

static void log_notes(const Plan *plan, const Survey *survey) {
    const Axis *phi = &plan->axes[AXIS_PHI];
    if (!phi->has_unit) {
        warn_of_radians(phi->largest);
    }
    if (survey->uncovered) {
        log_line("note: outside the theorem in %" PRId64 " of %" PRId64 " settings, first in %s", survey->uncovered,
                 plan->settings, survey->first_uncovered.data);
    }
    if (plan->needs_processes && !flag_value(plan->arguments, "engine")) {
        log_line("note: runs with process or link faults, or with named controllers, use robot processes, "
                 "which is far slower than inline");
    }
}

static bool survey_settings(Plan *plan, Error *error) {
    Text document = {0};
    json_write(plan->document, &document);
    Survey survey = {.hash = id_hash(1, &document)};
    text_free(&document);
    bool valid = true;
    for (int64_t index = 0; valid && index < plan->settings; index++) {
        Cell cell;
        valid = cell_make(&cell, plan, index, error);
        if (valid) {
            survey_cell(&survey, &cell);
            plan->first_seed = cell.scenario.seed;
            plan->is_deterministic = cell.scenario.deterministic;
            plan->needs_processes = plan->needs_processes || cell.needs_processes;
            cell_free(&cell);
            progress_show("checking setting %" PRId64 " of %" PRId64, index, plan->settings);
        }
    }
    valid = valid && (plan->first_seed <= UINT64_MAX - (uint64_t)(plan->seeds - 1) ||
                      FAIL(error, "--seeds: counting on from %" PRIu64 " passes the largest seed", plan->first_seed));
    if (valid) {
        id_write(plan->id, RUNS_ID_LETTER, survey.hash + plan->first_seed, plan->runs);
        log_notes(plan, &survey);
    }
    text_free(&survey.first_uncovered);
    return valid;
}

bool plan_make(Plan *plan, const Arguments *arguments, Error *error) {
    *plan = (Plan){.arguments = arguments};
    if (!sharing_read(&plan->sharing, arguments, error) || !read_axes(plan, error) || !read_seeds(plan, error)) {
        return false;
    }
    plan->document = scenario_document(arguments, error);
    return plan->document && survey_settings(plan, error);
}

void plan_free(Plan *plan) {
    for (int kind = 0; kind < AXIS_COUNT; kind++) {
        axis_free(&plan->axes[kind]);
    }
    cJSON_Delete(plan->document);
}
